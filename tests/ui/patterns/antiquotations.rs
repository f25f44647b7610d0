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
pub fn mistakes(e: &Expr, n: i64) -> usize {
    match e {
        expr!(#(n + 1) + #a) => a.to_string().len(),
        expr!(#(1..=3) * #_) => 0,
        expr!(#(true) * #_) => 0,
        expr!(f(#..before, 0, #..after)) => before.len() + after.len(),
        expr!(#a + * #b) => a.to_string().len() + b.to_string().len(),
        expr!(r"#a + + #b") => a.to_string().len() + b.to_string().len(),
    }
}

fn main() {}
