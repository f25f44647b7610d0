//! The values of the built-in tokens: from text, and back.

use crate::grammar::TokenKind;
use crate::spelling::Dfa;
use std::borrow::Cow;

/// Why a token's text has no value.
pub type Invalid = String;

/// Reads an `Int`. A respelt one may also have a sign, `_` between digits, and a radix prefix.
///
/// # Errors
/// If the text is no integer, or does not fit an `i64`.
#[inline]
pub fn int(text: &str) -> Result<i64, Invalid> {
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
fn any_int(text: &str) -> Result<i64, Invalid> {
    use std::num::IntErrorKind::{NegOverflow, PosOverflow};
    let plain = without_underscores(text).to_ascii_lowercase();
    let (sign, unsigned) = plain.split_at(usize::from(matches!(plain.as_bytes(), [b'-' | b'+', ..])));
    let (digits, radix) = match unsigned.as_bytes() {
        [b'0', b'x', ..] => (&unsigned[2..], 16),
        [b'0', b'o', ..] => (&unsigned[2..], 8),
        [b'0', b'b', ..] => (&unsigned[2..], 2),
        _ => (unsigned, 10),
    };
    i64::from_str_radix(&format!("{sign}{digits}"), radix).map_err(|error| match error.kind() {
        PosOverflow => format!("this integer is too large for an i64, whose maximum is {}", i64::MAX),
        NegOverflow => format!("this integer is too small for an i64, whose minimum is {}", i64::MIN),
        _ => format!("{} cannot be read as an integer", crate::wording::quoted(text)),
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
pub fn float(text: &str) -> Result<f64, Invalid> {
    match text.parse::<f64>().or_else(|_| without_underscores(text).parse()) {
        Ok(value) if value.is_infinite() && text.as_bytes().iter().any(u8::is_ascii_digit) => {
            Err("this number is too large for an f64".to_owned())
        }
        Ok(value) => Ok(value),
        Err(_) => Err(format!("{} cannot be read as a number", crate::wording::quoted(text))),
    }
}

/// Reads a `Bool`.
///
/// # Errors
/// If a respelt `Bool` matched some other word.
pub fn bool(text: &str) -> Result<bool, Invalid> {
    let value = text.eq_ignore_ascii_case("true");
    if value || text.eq_ignore_ascii_case("false") {
        Ok(value)
    } else {
        Err(format!("{} is neither true nor false", crate::wording::quoted(text)))
    }
}

/// Reads a `Str`: what stands between the quotes, with Rust's escapes undone.
///
/// # Errors
/// On an escape that Rust would refuse.
pub fn string(text: &str) -> Result<Cow<'_, str>, Invalid> {
    let mut inner = text.chars();
    let (_, quote) = (inner.next(), inner.next_back());
    let mut rest = inner.as_str();
    let next_special = |text: &str| text.as_bytes().iter().position(|&byte| byte == b'\\' || byte == b'\r');
    if next_special(rest).is_none() {
        return Ok(rest.into());
    }
    let mut value = String::new();
    while let Some(at) = next_special(rest) {
        value += &rest[..at];
        let (special, after) = rest[at..].split_at(1);
        rest = if special == "\r" {
            // The value does not depend on how the file ends its lines.
            value.push('\n');
            after.strip_prefix('\n').unwrap_or(after)
        } else if matches!(after.as_bytes(), [b'\n' | b'\r', ..]) {
            after.trim_start_matches([' ', '\t', '\n', '\r'])
        } else {
            let (c, rest) = escape(after, quote).ok_or_else(|| {
                let letter = &after[..after.ceil_char_boundary(1)];
                format!("invalid escape `\\{letter}` in this string; write `\\\\` for a backslash")
            })?;
            value.push(c);
            rest
        };
    }
    Ok((value + rest).into())
}

/// The character that the escape at the start of `text` stands for, and the text after it.
fn escape(text: &str, quote: Option<char>) -> Option<(char, &str)> {
    let hex = |digits: &str| u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'));
    let letter = text.chars().next()?;
    let rest = &text[letter.len_utf8()..];
    Some(match letter {
        'n' => ('\n', rest),
        'r' => ('\r', rest),
        't' => ('\t', rest),
        '0' => ('\0', rest),
        'x' => (char::from_u32(hex(rest.get(..2)?)?).filter(char::is_ascii)?, &rest[2..]),
        'u' => {
            let (digits, rest) = rest.strip_prefix('{')?.split_once('}')?;
            let plain = without_underscores(digits);
            if plain.len() > 6 || digits.starts_with('_') {
                return None;
            }
            (char::from_u32(hex(&plain)?)?, rest)
        }
        _ if matches!(letter, '\\' | '\'' | '"') || Some(letter) == quote => (letter, rest),
        _ => return None,
    })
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
pub fn read(kind: TokenKind, text: &str) -> Result<Literal<'_>, Invalid> {
    Ok(match kind {
        TokenKind::Int => Literal::Int(int(text)?),
        TokenKind::Bool => Literal::Bool(bool(text)?),
        TokenKind::Float => Literal::Float(float(text)?),
        TokenKind::Str => Literal::Text(string(text)?),
        _ => Literal::Text(text.into()),
    })
}

/// The first candidate that the spelling allows; failing that, the first.
fn best(candidates: &[String], spelling: Option<&Dfa>) -> String {
    let allowed = spelling.and_then(|dfa| candidates.iter().find(|text| dfa.matches(text)));
    allowed.unwrap_or(&candidates[0]).clone()
}

/// Writes a respelt `Int`.
pub(crate) fn spell_int(value: i64, spelling: &Dfa) -> String {
    let (sign, n) = (if value < 0 { "-" } else { "" }, value.unsigned_abs());
    let candidates = [
        value.to_string(),
        format!("{value:+}"),
        format!("{sign}{n:#x}"),
        format!("{sign}{n:#X}"),
        format!("{sign}{n:#o}"),
        format!("{sign}{n:#b}"),
    ];
    best(&candidates, Some(spelling))
}

/// Writes a `Float`, with the point that the built-in spelling needs.
pub(crate) fn spell_float(value: f64, spelling: Option<&Dfa>) -> String {
    let with_point = |text: String| match text.split_once('e') {
        _ if text.contains('.') || !value.is_finite() => text,
        Some((digits, exponent)) => format!("{digits}.0e{exponent}"),
        None => text + ".0",
    };
    let shortest = with_point(format!("{value:?}"));
    if spelling.is_none() {
        return shortest;
    }
    let (plain, scientific) = (value.to_string(), format!("{value:e}"));
    best(&[shortest, with_point(plain.clone()), plain, with_point(scientific.clone()), scientific], spelling)
}

/// Writes a respelt `Bool`, if the spelling allows it in some letter case.
pub(crate) fn spell_bool(value: bool, spelling: &Dfa) -> Option<&'static str> {
    let candidates = if value { ["true", "True", "TRUE"] } else { ["false", "False", "FALSE"] };
    candidates.iter().find(|text| spelling.matches(text)).copied()
}

/// The quotes of a `Str` with this spelling.
pub(crate) fn quotes(spelling: Option<&Dfa>) -> [char; 2] {
    let shortest = spelling.and_then(Dfa::shortest_match).unwrap_or_default();
    [shortest.chars().next().unwrap_or('"'), shortest.chars().next_back().unwrap_or('"')]
}

/// Writes a `Str` on one line.
pub(crate) fn spell_string(value: &str, [open, close]: [char; 2], spelling: Option<&Dfa>) -> String {
    let spell = |quote_by_number: bool| {
        let mut text = String::from(open);
        for c in value.chars() {
            match c {
                _ if c == close && quote_by_number => text += &c.escape_unicode().to_string(),
                _ if c == close || c == '\\' => {
                    text.push('\\');
                    text.push(c);
                }
                _ if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}') => text += &c.escape_debug().to_string(),
                _ => text.push(c),
            }
        }
        text.push(close);
        text
    };
    if spelling.is_some() { best(&[spell(false), spell(true)], spelling) } else { spell(false) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn integers_stop_at_the_ends_of_i64() {
        assert_eq!(int("9223372036854775807"), Ok(i64::MAX));
        assert_eq!(int("-0x8000_0000_0000_0000"), Ok(i64::MIN));
        assert_eq!(int("000000000000000000000012"), Ok(12));
        assert!(int("9223372036854775808").unwrap_err().contains("too large"));
    }

    #[test]
    fn strings_follow_rusts_escapes() {
        assert_eq!(string("\"a\\n\\x41\\u{3_bb}\\\r\n   b\r\nc\"").unwrap(), "a\nAλb\nc");
        for bad in [r#""\q""#, r#""\x80""#, r#""\x+1""#, r#""\u{d800}""#, r#""\u{}""#, r#""\xλ""#] {
            assert!(string(bad).is_err(), "{bad}");
        }
        let value = "\"\\\0\r\n\u{7f}é\u{2028}";
        assert_eq!(string(&spell_string(value, ['"'; 2], None)).unwrap(), value);
    }

    #[test]
    fn floats_always_have_a_point() {
        assert_eq!([1e21, 2.0, 1.5e-9].map(|value| spell_float(value, None)), ["1.0e21", "2.0", "1.5e-9"]);
    }
}
