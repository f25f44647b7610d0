//! Spans that survive passes.

use crate::stack::on_small_stack;
use conctype::{Term, concrete, render};

conctype::conctype! {
    #![spans]
    sort Expr {
        Num = Int;
        Call = callee:Ident "[" arguments:{Arg ", "}* "]";
        _ = "(" Expr ")";
        prefix { Neg = "-" Expr; }
        left { Add = Expr " + " Expr; }
    }
    sort Arg { Arg = Expr; }
}

fn covered<'t>(e: &Expr, text: &'t str) -> Vec<&'t str> {
    e.descendants::<Expr>().map(|e| &text[e.span()]).collect()
}

#[concrete]
fn expand(e: &Expr) -> Option<Expr> {
    match e {
        expr!(-#a) => Some(expr!(neg[#a])),
        expr!(neg[#(a: Expr)]) => Some(expr!(sub[0, #a])),
        expr!(#a + 0) => Some(a.clone()),
        _ => None,
    }
}

#[test]
fn with_span_stops_at_the_nodes_that_have_one() {
    let inner = expr!(1 + 2).with_span(5..6);
    let Expr::Add(_, two, span) = inner else { panic!("it is a sum") };
    let e = expr!(f[3, #(Expr::Add(expr!(1).into(), two, span))]).with_span(1..9);
    assert_eq!(Vec::from_iter(e.descendants::<Expr>().map(Expr::span)), [1..9, 1..9, 5..6, 0..0, 5..6]);
    assert!(e.descendants::<Arg>().all(|argument| argument.span() == (1..9)));
    assert_eq!(Vec::from_iter(e.with_span(2..3).descendants::<Expr>().take(2).map(Expr::span)), [2..3, 1..9]);
}

#[test]
fn what_a_rule_returns_gets_the_span_of_what_it_replaces() {
    let text = "f[-7, (8 + 0)]";
    let e: Expr = text.parse().unwrap();
    assert_eq!(covered(&e.rewrite(expand), text), [text, "-7", "7", "8"]);
    assert_eq!(covered(&e.normalize(9, expand).unwrap(), text), [text, "-7", "-7", "7", "8"]);
    assert_eq!(covered(&e.map_children(|_: &Expr| expr!(-1)), text), [text, "-7", "-7", "8 + 0", "8 + 0"]);
}

#[test]
fn a_result_with_a_span_of_its_own_is_filled_in_below() {
    let e = "-7".parse::<Expr>().unwrap().rewrite(|e: &Expr| match e {
        Expr::Neg(_, span) => Some(Expr::Neg(expr!(1).into(), *span)),
        _ => None,
    });
    assert_eq!(covered(&e, "-7"), ["-7", "-7"]);
}

#[test]
fn a_node_with_no_span_is_shown_with_no_place() {
    assert_eq!(render("f", "1 + 2", expr!(1).span(), "wrong\u{202e}"), "f: wrong\u{fffd}");
    assert!("".parse::<Expr>().unwrap_err().render("f", "").starts_with("f:1:1: "));
}

#[test]
fn depth_needs_no_stack() {
    on_small_stack(|| {
        let deep = (0..100_000).fold(expr!(1), |e, _| expr!(-#e)).with_span(3..4);
        assert!(deep.rewrite(expand).descendants::<Expr>().all(|e| e.span() == (3..4)));
    });
}
