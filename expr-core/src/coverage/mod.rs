//! Which values a list of patterns misses: Maranget's usefulness algorithm.
//!
//! Patterns are rows, and the parts of the value that are still to be looked at are columns. The
//! first column is split by the ways in which its value can be made; each way keeps the rows that
//! allow it, and replaces the column by its parts. What is left with no row is a missing case.
//!
//! A macro sees no types. So a column's `family` comes from the grammar where it is inside a
//! quotation, and is guessed from its patterns elsewhere. For a type that is not known, such as a
//! user's enum, the caller chooses what to assume.

mod branch;
mod family;
mod phrase;
mod ranges;
mod witness;

pub use witness::Notation;

use crate::grammar::Grammar;
use branch::Branch;
use family::{Column, Family};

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

impl Pattern {
    /// Whether it is [`Pattern::Any`].
    pub fn is_any(&self) -> bool {
        matches!(self, Self::Any)
    }

    fn head(&self) -> Option<&Head> {
        if let Self::Case(head, _) = self { Some(head) } else { None }
    }

    /// Adds the sides of a `|` to `found`, and any other pattern as it is.
    fn add_alternatives<'p>(&'p self, found: &mut Vec<&'p Self>) {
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

/// Values that no row matches, each as one pattern for each column.
type Missing = Vec<Vec<Pattern>>;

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
        Ok(self.start(rows, pattern, search)?.is_empty())
    }

    /// Up to `wanted` cases that `rows` miss.
    ///
    /// # Errors
    /// Past the work limit.
    pub fn missing(&mut self, rows: &[&Pattern], assume: Assume, wanted: usize) -> Result<Vec<Pattern>, TooComplex> {
        let mut cases = Vec::new();
        for columns in &mut self.start(rows, &Pattern::Any, Search { assume, wanted, depth: 0 })? {
            cases.append(columns);
        }
        Ok(cases)
    }

    fn start(&mut self, patterns: &[&Pattern], query: &Pattern, search: Search) -> Result<Missing, TooComplex> {
        let mut rows = Vec::new();
        for &pattern in patterns {
            rows.push(vec![pattern]);
        }
        self.search(&rows, &[query], &[Column::Rust], search)
    }

    /// The values that `query` matches and no row does.
    fn search(
        &mut self,
        rows: &[Row],
        query: &[&Pattern],
        columns: &[Column],
        search: Search,
    ) -> Result<Missing, TooComplex> {
        self.work += (rows.len() + 1) * (query.len() + 1);
        if self.work > MAX_WORK || search.depth > MAX_DEPTH {
            return Err(TooComplex);
        } else if rows.is_empty() {
            return Ok(vec![vec![Pattern::Any; query.len()]]);
        } else if rows.iter().any(|row| row.iter().all(|pattern| pattern.is_any())) {
            return Ok(Vec::new());
        }
        let ([query @ .., first], [columns @ .., column]) = (query, columns) else { return Ok(Vec::new()) };
        let (firsts, rests) = split_first_column(rows);
        let mut alternatives = Vec::new();
        first.add_alternatives(&mut alternatives);

        let mut found = Vec::new();
        for &asked in &alternatives {
            let mut cases = firsts.clone();
            cases.push(asked);
            let family = Family::of(self.grammars, *column, &cases);
            // All the ways that no row names fare alike, so they are searched once.
            let mut unnamed: Option<Missing> = None;
            for way in &family.ways(&cases, asked, search.assume) {
                self.work += firsts.len() / 4;
                let branch = Branch::new(&family, way, &firsts, asked);
                let below = match &unnamed {
                    Some(known) if !branch.is_named => known.clone(),
                    _ => {
                        let deeper = Search { wanted: search.wanted - found.len(), depth: search.depth + 1, ..search };
                        let rows = branch.rows(&firsts, &rests);
                        self.search(&rows, &branch.open(asked, query), &branch.columns(columns), deeper)?
                    }
                };
                for parts in &below {
                    found.push(branch.rebuild(parts));
                    if found.len() >= search.wanted {
                        return Ok(found);
                    }
                }
                if !branch.is_named {
                    unnamed = Some(below);
                }
            }
        }
        Ok(found)
    }
}

/// The first pattern and the rest of each row, with a row for each side of a `|`.
fn split_first_column<'r, 'p>(rows: &'r [Row<'p>]) -> (Row<'p>, Vec<&'r [&'p Pattern]>) {
    let (mut firsts, mut rests) = (Vec::new(), Vec::new());
    for row in rows {
        let [rest @ .., first] = row.as_slice() else { continue };
        first.add_alternatives(&mut firsts);
        while rests.len() < firsts.len() {
            rests.push(rest);
        }
    }
    (firsts, rests)
}
