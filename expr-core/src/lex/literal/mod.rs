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
    int_as(text, "i64").map(|value| value as i64)
}

/// The least and the greatest value of a primitive integer type.
pub(crate) fn int_range(primitive: &str) -> (i128, u128) {
    let unused_bits = 128 - primitive[1..].parse().unwrap_or(usize::BITS);
    match primitive.starts_with('u') {
        true => (0, u128::MAX >> unused_bits),
        false => (i128::MIN >> unused_bits, u128::MAX >> (unused_bits + 1)),
    }
}

/// Reads an `Int` as a value of a primitive type. A `u128` that is too large for the result keeps its bits.
///
/// # Errors
/// If the text is no integer, or does not fit that type.
pub fn int_as(text: &str, primitive: &str) -> Result<i128, Box<Fault>> {
    let plain = without_underscores(text).to_ascii_lowercase();
    let (sign, unsigned) = plain.split_at(usize::from(matches!(plain.as_bytes(), [b'-' | b'+', ..])));
    let (digits, radix) = match unsigned.as_bytes() {
        [b'0', b'x', ..] => (&unsigned[2..], 16),
        [b'0', b'o', ..] => (&unsigned[2..], 8),
        [b'0', b'b', ..] => (&unsigned[2..], 2),
        _ => (unsigned, 10),
    };
    let (least, greatest) = int_range(primitive);
    let article = if primitive.starts_with('u') { "a" } else { "an" };
    let message = match u128::from_str_radix(&format!("+{digits}"), radix) {
        Ok(size) if sign == "-" && size <= least.unsigned_abs() => return Ok(size.cast_signed().wrapping_neg()),
        Ok(size) if sign != "-" && size <= greatest => return Ok(size.cast_signed()),
        Err(error) if *error.kind() != std::num::IntErrorKind::PosOverflow => {
            format!("{} cannot be read as an integer", crate::support::wording::quoted(text))
        }
        _ if sign == "-" => format!("this integer is too small for {article} {primitive}, whose minimum is {least}"),
        _ => format!("this integer is too large for {article} {primitive}, whose maximum is {greatest}"),
    };
    Err(invalid(text, message))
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

/// Reads a `Float` as a value of `f32` or `f64`.
///
/// # Errors
/// If the text is no number, or is too large for that type.
pub fn float_as(text: &str, primitive: &str) -> Result<f64, Box<Fault>> {
    let wide = float(text)?;
    // Rounding to an `f64` first could give another `f32`.
    match without_underscores(text).parse::<f32>() {
        _ if primitive != "f32" => Ok(wide),
        Ok(narrow) if narrow.is_finite() == wide.is_finite() => Ok(narrow.into()),
        _ => Err(invalid(text, "this number is too large for an f32".to_owned())),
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
    Int(i128),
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
        TokenKind::Int if let Some(primitive) = &token.primitive => Literal::Int(int_as(text, primitive)?),
        TokenKind::Float if let Some(primitive) = &token.primitive => Literal::Float(float_as(text, primitive)?),
        TokenKind::Int => Literal::Int(int(text)?.into()),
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
