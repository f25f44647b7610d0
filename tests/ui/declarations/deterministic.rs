mod no_precedence {
    conctype::conctype! {
        #![deterministic]
        sort Expr { Num = Int; Add = Expr " + " Expr; }
    }

    fn the_language_still_works() -> Expr {
        expr!(1 + 2)
    }
}

mod dangling_else {
    conctype::conctype! {
        #![deterministic]
        sort Stmt { Skip = "skip"; If = "if " Ident " then " Stmt (" else " Stmt)?; }
    }
}

mod lookahead {
    conctype::conctype! {
        #![deterministic]
        sort Mirror { Empty = ; A = "a" Mirror "a"; B = "b" Mirror "b"; }
    }
}

fn main() {}
