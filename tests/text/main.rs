//! Text in and text out, through the public API.

mod depth;
mod encodings;
mod errors;
mod formatting;
mod layout;
mod lexing;
mod limits;
mod order;
mod pairs;
mod printing;
mod recovery;
mod refactoring;
mod spans;
#[path = "../support/stack.rs"]
mod stack;
mod traits;

conctype::conctype! {
    #![module(crate)]
    #![deterministic]
    #![line_comment("--")]
    #![block_comment("/*", "*/")]

    sort Expr {
        Num = Int;
        Var = Ident;
        Text = Str;
        List = "[" [{Expr ",\n"}*] "]";
        _ = "(" Expr ")";
        prefix { Neg = "-" Expr; Deref = "*" Expr; }
        right { Pow = Expr "^" Expr; }
        left { Mul = Expr " * " Expr; Div = Expr "/" Expr; }
        left { Add = Expr " + " Expr; Sub = Expr " - " Expr; }
        nonassoc { Less = Expr " < " Expr; }
        postfix { Try = Expr "?"; }
        prefix { Let = "let " Ident " = " Expr " in" ["\n" Expr]; }
    }
}

fn parse(text: &str) -> Expr {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn refusal(text: &str) -> conctype::ParseError {
    text.parse::<Expr>().expect_err(text)
}
