conctype::conctype! {
    pub sort Expr {
        Num = Int;
        Var = Ident;
        Call = Ident "(" {Expr ", "}* ")";
        _ = "(" Expr ")";
        left { Mul = Expr " * " Expr; }
        left { Add = Expr " + " Expr; }
    }
}

#[conctype::concrete]
pub fn nested(e: &Expr) {
    match e {
        expr!(#(_: Int)) | expr!(#(_: Ident)) | expr!(#_ * #_) => {}
        expr!(#_()) | expr!(#_(#_, #_, #.._)) => {}
        expr!(#_ + #(Expr::Num(_) | Expr::Var(_) | Expr::Call(..))) => {}
    }
}

#[conctype::concrete]
pub fn many(a: &Expr, b: Option<&Expr>) {
    match (a, b) {
        (expr!(#_ + #_), Some(expr!(0))) => {}
    }
}

fn main() {}
