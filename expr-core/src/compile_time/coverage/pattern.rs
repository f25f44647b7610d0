//! Patterns as the coverage check sees them. A missing case is such a pattern too.

use crate::grammar::ProductionId;
/// A pattern, without its bindings.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pattern {
    /// Matches every value.
    Any,
    /// Matches what any of these does.
    Or(Vec<Pattern>),
    /// Matches values that are made in one way. Parts that are not listed match anything.
    Case(Head, Vec<(Key, Pattern)>),
}

impl Pattern {
    /// Whether it is [`Pattern::Any`].
    pub fn is_any(&self) -> bool {
        matches!(self, Self::Any)
    }

    pub(super) fn head(&self) -> Option<&Head> {
        if let Self::Case(head, _) = self { Some(head) } else { None }
    }

    /// Adds the sides of a `|` to `found`, and any other pattern as it is.
    pub(super) fn add_alternatives<'p>(&'p self, found: &mut Vec<&'p Self>) {
        let Self::Or(sides) = self else { return found.push(self) };
        for side in sides {
            side.add_alternatives(found);
        }
    }
}

/// How the values of a [`Pattern::Case`] are made.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Head {
    /// By a production of the grammar with this index.
    Production {
        /// An index into the grammars that the check was given.
        language: usize,
        /// An index into its productions.
        production: ProductionId,
    },
    /// A Rust path or literal. Two are the same if their texts are.
    Named(String),
    /// The integers from one to the other. An open end is the least or greatest `i128`.
    Range(i128, i128),
    /// A tuple, with its length unless it has a `..`.
    Tuple(Option<usize>),
    /// A slice with this many elements before a `..`, and after it if there is one.
    Slice(usize, Option<usize>),
}

/// Names one part of a value.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Key {
    /// By position.
    Index(usize),
    /// By position after a `..`; the last is 0.
    FromEnd(usize),
    /// By name.
    Name(String),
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
pub(super) fn positions(parts: &[(Key, Pattern)], before: usize, after: Option<usize>) -> Vec<Option<&Pattern>> {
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
