//! Finds the reductions that precedence allows for one reason and forbids for another.
//!
//! A reduction does not remember which goal or bound allowed it. The parser goes back to the state where
//! the phrase began, and moves *every* item there that waits for its nonterminal. That is sound if all of
//! those that expect the next token also allow the rule. If one does not, it *objects*, and the reduction
//! is *disputed* on that token, which counts as a conflict.
//!
//! # Example
//!
//! ```text
//! sort E {
//!     Var = Ident;
//!     left { Eq = E "=" E; Between = E "BETWEEN" E "AND" E; }
//!     left { And = E "AND" E; }
//! }
//! ```
//!
//! After `a BETWEEN b AND`, two items wait for an `E`:
//!
//! ```text
//! E → E "BETWEEN" E "AND" • E    this operand must be tighter than Eq
//! E → E "AND" • E                this operand may be an Eq
//! ```
//!
//! If `c = d` follows, the second item lets `Eq` be reduced. That would move the first item too, and so
//! accept `c = d` as the last operand of `Between`. The goal of the first item objects, so
//! `stacks` keeps track of the goals that such a phrase can serve.

use super::automaton::{Automaton, Objection, StateId};
use super::cores::{Label, SourceId};
use crate::cfg::{GoalId, RuleId, TokenSet};
use crate::support::id_set::has_bit;

impl Automaton<'_> {
    /// Adds the objection to each rule that can begin in `state`, where there is one.
    #[inline]
    pub(super) fn add_objections(&mut self, state: StateId, lookaheads: &[u64]) {
        let (cfg, core) = (self.cfg, &self.cores.all[self.states[state].core]);
        let mut seen = cfg.rules.table(false);
        for &goal in &core.predicted {
            // These are the goals that a reduction to this nonterminal moves, as indices into `predicted`.
            let mut moved = Vec::new();
            for index in 0..core.predicted.len() {
                if cfg.goals[core.predicted[index]].nonterminal == cfg.goals[goal].nonterminal {
                    moved.push(index);
                }
            }
            for &id in &cfg.goals[goal].rules {
                let rule = &cfg.goal_rules[id];
                let is_always_allowed =
                    rule.banned_after.is_empty() && cfg.bounds.admissions[id].len() == cfg.bounds.reaching[goal].len();
                if std::mem::replace(&mut seen[rule.plain], true) || (is_always_allowed && moved.len() == 1) {
                    continue;
                }
                let mut tokens = cfg.no_tokens();
                for &index in &moved {
                    self.add_refused(
                        core.predicted[index],
                        core.source_of_predicted(index),
                        lookaheads,
                        rule.plain,
                        &mut tokens,
                    );
                }
                if !tokens.is_empty() {
                    self.objections.push(Objection { state, rule: rule.plain, tokens });
                }
            }
        }
    }

    /// Adds the tokens that `goal` expects after its phrase, but not after `rule`.
    #[inline]
    fn add_refused(&self, goal: GoalId, source: SourceId, lookaheads: &[u64], rule: RuleId, refused: &mut TokenSet) {
        let (cfg, rules) = (self.cfg, &self.cfg.goals[goal].rules);
        let copy = rules.binary_search_by_key(&rule, |&id| cfg.goal_rules[id].plain).ok().map(|index| rules[index]);
        // The admissions are in the order of the bounds that reach the goal, so one pass matches them up.
        let mut admissions = copy.map_or(&[][..], |copy| &cfg.bounds.admissions[copy]);
        for &bound in &cfg.bounds.reaching[goal] {
            let expected = &lookaheads[self.layout.set(source, bound)];
            match (copy, admissions) {
                (Some(copy), [first, rest @ ..]) if first.outer == bound => {
                    admissions = rest;
                    for &token in &cfg.goal_rules[copy].banned_after {
                        if has_bit(expected, token.index()) {
                            refused.insert(token);
                        }
                    }
                }
                _ => _ = refused.add(expected),
            }
        }
    }

    /// Disputes the tokens of each objection in every state where its rule can end. Those states may
    /// have been merged with others, so this can dispute a token that nothing allowed where the rule began.
    #[inline]
    pub(super) fn mark_disputes(&mut self) {
        for objection in &self.objections {
            let mut states = vec![objection.state];
            for &part in &self.cfg.rules[objection.rule].parts {
                let mut next = Vec::new();
                for &state in &states {
                    for label in &Label::of_part(part) {
                        if let Some(target) = label.and_then(|label| self.target(state, label))
                            && !next.contains(&target)
                        {
                            next.push(target);
                        }
                    }
                }
                states = next;
            }
            for &state in &states {
                if let Some(reduction) =
                    self.states[state].reductions.iter_mut().find(|known| known.rule == objection.rule)
                {
                    reduction.disputed.add_common(reduction.tokens.words(), objection.tokens.words());
                }
            }
        }
    }
}
