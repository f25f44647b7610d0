//! Parsing and printing, against the same grammar as an ordinary sort.

use crate::stack::on_small_stack;
use conctype::{ErrorKind, Limits, conctype};

#[derive(Debug, PartialEq)]
enum Expr {
    Num(i64),
    List(Vec<Expr>),
    Neg(Box<Expr>),
    Sub(Box<Expr>, Box<Expr>),
    Either(Box<Expr>, Box<Expr>),
}

macro_rules! language {
    ($($keywords:ident)*) => {
        conctype::conctype! {
            pub(crate) $($keywords)* Expr {
                Num = Int;
                List = "[" ["\n" {Expr ",\n" trailing}*] "\n]";
                _ = "(" Expr ")";
                Either = Expr " | " Expr;
                left { Sub = Expr " - " Expr; }
                prefix { Neg = "~" Expr; }
            }
        }
    };
}

language!(extern sort);

mod ordinary {
    language!(sort);
}

#[test]
fn both_kinds_of_sort_read_and_write_the_same_texts() {
    for seed in 0..200 {
        let tree: ordinary::Expr = conctype::sample(seed, 15);
        let text = tree.to_string();
        let own = ExprSyntax::parse(&text).unwrap();
        assert_eq!((format!("{own:?}"), &own), (format!("{tree:?}"), &ExprSyntax::sample(seed, 15)));
        assert_eq!(ExprSyntax::print(&own), conctype::print(&tree));
        assert_eq!(ExprSyntax::pretty(&own, 20).unwrap(), conctype::pretty(&tree, 20));
        let broken = text.replacen(['(', ','], "", 1);
        assert_eq!(ExprSyntax::parse(&broken).err(), broken.parse::<ordinary::Expr>().err());
    }
    assert_eq!(ExprSyntax::bnf(), conctype::bnf::<ordinary::Expr>());
}

#[test]
fn depth_needs_no_stack_even_where_the_text_has_an_error() {
    on_small_stack(|| {
        let text = "~".repeat(100_000) + "1";
        let mut tree = ExprSyntax::parse(&text).unwrap();
        assert_eq!(ExprSyntax::print(&tree).as_ref(), Ok(&text));
        // The derived `Drop` would overflow the stack.
        while let Expr::Neg(inner) = tree {
            tree = *inner;
        }
        assert_eq!(ExprSyntax::parse(&format!("[{text}, ]]")).unwrap_err().kind(), ErrorKind::UnexpectedToken);
        assert_eq!(
            ExprSyntax::parse_with(&text, &Limits::default().max_depth(90_000)).unwrap_err().kind(),
            ErrorKind::Limit
        );
    });
}

#[test]
fn a_language_can_be_declared_in_a_function() {
    #[derive(Debug, PartialEq)]
    struct Pair(bool, f64);
    conctype! { extern sort Pair { Pair = a:Bool ", " b:Float => Pair(a, b); } }
    assert_eq!(PairSyntax::parse("true, 1.5"), Ok(pair!(true, 1.5)));
}
