#![deny(mixed_script_confusables)]

conctype::conctype! {
    sort Expr { Var = Ident; }
}

fn main() {
    assert_eq!(expr!(π), expr!(r"π"));
}
