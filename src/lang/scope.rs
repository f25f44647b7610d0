//! The bindings in force.

use super::Value;
use crate::{Ident, Node};

/// A search tree on the bits of a name's hash. Closures share it, so a new binding copies one path.
#[derive(Clone, Default)]
pub(super) struct Scope(Option<Node<Binding>>);

struct Binding {
    name: Ident,
    value: Value,
    branches: [Scope; 2],
}

impl Scope {
    pub fn with(&self, name: &Ident, value: Value) -> Self {
        let (mut scope, mut turns, mut above) = (self, Turns::to(name), Vec::new());
        while let Some(other) = scope.0.as_deref().filter(|binding| binding.name != *name) {
            let turn = turns.next();
            above.push((other, turn));
            scope = &other.branches[turn];
        }
        let branches = scope.0.as_deref().map(|hidden| hidden.branches.clone()).unwrap_or_default();
        above.into_iter().rev().fold(Self::new(name, value, branches), |below, (other, turn)| {
            let mut branches = other.branches.clone();
            branches[turn] = below;
            Self::new(&other.name, other.value.clone(), branches)
        })
    }

    pub fn get(&self, name: &Ident) -> Option<&Value> {
        let (mut binding, mut turns) = (self.0.as_deref()?, Turns::to(name));
        while binding.name != *name {
            binding = binding.branches[turns.next()].0.as_deref()?;
        }
        Some(&binding.value)
    }

    fn new(name: &Ident, value: Value, branches: [Self; 2]) -> Self {
        Self(Some(Node::new(Binding { name: name.clone(), value, branches })))
    }
}

/// The way from the root to a name.
struct Turns(u64);

impl Turns {
    fn to(name: &str) -> Self {
        // Fibonacci hashing, whose best bits are the highest.
        Self(name.bytes().fold(0, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x9e37_79b9_7f4a_7c15)))
    }

    fn next(&mut self) -> usize {
        self.0 = self.0.rotate_left(1);
        (self.0 & 1) as usize
    }
}
