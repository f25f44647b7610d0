conctype::conctype! {
    sort Expr {
        Num = i64;
        Real = f64;
        Var = String;
        Flag = bool;
        List = "[" Vec<Expr> "]";
        Return = "return" Option<Expr>;
        Neg = "-" Box<Expr>;
        Not = "!" Self;
        Open = "open" PathBuf;
    }
}

fn main() {}
