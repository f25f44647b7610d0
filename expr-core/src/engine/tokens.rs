//! Where either parser gets its tokens.

use crate::grammar::{END, TokenId};
use crate::lex::{Lexeme, Lexer, Reader, Scanner, Source, Takes};
use crate::support::error::Fault;
use std::ops::Range;

/// The tokens of a text, which end with [`END`].
pub(crate) trait Tokens {
    /// The next one. It may depend on which tokens the parser `takes`.
    fn next(&mut self, takes: Takes) -> Result<Lexeme, Box<Fault>>;

    /// The token `Ident`, if `token` is a soft keyword.
    #[inline(always)]
    fn name_for(&self, _token: TokenId) -> Option<TokenId> {
        None
    }

    /// The bytes that an error shows for the latest token.
    fn site(&self, lexeme: Lexeme) -> Range<usize> {
        lexeme.start..lexeme.end
    }
}

/// The tokens of a [plain](crate::lex::Lexer::is_plain) lexer, which asks the parser nothing.
pub(crate) struct Longest<'a> {
    pub scanner: Scanner<'a>,
    /// The end of the latest token.
    pub end: usize,
}

impl Tokens for Longest<'_> {
    #[inline(always)]
    fn next(&mut self, _: Takes) -> Result<Lexeme, Box<Fault>> {
        let lexeme = self.scanner.token(self.end)?;
        self.end = lexeme.end;
        Ok(lexeme)
    }
}

impl<S: Source> Tokens for Reader<'_, S> {
    #[inline(always)]
    fn next(&mut self, takes: Takes) -> Result<Lexeme, Box<Fault>> {
        Reader::next(self, takes)
    }

    #[inline(always)]
    fn name_for(&self, token: TokenId) -> Option<TokenId> {
        self.lexer().name_for(token)
    }

    fn site(&self, lexeme: Lexeme) -> Range<usize> {
        Reader::site(self, lexeme)
    }
}

/// Tokens that are known already, without the end.
pub(crate) struct Listed<'a> {
    rest: &'a [Lexeme],
    end: usize,
    /// The lexer, if some of them may be soft keywords that have not been decided.
    pub lexer: Option<&'a Lexer>,
}

impl<'a> Listed<'a> {
    #[inline]
    pub fn new(lexemes: &'a [Lexeme]) -> Self {
        Self { rest: lexemes, end: lexemes.last().map_or(0, |last| last.end), lexer: None }
    }
}

impl Tokens for Listed<'_> {
    #[inline]
    fn next(&mut self, _: Takes) -> Result<Lexeme, Box<Fault>> {
        Ok(self.rest.split_off_first().copied().unwrap_or(Lexeme { token: END, start: self.end, end: self.end }))
    }

    #[inline]
    fn name_for(&self, token: TokenId) -> Option<TokenId> {
        self.lexer?.name_for(token)
    }
}

/// Other tokens, with `read` in the place of their `next`.
pub(crate) struct Watched<T, F> {
    pub tokens: T,
    pub read: F,
}

impl<T: Tokens, F: FnMut(&mut T, Takes) -> Result<Lexeme, Box<Fault>>> Tokens for Watched<T, F> {
    fn next(&mut self, takes: Takes) -> Result<Lexeme, Box<Fault>> {
        (self.read)(&mut self.tokens, takes)
    }

    fn name_for(&self, token: TokenId) -> Option<TokenId> {
        self.tokens.name_for(token)
    }

    fn site(&self, lexeme: Lexeme) -> Range<usize> {
        self.tokens.site(lexeme)
    }
}
