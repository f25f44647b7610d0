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
        match phrase::text(self, case) {
            Some(text) if !text.is_empty() => text,
            _ => self.rust(case),
        }
    }

    /// A Rust pattern.
    pub(super) fn rust(&self, case: &Pattern) -> String {
        let Pattern::Case(head, parts) = case else { return "_".to_owned() };
        match head {
            &Head::Production { language, production } => {
                let name = (self.macro_name)(language, self.languages[language].0.productions[production].sort);
                format!("{name}!({})", phrase::text(self, case).unwrap_or_default())
            }
            Head::Tuple(Some(1)) => format!("({},)", self.rust(part(parts, 0))),
            &Head::Tuple(Some(length)) => format!("({})", self.list(&positions(parts, length, None))),
            Head::Tuple(None) => format!("({})", self.some_positions(parts)),
            Head::Slice(..) => format!("[{}]", self.list(&elements(case))),
            Head::Range(first, last) if first == last => first.to_string(),
            Head::Range(i128::MIN, i128::MAX) => "_".to_owned(),
            Head::Range(i128::MIN, last) => format!("..={last}"),
            Head::Range(first, i128::MAX) => format!("{first}.."),
            Head::Range(first, last) => format!("{first}..={last}"),
            Head::Named(name) if matches!(name.as_str(), "Some" | "Ok" | "Err") => {
                format!("{name}({})", self.rust(part(parts, 0)))
            }
            Head::Named(name) if parts.is_empty() => name.clone(),
            Head::Named(name) if parts.iter().any(|(key, _)| matches!(key, Key::Name(_))) => {
                let mut text = format!("{name} {{ ");
                for (key, part) in parts {
                    if let (Key::Name(key), false) = (key, part.is_any()) {
                        text += &format!("{key}: {}, ", self.rust(part));
                    }
                }
                text + ".. }"
            }
            Head::Named(name) => format!("{name}({})", self.some_positions(parts)),
        }
    }

    /// The parts of a tuple whose length is not known.
    fn some_positions(&self, parts: &[(Key, Pattern)]) -> String {
        let (mut before, mut after) = (0, 0);
        for (key, _) in parts {
            match key {
                Key::Index(index) => before = before.max(index + 1),
                Key::FromEnd(index) => after = after.max(index + 1),
                Key::Name(_) => {}
            }
        }
        self.list(&positions(parts, before, Some(after)))
    }

    fn list(&self, elements: &[Option<&Pattern>]) -> String {
        let mut texts = Vec::new();
        for element in elements {
            texts.push(if let Some(element) = element { self.rust(element) } else { "..".to_owned() });
        }
        texts.join(", ")
    }
}

fn find<'p>(parts: &'p [(Key, Pattern)], key: &Key) -> &'p Pattern {
    for (own, part) in parts {
        if own == key {
            return part;
        }
    }
    &Pattern::Any
}

pub(super) fn part(parts: &[(Key, Pattern)], index: usize) -> &Pattern {
    find(parts, &Key::Index(index))
}

/// The elements of a sequence, with `None` for the rest.
pub(super) fn elements(case: &Pattern) -> Vec<Option<&Pattern>> {
    match case {
        &Pattern::Case(Head::Slice(before, after), ref parts) => positions(parts, before, after),
        _ => positions(&[], 0, Some(0)),
    }
}

/// So many parts from the start; and if there is a rest, `None` and so many up to the end.
fn positions(parts: &[(Key, Pattern)], before: usize, after: Option<usize>) -> Vec<Option<&Pattern>> {
    let mut elements = Vec::new();
    for index in 0..before {
        elements.push(Some(part(parts, index)));
    }
    if let Some(after) = after {
        elements.push(None);
        for index in (0..after).rev() {
            elements.push(Some(find(parts, &Key::FromEnd(index))));
        }
    }
    elements
}
