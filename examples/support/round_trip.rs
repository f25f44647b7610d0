//! The test that every example's language takes.

use conctype::{Sort, pretty, print, sample};

/// Random trees of `T` come back from their text, on one line or laid out over many.
pub fn check<T: Sort>() {
    for seed in 0..100 {
        let tree: T = sample(seed, 1 + seed as usize % 50);
        let line = print(&tree).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        for text in [line, pretty(&tree, 20)] {
            assert_eq!(text.parse().as_ref(), Ok(&tree), "seed {seed}: {text}");
        }
    }
}
