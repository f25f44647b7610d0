//! Makes one nonterminal for each base and each demand that its left context can put on it.
//!
//! Limits on left weights and bans on a first token are known when a phrase is predicted, so they
//! are compiled away here. Limits on right weights depend on what follows, and stay on the slots.

use super::shape::{Kind, Shapes, column};
use super::{NONE, Nonterminal, Rule, Slot, TooLarge};
use crate::grammar::precedence::{Context, ENCLOSED, Precedence, Weights, context_below};
use crate::numbering::Numbering;

const MAX_RULES: usize = 100_000;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Demand {
    column: usize,
    context: Context,
    /// The tokens that must not come next where the phrase starts, in order.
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
    demands: Numbering<Demand>,
}

pub(super) fn specialise(shapes: &Shapes, precedence: &Precedence) -> Result<Specialised, TooLarge> {
    let mut by_column = vec![Vec::new(); 2 * shapes.bases.len()];
    for id in 0..shapes.shapes.len() {
        by_column[shapes.shapes[id].column].push(id);
    }
    let mut specialiser = Specialiser { shapes, precedence, demands: Numbering::new() };
    let mut out = Specialised { starts: Vec::new(), nonterminals: Vec::new(), rules: Vec::new() };
    for &base in &shapes.starts {
        out.starts.push(specialiser.nonterminal(column(base, false), ENCLOSED, &[]));
    }
    while let Some(demand) = specialiser.demands.keys.get(out.nonterminals.len()).cloned() {
        let mut rules = Vec::new();
        for &shape in &by_column[demand.column] {
            if let Some(rule) = specialiser.rule(out.nonterminals.len(), &demand, shape) {
                rules.push(out.rules.len());
                out.rules.push(rule);
            }
        }
        out.nonterminals.push(Nonterminal { column: demand.column, rules });
        if out.rules.len() > MAX_RULES {
            return Err(TooLarge);
        }
    }
    Ok(out)
}

impl Specialiser<'_> {
    fn nonterminal(&mut self, column: usize, context: Context, tokens: &[usize]) -> usize {
        let mut banned = Vec::new();
        for token in tokens {
            if let Err(at) = banned.binary_search(token) {
                banned.insert(at, *token);
            }
        }
        self.demands.id(Demand { column, context, banned })
    }

    /// The shape under that demand, unless the demand rules it out.
    fn rule(&mut self, lhs: usize, demand: &Demand, id: usize) -> Option<Rule> {
        let shape = &self.shapes.shapes[id];
        let from = self.shapes.bases[shape.column / 2].sort;
        let mut rule = Rule { lhs, shape: id, slots: Vec::new(), banned: shape.banned.clone(), heir: None };
        if shape.edges.is_none() {
            rule.banned.extend_from_slice(&demand.banned);
        }
        for i in 0..shape.parts.len() {
            let part = &shape.parts[i];
            let on = shape.edges.map_or([false; 2], |[first, last]| [i == first, i == last]);
            let mut banned = part.banned.clone();
            if on[0] {
                banned.extend_from_slice(&demand.banned);
            }
            let mut slot = Slot { token: NONE, filled: NONE, empty: NONE, limit: Weights::ANY };
            match part.kind {
                Kind::Token(token) if banned.contains(&token) => return None,
                Kind::Token(token) => slot.token = token,
                Kind::Base { base, filled, empty } => {
                    if empty {
                        slot.empty = self.nonterminal(column(base, true), ENCLOSED, &banned);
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
                        slot.filled = self.nonterminal(column(base, false), context, &banned);
                    }
                }
            }
            rule.slots.push(slot);
        }
        Some(rule)
    }
}
