//! Finds the longest match at each place of one text.

use super::built_in::{self, is_word_character};
use super::delimited::Closers;
use super::pattern::{LONG_SCAN, Memo, Pattern};
use super::{Lexer, Matcher, Start};
use crate::grammar::dfa::{DEAD, START};
use crate::grammar::{END, TokenId, TokenKind};
use crate::support::error::{ErrorKind, Fault};
use crate::support::wording::quoted;

/// Stands for white space or a comment in [`Lexeme::token`].
pub const SKIPPED: TokenId = TokenId::new(u32::MAX as usize);
/// Stands in [`Lexeme::token`] for a character that starts no token.
pub const UNKNOWN: TokenId = TokenId::new(u32::MAX as usize - 1);
/// Stands in [`Lexeme::token`] for a LF or CR under `#![lines]`. A [`Reader`](super::Reader) decides what it means.
pub const LINE_END: TokenId = TokenId::new(u32::MAX as usize - 2);

/// A stretch of text, and what it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    /// One of the grammar's tokens, or [`SKIPPED`], [`UNKNOWN`] or [`LINE_END`].
    pub token: TokenId,
    /// Its first byte.
    pub start: usize,
    /// The byte after its last.
    pub end: usize,
}

impl Lexeme {
    /// A copy of what a call has returned. A plain one would make the compiler pass every lexeme through memory, even on
    /// the paths that have no call, and that stalls the processor.
    #[inline(always)]
    pub(super) fn by_fields(self) -> Self {
        Self { token: self.token, start: self.start, end: self.end }
    }
}

/// Tells whether a token can continue the text so far.
pub type Takes<'a> = &'a mut dyn FnMut(TokenId) -> bool;

/// A [`Lexer`] at work on one text.
#[derive(Debug)]
pub struct Scanner<'a> {
    lexer: &'a Lexer,
    text: &'a str,
    /// The tokens that have read far ahead in vain, and so use `memo` from now on. [`END`] stands for white space.
    wasteful: Vec<TokenId>,
    memo: Option<Memo>,
    closers: Closers,
    /// A `"` at or after this offset is never closed.
    unclosed_string: usize,
    /// The opener of the last token that had no closer.
    unclosed: Option<Lexeme>,
    /// The opener of the last comment.
    opener: Option<Lexeme>,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(lexer: &'a Lexer, text: &'a str) -> Self {
        let (wasteful, closers) = (Vec::new(), Closers::default());
        Self { lexer, text, wasteful, memo: None, closers, unclosed_string: usize::MAX, unclosed: None, opener: None }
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
                    while start < bytes.len() && matches!(lexer.starts[bytes[start] as usize], Start::Blank) {
                        start += 1;
                    }
                    continue;
                }
                Start::Single(token) => (token, start + 1),
                Start::Digits(token) => (token, built_in::digits_end(bytes, start + 1)),
                Start::Quote(token) => self.string_end(start).map_or((UNKNOWN, start), |end| (token, end)),
                Start::Name(token) => (token, built_in::word_end(self.text, start + 1)),
                Start::NameOrFixed(name) => {
                    let end = built_in::word_end(self.text, start + 1);
                    match lexer.fixed.longest(bytes, start) {
                        Some(fixed) if fixed.1 >= end => fixed,
                        _ => (name, end),
                    }
                }
                Start::Fixed => lexer.fixed.longest(bytes, start).unwrap_or((UNKNOWN, start)),
                Start::Pattern(index) => self.match_of(index, start),
                Start::Patterns => self.longest_pattern(start),
                Start::LineEnd => return Ok(Lexeme { token: LINE_END, start, end: start + 1 }),
                Start::Contested => (UNKNOWN, start),
            };
            if token.index() < lexer.token_count {
                return Ok(Lexeme { token, start, end });
            }
            let Lexeme { token, end, .. } = self.lexeme(start)?;
            if token != SKIPPED {
                return Ok(Lexeme { token, start, end });
            }
            start = end;
        }
        Ok(Lexeme { token: END, start, end: start })
    }

    /// The longest match of one matcher, if that has a regular expression.
    #[inline(always)]
    fn match_of(&mut self, matcher: u32, start: usize) -> (TokenId, usize) {
        match &self.lexer.matchers[matcher as usize] {
            Matcher { token, pattern: Some(pattern), .. } => match self.longest(*token, pattern, start) {
                end if end > start => (*token, end),
                _ => (UNKNOWN, start),
            },
            _ => (UNKNOWN, start),
        }
    }

    #[inline]
    fn longest_pattern(&mut self, start: usize) -> (TokenId, usize) {
        let mut found = (UNKNOWN, start);
        for &index in &self.lexer.contenders[self.text.as_bytes()[start] as usize] {
            let own = self.match_of(index, start);
            if own.1 > found.1 {
                found = own;
            }
        }
        found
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
        for &comment in &lexer.tagged_comments {
            let found = self.tagged_opener_end(comment, start);
            if found > end {
                (token, end) = (comment, found);
            }
        }
        let mut failed = None;
        self.unclosed = None;
        for &index in &lexer.contenders[bytes[start] as usize] {
            let matcher = &lexer.matchers[index as usize];
            let found = self.end_of(matcher, start);
            if found == start {
                failed = Some(matcher);
            } else if found > end || (found == end && Some(token) == lexer.bool_token && matcher.token < token) {
                (token, end) = (matcher.token, found);
            }
        }
        match self.unclosed {
            Some(opener) if opener.end > end => return Err(self.unclosed_token(opener)),
            _ => self.unclosed = None,
        }
        match self.space(start, first) {
            space if space.end > end => Ok(space),
            _ if token == UNKNOWN => self.unknown(start, first, failed),
            _ => self.with_comment_skipped(Lexeme { token, start, end }),
        }
    }

    /// The end of the longest match of a token; `start` if there is none.
    #[inline(always)]
    fn end_of(&mut self, matcher: &Matcher, start: usize) -> usize {
        match (&matcher.pattern, &matcher.delimiters) {
            (_, Some(delimiters)) => {
                let Some((end, tag)) = delimiters.opener(self.text, start, false) else { return start };
                self.closers.end(&delimiters.close.join(tag), false, self.text, end).unwrap_or_else(|| {
                    self.unclosed = Some(Lexeme { token: matcher.token, start, end });
                    start
                })
            }
            (Some(pattern), _) => self.longest(matcher.token, pattern, start),
            _ if matcher.kind != TokenKind::Str => built_in::end_of(matcher.kind, self.text, start).unwrap_or(start),
            _ => self.string_end(start).unwrap_or(start),
        }
    }

    /// The end of a `Str` in its default spelling, if it is closed.
    #[inline(never)]
    fn string_end(&mut self, start: usize) -> Option<usize> {
        let end = if start < self.unclosed_string { built_in::end_of(TokenKind::Str, self.text, start) } else { None };
        if end.is_none() {
            self.unclosed_string = self.unclosed_string.min(start);
        }
        end
    }

    #[inline(always)]
    fn longest(&mut self, token: TokenId, pattern: &Pattern, start: usize) -> usize {
        let found = if self.wasteful.is_empty() { pattern.scan(self.text.as_bytes(), start) } else { None };
        if let Some(found) = found { found } else { self.longest_with_care(token, pattern, start) }
    }

    #[cold]
    fn longest_with_care(&mut self, token: TokenId, pattern: &Pattern, start: usize) -> usize {
        let (found, reached) = match self.memo.as_mut().filter(|_| self.wasteful.contains(&token)) {
            None if let Some(found) = pattern.scan(self.text.as_bytes(), start) => return found,
            memo => pattern.scan_characters(memo, token, self.text, start),
        };
        if reached - found > LONG_SCAN {
            self.note_waste(token);
        }
        found
    }

    #[cold]
    fn note_waste(&mut self, token: TokenId) {
        self.memo.get_or_insert_default();
        if !self.wasteful.contains(&token) {
            self.wasteful.push(token);
        }
    }

    fn tagged_opener_end(&self, comment: TokenId, start: usize) -> usize {
        let Some(delimiters) = &self.lexer.comment(comment).delimiters else { return start };
        delimiters.opener(self.text, start, self.lexer.ignore_case).map_or(start, |(end, _)| end)
    }

    /// The white space or line end at `start`, which is empty if there is none.
    #[inline]
    fn space(&mut self, start: usize, first: char) -> Lexeme {
        let lexer = self.lexer;
        let mut end = match &lexer.whitespace {
            Some(pattern) => self.longest(END, pattern, start),
            None if first.is_whitespace() => start + first.len_utf8(),
            None => start,
        };
        if let Some(lines) = &lexer.lines {
            let (bytes, is_line_end) = (self.text.as_bytes(), |byte: &u8| matches!(byte, b'\n' | b'\r'));
            if is_line_end(&bytes[start]) {
                return Lexeme { token: LINE_END, start, end: start + 1 };
            } else if end - start > 1 {
                end = start + bytes[start..end].iter().position(is_line_end).unwrap_or(end - start);
            }
            if let Some(mark) = &lines.continuation
                && let Some(rest) = self.text[start..].strip_prefix(mark.as_str())
            {
                end = match rest.trim_start_matches([' ', '\t']).as_bytes() {
                    [b'\r', b'\n', next @ ..] | [b'\r' | b'\n', next @ ..] => bytes.len() - next.len(),
                    _ => end,
                };
            }
        }
        Lexeme { token: SKIPPED, start, end }
    }

    /// `lexeme`, or the whole comment if it is the opener of one.
    #[inline]
    fn with_comment_skipped(&mut self, lexeme: Lexeme) -> Result<Lexeme, Box<Fault>> {
        let (lexer, Lexeme { token, start, end }) = (self.lexer, lexeme);
        if token.index() < lexer.token_count || token.index() >= LINE_END.index() {
            return Ok(lexeme);
        }
        self.opener = Some(lexeme);
        let comment = lexer.comment(token);
        let tagged_closer = comment.delimiters.as_ref().and_then(|delimiters| {
            Some(delimiters.close.join(delimiters.opener(self.text, start, lexer.ignore_case)?.1))
        });
        let closed = match &tagged_closer {
            Some(closer) => self.closers.end(closer, lexer.ignore_case, self.text, end),
            None => built_in::comment_end(comment, lexer.ignore_case, self.text.as_bytes(), end),
        };
        let Some(end) = closed else {
            let closer = tagged_closer.as_deref().or(comment.close.as_deref()).unwrap_or_default();
            let message = format!("unclosed comment; end it with {}", quoted(closer));
            return Err(Fault::new(ErrorKind::UnclosedComment, start..end, message));
        };
        Ok(Lexeme { token: SKIPPED, start, end })
    }

    /// As [`Scanner::token`]. Under `#![contextual]`, it gives the longest token that the parser `takes`, if there is one.
    ///
    /// # Errors
    /// On a comment or string that is never closed.
    #[inline(always)]
    pub fn token_in_context(&mut self, start: usize, takes: Takes) -> Result<Lexeme, Box<Fault>> {
        if self.lexer.contextual {
            self.contextual_token(start, takes).map(Lexeme::by_fields)
        } else {
            self.token(start)
        }
    }

    fn contextual_token(&mut self, mut start: usize, takes: Takes) -> Result<Lexeme, Box<Fault>> {
        loop {
            let longest = self.token(start);
            match self.in_context(longest, takes)? {
                Lexeme { token: SKIPPED, end, .. } => start = end,
                lexeme => return Ok(lexeme),
            }
        }
    }

    /// What to take in the place of the `longest` match, which this scanner has just found.
    ///
    /// # Errors
    /// On a comment or string that is never closed.
    pub fn in_context(&mut self, longest: Result<Lexeme, Box<Fault>>, takes: Takes) -> Result<Lexeme, Box<Fault>> {
        let lexer = self.lexer;
        let mut takes = |token| token >= TokenId::new(lexer.token_count) || lexer.may_be(token, takes);
        let refused = if let Ok(lexeme) = longest { Some(lexeme) } else { self.unclosed.take() };
        let Some(refused) = refused.filter(|&lexeme| lexer.may_have_rivals(self.text, lexeme)) else { return longest };
        if takes(refused.token) {
            return longest;
        } else if refused.end - refused.start > LONG_SCAN {
            self.note_waste(refused.token);
        }
        match self.rivals(refused.start).iter().find(|rival| takes(rival.token)) {
            Some(&rival) => self.with_comment_skipped(rival),
            None => longest,
        }
    }

    /// What is skipped at `start`, which lies between two tokens, and its kind if it is a comment.
    #[cfg(feature = "run-time")]
    #[inline]
    pub(crate) fn skipped(&mut self, start: usize) -> Option<(Lexeme, Option<&'a crate::grammar::Comment>)> {
        let longest = self.lexeme(start);
        let lexeme = self
            .in_context(longest, &mut |_| false)
            .ok()
            .filter(|lexeme| matches!(lexeme.token, SKIPPED | LINE_END))?;
        Some((
            lexeme,
            self.opener.filter(|opener| opener.start == start).map(|opener| self.lexer.comment(opener.token)),
        ))
    }

    /// All that matches at `start`, best first, except what would split a word or make a name of a keyword.
    pub(super) fn rivals(&mut self, start: usize) -> Vec<Lexeme> {
        let (lexer, text) = (self.lexer, self.text);
        let mut rivals: Vec<Lexeme> = Vec::new();
        let mut add = |token: TokenId, end: usize| {
            let ends_in_word = text[start..end].ends_with(is_word_character);
            let is_keyword = |rival: &Lexeme| rival.end == end && ends_in_word && lexer.is_fixed(rival.token);
            if end > start
                && !(ends_in_word && built_in::starts_with_word_character(&text[end..]))
                && !rivals.iter().any(is_keyword)
            {
                rivals.insert(rivals.partition_point(|rival| rival.end >= end), Lexeme { token, start, end });
            }
        };
        let mut limit = text.len();
        while let Some((token, end)) = lexer.fixed.longest(&text.as_bytes()[..limit], start) {
            add(token, end);
            limit = end - 1;
        }
        for &comment in &lexer.tagged_comments {
            add(comment, self.tagged_opener_end(comment, start));
        }
        for &index in &lexer.contenders[text.as_bytes()[start] as usize] {
            let matcher = &lexer.matchers[index as usize];
            add(matcher.token, self.end_of(matcher, start));
        }
        let space = self.space(start, text[start..].chars().next().unwrap_or_default());
        add(space.token, space.end);
        self.unclosed = None;
        rivals
    }

    #[cold]
    fn unclosed_token(&self, opener: Lexeme) -> Box<Fault> {
        let mut closer = String::new();
        for matcher in &self.lexer.matchers {
            if let (Some(delimiters), true) = (&matcher.delimiters, matcher.token == opener.token) {
                closer =
                    delimiters.close.join(delimiters.opener(self.text, opener.start, false).map_or("", |own| own.1));
            }
        }
        let span = opener.start..opener.end;
        let message = format!("unclosed {}; end it with {}", quoted(&self.text[span.clone()]), quoted(&closer));
        Fault::new(ErrorKind::UnclosedString, span, message)
    }

    /// Explains why no token starts with the character `first`. `failed` is the last that could have.
    #[cold]
    fn unknown(&self, start: usize, first: char, failed: Option<&Matcher>) -> Result<Lexeme, Box<Fault>> {
        let mut end = start + first.len_utf8();
        let unclosed = Fault::new(ErrorKind::UnclosedString, start..start + 1, "unclosed string");
        let dfa = match failed {
            Some(Matcher { kind: TokenKind::Str, pattern: None, .. }) => return Err(unclosed),
            Some(Matcher { pattern: Some(pattern), delimiters: None, .. }) => &pattern.dfa,
            _ => return Ok(Lexeme { token: UNKNOWN, start, end }),
        };
        if !matches!(first, '"' | '\'' | '`') {
            // After a `\b` has failed, as in `3x`, the whole word is at fault.
            if is_word_character(first) && dfa.needs_boundary.contains(&true) {
                end = built_in::word_end(self.text, end);
            }
            return Ok(Lexeme { token: UNKNOWN, start, end });
        }
        let mut state = START;
        let refused = self.text[start..].char_indices().find(|&(_, c)| {
            state = dfa.step(state, c);
            state == DEAD
        });
        Err(match refused {
            Some((offset, c)) if c != '\n' && c != '\r' => {
                let message = format!("{} cannot stand here in a string", quoted(&c.to_string()));
                Fault::new(ErrorKind::InvalidLiteral, start + offset..start + offset + c.len_utf8(), message)
            }
            _ => unclosed,
        })
    }
}
