//! Reads and writes a `Str`, with each kind of [`Escapes`].

use crate::grammar::Escapes;
use crate::lex::run::find;
use crate::support::error::{ErrorKind, Fault};

use crate::support::wording::quoted;
use std::borrow::Cow;

/// Reads a `Str`: what stands between its first and last character, with the escapes undone.
///
/// # Errors
/// On a bad escape, whose bytes in `text` are the error's span.
#[inline]
pub fn string(text: &str, escapes: Escapes) -> Result<Cow<'_, str>, Box<Fault>> {
    let plain = if matches!(escapes, Escapes::Rust | Escapes::Json) { find(text.as_bytes(), 0, SPECIAL) } else { 0 };
    match text.as_bytes() {
        [..0x80, .., ..0x80] if plain == text.len() => Ok(text[1..text.len() - 1].into()),
        _ => unescaped(text, escapes, plain),
    }
}

/// What does not stand for itself in a string with backslash escapes.
const SPECIAL: [u8; 2] = [b'\\', b'\r'];

/// The first `plain` bytes of `text` are known to stand for themselves.
fn unescaped(text: &str, escapes: Escapes, plain: usize) -> Result<Cow<'_, str>, Box<Fault>> {
    let mut inner = text.chars();
    let (open, close) = (inner.next().unwrap_or('"'), inner.next_back().unwrap_or('"'));
    let mut rest = inner.as_str();
    let mut buffer = [0; 4];
    let close_text = &*close.encode_utf8(&mut buffer);
    let escape_byte = match escapes {
        Escapes::Rust | Escapes::Json => b'\\',
        Escapes::Doubled => close_text.as_bytes()[0],
        Escapes::None => b'\r',
    };
    let next_special = |text: &str, from: usize| match escape_byte {
        b'\\' => Some(find(text.as_bytes(), from, SPECIAL)).filter(|&end| end < text.len()),
        _ => text.bytes().position(|byte| byte == escape_byte || byte == b'\r'),
    };
    let mut next = next_special(rest, plain.saturating_sub(open.len_utf8()).min(rest.len()));
    if next.is_none() {
        return Ok(rest.into());
    }
    let inner_end = open.len_utf8() + rest.len();
    let mut value = String::with_capacity(rest.len());
    while let Some(at) = next {
        value += &rest[..at];
        let (special, after) = rest[at..].split_at(rest[at..].ceil_char_boundary(1));
        rest = if special == "\r" {
            // The value does not depend on how the file ends its lines.
            value.push('\n');
            after.strip_prefix('\n').unwrap_or(after)
        } else if escapes == Escapes::Doubled {
            value += special;
            if special == close_text { after.strip_prefix(close).unwrap_or(after) } else { after }
        } else if escapes == Escapes::Rust && after.starts_with(['\n', '\r']) {
            after.trim_start_matches([' ', '\t', '\n', '\r'])
        } else {
            let read = if escapes == Escapes::Json { json_escape } else { rust_escape };
            let (c, length) = read(after, close).map_err(|BadEscape { length, cure }| {
                let start = inner_end - after.len() - 1;
                let span = start..start + 1 + length;
                let message = format!("invalid escape {} in this string; {cure}", quoted(&text[span.clone()]));
                Fault::new(ErrorKind::InvalidLiteral, span, message)
            })?;
            value.push(c);
            &after[length..]
        };
        next = next_special(rest, 0);
    }
    Ok((value + rest).into())
}

/// The character that an escape stands for, and the escape's length after its backslash.
type Escape = Result<(char, usize), BadEscape>;

struct BadEscape {
    /// How many bytes after the backslash belong to it.
    length: usize,
    cure: String,
}

fn bad(length: usize, cure: impl Into<String>) -> Escape {
    Err(BadEscape { length, cure: cure.into() })
}

/// The value and the length of the hexadecimal digits that `text` starts with, up to `most` of them.
fn hex(text: &str, most: usize) -> (u32, usize) {
    let digits = text.chars().take(most).map_while(|c| c.to_digit(16));
    digits.fold((0, 0), |(value, length), digit| (value * 16 + digit, length + 1))
}

/// Joins the `D83D` and `\uDE00` at the start of `text` into one character.
fn surrogate_pair(text: &str) -> Option<char> {
    let ((high, 4), (low, 4)) = (hex(text, 4), hex(text.get(4..)?.strip_prefix("\\u")?, 4)) else { return None };
    char::decode_utf16([high as u16, low as u16]).next()?.ok().filter(|c| c.len_utf16() == 2)
}

/// The cure for an escape of another language, if `text` starts with one that is known.
fn foreign_escape(text: &str, write: fn(char) -> String) -> Escape {
    let number = |digits: usize| match hex(&text[1..], digits) {
        (value, length) if length == digits => char::from_u32(value).map(|c| (c, 1 + digits)),
        _ => None,
    };
    let meant = match text.chars().next() {
        Some('0') => Some(('\0', 1)),
        Some('a') => Some(('\u{7}', 1)),
        Some('b') => Some(('\u{8}', 1)),
        Some('v') => Some(('\u{b}', 1)),
        Some('f') => Some(('\u{c}', 1)),
        Some('e') => Some(('\u{1b}', 1)),
        Some('x') => number(2),
        Some('u') => surrogate_pair(&text[1..]).map(|c| (c, 11)).or_else(|| number(4)),
        Some('U') => number(8),
        _ => None,
    };
    match meant {
        // `C:\files` is as likely as a form feed.
        Some((c, 1)) => bad(1, format!("write `\\\\` for a backslash, or `{}` for that control character", write(c))),
        Some((c, length)) => bad(length, format!("write it as `{}`", write(c))),
        None => bad(text.ceil_char_boundary(1), "write `\\\\` for a backslash"),
    }
}

fn rust_escape(text: &str, quote: char) -> Escape {
    match text.chars().next() {
        Some('n') => Ok(('\n', 1)),
        Some('r') => Ok(('\r', 1)),
        Some('t') => Ok(('\t', 1)),
        Some('0') => Ok(('\0', 1)),
        Some('x') if let (value @ ..0x80, 2) = hex(&text[1..], 2) => Ok((char::from(value as u8), 3)),
        Some('x') if let (_, length @ ..2) = hex(&text[1..], 2) => {
            bad(1 + length, "`\\x` takes two hexadecimal digits, as in `\\x41`, and a backslash is `\\\\`")
        }
        Some('u') if text[1..].starts_with('{') => braced_escape(text),
        Some('u')
            if !matches!(hex(&text[1..], 4), (..0xd800 | 0xe000.., 4)) && surrogate_pair(&text[1..]).is_none() =>
        {
            let length = 1 + hex(&text[1..], 4).1;
            bad(length, "`\\u` takes a character's number in braces, as in `\\u{e9}`, and a backslash is `\\\\`")
        }
        Some(c) if matches!(c, '\\' | '\'' | '"') || c == quote => Ok((c, c.len_utf8())),
        _ => foreign_escape(text, |c| c.escape_unicode().to_string()),
    }
}

/// Reads `u{…}`.
fn braced_escape(text: &str) -> Escape {
    let digits = text[2..].split(|c: char| !c.is_ascii_alphanumeric() && c != '_').next().unwrap_or_default();
    if !text[2 + digits.len()..].starts_with('}') {
        return bad(2 + digits.len(), "end it with `}`");
    }
    let (plain, length) = (digits.replace('_', ""), digits.len() + 3);
    match hex(&plain, 6) {
        (value, count @ 1..) if count == plain.len() && !digits.starts_with('_') => match char::from_u32(value) {
            Some(c) => Ok((c, length)),
            None => bad(length, "no character has this number; they end at 10FFFF, and leave out D800 to DFFF"),
        },
        _ => bad(length, "write one to six hexadecimal digits between the braces"),
    }
}

fn json_escape(text: &str, quote: char) -> Escape {
    match text.chars().next() {
        Some('n') => Ok(('\n', 1)),
        Some('r') => Ok(('\r', 1)),
        Some('t') => Ok(('\t', 1)),
        Some('b') => Ok(('\u{8}', 1)),
        Some('f') => Ok(('\u{c}', 1)),
        Some('u') => match hex(&text[1..], 4) {
            (value, 4) if let Some(c) = char::from_u32(value) => Ok((c, 5)),
            _ if let Some(c) = surrogate_pair(&text[1..]) => Ok((c, 11)),
            (_, 4) => bad(5, "this is half of a surrogate pair; write both halves, as in `\\ud83d\\ude00`"),
            _ if let Ok((c, length)) = rust_escape(text, quote) => {
                bad(length, format!("write it as `{}`", json_number(c)))
            }
            (_, length) => {
                bad(1 + length, "`\\u` takes four hexadecimal digits, as in `\\u00e9`, and a backslash is `\\\\`")
            }
        },
        Some(c) if matches!(c, '\\' | '/' | '"') || c == quote => Ok((c, c.len_utf8())),
        Some('\'') => bad(1, "write `'` with no backslash"),
        _ => foreign_escape(text, json_number),
    }
}

/// The JSON escape that gives `c` by its number.
pub(crate) fn json_number(c: char) -> String {
    c.encode_utf16(&mut [0; 2]).iter().map(|unit| format!("\\u{unit:04x}")).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn strings_follow_rusts_escapes() {
        assert_eq!(string("\"a\\n\\x41\\u{3_bb}\\\r\n   b\r\nc\"", Escapes::Rust).unwrap(), "a\nAλb\nc");
        for bad in [r#""\q""#, r#""\x80""#, r#""\x+1""#, r#""\u{d800}""#, r#""\u{}""#, r#""\xλ""#, r#""\""#] {
            assert!(string(bad, Escapes::Rust).is_err(), "{bad}");
        }
    }
}
