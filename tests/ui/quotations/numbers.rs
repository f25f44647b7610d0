conctype::conctype! {
    sort Expr { Num = Int; Var = Ident; left { App = Expr " " Expr; } left { Sub = Expr " - " Expr; } }
    sort Count { Count = Int ";" Ident; }
}

fn main() {
    let _ = expr!(f 0x1F);
    let _ = expr!(1_000 - 1);
    let _ = expr!(1e-9);
    let _ = count!(0b11; x);
    let _ = expr!(2px);
}
