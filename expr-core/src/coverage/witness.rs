//! Writes a missing case as the user would write its pattern.

use super::{Head, Key, Pattern, phrase};
use crate::grammar::Grammar;
use crate::quotation::Quoter;

/// All that it takes to write patterns.
pub struct Notation<'a> {
    /// The grammar of each language that a [`Head::Production`] refers to, and its parser.
    pub languages: Vec<(&'a Grammar, &'a Quoter)>,
    /// The name of the quotation macro for a language and a sort of it.
    pub macro_name: &'a dyn Fn(usize, usize) -> String,
}

impl Notation<'_> {
    /// A whole case. If that is one quotation, its text needs no macro around it.
    pub fn show(&self, case: &Pattern) -> String {
        phrase::text(self, case).filter(|text| !text.is_empty()).unwrap_or_else(|| self.rust(case))
    }

    /// A Rust pattern.
    pub(super) fn rust(&self, case: &Pattern) -> String {
        let Pattern::Case(head, parts) = case else { return "_".to_owned() };
        let list = |length: usize| (0..length).map(|index| self.rust(part(parts, index))).collect::<Vec<_>>();
        match head {
            &Head::Production { language, production } => {
                let name = (self.macro_name)(language, self.languages[language].0.productions[production].sort);
                format!("{name}!({})", phrase::text(self, case).unwrap_or_default())
            }
            Head::Tuple(Some(1)) => format!("({},)", self.rust(part(parts, 0))),
            Head::Tuple(Some(length)) => format!("({})", list(*length).join(", ")),
            Head::Tuple(None) => format!("({})", self.some_positions(parts)),
            Head::Slice(..) => {
                let element = |own: Option<&Pattern>| own.map_or_else(|| "..".to_owned(), |own| self.rust(own));
                format!("[{}]", elements(case).into_iter().map(element).collect::<Vec<_>>().join(", "))
            }
            Head::Range(first, last) if first == last => first.to_string(),
            Head::Range(i128::MIN, i128::MAX) => "_".to_owned(),
            Head::Range(i128::MIN, last) => format!("..={last}"),
            Head::Range(first, i128::MAX) => format!("{first}.."),
            Head::Range(first, last) => format!("{first}..={last}"),
            Head::Named(name) if ["Some", "Ok", "Err"].contains(&name.as_str()) => {
                format!("{name}({})", self.rust(part(parts, 0)))
            }
            Head::Named(name) if parts.is_empty() => name.clone(),
            Head::Named(name) if parts.iter().any(|(key, _)| matches!(key, Key::Name(_))) => {
                let field = |(key, part): &(Key, Pattern)| match key {
                    Key::Name(key) if *part != Pattern::Any => format!("{key}: {}, ", self.rust(part)),
                    _ => String::new(),
                };
                format!("{name} {{ {}.. }}", parts.iter().map(field).collect::<String>())
            }
            Head::Named(name) => format!("{name}({})", self.some_positions(parts)),
        }
    }

    /// The parts of a tuple whose length is not known.
    fn some_positions(&self, parts: &[(Key, Pattern)]) -> String {
        let side = |key: fn(usize) -> Key| -> Vec<String> {
            let index = |own: &Key| if let Key::Index(i) | Key::FromEnd(i) = *own { Some(i) } else { None };
            let last = parts.iter().filter_map(|(own, _)| index(own).filter(|&index| key(index) == *own)).max();
            (0..last.map_or(0, |last| last + 1)).map(|index| self.rust(find(parts, &key(index)))).collect()
        };
        let after = side(Key::FromEnd).into_iter().rev().collect();
        [side(Key::Index), vec!["..".to_owned()], after].concat().join(", ")
    }
}

fn find<'p>(parts: &'p [(Key, Pattern)], key: &Key) -> &'p Pattern {
    parts.iter().find(|(own, _)| own == key).map_or(&Pattern::Any, |(_, part)| part)
}

pub(super) fn part(parts: &[(Key, Pattern)], index: usize) -> &Pattern {
    find(parts, &Key::Index(index))
}

/// The elements of a sequence, with `None` for the rest.
pub(super) fn elements(case: &Pattern) -> Vec<Option<&Pattern>> {
    let &Pattern::Case(Head::Slice(before, after), ref parts) = case else { return vec![None] };
    let last = (0..after.unwrap_or(0)).rev().map(|index| Some(find(parts, &Key::FromEnd(index))));
    (0..before).map(|index| Some(part(parts, index))).chain(after.map(|_| None)).chain(last).collect()
}
