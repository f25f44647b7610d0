//! One small language, as a conctype and as the `Box` tree that the peers build.

pub mod boxed;
pub mod fresh;
pub mod input;
pub mod instructions;
pub mod peers;
pub mod printer;
pub mod timing;

conctype::conctype! {
    #![module(crate)]
    #![deterministic]
    pub sort Expr {
        Int = Int;
        Bool = Bool;
        Var = Ident;
        _ = "(" Expr ")";
        prefix { Neg = "-" Expr; }
        left { Mul = Expr " * " Expr; Div = Expr " / " Expr; }
        left { Add = Expr " + " Expr; Sub = Expr " - " Expr; }
        nonassoc { Lt = Expr " < " Expr; Eq = Expr " == " Expr; }
        prefix {
            If = "if " Expr " then " Expr " else " Expr;
            Let = "let " Ident " = " Expr " in " Expr;
        }
    }
}
