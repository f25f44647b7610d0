//! Where the built-in tokens and comments end.

use super::run::find;
use super::trie::other_cases;
use crate::grammar::{Comment, TokenKind};

static WORD_BYTES: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0u8);
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
        byte += 1;
    }
    table
};

/// Whether a token of this kind, in its default spelling, can start with `byte`. `Bool` is fixed
/// text, and is found among the terminals.
pub(super) fn can_start(kind: TokenKind, byte: u8) -> bool {
    match kind {
        TokenKind::Ident => byte.is_ascii_alphabetic() || byte == b'_' || !byte.is_ascii(),
        TokenKind::Int | TokenKind::Float => byte.is_ascii_digit(),
        TokenKind::Str => byte == b'"',
        _ => false,
    }
}

/// The end of a token whose first byte passed [`can_start`].
pub(super) fn end_of(kind: TokenKind, text: &str, start: usize) -> Option<usize> {
    let bytes = text.as_bytes();
    match kind {
        TokenKind::Ident => {
            let first = text[start..].chars().next().filter(|&c| c == '_' || unicode_ident::is_xid_start(c))?;
            Some(word_end(text, start + first.len_utf8()))
        }
        TokenKind::Int => Some(digits_end(bytes, start)),
        TokenKind::Float => float_end(bytes, start),
        _ => string_end(bytes, start),
    }
}

/// Whether `c` can stand inside a name.
#[inline]
pub(super) fn is_word_character(c: char) -> bool {
    if c.is_ascii() { WORD_BYTES[c as usize] } else { unicode_ident::is_xid_continue(c) }
}

#[inline]
pub(super) fn starts_with_word_character(text: &str) -> bool {
    matches!(text.chars().next(), Some(c) if is_word_character(c))
}

#[inline]
pub(super) fn word_end(text: &str, mut end: usize) -> usize {
    let bytes = text.as_bytes();
    while end < bytes.len() && WORD_BYTES[bytes[end] as usize] {
        end += 1;
    }
    if end < bytes.len() && bytes[end] >= 0x80 { unicode_word_end(text, end) } else { end }
}

#[cold]
fn unicode_word_end(text: &str, from: usize) -> usize {
    text[from..].find(|c| !unicode_ident::is_xid_continue(c)).map_or(text.len(), |length| from + length)
}

#[inline]
pub(super) fn digits_end(bytes: &[u8], mut end: usize) -> usize {
    while end < bytes.len() && bytes[end].is_ascii_digit() {
        end += 1;
    }
    end
}

fn float_end(bytes: &[u8], start: usize) -> Option<usize> {
    let digits = |from: usize| Some(digits_end(bytes, from)).filter(|&end| end > from);
    let whole = digits(start)?;
    let fraction = if bytes.get(whole) == Some(&b'.') { digits(whole + 1) } else { None };
    let end = fraction.unwrap_or(whole);
    let exponent = match bytes[end..] {
        [b'e' | b'E', b'+' | b'-', ..] => digits(end + 2),
        [b'e' | b'E', ..] => digits(end + 1),
        _ => None,
    };
    exponent.or(fraction)
}

fn string_end(bytes: &[u8], start: usize) -> Option<usize> {
    let mut at = start + 1;
    while at < bytes.len() {
        at = find(bytes, at, [b'"', b'\\']);
        if bytes.get(at) == Some(&b'"') {
            return Some(at + 1);
        }
        at += 2;
    }
    None
}

/// The end of a comment whose opener ends at `at`. A line comment ends before its line break.
pub(super) fn comment_end(comment: &Comment, ignore_case: bool, bytes: &[u8], mut at: usize) -> Option<usize> {
    let Some(close) = &comment.close else {
        return Some(find(bytes, at, [b'\n', b'\r']));
    };
    let end_of_mark = |mark: &str, at: usize| mark_end(mark, ignore_case, bytes, at);
    let mut depth = 1usize;
    while depth > 0 {
        if let Some(end) = end_of_mark(close, at) {
            (depth, at) = (depth - 1, end);
        } else if comment.nests
            && let Some(end) = end_of_mark(&comment.open, at)
        {
            (depth, at) = (depth + 1, end);
        } else if at < bytes.len() {
            at += 1;
        } else {
            return None;
        }
    }
    Some(at)
}

/// The end of `mark`, if it stands at `at`. With `ignore_case`, letters fold as they do in terminals.
#[inline]
pub(super) fn mark_end(mark: &str, ignore_case: bool, bytes: &[u8], at: usize) -> Option<usize> {
    if ignore_case {
        end_in_any_case(mark, bytes, at)
    } else {
        bytes[at..].starts_with(mark.as_bytes()).then_some(at + mark.len())
    }
}

fn end_in_any_case(mark: &str, bytes: &[u8], at: usize) -> Option<usize> {
    mark.chars().try_fold(at, |at, c| {
        let is_here = |c: &char| bytes[at..].starts_with(c.encode_utf8(&mut [0; 4]).as_bytes());
        Some(at + other_cases(c).chain([c]).find(is_here)?.len_utf8())
    })
}
