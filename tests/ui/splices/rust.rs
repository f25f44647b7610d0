conctype::conctype! {
    sort Expr { Num = Int; left { Add = Expr " + " Expr; } }
}

fn double(n: i64) -> i64 {
    2 * n
}

fn main() {
    let count = 1;
    let _ = expr!(1 + #cuont);
    let _ = expr!(1 + #(double("2")));
    let _ = expr!(r"1 + #missing");
}
