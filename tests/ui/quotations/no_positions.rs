// The tokens in an antiquotation of the text form have no positions, like those that a procedural macro writes.
conctype::conctype! {
    token Ident = "[a-z]+(-[a-z]+)*";
    sort Expr { Var = Ident; left { Sub = Expr " - " Expr; } right { Set = Expr " := " Expr; } }
}

fn main() {
    let _ = expr!(r"#(expr!(a := b))");
    let _ = expr!(r"#(expr!(a := b - c))");
    let _ = expr!(r"#(expr!(a := := b))");
    let _ = expr!(r"#(expr!(a - b - c - d - e - f - g - h - i - j - k - l - m - n - o - p - q :=))");
}

fn contextual() {
    conctype::conctype! {
        #![contextual]
        token Ident = "[a-z]+(-[a-z]+)*";
        sort Word { Var = Ident; left { Sub = Word " - " Word; } }
    }
    let _ = word!(r"#(word!(a - b))");
}
