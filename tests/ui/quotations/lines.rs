conctype::conctype! {
    #![lines(strict)]
    sort Stmt { Eval = Expr EOL; While = "while " Expr ":" EOL INDENT Stmt+ DEDENT; }
    sort Expr { Var = Ident; left { Add = Expr " + " Expr; } }
}

#[conctype::concrete]
fn missing(s: &Stmt) {
    match s {
        stmt!(#(_: Expr)) => {}
    }
}

fn main() {
    stmt!(while a:
        b);
    stmt!(r"
        while a:
        b
    ");
    stmt!(r"
        while a:
                b
            c
    ");
    stmt!(a +);
}
