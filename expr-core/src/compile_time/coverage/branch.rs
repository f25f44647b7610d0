//! One step of the search: what becomes of the matrix if the first column has one given constructor.

use super::signature::{Column, Constructor, Signature};
use super::{Head, Key, Pattern, Row};

pub(super) struct Branch<'a> {
    signature: &'a Signature<'a>,
    constructor: &'a Constructor<'a>,
    /// The numbers of the rows that allow the constructor.
    kept: Vec<usize>,
    /// Whether one of those rows names it, and does not just allow it with `_`.
    pub is_named: bool,
    /// The parts that take the column's place, in order.
    keys: Vec<Key>,
}

impl<'a> Branch<'a> {
    /// `firsts` is the first column of the rows, and `asked` that of the query.
    pub fn new(signature: &'a Signature, constructor: &'a Constructor, firsts: &[&Pattern], asked: &Pattern) -> Self {
        let mut branch = Self { signature, constructor, kept: Vec::new(), is_named: false, keys: Vec::new() };
        for (row, first) in firsts.iter().enumerate() {
            if signature.allows(first, constructor) {
                branch.kept.push(row);
                branch.is_named |= !first.is_any();
                signature.add_keys(first, constructor, &mut branch.keys);
            }
        }
        if branch.is_named {
            signature.add_keys(asked, constructor, &mut branch.keys);
        }
        branch
    }

    /// The row `rest`, with the parts of `first` in front.
    pub fn open<'p>(&self, first: &'p Pattern, rest: &[&'p Pattern]) -> Row<'p> {
        let mut row = rest.to_vec();
        for key in self.keys.iter().rev() {
            row.push(self.signature.part(first, self.constructor, key));
        }
        row
    }

    pub fn rows<'p>(&self, firsts: &[&'p Pattern], rests: &[&[&'p Pattern]]) -> Vec<Row<'p>> {
        let mut rows = Vec::new();
        for &row in &self.kept {
            rows.push(self.open(firsts[row], rests[row]));
        }
        rows
    }

    pub fn columns(&self, rest: &[Column]) -> Vec<Column> {
        let mut columns = rest.to_vec();
        for key in self.keys.iter().rev() {
            columns.push(self.signature.column(self.constructor, key));
        }
        columns
    }

    /// Folds the first columns of a missing case back into the value that they are parts of.
    pub fn rebuild(&self, columns: &[Pattern]) -> Vec<Pattern> {
        let head = self.signature.head(self.constructor);
        let mut columns = columns.to_vec();
        let mut parts = Vec::new();
        for key in &self.keys {
            let key = match (&head, key) {
                (&Some(Head::Slice(before, Some(after))), &Key::Index(index)) if index >= before => {
                    Key::FromEnd(before + after - 1 - index)
                }
                _ => key.clone(),
            };
            parts.push((key, columns.pop().expect("each key has its column")));
        }
        columns.push(if let Some(head) = head { Pattern::Case(head, parts) } else { Pattern::Any });
        columns
    }
}
