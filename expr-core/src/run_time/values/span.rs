//! Where a node stands in its text.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Range;

/// The field that `#![spans]` adds to every variant: the node's bytes in the parsed text.
///
/// All spans are equal and hash alike, so that trees compare by their structure. The default is
/// `0..0`, which is what a quotation gives.
#[derive(Clone, Copy, Default)]
pub struct Span {
    start: u32,
    end: u32,
}

impl Span {
    #[doc(hidden)]
    pub const __NONE: Self = Self { start: 0, end: 0 };

    /// The bytes.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// Whether it is any other than the `0..0` of a quoted node.
    #[inline]
    pub(crate) fn is_known(self) -> bool {
        self.start != 0 || self.end != 0
    }
}

impl From<Range<usize>> for Span {
    /// An offset past `u32::MAX`, which no parsed text has, is cut down to it.
    #[inline]
    fn from(range: Range<usize>) -> Self {
        let cut = |offset| u32::try_from(offset).unwrap_or(u32::MAX);
        Self { start: cut(range.start), end: cut(range.end) }
    }
}

impl From<Span> for Range<usize> {
    fn from(span: Span) -> Self {
        span.range()
    }
}

impl PartialEq for Span {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Span {}

impl PartialOrd for Span {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Span {
    fn cmp(&self, _: &Self) -> std::cmp::Ordering {
        std::cmp::Ordering::Equal
    }
}

impl Hash for Span {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

impl fmt::Debug for Span {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.range().fmt(f)
    }
}
