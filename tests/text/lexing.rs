//! Tokens that depend on their place, in text, quotations, patterns and printing.

use conctype::{ErrorKind, concrete, pretty, print};

mod script {
    conctype::conctype! {
        #![module(crate::lexing::script)]
        #![contextual]
        #![block_comment("/*", "*/")]
        #![soft_keywords("of")]
        pub token Regex = r"/[^/\n]+/";
        pub token Head = r"`[^`$]*\$\{";
        pub token Tail = r"\}[^`$]*`";
        pub token Raw = "r" tag("#*") "'" .. "'" tag;
        pub token Long = "[[" .. "]]";
        token Int = r"[0-9]+\b";
        pub sort Ty { Name = Ident ("<" {Ty ", "}+ ">")?; }
        pub sort Stmt { Block = "{" Stmt* "}"; Eval = Expr ";"; For = "for " Ident " of " Expr ";"; Pair = "pair " Int Ident; }
        pub sort Expr {
            Var = Ident; Num = Int; Regex = Regex; Raw = Raw; Long = Long; Template = Head Expr Tail; List = "[" Expr "]";
            postfix { Cast = Expr " as " Ty !"<"; Index = Expr "[" Expr "]"; }
            left { Div = Expr " / " Expr; }
            left { Shr = Expr " >> " Expr; }
        }
        pub sort Boxed<T> { Boxed = "<" T ">"; }
        pub type Types = Boxed<Ty>;
    }
}

#[test]
#[concrete]
fn a_token_yields_where_it_cannot_continue_the_text() {
    use script::{Expr, Stmt, expr, stmt};
    for text in
        ["a as A<B<C>> >> b;", "a / b / /c/;", "a[[b]] / [[c]];", "{{a;}`x${y}z`;}", "for of of of;", "pair 1 x"]
    {
        let tree: Stmt = text.parse().unwrap();
        assert_eq!((print(&tree).as_deref(), pretty(&tree, 80).as_str()), (Ok(text), text));
    }
    assert_eq!("a /* half */ / b".parse(), Ok(expr!(a / b)));
    assert_eq!(script::boxed!(<A<B>>), script::types!(<A<B> >));
    let (expr!(r"#a / #b / #c"), stmt!(for #name of of;)) = (expr!(x / y / z), stmt!(for of of of;)) else { panic!() };
    assert_eq!([a, b, c, &Expr::Var(name.clone())].map(Expr::to_string), ["x", "y", "z", "of"]);
    assert_eq!(stmt!({ #a / b / c; }).to_string(), "{x / b / c;}");
}

#[test]
fn many_refused_tokens_that_read_far_are_not_read_again() {
    let text = format!("{{{}`x${{y}}z`; {}[[ ]];}}", "{}".repeat(100_000), "a[[b] ];".repeat(20_000));
    assert!(text.parse::<script::Stmt>().is_ok());
}

#[test]
fn tags_and_word_boundaries() {
    let error = |text: &str| text.parse::<script::Expr>().unwrap_err();
    assert_eq!(script::expr!(r"r####'a'##b'####").to_string(), "r##'a'#b'##");
    assert_eq!(
        (error("r##'a'#").kind(), error("r##'a'#").message()),
        (ErrorKind::UnclosedString, "unclosed `r##'`; end it with `'##`")
    );
    assert_eq!(error("[[a]").to_string(), "1:1: unclosed `[[`; end it with `]]`");
    assert_eq!(error("12px").message(), "expected an expression, found `12px`, which starts no token");
    assert!("r#'a'#".parse::<script::Raw>().is_ok() && "r#'a'#'#".parse::<script::Raw>().is_err());
}

mod blocks {
    conctype::conctype! {
        #![module(crate::lexing::blocks)]
        #![spans]
        #![lines(strict)]
        #![line_comment("%")]
        pub sort Program { Program = Stmt*; }
        pub sort Stmt { Eval = Expr EOL; If = "if " Expr ":" Suite ("else" ":" Suite)?; }
        pub sort Suite { Lines = EOL INDENT Stmt+ DEDENT; }
        pub sort Expr { Var = Ident; _ = "(" Expr ")"; left { Mul = Expr " * " Expr; } left { Add = Expr " +\n" Expr; } }
    }
}

#[test]
fn errors_speak_of_lines() {
    for (text, kind, message) in [
        ("if a:\nb", ErrorKind::UnexpectedToken, "2:1: expected an indented line, found `b`"),
        (
            "a\n  b",
            ErrorKind::UnexpectedToken,
            "2:3: expected a statement or the end of the text, found an indented line",
        ),
        ("  a", ErrorKind::UnexpectedToken, "1:3: expected a statement or the end of the text, found an indented line"),
        ("a + % why\nb", ErrorKind::UnexpectedToken, "1:4: expected an expression, found the end of the line"),
        ("if a:\n  b +\n", ErrorKind::UnexpectedEnd, "2:6: expected an expression, found the end of the text"),
        ("a b", ErrorKind::UnexpectedToken, "1:3: expected the end of the line, `*` or `+`, found `b`"),
    ] {
        let error = text.parse::<blocks::Program>().unwrap_err();
        assert_eq!((error.kind(), error.to_string().as_str()), (kind, message));
    }
    assert_eq!("if a:\n\tb\n  c".parse::<blocks::Program>().unwrap_err().kind(), ErrorKind::Indentation);
    assert_eq!("\n  a\n".parse(), Ok(blocks::expr!(a)));
}

#[test]
#[concrete]
fn an_antiquotation_can_hold_its_line_end() {
    use blocks::{Stmt, expr, program, stmt};
    fn depth(s: &Stmt) -> usize {
        match s {
            stmt!(#(_: Expr)) => 0,
            stmt!(
                r"
                if #_:
                    #..body
                #?_
            "
            ) => 1 + body.iter().map(depth).max().unwrap_or(0),
        }
    }
    let (e, first) = (expr!(a + b), stmt!(x));
    let Stmt::If(_, suite, ..) = stmt!(
        r"
        if a:
            #first
            #(e: Expr)
    "
    ) else {
        panic!()
    };
    let tree = program!(
        r"
        if #e: #suite
        else:
            if b: #suite
        #first
    "
    );
    assert_eq!(tree.to_string(), "if a + b:\n    x\n    a + b\nelse:\n    if b:\n        x\n        a + b\nx\n");
    assert_eq!(print(&*suite).as_deref(), Ok("\n    x\n    a + b\n"));
    let program!(#only #_) = &tree else { panic!() };
    assert_eq!(depth(only), 1);

    macro_rules! doubled {
        ($e:expr) => {
            stmt!(x * $e)
        };
    }
    assert_eq!(doubled!(a + b).to_string(), "x * (a + b)\n");
}

#[test]
fn a_span_ends_with_its_last_token() {
    let text = "if a: % one\n  b % two\n\n% three\nc";
    let blocks::Program::Program(statements, _) = text.parse().unwrap();
    assert_eq!(&text[statements[0].span()], "if a: % one\n  b");
}

#[test]
fn a_long_line_is_broken_inside_brackets() {
    assert_eq!(pretty(&blocks::stmt!(alpha + beta + gamma), 12), "(\n    alpha +\n    beta +\n    gamma\n)\n");
    assert!(conctype::bnf::<blocks::Suite>().contains("::= EOL INDENT Stmt-list DEDENT"));
}

mod hidden {
    conctype::conctype! {
        #![lines]
        sort Line { Line = INDENT EOL; }
        sort INDENT { Arrow = "->"; }
    }

    #[test]
    fn an_item_hides_a_line_token() {
        assert_eq!("->".parse(), Ok(Line::Line(INDENT::Arrow.into())));
    }
}
