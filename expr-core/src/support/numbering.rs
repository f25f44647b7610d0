//! Gives each distinct value a number, for the constructions that find their states one by one.
//!
//! A `HashMap` would do, but it takes longer to compile, as `docs/performance.md` shows.
//! The keys come from the grammar, so a simple hash is safe.

use std::hash::{Hash, Hasher};

const NONE: usize = usize::MAX;

/// Values, numbered from 0 in the order in which they first came.
pub(crate) struct Numbering<K> {
    pub keys: Vec<K>,
    /// The numbers, each in the first free cell from its key's hash. At least half are free.
    cells: Vec<usize>,
}

impl<K: Hash + Eq> Numbering<K> {
    pub fn new() -> Self {
        Self { keys: Vec::new(), cells: vec![NONE; 16] }
    }

    /// The number of `key`, which is added if it is new.
    pub fn id(&mut self, key: K) -> usize {
        if 2 * self.keys.len() == self.cells.len() {
            self.cells = vec![NONE; 2 * self.cells.len()];
            for id in 0..self.keys.len() {
                let cell = self.cell(&self.keys[id]);
                self.cells[cell] = id;
            }
        }
        let cell = self.cell(&key);
        if self.cells[cell] == NONE {
            self.cells[cell] = self.keys.len();
            self.keys.push(key);
        }
        self.cells[cell]
    }

    /// The number of `key`, if it has one.
    pub fn get(&self, key: &K) -> Option<usize> {
        let id = self.cells[self.cell(key)];
        if id == NONE { None } else { Some(id) }
    }

    /// Where the number of `key` is, or belongs.
    fn cell(&self, key: &K) -> usize {
        let mut hasher = Mixer(0);
        key.hash(&mut hasher);
        let mut cell = hasher.finish() as usize % self.cells.len();
        while self.cells[cell] != NONE && self.keys[self.cells[cell]] != *key {
            cell = (cell + 1) % self.cells.len();
        }
        cell
    }
}

/// A quick hash, for keys that no attacker chooses or where a collision does no harm.
#[derive(Default)]
pub(crate) struct Mixer(u64);

impl Hasher for Mixer {
    fn write(&mut self, mut bytes: &[u8]) {
        while let [a, b, c, d, rest @ ..] = bytes {
            self.write_u64(u32::from_le_bytes([*a, *b, *c, *d]) as u64);
            bytes = rest;
        }
        for &byte in bytes {
            self.write_u64(byte as u64);
        }
    }

    fn write_u64(&mut self, word: u64) {
        let mixed = (self.0 ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        self.0 = mixed ^ mixed >> 32;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

#[cfg(test)]
mod tests {
    use super::Numbering;

    #[test]
    fn numbers_last_while_the_table_grows() {
        let mut numbering = Numbering::new();
        for _ in 0..2 {
            for id in 0..1000 {
                assert_eq!(numbering.id(vec![id / 3; id % 3 + 1]), id);
            }
        }
        assert_eq!((numbering.get(&vec![1]), numbering.get(&vec![1, 2])), (Some(3), None));
    }
}
