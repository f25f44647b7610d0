//! Finds where each node of a changed tree comes from, and whose place it takes.
//!
//! A span is only a hint, since a rule's result gets the span of what it replaces. So a node counts as unchanged only if
//! a node with its span is also equal to it. One with no span is compared with the node whose place it takes.

use super::document::Document;
use crate::grammar::Grammar;
use crate::lex::literal::{self, Literal};
use crate::run_time::parse::outline::{Item, Outline};
use crate::support::numbering::Mixer;
use std::hash::{Hash, Hasher};
use std::ops::Range;

/// Where an item of the new tree comes from. The numbers are indices of items in the source.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Origin {
    /// It is equal to this one.
    Copy(usize),
    /// It has the variant of this one, but other fields.
    Patch(usize),
    New,
}

impl Origin {
    #[inline]
    pub fn item(self) -> Option<usize> {
        if let Self::Copy(item) | Self::Patch(item) = self { Some(item) } else { None }
    }
}

/// A child of a node: the index of its field, and its item.
pub(super) type Child = (usize, usize);

/// What is known of each item of the new tree. Below a copy, only `origins` is filled in.
pub(super) struct Matching {
    pub origins: Vec<Origin>,
    /// The item of the source whose place it takes, in the node that its parent comes from.
    pub slots: Vec<Option<usize>>,
    /// Whether it has changed places with others of its sequence.
    pub is_reordered: Vec<bool>,
    /// For each item of the source, whether its place is taken.
    pub is_slot: Vec<bool>,
}

/// The children of a node, from left to right.
#[inline]
pub(super) fn children(grammar: &Grammar, outline: &Outline, node: usize) -> Vec<Child> {
    let (item, mut children) = (&outline.items[node], Vec::new());
    let Some(production) = item.production else { return children };
    let mut sizes = outline.sizes(item).iter();
    for (index, field) in grammar.productions[production].fields().enumerate() {
        let size = if field.has_size() { sizes.next().copied().unwrap_or(0) } else { 0 };
        children.resize(children.len() + field.count(size), (index, 0));
    }
    let mut end = node;
    for child in children.iter_mut().rev() {
        (child.1, end) = (end - 1, outline.items[end - 1].first as usize);
    }
    children
}

/// For each item, a number that is the same for equal trees.
#[inline]
fn fingerprints(grammar: &Grammar, document: &Document) -> Vec<u64> {
    let (outline, mut all) = (&document.outline, Vec::<u64>::with_capacity(document.outline.items.len()));
    for (index, item) in outline.items.iter().enumerate() {
        let mut hasher = Mixer::default();
        (item.production.map(|production| production.index()), outline.sizes(item)).hash(&mut hasher);
        if item.production.is_none() {
            let (token, text) =
                (outline.lexemes[item.inner.start as usize].token, document.token(item.inner.start as usize));
            match literal::read(&grammar.tokens[token], text) {
                Ok(Literal::Int(value)) => value.hash(&mut hasher),
                Ok(Literal::Bool(value)) => value.hash(&mut hasher),
                Ok(Literal::Float(value)) => value.to_bits().hash(&mut hasher),
                Ok(Literal::Text(value)) => (value.len(), value).hash(&mut hasher),
                Err(_) => text.hash(&mut hasher),
            }
        }
        let mut end = index;
        while end > item.first as usize {
            hasher.write_u64(all[end - 1]);
            end = outline.items[end - 1].first as usize;
        }
        all.push(hasher.finish());
    }
    all
}

/// Compares the source with the printed text of the new tree.
pub(super) struct Matcher<'a> {
    grammar: &'a Grammar,
    old: &'a Outline,
    new: &'a Outline,
    prints: [Vec<u64>; 2],
    /// The span of each item, in the source and in the new tree.
    spans: [Vec<Range<u32>>; 2],
    /// The nodes of the source, in the order of their spans.
    by_span: Vec<u32>,
    /// For each [`BLOCK`] of the source, how many of those end before it. So a search among them stays short.
    counts: Vec<usize>,
}

/// A number of bytes.
const BLOCK: usize = 64;

impl<'a> Matcher<'a> {
    /// `spans` has the span of each item of `printed`.
    #[inline]
    pub fn new(grammar: &'a Grammar, source: &'a Document, printed: &'a Document, spans: Vec<Range<u32>>) -> Self {
        let old = &source.outline;
        let old_spans =
            Vec::from_iter(old.items.iter().map(|item| match source.next_spelt(item.inner.start as usize) {
                first if first < item.inner.end as usize => {
                    old.lexemes[first].start..old.lexemes[item.inner.end as usize - 1].end
                }
                _ => 0..0,
            }));
        // Children come first, so the ends are in order already, and the starts go down among those with one end.
        let (mut by_span, mut counts) = (Vec::new(), Vec::new());
        for (item, span) in old_spans.iter().enumerate() {
            if old.items[item].production.is_some() && !span.is_empty() {
                counts.resize(counts.len().max(span.end as usize / BLOCK + 1), by_span.len());
                by_span.push(item as u32);
            }
        }
        let prints = [fingerprints(grammar, source), fingerprints(grammar, printed)];
        Self { grammar, old, new: &printed.outline, prints, spans: [old_spans, spans], by_span, counts }
    }

    /// The nodes of the source that have the span of `item`.
    #[inline]
    fn with_span_of(&self, item: usize) -> impl Iterator<Item = usize> {
        let (span, key) = (&self.spans[1][item], |span: &Range<u32>| (span.end, !span.start));
        let count = |block: usize| *self.counts.get(block).unwrap_or(&self.by_span.len());
        let near = &self.by_span[count(span.end as usize / BLOCK)..count(span.end as usize / BLOCK + 1)];
        let first = near.partition_point(|&old| key(&self.spans[0][old as usize]) < key(span));
        near[first..].iter().map(|&old| old as usize).take_while(move |&old| self.spans[0][old] == *span)
    }

    /// An item that `must_patch` is never a copy, so that the printer has a say in its tokens.
    #[inline]
    pub fn run(&self, must_patch: &[bool]) -> Matching {
        let (old, new) = (&self.old.items, &self.new.items);
        let (mut origins, mut is_used) = (vec![Origin::New; new.len()], vec![false; old.len()]);
        let can_copy = |item: usize, from: usize| {
            let size = |items: &[Item], index: usize| index - items[index].first as usize;
            self.prints[0][from] == self.prints[1][item]
                && size(old, from) == size(new, item)
                && must_patch.get(item) != Some(&true)
        };
        let copy = |origins: &mut [Origin], is_used: &mut [bool], item: usize, from: usize| {
            for below in 0..=item - new[item].first as usize {
                (origins[item - below], is_used[from - below]) = (Origin::Copy(from - below), true);
            }
        };
        for item in (0..new.len()).rev() {
            if origins[item] == Origin::New
                && let Some(from) = self.with_span_of(item).find(|&from| can_copy(item, from))
            {
                copy(&mut origins, &mut is_used, item, from);
            }
        }
        let can_patch = |is_used: &[bool], item: usize, from: usize| {
            !is_used[from] && new[item].production.is_some() && old[from].production == new[item].production
        };
        for item in (0..new.len()).rev() {
            if origins[item] == Origin::New
                && let Some(from) = self.with_span_of(item).find(|&from| can_patch(&is_used, item, from))
            {
                (origins[item], is_used[from]) = (Origin::Patch(from), true);
            }
        }
        let (slots, is_reordered) = (vec![None; new.len()], vec![false; new.len()]);
        let mut found = Matching { origins, slots, is_reordered, is_slot: vec![false; old.len()] };
        found.slots[new.len() - 1] = Some(old.len() - 1);
        for item in (0..new.len()).rev() {
            if let Some(slot) = found.slots[item] {
                found.is_slot[slot] = true;
                // A copy of a node that has moved elsewhere would repeat its comments.
                if found.origins[item] == Origin::New && !is_used[slot] && can_copy(item, slot) {
                    copy(&mut found.origins, &mut is_used, item, slot);
                } else if found.origins[item] == Origin::New && can_patch(&is_used, item, slot) {
                    (found.origins[item], is_used[slot]) = (Origin::Patch(slot), true);
                }
            }
            if let Origin::Patch(from) = found.origins[item] {
                let (olds, news) = (children(self.grammar, self.old, from), children(self.grammar, self.new, item));
                for news in news.chunk_by(|a, b| a.0 == b.0) {
                    let olds = &olds
                        [olds.partition_point(|old| old.0 < news[0].0)..olds.partition_point(|old| old.0 <= news[0].0)];
                    self.give_slots(olds, news, &mut found);
                }
            }
        }
        found
    }

    /// Gives the values of one field the places of those in the source, in order.
    #[inline]
    fn give_slots(&self, olds: &[Child], news: &[Child], found: &mut Matching) {
        if let ([(_, old)], [(_, new)]) = (olds, news) {
            return found.slots[*new] = Some(*old);
        }
        let position = |old: usize| olds.binary_search_by_key(&old, |child| child.1).ok();
        let mut homes = Vec::from_iter(news.iter().map(|new| self.with_span_of(new.1).find_map(position)));
        let is_equal = |&(old, new): &(usize, usize)| self.prints[0][olds[old].1] == self.prints[1][news[new].1];
        let front = (0..olds.len()).zip(0..news.len()).take_while(is_equal).count();
        for (old, new) in (0..front)
            .zip(0..front)
            .chain((front..olds.len()).rev().zip((front..news.len()).rev()).take_while(is_equal))
        {
            homes[new].get_or_insert(old);
        }
        let mut anchors = longest_rise(&homes);
        // Two neighbours that are swapped take each other's places.
        if olds.len() == news.len()
            && (0..news.len()).filter(|&new| homes[new] == Some(new)).count() + 1 >= anchors.len()
        {
            anchors.clear();
        }
        let (mut old, mut new) = (0, 0);
        for (old_end, new_end) in anchors.into_iter().chain([(olds.len(), news.len())]) {
            for (old, new) in
                (old..old_end).zip(new..new_end).chain((new_end < news.len()).then_some((old_end, new_end)))
            {
                found.slots[news[new].1] = Some(olds[old].1);
            }
            (old, new) = (old_end + 1, new_end + 1);
        }
        let mut stays = vec![false; olds.len()];
        for is_known in [false, true] {
            for &(_, new) in news {
                let Some(home) = found.origins[new].item().and_then(position) else { continue };
                stays[home] |= found.slots[new] == Some(olds[home].1);
                found.is_reordered[new] = is_known && !stays[home];
            }
        }
    }
}

/// The longest subsequence of `values` that rises, as each value with its index.
#[inline]
fn longest_rise(values: &[Option<usize>]) -> Vec<(usize, usize)> {
    // For each length, the index of the least value that ends a rise of that length.
    let (mut ends, mut earlier) = (Vec::<usize>::new(), vec![None; values.len()]);
    for (index, value) in values.iter().enumerate().filter(|(_, value)| value.is_some()) {
        let length = ends.partition_point(|&end| values[end] < *value);
        earlier[index] = length.checked_sub(1).map(|shorter| ends[shorter]);
        match ends.get_mut(length) {
            None => ends.push(index),
            Some(end) if values[*end] > *value => *end = index,
            Some(_) => {}
        }
    }
    let mut rise = Vec::from_iter(
        std::iter::successors(ends.last().copied(), |&index| earlier[index])
            .filter_map(|index| Some((values[index]?, index))),
    );
    rise.reverse();
    rise
}
