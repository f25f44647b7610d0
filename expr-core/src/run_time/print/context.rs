//! Under `#![contextual]`, finds the tokens that would run on where they stand. The `>` of `A<B<C>>` does not.

use crate::engine::lr::Stop;
use crate::grammar::SortId;
use crate::lex::{Lexeme, Lexer, Scanner, Source, Takes};
use crate::run_time::parse::{Job, Limits, Parser, Recogniser};
use crate::support::error::Fault;
use std::ops::Range;

/// Reads a text as it was meant, and notes where the lexer would have read it otherwise.
struct Guided<'a> {
    lexer: &'a Lexer,
    scanner: Scanner<'a>,
    text: &'a str,
    tokens: &'a [Range<usize>],
    is_misread: Vec<bool>,
}

impl Source for Guided<'_> {
    fn token_after(&mut self, start: usize, takes: Takes) -> Result<Lexeme, Box<Fault>> {
        let (read, index) =
            (self.scanner.token_after(start, takes), self.tokens.partition_point(|token| token.start < start));
        let Some(meant) = self.tokens.get(index).filter(|meant| !matches!(&read, Ok(read) if read.start < meant.start))
        else {
            return read;
        };
        self.is_misread[index] = !matches!(&read, Ok(read) if (read.start..read.end) == *meant);
        if self.is_misread[index] { self.lexer.scan(&self.text[..meant.end]).token_after(start, takes) } else { read }
    }
}

/// Those of the `tokens` of a phrase that the lexer would read past. `by_longest_match` is the answer for a place that
/// the parser does not reach.
pub(super) fn misread(
    parser: &Parser,
    sort: SortId,
    text: &str,
    tokens: &[Range<usize>],
    by_longest_match: &[Range<usize>],
) -> Vec<Range<usize>> {
    let (lexer, job) = (&parser.lexer, Job { sort, text, limits: &Limits::default() });
    let mut is_misread = vec![false; tokens.len()];
    for token in by_longest_match {
        is_misread[tokens.partition_point(|other| other.start < token.start)] = true;
    }
    let mut reader = parser.reader_of(job, Guided { lexer, scanner: lexer.scan(text), text, tokens, is_misread });
    if let Err(Stop::Ambiguous | Stop::Undecided) = parser.run_over(sort, &mut reader, &mut Recogniser::default()) {
        reader = parser.reader_of(job, reader.source);
        // An error only leaves some places unreached.
        _ = parser.run_general(job, &mut reader, &mut Recogniser::default());
    }
    let mut found = Vec::new();
    for (token, &is_misread) in tokens.iter().zip(&reader.source.is_misread) {
        if is_misread {
            found.push(token.clone());
        }
    }
    found
}
