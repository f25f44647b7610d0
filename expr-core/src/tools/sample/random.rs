//! Random numbers and random tokens, the same on every platform.

use crate::grammar::TokenKind;
use crate::lex::literal;
use crate::parse::Parser;

const NAMES: [&str; 12] = ["x", "y", "z", "f", "g", "n", "a", "b", "acc", "item", "count", "x_1"];
const STRINGS: [&str; 6] = [r#""""#, r#""a""#, r#""two words""#, r#""\"q\"""#, r#""line\n""#, r#""é\\""#];

/// SplitMix64.
pub(super) struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    /// A number less than `bound`.
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ mixed >> 31) % bound as u64) as usize
    }

    /// A text that has a value as this token and, if one can be found, is also read as it.
    pub fn token(&mut self, parser: &Parser, id: usize) -> String {
        let token = &parser.grammar.tokens[id];
        if token.kind == TokenKind::Terminal {
            return String::new();
        }
        let mut valid = None;
        for attempt in 0..64 {
            let text = match (&token.spelling, token.kind) {
                (Some(spelling), _) => {
                    let length = 1 + self.below(5 + attempt / 4);
                    spelling.random_match(length, &mut |bound| self.below(bound)).unwrap_or_default()
                }
                (None, TokenKind::Int) => self.below(100 << (attempt / 4)).to_string(),
                (None, TokenKind::Bool) => (self.below(2) == 0).to_string(),
                (None, TokenKind::Float) => format!("{}.{}", self.below(100), self.below(100)),
                (None, TokenKind::Str) => STRINGS[self.below(STRINGS.len())].to_owned(),
                (None, _) => ["", "_", "Q", "λ"][attempt / 16].to_owned() + NAMES[self.below(NAMES.len())],
            };
            if literal::read(token.kind, &text).is_ok() {
                if parser.lexer.reads_as(&text, id) {
                    return text;
                }
                valid = Some(text);
            }
        }
        valid.unwrap_or_else(|| if token.kind == TokenKind::Bool { "true" } else { "00" }.to_owned())
    }
}
