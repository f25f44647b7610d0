conctype::conctype! {
    sort Expr {
        _ = "(" Int ")";
        _ = "+" Expr;
        left { Num = Int; Neg = "-" Expr; Fact = Expr "!"; }
        prefix { Add = Expr "+" Expr; }
        postfix { _ = "[" Expr "]"; }
    }
}

conctype::conctype! {
    sort Twice { One = "1"; _ = "(" Twice ")"; _ = "( " Twice " )"; }
}

fn main() {}
