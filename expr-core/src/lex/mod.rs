//! The one lexer, for run-time text and for both forms of quotation.
//!
//! It takes the longest match. On a tie a terminal or comment opener wins, then the earlier token.

mod built_in;
pub mod literal;
mod scanner;
mod trie;

pub use scanner::{Lexeme, SKIPPED, Scanner, UNKNOWN};

use crate::grammar::dfa::{DEAD, Dfa, START};
use crate::grammar::{Comment, Grammar, TokenId, TokenKind};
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
    /// This `Ident` token.
    Name(TokenId),
    /// This `Ident` token, or fixed text.
    NameOrFixed(TokenId),
    /// Fixed text or nothing.
    Fixed,
    /// Several kinds of token start with this byte, so each must be tried.
    Contested,
}

/// A token that is not fixed text.
#[derive(Debug)]
struct Matcher {
    token: TokenId,
    kind: TokenKind,
    spelling: Option<Dfa>,
}

impl Matcher {
    fn can_start(&self, byte: u8) -> bool {
        match &self.spelling {
            Some(dfa) => !byte.is_ascii() || dfa.step(START, byte.into()) != DEAD,
            None => built_in::can_start(self.kind, byte),
        }
    }
}

/// The lexical rules of a language.
#[derive(Debug)]
pub struct Lexer {
    starts: [Start; 256],
    /// Terminals, `true` and `false`, and comment openers, which are numbered after the tokens.
    fixed: Trie,
    token_count: usize,
    bool_token: Option<TokenId>,
    matchers: Vec<Matcher>,
    comments: Vec<Comment>,
    whitespace: Option<Dfa>,
    ignore_case: bool,
}

impl Lexer {
    /// The lexer of `grammar`.
    pub fn new(grammar: &Grammar) -> Self {
        let tokens = || grammar.tokens.entries().skip(1);
        let bool_token = tokens().find(|(_, t)| t.kind == TokenKind::Bool && t.spelling.is_none()).map(|(id, _)| id);
        let openers =
            grammar.comments.iter().zip(grammar.tokens.len()..).map(|(c, id)| (c.open.as_str(), TokenId::new(id)));
        let terminals = tokens().filter(|(_, t)| t.kind == TokenKind::Terminal).map(|(id, t)| (t.name.as_str(), id));
        let booleans = bool_token.into_iter().flat_map(|id| [("true", id), ("false", id)]);
        let matchers = tokens()
            .filter(|(id, token)| token.kind != TokenKind::Terminal && token.kind.has_text() && Some(*id) != bool_token)
            .map(|(id, token)| Matcher { token: id, kind: token.kind, spelling: token.spelling.clone() });
        let mut lexer = Self {
            starts: [Start::Contested; 256],
            fixed: Trie::new(openers.chain(terminals).chain(booleans), grammar.ignore_case),
            token_count: grammar.tokens.len(),
            bool_token,
            matchers: matchers.collect(),
            comments: grammar.comments.clone(),
            whitespace: grammar.whitespace.clone(),
            ignore_case: grammar.ignore_case,
        };
        for byte in 0..128 {
            lexer.starts[byte as usize] = lexer.start(byte);
        }
        lexer
    }

    fn start(&self, byte: u8) -> Start {
        let matchers: Vec<&Matcher> = self.matchers.iter().filter(|matcher| matcher.can_start(byte)).collect();
        let fixed = self.fixed.starts_with(byte);
        let (starts_blank, is_blank) = match &self.whitespace {
            None => (char::from(byte).is_whitespace(), true),
            Some(dfa) => {
                let state = dfa.step(START, byte.into());
                (state != DEAD, dfa.accepts(state) && dfa.is_final(state))
            }
        };
        match matchers[..] {
            [] if starts_blank && is_blank && !fixed => Start::Blank,
            _ if starts_blank => Start::Contested,
            [] => match self.fixed.only_match(byte) {
                Some(token) if token.index() < self.token_count => Start::Single(token),
                _ => Start::Fixed,
            },
            [&Matcher { token, kind: TokenKind::Int, spelling: None }] if !fixed => Start::Digits(token),
            [&Matcher { token, kind: TokenKind::Ident, spelling: None }] => {
                if fixed {
                    Start::NameOrFixed(token)
                } else {
                    Start::Name(token)
                }
            }
            _ => Start::Contested,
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
            let Some(dfa) = own.spelling.as_ref().filter(|dfa| dfa.can_hold(blank)) else { return false };
            !dfa.is_prefix_free() || dfa.alphabet().iter().any(|&c| dfa.step(START, c) != DEAD && has_rival(own, c))
        };
        self.matchers.iter().any(runs_over) || self.comments.iter().any(|comment| comment.open.contains(blank))
    }

    /// Whether the whole of `text` is read as this one token.
    pub(crate) fn reads_as(&self, text: &str, token: TokenId) -> bool {
        !text.is_empty()
            && self.scan(text).lexeme(0).is_ok_and(|lexeme| lexeme.token == token && lexeme.end == text.len())
    }

    /// Whether the token `text` might be read as part of a longer one, if `next` touched it.
    #[cfg(feature = "run-time")]
    #[inline]
    pub(crate) fn may_run_on(&self, text: &[u8], next: u8) -> bool {
        let in_word = || next.is_ascii_alphanumeric() || next == b'_' || !next.is_ascii();
        match text.first().map(|&first| self.starts[first as usize]) {
            None | Some(Start::Single(_)) => false,
            Some(Start::Digits(_)) => next.is_ascii_digit(),
            Some(Start::Name(_)) => in_word(),
            Some(Start::NameOrFixed(_)) => in_word() || self.fixed.continues(text, next),
            Some(Start::Fixed) => self.fixed.continues(text, next),
            Some(Start::Blank | Start::Contested) => true,
        }
    }

    /// Whether white space between two tokens can change anything but where tokens end. It can if
    /// it is not all skipped, or if it can be part of a token other than a double-quoted string.
    pub fn minds_blanks(&self) -> bool {
        let spans_blanks = |matcher: &Matcher| matcher.spelling.as_ref().is_some_and(Dfa::spans_blanks_unquoted);
        !self.skips(" ")
            || !self.skips("\n")
            || self.matchers.iter().any(spans_blanks)
            || self.comments.iter().any(|comment| comment.open.contains(char::is_whitespace))
    }
}
