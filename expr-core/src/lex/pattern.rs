//! Runs the automaton of a regular expression over bytes.

use super::built_in::{is_word_character, starts_with_word_character};
use super::run::Run;
use crate::grammar::TokenId;
use crate::grammar::dfa::{DEAD, Dfa, START};
use std::collections::HashMap;

/// Stands in a row for a byte beyond ASCII, where the next state depends on the whole character. No row has this index.
const DECODE: u16 = u16::MAX;
/// A [`Memo`] has an entry only about once in this many bytes.
const CHECKPOINT: usize = 32;
/// A scan that wastes more bytes than this turns the [`Memo`] on.
pub(super) const LONG_SCAN: usize = 4 * CHECKPOINT;

/// A [`Dfa`], with a table that spares most characters their decoding.
#[derive(Debug)]
pub(super) struct Pattern {
    pub dfa: Dfa,
    rows: Vec<Row>,
}

#[derive(Debug)]
struct Row {
    /// The next state for each byte. A state that every character beyond ASCII leads back to stays on each byte of those.
    next: [u16; 256],
    accepts: bool,
    needs_boundary: bool,
    /// Bytes that leave the state as it is, such as the inside of a string.
    run: Option<Run>,
}

/// The end of the longest match that follows from a token, a state of its automaton and an offset; 0 if none does.
/// Without it, a token that reads far ahead in vain would make the lexer take quadratic time.
pub(super) type Memo = HashMap<(TokenId, u16, usize), usize>;

impl Pattern {
    pub fn new(dfa: &Dfa) -> Self {
        let mut rows = Vec::new();
        for state in 0..dfa.accepting.len() {
            let targets = &dfa.transitions[state * dfa.classes..];
            let (mut stays, mut dies) = (true, true);
            for run in 0..dfa.run_starts.len() {
                let is_ascii = matches!(dfa.run_starts.get(run + 1), Some(..=0x80));
                if !is_ascii && !matches!(dfa.run_starts[run], 0xd800..0xe000 | 0x11_0000..) {
                    let target = targets[dfa.run_classes[run] as usize];
                    (stays, dies) = (stays && target as usize == state, dies && target == DEAD);
                }
            }
            let mut next = [if dies {
                DEAD
            } else if stays {
                state as u16
            } else {
                DECODE
            }; 256];
            let mut byte = 0;
            while byte < 128 {
                next[byte] = targets[dfa.ascii_classes[byte] as usize];
                byte += 1;
            }
            let needs_boundary = dfa.needs_boundary[state];
            // A `\b` must see each character.
            let run = Run::of(&next, state as u16).filter(|_| !needs_boundary);
            rows.push(Row { next, accepts: dfa.accepting[state], needs_boundary, run });
        }
        Self { dfa: dfa.clone(), rows }
    }

    /// Whether it can matter to the pattern that `byte` follows some text: any text, or only a match.
    #[cfg(feature = "run-time")]
    pub fn may_go_on_with(&self, byte: u8, after_any_text: bool) -> bool {
        let goes_on =
            |row: &Row| row.needs_boundary || ((row.accepts || after_any_text) && row.next[byte as usize] != DEAD);
        self.rows.iter().any(goes_on)
    }

    pub fn can_start(&self, byte: u8) -> bool {
        self.rows[START as usize].next[byte as usize] != DEAD
    }

    /// The end of the longest match, or `start` if there is none. It is `None` if that takes a look at a whole character
    /// beyond ASCII, or wastes a [`LONG_SCAN`].
    #[inline(never)]
    pub fn scan(&self, bytes: &[u8], start: usize) -> Option<usize> {
        let rows = self.rows.as_slice();
        let (mut row, mut end, mut found) = (rows.get(START as usize)?, start, start);
        while end < bytes.len() {
            let next = row.next[bytes[end] as usize];
            if next == DEAD {
                break;
            }
            (row, end) = (rows.get(next as usize)?, end + 1);
            if let Some(run) = &row.run {
                end = run.skip(bytes, end);
            }
            if row.needs_boundary && end < bytes.len() {
                if !bytes[end].is_ascii() {
                    return None;
                } else if is_word_character(bytes[end].into()) {
                    continue;
                }
            }
            found = if row.accepts { end } else { found };
        }
        (end - found <= LONG_SCAN).then_some(found)
    }

    /// The end of the longest match in any text, and how far the automaton has read. With a `memo`, the time is
    /// linear over all calls for one text.
    pub fn scan_characters(
        &self,
        mut memo: Option<&mut Memo>,
        token: TokenId,
        text: &str,
        start: usize,
    ) -> (usize, usize) {
        let (mut state, mut end, mut found) = (START, start, start);
        let mut passed = Vec::new();
        for c in text[start..].chars() {
            state = self.dfa.step(state, c);
            if state == DEAD {
                break;
            }
            end += c.len_utf8();
            let row = &self.rows[state as usize];
            if row.accepts && !(row.needs_boundary && starts_with_word_character(&text[end..])) {
                found = end;
            }
            if let Some(memo) = &memo
                && end % CHECKPOINT < c.len_utf8()
                && end - start > CHECKPOINT
            {
                // The text may have been cut short since.
                if let Some(&known) = memo.get(&(token, state, end)).filter(|&&known| known <= text.len()) {
                    found = found.max(known);
                    break;
                }
                passed.push((token, state, end));
            }
        }
        while let (Some(memo), Some(key)) = (&mut memo, passed.pop()) {
            memo.insert(key, if found >= key.2 { found } else { 0 });
        }
        (found, end.max(found))
    }
}
