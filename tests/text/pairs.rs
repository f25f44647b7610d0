//! Each feature of a grammar with each thing that can be done to a language, and each two features together.

use conctype::{Assoc, Binding, Distfix, Sort, bnf, concrete, format, parse_all, pretty, print, reprint, sample};

/// What holds of any sort. `text` is printed as it is written, but for the comment at its end.
fn check<T: Sort + Binding>(text: &str, quoted: &T) {
    let (tree, code) = (text.parse::<T>().unwrap(), text.strip_suffix(" /* c */").unwrap());
    assert_eq!((&tree, print(&tree).unwrap().trim_end()), (quoted, code));
    assert!(tree.alpha_eq(quoted) && bnf::<T>().contains("::="));
    assert_eq!(Distfix::<T>::new().parse(text).as_ref(), Ok(&tree));
    for width in [0, 80] {
        let formatted = format::<T>(text, width).unwrap();
        assert!(
            formatted.ends_with(" /* c */\n") && format::<T>(&formatted, width).as_ref() == Ok(&formatted),
            "{formatted}"
        );
        assert_eq!((formatted.parse().as_ref(), pretty(&tree, width).parse().as_ref()), (Ok(&tree), Ok(&tree)));
    }
    let renamed = tree.rewrite(|name: &conctype::Ident| (*name == "b").then(|| "q".into()));
    assert_eq!(reprint(text, &renamed).unwrap(), text.replace('b', "q"));
    let (repaired, errors) = parse_all::<T>(&text.replacen('b', "b §", 1));
    assert_eq!((repaired.as_ref(), errors.len()), (Some(&tree), 1));
    for seed in 0..5 {
        let drawn: T = sample(seed, 20);
        assert_eq!(reprint(text, &drawn).unwrap().parse(), Ok(drawn));
    }
}

/// Each row has two features, with a text and a pattern that use both.
macro_rules! pairs {
    ($($name:ident { [$($option:tt)*] [$($production:tt)*] [$($item:tt)*] $text:literal, $quoted:tt, $pattern:tt })*) => {$(
        mod $name {
            use super::*;

            conctype::conctype! {
                #![spans]
                #![block_comment("/*", "*/")]
                $($option)*
                #[data(u8)]
                sort Expr {
                    #[var] Var = Ident;
                    _ = "(" Expr ")";
                    Call = "@" Ident "(" [@soft {Expr ",\n" trailing(broken)}*] @soft ")";
                    $($production)*
                    prefix { #[bind(0 in 1)] Fn = "fn " Ident ": " Expr; }
                }
                $($item)*
            }

            #[test]
            #[concrete]
            fn work_together() {
                let quoted = expr! $quoted;
                check(concat!($text, " /* c */"), &quoted);
                assert!(matches!(&quoted, expr! $pattern) && quoted.free_vars::<Expr>().contains("b"));
                let mut parser = Distfix::<Expr>::new();
                parser.declare("{ _ }", 0, Assoc::None, |inner| inner[0].clone()).unwrap();
                assert_eq!(parser.parse(&$text.replace('b', "{b}")), Ok(quoted));
            }
        }
    )*};
}

pairs! {
    contextual_and_limits {
        [#![contextual]] [Angle = "<" Expr::{!Shr} ">"; left { Shr = Expr " >> " Expr; }] []
        "<<(a >> b)>> >> a", (r"<<(a >> b)>> >> a"), (r"<<#_>> >> #_")
    }
    contextual_and_soft_keywords {
        [#![contextual] #![soft_keywords("of")]] [Angle = "<" "of "? Expr ">"; Shr = ">>" Expr "!";] []
        "<of <of b>>", (r"<of <of b>>"), (r"<#?_ <of #_>>")
    }
    contextual_and_lines {
        [#![contextual] #![lines(strict)]] [Angle = "<" Expr ">"; Shr = ">>" Expr "!"; Do = "do" EOL INDENT Step+ DEDENT "end";]
        [sort Step { Step = Expr EOL; }]
        "do\n    <<b>>\nend", (r"
            do
                <<b>>
            end
        "), (r"
            do
                #.._
            end
        ")
    }
    contextual_and_tags {
        [#![contextual]] [Long = Long; List = "[" Expr "]"; postfix { Index = Expr "[" Expr "]"; }]
        [token Long = "[" tag("=*") "[" .. "]" tag "]";]
        "[=[]]]=][[b]]", (r"[=[]]]=][[b]]"), (r"#_[[#_]]")
    }
    lines_and_soft_keywords {
        [#![lines] #![soft_keywords("do")]] [Do = "do" " [" [@hard {Expr EOL trailing}*] @hard "]";] []
        "do [ do\nb ]", (r"
            do [do
            b]
        "), (r"do [#.._]")
    }
    lines_and_operators_as_data {
        [#![lines] #![line_continuation("\\")]] [left { Bin = Expr Op::{Mul} "\n" Expr; } left { Bin = Expr Op::{Add} "\n" Expr; }]
        [sort Op { Mul = " *"; Add = " +"; }]
        "(a + b) * a", (r"
            (a +
                b) \
            * a
        "), (r"(#_ #_ #_) * #_")
    }
    soft_keywords_and_letter_case {
        [#![soft_keywords("not")] #![ignore_case]] [prefix { Not = "not " Expr; }] []
        "@Not(NOT, not b)", (r"@Not(NOT, nOt b)"), (r"@#_(#_, not #_)")
    }
    ambiguity_and_word_boundaries {
        [] [Pair = Int Expr; Add = Expr " + " Expr;] [token Int = r"[0-9]+\b";]
        "(1 b) + a", (r"(1 b) + a"), (r"(1 #_) + #_")
    }
    type_parameters_and_choices {
        [] [Set = "[" Many<Expr> "]";] [sort Many<T> { Many = {T ("," | ";") "\n" trailing(broken)}+; }]
        "[a, b]", (r"[a; b;]"), (r"[#_, #_]")
    }
}

mod extern_sorts {
    #[derive(Clone, Debug, PartialEq)]
    enum Step {
        Say(String),
        Loop(Vec<Step>),
    }

    conctype::conctype! {
        #![lines(strict)]
        #![contextual]
        #![soft_keywords("loop")]
        #![line_comment("%")]
        extern sort Step { Say = Ident EOL; Loop = "loop" EOL INDENT Step+ DEDENT; }
    }

    #[test]
    #[conctype::concrete]
    fn take_the_options_and_the_tools() {
        let tree = step!(
            r"
            loop
                loop
        "
        );
        assert!(matches!(&tree, Step::Loop(inner) if matches!(&inner[0], step!(loop))));
        assert_eq!(StepSyntax::pretty(&tree, 80).as_deref(), Ok("loop\n    loop\n"));
        assert_eq!(StepSyntax::format("loop % why\n\tloop", 80).as_deref(), Ok("loop % why\n    loop\n"));
        let (repaired, errors) = StepSyntax::parse_all("loop §\n  loop");
        assert_eq!((repaired, errors.len()), (Some(tree), 1));
    }
}
