//! Sets of tokens.
//!
//! The loops use indices, which are several times faster than iterators where Cargo does not
//! optimise, as in a procedural macro.

/// A bit set of fixed capacity.
#[derive(Clone, Debug, Default)]
pub(crate) struct TokenSet(Vec<u64>);

impl TokenSet {
    pub fn empty(capacity: usize) -> Self {
        Self(vec![0; capacity.div_ceil(64)])
    }

    /// Every token but `banned`.
    pub fn all_but(capacity: usize, banned: &[usize]) -> Self {
        let mut set = Self(vec![u64::MAX; capacity.div_ceil(64)]);
        for token in banned {
            set.0[token / 64] &= !(1 << (token % 64));
        }
        set
    }

    pub fn words(&self) -> &[u64] {
        &self.0
    }

    pub fn insert(&mut self, token: usize) {
        self.0[token / 64] |= 1 << (token % 64);
    }

    pub fn contains(&self, token: usize) -> bool {
        self.0.get(token / 64).is_some_and(|word| word >> (token % 64) & 1 == 1)
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }

    pub fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        members(&self.0)
    }

    /// Adds `other`, and tells whether that changed anything.
    pub fn add(&mut self, other: &[u64]) -> bool {
        add_common(&mut self.0, other, other)
    }

    /// Adds the tokens that are in both `a` and `b`, and tells whether that changed anything.
    pub fn add_common(&mut self, a: &[u64], b: &[u64]) -> bool {
        add_common(&mut self.0, a, b)
    }

    pub fn keep(&mut self, other: &[u64]) {
        let mut i = 0;
        while i < self.0.len() {
            self.0[i] &= other[i];
            i += 1;
        }
    }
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

pub(crate) fn members(words: &[u64]) -> impl Iterator<Item = usize> + '_ {
    let (mut index, mut rest) = (0, 0u64);
    std::iter::from_fn(move || {
        while rest == 0 {
            rest = *words.get(index)?;
            index += 1;
        }
        let bit = rest.trailing_zeros() as usize;
        rest &= rest - 1;
        Some((index - 1) * 64 + bit)
    })
}
