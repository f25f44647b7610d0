//! Finds the longest of a set of fixed texts.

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
    /// Each byte that can follow, with the node that it leads to.
    next: Vec<(u8, usize)>,
}

impl Trie {
    /// Of two entries with one text, the first stays.
    pub fn new<'a>(entries: impl Iterator<Item = (&'a str, usize)>, ignore_case: bool) -> Self {
        let mut nodes = vec![Node::default()];
        for (text, value) in entries {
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

        let (mut columns, mut width) = ([0; 256], 1);
        for node in &nodes {
            for &(byte, _) in &node.next {
                if columns[byte as usize] == 0 {
                    columns[byte as usize] = width as u8;
                    width += 1;
                }
            }
        }
        let (mut cells, mut row) = (vec![NONE; nodes.len() * width], 0);
        for node in &nodes {
            cells[row] = node.value.map_or(NONE, |value| value as u32);
            for &(byte, target) in &node.next {
                cells[row + columns[byte as usize] as usize] = (target * width) as u32;
            }
            row += width;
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
        (0..256).all(|next: usize| self.step(row, next as u8).is_none()).then_some(self.cells[row] as usize)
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

/// The characters that stand for `c` under `#![ignore_case]`, perhaps with `c` among them.
pub(super) fn other_cases(c: char) -> impl Iterator<Item = char> {
    let (mut lower, mut upper) = (c.to_lowercase(), c.to_uppercase());
    let lower = if lower.len() == 1 { lower.next() } else { None };
    let upper = if upper.len() == 1 { upper.next() } else { None };
    // Sigma is the one letter in common use with two small forms.
    let is_sigma = matches!(c, 'Σ' | 'σ' | 'ς');
    [lower, upper, is_sigma.then_some('σ'), is_sigma.then_some('ς')].into_iter().flatten()
}

/// Follows `c` from `node`, adding what is missing. A new last step leads to `target`, if given.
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
