conctype::conctype! {
    sort Expr { Num = Int; Add = Expr " + " Expr; }
    sort Stmt { Skip = "skip"; If = "if " Ident " then " Stmt (" else " Stmt)?; }
    sort Entry { ByName = Ident "=" Int; ByNumber = Int "=" Int; }
    sort Word { Noun = Ident; Verb = Ident; }
}

fn main() {
    let key = 1;
    let _ = expr!(1 + 2 + 3);
    let _ = expr!(#key + #key + #key);
    let _ = stmt!(if a then if b then skip else skip);
    let _ = entry!(#key = 1);
    let _ = word!(run);
    let _ = expr!(r"1 + 2 + 3");
}
