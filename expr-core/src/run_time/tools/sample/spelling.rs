//! Random texts for the tokens of a derivation.

use super::random::Random;
use crate::engine::earley::Event;
use crate::grammar::{Token, TokenId, TokenKind};
use crate::lex::{Lexeme, literal};
use crate::run_time::parse::Parser;
use crate::support::ids::IdVec;

const NAMES: [&str; 12] = ["x", "y", "z", "f", "g", "n", "a", "b", "acc", "item", "count", "x_1"];
const STRINGS: [&str; 6] = [r#""""#, r#""a""#, r#""two words""#, r#""\"q\"""#, r#""line\n""#, r#""é\\""#];

pub(super) struct Speller<'a> {
    parser: &'a Parser,
    /// For each token, what to write when the texts that are tried are all keywords or other tokens.
    fallbacks: IdVec<TokenId, Option<String>>,
}

impl<'a> Speller<'a> {
    #[inline]
    pub fn new(parser: &'a Parser) -> Self {
        Self { parser, fallbacks: parser.grammar.tokens.table(None) }
    }

    /// The texts of the tokens that have a value, joined, and the place of every token in that.
    #[inline]
    pub fn spell(&mut self, events: &[Event], random: &mut Random) -> (String, Vec<Lexeme>) {
        let (mut text, mut lexemes) = (String::new(), Vec::new());
        for event in events {
            if let Event::Shift(token) = *event {
                let start = text.len();
                if self.parser.grammar.tokens[token].kind != TokenKind::Terminal {
                    text += self.token(token, random);
                }
                lexemes.push(Lexeme { token, start, end: text.len() });
            }
        }
        (text, lexemes)
    }

    /// A text that has a value as this token and, if one can be found, is also read as it.
    #[inline]
    fn token(&mut self, id: TokenId, random: &mut Random) -> &str {
        let (token, fallback) = (&self.parser.grammar.tokens[id], &mut self.fallbacks[id]);
        for attempt in 0..if fallback.is_some() { 4 } else { 256 } {
            let text = candidate(token, attempt % 64, random);
            if literal::read(token, &text).is_ok() && self.parser.lexer.reads_as(&text, id) {
                return fallback.insert(text);
            }
        }
        fallback.get_or_insert_with(|| {
            let texts = [token.example(), "true".to_owned(), "00".to_owned()];
            texts.into_iter().find(|text| literal::read(token, text).is_ok()).unwrap_or_default()
        })
    }
}

/// Later attempts give longer and odder texts.
#[inline]
fn candidate(token: &Token, attempt: usize, random: &mut Random) -> String {
    match (&token.spelling, token.kind) {
        (Some(spelling), _) => {
            let length = 1 + random.below(5 + attempt / 4);
            spelling.random_match(length, &mut |bound| random.below(bound)).unwrap_or_default()
        }
        (None, TokenKind::Int) => random.below(100 << (attempt / 4)).to_string(),
        (None, TokenKind::Bool) => (random.below(2) == 0).to_string(),
        (None, TokenKind::Float) => format!("{}.{}", random.below(100), random.below(100)),
        (None, TokenKind::Str) => STRINGS[random.below(STRINGS.len())].to_owned(),
        (None, _) => ["", "_", "Q", "λ"][attempt / 16].to_owned() + NAMES[random.below(NAMES.len())],
    }
}
