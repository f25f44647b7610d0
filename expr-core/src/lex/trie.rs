//! Finds the longest of a set of fixed texts.

use crate::grammar::TokenId;

const NONE: u32 = u32::MAX;

/// A trie, as one table. Each node has a cell for its value, and then one for its successor on each class of
/// bytes.
#[derive(Debug)]
pub(super) struct Trie {
    /// The class of each byte. Class 0 is that of the bytes in no text, since cell 0 holds a node's value.
    classes: [u8; 256],
    cells: Vec<u32>,
    #[cfg_attr(not(feature = "run-time"), allow(dead_code, reason = "only the printer asks"))]
    inner_bytes: [bool; 256],
}

#[derive(Default)]
struct Node {
    value: Option<TokenId>,
    /// Each byte that can follow, with the node that it leads to.
    next: Vec<(u8, usize)>,
}

impl Trie {
    /// If two entries have the same text, the first is kept.
    pub fn new(entries: &[(&str, TokenId)], ignore_case: bool) -> Self {
        let mut nodes = vec![Node::default()];
        for &(text, value) in entries {
            let mut end = 0;
            for c in text.chars() {
                let target = link(&mut nodes, end, c, None);
                if ignore_case {
                    for other in other_cases(c) {
                        link(&mut nodes, end, other, Some(target));
                    }
                }
                end = target;
            }
            nodes[end].value.get_or_insert(value);
        }

        let (mut classes, mut width) = ([0; 256], 1);
        for node in &nodes {
            for &(byte, _) in &node.next {
                if classes[byte as usize] == 0 {
                    classes[byte as usize] = width as u8;
                    width += 1;
                }
            }
        }
        let (mut cells, mut offset, mut inner_bytes) = (vec![NONE; nodes.len() * width], 0, [false; 256]);
        for node in &nodes {
            cells[offset] = node.value.map_or(NONE, |value| value.index() as u32);
            for &(byte, target) in &node.next {
                cells[offset + classes[byte as usize] as usize] = (target * width) as u32;
                inner_bytes[byte as usize] |= offset > 0;
            }
            offset += width;
        }
        Self { classes, cells, inner_bytes }
    }

    #[inline]
    fn step(&self, offset: usize, byte: u8) -> Option<usize> {
        let class = self.classes[byte as usize] as usize;
        if class == 0 || self.cells[offset + class] == NONE { None } else { Some(self.cells[offset + class] as usize) }
    }

    pub fn starts_with(&self, byte: u8) -> bool {
        self.step(0, byte).is_some()
    }

    /// Whether some text has `byte` after its first.
    #[cfg(feature = "run-time")]
    pub fn has_inside(&self, byte: u8) -> bool {
        self.inner_bytes[byte as usize]
    }

    /// Whether some text starts with `prefix` and then `next`.
    #[cfg(feature = "run-time")]
    pub fn continues(&self, prefix: &[u8], next: u8) -> bool {
        prefix.iter().chain([&next]).try_fold(0, |offset, &byte| self.step(offset, byte)).is_some()
    }

    /// The value of the text `byte`, if no longer text starts with it.
    pub fn only_match(&self, byte: u8) -> Option<TokenId> {
        let offset = self.step(0, byte)?;
        (0..256)
            .all(|next: usize| self.step(offset, next as u8).is_none())
            .then_some(TokenId::new(self.cells[offset] as usize))
    }

    /// The value and the end of the longest text at `start`.
    #[inline]
    pub fn longest(&self, text: &[u8], start: usize) -> Option<(TokenId, usize)> {
        let (mut offset, mut end, mut found) = (0, start, None);
        while end < text.len()
            && let Some(next) = self.step(offset, text[end])
        {
            (offset, end) = (next, end + 1);
            if self.cells[offset] != NONE {
                found = Some((TokenId::new(self.cells[offset] as usize), end));
            }
        }
        found
    }
}

/// The characters that stand for `c` under `#![ignore_case]`, perhaps with `c` among them.
pub(super) fn other_cases(c: char) -> impl Iterator<Item = char> {
    let (mut lower, mut upper) = (c.to_lowercase(), c.to_uppercase());
    let lower = if lower.len() == 1 { lower.next() } else { None };
    let upper = if upper.len() == 1 { upper.next() } else { None };
    // Sigma is the one letter in common use with two small forms.
    let is_sigma = matches!(c, 'Σ' | 'σ' | 'ς');
    [lower, upper, is_sigma.then_some('σ'), is_sigma.then_some('ς')].into_iter().flatten()
}

/// Follows the bytes of `c` from `node`, and adds the nodes that are missing. If `target` is given, a new last
/// step leads there, which makes two letter cases meet again.
fn link(nodes: &mut Vec<Node>, mut node: usize, c: char, target: Option<usize>) -> usize {
    let mut buffer = [0; 4];
    let mut bytes = c.encode_utf8(&mut buffer).as_bytes();
    while let &[byte, ref rest @ ..] = bytes {
        bytes = rest;
        if let Some(&(_, known)) = nodes[node].next.iter().find(|step| step.0 == byte) {
            node = known;
            continue;
        }
        let next = match target {
            Some(target) if rest.is_empty() => target,
            _ => {
                nodes.push(Node::default());
                nodes.len() - 1
            }
        };
        nodes[node].next.push((byte, next));
        node = next;
    }
    node
}
