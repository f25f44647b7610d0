//! What makes a tree precedence-correct, taken from the definitions in Annika Aasa, *User Defined
//! Syntax*, PhD thesis, Chalmers University of Technology and University of Göteborg, 1992.

use super::tree::Value;
use expr_core::grammar::{Fixity, Grammar, Production, SortId};

const LEFT: usize = 0;
const RIGHT: usize = 1;
const MAX_SORTS: usize = 6;

fn fixity(grammar: &Grammar, production: &Production) -> Option<Fixity> {
    production.level.checked_sub(1).map(|level| grammar.sorts[production.sort].levels[level])
}

/// Definitions 3 and 4 of part IV, for a distfix grammar and a tree that still has its brackets:
/// the left and the right weight, if the tree is precedence-correct.
pub fn distfix_weights(grammar: &Grammar, value: &Value) -> Option<[usize; 2]> {
    let Value::Tree(tree) = value else { return Some([0, 0]) };
    let children = tree.fields.iter().flat_map(|field| field.values());
    let weights: Vec<[usize; 2]> = children.map(|child| distfix_weights(grammar, child)).collect::<Option<_>>()?;
    let production = &grammar.productions[tree.production];
    let Some(fixity) = fixity(grammar, production) else { return Some([0, 0]) };
    let (p, [lw_first, rw_first], [lw_last, rw_last]) = (production.level, weights[0], weights[weights.len() - 1]);
    let infix = [p.max(lw_first), p.max(rw_last)];
    match fixity {
        Fixity::Left => (rw_first <= p && lw_last < p).then_some(infix),
        Fixity::Right => (rw_first < p && lw_last <= p).then_some(infix),
        Fixity::NonAssoc => (rw_first < p && lw_last < p).then_some(infix),
        Fixity::Prefix => (lw_last < p).then_some([0, p.max(rw_last)]),
        Fixity::Postfix => (rw_first < p).then_some([p.max(lw_first), 0]),
    }
}

/// The attributes of V.5, by side and then by sort; `None` where the sort is not on that edge.
///
/// The thesis hands a precedence down an edge to the next node of its sort, and checks it there.
/// Here that node's weight is handed up instead, so that a phrase is judged once for all contexts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Attributes {
    weights: [[Option<u8>; MAX_SORTS]; 2],
    /// The opposite weight of the first node of that sort on the edge.
    operands: [[Option<u8>; MAX_SORTS]; 2],
}

impl Attributes {
    /// Those of a node of `sort` that has a token at both ends.
    pub fn closed(sort: SortId) -> Self {
        let mut attributes = Self::default();
        for side in [LEFT, RIGHT] {
            (attributes.weights[side][sort.index()], attributes.operands[side][sort.index()]) = (Some(0), Some(0));
        }
        attributes
    }

    /// Those of a node whose first and last parts with a token in them have `ends`, and whether
    /// its conditions hold.
    pub fn of_node(grammar: &Grammar, production: &Production, ends: [Self; 2]) -> (Self, bool) {
        if !production.joins.is_empty() {
            // An unknown operator must be correct as each that it may be, and weighs as the loosest.
            let cases = production.joins.iter().map(|&id| &grammar.productions[id]);
            let holds = cases.clone().all(|case| Self::of_node(grammar, case, ends).1);
            return (Self::of_node(grammar, cases.max_by_key(|case| case.level).unwrap(), ends).0, holds);
        }
        let (sort, p) = (production.sort, production.level as u8);
        let associates = match fixity(grammar, production) {
            None => [true, true],
            Some(Fixity::Left | Fixity::Postfix) => [true, false],
            Some(Fixity::Right | Fixity::Prefix) => [false, true],
            Some(Fixity::NonAssoc) => [false, false],
        };
        let (mut node, mut holds) = (Self::default(), true);
        for side in [LEFT, RIGHT] {
            let child = &ends[side];
            holds &=
                child.operands[side][sort.index()].is_none_or(|weight| p > weight || (p == weight && associates[side]));
            (node.weights[side], node.operands[side]) = (child.weights[side], child.operands[side]);
            node.weights[side][sort.index()] =
                Some(child.weights[side][sort.index()].map_or(0, |weight| weight.max(p)));
        }
        (node.operands[LEFT][sort.index()], node.operands[RIGHT][sort.index()]) =
            (node.weights[RIGHT][sort.index()], node.weights[LEFT][sort.index()]);
        (node, holds)
    }

    /// Whether these pass every condition that `other` passes.
    pub fn is_no_heavier_than(&self, other: &Self) -> bool {
        let is_within = |a: &[[Option<u8>; MAX_SORTS]; 2], b: &[[Option<u8>; MAX_SORTS]; 2]| {
            a.as_flattened().iter().zip(b.as_flattened()).all(|(a, b)| a <= b)
        };
        is_within(&self.weights, &other.weights) && is_within(&self.operands, &other.operands)
    }
}
