//! Sequences, optional parts, named and opaque fields, spans and polymorphic sorts.

use crate::languages::{
    Bit, BitTree, Colour, Expr, Place, Stmt, Tree, bit, bit_tree, colour, expr, forest, stmt, tree,
};
use conctype::{Ident, concrete};

#[test]
#[concrete]
fn the_rest_of_a_sequence_can_stand_anywhere() {
    let e = expr!(f(1, 2, 3, 4));
    let expr!(f(#..all)) = &e else { panic!() };
    let expr!(f(1, #..tail)) = &e else { panic!() };
    let expr!(f(#..front, 4)) = &e else { panic!() };
    let expr!(f(#a, #..middle, #b)) = &e else { panic!() };
    let expr!(f(1, 2, #..none, 3, 4)) = &e else { panic!() };
    let lengths = [all, tail, front, middle, none].map(<[Expr]>::len);
    assert_eq!((lengths, a, b, &middle[0]), ([4, 3, 3, 2, 0], &expr!(1), &expr!(4), &expr!(2)));
    assert!(!matches!(e, expr!(f(1, 2, 3)) | expr!(f()) | expr!(f(1, 2, 3, #.._, 3, 4))));
    assert!(matches!(e, expr!(f(1, #..([_, expr!(3), _])))) && !matches!(e, expr!(f(1, #..([])))));
}

#[concrete]
fn show(s: &Stmt) -> String {
    match s {
        stmt!(#name := true) => format!("set {name}"),
        stmt!(#_ := false) => "clear".to_owned(),
        stmt!(goto L0) => "start".to_owned(),
        stmt!(goto #("L1" | "L2")) => "near".to_owned(),
        stmt!(goto #label) => label.to_lowercase(),
        stmt!(if true then #yes fi) => show(yes),
        stmt!(if #_ then #_ #?no fi) => no.map_or_else(String::new, show),
        stmt!({#only}) => show(only),
        stmt!({#first; #..middle; #last}) => format!("{} {} {}", show(first), middle.len(), show(last)),
        stmt!(return 0) => "done".to_owned(),
        stmt!(return #?(Some(code))) => format!("failed {code}"),
        stmt!(return) => "back".to_owned(),
        stmt!(use()) => "nothing".to_owned(),
        stmt!(use #?names) => format!("{:?}", names.map(<[Ident]>::len)),
        stmt!(mark #(Place::Line(line))) => format!("line {line}"),
        stmt!(mark #place) => place.to_string(),
    }
}

#[test]
fn every_kind_of_field_with_spans_ignored() {
    let cases = [
        ("x := true", "set x"),
        ("goto L0", "start"),
        ("goto L2", "near"),
        ("goto L7", "l7"),
        ("if true then return fi", "back"),
        ("if true then return else return 0 fi", "done"),
        ("if false then return fi", ""),
        ("{ {x := false}; use; return 3 }", "clear 1 failed 3"),
        ("use ()", "nothing"),
        ("use (a, b)", "Some(2)"),
        ("use", "None"),
    ];
    for (text, shown) in cases {
        assert_eq!(show(&text.parse().unwrap()), shown, "{text}");
    }
    assert_eq!(show(&stmt!(mark #(Place::Line(3)))) + &show(&stmt!(mark #(Place::Here))), "line 3Here");
}

#[test]
#[concrete]
fn a_bound_subtree_keeps_its_span() {
    let stmt!({#a; #a; #b}) = "{use;  use; return 1}".parse::<Stmt>().unwrap() else { panic!() };
    assert_eq!((a.span(), b.span()), (1..4, 12..20));
}

#[concrete]
fn leaves<T>(tree: &Tree<T>) -> Vec<&T> {
    match tree {
        tree!(leaf #value) => vec![value],
        tree!(fork #left #right) => [leaves(left), leaves(right)].concat(),
    }
}

#[concrete]
fn ones(tree: &BitTree) -> usize {
    match tree {
        bit_tree!(leaf 0) => 0,
        tree!(leaf 1) => 1,
        tree!(fork #left #right) => ones(left) + ones(right),
    }
}

/// No `type` item names this instance.
#[concrete]
fn reds(tree: &Tree<Colour>) -> usize {
    match tree {
        tree!(fork #same #same) => 2 * reds(same),
        tree!(fork leaf red #right) => 1 + reds(right),
        tree!(fork #left #right) => reds(left) + reds(right),
        tree!(leaf red) => 1,
        tree!(leaf #(colour!(green))) => 0,
    }
}

#[test]
#[concrete]
fn polymorphic_sorts() {
    let bits = bit_tree!(fork leaf 1 fork leaf 0 leaf 1);
    assert_eq!((leaves(&bits), ones(&bits)), (vec![&bit!(1), &bit!(0), &bit!(1)], 2));
    assert_eq!(reds(&tree!(fork leaf red fork leaf green leaf red)), 2);
    assert!(matches!((&bits, &bits), (tree!(fork #a #_), bit_tree!(fork #a #_))));
    assert!(matches!(tree!(fork leaf #(3_u8) leaf #(4_u8)), tree!(fork leaf #(0..4) leaf #n) if *n == 4));

    let first = match forest!([#bits]) {
        forest!([]) | forest!([#(tree!(leaf #_)) #.._]) => None,
        forest!([fork leaf #bit #_ #.._]) => Some(Bit::clone(bit)),
        forest!([fork #(tree!(fork #_ #_)) #_ #.._]) => Some(bit!(0)),
    };
    assert_eq!(first, Some(bit!(1)));
}
