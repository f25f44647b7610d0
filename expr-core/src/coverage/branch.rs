//! One step of the search: the first column, where its value is made in one way.

use super::family::{Column, Family, Way};
use super::{Head, Key, Pattern, Row};

pub(super) struct Branch<'a> {
    family: &'a Family<'a>,
    way: &'a Way<'a>,
    /// The numbers of the rows that allow the way.
    kept: Vec<usize>,
    /// Whether one of them asks for it.
    pub is_named: bool,
    /// The parts that take the column's place, in order.
    keys: Vec<Key>,
}

impl<'a> Branch<'a> {
    /// `firsts` is the first column of the rows, and `asked` that of the query.
    pub fn new(family: &'a Family, way: &'a Way, firsts: &[&Pattern], asked: &Pattern) -> Self {
        let mut branch = Self { family, way, kept: Vec::new(), is_named: false, keys: Vec::new() };
        for (row, first) in firsts.iter().enumerate() {
            if family.allows(first, way) {
                branch.kept.push(row);
                branch.is_named |= !first.is_any();
                family.add_keys(first, way, &mut branch.keys);
            }
        }
        if branch.is_named {
            family.add_keys(asked, way, &mut branch.keys);
        }
        branch
    }

    /// The row that has the parts of `first` in its place.
    pub fn open<'p>(&self, first: &'p Pattern, rest: &[&'p Pattern]) -> Row<'p> {
        let mut row = rest.to_vec();
        for key in self.keys.iter().rev() {
            row.push(self.family.part(first, self.way, key));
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
            columns.push(self.family.column(self.way, key));
        }
        columns
    }

    /// Folds the first columns of a missing case back into the value that they are parts of.
    pub fn rebuild(&self, columns: &[Pattern]) -> Vec<Pattern> {
        let head = self.family.head(self.way);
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
