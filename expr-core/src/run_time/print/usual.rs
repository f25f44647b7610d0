//! Finds, once for each token, whether the usual way to write its values is always read back.
//!
//! A token may be respelt, so in general the printer has to try each text on the token's automaton. It need not where that
//! accepts all usual texts. JSON's `-?(0|[1-9][0-9]*)`, for one, accepts the decimal form of any `i64`.

use super::quoting::Quoting;
use crate::grammar::dfa::{Dfa, START};
use crate::grammar::{Token, TokenId, TokenKind};
use crate::lex::Lexer;

/// Which values of a token can be written without a check.
#[derive(Clone, Copy, Debug)]
pub(super) enum Usual {
    None,
    /// All, since each is its own text.
    Text,
    Bool,
    /// Those that are not negative, or else all, in decimal.
    Number {
        has_sign: bool,
    },
    /// Those for which [`Quoting::find_escapes`] succeeds.
    Quoted,
}

impl Usual {
    pub fn of(lexer: &Lexer, id: TokenId, token: &Token, quoting: &Quoting) -> Self {
        match (token.kind, &token.spelling) {
            (TokenKind::Ident | TokenKind::Declared, _) => Self::Text,
            (TokenKind::Bool, None) => Self::Bool,
            (TokenKind::Int | TokenKind::Float, None) => Self::Number { has_sign: false },
            (TokenKind::Int | TokenKind::Float, Some(dfa)) => {
                let numbers = |dfa, sign| Texts::numbers(dfa, sign, token.kind == TokenKind::Float);
                if !numbers(dfa, "").all_are(true) {
                    return Self::None;
                }
                // A sign could also be the start of another token.
                let mut rank = 0;
                while matches!(lexer.pattern_at(b'-', rank), Some((_, rival)) if numbers(rival, "-").all_are(false)) {
                    rank += 1;
                }
                let is_first = matches!(lexer.pattern_at(b'-', rank), Some((first, _)) if first == id);
                Self::Number { has_sign: is_first && numbers(dfa, "-").all_are(true) }
            }
            (TokenKind::Str, None) => Self::Quoted,
            (TokenKind::Str, Some(dfa))
                if let [open, close] = quoting.usual_quotes()
                    && open.is_ascii()
                    && close.is_ascii() =>
            {
                let [open, close] = [open.to_string(), close.to_string()];
                let texts = Texts::empty(dfa).then(&[open]).then_any(&quoting.usual_parts(dfa)).then(&[close]);
                if texts.all_are(true) { Self::Quoted } else { Self::None }
            }
            _ => Self::None,
        }
    }
}

/// A set of texts, as the states in which they leave an automaton.
struct Texts<'a> {
    dfa: &'a Dfa,
    states: Vec<u16>,
}

impl<'a> Texts<'a> {
    /// Only the empty text.
    fn empty(dfa: &'a Dfa) -> Self {
        Self { dfa, states: vec![START] }
    }

    /// All decimal numbers after `sign`.
    fn numbers(dfa: &'a Dfa, sign: &str, has_point: bool) -> Self {
        let mut digits = Vec::new();
        for digit in "0123456789".chars() {
            digits.push(digit.to_string());
        }
        let signed = Self::empty(dfa).then(&[sign.to_owned()]);
        let mut whole = signed.then(&digits[1..]).then_any(&digits);
        if has_point || sign.is_empty() {
            whole.add(signed.states[0], &digits[..1]);
        }
        if has_point { whole.then(&[".".to_owned()]).then(&digits).then_any(&digits) } else { whole }
    }

    /// Each text, followed by one of `parts`.
    fn then(&self, parts: &[String]) -> Self {
        let mut longer = Self { dfa: self.dfa, states: Vec::new() };
        for &state in &self.states {
            longer.add(state, parts);
        }
        longer
    }

    /// Each text, followed by any number of `parts`.
    fn then_any(mut self, parts: &[String]) -> Self {
        let mut done = 0;
        while let Some(&state) = self.states.get(done) {
            self.add(state, parts);
            done += 1;
        }
        self
    }

    fn add(&mut self, from: u16, parts: &[String]) {
        for part in parts {
            let state = self.dfa.after(from, part);
            if !self.states.contains(&state) {
                self.states.push(state);
            }
        }
    }

    fn all_are(&self, accepted: bool) -> bool {
        self.states.iter().all(|&state| self.dfa.accepts(state) == accepted)
    }
}
