conctype::conctype! {
    pub sort Nat { Zero = "z"; Succ = "s " Nat; }
}

#[conctype::concrete]
pub fn before(n: &Nat) -> Option<&Nat> {
    match n {
        nat!(z) => None,
        nta!(s #m) => Some(m),
    }
}

fn main() {}
