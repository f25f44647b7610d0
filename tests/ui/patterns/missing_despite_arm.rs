conctype::conctype! {
    pub sort Nat { Zero = "z"; Succ = "s " Nat; }
}

#[conctype::concrete]
pub fn guarded(n: &Nat) {
    match n {
        nat!(z) => {}
        nat!(s #m) if m == n => {}
    }
}

#[conctype::concrete]
pub fn repeated(a: &Nat, b: &Nat) {
    match (a, b) {
        (nat!(z), _) | (_, nat!(z)) => {}
        (nat!(s #m), nat!(s #m)) => {}
    }
}

#[conctype::concrete]
pub fn both(a: &Nat, b: &Nat) {
    match (a, b) {
        (nat!(#n), nat!(#n)) => {}
        (nat!(z), _) if a != b => {}
    }
}

#[conctype::concrete]
pub fn refutable(n: &Nat) -> &Nat {
    let nat!(s #m) = n;
    m
}

#[conctype::concrete]
pub fn parameter(nat!(z): &Nat) {}

fn main() {}
