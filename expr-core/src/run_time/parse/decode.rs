//! From the bytes of a file to its text.

use super::Limits;
use crate::run_time::parse::ParseError;
use crate::support::error::{ErrorKind, Fault};
use std::borrow::Cow;

/// The text of a file in UTF-8, or in UTF-16 with a byte-order mark.
///
/// This is the text that [`parse_bytes`](crate::parse_bytes) reads, and so the one to give to
/// [`ParseError::render`]. A byte-order mark stays at its start.
///
/// # Errors
/// For any other bytes, with a message that names the probable encoding.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, ParseError> {
    Limits::default().check_length(bytes.len()).map_err(|fault| ParseError::new(fault, ""))?;
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => Err(refusal("", "the input is in UTF-32")),
        [0xff, 0xfe, ..] => utf16(bytes, u16::from_le_bytes).map(Cow::Owned),
        [0xfe, 0xff, ..] => utf16(bytes, u16::from_be_bytes).map(Cow::Owned),
        [1..0x80, 0, 0, 0, ..] | [0, 0, 0, 1..0x80, ..] => Err(refusal("", "the input seems to be in UTF-32")),
        _ if is_unmarked_utf16(bytes) => Err(refusal("", "the input seems to be in UTF-16 with no byte-order mark")),
        _ => str::from_utf8(bytes).map(Cow::Borrowed).map_err(|error| {
            let (valid, rest) = bytes.split_at(error.valid_up_to());
            let cause = match error.error_len() {
                None if rest.len() > 1 => "the input ends in the middle of a UTF-8 character".to_owned(),
                _ => format!(
                    "the byte {:#04x} is not UTF-8; the input may be in a legacy code page such as Windows-1252 or Latin-1",
                    rest[0]
                ),
            };
            refusal(&String::from_utf8_lossy(valid), &cause)
        }),
    }
}

/// Source text is mostly ASCII, so in UTF-16 most of the bytes on one side are zero.
fn is_unmarked_utf16(bytes: &[u8]) -> bool {
    let pairs = || bytes.chunks_exact(2).take(64);
    let zeros = |side: usize| pairs().filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count();
    bytes.len().is_multiple_of(2) && zeros(0).max(zeros(1)) * 2 > pairs().count()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, ParseError> {
    let (pairs, odd) = bytes.as_chunks();
    let mut text = String::with_capacity(pairs.len());
    for c in char::decode_utf16(pairs.iter().copied().map(unit)) {
        match c {
            Ok(c) => text.push(c),
            Err(_) => return Err(refusal(&text, "the input is marked as UTF-16, but has an unpaired surrogate")),
        }
    }
    if odd.is_empty() { Ok(text) } else { Err(refusal(&text, "the input ends in the middle of a UTF-16 character")) }
}

/// An error at the end of the text that could be read.
fn refusal(read: &str, cause: &str) -> ParseError {
    ParseError::new(Fault::new(ErrorKind::Encoding, read.len()..read.len(), format!("{cause}; save it as UTF-8")), read)
}
