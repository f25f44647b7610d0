//! The check for missing cases, against trying all small trees.

#[path = "../support/mod.rs"]
mod support;

mod brute_force;
mod cases;
mod reader;

use expr_core::compile_time::coverage::{Head, Key, Notation, Pattern};
use expr_core::compile_time::quotation::Quoter;
use expr_core::grammar::{Grammar, ProductionId};

fn case(head: Head, parts: impl IntoIterator<Item = Pattern>) -> Pattern {
    Pattern::Case(head, (0..).map(Key::Index).zip(parts).collect())
}

fn named(name: &str, parts: impl IntoIterator<Item = Pattern>) -> Pattern {
    case(Head::Named(name.to_owned()), parts)
}

fn node(production: ProductionId, parts: impl IntoIterator<Item = Pattern>) -> Pattern {
    case(Head::Production { language: 0, production }, parts)
}

/// `None` stands for the rest.
fn sequence(elements: &[Option<Pattern>]) -> Pattern {
    let rest = elements.iter().position(Option::is_none);
    let key = |index| match rest {
        Some(rest) if index > rest => Key::FromEnd(elements.len() - 1 - index),
        _ => Key::Index(index),
    };
    let parts = elements.iter().enumerate().filter_map(|(index, element)| Some((key(index), element.clone()?)));
    let head = Head::Slice(rest.unwrap_or(elements.len()), rest.map(|rest| elements.len() - 1 - rest));
    Pattern::Case(head, parts.collect())
}

/// The macro of each sort has that sort's own name.
fn show(grammar: &Grammar, quoter: &Quoter, case: &Pattern) -> String {
    Notation { languages: vec![(grammar, quoter)], macro_name: &|_, sort| grammar.sorts[sort].name.clone() }.show(case)
}
