#![deny(deprecated)]

mod fused {
    conctype::conctype! {
        sort Stmt { Eval = Expr ";"; Do = "do " Stmt " while (" Expr ");"; }
        sort Expr { Var = Ident; Call = Ident "(" ")"; }
    }
}

mod hidden {
    conctype::conctype! {
        token Name = r"\w+";
        token Digit = "[0-9]";
        token Sign = "[-+]";
        token Note = "%.*";
        sort Command { Set = Name Int Digit; Signed = Sign "+" "-"; Rest = Note "%"; }
    }
}

mod line_break {
    conctype::conctype! {
        #![whitespace("[ \t]")]
        sort Lines { Lines = {Ident "\n"}*; }
    }
}

mod allowed {
    conctype::conctype! {
        #![allow(deprecated)]
        #![whitespace("[ \t]")]
        sort Lines { Lines = {Ident "\n"}*; }
    }
    conctype::conctype! {
        #![whitespace("[ \t]")]
        token Name = r"\w+";
        #[allow(deprecated)]
        token Digit = "[0-9]";
        #[allow(deprecated)]
        sort Row { Row = Name "\n" Digit; }
        sort Other { #[allow(deprecated)] Other = Name "\n"; }
    }
}

#[allow(deprecated)]
mod allowed_around {
    conctype::conctype! {
        #![whitespace("[ \t]")]
        sort Lines { Lines = {Ident "\n"}*; }
    }
}

fn main() {}
