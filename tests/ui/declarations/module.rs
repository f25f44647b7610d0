mod ast {
    conctype::conctype! {
        #![module(crate::syntax)]
        pub sort Expr { Num = Int; }
    }
}

mod other {
    conctype::conctype! {
        #![module(crate::ast)]
        pub sort Stmt { Skip = "skip"; }
    }
}

fn main() {
}
