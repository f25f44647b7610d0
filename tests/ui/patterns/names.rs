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
pub fn mistakes(e: &Expr) -> Option<&Expr> {
    match e {
        expr!(#a + #b) | expr!(#a * 2) => Some(b),
        expr!(#f) | expr!(#f()) => Some(f),
        expr!(#x(#..xs) + #xs) => Some(xs),
        a @ expr!(#a * 1) => Some(a),
        expr!(#self + 1) => None,
        expr!(#(ref mut a) + 2) => Some(a),
    }
}

fn main() {}
