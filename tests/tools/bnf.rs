//! Plain grammars of generated types.

use crate::languages::imperative::{Expr, Stmt};
use crate::languages::trees::Forest;
use conctype::bnf;

fn rule_names(text: &str) -> Vec<&str> {
    text.lines().filter(|line| line.starts_with(char::is_alphabetic)).collect()
}

#[test]
fn the_sort_that_is_asked_for_comes_first() {
    assert_eq!(rule_names(&bnf::<Stmt>())[..2], ["Stmt", "Expr"]);
    assert_eq!(rule_names(&bnf::<Expr>())[..5], ["Expr", "Expr(2)", "Expr(0,1,0)", "Expr(0)", "Stmt"]);
}

#[test]
fn each_instance_of_a_polymorphic_sort_has_its_own_rules() {
    let text = bnf::<Forest>();
    assert!(text.contains("Tree<Bit>\n  ::= Tree<Bit> \"^\" Tree<Bit>(0)"), "{text}");
    assert!(text.contains("Tree<Int>(0)\n  ::= \".\" Int"), "{text}");
    assert!(!text.contains("<T>") && !text.contains("Rose"), "{text}");
}
