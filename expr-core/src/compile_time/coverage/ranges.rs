//! Cuts a column of integers into the stretches that its patterns do not tell apart.
//!
//! The patterns `0..=5` and `3..=9` give `0..=2`, `3..=5` and `6..=9`.

use super::{Head, Pattern};

/// The integers at which the number of patterns that hold an integer changes, in order, each with that change.
struct Changes(Vec<(i128, isize)>);

impl Changes {
    fn add(&mut self, at: i128, change: isize) {
        match self.0.binary_search_by(|known| known.0.cmp(&at)) {
            Ok(index) => self.0[index].1 += change,
            Err(index) => self.0.insert(index, (at, change)),
        }
    }
}

/// Calls `add` with the first and last integer of each stretch of `least..=greatest` that some pattern
/// holds. Returns whether the stretches leave no gap.
pub(super) fn split(patterns: &[&Pattern], least: i128, greatest: i128, add: &mut dyn FnMut(i128, i128)) -> bool {
    let mut changes = Changes(Vec::new());
    changes.add(least, 0);
    for pattern in patterns {
        if let Some(&Head::Range(from, to)) = pattern.head()
            && from.max(least) <= to.min(greatest)
        {
            changes.add(from.max(least), 1);
            if to < greatest {
                changes.add(to + 1, -1);
            }
        }
    }
    let mut rest = changes.0.as_slice();
    let (mut holders, mut is_complete) = (0, true);
    while let [(first, change), later @ ..] = rest {
        holders += change;
        match later {
            _ if holders == 0 => is_complete = false,
            [(next, _), ..] => add(*first, next - 1),
            [] => add(*first, greatest),
        }
        rest = later;
    }
    is_complete
}
