conctype::conctype! {
    pub sort Nat { Zero = "z"; Succ = "s " Nat; }
}

pub fn never_ends() -> bool {
    conctype::quoted!(nat!< z > != nat!< s z > && true)
}

pub fn no_rust() {
    conctype::quoted! { let = nat!< z >; }
}

pub fn ends_early() -> Nat {
    conctype::quoted!(nat!< s s >)
}

fn main() {}
