conctype::conctype! {
    opaque Place = u32;
    sort Expr {
        Num = Int;
        At = "at " Place;
        Call = Ident "(" {Expr ", "}* ")";
        Return = "return" (" with " Expr)?;
    }
}

fn main() {
    let (x, xs, maybe) = (1, [1], Some(1));
    let _ = expr!(f(#_));
    let _ = expr!(f(#.._));
    let _ = expr!(f(#));
    let _ = expr!(f(#1));
    let _ = expr!(f(#{x}));
    let _ = expr!(f(#*xs));
    let _ = expr!(f(#type));
    let _ = expr!(f(#xs[0]));
    let _ = expr!(f(#x.pow(2)));
    let _ = expr!(f(#()));
    let _ = expr!(f(#(x, x)));
    let _ = expr!(f(#(x +)));
    let _ = expr!(f(#x #x));
    let _ = expr!(#..xs);
    let _ = expr!(return with #?maybe);
    let _ = expr!(#(x: Int)(1));
    let _ = expr!(f(#(x: Exp)));
    let _ = expr!(f(#(x: i64)));
    let _ = expr!(f(#(x: Expr<Int>)));
    let _ = expr!(f(#(x: &Expr)));
    let _ = expr!(at 3);
}
