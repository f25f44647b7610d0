conctype::conctype! {
    token Label = r"@[a-z]+";
    sort Expr { Num = Int; Var = Ident; Text = Str; Goto = Label; prefix { Fn = "fn " Ident " => " Expr; } }
    sort Stmt { Print = "print " Expr; Jump = "jump " Label; }
    sort Twice { Left = Expr; Right = Other; }
    sort Other { Num = Int; }
}

fn main() {
    let (stmt, real, text, n, maybe, many) = (stmt!(print 1), 1.5f64, "x", 1i64, Some(expr!(1)), vec![expr!(1)]);
    let _ = stmt!(print #stmt);
    let _ = stmt!(print #real);
    let _ = stmt!(print #text);
    let _ = stmt!(print #maybe);
    let _ = stmt!(print #(many.clone()));
    let _ = stmt!(jump #text);
    let _ = expr!(fn #n => 1);
    let _ = expr!(#(real: Int));
    let _ = twice!(#n);
    let _ = stmt!(r"print #stmt");
}
