use conctype::{Binding, Term};

conctype::conctype! {
    sort Expr { #[var] Var = Ident; Num = Int; }
    sort Stmt { Eval = Expr; }
}

conctype::conctype! {
    sort Plain { Var = Ident; }
}

fn main() {
    let _ = expr!(1).with_span(1..2);
    let _ = expr!(1).descendants::<i64>();
    let _ = stmt!(x).free_vars::<Stmt>();
    let _ = Binding::fresh(&plain!(x), "x");
}
