//! Three real languages, and inputs for them.

pub mod json;
pub mod lua;
#[path = "../../../examples/python/syntax.rs"]
pub mod syntax;

use std::path::{Path, PathBuf};

/// The UTF-8 files with this extension under `folder`, in order, without installed packages.
pub fn texts(folder: &Path, extension: &str) -> Vec<String> {
    let (mut files, mut folders) = (Vec::<PathBuf>::new(), vec![folder.to_owned()]);
    while let Some(folder) = folders.pop() {
        for entry in std::fs::read_dir(folder).expect("the folder can be read").flatten() {
            match entry.file_type() {
                Ok(kind) if kind.is_dir() && entry.file_name() != "site-packages" => folders.push(entry.path()),
                Ok(kind) if kind.is_file() && entry.path().extension().is_some_and(|own| own == extension) => {
                    files.push(entry.path())
                }
                _ => {}
            }
        }
    }
    files.sort();
    files.iter().filter_map(|file| std::fs::read_to_string(file).ok()).collect()
}

/// SplitMix64.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ mixed >> 31) % bound as u64) as usize
    }

    pub fn pick<'a, T>(&mut self, choices: &'a [T]) -> &'a T {
        &choices[self.below(choices.len())]
    }
}
