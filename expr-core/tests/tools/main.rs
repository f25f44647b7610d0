//! `bnf`, `Distfix` and `sample`, on languages that are built while the tests run.

#[path = "../support/mod.rs"]
mod support;

mod bnf;
mod distfix;
mod format;
mod recovery;
mod reprint;
mod sample;
#[cfg(feature = "proptest")]
mod strategy;

use expr_core::grammar::Grammar;
use support::tree::{Filling, Value};

/// A tree as text that can be compared between grammars.
///
/// A node is named by what its production's name has before any `_`. If that is nothing, only its
/// children are shown.
fn outline(grammar: &Grammar, value: &Value) -> String {
    let Value::Tree(tree) = value else { return format!("{value:?} ") };
    let children: String = tree.fields.iter().flat_map(Filling::values).map(|child| outline(grammar, child)).collect();
    match grammar.productions[tree.production].name.split('_').next() {
        Some("") | None => children,
        Some(name) => format!("{name}( {children}) "),
    }
}

/// The levels of `conctype::lang`, with one or two operators on each.
const FUNCTIONAL: &str = r#"
    #![nested_comment("(*", "*)")]
    sort Expr {
        Num = Int; Bool = Bool; Var = Ident; _ = "(" Expr ")";
        left { App = Expr " " !"-" Expr; }
        prefix { Neg = "-" Expr; }
        left { Mul = Expr " * " Expr; }
        left { Add = Expr " + " Expr; Sub = Expr " - " Expr; }
        nonassoc { Eq = Expr " = " Expr; }
        prefix { Not = "not " Expr; }
        left { And = Expr " and " Expr; }
        left { Or = Expr " or " Expr; }
        prefix { If = "if " Expr " then " Expr " else " Expr; Let = "let " Ident " = " Expr " in " Expr; }
    }"#;
