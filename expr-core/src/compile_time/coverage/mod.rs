//! Which values a list of patterns misses: Maranget's usefulness algorithm, as in rustc.
//!
//! The patterns are the rows of a matrix. Its columns are the parts of the value that are still to be
//! looked at. The search takes the first column and tries each *constructor* of its type in turn. It keeps
//! the rows that allow that constructor, and replaces the column by the constructor's parts. Where no row
//! is left, the constructors chosen so far are a missing case.
//!
//! # Example
//!
//! For `sort E { Num = Int; Add = E "+" E; }`, take the arms `#(_: Int)` and `#_ + 0`:
//!
//! ```text
//! Num(_)
//! Add(_, Num(0))
//!
//! try Num           row 1 is left, and matches anything: covered
//! try Add           row 2 is left, as the column `Num(0)`; no row looks at the left operand, so it is dropped
//!     try Num       row 2 is left, as the column `0`
//!         try other integers    no row is left: `#_ + #(_: Int)` is missing
//!     try Add       no row is left: `#_ + (#_ + #_)` is missing
//! ```
//!
//! `signature` lists the constructors of a column, `branch` takes one step, and `witness` writes a missing
//! case as the user would write its pattern.
//!
//! # Without types
//!
//! A macro sees no types. Inside a quotation, the grammar gives the type of a column. Elsewhere it is
//! guessed from the column's patterns. For a type that stays unknown, such as a user's enum, the caller
//! chooses what to [`Assume`].

mod branch;
mod pattern;
mod phrase;
mod ranges;
mod signature;
mod witness;

pub use pattern::{Head, Key, Pattern};
pub use witness::Notation;

use crate::grammar::Grammar;
use branch::Branch;
use signature::{Column, Signature};

/// Bounds the patterns that one check may copy.
const MAX_WORK: usize = 4_000_000;
const MAX_DEPTH: usize = 1000;

/// What to assume of a Rust type that is known only by the patterns written for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assume {
    /// It has other values too. If the patterns are found to cover it, they certainly do.
    MoreValues,
    /// It has no other values. Then any missing case is one inside a quotation, which rustc cannot see.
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

/// The patterns of one row, in reverse, so that the first column can be popped.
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
            let signature = Signature::of(self.grammars, *column, &cases);
            // The constructors that no row names all keep the same rows, so they are searched only once.
            let mut unnamed: Option<Missing> = None;
            for constructor in &signature.constructors(&cases, asked, search.assume) {
                self.work += firsts.len() / 4;
                let branch = Branch::new(&signature, constructor, &firsts, asked);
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
