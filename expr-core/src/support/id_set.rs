//! Sets of ids, as bits.
//!
//! The LR builder keeps many sets side by side in one vector, so the operations also work on bare
//! slices of words. Their loops count by hand, which is several times faster than an iterator in
//! the unoptimised build of the macros.

use super::ids::Id;
use std::marker::PhantomData;

/// A set of fixed capacity.
#[derive(Clone, Debug)]
pub(crate) struct IdSet<I> {
    words: Vec<u64>,
    id: PhantomData<I>,
}

impl<I> Default for IdSet<I> {
    fn default() -> Self {
        Self { words: Vec::new(), id: PhantomData }
    }
}

impl<I: Id> IdSet<I> {
    pub fn empty(capacity: usize) -> Self {
        Self { words: vec![0; capacity.div_ceil(64)], id: PhantomData }
    }

    pub fn all_but(capacity: usize, missing: &[I]) -> Self {
        let mut words = vec![u64::MAX; capacity.div_ceil(64)];
        for id in missing {
            words[id.index() / 64] &= !(1 << (id.index() % 64));
        }
        Self { words, id: PhantomData }
    }

    #[inline(always)]
    pub fn words(&self) -> &[u64] {
        self.words.as_slice()
    }

    pub fn insert(&mut self, id: I) {
        self.words[id.index() / 64] |= 1 << (id.index() % 64);
    }

    /// An id past the capacity is in no set.
    pub fn contains(&self, id: I) -> bool {
        id.index() / 64 < self.words.len() && has_bit(&self.words, id.index())
    }

    pub fn is_empty(&self) -> bool {
        !intersect(&self.words, &self.words)
    }

    pub fn iter(&self) -> impl Iterator<Item = I> + '_ {
        let (mut index, mut rest) = (0, 0u64);
        std::iter::from_fn(move || {
            while rest == 0 {
                rest = *self.words.get(index)?;
                index += 1;
            }
            let bit = rest.trailing_zeros() as usize;
            rest &= rest - 1;
            Some(I::new((index - 1) * 64 + bit))
        })
    }

    /// Adds `other`, and tells whether that changed anything.
    pub fn add(&mut self, other: &[u64]) -> bool {
        add_common(&mut self.words, other, other)
    }

    /// Adds what is in both `a` and `b`, and tells whether that changed anything.
    pub fn add_common(&mut self, a: &[u64], b: &[u64]) -> bool {
        add_common(&mut self.words, a, b)
    }

    /// Removes what is not in `other`.
    pub fn keep(&mut self, other: &[u64]) {
        let mut i = 0;
        while i < self.words.len() {
            self.words[i] &= other[i];
            i += 1;
        }
    }
}

#[inline(always)]
pub(crate) fn has_bit(words: &[u64], index: usize) -> bool {
    words[index / 64] >> (index % 64) & 1 == 1
}

/// Whether `a` and the start of `b` have a bit in common.
pub(crate) fn intersect(a: &[u64], b: &[u64]) -> bool {
    let mut i = 0;
    while i < a.len() && a[i] & b[i] == 0 {
        i += 1;
    }
    i < a.len()
}

/// Adds to `target` what is in both `a` and `b`, and tells whether that changed anything.
pub(crate) fn add_common(target: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    let (mut i, mut gained) = (0, 0);
    while i < target.len() {
        gained |= a[i] & b[i] & !target[i];
        target[i] |= a[i] & b[i];
        i += 1;
    }
    gained != 0
}
