conctype::conctype! {
    sort Expr { Num = Int; }
}

fn main() {
    let _ = expr!< 1 >;
}
