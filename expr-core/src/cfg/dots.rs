//! The positions in all rules, with what can come next at each.

use super::token_set::add_common;
use super::{Cfg, NONE, Slot, TokenSet};

/// A position in a rule. Those of one rule are numbered in a run.
pub(crate) struct Dot {
    pub rule: usize,
    /// How many slots are behind it.
    pub passed: usize,
    /// The slot ahead; at the end, one that takes nothing.
    pub slot: Slot,
    pub at_end: bool,
    /// The tokens that can start the rest of the rule.
    pub first: TokenSet,
    /// The tokens before which the rest of the rule can be empty.
    pub through: TokenSet,
}

impl Cfg {
    /// Fills in `first`, `dots` and `first_dot`.
    pub(super) fn add_dots(&mut self) {
        let nothing = TokenSet::empty(self.tokens);
        let mut first = vec![nothing.clone(); self.nonterminals.len()];
        // For a nonterminal of empty phrases, the tokens that may follow.
        let mut through = first.clone();
        let mut live = Vec::new();
        for nonterminal in self.nonterminals.iter().rev() {
            live.extend_from_slice(&nonterminal.rules);
        }

        let everything = TokenSet::all_but(self.tokens, &[]);
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &id in &live {
                let rule = &self.rules[id];
                let mut narrowed: Option<TokenSet> = None;
                let mut gained = std::mem::take(&mut first[rule.lhs]);
                let vanishes = rule.slots.iter().all(|slot| {
                    let allowed = narrowed.as_ref().unwrap_or(&everything);
                    if slot.token != NONE && allowed.contains(slot.token) && !gained.contains(slot.token) {
                        gained.insert(slot.token);
                        changed = true;
                    } else if slot.filled != NONE && slot.filled != rule.lhs {
                        changed |= gained.add_common(first[slot.filled].words(), allowed.words());
                    }
                    if slot.empty != NONE {
                        narrowed.get_or_insert_with(|| everything.clone()).keep(through[slot.empty].words());
                    }
                    slot.empty != NONE
                });
                first[rule.lhs] = gained;
                if vanishes {
                    let allowed = narrowed.as_ref().unwrap_or(&everything);
                    changed |= through[rule.lhs]
                        .add_common(allowed.words(), TokenSet::all_but(self.tokens, &rule.banned).words());
                }
            }
        }

        for id in 0..self.rules.len() {
            let (rule, start) = (&self.rules[id], self.dots.len());
            self.first_dot.push(start);
            let slot = Slot::END_OF_RULE;
            let end = TokenSet::all_but(self.tokens, &rule.banned);
            let mut next =
                Dot { rule: id, passed: rule.slots.len(), slot, at_end: true, first: nothing.clone(), through: end };
            for passed in (0..rule.slots.len()).rev() {
                let slot = rule.slots[passed];
                let mut dot =
                    Dot { rule: id, passed, slot, at_end: false, first: nothing.clone(), through: nothing.clone() };
                if slot.token != NONE {
                    dot.first.insert(slot.token);
                }
                if slot.filled != NONE {
                    dot.first.add(first[slot.filled].words());
                }
                if slot.empty != NONE {
                    dot.first.add_common(next.first.words(), through[slot.empty].words());
                    dot.through.add_common(next.through.words(), through[slot.empty].words());
                }
                self.dots.push(std::mem::replace(&mut next, dot));
            }
            self.dots.push(next);
            self.dots[start..].reverse();
        }
        self.first = first;
    }

    /// For each position, the words of the set of tokens with which some parse could go on from there.
    ///
    /// It takes precedence into account, so that a chain of right-associative operators is not
    /// closed off after every operand.
    pub fn viable_tokens(&self) -> Vec<u64> {
        let rows = self.rows.len();
        let mut follow = vec![TokenSet::default(); self.nonterminals.len() * rows];
        for id in 0..self.nonterminals.len() {
            for row in &self.rows.used[id] {
                follow[id * rows + row] = TokenSet::empty(self.tokens);
            }
        }
        // From a nonterminal in a row, to one that can end it, under a condition on the token.
        let mut inherits: Vec<(usize, usize, &TokenSet)> = Vec::new();
        for id in 0..self.rules.len() {
            let rule = &self.rules[id];
            if self.rows.admitted[id].is_empty() {
                continue;
            }
            for i in 0..rule.slots.len() {
                let after = &self.dots[self.first_dot[id] + i + 1];
                for (target, row) in self.targets(&rule.slots[i]) {
                    follow[target * rows + row].add(after.first.words());
                    if !after.through.is_empty() {
                        for &(above, below) in &self.rows.admitted[id] {
                            let row = if rule.heir == Some(i) { below } else { row };
                            inherits.push((rule.lhs * rows + above, target * rows + row, &after.through));
                        }
                    }
                }
            }
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &(from, to, through) in &inherits {
                if from != to {
                    let mut gained = std::mem::take(&mut follow[to]);
                    changed |= gained.add_common(follow[from].words(), through.words());
                    follow[to] = gained;
                }
            }
        }

        let mut viable = Vec::new();
        for id in 0..self.rules.len() {
            let rule = &self.rules[id];
            let mut after = TokenSet::empty(self.tokens);
            for &(row, _) in &self.rows.admitted[id] {
                after.add(follow[rule.lhs * rows + row].words());
            }
            for dot in &self.dots[self.first_dot[id]..self.first_dot[id] + rule.slots.len() + 1] {
                let start = viable.len();
                viable.extend_from_slice(dot.first.words());
                add_common(&mut viable[start..], after.words(), dot.through.words());
            }
        }
        viable
    }

    /// The nonterminals that can fill a slot, each with the row that the slot itself demands.
    pub fn targets(&self, slot: &Slot) -> impl Iterator<Item = (usize, usize)> {
        [(slot.filled, self.rows.row(slot.limit)), (slot.empty, 0)].into_iter().filter(|(target, _)| *target != NONE)
    }
}
