//! A parser that builds nothing, and can go on from any point that it has passed.

use crate::engine::lr::stacks::{Rules, Stacks, Top};
use crate::grammar::{END, INDENT, TokenId};
use crate::lex::{Cursor, Lexeme, Reader, Scanner, UNKNOWN};
use crate::run_time::parse::{Job, Parser};
use crate::support::error::{ErrorKind, Fault};
use crate::support::numbering::Mixer;
use std::hash::{Hash, Hasher};

/// Of more stacks than this at one point, the later ones are dropped.
const MAX_HEADS: usize = 32;

/// The stacks that the tokens so far may have left, as indices of [`Machine::tops`].
#[derive(Clone, Copy)]
pub(super) struct Heads {
    first: u32,
    count: u32,
}

/// A place in a text, and the parser's state there.
#[derive(Clone, Copy)]
pub(super) struct Point {
    pub cursor: Cursor,
    pub heads: Heads,
}

/// How long the machine's vectors are, so that a trial can be taken back.
#[derive(Clone, Copy)]
pub(super) struct Extent(usize, usize);

pub(super) struct Machine<'a> {
    pub parser: &'a Parser,
    pub text: &'a str,
    pub reader: Reader<'a, Scanner<'a>>,
    pub stacks: Stacks<'a>,
    tops: Vec<Top>,
    /// A hash of the states of each stack.
    hashes: Vec<u64>,
    /// How many tokens have been tried.
    pub steps: usize,
}

impl<'a> Machine<'a> {
    /// `start` has the first state.
    #[inline]
    pub fn new(parser: &'a Parser, job: Job<'a>, rules: Rules<'a>, start: &'a [u32; 1]) -> (Self, Point) {
        let (reader, stacks) = (parser.reader(job), Stacks::new(&parser.tables, rules, start));
        let point = Point { cursor: reader.at, heads: Heads { first: 0, count: 1 } };
        (Self { parser, text: job.text, reader, stacks, tops: vec![0], hashes: vec![0], steps: 0 }, point)
    }

    #[inline]
    pub fn tops(&self, heads: Heads) -> &[Top] {
        &self.tops[heads.first as usize..][..heads.count as usize]
    }

    #[inline]
    pub fn extent(&self) -> Extent {
        Extent(self.stacks.links.len(), self.tops.len())
    }

    /// Forgets the points that were made since `extent`.
    #[inline]
    pub fn shrink_to(&mut self, extent: Extent) {
        self.stacks.links.truncate(extent.0);
        self.hashes.truncate(extent.0 + 1);
        self.tops.truncate(extent.1);
    }

    #[inline]
    fn hash(&mut self, top: Top) -> u64 {
        for link in &self.stacks.links[self.hashes.len() - 1..] {
            let mut hasher = Mixer::default();
            hasher.write_u64(self.hashes[link.below as usize].wrapping_add(link.state.into()).wrapping_add(1));
            self.hashes.push(hasher.finish());
        }
        self.hashes[top as usize]
    }

    /// A number that is the same for two points with the same future.
    #[inline]
    pub fn key(&mut self, point: Point) -> u64 {
        let mut hasher = Mixer::default();
        point.cursor.key().hash(&mut hasher);
        for index in point.heads.first..point.heads.first + point.heads.count {
            hasher.write_u64(self.hash(self.tops[index as usize]));
        }
        hasher.finish()
    }

    /// The stacks after `token`, if there are any.
    #[inline]
    pub fn shift(&mut self, heads: Heads, token: TokenId) -> Option<Heads> {
        let (first, name) = (self.tops.len(), self.parser.lexer.name_for(token));
        self.steps += 1;
        for index in heads.first..heads.first + heads.count {
            for token in [token].into_iter().chain(name) {
                // The stacks that were found before an overflow are still right.
                _ = self.stacks.advance(self.tops[index as usize], 0, token, &mut |top, _| self.tops.push(top));
            }
        }
        if self.tops.len() > first + 1 {
            self.steps += self.tops.len() - first;
            for top in self.tops.split_off(first) {
                let hash = self.hash(top);
                let is_known = |&known: &Top| self.hashes[known as usize] == hash && !self.stacks.is_in_doubt(known);
                if self.tops.len() < first + MAX_HEADS && !self.tops[first..].iter().any(is_known) {
                    self.tops.push(top);
                }
            }
        }
        (self.tops.len() > first).then_some(Heads { first: first as u32, count: (self.tops.len() - first) as u32 })
    }

    /// The next token, and the cursor after it.
    #[inline]
    pub fn read(&mut self, point: Point) -> Result<(Lexeme, Cursor), Box<Fault>> {
        let tops = &self.tops[point.heads.first as usize..][..point.heads.count as usize];
        self.reader.at = point.cursor;
        let lexeme = self.reader.next(&mut |token| tops.iter().any(|&top| self.stacks.takes(top, token)))?;
        Ok((lexeme, self.reader.at))
    }

    /// The next token, or what stands for one where the lexer has an error.
    #[inline]
    pub fn read_anything(&mut self, point: Point) -> Lexeme {
        let fault = match self.read(point) {
            Ok((lexeme, _)) => return lexeme,
            Err(fault) => fault,
        };
        let (start, rest) = (fault.span.start, &self.text[fault.span.end..]);
        let line = &rest[..rest.find(['\n', '\r']).unwrap_or(rest.len())];
        let length = match fault.kind {
            ErrorKind::Indentation => return Lexeme { token: INDENT, start: point.cursor.end, end: point.cursor.end },
            ErrorKind::UnclosedComment => rest.len(),
            // This is a character that cannot stand in a string, and the string goes on after it.
            ErrorKind::InvalidLiteral => line.find(['"', '\'', '`']).map_or(line.len(), |quote| quote + 1),
            _ => line.len(),
        };
        Lexeme { token: UNKNOWN, start, end: fault.span.end + length }
    }

    /// The next token and the point after it, unless the text has an error there.
    #[inline]
    pub fn step(&mut self, point: Point) -> Option<(Lexeme, Point)> {
        let (lexeme, cursor) = self.read(point).ok()?;
        Some((lexeme, Point { cursor, heads: self.shift(point.heads, lexeme.token)? }))
    }

    /// The point without the next token, and that token, unless the text ends there.
    #[inline]
    pub fn delete(&mut self, point: Point) -> Option<(Lexeme, Point)> {
        let lexeme = self.read_anything(point);
        self.reader.at = point.cursor;
        self.reader.delete(lexeme);
        self.steps += 1;
        (lexeme.token != END && self.reader.at != point.cursor)
            .then_some((lexeme, Point { cursor: self.reader.at, ..point }))
    }

    /// The cursor after some new tokens, which stand before `next`.
    #[inline]
    pub fn cursor_after(&mut self, cursor: Cursor, tokens: &[TokenId], next: Lexeme) -> Cursor {
        self.reader.at = cursor;
        for &token in tokens {
            self.reader.insert(token, (next.start < next.end).then_some(next.start));
        }
        self.reader.at
    }
}
