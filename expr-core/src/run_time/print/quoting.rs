//! Writes the value of a `Str` between quotes that its spelling allows.

use crate::grammar::dfa::Dfa;
use crate::grammar::{Escapes, Token};
use crate::lex::literal::json_number;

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
            _ if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}') => text += &number(c),
            _ => text.push(c),
        }
    }
    text.push(close);
    text
}
