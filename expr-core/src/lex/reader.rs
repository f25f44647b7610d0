//! Hands a parser its tokens, one at a time. It stands between the scanner and either parser, and turns line ends and
//! indentation into tokens:
//!
//! ```text
//! while a:          while a : EOL
//!     x = (1        INDENT x = ( 1
//!       + 2)        + 2 ) EOL
//!
//! y = 3             DEDENT y = 3 EOL
//! ```
//!
//! Those tokens are empty, and stand at the end of the token before them, so that no node's span ends in a comment.
//! Indentations are compared as texts, which needs no width for a tab.

use super::Lexer;
use super::run;
use super::scanner::{LINE_END, Lexeme, Scanner, Takes, UNKNOWN};
use crate::grammar::{DEDENT, END, EOL, INDENT, Lines, TokenId};
use crate::support::error::{ErrorKind, Fault};
use std::ops::Range;

/// Where a [`Reader`] gets the tokens that have a text.
pub trait Source {
    /// The first token or [`LINE_END`] at or after `start`.
    ///
    /// # Errors
    /// On a comment or string that is never closed.
    fn token_after(&mut self, start: usize, takes: Takes) -> Result<Lexeme, Box<Fault>>;
}

impl Source for Scanner<'_> {
    #[inline(always)]
    fn token_after(&mut self, start: usize, takes: Takes) -> Result<Lexeme, Box<Fault>> {
        self.token_in_context(start, takes)
    }
}

/// How far a [`Reader`] has come. An earlier one can be put back, to read on from there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cursor {
    /// The end of the last token.
    pub end: usize,
    /// How many brackets are open.
    depth: u32,
    /// The innermost indentation, as an index of [`Reader::levels`].
    level: u32,
    line: Line,
}

impl Cursor {
    /// What decides the tokens that follow, apart from the indentation, which the parser's stack reflects.
    #[inline]
    pub fn key(self) -> impl std::hash::Hash {
        (self.end, self.depth, self.line == Line::Begun)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Line {
    /// No token has been read.
    First,
    /// No token with a text has been read since the last `EOL`.
    Fresh,
    Begun,
}

#[derive(Debug)]
struct Level {
    /// The white space that its first line starts with.
    bytes: Range<usize>,
    outer: u32,
    /// Whether it has no `INDENT`, and so gets no `DEDENT`.
    is_silent: bool,
}

/// The next token with a text, and the indentation of its line if it is the first there.
#[derive(Clone, Debug)]
struct Ahead {
    lexeme: Lexeme,
    indentation: Option<Range<usize>>,
}

/// The tokens of one text, in a language of any kind.
#[derive(Debug)]
pub struct Reader<'a, S> {
    lexer: &'a Lexer,
    text: &'a str,
    /// What it reads from.
    pub source: S,
    /// How far it has come.
    pub at: Cursor,
    /// All indentations so far. They form a tree, so that a [`Cursor`] stays small.
    levels: Vec<Level>,
    /// What follows one offset. It is needed again for each `DEDENT`.
    ahead: Option<(usize, Ahead)>,
    /// Whether the first line may be indented, as it may for a sort that has no lines.
    has_free_margin: bool,
}

impl<'a, S: Source> Reader<'a, S> {
    /// Starts at the offset `start`.
    pub fn new(lexer: &'a Lexer, text: &'a str, start: usize, source: S, has_free_margin: bool) -> Self {
        let levels =
            if lexer.lines.is_some() { vec![Level { bytes: 0..0, outer: 0, is_silent: true }] } else { Vec::new() };
        let at = Cursor { end: start, depth: 0, level: 0, line: Line::First };
        Self { lexer, text, source, at, levels, ahead: None, has_free_margin }
    }

    /// The lexer that it uses.
    pub fn lexer(&self) -> &'a Lexer {
        self.lexer
    }

    /// The next token.
    ///
    /// # Errors
    /// On a comment or string that is never closed, and on a bad indentation.
    #[inline(always)]
    pub fn next(&mut self, takes: Takes) -> Result<Lexeme, Box<Fault>> {
        let lexer = self.lexer;
        match &lexer.lines {
            Some(lines) if self.at.line != Line::Begun => Ok(self.next_between_lines(lines, takes)?.by_fields()),
            lines => {
                let lexeme = self.source.token_after(self.at.end, takes)?.by_fields();
                match (lexeme.token, lines) {
                    (LINE_END | END, Some(lines)) => Ok(self.next_between_lines(lines, takes)?.by_fields()),
                    _ => Ok(self.take(lexeme)),
                }
            }
        }
    }

    #[inline(always)]
    fn take(&mut self, lexeme: Lexeme) -> Lexeme {
        self.at.end = lexeme.end;
        self.count(lexeme.token);
        lexeme
    }

    /// Goes on as if a `token` with a text had just been read.
    #[inline(always)]
    fn count(&mut self, token: TokenId) {
        self.at.line = Line::Begun;
        self.at.depth = self.at.depth.saturating_add_signed(self.lexer.brackets_opened(token));
    }

    /// Goes on as if an `EOL` had just been read.
    pub fn end_line(&mut self) {
        self.at.line = Line::Fresh;
    }

    /// Whether only white space and comments follow on this line.
    pub fn is_at_line_end(&mut self, takes: Takes) -> bool {
        let Ahead { lexeme, indentation } = self.look_ahead(takes);
        indentation.is_some() || lexeme.token == END
    }

    /// The bytes to show for `lexeme`, which it has just read. For an indentation that is the first token of the line.
    pub fn site(&self, lexeme: Lexeme) -> Range<usize> {
        match (&self.ahead, lexeme.token) {
            (Some((_, Ahead { lexeme: next, .. })), INDENT | DEDENT) if next.token != END => next.start..next.end,
            _ => lexeme.start..lexeme.end,
        }
    }

    /// Goes on as if `token` had just been read. The next token of the text starts at `next`, if it has a text.
    #[inline]
    pub fn insert(&mut self, token: TokenId, next: Option<usize>) {
        match token {
            _ if self.lexer.lines.is_none() => {}
            EOL | INDENT | DEDENT => self.end_line(),
            _ => {
                // At the start of a line, the new token joins that line.
                self.at.end =
                    next.filter(|_| self.at.line != Line::Begun).map_or(self.at.end, |next| next.max(self.at.end));
                self.count(token);
            }
        }
    }

    /// Goes on as if the text lacked `lexeme`, which is the next token.
    #[inline]
    pub fn delete(&mut self, lexeme: Lexeme) {
        match lexeme.token {
            EOL if self.lexer.lines.is_some() => self.at.end = self.look_ahead(&mut |_| true).lexeme.start,
            INDENT | DEDENT if self.lexer.lines.is_some() => self.forgive_indentation(),
            _ if self.at.line == Line::First => (self.at.end, self.at.line) = (lexeme.end, Line::Fresh),
            _ => self.at.end = lexeme.end,
        }
    }

    /// Goes on as if the next line were indented as the present one is.
    #[inline]
    fn forgive_indentation(&mut self) {
        if let Some(bytes) = self.look_ahead(&mut |_| true).indentation {
            self.indent(bytes, true);
        }
    }

    fn indent(&mut self, bytes: Range<usize>, is_silent: bool) {
        self.levels.push(Level { bytes, outer: self.at.level, is_silent });
        self.at.level = self.levels.len() as u32 - 1;
    }

    fn look_ahead(&mut self, takes: Takes) -> Ahead {
        if let Some((from, ahead)) = &self.ahead
            && (*from, self.at.line != Line::First) == (self.at.end, true)
        {
            return ahead.clone();
        }
        let (bytes, mut from) = (self.text.as_bytes(), self.at.end);
        let mut indentation = None;
        let mut starts_line = self.at.line == Line::First;
        let lexeme = loop {
            if starts_line {
                let mut start = from;
                from = run::scan_words(bytes, from, |word| const { run::Range::new([b' ', b' ' + 1]) }.lacks(word));
                while let Some(c) =
                    self.text[from..].chars().next().filter(|c| c.is_whitespace() && !matches!(c, '\n' | '\r'))
                {
                    from += c.len_utf8();
                    // A form feed starts a new page, and is no part of the indentation.
                    start = if c == '\u{c}' { from } else { start };
                }
                indentation = Some(start..from);
                from = if self.lexer.skips_all_blanks { from } else { start };
            }
            match self.source.token_after(from, takes) {
                Ok(Lexeme { token: LINE_END, end, .. }) => (from, starts_line) = (end, true),
                Ok(lexeme) => break lexeme,
                // The error is met again when its turn has come.
                Err(_) => break Lexeme { token: UNKNOWN, start: from.min(bytes.len()), end: from },
            }
        };
        let ahead = Ahead { lexeme, indentation };
        self.ahead = Some((self.at.end, ahead.clone()));
        ahead
    }

    #[inline(never)]
    fn next_between_lines(&mut self, lines: &Lines, takes: Takes) -> Result<Lexeme, Box<Fault>> {
        let Ahead { mut lexeme, indentation } = self.look_ahead(takes);
        let end = self.at.end;
        let token = match (self.at.line, indentation) {
            _ if lexeme.token == END => Some(self.token_at_end(takes)).filter(|&token| token != END),
            (Line::Begun, _) => (if lines.is_strict { self.at.depth == 0 } else { takes(EOL) }).then_some(EOL),
            // A phrase such as the body of a loop can start with a line end.
            (Line::First, Some(bytes))
                if bytes.start > end
                    && takes(EOL)
                    && ((lines.has_indentation && !bytes.is_empty()) || !self.lexer.may_be(lexeme.token, takes)) =>
            {
                Some(EOL)
            }
            (Line::First, Some(bytes)) if self.has_free_margin => {
                self.indent(bytes, true);
                None
            }
            (_, Some(bytes)) if lines.has_indentation => self.change_of_indentation(bytes)?,
            _ => None,
        };
        if let Some(token) = token {
            self.at.line = Line::Fresh;
            return Ok(Lexeme { token, start: end, end });
        }
        // The parser may have moved since the token was found.
        if self.lexer.contextual || lexeme.token == UNKNOWN {
            lexeme = self.source.token_after(lexeme.start, takes)?;
            while lexeme.token == LINE_END {
                lexeme = self.source.token_after(lexeme.end, takes)?;
            }
        }
        Ok(self.take(lexeme))
    }

    /// The end of the text is an `EOL` where one is needed, and closes every indentation.
    fn token_at_end(&mut self, takes: Takes) -> TokenId {
        while self.at.level > 0 && self.levels[self.at.level as usize].is_silent {
            self.at.level = self.levels[self.at.level as usize].outer;
        }
        let closer = if self.at.level > 0 { DEDENT } else { END };
        if !takes(closer) {
            return if self.at.line == Line::Begun && takes(EOL) { EOL } else { END };
        }
        self.at.level = self.levels[self.at.level as usize].outer;
        closer
    }

    /// The `INDENT` or the next `DEDENT` before a line that starts with the white space `bytes`.
    fn change_of_indentation(&mut self, bytes: Range<usize>) -> Result<Option<TokenId>, Box<Fault>> {
        let own = &self.text[bytes.clone()];
        loop {
            let level = &self.levels[self.at.level as usize];
            let current = &self.text[level.bytes.clone()];
            if own == current {
                return Ok(None);
            }
            let is_known = (level.is_silent || own.len() < current.len()) && self.is_open(own);
            if !is_known && own.starts_with(current) {
                self.indent(bytes, false);
                return Ok(Some(INDENT));
            } else if !is_known {
                let message = if current.starts_with(own) {
                    "this line is indented less than the one before it, but not as any of the lines around that"
                } else {
                    "this line mixes tabs and spaces otherwise than the one before it; indent both in the same way"
                };
                return Err(Fault::new(ErrorKind::Indentation, bytes, message));
            }
            self.at.level = level.outer;
            if !level.is_silent {
                return Ok(Some(DEDENT));
            }
        }
    }

    /// Whether one of the indentations that are still open is `white_space`.
    fn is_open(&self, white_space: &str) -> bool {
        let mut index = self.at.level as usize;
        while index > 0 && self.text[self.levels[index].bytes.clone()] != *white_space {
            index = self.levels[index].outer as usize;
        }
        index > 0 || white_space.is_empty()
    }
}
