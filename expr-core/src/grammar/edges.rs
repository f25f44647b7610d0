//! Which sorts can be empty, and which can stand at either end of another.

use super::{Atom, Grammar, Symbol};

/// An end of a phrase.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Left,
    Right,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Left, Self::Right];

    pub fn opposite(self) -> Self {
        if self == Self::Left { Self::Right } else { Self::Left }
    }
}

/// A node's edge runs down through its first, or last, child that is not empty (thesis V.3).
#[derive(Debug)]
pub(crate) struct Edges {
    /// Whether each sort derives the empty text.
    pub nullable: Vec<bool>,
    /// By side, whether the second sort can be on the edge strictly below the first.
    below: [Vec<Vec<bool>>; 2],
}

impl Edges {
    pub fn new(grammar: &Grammar) -> Self {
        let nullable = grammar.least_fixed_point(|production, known| all_nullable(&production.symbols, known));
        let mut edges = Self { nullable, below: [Vec::new(), Vec::new()] };
        for side in Side::BOTH {
            let mut direct = vec![Vec::new(); grammar.sorts.len()];
            for production in &grammar.productions {
                direct[production.sort].extend_from_slice(&edges.sorts_at(side, &production.symbols));
            }
            edges.below[side as usize] = transitive_closure(&direct);
        }
        edges
    }

    pub fn reaches(&self, side: Side, from: usize, to: usize) -> bool {
        self.below[side as usize][from][to]
    }

    pub fn can_be_empty(&self, symbols: &[Symbol]) -> bool {
        all_nullable(symbols, &self.nullable)
    }

    /// The sorts that can be the outermost non-empty part of `symbols`.
    pub fn sorts_at(&self, side: Side, symbols: &[Symbol]) -> Vec<usize> {
        let mut sorts = Vec::new();
        for atom in &self.atoms_at(side, symbols) {
            if let Atom::Sort(sort) = *atom {
                sorts.push(sort);
            }
        }
        sorts
    }

    /// The fields that can be the outermost non-empty part of `symbols`.
    pub fn atoms_at(&self, side: Side, symbols: &[Symbol]) -> Vec<Atom> {
        let mut atoms = Vec::new();
        for i in 0..symbols.len() {
            let symbol = &symbols[if side == Side::Left { i } else { symbols.len() - 1 - i }];
            match symbol {
                Symbol::Field(atom) => atoms.push(*atom),
                Symbol::Sequence(sequence) => atoms.push(sequence.element),
                Symbol::Optional(inner) => atoms.append(&mut self.atoms_at(side, inner)),
                _ => {}
            }
            if !is_nullable(symbol, &self.nullable) {
                break;
            }
        }
        atoms
    }
}

fn all_nullable(symbols: &[Symbol], nullable: &[bool]) -> bool {
    symbols.iter().all(|symbol| is_nullable(symbol, nullable))
}

fn is_nullable(symbol: &Symbol, nullable: &[bool]) -> bool {
    let is_empty = |atom| matches!(atom, Atom::Sort(sort) if nullable[sort]);
    match symbol {
        Symbol::Terminal(..) => false,
        Symbol::Field(atom) => is_empty(*atom),
        Symbol::Sequence(sequence) => !sequence.non_empty || is_empty(sequence.element),
        _ => true,
    }
}

/// For each node, the nodes that one or more steps lead to.
pub(crate) fn transitive_closure(steps: &[Vec<usize>]) -> Vec<Vec<bool>> {
    let mut closure = Vec::new();
    for first in steps {
        let mut reached = vec![false; steps.len()];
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
