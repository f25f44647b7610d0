//! The two parsers give one tree or one error, and a tree prints as a text that parses back.

use conctype::{ErrorKind, Limits, Sort, parse_with, pretty, print};

conctype::conctype! {
    #![deterministic]
    #![spans]
    #![ignore_case]
    #![line_comment("--")]

    token Label = "@[a-z]+";
    sort Stmt {
        Skip = ;
        Set = Ident (":" Int)? ":=" Expr;
        Goto = Label;
        If = "if " Expr " then" ["\n" Stmt] !"else";
        IfElse = "if " Expr " then" ["\n" Stmt] "\nelse" ["\n" Stmt];
        _ = "<" Stmt ">";
        Block = "{" ["\n" {Stmt ";\n"}+] "\n}";
    }
    sort Expr {
        Num = Int;
        Real = Float;
        Text = Str;
        Var = Ident;
        Items = List<Expr>;
        _ = "(" Expr ")";
        postfix { Field = Expr "." Ident; }
        prefix { Neg = "-" Expr; }
        right { Pow = Expr "^" Expr; }
        left { Sub = Expr "-" Expr; }
        postfix { Try = Expr "?"; }
        nonassoc { Same = Expr "=" Expr; }
        prefix { Fn = "fn " Arm; }
    }
    sort Arm { Yields = Ident* "=>" Expr; }
    sort List<T> { Of = "[" {T "," trailing}* "]"; }
}

conctype::conctype! {
    /// It needs unbounded lookahead, and some of its texts are ambiguous.
    sort Phrase {
        Empty = "e";
        Mirror = "m" Mirror;
        Pair = Phrase "," Phrase;
        Maybe = "if" Phrase ("else" Phrase)?;
        _ = "(" Phrase ")";
        left { Add = Phrase "+" Phrase; }
        prefix { Not = "!" Phrase; }
    }
    sort Mirror { Middle = ; A = "a" Mirror "a"; B = "b" Mirror "b"; }
}

/// `input` is a text, which is read as each of three languages.
pub fn check(input: &[u8]) {
    let Ok(text) = conctype::decode(input) else { return };
    check_as::<conctype::lang::Expr>(&text);
    check_as::<Stmt>(&text);
    check_as::<Phrase>(&text);
}

fn check_as<T: Sort>(text: &str) {
    let limits = Limits::default().max_steps(10_000);
    match [limits.clone(), limits.__general_parser_only()].map(|limits| parse_with::<T>(text, &limits)) {
        [_, Err(error)] if error.kind() == ErrorKind::Limit => {}
        [Ok(tree), Ok(general)] => {
            // Unlike `==`, this compares spans too.
            assert_eq!(format!("{tree:?}"), format!("{general:?}"));
            assert_eq!(print(&tree), Ok(tree.to_string()));
            assert_eq!(pretty(&tree, 10).parse(), Ok(tree));
        }
        [fast, general] => {
            assert_eq!(fast, general);
            assert!(fast.is_err_and(|error| error.render("input", text).ends_with('^')));
        }
    }
}
