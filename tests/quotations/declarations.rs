//! The Rust items that a declaration makes.

use crate::languages::{Expr, Literal, Place, Register, Stmt, expr, stmt};
use conctype::{Float, Ident, Node, Seq, Str, conctype};
use std::collections::{BTreeSet, HashSet};

#[test]
fn each_symbol_has_its_field_type() {
    conctype! {
        token Word = r"'[a-z]+";
        sort Unit { Unit = "u"; }
        sort All {
            Tokens = "tokens" Int Bool Ident Str Float Word;
            Trees = "trees" Unit "," Unit* "," Int+ "(" {Word ","}+ ")" Unit? (":" Int)? !"u" ["." Unit];
            Nothing = ;
        }
    }
    let All::Tokens(int, truth, name, text, real, word) = all!(tokens 1 true x "a\n" 1.5 'w) else { panic!() };
    let fields: (i64, bool, Ident, Str, Float, Word) = (int, truth, name, text, real, word);
    assert_eq!(fields, (1, true, "x".into(), "a\n".into(), 1.5.into(), "'w".parse().unwrap()));

    let All::Trees(a, b, c, d, e, f, g) = all!(trees u, u u, 1 2 ('a, 'b) :3 .u) else { panic!() };
    let _: (Node<Unit>, Node<Unit>) = (a, g);
    let _: (&Seq<Unit>, &Seq<i64>, &Seq<Word>) = (&b, &c, &d);
    assert_eq!((b.len(), &c[..], d[1].as_str()), (2, &[1, 2][..], "'b"));
    assert_eq!((e, f), (None::<Node<Unit>>, Some(3)));
    assert_eq!(all!(), All::Nothing);
}

#[test]
fn sorts_are_built_and_moved_out_of_by_hand() {
    let one = Expr::Const(Literal::Whole(1).into());
    let sum = Expr::Add(Node::new(one.clone()), Expr::List(vec![one].into()).into());
    assert_eq!(sum, expr!(1 + [1]));
    let Expr::Add(left, right) = sum else { panic!() };
    assert_eq!((&*left, &*right), (&expr!(1), &expr!([1])));
    assert_eq!(Stmt::Use(["a", "b"].into_iter().map(Ident::from).collect()), stmt!(use a b));
}

#[test]
fn trees_are_keys_and_cross_threads() {
    let tree = expr!(f(1.5, $"s", %r));
    let set: HashSet<Expr> = [tree.clone(), tree.to_string().parse().unwrap(), expr!(f())].into();
    assert_eq!(set.len(), 2);
    assert!(std::thread::scope(|scope| scope.spawn(|| set.contains(&tree)).join().unwrap()));
}

#[test]
fn a_declared_token_keeps_its_text() {
    let register: Register = "%ax".parse().unwrap();
    assert_eq!((register.as_str(), register.len(), register.to_string()), ("%ax", 3, "%ax".to_owned()));
    assert_eq!(expr!(%ax), Expr::Reg(register));
    for text in ["", "ax", "%ax ", "%a%b"] {
        assert!(text.parse::<Register>().is_err(), "{text:?}");
    }
}

#[test]
fn a_built_in_token_is_respelt() {
    conctype! {
        token Ident = r"[a-z][a-z?-]*";
        token Int = r"-?[0-9]+";
        token Str = r"'[^']*'";
        sort Form { Symbol = Ident; Number = Int; Text = Str; List = "(" {Form " "}* ")"; }
    }
    let items = [Form::Symbol("is-odd?".into()), Form::Number(-3), Form::Text("c".into())];
    assert_eq!(form!((is-odd? -3 'c')), Form::List(items.into_iter().collect()));
    assert_eq!(form!((is-odd? -3 'c')).to_string(), "(is-odd? -3 'c')");
}

#[test]
fn ties_go_to_terminals_then_declared_tokens_in_order() {
    conctype! {
        token Lower = r"[a-f]+";
        token Hex = r"[0-9a-f]+";
        sort Item { Keyword = "add"; Lower = Lower; Hex = Hex; Name = Ident; }
    }
    let items = [item!(add), item!(added), item!(a1), item!(adding)];
    assert!(matches!(items, [Item::Keyword, Item::Lower(_), Item::Hex(_), Item::Name(_)]));
}

#[test]
fn attributes_pass_through() {
    conctype! {
        #[derive(PartialOrd, Ord)]
        token Tag = r"@[a-z]+";

        /// Those that every sort has may be repeated.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, std::hash::Hash)]
        #[repr(u8)]
        sort Sign {
            Minus = "-";
            #[default]
            Plus = "+";
        }

        #[derive(PartialOrd, Ord)]
        #[cfg_attr(all(), allow(non_camel_case_types))]
        #[non_exhaustive]
        #[quote(num)]
        sort number {
            /// A doc comment.
            Signed = Sign Int Tag* Float? Str? Ident?;
            #[deprecated]
            Old = "old";
            /// So has a forgotten production.
            _ = "(" number ")";
        }
    }
    assert_eq!((Sign::default(), sign!(+) as u8), (sign!(+), 1));
    let sorted = BTreeSet::from([num!(old), num!(+1), num!(-2 @b), num!((-2 @a))]);
    assert_eq!(Vec::from_iter(sorted), [num!(-2 @a), num!(-2 @b), num!(+1), num!(old)]);
}

#[test]
fn a_field_takes_attributes() {
    conctype! {
        sort Pair {
            Pair =
                /// The first.
                left:Int ","
                #[deprecated]
                right:Int;
        }
    }
    #[expect(deprecated)]
    let Pair::Pair { left, right } = pair!(1, 2);
    assert_eq!((left, right), (1, 2));
}

/// The same types, with `Debug` derived.
#[allow(dead_code)]
mod derived {
    #[derive(Debug)]
    pub enum Shape {
        Dot,
        Tuple(i64, bool, &'static str, &'static str, f64, Vec<Shape>, Vec<Shape>),
        Named { r#type: Box<Shape>, size: Option<Option<i64>>, rest: Option<Vec<i64>>, at: super::Place },
    }
}

#[test]
fn debug_is_as_derived() {
    conctype! {
        opaque Loc = Place;
        sort Shape {
            Dot = ".";
            Tuple = "t" Int Bool Ident Str Float "[" Shape* "]" "[" Shape* "]";
            Named = "n" r#type:Shape ("(" size:Int? ")")? ("<" rest:Int* ">")? "@" at:Loc;
        }
    }
    use derived::Shape::{Dot, Named, Tuple};
    let ours = shape!(t 17 true x "q\"" 2.0 [] [. n . (26) @ #(Place(3))]);
    let named = Named { r#type: Box::new(Dot), size: Some(Some(26)), rest: None, at: Place(3) };
    let theirs = Tuple(17, true, "x", "q\"", 2.0, vec![], vec![Dot, named]);
    assert_eq!(format!("{ours:?}"), format!("{theirs:?}"));
    assert_eq!(format!("{ours:#?}"), format!("{theirs:#?}"));
    assert_eq!(format!("{ours:04x?}"), format!("{theirs:04x?}"));
    assert_eq!(format!("{:#.2?}", Some([&ours])), format!("{:#.2?}", Some([&theirs])));
}

#[test]
fn spans_are_bytes_of_the_text_and_no_part_of_equality() {
    conctype! {
        #![spans]
        sort Sum { Zero = "∅"; Num = Int; _ = "(" Sum ")"; left { Add = left:Sum " + " right:Sum; } }
    }
    let parsed: Sum = " ∅ + 12 ".parse().unwrap();
    let Sum::Add { left, right, span } = &parsed else { panic!() };
    assert_eq!((parsed.span(), span.range(), left.span(), right.span()), (1..9, 1..9, 1..4, 7..9));
    let quoted = sum!(r"∅ + 12");
    assert_eq!(quoted.span(), 0..0);
    assert!(HashSet::from([quoted]).contains(&parsed));

    let Sum::Add { left, .. } = sum!(#right + 1) else { panic!() };
    assert_eq!(left.span(), 7..9);
}

#[test]
#[rustfmt::skip]
fn options_shape_the_lexer() {
    conctype! {
        //! A comment on the whole language.
        #![deterministic]
        #![ignore_case]
        #![whitespace(r"[ _\n]")]
        #![line_comment("rem")]
        #![line_comment(";")]
        #![block_comment("{", "}")]
        #![nested_comment("<", ">")]
        #[quote(step)]
        sort Move { Go = "Go " Int; }
        sort Moves { Moves = {Move " "}+; }
    }
    let tree = moves!(GO 1 { one } go _ 2 < a < b > c > ; three
                      gO 4 rem five);
    assert_eq!(tree.to_string(), "Go 1 Go 2 Go 4");
    assert!("go\t1".parse::<Move>().is_err());
}

#[test]
fn a_macro_of_the_user_declares_and_quotes() {
    macro_rules! operators {
        ($(#[$doc:meta])* $visibility:vis $sort:ident of $atom:ty: $($name:ident $sign:literal),*) => {
            conctype! { $(#[$doc])* $visibility sort $sort { Atom = $atom; left { $($name = $sort $sign $sort;)* } } }
        };
    }
    operators!(/** Sums. */ pub(crate) Sum of Int: Add " + ", Sub " - ");
    macro_rules! around {
        ($value:expr, $name:ident, $literal:literal, $($rest:tt)*) => { sum!(#$value - #$name - $literal $($rest)*) };
    }
    let two = 2;
    assert_eq!(around!(3 * 3, two, 1, + #two).to_string(), "9 - 2 - 1 + 2");
}
