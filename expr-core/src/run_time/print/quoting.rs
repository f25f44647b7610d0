//! Writes the value of a `Str` between quotes that its spelling allows.

use crate::grammar::dfa::Dfa;
use crate::grammar::{Escapes, Token};
use crate::lex::literal::json_number;
use crate::lex::run::Run;

/// How the values of one `Str` token are written.
#[derive(Debug)]
pub(super) struct Quoting {
    /// The pairs of quotes that its spelling allows, the usual one first.
    quotes: Vec<[char; 2]>,
}

impl Quoting {
    pub fn new(spelling: Option<&Dfa>) -> Self {
        Self { quotes: spelling.map_or_else(|| vec![['"'; 2]], Dfa::ends_of_matches) }
    }

    /// Writes `value` in the usual way, which the token's spelling may refuse.
    pub fn usual(&self, value: &str, token: &Token, text: &mut String) {
        write(value, self.quotes[0], token.escapes, Numbers::Fewest, text);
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

fn spell(value: &str, quotes: [char; 2], escapes: Escapes, numbers: Numbers) -> String {
    let mut text = String::new();
    write(value, quotes, escapes, numbers, &mut text);
    text
}

/// How many bytes at the start of `value` stand as they are, between `"` and with [`Numbers::Fewest`].
fn plain_length(value: &str) -> usize {
    const PLAIN: Run = Run::new([[b' ', b'"'], [b'"' + 1, b'\\'], [b'\\' + 1, 0x7f]], true);
    let plain = &value.as_bytes()[..PLAIN.end(value.as_bytes(), 0)];
    // These two bytes start the other control characters, and the line separators.
    if plain.iter().fold(false, |is_found, byte| is_found | (byte | 0x20 == 0xe2)) {
        plain.iter().position(|byte| matches!(byte, 0xc2 | 0xe2)).unwrap_or(0)
    } else {
        plain.len()
    }
}

fn write(mut value: &str, [open, close]: [char; 2], escapes: Escapes, numbers: Numbers, text: &mut String) {
    let number = |c: char| if escapes == Escapes::Json { json_number(c) } else { c.escape_unicode().to_string() };
    text.push(open);
    loop {
        let (plain, rest) =
            value.split_at(if close == '"' && numbers == Numbers::Fewest { plain_length(value) } else { 0 });
        *text += plain;
        let Some(c) = rest.chars().next() else { break };
        value = &rest[c.len_utf8()..];
        match (escapes, c) {
            (Escapes::Doubled, _) if c == close => text.extend([c, c]),
            (Escapes::Doubled | Escapes::None, _) => text.push(c),
            _ if c == close && numbers == Numbers::ForQuotes => *text += &number(c),
            _ if c == close || c == '\\' => text.extend(['\\', c]),
            _ if !c.is_ascii() && numbers == Numbers::ForAllButAscii => *text += &number(c),
            _ if numbers == Numbers::Never => text.push(c),
            (_, '\n' | '\r' | '\t') | (Escapes::Rust, '\0') => text.extend(c.escape_debug()),
            (Escapes::Json, '\u{8}') => *text += "\\b",
            (Escapes::Json, '\u{c}') => *text += "\\f",
            _ if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}') => *text += &number(c),
            _ => text.push(c),
        }
    }
    text.push(close);
}
