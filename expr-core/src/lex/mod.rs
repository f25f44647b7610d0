//! The one lexer, for run-time text and for both forms of quotation.
//!
//! It takes the longest match. On a tie a terminal or comment opener wins, then the earlier token.
//! Where the tokens depend on their place, it asks the parser whether it [`Takes`] one.

mod built_in;
mod delimited;
pub mod literal;
mod pattern;
mod reader;
pub(crate) mod run;
mod scanner;
#[cfg(feature = "run-time")]
pub(crate) mod touching;
mod trie;

pub use reader::{Cursor, Reader, Source};
pub use scanner::{LINE_END, Lexeme, SKIPPED, Scanner, Takes, UNKNOWN};

use crate::grammar::dfa::{DEAD, START};
use crate::grammar::{Comment, Delimiters, Grammar, Lines, TokenId, TokenKind};
use crate::support::ids::IdVec;
use pattern::Pattern;
use trie::Trie;

/// The length in bytes of the Unicode identifier that `text` starts with.
pub fn identifier_length(text: &str) -> Option<usize> {
    built_in::end_of(TokenKind::Ident, text, 0)
}

/// What the first byte of a token tells about it. This lets the scanner skip most of its search.
#[derive(Clone, Copy, Debug)]
enum Start {
    /// White space, one byte long.
    Blank,
    /// This terminal, one byte long.
    Single(TokenId),
    /// This `Int` token.
    Digits(TokenId),
    /// This `Str` token.
    Quote(TokenId),
    /// This `Ident` token.
    Name(TokenId),
    /// This `Ident` token, or fixed text.
    NameOrFixed(TokenId),
    /// Fixed text or nothing.
    Fixed,
    /// The token of the matcher with this index, which has a regular expression, or nothing.
    Pattern(u32),
    /// One of several such tokens, or nothing.
    Patterns,
    /// A line end, under `#![lines]`.
    LineEnd,
    /// Several kinds of token start with this byte, so each must be tried.
    Contested,
}

/// A token that is not fixed text.
#[derive(Debug)]
struct Matcher {
    token: TokenId,
    kind: TokenKind,
    pattern: Option<Pattern>,
    delimiters: Option<Delimiters>,
}

impl Matcher {
    fn can_start(&self, byte: u8) -> bool {
        match (&self.pattern, &self.delimiters) {
            (_, Some(delimiters)) => delimiters.can_start(byte, false),
            (Some(pattern), _) => pattern.can_start(byte),
            _ => built_in::can_start(self.kind, byte),
        }
    }
}

/// What a [`Reader`] needs to know of a token.
#[derive(Clone, Copy, Debug, Default)]
struct Role {
    /// Whether it is fixed text.
    is_fixed: bool,
    is_soft: bool,
    /// How many more brackets it opens than it closes.
    brackets: i8,
}

/// The lexical rules of a language.
#[derive(Debug)]
pub struct Lexer {
    starts: [Start; 256],
    /// Terminals, `true` and `false`, and comment openers, which are numbered after the tokens.
    fixed: Trie,
    token_count: usize,
    bool_token: Option<TokenId>,
    /// The token `Ident`, if there are soft keywords.
    soft_name: Option<TokenId>,
    roles: IdVec<TokenId, Role>,
    matchers: Vec<Matcher>,
    /// For each byte, the indices of the matchers that can start with it.
    contenders: Vec<Vec<u32>>,
    comments: Vec<Comment>,
    /// The comments whose openers are not fixed text.
    tagged_comments: Vec<TokenId>,
    whitespace: Option<Pattern>,
    /// Whether spaces and tabs are white space that no token starts with.
    skips_all_blanks: bool,
    ignore_case: bool,
    contextual: bool,
    lines: Option<Lines>,
}

impl Lexer {
    /// The lexer of `grammar`.
    pub fn new(grammar: &Grammar) -> Self {
        let (mut fixed, mut tagged_comments) = (Vec::new(), Vec::new());
        for (index, comment) in grammar.comments.iter().enumerate() {
            let id = TokenId::new(grammar.tokens.len() + index);
            if comment.delimiters.is_some() {
                tagged_comments.push(id)
            } else {
                fixed.push((comment.open.as_str(), id))
            }
        }
        let (mut bool_token, mut matchers, mut roles) = (None, Vec::new(), grammar.tokens.table(Role::default()));
        for id in grammar.tokens.ids() {
            let token = &grammar.tokens[id];
            if grammar.is_spelt_terminal(id) {
                fixed.push((&token.name, id));
                roles[id] = Role { is_fixed: true, is_soft: token.is_soft, brackets: brackets_opened(&token.name) };
            } else if token.kind == TokenKind::Bool && token.spelling.is_none() {
                (bool_token, roles[id].is_fixed) = (Some(id), true);
            } else if token.kind != TokenKind::Terminal && token.kind.has_text() {
                let (pattern, delimiters) = (token.spelling.as_ref().map(Pattern::new), token.delimiters.clone());
                matchers.push(Matcher { token: id, kind: token.kind, pattern, delimiters });
            }
        }
        if let Some(id) = bool_token {
            fixed.extend_from_slice(&[("true", id), ("false", id)]);
        }
        let has_soft = roles.iter().any(|role| role.is_soft);
        let mut lexer = Self {
            starts: [Start::Contested; 256],
            fixed: Trie::new(&fixed, grammar.ignore_case),
            token_count: grammar.tokens.len(),
            bool_token,
            soft_name: grammar.tokens.position(|token| has_soft && token.kind == TokenKind::Ident),
            roles,
            matchers,
            contenders: vec![Vec::new(); 256],
            comments: grammar.comments.clone(),
            tagged_comments,
            whitespace: grammar.whitespace.as_ref().map(Pattern::new),
            skips_all_blanks: false,
            ignore_case: grammar.ignore_case,
            contextual: grammar.contextual,
            lines: grammar.lines.clone(),
        };
        for byte in 0..256 {
            for index in 0..lexer.matchers.len() {
                if lexer.matchers[index].can_start(byte as u8) {
                    lexer.contenders[byte].push(index as u32);
                }
            }
            if byte < 128 {
                lexer.starts[byte] = lexer.start(byte as u8);
            }
        }
        lexer.skips_all_blanks = lexer.whitespace.is_none() && matches!(lexer.starts[b' ' as usize], Start::Blank);
        lexer
    }

    fn start(&self, byte: u8) -> Start {
        let (contenders, fixed) = (&self.contenders[byte as usize][..], self.fixed.starts_with(byte));
        let is_tagged =
            |comment: &Comment| matches!(&comment.delimiters, Some(own) if own.can_start(byte, self.ignore_case));
        let continuation = self.lines.as_ref().and_then(|lines| lines.continuation.as_deref());
        if self.comments.iter().any(is_tagged) || matches!(continuation, Some(mark) if mark.as_bytes()[0] == byte) {
            return Start::Contested;
        } else if self.lines.is_some() && matches!(byte, b'\n' | b'\r') {
            return if contenders.is_empty() && !fixed { Start::LineEnd } else { Start::Contested };
        }
        let (starts_blank, is_blank) = match &self.whitespace {
            None => (char::from(byte).is_whitespace(), true),
            Some(Pattern { dfa, .. }) => {
                let state = dfa.step(START, byte.into());
                (state != DEAD, dfa.accepts(state) && dfa.is_final(state))
            }
        };
        let is_pattern =
            |&own: &u32| matches!(self.matchers[own as usize], Matcher { pattern: Some(_), delimiters: None, .. });
        match *contenders {
            [] if starts_blank && is_blank && !fixed => Start::Blank,
            _ if starts_blank => Start::Contested,
            [] => match self.fixed.only_match(byte) {
                Some(token) if token.index() < self.token_count => Start::Single(token),
                _ => Start::Fixed,
            },
            [only] => match self.matchers[only as usize] {
                Matcher { token, kind: TokenKind::Int, pattern: None, .. } if !fixed => Start::Digits(token),
                Matcher { token, kind: TokenKind::Str, pattern: None, .. } if !fixed => Start::Quote(token),
                Matcher { token, kind: TokenKind::Ident, pattern: None, .. } if fixed => Start::NameOrFixed(token),
                Matcher { token, kind: TokenKind::Ident, pattern: None, .. } => Start::Name(token),
                _ if !fixed && is_pattern(&only) => Start::Pattern(only),
                _ => Start::Contested,
            },
            _ if !fixed && contenders.iter().all(is_pattern) => Start::Patterns,
            _ => Start::Contested,
        }
    }

    /// The comment whose opener has this number.
    fn comment(&self, opener: TokenId) -> &Comment {
        &self.comments[opener.index() - self.token_count]
    }

    fn is_fixed(&self, token: TokenId) -> bool {
        matches!(self.roles.get(token), Some(role) if role.is_fixed)
    }

    /// Whether the tokens of a text are its longest matches, wherever they stand. Then it needs no [`Reader`].
    pub fn is_plain(&self) -> bool {
        !self.needs_parser() && self.soft_name.is_none()
    }

    /// Whether only the parser can tell where the tokens of a text are.
    pub fn needs_parser(&self) -> bool {
        self.contextual || self.lines.is_some()
    }

    /// The token `Ident`, if `token` is a soft keyword.
    #[inline]
    pub fn name_for(&self, token: TokenId) -> Option<TokenId> {
        if matches!(self.roles.get(token), Some(role) if role.is_soft) { self.soft_name } else { None }
    }

    /// Whether the parser `takes` what was read as `token`, in one way or the other.
    pub(crate) fn may_be(&self, token: TokenId, takes: Takes) -> bool {
        token.index() < self.token_count && (takes(token) || matches!(self.name_for(token), Some(name) if takes(name)))
    }

    /// How many more of `(`, `[` and `{` the terminal `token` opens than it closes.
    #[inline]
    pub(crate) fn brackets_opened(&self, token: TokenId) -> i32 {
        if let Some(role) = self.roles.get(token) { role.brackets.into() } else { 0 }
    }

    /// Whether `#![contextual]` could put anything else in the place of `lexeme`.
    fn may_have_rivals(&self, text: &str, Lexeme { token, start, end }: Lexeme) -> bool {
        self.contextual
            && token.index() < self.token_count
            && start < end
            && match self.starts[text.as_bytes()[start] as usize] {
                Start::Fixed => end - start > 1,
                Start::NameOrFixed(_) => built_in::word_end(text, start) < end,
                Start::Patterns | Start::Contested => true,
                _ => false,
            }
    }

    /// Starts reading `text`.
    pub fn scan<'a>(&'a self, text: &'a str) -> Scanner<'a> {
        Scanner::new(self, text)
    }

    /// Whether `text` is white space, which is skipped between tokens.
    pub fn skips(&self, text: &str) -> bool {
        let (mut scanner, mut end) = (self.scan(text), 0);
        while end < text.len() {
            match scanner.lexeme(end) {
                Ok(lexeme) if lexeme.token == SKIPPED => end = lexeme.end,
                _ => return false,
            }
        }
        self.comments.iter().all(|comment| comment.open != text)
    }

    /// Whether a token might be read together with the blank after it, as `%[^\n]*` always is.
    #[cfg(feature = "run-time")]
    pub(crate) fn may_run_over(&self, blank: &str) -> bool {
        let Some(blank) = blank.chars().next() else { return false };
        let has_rival = |own: &Matcher, first: char| {
            let byte = first.encode_utf8(&mut [0; 4]).as_bytes()[0];
            self.fixed.starts_with(byte) || self.matchers.iter().any(|m| m.token != own.token && m.can_start(byte))
        };
        let runs_over = |own: &Matcher| {
            let Some(Pattern { dfa, .. }) = own.pattern.as_ref().filter(|own| own.dfa.can_hold(blank)) else {
                return false;
            };
            !dfa.is_prefix_free() || dfa.alphabet().iter().any(|&c| dfa.step(START, c) != DEAD && has_rival(own, c))
        };
        self.matchers.iter().any(runs_over) || self.comments.iter().any(|comment| comment.open.contains(blank))
    }

    /// Whether the whole of `text` is read as this one token, at least in a place where no other can stand.
    pub(crate) fn reads_as(&self, text: &str, token: TokenId) -> bool {
        let (mut scanner, is_token) = (self.scan(text), |found| found == token || self.name_for(found) == Some(token));
        let longest = scanner.lexeme(0);
        let found = scanner.in_context(longest, &mut |other| other == token);
        !text.is_empty() && found.is_ok_and(|lexeme| is_token(lexeme.token) && lexeme.end == text.len())
    }

    /// Whether `text` is a soft keyword.
    #[cfg(feature = "run-time")]
    #[inline]
    pub(crate) fn is_soft_keyword(&self, text: &str) -> bool {
        self.soft_name.is_some()
            && matches!(self.fixed.longest(text.as_bytes(), 0), Some((token, end)) if end == text.len() && self.name_for(token).is_some())
    }

    /// The tokens that can start with `byte`, in the order in which they win a tie, if all have regular expressions.
    /// This is the one at `rank`.
    #[cfg(feature = "run-time")]
    pub(crate) fn pattern_at(&self, byte: u8, rank: usize) -> Option<(TokenId, &crate::grammar::dfa::Dfa)> {
        match (self.starts[byte as usize], &self.matchers[*self.contenders[byte as usize].get(rank)? as usize]) {
            (Start::Pattern(_) | Start::Patterns, Matcher { token, pattern: Some(own), .. }) => {
                Some((*token, &own.dfa))
            }
            _ => None,
        }
    }

    /// Whether white space between two tokens can change anything but where tokens end. It can if
    /// it is not all skipped, or if it can be part of a token other than a double-quoted string.
    pub fn minds_blanks(&self) -> bool {
        let spans_blanks = |matcher: &Matcher| matches!(&matcher.pattern, Some(own) if own.dfa.spans_blanks_unquoted());
        !self.skips(" ")
            || !self.skips("\n")
            || self.matchers.iter().any(spans_blanks)
            || self.comments.iter().any(|comment| comment.open.contains(char::is_whitespace))
    }
}

/// How many more of `(`, `[` and `{` a terminal opens than it closes.
pub(crate) fn brackets_opened(terminal: &str) -> i8 {
    let mut count = 0i8;
    for &byte in terminal.as_bytes() {
        count = count.saturating_add(i8::from(b"([{".contains(&byte)) - i8::from(b")]}".contains(&byte)));
    }
    count
}
