//! `#![spans]`.

use conctype::{Term, concrete};
use std::collections::HashSet;

conctype::conctype! {
    #![spans]
    #![line_comment("--")]

    sort Expr {
        Var = Ident;
        Call = callee:Ident "[" arguments:{Expr ", "}* "]";
        Mark = "@" Suffix;
        _ = "(" Expr ")";
        left { Add = Expr " + " Expr; }
    }
    sort Suffix { Nothing = ; Bang = "!"; }
}

fn covered(text: &str) -> Vec<&str> {
    text.parse::<Expr>().unwrap().descendants::<Expr>().map(|e| &text[e.span()]).collect()
}

#[test]
fn a_node_spans_its_own_tokens() {
    assert_eq!(covered("\u{feff} é + f[b, c] -- end"), ["é + f[b, c]", "é", "f[b, c]", "b", "c"]);
}

#[test]
fn parentheses_belong_to_the_parent() {
    assert_eq!(covered("(a) + (b + c)"), ["(a) + (b + c)", "a", "b + c", "b", "c"]);
}

#[test]
fn an_empty_node_has_an_empty_span() {
    let tree: Expr = "@   + a".parse().unwrap();
    assert_eq!(covered("@   + a"), ["@   + a", "@", "a"]);
    assert_eq!(Vec::from_iter(tree.descendants::<Suffix>().map(|suffix| suffix.span().len())), [0]);
}

#[test]
fn an_empty_node_lies_inside_its_parent() {
    conctype::conctype! {
        #![spans]
        sort Pair { Pair = Maybe "," Maybe; }
        sort Maybe { Nothing = ; Just = Int; }
    }
    let pair: Pair = "  ,  ".parse().unwrap();
    assert_eq!(pair.span(), 2..3);
    assert_eq!(Vec::from_iter(pair.descendants::<Maybe>().map(Maybe::span)), [2..2, 3..3]);
    assert_eq!(" ".parse::<Maybe>().unwrap().span(), 0..0);
}

#[test]
fn a_quotation_has_no_span_but_what_it_splices_keeps_its_own() {
    let parsed: Expr = " a".parse().unwrap();
    let spans = Vec::from_iter(expr!(#parsed + b).descendants::<Expr>().map(Expr::span));
    assert_eq!(spans, [0..0, 1..2, 0..0]);
}

#[test]
#[concrete]
fn equality_hashing_and_patterns_ignore_spans() {
    let tree: Expr = "  a + a".parse().unwrap();
    assert!(HashSet::from([expr!(a + a)]).contains(&tree));
    assert!(matches!(tree, expr!(#x + #x)));
}
