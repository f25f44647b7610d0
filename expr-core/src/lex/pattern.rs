//! Runs the automaton of a regular expression over bytes.

use super::built_in::starts_with_word_character;
use super::run::Run;
use crate::grammar::TokenId;
use crate::grammar::dfa::{DEAD, Dfa, START};
use std::collections::HashMap;

/// Stands in a row for a byte beyond ASCII, where the next state depends on the whole character.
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

#[inline(never)]
fn is_boundary(text: &str, offset: usize) -> bool {
    !starts_with_word_character(&text[offset..])
}

impl Pattern {
    pub fn new(dfa: &Dfa) -> Self {
        let mut rows = Vec::new();
        for state in 0..dfa.accepting.len() {
            let targets = &dfa.transitions[state * dfa.classes..];
            let mut stays = true;
            for run in 0..dfa.run_starts.len() {
                stays &= matches!(dfa.run_starts[run], ..0x80 | 0xd800..0xe000 | 0x11_0000..)
                    || targets[dfa.run_classes[run] as usize] as usize == state;
            }
            let mut next = [if stays { state as u16 } else { DECODE }; 256];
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

    #[inline(always)]
    fn accepts(row: &Row, text: &str, end: usize) -> bool {
        row.accepts && (!row.needs_boundary || is_boundary(text, end))
    }

    /// The end of the longest match, or `start` if there is none, and how far the automaton has read.
    #[inline(always)]
    pub fn scan(&self, text: &str, start: usize) -> (usize, usize) {
        let (bytes, rows) = (text.as_bytes(), self.rows.as_slice());
        let (mut state, mut end, mut found) = (START, start, start);
        let mut row = &rows[START as usize];
        while end < bytes.len() {
            let mut next = row.next[bytes[end] as usize];
            if bytes[end] < 0x80 {
                if next == DEAD {
                    break;
                }
                end += 1;
            } else if let Some(moved) = self.step_over_character(state, text, end) {
                (next, end) = moved;
            } else {
                break;
            }
            (state, row) = (next, &rows[next as usize]);
            if let Some(run) = &row.run
                && end < bytes.len()
                && row.next[bytes[end] as usize] == state
            {
                end = run.end(bytes, end);
            }
            if Self::accepts(row, text, end) {
                found = end;
            }
        }
        (found, end)
    }

    /// The state and the offset after the character at `at`, if the automaton takes it.
    #[inline(never)]
    fn step_over_character(&self, state: u16, text: &str, at: usize) -> Option<(u16, usize)> {
        let c = text[at..].chars().next()?;
        Some((self.dfa.step(state, c), at + c.len_utf8())).filter(|moved| moved.0 != DEAD)
    }

    /// The first result of [`Pattern::scan`], in a time that is linear over all calls for one text.
    #[cold]
    pub fn scan_with(&self, memo: &mut Memo, token: TokenId, text: &str, start: usize) -> usize {
        let (mut state, mut end, mut found) = (START, start, start);
        let mut passed = Vec::new();
        for c in text[start..].chars() {
            state = self.dfa.step(state, c);
            if state == DEAD {
                break;
            }
            end += c.len_utf8();
            if Self::accepts(&self.rows[state as usize], text, end) {
                found = end;
            }
            if end % CHECKPOINT < c.len_utf8() && end - start > CHECKPOINT {
                // The text may have been cut short since.
                if let Some(&known) = memo.get(&(token, state, end)).filter(|&&known| known <= text.len()) {
                    found = found.max(known);
                    break;
                }
                passed.push((token, state, end));
            }
        }
        for &key in &passed {
            memo.insert(key, if found >= key.2 { found } else { 0 });
        }
        found
    }
}
