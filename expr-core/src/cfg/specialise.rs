//! Makes one nonterminal for each base and each demand that its left context can put on it.
//!
//! Limits on left weights and bans on a first token are known when a phrase is predicted, so they
//! are compiled away here. Limits on right weights depend on what follows, and stay on the slots.

use super::shape::{Kind, Shapes, column};
use super::{NONE, Nonterminal, Rule, Slot, TooLarge};
use crate::grammar::precedence::{Context, ENCLOSED, Precedence, Weights, context_below};
use std::collections::HashMap;

const MAX_RULES: usize = 100_000;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Demand {
    column: usize,
    context: Context,
    /// The tokens that must not come next where the phrase starts.
    banned: Vec<usize>,
}

pub(super) struct Specialised {
    pub nonterminals: Vec<Nonterminal>,
    pub rules: Vec<Rule>,
    pub starts: Vec<usize>,
}

struct Specialiser<'a> {
    shapes: &'a Shapes,
    precedence: &'a Precedence,
    demands: Vec<Demand>,
    ids: HashMap<Demand, usize>,
}

pub(super) fn specialise(shapes: &Shapes, precedence: &Precedence) -> Result<Specialised, TooLarge> {
    let mut by_column = vec![Vec::new(); 2 * shapes.bases.len()];
    for (id, shape) in shapes.shapes.iter().enumerate() {
        by_column[shape.column].push(id);
    }
    let mut specialiser = Specialiser { shapes, precedence, demands: Vec::new(), ids: HashMap::new() };
    let starts = shapes.starts.iter().map(|&base| specialiser.nonterminal(column(base, false), ENCLOSED, Vec::new()));
    let mut out = Specialised { starts: starts.collect(), nonterminals: Vec::new(), rules: Vec::new() };
    while let Some(demand) = specialiser.demands.get(out.nonterminals.len()).cloned() {
        let first = out.rules.len();
        let lhs = out.nonterminals.len();
        out.rules.extend(by_column[demand.column].iter().filter_map(|&shape| specialiser.rule(lhs, &demand, shape)));
        out.nonterminals.push(Nonterminal { column: demand.column, rules: (first..out.rules.len()).collect() });
        if out.rules.len() > MAX_RULES {
            return Err(TooLarge);
        }
    }
    Ok(out)
}

impl Specialiser<'_> {
    fn nonterminal(&mut self, column: usize, context: Context, mut banned: Vec<usize>) -> usize {
        banned.sort_unstable();
        banned.dedup();
        *self.ids.entry(Demand { column, context, banned }).or_insert_with_key(|demand| {
            self.demands.push(demand.clone());
            self.demands.len() - 1
        })
    }

    /// The shape under that demand, unless the demand rules it out.
    fn rule(&mut self, lhs: usize, demand: &Demand, id: usize) -> Option<Rule> {
        let shape = &self.shapes.shapes[id];
        let from = self.shapes.bases[shape.column / 2].sort;
        let mut rule = Rule { lhs, shape: id, slots: Vec::new(), banned: shape.banned.clone(), heir: None };
        if shape.edges.is_none() {
            rule.banned.extend(&demand.banned);
        }
        for (i, part) in shape.parts.iter().enumerate() {
            let on = shape.edges.map_or([false; 2], |[first, last]| [i == first, i == last]);
            let mut banned = part.banned.clone();
            if on[0] {
                banned.extend(&demand.banned);
            }
            let mut slot = Slot { token: NONE, filled: NONE, empty: NONE, limit: Weights::ANY };
            match part.kind {
                Kind::Token(token) if banned.contains(&token) => return None,
                Kind::Token(token) => slot.token = token,
                Kind::Base { base, filled, empty } => {
                    if empty {
                        slot.empty = self.nonterminal(column(base, true), ENCLOSED, banned.clone());
                    }
                    if filled {
                        let mut context = ENCLOSED;
                        if let (Some(from), Some(to)) = (from, self.shapes.bases[base].sort) {
                            context = self.precedence.descend(from, to, context_below(shape.rank, demand.context, on));
                            if on[1] && self.precedence.are_related(from, to) {
                                rule.heir = Some(i);
                            }
                            if base == to {
                                context = self.precedence.enter(to, context);
                                if self
                                    .precedence
                                    .closed_rank(to)
                                    .is_some_and(|rank| !rank.may_appear(context[0].limit))
                                {
                                    return None;
                                }
                            }
                        }
                        slot.limit = std::mem::replace(&mut context[1].limit, Weights::ANY);
                        slot.filled = self.nonterminal(column(base, false), context, banned);
                    }
                }
            }
            rule.slots.push(slot);
        }
        Some(rule)
    }
}
