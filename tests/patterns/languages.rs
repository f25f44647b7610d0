//! The languages of these tests.

use conctype::conctype;
use std::fmt;

conctype! {
    #![module(crate::languages)]

    pub sort Expr {
        Num = Int;
        Var = Ident;
        Text = Str;
        Real = Float;
        Call = Ident "(" {Expr ", "}* ")";
        _ = "(" Expr ")";
        postfix { Factorial = Expr "!"; }
        prefix { Neg = "-" Expr; }
        left { Mul = Expr " * " Expr; }
        left { Add = Expr " + " Expr; }
        nonassoc { Less = Expr " < " Expr; Greater = Expr " > " Expr; }
        prefix { Let = "let " Ident " = " Expr " in " Expr; }
    }

    pub sort Nat { Zero = "z"; Succ = "s " Nat; }

    pub sort Pair { Pair = Nat ", " Nat; }
}

/// An ordinary type that stands as a field.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    Here,
    Line(u32),
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{self:?}")
    }
}

conctype! {
    #![module(crate::languages)]
    #![spans]

    pub token Label = r"L[0-9]+";
    opaque At = crate::languages::Place;

    pub sort Stmt {
        Set = target:Ident " := " value:Bool;
        Goto = "goto " Label;
        If = "if " test:Bool " then " yes:Stmt (" else " no:Stmt)? " fi";
        Block = "{" {Stmt "; "}+ "}";
        Return = "return " Int?;
        Use = "use" ("(" {Ident ", "}* ")")?;
        Mark = "mark " At;
    }
}

conctype! {
    #![module(crate::languages)]

    pub sort Bit { Off = "0"; On = "1"; }
    pub sort Colour { Red = "red"; Green = "green"; }
    pub sort Tree<T> { Leaf = "leaf " T; Fork = "fork " Tree<T> " " Tree<T>; }
    pub type BitTree = Tree<Bit>;
    pub sort Forest { Trees = "[" Tree<Bit>* "]"; }
}
