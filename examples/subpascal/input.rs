//! The integers that `read` takes.

use std::io::{self, BufRead, Read};

/// Far more than any integer needs. It keeps a stream with no blanks from filling the memory.
const MAX_WORD: usize = 64;

/// Reads no further than the next word, so that a program can hold a conversation.
pub fn next_integer(input: &mut dyn BufRead) -> Result<i64, String> {
    let mut word = Vec::new();
    while word.is_empty() || word == "\u{feff}".as_bytes() {
        word = next_word(input).map_err(|error| format!("cannot read the input: {error}"))?;
        if word.is_empty() {
            return Err("the input has no more integers".to_owned());
        }
    }
    // A word is too little of a text to decode, but it shows when the text is not UTF-8.
    let word = str::from_utf8(&word).ok().filter(|word| !word.contains('\0'));
    let word = word.ok_or("the input is in UTF-16 or a legacy code page; give it in UTF-8")?;
    let number = word.trim_start_matches('\u{feff}').parse().ok().filter(|_| word.len() < MAX_WORD);
    number.ok_or_else(|| format!("expected a 64-bit integer in the input, found `{}`", word.escape_debug()))
}

fn next_word(input: &mut dyn BufRead) -> io::Result<Vec<u8>> {
    let is_blank = |byte: &io::Result<u8>| byte.as_ref().is_ok_and(u8::is_ascii_whitespace);
    input.bytes().skip_while(is_blank).take_while(|byte| !is_blank(byte)).take(MAX_WORD).collect()
}
