//! Where the built-in tokens and comments end.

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
    let point = digits(start).filter(|&end| bytes.get(end) == Some(&b'.'))?;
    let end = digits(point + 1)?;
    let exponent = match bytes[end..] {
        [b'e' | b'E', b'+' | b'-', ..] => digits(end + 2),
        [b'e' | b'E', ..] => digits(end + 1),
        _ => None,
    };
    Some(exponent.unwrap_or(end))
}

fn string_end(bytes: &[u8], start: usize) -> Option<usize> {
    let mut at = start + 1;
    loop {
        match bytes.get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

/// The end of a comment whose opener ends at `at`. A line comment leaves its line break.
pub(super) fn comment_end(comment: &Comment, ignore_case: bool, bytes: &[u8], mut at: usize) -> Option<usize> {
    let Some(close) = &comment.close else {
        return Some(bytes[at..].iter().position(|byte| matches!(byte, b'\n' | b'\r')).map_or(bytes.len(), |n| at + n));
    };
    let has = |mark: &str, at: usize| {
        let found = bytes.get(at..at + mark.len()).unwrap_or_default();
        if ignore_case { found.eq_ignore_ascii_case(mark.as_bytes()) } else { found == mark.as_bytes() }
    };
    let mut depth = 1usize;
    while depth > 0 {
        if has(close, at) {
            (depth, at) = (depth - 1, at + close.len());
        } else if comment.nests && has(&comment.open, at) {
            (depth, at) = (depth + 1, at + comment.open.len());
        } else if at < bytes.len() {
            at += 1;
        } else {
            return None;
        }
    }
    Some(at)
}
