//! The languages that several modules share.

use std::fmt;

/// An ordinary Rust type, for an opaque field.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Place(pub u32);

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "<{}>", self.0)
    }
}

conctype::conctype! {
    #![module(crate::languages)]
    #![line_comment("--")]
    #![nested_comment("(*", "*)")]

    pub token Register = r"%[a-z]+";
    opaque Loc = Place;

    pub sort Expr {
        Const = Literal;
        Var   = Ident;
        Reg   = Register;
        List  = "[" {Expr ", " trailing}* "]";
        At    = "at " Loc;
        _     = "(" Expr ")";
        postfix  { Call = Expr "(" {Expr ", "}* ")"; }
        prefix   { Neg = "-" Expr; }
        left     { Mul = Expr " * " Expr; }
        left     { Add = Expr " + " Expr; Sub = Expr " - " Expr; }
        right    { Cons = Expr " :: " Expr; }
        nonassoc { Less = Expr " < " Expr; AtMost = Expr " <= " Expr; }
        prefix   { Fn = "λ" Ident ". " Expr; }
    }

    pub sort Literal { Whole = Int; Real = Float; Truth = Bool; Text = "$" Str; }

    pub sort Stmt {
        Eval   = Expr;
        Return = "return" (" " Expr)?;
        Block  = "{ " {Stmt "; "}+ " }";
        Use    = "use " Ident+;
    }
}
