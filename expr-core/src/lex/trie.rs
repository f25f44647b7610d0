//! Finds the longest of a set of fixed texts.

use std::collections::BTreeMap;

const NONE: u32 = u32::MAX;

/// A table with a row for each node: its value, then its successor on each class of bytes.
#[derive(Debug)]
pub(super) struct Trie {
    /// Column 0 holds the value, so it serves as the class of bytes that occur in no text.
    columns: [u8; 256],
    cells: Vec<u32>,
}

#[derive(Default)]
struct Node {
    value: Option<usize>,
    next: BTreeMap<u8, usize>,
}

impl Trie {
    /// Of two entries with one text, the first stays.
    pub fn new<'a>(entries: impl Iterator<Item = (&'a str, usize)>, ignore_case: bool) -> Self {
        let mut nodes = vec![Node::default()];
        for (text, value) in entries {
            let end = text.chars().fold(0, |node, c| {
                let target = link(&mut nodes, node, c, None);
                if ignore_case {
                    for other in other_cases(c) {
                        link(&mut nodes, node, other, Some(target));
                    }
                }
                target
            });
            nodes[end].value.get_or_insert(value);
        }

        let (mut columns, mut width) = ([0; 256], 1);
        for &byte in nodes.iter().flat_map(|node| node.next.keys()) {
            if columns[byte as usize] == 0 {
                columns[byte as usize] = width as u8;
                width += 1;
            }
        }
        let mut cells = vec![NONE; nodes.len() * width];
        for (node, row) in nodes.iter().zip(cells.chunks_mut(width)) {
            row[0] = node.value.map_or(NONE, |value| value as u32);
            for (&byte, &target) in &node.next {
                row[columns[byte as usize] as usize] = (target * width) as u32;
            }
        }
        Self { columns, cells }
    }

    #[inline]
    fn step(&self, row: usize, byte: u8) -> Option<usize> {
        let column = self.columns[byte as usize] as usize;
        if column == 0 || self.cells[row + column] == NONE { None } else { Some(self.cells[row + column] as usize) }
    }

    pub fn starts_with(&self, byte: u8) -> bool {
        self.step(0, byte).is_some()
    }

    /// Whether some text starts with `prefix` and then `next`.
    #[inline]
    pub fn continues(&self, prefix: &[u8], next: u8) -> bool {
        self.columns[next as usize] != 0
            && prefix.iter().chain([&next]).try_fold(0, |row, &byte| self.step(row, byte)).is_some()
    }

    /// The value of the text `byte`, if no longer text starts with it.
    pub fn only_match(&self, byte: u8) -> Option<usize> {
        let row = self.step(0, byte)?;
        (0..=u8::MAX).all(|next| self.step(row, next).is_none()).then_some(self.cells[row] as usize)
    }

    /// The value and the end of the longest text at `start`.
    #[inline]
    pub fn longest(&self, text: &[u8], start: usize) -> Option<(usize, usize)> {
        let (mut row, mut end, mut found) = (0, start, None);
        while end < text.len()
            && let Some(next) = self.step(row, text[end])
        {
            (row, end) = (next, end + 1);
            if self.cells[row] != NONE {
                found = Some((self.cells[row] as usize, end));
            }
        }
        found
    }
}

fn other_cases(c: char) -> impl Iterator<Item = char> {
    // Sigma is the one letter in common use with two small forms.
    let sigmas = if "Σσς".contains(c) { "σς" } else { "" };
    [only(c.to_lowercase()), only(c.to_uppercase())].into_iter().flatten().chain(sigmas.chars())
}

fn only(mut chars: impl Iterator<Item = char>) -> Option<char> {
    chars.next().filter(|_| chars.next().is_none())
}

/// Follows `c` from `node`, adding what is missing. A new last step leads to `target`, if given.
fn link(nodes: &mut Vec<Node>, mut node: usize, c: char, target: Option<usize>) -> usize {
    for (i, byte) in c.encode_utf8(&mut [0; 4]).bytes().enumerate() {
        let fresh = nodes.len();
        node = *nodes[node].next.entry(byte).or_insert(target.filter(|_| i + 1 == c.len_utf8()).unwrap_or(fresh));
        if node == fresh {
            nodes.push(Node::default());
        }
    }
    node
}
