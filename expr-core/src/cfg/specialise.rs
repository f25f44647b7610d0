//! Makes a *goal* for each nonterminal and each demand that the text to its left can put on it.
//!
//! Two kinds of demand are known when a phrase starts: a bound on its left weight, and a `!"x"` on its
//! first token. They are compiled away here. A bound on the right weight stays on its part of the rule.
//!
//! Below a limit there is an exception. `E::{..=Add}` has the rule `E[1] "+" E`, and nothing else there asks for an
//! `E`. A parser that also followed `E "and" E` would see conflicts on `and` that no text has. So on the left edge of
//! a limited phrase, each bound gets a goal of its own, which keeps only the rules that the bound admits.

use super::plain::{NonterminalId, Part, Plain, Rule, RuleId};
use crate::grammar::precedence::{Context, ENCLOSED, Precedence, Weights, context_below};
use crate::grammar::{SortId, TokenId};
use crate::support::ids::{IdVec, id_types};
use crate::support::numbering::Numbering;

const MAX_RULES: usize = 100_000;

id_types! {
    /// A goal.
    pub(crate) struct GoalId;
    /// A rule of a goal.
    pub(crate) struct GoalRuleId;
}

/// The precedences of a grammar combine in too many ways.
#[derive(Clone, Copy, Debug)]
pub struct TooLarge;

impl std::fmt::Display for TooLarge {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(
            "the precedences of these sorts combine into more than 100,000 rules; \
             use fewer levels in sorts that begin or end with one another",
        )
    }
}

pub(crate) struct Goal {
    pub nonterminal: NonterminalId,
    /// Its rules, in the order of their plain rules. In a finished [`Cfg`](super::Cfg), each derives something.
    pub rules: Vec<GoalRuleId>,
    /// Whether every rule that has it as a part puts a bound on it.
    pub is_bounded: bool,
}

/// A plain rule, as one goal uses it.
pub(crate) struct GoalRule {
    pub lhs: GoalId,
    pub plain: RuleId,
    pub parts: Vec<GoalPart>,
    /// The tokens that must not follow the phrase.
    pub banned_after: Vec<TokenId>,
    /// The index of the part on the right edge, if bounds and weights pass through it.
    pub edge_part: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct GoalPart {
    pub part: Part<GoalId>,
    /// The bound on the right weights of the phrase.
    pub bound: Weights,
}

pub(super) struct Specialised {
    pub goals: IdVec<GoalId, Goal>,
    pub rules: IdVec<GoalRuleId, GoalRule>,
    pub starts: IdVec<SortId, GoalId>,
}

/// What tells one goal from another.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Demand {
    nonterminal: NonterminalId,
    context: Context,
    /// The bound on the right weights, on the left edge of a limited phrase.
    bound: Weights,
    /// The tokens that must not come next where the phrase starts, in order.
    banned: Vec<TokenId>,
}

struct Specialiser<'a> {
    plain: &'a Plain,
    precedence: &'a Precedence,
    demands: Numbering<Demand>,
}

pub(super) fn specialise(plain: &Plain, precedence: &Precedence) -> Result<Specialised, TooLarge> {
    let mut rules_of = plain.nonterminals.table(Vec::new());
    for rule in plain.rules.ids() {
        rules_of[plain.rules[rule].lhs].push(rule);
    }
    let mut specialiser = Specialiser { plain, precedence, demands: Numbering::new() };
    let mut out = Specialised { goals: IdVec::new(), rules: IdVec::new(), starts: IdVec::new() };
    for &start in &plain.starts {
        out.starts.push(specialiser.goal(start, ENCLOSED, Weights::ANY, &[]));
    }
    // The rules of each goal may bring new goals, which join the end of the list.
    while let Some(demand) = specialiser.demands.keys.get(out.goals.len()).cloned() {
        let mut rules = Vec::new();
        for &plain in &rules_of[demand.nonterminal] {
            if let Some(rule) = specialiser.rule(out.goals.next_id(), &demand, plain) {
                rules.push(out.rules.push(rule));
            }
        }
        out.goals.push(Goal { nonterminal: demand.nonterminal, rules, is_bounded: demand.bound != Weights::ANY });
        if out.rules.len() > MAX_RULES {
            return Err(TooLarge);
        }
    }
    Ok(out)
}

impl Specialiser<'_> {
    fn goal(&mut self, nonterminal: NonterminalId, context: Context, bound: Weights, tokens: &[TokenId]) -> GoalId {
        let mut banned = Vec::new();
        for token in tokens {
            if let Err(at) = banned.binary_search(token) {
                banned.insert(at, *token);
            }
        }
        GoalId::new(self.demands.id(Demand { nonterminal, context, bound, banned }))
    }

    /// The copy of a plain rule for the goal `lhs`, unless that goal's demand rules it out.
    fn rule(&mut self, lhs: GoalId, demand: &Demand, id: RuleId) -> Option<GoalRule> {
        let plain = &self.plain.rules[id];
        let banned_after = plain.bans[plain.parts.len()].clone();
        let mut rule = GoalRule { lhs, plain: id, parts: Vec::new(), banned_after, edge_part: None };
        // The token that starts an empty phrase is the one that follows it.
        if plain.edges.is_none() {
            rule.banned_after.extend_from_slice(&demand.banned);
        }
        for index in 0..plain.parts.len() {
            let is_on_edge = plain.edges.map_or([false; 2], |[first, last]| [index == first, index == last]);
            let mut banned = plain.bans[index].clone();
            if is_on_edge[0] {
                banned.extend_from_slice(&demand.banned);
            }
            let mut bound = Weights::ANY;
            let part = match plain.parts[index] {
                Part::Token(token) if banned.contains(&token) => return None,
                Part::Token(token) => Part::Token(token),
                Part::Phrase { non_empty, empty } => {
                    let empty = empty.map(|empty| self.goal(empty, ENCLOSED, Weights::ANY, &banned));
                    let mut goal = None;
                    if let Some(child) = non_empty {
                        let mut context = self.context_of_part(plain, demand.context, is_on_edge, child)?;
                        bound = std::mem::replace(&mut context[1].bound, Weights::ANY);
                        let is_below_limit =
                            is_on_edge[0] && (demand.bound != Weights::ANY || self.is_limit(plain.lhs));
                        goal =
                            Some(self.goal(child, context, if is_below_limit { bound } else { Weights::ANY }, &banned));
                        if is_on_edge[1] && self.passes_bounds(plain.lhs, child) {
                            rule.edge_part = Some(index);
                        }
                    }
                    Part::Phrase { non_empty: goal, empty }
                }
            };
            rule.parts.push(GoalPart { part, bound });
        }
        Some(rule)
    }

    fn is_limit(&self, nonterminal: NonterminalId) -> bool {
        matches!(self.plain.nonterminals[nonterminal].node_sort(), Some(sort) if nonterminal != NonterminalId::of_sort(sort))
    }

    fn passes_bounds(&self, parent: NonterminalId, child: NonterminalId) -> bool {
        let sorts = (self.plain.nonterminals[parent].sort, self.plain.nonterminals[child].sort);
        matches!(sorts, (Some(parent), Some(child)) if self.precedence.are_related(parent, child))
    }

    /// What `rule`, in the context `outer`, demands of its part `child`; `None` if no phrase can meet that.
    fn context_of_part(
        &self,
        rule: &Rule,
        outer: Context,
        is_on_edge: [bool; 2],
        child: NonterminalId,
    ) -> Option<Context> {
        let (parent, child) = (self.plain.nonterminals[rule.lhs], self.plain.nonterminals[child]);
        let (Some(from), Some(to)) = (parent.sort, child.sort) else { return Some(ENCLOSED) };
        let context = self.precedence.descend(from, to, context_below(rule.rank, outer, is_on_edge));
        if !child.is_sort {
            return Some(context);
        }
        let context = self.precedence.enter(to, context);
        self.precedence.closed_rank(to).is_none_or(|rank| rank.may_appear(context[0].bound)).then_some(context)
    }
}
