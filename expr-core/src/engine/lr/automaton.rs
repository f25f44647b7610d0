//! Adds lookaheads to the LR(0) automaton, and carries precedence in them (after thesis V.7.2).
//!
//! A lookahead here is a token *under a bound*. It says: "this token may follow the phrase, if the
//! phrase's right weights are within this bound". A rule is reduced only on the tokens under the bounds
//! that admit it.
//!
//! # Example
//!
//! ```text
//! sort E { Num = Int; left { Mul = E "*" E; } left { Add = E "+" E; } }
//! ```
//!
//! `Mul` has weight 1 and `Add` has weight 2. The left operand of `*` is bounded by 1, and that of `+` by
//! 2. So at the start of a text, `E` has these lookaheads:
//!
//! ```text
//! under no bound   END
//! under bound 2    "+"
//! under bound 1    "*"
//! ```
//!
//! They travel with the items to the state after `1 + 2`:
//!
//! ```text
//! E → E "+" E •     admitted under no bound and under 2, so it is reduced on END and "+"
//! E → E • "*" E     shifts "*"
//! ```
//!
//! `Add` is not admitted under bound 1, so it is never reduced on `*`. The textbook's conflict does not
//! arise, and no conflict is ever settled by a default.
//!
//! # Merging
//!
//! States with one core are merged, as in LALR(1), unless their lookaheads differ in a token that the
//! caller wants kept apart. On those tokens the automaton is canonical LR(1).

use super::cores::{CoreId, Cores, Label, MAX_STATES, SourceId, Transition};
use crate::cfg::{Admission, BoundId, Cfg, RuleId, TokenSet};
use crate::grammar::SortId;
use crate::support::id_set::add_common;
use crate::support::ids::{IdVec, Ids, id_types};
use std::ops::Range;

/// Bounds the words of lookahead that are copied, and with them time and memory.
const MAX_WORK: usize = 200_000_000;

id_types! {
    /// A state of the LR automaton.
    pub(crate) struct StateId;
}

pub(crate) struct State {
    pub core: CoreId,
    /// The lookaheads that set it apart from the other states of its core.
    key: Vec<u64>,
    /// The lookaheads of its kernel items.
    lookaheads: Vec<u64>,
    /// The state after each of the core's transitions.
    pub targets: Vec<StateId>,
    /// These are in the order of their rules.
    pub reductions: Vec<Reduction>,
}

/// A rule that is finished in some state.
pub(crate) struct Reduction {
    pub rule: RuleId,
    /// The tokens to reduce it on.
    pub tokens: TokenSet,
    /// Those of them before which the reduction may be wrong, as `disputes` explains.
    pub disputed: TokenSet,
}

/// Says that a goal of `state` expects `tokens` after its phrase, but not if `rule` made that phrase.
pub(crate) struct Objection {
    pub state: StateId,
    pub rule: RuleId,
    pub tokens: TokenSet,
}

/// Lookaheads are sets of tokens in one vector, ordered by source and then by bound. This finds each set.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    words_per_set: usize,
    words_per_source: usize,
}

impl Layout {
    #[inline(always)]
    pub fn set(self, source: SourceId, bound: BoundId) -> Range<usize> {
        let start = source.index() * self.words_per_source + bound.index() * self.words_per_set;
        start..start + self.words_per_set
    }

    #[inline(always)]
    fn all_sets(self, source: SourceId) -> Range<usize> {
        source.index() * self.words_per_source..(source.index() + 1) * self.words_per_source
    }
}

pub(crate) struct Automaton<'a> {
    pub cfg: &'a Cfg,
    pub cores: Cores,
    pub states: IdVec<StateId, State>,
    /// The state in which the texts of each sort start.
    pub starts: IdVec<SortId, StateId>,
    pub objections: Vec<Objection>,
    pub(super) layout: Layout,
    /// The states whose lookaheads have yet to be passed on, oldest first.
    queue: Vec<StateId>,
    states_of: IdVec<CoreId, Vec<StateId>>,
    /// The tokens on which states are not merged.
    apart: &'a TokenSet,
}

impl<'a> Automaton<'a> {
    /// `None` if it would be too large.
    #[inline]
    pub fn new(cfg: &'a Cfg, apart: &'a TokenSet) -> Option<Self> {
        let (cores, words_per_set) = (Cores::new(cfg)?, cfg.token_count.div_ceil(64));
        let mut automaton = Self {
            cfg,
            states_of: cores.all.table(Vec::new()),
            cores,
            states: IdVec::new(),
            starts: IdVec::new(),
            objections: Vec::new(),
            layout: Layout { words_per_set, words_per_source: words_per_set * cfg.bounds.len() },
            queue: Vec::new(),
            apart,
        };
        for sort in cfg.starts.ids() {
            let start = automaton.state(automaton.cores.starts[sort], Vec::new());
            automaton.starts.push(start);
        }
        automaton.propagate()?;
        for state in automaton.states.ids() {
            let lookaheads = automaton.closure(state);
            automaton.states[state].reductions = automaton.reductions(state, &lookaheads);
            automaton.add_objections(state, &lookaheads);
        }
        automaton.mark_disputes();
        Some(automaton)
    }

    /// The state that `label` leads to from `state`.
    #[inline]
    pub fn target(&self, state: StateId, label: Label) -> Option<StateId> {
        let (state, offset) = (&self.states[state], label.offset(self.cfg));
        let transitions = &self.cores.all[state.core].transitions;
        Some(state.targets[transitions.binary_search_by_key(&offset, |step| step.label.offset(self.cfg)).ok()?])
    }

    /// The state of `core` that has this key. If it is new, it is queued.
    #[inline]
    fn state(&mut self, core: CoreId, key: Vec<u64>) -> StateId {
        for &known in &self.states_of[core] {
            if self.states[known].key == key {
                return known;
            }
        }
        let lookaheads = vec![0; self.cores.all[core].kernel.len() * self.layout.words_per_source];
        let state = self.states.push(State { core, key, lookaheads, targets: Vec::new(), reductions: Vec::new() });
        self.states_of[core].push(state);
        self.queue.push(state);
        state
    }

    /// Passes lookaheads along all transitions until none grows; `None` if that is too much work.
    #[inline]
    fn propagate(&mut self) -> Option<()> {
        let layout = self.layout;
        let (mut is_settled, mut served, mut work) = (IdVec::new(), 0, 0);
        while let Some(&state) = self.queue.get(served) {
            served += 1;
            let (lookaheads, core) = (self.closure(state), self.states[state].core);
            let transitions = self.cores.all[core].transitions.len();
            for index in self.states[state].targets.len()..transitions {
                let transition = &self.cores.all[core].transitions[index];
                let target = self.state(transition.target, self.key(transition, &lookaheads));
                self.states[state].targets.push(target);
            }
            while is_settled.len() < self.states.len() {
                is_settled.push(false);
            }
            is_settled[state] = true;
            for index in 0..transitions {
                let (transition, target) =
                    (&self.cores.all[core].transitions[index], self.states[state].targets[index]);
                let theirs = self.states[target].lookaheads.as_mut_slice();
                let mut grew = false;
                for &(from, to) in &transition.carried {
                    let (carried, kept) = (&lookaheads[layout.all_sets(from)], &mut theirs[layout.all_sets(to)]);
                    grew |= kept != carried && add_common(kept, carried, carried);
                }
                if grew && std::mem::take(&mut is_settled[target]) {
                    self.queue.push(target);
                }
                work += transition.carried.len() * layout.words_per_source;
            }
            if self.states.len() > MAX_STATES || work > MAX_WORK {
                return None;
            }
        }
        Some(())
    }

    /// The lookaheads after `transition`, cut down to the tokens that keep states apart.
    #[inline]
    fn key(&self, transition: &Transition, lookaheads: &[u64]) -> Vec<u64> {
        if self.apart.is_empty() {
            return Vec::new();
        }
        let layout = self.layout;
        let mut key = vec![0; self.cores.all[transition.target].kernel.len() * layout.words_per_source];
        for &(from, to) in &transition.carried {
            for bound in Ids::first(self.cfg.bounds.len()) {
                add_common(&mut key[layout.set(to, bound)], &lookaheads[layout.set(from, bound)], self.apart.words());
            }
        }
        key
    }

    /// The lookaheads of all sources of a state: those of its kernel, and those that it hands to its goals.
    #[inline]
    fn closure(&self, state: StateId) -> Vec<u64> {
        let (cfg, layout, state) = (self.cfg, self.layout, &self.states[state]);
        let core = &self.cores.all[state.core];
        let mut lookaheads = state.lookaheads.clone();
        lookaheads.resize((core.kernel.len() + core.predicted.len()) * layout.words_per_source, 0);
        for prediction in &core.predictions {
            let first = cfg.items[prediction.item.after(1)].first.words();
            add_common(&mut lookaheads[layout.set(prediction.to, prediction.bound)], first, first);
        }
        let (mut inherited, mut changed) = (vec![0; layout.words_per_set], true);
        while std::mem::take(&mut changed) {
            for prediction in &core.predictions {
                if !prediction.can_end_rule {
                    continue;
                }
                let item = &cfg.items[prediction.item];
                let allowed = cfg.items[prediction.item.after(1)].empty_before.words();
                let is_edge_part = cfg.goal_rules[item.rule].edge_part == Some(item.dot);
                for &Admission { outer, inner } in &self.cores.admissions[prediction.item] {
                    inherited.copy_from_slice(&lookaheads[layout.set(prediction.from, outer)]);
                    let bound = if is_edge_part { inner } else { prediction.bound };
                    changed |= add_common(&mut lookaheads[layout.set(prediction.to, bound)], &inherited, allowed);
                }
            }
        }
        lookaheads
    }

    #[inline]
    fn reductions(&self, state: StateId, lookaheads: &[u64]) -> Vec<Reduction> {
        let (cfg, mut reductions) = (self.cfg, Vec::<Reduction>::new());
        for &(item, source) in &self.cores.all[self.states[state].core].finished {
            let rule = cfg.goal_rules[cfg.items[item].rule].plain;
            let at = reductions.partition_point(|known| known.rule < rule);
            if at == reductions.len() || reductions[at].rule != rule {
                reductions.insert(at, Reduction { rule, tokens: cfg.no_tokens(), disputed: cfg.no_tokens() });
            }
            for admission in &self.cores.admissions[item] {
                let expected = &lookaheads[self.layout.set(source, admission.outer)];
                reductions[at].tokens.add_common(expected, cfg.items[item].empty_before.words());
            }
        }
        reductions
    }
}
