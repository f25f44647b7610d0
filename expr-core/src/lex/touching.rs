//! Tells the printer which tokens must not touch what follows them.

use super::{Lexer, Start};

const ANYTHING: u32 = 1;
const DIGIT: u32 = 2;
const WORD: u32 = 4;
const FIXED: u32 = 8;
/// Each matcher has two bits from here on. Past 14 matchers they are shared, which at worst costs a second look.
const fn pattern_bit(matcher: usize, after_any_text: bool) -> u32 {
    16 << (2 * (matcher % 14) + after_any_text as usize)
}

/// Each bit is one way in which a token can run on.
#[derive(Debug)]
pub(crate) struct Touching {
    /// For each byte, the ways of the tokens that start with it.
    firsts: [u32; 256],
    /// For each byte, the ways that it continues.
    nexts: [u32; 256],
}

impl Touching {
    pub fn new(lexer: &Lexer) -> Self {
        let (mut firsts, mut nexts) = ([0; 256], [ANYTHING; 256]);
        for byte in 0..=255u8 {
            let (first, next) = (&mut firsts[byte as usize], &mut nexts[byte as usize]);
            *first = match lexer.starts[byte as usize] {
                Start::Single(_) | Start::Quote(_) => 0,
                Start::Digits(_) => DIGIT,
                Start::Name(_) => WORD,
                Start::NameOrFixed(_) => WORD | FIXED,
                Start::Fixed => FIXED,
                // Where there is only one, the token before is a match of it.
                Start::Pattern(only) => pattern_bit(only as usize, false),
                Start::Patterns => {
                    lexer.contenders[byte as usize].iter().fold(0, |bits, &own| bits | pattern_bit(own as usize, true))
                }
                Start::Blank | Start::LineEnd | Start::Contested => ANYTHING,
            };
            *next |= if byte.is_ascii_digit() { DIGIT } else { 0 };
            *next |= if byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii() { WORD } else { 0 };
            *next |= if lexer.fixed.has_inside(byte) { FIXED } else { 0 };
            for matcher in 0..lexer.matchers.len() {
                for after_any_text in [false, true] {
                    if matches!(&lexer.matchers[matcher].pattern, Some(own) if own.may_go_on_with(byte, after_any_text))
                    {
                        *next |= pattern_bit(matcher, after_any_text);
                    }
                }
            }
        }
        Self { firsts, nexts }
    }

    /// Whether the token `text` might be read as part of a longer one, if `next` touched it.
    #[inline(always)]
    pub fn may_run_on(&self, lexer: &Lexer, text: &[u8], next: u8) -> bool {
        match text.first().map_or(0, |&first| self.firsts[first as usize] & self.nexts[next as usize]) {
            0 => false,
            FIXED => lexer.fixed.continues(text, next),
            _ => true,
        }
    }
}
