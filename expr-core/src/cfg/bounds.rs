//! Finds every bound that can reach the right edge of each goal, and the rules that survive it.
//!
//! Take `E → E[1] "*" E | "-" E | Int`, where `[1]` bounds the right weight of the left operand, and `-` is
//! looser than that. Under no bound, all three rules are *admitted*. Under `[1]`, the rule for `*` is
//! admitted and hands `[1]` on to its right operand. The rule for `-` hands on a bound that no phrase can
//! meet, so it derives nothing there, and is not admitted.

use super::plain::{Part, Plain};
use super::specialise::{GoalId, GoalPart, GoalRule, GoalRuleId, Specialised};
use crate::grammar::precedence::{Precedence, Weights};
use crate::grammar::{Side, TokenId};
use crate::support::ids::{IdVec, id_types};
use crate::support::numbering::Numbering;

id_types! {
    /// A bound on right weights.
    pub(crate) struct BoundId;
}

impl BoundId {
    /// The bound that allows every weight.
    pub const NONE: Self = Self::new(0);
}

/// Says that a rule derives something under a bound.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Admission {
    /// The bound on the whole phrase.
    pub outer: BoundId,
    /// The bound that this puts on the rule's [`edge_part`](GoalRule::edge_part), if it has one.
    pub inner: BoundId,
}

pub(crate) struct Bounds {
    weights: Numbering<Weights>,
    /// The admissions of each rule, in the order of [`Bounds::reaching`].
    pub admissions: IdVec<GoalRuleId, Vec<Admission>>,
    /// The bounds that can reach each goal.
    pub reaching: IdVec<GoalId, Vec<BoundId>>,
}

impl Bounds {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.weights.keys.len()
    }

    /// The id of the bound on a part of some rule.
    pub fn id(&self, bound: Weights) -> BoundId {
        if bound == Weights::ANY { BoundId::NONE } else { BoundId::new(self.weights.get(&bound).unwrap_or(0)) }
    }

    fn add(&mut self, bound: Weights) -> BoundId {
        if bound == Weights::ANY { BoundId::NONE } else { BoundId::new(self.weights.id(bound)) }
    }

    /// A vector with `value` for each bound.
    pub fn table<T: Clone>(&self, value: T) -> IdVec<BoundId, T> {
        vec![value; self.len()].into()
    }

    /// `can_occur` tells which tokens the input can hold.
    pub(super) fn new(
        plain: &Plain,
        grammar: &Specialised,
        precedence: &Precedence,
        can_occur: &dyn Fn(TokenId) -> bool,
    ) -> Self {
        let Specialised { goals, rules, .. } = grammar;
        let mut bounds =
            Self { weights: Numbering::new(), admissions: rules.table(Vec::new()), reaching: goals.table(Vec::new()) };
        bounds.weights.id(Weights::ANY);
        let mut todo = Vec::new();
        for goal in goals.ids() {
            if !goals[goal].is_bounded {
                todo.push((goal, BoundId::NONE));
            }
        }
        // The id of the bound on each part of each rule. Looking them up again would take most of the time.
        let mut part_bounds = rules.table(Vec::new());
        for rule in rules.ids() {
            for part in &rules[rule].parts {
                let bound = bounds.add(part.bound);
                part_bounds[rule].push(bound);
                if bound != BoundId::NONE {
                    todo.push((non_empty_goal(part), bound));
                }
            }
        }
        let mut seen: IdVec<BoundId, IdVec<GoalId, bool>> = IdVec::new();
        while let Some((goal, outer)) = todo.pop() {
            while seen.len() < bounds.len() {
                seen.push(goals.table(false));
            }
            if std::mem::replace(&mut seen[outer][goal], true) {
                continue;
            }
            bounds.reaching[goal].push(outer);
            let weights = bounds.weights.keys[outer.index()];
            for &id in &goals[goal].rules {
                let (rule, rank) = (&rules[id], plain.rules[rules[id].plain].rank);
                if rank.is_some_and(|rank| !rank.may_appear(weights)) {
                    continue;
                }
                let mut inner = BoundId::NONE;
                if let Some(index) = rule.edge_part {
                    let (part, child) = (&rule.parts[index], non_empty_goal(&rule.parts[index]));
                    let below = rank.map_or(weights, |rank| rank.bound_below(weights));
                    let child_sort = plain.nonterminals[goals[child].nonterminal].sort;
                    let below = child_sort.map_or(Weights::ANY, |sort| precedence.relevant(sort, Side::Right, below));
                    inner = match below.meet(part.bound) {
                        both if both == weights => outer,
                        both if both == part.bound => part_bounds[id][index],
                        both => bounds.add(both),
                    };
                    if (child, inner) != (goal, outer) {
                        todo.push((child, inner));
                    }
                }
                bounds.admissions[id].push(Admission { outer, inner });
            }
        }
        bounds.keep_productive(grammar, &part_bounds, can_occur);
        bounds
    }

    /// Takes back each admission under which the rule derives no text.
    fn keep_productive(
        &mut self,
        grammar: &Specialised,
        part_bounds: &IdVec<GoalRuleId, Vec<BoundId>>,
        can_occur: &dyn Fn(TokenId) -> bool,
    ) {
        type Productive = IdVec<GoalId, IdVec<BoundId, bool>>;
        let rules = &grammar.rules;
        let mut productive: Productive = grammar.goals.table(self.table(false));
        let other_parts_derive = |id: GoalRuleId, productive: &Productive| {
            (0..rules[id].parts.len()).all(|index| match rules[id].parts[index].part {
                _ if rules[id].edge_part == Some(index) => true,
                Part::Token(token) => can_occur(token),
                Part::Phrase { non_empty, empty } => {
                    matches!(non_empty, Some(goal) if productive[goal][part_bounds[id][index]])
                        || matches!(empty, Some(goal) if productive[goal][BoundId::NONE])
                }
            })
        };
        let edge_part_derives = |rule: &GoalRule, inner: BoundId, productive: &Productive| match rule.edge_part {
            Some(index) => productive[non_empty_goal(&rule.parts[index])][inner],
            None => true,
        };
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for id in rules.ids().rev() {
                let rule = &rules[id];
                if other_parts_derive(id, &productive) {
                    for &Admission { outer, inner } in &self.admissions[id] {
                        if !productive[rule.lhs][outer] && edge_part_derives(rule, inner, &productive) {
                            (productive[rule.lhs][outer], changed) = (true, true);
                        }
                    }
                }
            }
        }
        for id in rules.ids() {
            let others = other_parts_derive(id, &productive);
            self.admissions[id]
                .retain(|admission| others && edge_part_derives(&rules[id], admission.inner, &productive));
        }
    }
}

/// The goal of a part that has a bound or is on the right edge.
fn non_empty_goal(part: &GoalPart) -> GoalId {
    let Part::Phrase { non_empty: Some(goal), .. } = part.part else { unreachable!("only such a part has weights") };
    goal
}
