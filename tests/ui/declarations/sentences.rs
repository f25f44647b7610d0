conctype::conctype! {
    sort Nothing {}
    sort Endless { More = "1" Endless; }
    sort Innocent { Holds = Endless; }
}

conctype::conctype! {
    sort Expr { Num = Int; Statement = Stmt; }
    sort Stmt { Eval = Expr; }
    sort Block { Block = "{" Maybe* "}"; }
    sort Maybe { Maybe = Int?; }
}

conctype::conctype! {
    sort Banned { Never = !"x" "x"; }
}

fn main() {}
