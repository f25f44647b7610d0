//! What a template can say, and where the macros of an extern sort work.

use conctype::concrete;

/// None of these has `Clone`, and only `Op` has `PartialEq`.
mod ast {
    #[derive(Clone, Copy, Debug, PartialEq)]
    #[non_exhaustive]
    pub enum Op {
        Add,
        Hidden,
    }

    #[derive(Debug)]
    pub enum Expr<Note> {
        Num { value: i64, radix: u8 },
        Bin(Box<(Op, Self, Self)>, Note),
        List(List<Note>),
    }

    #[derive(Debug, Default)]
    pub struct List<Note> {
        pub items: Vec<Expr<Note>>,
        pub count: usize,
        pub note: Note,
    }

    pub const DECIMAL: u8 = 10;
}

mod syntax {
    use super::ast::{self, DECIMAL, Expr, List};

    conctype::conctype! {
        #![module(crate::templates::syntax)]
        pub(crate) extern sort Op = ast::Op { Add = " + "; }
        #[quote(code)]
        pub(crate) extern sort Noted = Expr<String> {
            Zero = "zero" => Expr::Num { value: 0, radix: DECIMAL };
            Num = value:Int => Expr::Num { value, radix: DECIMAL };
            Hex = "hex " n:Int => ast::Expr::<String>::Num { radix: 16, value: n };
            List = "[" items:{Noted ", "}* "]" => Expr::List(List { items, count: _ = items.len(), .. });
            _ = "(" Noted ")";
            left { Bin = a:Noted r#type:Op::{Add} b:Noted => Expr::Bin(Box::new((r#type, a, b)), _ = format!("{:?}", #span)); }
        }
    }
}

use syntax::{NotedSyntax, code};

#[test]
fn data_that_is_not_syntax_is_computed() {
    let shown = |tree: ast::Expr<String>| format!("{tree:?}");
    let ast::Expr::List(list) = code!([hex 1, 2]) else { panic!("it is a list") };
    assert_eq!((list.count, list.note.as_str()), (2, ""));
    assert!(shown(code!(1 + 2)).ends_with(r#""0..0")"#));
    assert!(shown(NotedSyntax::parse(" (1 + 2)").unwrap()).ends_with(r#""2..7")"#));
}

#[test]
#[concrete]
fn a_constant_must_match_and_the_first_production_that_does_is_printed() {
    assert!(matches!(code!(0), code!(zero)) && !matches!(code!(hex 0), code!(zero) | code!(0)));
    assert_eq!(NotedSyntax::print(&code!([0, 1, hex 0])).unwrap(), "[zero, 1, hex 0]");
}

#[test]
#[concrete]
fn values_without_clone_are_moved() {
    let (left, boxed, rest) = (code!(1), Box::new(code!(2)), vec![code!(3)]);
    let tree = code!([#(left) + #(boxed: Noted), #..(rest)]);
    assert!(matches!(tree, code!([1 + 2, 3])));
}

#[test]
#[concrete]
fn an_operator_with_no_syntax_is_matched_and_not_printed() {
    let tree = code!([1 #(ast::Op::Hidden) 2]);
    assert!(matches!(&tree, code!([#_ #op 2]) if *op == ast::Op::Hidden));
    let reason = |tree| NotedSyntax::print(&tree).unwrap_err().to_string().replace("no text denotes this tree: ", "");
    assert_eq!(reason(tree), "no production of `Op` matches a value inside `Bin`");
    assert_eq!(reason(ast::Expr::Num { value: 1, radix: 2 }), "no production of `Noted` matches it");
    assert_eq!(reason(code!(#(-1))), "`-1` is negative, and an integer has no sign");
}

mod complete {
    use conctype::{concrete, conctype};

    enum Form {
        Pair(Box<Side>, Box<bool>),
        End,
    }

    enum Side {
        Left(Form),
        Right,
    }

    conctype! {
        #[complete]
        extern sort Form {
            End = ".";
            Left = "<" form:Form on:Bool => Form::Pair(Box::new(Side::Left(form)), Box::new(on));
            On = "on" => Form::Pair(Box::new(Side::Right), Box::new(true));
            Off = "off" => Form::Pair(Box::new(Side::Right), Box::new(false));
        }
    }

    #[test]
    #[concrete]
    fn productions_can_share_the_values_behind_pointers() {
        let kind = |form: &Form| match form {
            Form::End => 0,
            form!(<#_ #_) => 1,
            form!(on) | form!(off) => 2,
        };
        assert_eq!([form!(.), form!(<on true), form!(off)].each_ref().map(kind), [0, 1, 2]);
    }
}
