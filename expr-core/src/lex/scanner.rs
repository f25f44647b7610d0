//! Reads the tokens of one text.

use super::{Lexer, Start, built_in};
use crate::grammar::dfa::{DEAD, Dfa, START};
use crate::grammar::{END, TokenId, TokenKind};
use crate::support::error::{ErrorKind, Fault};
use std::collections::HashSet;

/// Stands for white space or a comment in [`Lexeme::token`].
pub const SKIPPED: TokenId = TokenId::new(u32::MAX as usize);
/// Stands in [`Lexeme::token`] for a character that starts no token.
pub const UNKNOWN: TokenId = TokenId::new(u32::MAX as usize - 1);

/// A stretch of text, and what it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    /// One of the grammar's tokens, or [`SKIPPED`] or [`UNKNOWN`].
    pub token: TokenId,
    /// Its first byte.
    pub start: usize,
    /// The byte after its last.
    pub end: usize,
}

/// A dead end is remembered only about once in this many bytes.
const CHECKPOINT: usize = 32;

/// A [`Lexer`] at work on one text.
#[derive(Debug)]
pub struct Scanner<'a> {
    lexer: &'a Lexer,
    text: &'a str,
    /// Each is a token, a state of its automaton, and an offset, from which no match follows. Without
    /// them, a token that reads far ahead and then fails would make the lexer take quadratic time.
    dead_ends: Option<HashSet<(TokenId, u16, usize)>>,
    /// A `"` at or after this offset is never closed.
    unclosed_string: usize,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(lexer: &'a Lexer, text: &'a str) -> Self {
        Self { lexer, text, dead_ends: None, unclosed_string: usize::MAX }
    }

    /// Reads from now on as if the text ended at `end`, which is before its present end.
    #[cfg(feature = "run-time")]
    pub(crate) fn truncate(&mut self, end: usize) {
        self.text = &self.text[..end];
    }

    /// The first token at or after `start`, past white space and comments.
    ///
    /// # Errors
    /// On a comment or string that is never closed.
    #[inline(always)]
    pub fn token(&mut self, mut start: usize) -> Result<Lexeme, Box<Fault>> {
        let (lexer, bytes) = (self.lexer, self.text.as_bytes());
        while start < bytes.len() {
            let (token, end) = match lexer.starts[bytes[start] as usize] {
                Start::Blank => {
                    start += 1;
                    continue;
                }
                Start::Single(token) => (token, start + 1),
                Start::Digits(token) => (token, built_in::digits_end(bytes, start + 1)),
                Start::Name(token) => (token, built_in::word_end(self.text, start + 1)),
                Start::NameOrFixed(name) => {
                    let end = built_in::word_end(self.text, start + 1);
                    match lexer.fixed.longest(bytes, start) {
                        Some(fixed) if fixed.1 >= end => fixed,
                        _ => (name, end),
                    }
                }
                Start::Fixed => lexer.fixed.longest(bytes, start).unwrap_or((UNKNOWN, start)),
                Start::Contested => (UNKNOWN, start),
            };
            if token.index() < lexer.token_count {
                return Ok(Lexeme { token, start, end });
            }
            let lexeme = self.lexeme(start)?;
            if lexeme.token != SKIPPED {
                return Ok(lexeme);
            }
            start = lexeme.end;
        }
        Ok(Lexeme { token: END, start, end: start })
    }

    /// The token, comment or white space that starts exactly at `start`.
    ///
    /// # Errors
    /// On a comment or string that is never closed.
    #[inline(never)]
    pub fn lexeme(&mut self, start: usize) -> Result<Lexeme, Box<Fault>> {
        let (lexer, bytes) = (self.lexer, self.text.as_bytes());
        let Some(first) = self.text[start..].chars().next() else {
            return Ok(Lexeme { token: END, start, end: start });
        };
        let (mut token, mut end) = lexer.fixed.longest(bytes, start).unwrap_or((UNKNOWN, start));
        let mut unclosed = None;
        for matcher in &lexer.matchers {
            if !matcher.can_start(bytes[start]) {
                continue;
            }
            let found = match &matcher.spelling {
                Some(dfa) => self.longest(matcher.token, dfa, start),
                None if matcher.kind == TokenKind::Str && start >= self.unclosed_string => None,
                None => built_in::end_of(matcher.kind, self.text, start),
            };
            match found {
                Some(found)
                    if found > end || (found == end && Some(token) == lexer.bool_token && matcher.token < token) =>
                {
                    (token, end) = (matcher.token, found);
                }
                None if matcher.kind == TokenKind::Str && matcher.spelling.is_none() => {
                    self.unclosed_string = self.unclosed_string.min(start);
                    unclosed = Some(matcher);
                }
                None if matcher.spelling.is_some() && matches!(first, '"' | '\'' | '`') => unclosed = Some(matcher),
                _ => {}
            }
        }
        let blank = match &lexer.whitespace {
            Some(dfa) => self.longest(END, dfa, start),
            None => first.is_whitespace().then(|| start + first.len_utf8()),
        };
        let (token, end) = match (blank, unclosed) {
            (Some(blank), _) if blank > end => (SKIPPED, blank),
            (_, Some(matcher)) if token == UNKNOWN => return Err(self.bad_string(matcher.spelling.as_ref(), start)),
            _ if token == UNKNOWN => (UNKNOWN, start + first.len_utf8()),
            _ if token.index() >= lexer.token_count => {
                let comment = &lexer.comments[token.index() - lexer.token_count];
                let closed = built_in::comment_end(comment, lexer.ignore_case, bytes, end).ok_or_else(|| {
                    let close = comment.close.as_deref().unwrap_or_default();
                    Fault::new(
                        ErrorKind::UnclosedComment,
                        start..end,
                        format!("unclosed comment; end it with `{close}`"),
                    )
                })?;
                (SKIPPED, closed)
            }
            _ => (token, end),
        };
        Ok(Lexeme { token, start, end })
    }

    /// The end of the longest match of `dfa` that is not empty.
    fn longest(&mut self, token: TokenId, dfa: &Dfa, start: usize) -> Option<usize> {
        let (mut state, mut end, mut found) = (START, start, None);
        let mut passed = Vec::new();
        for c in self.text[start..].chars() {
            state = dfa.step(state, c);
            if state == DEAD {
                break;
            }
            end += c.len_utf8();
            if dfa.accepts(state) {
                found = Some(end);
            } else if end % CHECKPOINT < c.len_utf8() && end - found.unwrap_or(start) > CHECKPOINT {
                if self.dead_ends.as_ref().is_some_and(|known| known.contains(&(token, state, end))) {
                    break;
                }
                passed.push((token, state, end));
            }
        }
        passed.retain(|&(_, _, offset)| offset > found.unwrap_or(start));
        if !passed.is_empty() {
            self.dead_ends.get_or_insert_default().extend(passed);
        }
        found
    }

    /// Explains why the quote at `start` begins no token.
    #[cold]
    fn bad_string(&self, spelling: Option<&Dfa>, start: usize) -> Box<Fault> {
        let mut state = START;
        let refused = spelling.and_then(|dfa| {
            self.text[start..].char_indices().find(|&(_, c)| {
                state = dfa.step(state, c);
                state == DEAD
            })
        });
        match refused {
            Some((offset, c)) if c != '\n' && c != '\r' => {
                let message =
                    format!("{} cannot stand here in a string", crate::support::wording::quoted(&c.to_string()));
                Fault::new(ErrorKind::InvalidLiteral, start + offset..start + offset + c.len_utf8(), message)
            }
            _ => Fault::new(ErrorKind::UnclosedString, start..start + 1, "unclosed string"),
        }
    }
}
