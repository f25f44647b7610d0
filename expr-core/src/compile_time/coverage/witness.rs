//! Writes a missing case as the user would write its pattern.

use super::pattern::{Head, Key, Pattern, elements, part, positions};
use super::phrase;
use crate::compile_time::quotation::Quoter;
use crate::grammar::{Grammar, SortId};

/// All that it takes to write patterns.
pub struct Notation<'a> {
    /// The grammar of each language that a [`Head::Production`] refers to, and its parser.
    pub languages: Vec<(&'a Grammar, &'a Quoter)>,
    /// The name of the quotation macro for a language and a sort of it.
    pub macro_name: &'a dyn Fn(usize, SortId) -> String,
}

impl Notation<'_> {
    /// The text of a whole case. If that is one quotation, it is shown without its macro.
    pub fn show(&self, case: &Pattern) -> String {
        match self.quotation(case) {
            Some(text) if !text.is_empty() => text,
            _ => self.rust(case),
        }
    }

    /// The text of a quotation; `None` unless a production makes the case.
    fn quotation(&self, case: &Pattern) -> Option<String> {
        let &Head::Production { language, .. } = case.head()? else { return None };
        let (grammar, quoter) = self.languages[language];
        phrase::text(grammar, quoter, case, &|inner| self.rust(inner))
    }

    /// The case as a Rust pattern.
    fn rust(&self, case: &Pattern) -> String {
        let Pattern::Case(head, parts) = case else { return "_".to_owned() };
        match head {
            &Head::Production { language, production } => {
                let name = (self.macro_name)(language, self.languages[language].0.productions[production].sort);
                format!("{name}!({})", self.quotation(case).unwrap_or_default())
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
