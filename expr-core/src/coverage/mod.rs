//! Which values a list of patterns misses: Maranget's usefulness algorithm.
//!
//! Patterns are rows, and the parts of the value that are still to be looked at are columns. The
//! first column is split by the ways in which its value can be made; each way keeps the rows that
//! allow it, and replaces the column by its parts. What is left with no row is a missing case.
//!
//! A macro sees no types. So a column's `family` comes from the grammar where it is inside a
//! quotation, and is guessed from its patterns elsewhere. For a type that is not known, such as a
//! user's enum, the caller chooses what to assume.

mod family;
mod phrase;
mod witness;

pub use witness::Notation;

use crate::grammar::Grammar;
use family::{Column, Family, Way};

/// Bounds the patterns that one check may copy.
const MAX_WORK: usize = 4_000_000;
const MAX_DEPTH: usize = 1000;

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

/// How the values of a [`Pattern::Case`] are made.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Head {
    /// By a production of the grammar with this index.
    Production {
        /// An index into the grammars that the check was given.
        language: usize,
        /// An index into its productions.
        production: usize,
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

/// What to assume of a Rust type that is known only by the patterns written for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assume {
    /// It has other values too. What is found covered then is.
    MoreValues,
    /// It has no others. What is found missing then lies in a quotation's place.
    NoMoreValues,
}

/// The check has passed its work limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooComplex;

/// A series of checks that share one work limit.
#[derive(Debug)]
pub struct Coverage<'g> {
    grammars: &'g [&'g Grammar],
    work: usize,
}

/// The first column is last.
type Row<'p> = Vec<&'p Pattern>;

#[derive(Clone, Copy)]
struct Search {
    assume: Assume,
    wanted: usize,
    depth: usize,
}

impl<'g> Coverage<'g> {
    /// A check of patterns over these languages.
    pub fn new(grammars: &'g [&'g Grammar]) -> Self {
        Self { grammars, work: 0 }
    }

    /// Whether `rows` match every value that `pattern` does.
    ///
    /// # Errors
    /// Past the work limit.
    pub fn covers(&mut self, rows: &[&Pattern], pattern: &Pattern) -> Result<bool, TooComplex> {
        let search = Search { assume: Assume::MoreValues, wanted: 1, depth: 0 };
        Ok(self
            .search(rows.iter().map(|&row| vec![row]).collect(), vec![pattern], vec![Column::Rust], search)?
            .is_empty())
    }

    /// Up to `wanted` cases that `rows` miss.
    ///
    /// # Errors
    /// Past the work limit.
    pub fn missing(&mut self, rows: &[&Pattern], assume: Assume, wanted: usize) -> Result<Vec<Pattern>, TooComplex> {
        let rows = rows.iter().map(|&row| vec![row]).collect();
        let found = self.search(rows, vec![&Pattern::Any], vec![Column::Rust], Search { assume, wanted, depth: 0 })?;
        Ok(found.into_iter().flatten().collect())
    }

    /// Values that `query` matches and no row does, each as one pattern for each column.
    fn search<'p>(
        &mut self,
        rows: Vec<Row<'p>>,
        mut query: Row<'p>,
        mut columns: Vec<Column>,
        search: Search,
    ) -> Result<Vec<Vec<Pattern>>, TooComplex> {
        self.work += (rows.len() + 1) * (query.len() + 1);
        if self.work > MAX_WORK || search.depth > MAX_DEPTH {
            return Err(TooComplex);
        } else if rows.is_empty() {
            return Ok(vec![vec![Pattern::Any; query.len()]]);
        } else if rows.iter().any(|row| row.iter().all(|pattern| matches!(pattern, Pattern::Any))) {
            return Ok(Vec::new());
        }
        let (Some(asked), Some(column)) = (query.pop(), columns.pop()) else { return Ok(Vec::new()) };
        let rows: Vec<(&Pattern, &[&Pattern])> = rows
            .iter()
            .filter_map(|row| row.split_last())
            .flat_map(|(first, rest)| alternatives(first).map(move |first| (first, rest)))
            .collect();

        let mut found = Vec::new();
        for asked in alternatives(asked) {
            let cases: Vec<&Pattern> = rows.iter().map(|row| row.0).chain([asked]).collect();
            let family = Family::of(self.grammars, column, &cases);
            // All the ways that no row names fare alike, so they are searched once.
            let mut unnamed: Option<Vec<Vec<Pattern>>> = None;
            for way in family.ways(&cases, asked, search.assume) {
                let deeper = Search { wanted: search.wanted - found.len(), depth: search.depth + 1, ..search };
                self.work += rows.len() / 4;
                let kept: Vec<_> = rows.iter().filter(|(first, _)| family.allows(first, &way)).collect();
                let is_named = kept.iter().any(|(first, _)| !matches!(first, Pattern::Any));
                let keys =
                    if is_named { family.keys(kept.iter().map(|row| row.0).chain([asked]), &way) } else { Vec::new() };
                let below = match &unnamed {
                    Some(known) if !is_named => known.clone(),
                    _ => {
                        let open = |first: &'p Pattern, rest: &[&'p Pattern]| -> Row<'p> {
                            rest.iter()
                                .copied()
                                .chain(keys.iter().rev().map(|key| family.part(first, &way, key)))
                                .collect()
                        };
                        let parts = keys.iter().rev().map(|key| family.column(&way, key));
                        let rows = kept.iter().map(|(first, rest)| open(first, rest)).collect();
                        self.search(rows, open(asked, &query), columns.iter().copied().chain(parts).collect(), deeper)?
                    }
                };
                if !is_named {
                    unnamed = Some(below.clone());
                }
                found.extend(below.into_iter().map(|parts| rebuild(&family, &way, &keys, parts)));
                if found.len() >= search.wanted {
                    found.truncate(search.wanted);
                    return Ok(found);
                }
            }
        }
        Ok(found)
    }
}

fn alternatives(pattern: &Pattern) -> impl Iterator<Item = &Pattern> {
    let mut todo = vec![pattern];
    std::iter::from_fn(move || {
        loop {
            match todo.pop()? {
                Pattern::Or(inner) => todo.extend(inner.iter().rev()),
                other => return Some(other),
            }
        }
    })
}

/// Folds the first columns of a missing case back into the value that they are parts of.
fn rebuild(family: &Family, way: &Way, keys: &[Key], mut columns: Vec<Pattern>) -> Vec<Pattern> {
    let head = family.head(way);
    let key = |key: &Key| match (&head, key) {
        (&Some(Head::Slice(before, Some(after))), &Key::Index(index)) if index >= before => {
            Key::FromEnd(before + after - 1 - index)
        }
        _ => key.clone(),
    };
    let parts = keys.iter().map(key).zip(columns.split_off(columns.len() - keys.len()).into_iter().rev()).collect();
    columns.push(head.map_or(Pattern::Any, |head| Pattern::Case(head, parts)));
    columns
}
