//! Writes the value of a `Str` between quotes that its spelling allows.

use crate::grammar::dfa::Dfa;
use crate::grammar::{Escapes, Token};
use crate::lex::literal::json_number;
use crate::lex::run::{HIGH_BITS, ONES, below_or_among, scan_words};

/// How the values of one `Str` token are written.
#[derive(Debug)]
pub(super) struct Quoting {
    /// The pairs of quotes that its spelling allows, the usual one first.
    quotes: Vec<[char; 2]>,
    escapes: Escapes,
}

/// Finds, for [`scan_words`], the bytes that may start a character which needs an escape.
#[inline(always)]
fn specials(word: u64, quote: u8) -> u64 {
    // The other control characters are 0x7f or start with 0xc2, and the line separators start with 0xe2.
    let (delete, lead) = ((word & !HIGH_BITS) + ONES, (word | (ONES * 0x20)) ^ (ONES * 0xe2));
    below_or_among(word, b' ', [quote, b'\\']) | (delete & !word) | (lead.wrapping_sub(ONES) & word)
}

impl Quoting {
    pub fn new(token: Option<&Token>) -> Self {
        let quotes = token.and_then(|own| own.spelling.as_ref()).map_or_else(|| vec![['"'; 2]], Dfa::ends_of_matches);
        Self { quotes, escapes: token.map_or(Escapes::Rust, |own| own.escapes) }
    }

    #[inline]
    pub fn usual_quotes(&self) -> [char; 2] {
        self.quotes[0]
    }

    /// What follows the backslash that stands for a special `byte`, if that is a common one.
    #[inline]
    pub fn common_escape(&self, byte: u8) -> Option<u8> {
        match byte {
            _ if matches!(self.escapes, Escapes::Doubled | Escapes::None) => None,
            b'\n' => Some(b'n'),
            b'\r' => Some(b'r'),
            b'\t' => Some(b't'),
            b' '..0x7f => Some(byte),
            _ => None,
        }
    }

    /// Adds the offset of each byte of `value` that needs a [common escape](Self::common_escape). Tells whether those are
    /// all that the usual quotes need.
    #[inline]
    pub fn find_escapes(&self, value: &str, escapes: &mut Vec<usize>) -> bool {
        let (bytes, quote, mut at) = (value.as_bytes(), self.quotes[0][1] as u8, 0);
        loop {
            at = scan_words(bytes, at, |word| specials(word, quote));
            if at == bytes.len() {
                return true;
            }
            match self.common_escape(bytes[at]) {
                Some(_) => escapes.push(at),
                None if bytes[at].is_ascii() || matches!(value[at..].chars().next(), Some(c) if is_unprintable(c)) => {
                    return false;
                }
                None => {}
            }
            at += 1;
        }
    }

    /// What can stand between the quotes if [`Quoting::find_escapes`] succeeds, as far as `spelling` tells it apart.
    pub fn usual_parts(&self, spelling: &Dfa) -> Vec<String> {
        let mut parts = Vec::new();
        for &c in &spelling.alphabet() {
            if !c.is_ascii() || specials(c as u64, self.quotes[0][1] as u8) & 0x80 == 0 {
                parts.push(c.to_string());
            } else if let Some(letter) = self.common_escape(c as u8) {
                parts.push(format!("\\{}", letter as char));
            }
        }
        parts
    }

    /// The first text for `value` that the token's spelling accepts; failing that, the usual one.
    pub fn spell(&self, value: &str, token: &Token) -> String {
        let usual = spell(value, self.quotes[0], token.escapes, Numbers::Fewest);
        let Some(spelling) = token.spelling.as_ref().filter(|spelling| !spelling.matches(&usual)) else { return usual };
        let styles = [Numbers::Fewest, Numbers::ForQuotes, Numbers::ForAllButAscii, Numbers::Never];
        let mut texts = styles
            .iter()
            .flat_map(|&numbers| self.quotes.iter().map(move |&quotes| spell(value, quotes, token.escapes, numbers)));
        texts.find(|text| spelling.matches(text)).unwrap_or(usual)
    }
}

/// Which characters are written by their number, as in `\u{27}`.
#[derive(Clone, Copy, PartialEq)]
enum Numbers {
    /// Only control characters that have no shorter escape.
    Fewest,
    ForQuotes,
    ForAllButAscii,
    /// Control characters stand as they are.
    Never,
}

fn is_unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}' | '\u{2029}')
}

fn spell(value: &str, [open, close]: [char; 2], escapes: Escapes, numbers: Numbers) -> String {
    let number = |c: char| if escapes == Escapes::Json { json_number(c) } else { c.escape_unicode().to_string() };
    let mut text = String::from(open);
    for c in value.chars() {
        match (escapes, c) {
            (Escapes::Doubled, _) if c == close => text.extend([c, c]),
            (Escapes::Doubled | Escapes::None, _) => text.push(c),
            _ if c == close && numbers == Numbers::ForQuotes => text += &number(c),
            _ if c == close || c == '\\' => text.extend(['\\', c]),
            _ if !c.is_ascii() && numbers == Numbers::ForAllButAscii => text += &number(c),
            _ if numbers == Numbers::Never => text.push(c),
            (_, '\n' | '\r' | '\t') | (Escapes::Rust, '\0') => text.extend(c.escape_debug()),
            (Escapes::Json, '\u{8}') => text += "\\b",
            (Escapes::Json, '\u{c}') => text += "\\f",
            _ if is_unprintable(c) => text += &number(c),
            _ => text.push(c),
        }
    }
    text.push(close);
    text
}
