//! Algorithm M (thesis IV.4): one nonterminal for each level and each choice of loose operators.
//!
//! One nonterminal a level is not enough, because a loose prefix operator may end a tight phrase,
//! as in `1 * let x = 2 in x`, but only where nothing follows that it would swallow. So each layer
//! also counts the looser prefix levels that may end it, and the postfix levels that may start it.
//! An operator hands each count to the operand at that end, and resets the other.
//!
//! The thesis has a rule for each kind of level. Here they are one, since a level may hold
//! operators of several shapes, and its kind only says how loose their operands may be.

use super::operators::Operator;
use super::rules::{Alternative, Layer, Name, Part, Rules};
use crate::grammar::precedence::operand_levels;
use crate::grammar::{Fixity, Side, SortId};

/// For each side, the loosest level whose operators may be on that edge of a phrase.
type Bounds = [usize; 2];

struct Layers<'a> {
    sort: SortId,
    levels: &'a [Fixity],
    operators: &'a [Operator],
    /// For each side, the levels that have an operator whose only operand is at that end, in order.
    one_sided: [Vec<usize>; 2],
}

/// Adds the rule of `sort`, and those of all its layers, useful or not.
#[inline]
pub(super) fn add(rules: &mut Rules, sort: SortId, levels: &[Fixity], operators: &[Operator]) {
    let mut one_sided = [Vec::new(), Vec::new()];
    for level in 0..=levels.len() {
        for side in Side::BOTH {
            let shape = [side == Side::Left, side == Side::Right];
            if operators.iter().any(|operator| operator.level == level && operator.shape() == shape) {
                one_sided[side as usize].push(level);
            }
        }
    }
    let layers = Layers { sort, levels, operators, one_sided };
    rules.add(Name::Sort(sort), vec![Alternative::chain(layers.name(levels.len(), [levels.len(); 2]))]);
    for operator in operators {
        rules.roots.push(layers.apply(operator, [levels.len(); 2]));
    }
    for level in 0..=levels.len() {
        for left in layers.bounds(Side::Left, level) {
            for right in layers.bounds(Side::Right, level) {
                rules.add(layers.name(level, [left, right]), layers.alternatives(level, [left, right]));
            }
        }
    }
}

impl Operator {
    #[inline]
    fn shape(&self) -> [bool; 2] {
        [self.operands[0].is_some(), self.operands[1].is_some()]
    }
}

impl Layers<'_> {
    /// The bounds on one edge that make a difference to a layer of this level.
    #[inline]
    fn bounds(&self, side: Side, level: usize) -> impl Iterator<Item = usize> {
        let looser = self.one_sided[side as usize].iter().copied().filter(move |&other| other > level);
        [level].into_iter().chain(looser)
    }

    #[inline]
    fn name(&self, level: usize, bounds: Bounds) -> Name {
        let count = |side: Side| {
            self.one_sided[side as usize]
                .iter()
                .filter(|&&other| level < other && other <= bounds[side as usize])
                .count()
        };
        Name::Layer(Layer { sort: self.sort, level, prefixes: count(Side::Right), postfixes: count(Side::Left) })
    }

    #[inline]
    fn alternatives(&self, level: usize, bounds: Bounds) -> Vec<Alternative> {
        // The atoms are written once, unless an operator outside all levels has to be among them.
        let shares_atoms = level == 0
            && bounds != [0, 0]
            && self.operators.iter().all(|operator| operator.level > 0 || operator.shape() == [false, false]);
        let belongs = |operator: &&Operator| match operator.shape() {
            [true, true] => operator.level == level,
            [true, false] => level == 0 && operator.level <= bounds[0],
            [false, true] => level == 0 && operator.level <= bounds[1],
            [false, false] => level == 0 && !shares_atoms,
        };
        let mut alternatives = Vec::new();
        for operator in self.operators.iter().filter(belongs) {
            alternatives.push(self.apply(operator, bounds));
        }
        if level > 0 {
            alternatives.push(Alternative::chain(self.name(level - 1, bounds)));
        } else if shares_atoms {
            alternatives.push(Alternative::chain(self.name(0, [0, 0])));
        }
        alternatives
    }

    /// The operator, with the layer of each operand.
    #[inline]
    fn apply(&self, operator: &Operator, bounds: Bounds) -> Alternative {
        let [left, right] = operand_levels(self.levels, operator.level);
        let layers = [self.name(left, [bounds[0], left]), self.name(right, [right, bounds[1]])];
        let mut parts = operator.parts.clone();
        for (operand, layer) in operator.operands.into_iter().zip(layers) {
            if let Some(index) = operand {
                parts[index] = Part::Phrase(layer);
            }
        }
        Alternative::of(operator.production, parts)
    }
}
