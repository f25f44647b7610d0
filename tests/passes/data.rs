//! `#[data]`.

use conctype::{Binding, Ident, Term, concrete, sample};
use std::collections::HashSet;

/// It has no `Eq`, `Hash` or `Ord`.
#[derive(Clone, Debug, Default, PartialEq)]
struct Weight(f32);

conctype::conctype! {
    #![spans]

    #[derive(PartialOrd, Ord)]
    #[data(Weight)]
    sort Expr {
        Nil = "nil";
        #[var] Var = Ident;
        #[bind(x in body)] Fn = "fn " x:Ident " { " body:Expr " }";
        left { Add = Expr " + " Expr; }
    }
    sort Plain { Plain = "plain " Expr; }
}

conctype::conctype! {
    #[data(Vec<u8>)]
    sort Tree<T> { Empty = "."; Leaf = T; Fork = "<" left:Tree<T> right:Tree<T> ">"; }
    type Ints = Tree<Int>;
}

fn weights(e: &impl Term) -> Vec<f32> {
    e.descendants::<Expr>().map(|e| e.data().0).collect()
}

fn weighed(e: &Expr) -> Expr {
    e.rewrite(|e: &Expr| Some(e.with_data(Weight(e.descendants::<Expr>().count() as f32))))
}

#[test]
fn parsing_quoting_and_sampling_give_the_default() {
    for e in ["x + nil".parse().unwrap(), expr!(#("x") + nil), sample(1, 9)] {
        assert!(weights(&e).iter().all(|&weight| weight == 0.0), "{e:?}");
    }
    assert!("<1 .>".parse::<Ints>().unwrap().data().is_empty());
}

#[test]
#[concrete]
fn equality_order_hashing_patterns_and_printing_ignore_it() {
    let (plain, heavy) = (expr!(x + x), expr!(#(expr!(x).with_data(Weight(1.0))) + x).with_data(Weight(2.0)));
    assert!(HashSet::from([plain.clone()]).contains(&heavy) && plain.cmp(&heavy).is_eq() && plain.alpha_eq(&heavy));
    assert!(matches!(heavy, expr!(#a + #a)));
    assert_eq!(conctype::print(&heavy).unwrap(), "x + x");
}

#[test]
fn a_node_keeps_it_when_its_children_change() {
    let e = weighed(&expr!(fn y { x + y }));
    assert_eq!(weights(&plain!(plain #e)), [4.0, 3.0, 1.0, 1.0]);
    assert_eq!(weights(&e.rewrite(|e: &Expr| (*e == expr!(x)).then(|| expr!(nil)))), [4.0, 3.0, 0.0, 1.0]);
    assert_eq!(weights(&e.map_children(|_: &Ident| "z".into()).with_span(1..2)), [4.0, 3.0, 1.0, 1.0]);
    assert_eq!(weights(&e.substitute(&"x".into(), &expr!(y))), [4.0, 3.0, 0.0, 1.0]);
}

#[test]
fn it_is_the_last_field_and_debug_shows_it() {
    let e = weighed(&"fn x { nil }".parse().unwrap());
    assert_eq!(format!("{e:?}"), r#"Fn { x: "x", body: Nil(7..10, Weight(1.0)), span: 0..12, data: Weight(2.0) }"#);
    let tree: Ints = Tree::Empty(vec![7]);
    assert_eq!(format!("{tree:#?}"), "Empty(\n    [\n        7,\n    ],\n)");
}

#[test]
#[concrete]
fn the_coverage_check_counts_it_among_the_fields() {
    let kind = |e: &Expr| match e {
        Expr::Add(.., expr!(nil), _, _) => 0,
        expr!(#_ + #(_: Ident)) | expr!(#_ + fn #_ { #_ }) | expr!(#_ + #(Expr::Add(..))) => 1,
        expr!(nil) | Expr::Var(..) | Expr::Fn { data: _, .. } => 2,
    };
    assert_eq!([expr!(x + nil), expr!(nil + x), expr!(x)].each_ref().map(kind), [0, 1, 2]);
}
