//! What `#x` and `#(…)` take, and when they are evaluated.

use crate::languages::{Expr, Literal, Place, Register, Stmt, expr, literal, stmt};
use conctype::{Float, Ident, Node, Str, conctype};
use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;
use std::task::{Context, Poll, Waker};

#[test]
fn a_splice_is_a_finished_subtree() {
    let e = expr!(4 - 1);
    assert_eq!(expr!(9 - #e), expr!(9 - (4 - 1)));
    assert_eq!(expr!(#e), e);
    assert_eq!(expr![#e * #e], expr! { (4 - 1) * (4 - 1) });
}

#[test]
fn a_sort_is_spliced_through_pointers() {
    let (value, mut other) = (expr!(x), expr!(x));
    let (reference, twice, unique, node) = (&value, &&value, &mut other, Node::new(value.clone()));
    let (boxed, counted, shared) = (Box::new(value.clone()), Rc::new(value.clone()), Arc::new(value.clone()));
    let cow = Cow::Borrowed(&value);
    let tree = expr!([#reference, #twice, #unique, #node, #(&node), #boxed, #counted, #shared, #(*node), #cow]);
    assert_eq!(tree, expr!([x, x, x, x, x, x, x, x, x, x]));
}

#[test]
fn every_integer_type_is_an_int() {
    let unsuffixed = 7;
    let signed = expr!([#(1i8), #(2i16), #(3i32), #(4i64), #(5i128), #(6isize), #unsuffixed, #(8), #(&9), #(2 * 5)]);
    assert_eq!(signed, expr!([1, 2, 3, 4, 5, 6, 7, 8, 9, 10]));
    assert_eq!(expr!([#(1u8), #(2u16), #(3u32), #(4u64), #(5u128), #("sixsix".len())]), expr!([1, 2, 3, 4, 5, 6]));
    assert_eq!(literal!(#(i64::MIN)), Literal::Whole(i64::MIN));
    assert_eq!(literal!(9223372036854775807), Literal::Whole(i64::MAX));
}

#[test]
#[should_panic(expected = "cannot splice 18446744073709551615")]
fn an_integer_is_never_cut_short() {
    let _ = expr!(#(u64::MAX));
}

#[test]
fn other_tokens_are_spliced() {
    let (real, truth, register) = (1.5, true, "%a".parse::<Register>().unwrap());
    let tree = expr!([#real, #(1.5f32), #(Float::from(1.5)), #truth, #(1 > 2), #register, at #(Place(1))]);
    assert_eq!(tree.to_string(), "[1.5, 1.5, 1.5, true, false, %a, at <1>]");
}

#[test]
fn any_text_is_a_name_or_a_string() {
    let (slice, string, ident, cow) = ("a", String::from("b"), Ident::from("c"), Cow::Borrowed("d"));
    assert_eq!(expr!([#slice, #string, #ident, #cow, #(&string), #(format!("e{}", 1))]), expr!([a, b, c, d, b, e1]));
    assert_eq!(expr!(λ #slice. λ #string. λ #ident. 0), expr!(λ a. λ b. λ c. 0));
    assert_eq!(expr!([$#slice, $#string, $#(Str::from("\n"))]), expr!([$"a", $"b", $"\n"]));
}

#[test]
fn a_chain_crosses_several_sorts() {
    let one = Stmt::Eval(Expr::Const(Literal::Whole(1).into()).into());
    let (literal, node) = (literal!(1), Node::new(literal!(1)));
    assert_eq!([stmt!(#(1)), stmt!(#literal), stmt!(#node), stmt!(#(expr!(1)))], [(); 4].map(|()| one.clone()));
}

#[test]
fn a_stated_sort_picks_the_reading() {
    conctype! {
        sort Value { Name = Ident; Text = Str; Number = Int; }
        sort Entry { ByName = Ident "=" Value; ByNumber = Int "=" Value; }
    }
    let (text, n) = ("a", 1);
    assert_eq!(entry!(#(text: Ident) = #(text: Str)), entry!(a = "a"));
    assert_eq!(entry!(#(n + 1: Int) = #(text: conctype::Ident)), entry!(2 = a));
    assert_eq!(value!(#(n: Value)), value!(1));
}

#[test]
fn a_colon_in_rust_states_no_sort() {
    struct Point {
        x: i64,
    }
    let tree = expr!([#(Point { x: 1 }.x), #(i64::from(2u8)), #(Some(2).map_or(0, |n: i64| n + 1)), #('a: loop { if 1 < 2 { break 'a 4 } })]);
    assert_eq!(tree, expr!([1, 2, 3, 4]));
}

impl Expr {
    fn doubled(&self) -> Self {
        expr!(#self + #self)
    }
}

#[test]
fn a_place_stays_usable() {
    struct Holder {
        tree: Expr,
        pair: (Expr, Vec<Expr>),
    }
    let (holder, x) = (Holder { tree: expr!(a), pair: (expr!(b), vec![expr!(c)]) }, expr!(d));
    let quote = || expr!([#(holder.tree), #(holder.pair.0), #(holder.pair.1[0]), #(x), #(x: Expr), #(x.doubled())]);
    assert_eq!([quote(), quote()], [(); 2].map(|()| expr!([a, b, c, d, d, d + d])));
}

#[test]
fn splices_are_evaluated_once_from_left_to_right() {
    let mut count = 0;
    let mut next = || {
        count += 1;
        count
    };
    let tree = stmt!({ #(next()) :: #(next()) :: f(#..([next(), next()]), #(next())); return #?(Some(next())) });
    assert_eq!(tree, stmt!({ 1 :: 2 :: f(3, 4, 5); return 6 }));

    let mut n = 0;
    assert_eq!(expr!([#n, #({ n += 1; n }), #n]), expr!([0, 1, 1]));
}

#[test]
fn control_leaves_a_splice() {
    fn parsed(text: &str) -> Result<Expr, conctype::ParseError> {
        Ok(expr!(-#(text.parse::<Expr>()?) + #(if text == "0" { return Ok(expr!(zero)) } else { 1 })))
    }
    assert_eq!((parsed("x"), parsed("0")), (Ok(expr!(-x + 1)), Ok(expr!(zero))));
    assert!(parsed("+").is_err());

    let mut trees = Vec::new();
    for n in 0.. {
        trees.push(expr!(-#(match n { 1 => continue, 3 => break, _ => n })));
    }
    assert_eq!(trees, [expr!(-0), expr!(-2)]);
}

#[test]
fn a_splice_awaits() {
    fn sendable<F: Future + Send>(future: F) -> F {
        future
    }
    let future = sendable(async { expr!(#(async { 1 }.await) + #(std::future::ready("x").await)) });
    assert_eq!(std::pin::pin!(future).poll(&mut Context::from_waker(Waker::noop())), Poll::Ready(expr!(1 + x)));
}

#[test]
fn rust_infers_the_type_of_a_splice() {
    let negate = |e| expr!(-#e);
    assert_eq!(negate(expr!(1)), expr!(-1));
    assert_eq!((1..4).map(|n| expr!(#n)).reduce(|sum, e| expr!(#sum + #e)), Some(expr!(1 + 2 + 3)));
    #[allow(unreachable_code, clippy::diverging_sub_expression)]
    let unfinished = |n: i64| if n > 0 { expr!(#n) } else { expr!(1 + #(todo!())) };
    assert_eq!(unfinished(1), expr!(1));
}

#[test]
fn a_quotation_stands_wherever_an_expression_can() {
    static SHARED: std::sync::LazyLock<Expr> = std::sync::LazyLock::new(|| expr!(1));
    fn text() -> String {
        expr!(1).to_string()
    }
    if expr!(1) == *SHARED {
        assert_eq!(text(), "1");
    }
    match expr!(#(*SHARED)) {
        Expr::Const(_) => assert!(expr!(1) != expr!(2)),
        other => panic!("{other}"),
    }
    let found = loop {
        if !text().is_empty() {
            break expr!(2);
        }
    };
    assert_eq!(found.to_string(), "2");
}
