mod ast {
    conctype::conctype! {
        pub sort Expr { Num = Int; }
        pub sort Stmt { Print = "print " Expr; }
    }
}

use ast::{Stmt, stmt};

fn main() {
    let _ = stmt!(print 1);
}
