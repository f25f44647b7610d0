conctype::conctype! {
    sort Expr { Num = Int; List = "[" {Expr ", "}* "]"; Return = "return" (" " Expr)?; }
}

fn main() {
    let (one, flags, iterator, flag) = (expr!(1), vec![true], [1u8].into_iter(), Some(true));
    let _ = expr!([#..one]);
    let _ = expr!([#..iterator]);
    let _ = expr!([#..(one.clone())]);
    let _ = expr!([#..flags]);
    let _ = expr!([#flags]);
    let _ = expr!(return #?one);
    let _ = expr!(return #?flag);
}
