//! Which sorts can be empty, and which can stand at either end of another.

use super::{Atom, Grammar, SortId, Symbol};
use crate::support::ids::{Id, IdVec};

/// An end of a phrase.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Left,
    Right,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Left, Self::Right];

    #[cfg(feature = "run-time")]
    pub fn opposite(self) -> Self {
        if self == Self::Left { Self::Right } else { Self::Left }
    }
}

/// For each `a` and `b`, whether `a` is related to `b`.
pub(crate) type Relation<I> = IdVec<I, IdVec<I, bool>>;

/// A node's left *edge* runs down through its first child that is not empty, and its right edge through
/// its last (thesis V.3). An edge ends at a token.
#[derive(Debug)]
pub(crate) struct Edges {
    /// Whether each sort derives the empty text.
    pub nullable: IdVec<SortId, bool>,
    /// For each side, whether the second sort can be on that edge, strictly below the first.
    below: [Relation<SortId>; 2],
}

impl Edges {
    pub fn new(grammar: &Grammar) -> Self {
        let nullable = grammar.least_fixed_point(&|production, known| all_nullable(&production.symbols, known));
        let mut edges = Self { nullable, below: [IdVec::new(), IdVec::new()] };
        for side in Side::BOTH {
            let mut direct = grammar.sorts.table(Vec::new());
            for production in &grammar.productions {
                direct[production.sort].extend_from_slice(&edges.sorts_at(side, &production.symbols));
            }
            edges.below[side as usize] = transitive_closure(&direct);
        }
        edges
    }

    pub fn reaches(&self, side: Side, from: SortId, to: SortId) -> bool {
        self.below[side as usize][from][to]
    }

    pub fn can_be_empty(&self, symbols: &[Symbol]) -> bool {
        all_nullable(symbols, &self.nullable)
    }

    /// The sorts that can be the outermost non-empty part of `symbols`.
    pub fn sorts_at(&self, side: Side, symbols: &[Symbol]) -> Vec<SortId> {
        self.atoms_at(side, symbols).into_iter().filter_map(Atom::sort).collect()
    }

    /// The fields that can be the outermost non-empty part of `symbols`.
    pub fn atoms_at(&self, side: Side, symbols: &[Symbol]) -> Vec<Atom> {
        let mut atoms = Vec::new();
        for i in 0..symbols.len() {
            let symbol = &symbols[if side == Side::Left { i } else { symbols.len() - 1 - i }];
            match symbol {
                Symbol::Field(atom) => atoms.push(*atom),
                Symbol::Sequence(sequence) if sequence.is_enclosed()[side as usize] => {}
                Symbol::Sequence(sequence) => atoms.push(sequence.element),
                Symbol::Optional(inner) => atoms.append(&mut self.atoms_at(side, inner)),
                Symbol::Terminal(..) | Symbol::Choice(_) | Symbol::Flag(_) | Symbol::Not(_) | Symbol::Layout(_) => {}
            }
            if !is_nullable(symbol, &self.nullable) {
                break;
            }
        }
        atoms
    }
}

fn all_nullable(symbols: &[Symbol], nullable: &IdVec<SortId, bool>) -> bool {
    symbols.iter().all(|symbol| is_nullable(symbol, nullable))
}

fn is_nullable(symbol: &Symbol, nullable: &IdVec<SortId, bool>) -> bool {
    let is_empty = |atom| matches!(atom, Atom::Sort(sort) if nullable[sort]);
    match symbol {
        Symbol::Terminal(..) | Symbol::Choice(_) => false,
        Symbol::Field(atom) => is_empty(*atom),
        Symbol::Sequence(sequence) => {
            !sequence.non_empty || (is_empty(sequence.element) && sequence.is_enclosed() == [false; 2])
        }
        Symbol::Optional(_) | Symbol::Flag(_) | Symbol::Not(_) | Symbol::Layout(_) => true,
    }
}

/// Relates each node of a graph to all that one or more of its `steps` lead to.
pub(crate) fn transitive_closure<I: Id>(steps: &IdVec<I, Vec<I>>) -> Relation<I> {
    let mut closure = IdVec::new();
    for first in steps {
        let mut reached = steps.table(false);
        let mut todo = first.clone();
        while let Some(node) = todo.pop() {
            if !std::mem::replace(&mut reached[node], true) {
                todo.extend_from_slice(&steps[node]);
            }
        }
        closure.push(reached);
    }
    closure
}
