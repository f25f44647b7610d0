conctype::conctype! {
    sort Expr { Num = Int; left { Add = Expr " + " Expr; } }
}

fn constant(e: &Expr) -> bool {
    matches!(e, expr!(0))
}

fn binding(e: &Expr) -> Expr {
    match e {
        expr!(#a + 0) => a.clone(),
        _ => e.clone(),
    }
}

fn wildcard(e: &Expr) -> bool {
    if let expr!(#_ + #_) = e { true } else { false }
}

fn nested(e: &Expr) -> bool {
    matches!(e, expr!(1 + #(expr!(2))))
}

fn main() {}
