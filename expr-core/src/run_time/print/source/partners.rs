//! Pairs the tokens of two texts that have the same tree.
//!
//! They differ in forgotten brackets, in last separators, and in the alternatives of choices. All of those are a node's
//! own tokens, so it is enough to pair each *run* of own tokens with the same run in the other text.

use crate::run_time::parse::outline::{Outline, Seat};
use std::cmp::{Ordering, Reverse};
use std::ops::Range;

/// Runs come in this order: the closing brackets of the item that has just ended, then nodes from the outside in.
#[inline]
fn key(seat: Seat) -> impl Ord {
    (seat.items_before, seat.owner() >= seat.items_before, Reverse(seat.owner()), !seat.is_bracket())
}

#[inline]
fn run_at(outline: &Outline, start: usize) -> Range<usize> {
    start..start + outline.seats[start..].iter().take_while(|&&seat| seat == outline.seats[start]).count()
}

/// Stands for the partner of a token that has none.
pub(super) const NONE: u32 = u32::MAX;

/// For each token of `printed`, the index of its partner in `source`. The partners are in order.
#[inline]
pub(super) fn partners(source: &Outline, printed: &Outline) -> Vec<u32> {
    let (mut partners, mut old, mut new) = (vec![NONE; printed.lexemes.len()], 0, 0);
    while old < source.seats.len() && new < printed.seats.len() {
        let (a, b) = (source.seats[old], printed.seats[new]);
        // Nearly every run is one token on both sides.
        if a == b && source.seats.get(old + 1) != Some(&a) && printed.seats.get(new + 1) != Some(&a) {
            (partners[new], old, new) = (old as u32, old + 1, new + 1);
            continue;
        }
        match if a == b { Ordering::Equal } else { key(a).cmp(&key(b)) } {
            Ordering::Less => old += 1,
            Ordering::Greater => new += 1,
            Ordering::Equal => {
                let (mut olds, mut news, seat) = (run_at(source, old), run_at(printed, new), source.seats[old]);
                (old, new) = (olds.end, news.end);
                // Of several pairs of brackets the outermost stays, so that no comment leaves them.
                let length = olds.len().min(news.len());
                if seat.is_bracket() && seat.owner() < seat.items_before {
                    (olds.start, news.start) = (olds.end - length, news.end - length);
                } else if seat.is_bracket() {
                    (olds.end, news.end) = (olds.start + length, news.start + length);
                }
                let is_same = |old: usize, new: usize| source.lexemes[old].token == printed.lexemes[new].token;
                pair(olds, news, &is_same, &mut partners);
            }
        }
    }
    partners
}

/// Pairs the longest common subsequence of two runs, and then what is left between those pairs, from the left.
///
/// Of equal tokens it takes the last, since an earlier one may be a last separator.
#[inline]
fn pair(olds: Range<usize>, news: Range<usize>, is_same: &dyn Fn(usize, usize) -> bool, partners: &mut [u32]) {
    let mut in_order =
        |olds: Range<usize>, news: Range<usize>| olds.zip(news).for_each(|(old, new)| partners[new] = old as u32);
    if olds.len() == news.len() {
        return in_order(olds, news);
    }
    // No pair may leave a printed token without a partner, if there are enough for all.
    let leaves_enough =
        |old: usize, new: usize| old - olds.start >= new - news.start && olds.end - old >= news.end - new;
    let is_same = |old: usize, new: usize| is_same(old, new) && (olds.len() < news.len() || leaves_enough(old, new));
    // A printed run is as short as a production, so this table is linear in the source.
    let width = olds.len() + 1;
    let (cell, mut common) =
        (|old: usize, new: usize| (new - news.start) * width + old - olds.start, vec![0u32; width * (news.len() + 1)]);
    for (old, new) in news.clone().flat_map(|new| olds.clone().map(move |old| (old, new))) {
        let without_one = common[cell(old, new + 1)].max(common[cell(old + 1, new)]);
        common[cell(old + 1, new + 1)] = if is_same(old, new) { common[cell(old, new)] + 1 } else { without_one };
    }
    let ((mut old, mut new), mut ends) = ((olds.end, news.end), (olds.end, news.end));
    while old > olds.start && new > news.start {
        if is_same(old - 1, new - 1) {
            (old, new) = (old - 1, new - 1);
            in_order(old..ends.0, new..ends.1);
            ends = (old, new);
        } else if common[cell(old - 1, new)] >= common[cell(old, new - 1)] {
            old -= 1;
        } else {
            new -= 1;
        }
    }
    in_order(olds.start..ends.0, news.start..ends.1);
}
