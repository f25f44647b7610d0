//! The values of the built-in tokens: from text, and back.
//!
//! The span of an error here counts from the start of the token.

mod string;

#[cfg(feature = "run-time")]
pub(crate) use string::json_number;
pub use string::string;

use crate::grammar::dfa::Dfa;
use crate::grammar::{Token, TokenKind};
use crate::support::error::{ErrorKind, Fault};
use std::borrow::Cow;

/// An error that marks all of the token `text`.
fn invalid(text: &str, message: String) -> Box<Fault> {
    Fault::new(ErrorKind::InvalidLiteral, 0..text.len(), message)
}

/// Reads an `Int`. A respelt one may also have a sign, `_` between digits, and a radix prefix.
///
/// # Errors
/// If the text is no integer, or does not fit an `i64`.
#[inline]
pub fn int(text: &str) -> Result<i64, Box<Fault>> {
    if text.len() > 18 {
        return any_int(text);
    }
    let mut value = 0;
    for byte in text.bytes() {
        let digit = byte.wrapping_sub(b'0');
        if digit > 9 {
            return any_int(text);
        }
        value = value * 10 + i64::from(digit);
    }
    Ok(value)
}

#[cold]
fn any_int(text: &str) -> Result<i64, Box<Fault>> {
    use std::num::IntErrorKind::{NegOverflow, PosOverflow};
    let plain = without_underscores(text).to_ascii_lowercase();
    let (sign, unsigned) = plain.split_at(usize::from(matches!(plain.as_bytes(), [b'-' | b'+', ..])));
    let (digits, radix) = match unsigned.as_bytes() {
        [b'0', b'x', ..] => (&unsigned[2..], 16),
        [b'0', b'o', ..] => (&unsigned[2..], 8),
        [b'0', b'b', ..] => (&unsigned[2..], 2),
        _ => (unsigned, 10),
    };
    i64::from_str_radix(&format!("{sign}{digits}"), radix).map_err(|error| {
        invalid(
            text,
            match error.kind() {
                PosOverflow => format!("this integer is too large for an i64, whose maximum is {}", i64::MAX),
                NegOverflow => format!("this integer is too small for an i64, whose minimum is {}", i64::MIN),
                _ => format!("{} cannot be read as an integer", crate::support::wording::quoted(text)),
            },
        )
    })
}

fn without_underscores(text: &str) -> String {
    let mut plain = String::new();
    for c in text.chars() {
        if c != '_' {
            plain.push(c);
        }
    }
    plain
}

/// Reads a `Float`.
///
/// # Errors
/// If the text is no number, or is too large for an `f64`.
pub fn float(text: &str) -> Result<f64, Box<Fault>> {
    match text.parse::<f64>().or_else(|_| without_underscores(text).parse()) {
        Ok(value) if value.is_infinite() && text.as_bytes().iter().any(u8::is_ascii_digit) => {
            Err(invalid(text, "this number is too large for an f64".to_owned()))
        }
        Ok(value) => Ok(value),
        Err(_) => Err(invalid(text, format!("{} cannot be read as a number", crate::support::wording::quoted(text)))),
    }
}

/// Reads a `Bool`.
///
/// # Errors
/// If a respelt `Bool` matched some other word.
pub fn bool(text: &str) -> Result<bool, Box<Fault>> {
    let value = text.eq_ignore_ascii_case("true");
    if value || text.eq_ignore_ascii_case("false") {
        Ok(value)
    } else {
        Err(invalid(text, format!("{} is neither true nor false", crate::support::wording::quoted(text))))
    }
}

/// The value of a token.
#[derive(Clone, Debug, PartialEq)]
pub enum Literal<'a> {
    /// That of an `Int`.
    Int(i64),
    /// That of a `Bool`.
    Bool(bool),
    /// That of a `Float`.
    Float(f64),
    /// That of any other token.
    Text(Cow<'a, str>),
}

/// Reads a token of any kind.
///
/// # Errors
/// If the text has no value of that kind.
pub fn read<'t>(token: &Token, text: &'t str) -> Result<Literal<'t>, Box<Fault>> {
    Ok(match token.kind {
        TokenKind::Int => Literal::Int(int(text)?),
        TokenKind::Bool => Literal::Bool(bool(text)?),
        TokenKind::Float => Literal::Float(float(text)?),
        TokenKind::Str => Literal::Text(string(text, token.escapes)?),
        _ => Literal::Text(text.into()),
    })
}

/// Writes a respelt `Bool`, if the spelling allows it in some letter case.
pub(crate) fn spell_bool(value: bool, spelling: &Dfa) -> Option<&'static str> {
    let candidates = if value { ["true", "True", "TRUE"] } else { ["false", "False", "FALSE"] };
    candidates.iter().find(|text| spelling.matches(text)).copied()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_stop_at_the_ends_of_i64() {
        assert_eq!(int("9223372036854775807"), Ok(i64::MAX));
        assert_eq!(int("-0x8000_0000_0000_0000"), Ok(i64::MIN));
        assert_eq!(int("000000000000000000000012"), Ok(12));
        assert!(int("9223372036854775808").unwrap_err().message.contains("too large"));
    }
}
