//! Equality and hashing. Both recurse to a fixed depth and keep deeper subtrees on a list for later, so they
//! allocate only for a deep tree.

use super::reflect::{Field, Reflect, ValueRef, Views};
use std::any::Any;
use std::hash::{Hash, Hasher};

const MAX_DEPTH: usize = 128;

/// Compares two values of a type parameter; `None` if they have another type.
pub type ForeignEq = fn(&dyn Any, &dyn Any) -> Option<bool>;

/// Hashes a value, if it has the type of one type parameter.
pub type ForeignHash = fn(&dyn Any, &mut dyn Hasher) -> Option<()>;

/// The [`ForeignEq`] of `T`.
pub fn foreign_eq<T: Any + PartialEq>(a: &dyn Any, b: &dyn Any) -> Option<bool> {
    Some(a.downcast_ref::<T>()? == b.downcast_ref::<T>()?)
}

/// The [`ForeignHash`] of `T`.
pub fn foreign_hash<T: Any + Hash>(value: &dyn Any, mut state: &mut dyn Hasher) -> Option<()> {
    value.downcast_ref::<T>().map(|value| value.hash(&mut state))
}

/// Whether two trees of one type are equal, apart from their spans.
pub fn eq(a: &dyn Reflect, b: &dyn Reflect, foreign: &[ForeignEq]) -> bool {
    let mut comparison = Comparison { root: a, foreign, later: Vec::new() };
    let mut pair = (a, b);
    while comparison.trees(pair.0, pair.1, 0) {
        match comparison.later.pop() {
            Some(next) => pair = next,
            None => return true,
        }
    }
    false
}

struct Comparison<'a> {
    root: &'a dyn Reflect,
    foreign: &'a [ForeignEq],
    later: Vec<(&'a dyn Reflect, &'a dyn Reflect)>,
}

impl<'a> Comparison<'a> {
    fn trees(&mut self, a: &'a dyn Reflect, b: &'a dyn Reflect, depth: usize) -> bool {
        // A shared subtree equals itself, unless it may hold a value such as a NaN from outside the language.
        if std::ptr::addr_eq(a, b) && self.foreign.is_empty() {
            return true;
        } else if a.__variant() != b.__variant() {
            return false;
        } else if depth == MAX_DEPTH {
            self.later.push((a, b));
            return true;
        }
        let mut index = 0;
        loop {
            let same = match (a.__field(index), b.__field(index)) {
                (Field::End | Field::Span(_), _) => return true,
                (Field::One(a), Field::One(b)) => self.items(a, b, depth),
                (Field::Many(a), Field::Many(b)) => {
                    a.len() == b.len() && (0..a.len()).all(|i| self.items(a.get(i), b.get(i), depth))
                }
                (Field::Absent(a), Field::Absent(b)) => a == b,
                (Field::Flag(a, _), Field::Flag(b, _)) => a == b,
                _ => false,
            };
            if !same {
                return false;
            }
            index += 1;
        }
    }

    fn items(&mut self, mut a: ValueRef<'a>, mut b: ValueRef<'a>, depth: usize) -> bool {
        if let ValueRef::Any(_) = a {
            let views = Views::of(self.root);
            (a, b) = (views.resolve(a), views.resolve(b));
        }
        match (a, b) {
            (ValueRef::Tree(a), ValueRef::Tree(b)) => self.trees(a, b, depth + 1),
            (ValueRef::Int(a), ValueRef::Int(b)) => a == b,
            (ValueRef::Bool(a), ValueRef::Bool(b)) => a == b,
            (ValueRef::Float(a), ValueRef::Float(b)) => a == b,
            (ValueRef::Text(a), ValueRef::Text(b)) => a == b,
            (ValueRef::Opaque(a), ValueRef::Opaque(b)) => a.equals(b),
            (ValueRef::Any(a), ValueRef::Any(b)) => self.foreign.iter().find_map(|eq| eq(a, b)) == Some(true),
            _ => false,
        }
    }
}

/// Hashes a tree, apart from its spans.
pub fn hash(tree: &dyn Reflect, state: &mut dyn Hasher, foreign: &[ForeignHash]) {
    let mut hashing = Hashing { views: Views::of(tree), state, foreign, later: Vec::new() };
    hashing.item(ValueRef::Tree(tree), 0);
    while let Some(item) = hashing.later.pop() {
        hashing.item(item, 0);
    }
}

struct Hashing<'a> {
    views: Views,
    state: &'a mut dyn Hasher,
    foreign: &'a [ForeignHash],
    later: Vec<ValueRef<'a>>,
}

impl<'a> Hashing<'a> {
    fn item(&mut self, item: ValueRef<'a>, depth: usize) {
        match self.views.resolve(item) {
            ValueRef::Tree(_) if depth == MAX_DEPTH => self.later.push(item),
            ValueRef::Tree(tree) => self.fields(tree, depth + 1),
            ValueRef::Int(value) => value.hash(&mut self.state),
            ValueRef::Bool(value) => value.hash(&mut self.state),
            ValueRef::Float(value) => value.hash(&mut self.state),
            ValueRef::Text(value) => value.hash(&mut self.state),
            ValueRef::Opaque(value) => value.feed(self.state),
            ValueRef::Any(value) => _ = self.foreign.iter().find_map(|hash| hash(value, self.state)),
        }
    }

    fn fields(&mut self, tree: &'a dyn Reflect, depth: usize) {
        self.state.write_usize(tree.__variant());
        for index in 0.. {
            match tree.__field(index) {
                Field::One(item) => self.item(item, depth),
                Field::Many(elements) => {
                    self.state.write_usize(elements.len());
                    (0..elements.len()).for_each(|i| self.item(elements.get(i), depth));
                }
                Field::Absent(layer) => self.state.write_usize(!layer),
                Field::Flag(is_set, _) => self.state.write_usize(is_set.into()),
                Field::Span(_) | Field::End => break,
            }
        }
    }
}
