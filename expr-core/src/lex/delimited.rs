//! Tokens and comments that run from an opener to the first closer that repeats its tag.

use super::built_in::mark_end;
use crate::grammar::Delimiters;
use crate::grammar::dfa::{DEAD, START};

/// A tag may have this many bytes, so that a long run of `=` is not read again from each of them.
const MAX_TAG: usize = 256;

impl Delimiters {
    /// If an opener stands at `start`, its end and its tag, which is as long as it can be.
    pub(super) fn opener<'t>(&self, text: &'t str, start: usize, ignore_case: bool) -> Option<(usize, &'t str)> {
        let from = mark_end(&self.open[0], ignore_case, text.as_bytes(), start)?;
        let Some(tag) = &self.tag else { return Some((from, "")) };
        let (mut state, mut end, mut found, mut rest) = (START, from, None, text[from..].chars());
        while state != DEAD && end - from <= MAX_TAG {
            if tag.accepts(state)
                && let Some(after) = mark_end(&self.open[1], ignore_case, text.as_bytes(), end)
            {
                found = Some((after, &text[from..end]));
            }
            let Some(c) = rest.next() else { break };
            (state, end) = (tag.step(state, c), end + c.len_utf8());
        }
        found
    }

    /// Whether an opener can start with `byte`.
    pub(super) fn can_start(&self, byte: u8, ignore_case: bool) -> bool {
        match self.open[0].as_bytes().first() {
            Some(&first) if first.is_ascii() => first == byte || (ignore_case && first.eq_ignore_ascii_case(&byte)),
            Some(_) => !byte.is_ascii(),
            None => true,
        }
    }

    /// Whether the whole of `text` is one such token.
    #[cfg(feature = "run-time")]
    pub(crate) fn matches(&self, text: &str) -> bool {
        let Some((from, tag)) = self.opener(text, 0, false) else { return false };
        Closers::default().end(&self.close.join(tag), false, text, from) == Some(text.len())
    }
}

/// Remembers the last search for each of a few closers. Under `#![contextual]`, many openers may lead to the same
/// distant closer, or to none, and then be refused.
#[derive(Debug, Default)]
pub(super) struct Closers(Vec<Search>);

#[derive(Debug)]
struct Search {
    closer: String,
    from: usize,
    /// Where the closer starts and ends, if it was found.
    found: Option<(usize, usize)>,
}

const MAX_REMEMBERED: usize = 16;

impl Closers {
    /// The end of the first `closer` at or after `from`.
    pub fn end(&mut self, closer: &str, ignore_case: bool, text: &str, from: usize) -> Option<usize> {
        for known in &self.0 {
            let still_holds = known.found.is_none_or(|(start, end)| from <= start && end <= text.len());
            if known.closer == closer && known.from <= from && still_holds {
                return Some(known.found?.1);
            }
        }
        let (mut start, mut found) = (from, None);
        while found.is_none() && start < text.len() {
            found = mark_end(closer, ignore_case, text.as_bytes(), start).map(|end| (start, end));
            start += 1;
        }
        if self.0.len() == MAX_REMEMBERED {
            self.0.remove(0);
        }
        self.0.push(Search { closer: closer.to_owned(), from, found });
        Some(found?.1)
    }
}
