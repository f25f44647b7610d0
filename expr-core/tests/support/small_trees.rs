//! The small trees of a grammar, whether or not any text denotes them.

use super::language::FIRST_SORT;
use super::sentences;
use super::tree::{Filling, Value};
use expr_core::grammar::{Atom, FieldType, Grammar, SortId};
use expr_core::support::ids::IdVec;

/// The trees of the first sort, by size: one for each node, each flag that is set, and each element of a
/// sequence of tokens. Where there are over `most` of a sort and size, that many are kept, evenly spread.
pub fn up_to(grammar: &Grammar, largest: usize, most: usize) -> Vec<Value> {
    let mut known = Known { grammar, most, trees: grammar.sorts.table(vec![Vec::new()]) };
    for size in 1..=largest {
        for (index, sort) in grammar.sorts.entries() {
            let mut trees = Vec::new();
            for &id in &sort.variants {
                let fields: Vec<FieldType> = grammar.productions[id].fields().collect();
                trees.extend(known.fields(&fields, size - 1).into_iter().map(|fields| Value::node(id, fields)));
            }
            let trees = known.thin(trees);
            known.trees[index].push(trees);
        }
    }
    known.trees[FIRST_SORT].concat()
}

struct Known<'a> {
    grammar: &'a Grammar,
    most: usize,
    /// By sort, then size.
    trees: IdVec<SortId, Vec<Vec<Value>>>,
}

impl Known<'_> {
    fn thin<T: Clone>(&self, all: Vec<T>) -> Vec<T> {
        if all.len() <= self.most {
            all
        } else {
            (0..self.most).map(|i| all[i * all.len() / self.most].clone()).collect()
        }
    }

    fn prepend<T: Clone>(&self, firsts: &[T], rests: &[Vec<T>]) -> Vec<Vec<T>> {
        let pairs = self.thin((0..firsts.len() * rests.len()).collect());
        let join = |i: usize| [&firsts[i / rests.len()..][..1], &rests[i % rests.len()]].concat();
        pairs.into_iter().map(join).collect()
    }

    fn fields(&self, fields: &[FieldType], size: usize) -> Vec<Vec<Filling>> {
        let [first, rest @ ..] = fields else { return Vec::from_iter((size == 0).then(Vec::new)) };
        (0..=size).flat_map(|own| self.prepend(&self.field(*first, own), &self.fields(rest, size - own))).collect()
    }

    fn field(&self, field: FieldType, size: usize) -> Vec<Filling> {
        let mut found: Vec<Filling> = (0..field.options).filter(|_| size == 0).map(Filling::Absent).collect();
        if field.is_flag() {
            found.extend((size < 2).then_some(Filling::Flag(size == 1, field.options)));
        } else if !field.sequence {
            found.extend(self.values(field.atom, size, 0).into_iter().map(Filling::One));
        } else if size > 0 || !field.non_empty {
            found.extend(self.elements(field.atom, size).into_iter().map(|values| Filling::Many(values.into())));
        }
        found
    }

    fn elements(&self, atom: Atom, size: usize) -> Vec<Vec<Value>> {
        if size == 0 {
            return vec![Vec::new()];
        }
        (1..=size).flat_map(|own| self.prepend(&self.values(atom, own, 1), &self.elements(atom, size - own))).collect()
    }

    fn values(&self, atom: Atom, size: usize, size_of_token: usize) -> Vec<Value> {
        match atom {
            Atom::Sort(sort) => self.trees[sort][size].clone(),
            Atom::Token(token) => {
                Vec::from_iter((size == size_of_token).then(|| sentences::leaf(self.grammar, token, 0)))
            }
        }
    }
}
