//! The languages that the tests share.

pub mod imperative {
    conctype::conctype! {
        #![module(crate::languages::imperative)]
        #![spans]

        pub sort Stmt {
            Set = Ident " := " Expr;
            Block = "{" {Stmt "; " trailing}* "}";
            If = "if " Expr " then " Stmt (" else " Stmt)? " end";
            Return = "return" ("(" {Expr ", "}+ ")")?;
        }

        pub sort Expr {
            Num = Int;
            Var = Ident;
            Do = "do " Stmt " done";
            _ = "(" Expr ")";
            prefix { Neg = "-" Expr; }
            left { Mul = Expr " * " Expr; }
            left { Add = Expr " + " Expr; }
        }
    }
}

pub mod trees {
    conctype::conctype! {
        #![module(crate::languages::trees)]

        pub sort Bit { Off = "o"; On = "i"; }
        pub sort Tree<T> { Leaf = "." T; _ = "(" Tree<T> ")"; left { Fork = Tree<T> " ^ " Tree<T>; } }
        pub sort List<T> { Of = "[" {T ", "}* "]"; }
        pub sort Rose<T> { Rose = T List<Rose<T>>; }
        pub sort Forest { Forest = "forest " List<Tree<Bit>> (" and " Tree<Int>)?; }

        pub type BitTree = Tree<Bit>;
        pub type BitRose = Rose<Bit>;
    }
}
