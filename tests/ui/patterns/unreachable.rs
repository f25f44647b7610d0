#![deny(unreachable_patterns, unused_variables)]

conctype::conctype! {
    pub sort Nat { Zero = "z"; Succ = "s " Nat; }
}

#[conctype::concrete]
pub fn arms(n: &Nat) {
    match n {
        nat!(s #unused) => {}
        nat!(z) | nat!(s z) => {}
        _ => {}
    }
}

#[conctype::concrete]
pub fn after_a_plain_arm(a: &Nat, b: &Nat) {
    match (a, b) {
        (Nat::Zero, _) => {}
        (nat!(z), nat!(z)) => {}
        (nat!(s #_), _) => {}
        _ => {}
    }
    match a {
        _ => {}
        nat!(z) => {}
    }
    match (a, b) {
        _ => {}
        (nat!(z), _) => {}
    }
}

fn main() {}
