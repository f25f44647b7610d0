//! Builds the LR automaton, with precedence carried in the lookaheads (after thesis V.7.2).
//!
//! A lookahead is a token in a *row*: "this token follows, and then the phrase's right weights
//! must be within this limit". A rule is reduced only on the tokens of rows that admit it. So a
//! conflict that precedence settles never arises, and no conflict is settled in any other way.
//!
//! A reduction does not remember which row or which specialised nonterminal allowed it. That is
//! sound as long as all that expect the token, in the state where the shape began, allow the
//! shape. Where one does not, the reduction is *disputed*, and counts as a conflict.
//!
//! States with one core are merged, as in LALR(1), unless their lookaheads differ in a token that
//! the caller wants kept apart. On those tokens the automaton is canonical LR(1).

use crate::cfg::shape::{Kind, column};
use crate::cfg::token_set::add_common;
use crate::cfg::{Cfg, NONE, TokenSet};
use std::collections::{BTreeMap, HashMap, VecDeque};

const MAX_STATES: usize = 10_000;
/// Bounds the words of lookahead that are copied, and with them time and memory.
const MAX_WORK: usize = 200_000_000;

/// What a state does, whatever its lookaheads are. Its *sources* of lookaheads are the kernel
/// items, followed by the predicted nonterminals.
pub(super) struct Core {
    pub kernel: Vec<usize>,
    predicted: Vec<usize>,
    /// Each position that waits for a phrase: its source, and the nonterminal's source and row.
    predictions: Vec<Prediction>,
    /// Each finished position, with its source.
    finished: Vec<(usize, usize)>,
    pub moves: Vec<Move>,
}

struct Prediction {
    dot: usize,
    source: usize,
    target: usize,
    row: usize,
    /// Whether the lookaheads of the source can follow the phrase.
    inherits: bool,
}

pub(super) struct Move {
    /// A token, or a column after all tokens.
    pub symbol: usize,
    core: usize,
    /// From a source here to a kernel item there.
    carried: Vec<(usize, usize)>,
}

pub(super) struct State {
    pub core: usize,
    /// By kernel item, then row, then word.
    lookaheads: Vec<u64>,
    /// The state after each of the core's moves.
    pub targets: Vec<usize>,
    pub reductions: Vec<Reduction>,
}

/// A shape that is finished in some state.
pub(super) struct Reduction {
    pub shape: usize,
    /// The tokens to reduce it on.
    pub tokens: TokenSet,
    /// Those of them before which it may be wrong.
    pub disputed: TokenSet,
}

pub(super) struct Automaton<'a> {
    pub cfg: &'a Cfg,
    pub cores: Vec<Core>,
    pub states: Vec<State>,
    /// The first state for each sort.
    pub starts: Vec<usize>,
    positions: Positions,
    core_ids: HashMap<Vec<usize>, usize>,
    /// For each core, its states, each with the lookaheads that set it apart.
    variants: Vec<Vec<(Vec<u64>, usize)>>,
    apart: &'a TokenSet,
    words: usize,
    /// The words of one source's lookaheads.
    size: usize,
    work: usize,
}

impl<'a> Automaton<'a> {
    /// `None` if it would be too large.
    pub fn new(cfg: &'a Cfg, apart: &'a TokenSet) -> Option<Self> {
        let words = cfg.tokens.div_ceil(64);
        let mut automaton = Self {
            cfg,
            cores: Vec::new(),
            states: Vec::new(),
            starts: Vec::new(),
            positions: Positions::new(cfg),
            core_ids: HashMap::new(),
            variants: Vec::new(),
            apart,
            words,
            size: words * cfg.rows.len(),
            work: 0,
        };
        let mut kernels = Vec::new();
        let start_cores: Vec<usize> = (cfg.starts.iter())
            .map(|&start| cfg.nonterminals[start].rules.iter().map(|&rule| cfg.first_dot[rule]).collect())
            .map(|kernel| automaton.core_id(kernel, &mut kernels))
            .collect();
        while let Some(kernel) = kernels.get(automaton.cores.len()).cloned() {
            let core = automaton.core(kernel, &mut kernels);
            automaton.cores.push(core);
            if kernels.len() > MAX_STATES {
                return None;
            }
        }
        automaton.variants = vec![Vec::new(); kernels.len()];

        let mut queue = VecDeque::new();
        for core in start_cores {
            let start = automaton.state(core, Vec::new(), &mut queue);
            automaton.starts.push(start);
        }
        automaton.propagate(queue)?;
        let mut refusals = Vec::new();
        for state in 0..automaton.states.len() {
            let lookaheads = automaton.closure(state);
            automaton.states[state].reductions = automaton.reductions(state, &lookaheads);
            refusals.push(automaton.refusals(state, &lookaheads));
        }
        // Merging can bring a token to a reduction that nothing allowed where the shape began.
        for (state, refusals) in refusals.iter().enumerate() {
            for (shape, refused) in refusals {
                automaton.dispute(state, *shape, refused);
            }
        }
        Some(automaton)
    }

    /// The state after a token, or a column after all tokens.
    pub fn target(&self, state: usize, symbol: usize) -> Option<usize> {
        let state = &self.states[state];
        let index = self.cores[state.core].moves.binary_search_by_key(&symbol, |step| step.symbol).ok()?;
        Some(state.targets[index])
    }

    fn core_id(&mut self, kernel: Vec<usize>, kernels: &mut Vec<Vec<usize>>) -> usize {
        *self.core_ids.entry(kernel).or_insert_with_key(|kernel| {
            kernels.push(kernel.clone());
            kernels.len() - 1
        })
    }

    fn core(&mut self, kernel: Vec<usize>, kernels: &mut Vec<Vec<usize>>) -> Core {
        let cfg = self.cfg;
        let mut core =
            Core { kernel, predicted: Vec::new(), predictions: Vec::new(), finished: Vec::new(), moves: Vec::new() };
        let mut positions: Vec<(usize, usize)> = core.kernel.iter().copied().zip(0..).collect();
        let mut moved: BTreeMap<usize, Vec<(usize, usize)>> = BTreeMap::new();
        let mut next = 0;
        while let Some(&(dot, source)) = positions.get(next) {
            next += 1;
            let here = &cfg.dots[dot];
            if here.at_end {
                core.finished.push((dot, source));
                continue;
            }
            let after = (source, self.positions.canonical[dot + 1]);
            if here.slot.token != NONE {
                moved.entry(here.slot.token).or_default().push(after);
                continue;
            }
            for (nonterminal, row) in cfg.targets(&here.slot) {
                let index =
                    core.predicted.iter().position(|&known| known == nonterminal).unwrap_or(core.predicted.len());
                let target = core.kernel.len() + index;
                if index == core.predicted.len() {
                    core.predicted.push(nonterminal);
                    positions
                        .extend(cfg.nonterminals[nonterminal].rules.iter().map(|&rule| (cfg.first_dot[rule], target)));
                }
                let inherits = !cfg.dots[dot + 1].through.is_empty();
                core.predictions.push(Prediction { dot, source, target, row, inherits });
                moved.entry(cfg.tokens + cfg.nonterminals[nonterminal].column).or_default().push(after);
            }
        }
        for (symbol, mut carried) in moved {
            carried.sort_unstable_by_key(|&(_, dot)| dot);
            let mut kernel: Vec<usize> = Vec::new();
            for (_, target) in &mut carried {
                if kernel.last() != Some(target) {
                    kernel.push(*target);
                }
                *target = kernel.len() - 1;
            }
            core.moves.push(Move { symbol, core: self.core_id(kernel, kernels), carried });
        }
        core
    }

    /// The state of `core` that `key` selects. A new one is queued.
    fn state(&mut self, core: usize, key: Vec<u64>, queue: &mut VecDeque<usize>) -> usize {
        if let Some((_, known)) = self.variants[core].iter().find(|(known, _)| *known == key) {
            return *known;
        }
        let lookaheads = vec![0; self.cores[core].kernel.len() * self.size];
        self.states.push(State { core, lookaheads, targets: Vec::new(), reductions: Vec::new() });
        self.variants[core].push((key, self.states.len() - 1));
        queue.push_back(self.states.len() - 1);
        self.states.len() - 1
    }

    fn propagate(&mut self, mut queue: VecDeque<usize>) -> Option<()> {
        let size = self.size;
        let mut settled = Vec::new();
        while let Some(state) = queue.pop_front() {
            let lookaheads = self.closure(state);
            let core = self.states[state].core;
            if self.states[state].targets.is_empty() {
                for index in 0..self.cores[core].moves.len() {
                    let step = &self.cores[core].moves[index];
                    let target = self.state(step.core, self.key(step, &lookaheads), &mut queue);
                    self.states[state].targets.push(target);
                }
            }
            settled.resize(self.states.len(), false);
            settled[state] = true;
            for (index, step) in self.cores[core].moves.iter().enumerate() {
                let target = self.states[state].targets[index];
                let theirs = self.states[target].lookaheads.as_mut_slice();
                let mut grew = false;
                for &(source, item) in &step.carried {
                    let carried = &lookaheads[source * size..(source + 1) * size];
                    let kept = &mut theirs[item * size..(item + 1) * size];
                    grew |= kept != carried && add_common(kept, carried, carried);
                }
                if grew && std::mem::take(&mut settled[target]) {
                    queue.push_back(target);
                }
                self.work += step.carried.len() * size;
            }
            if self.states.len() > MAX_STATES || self.work > MAX_WORK {
                return None;
            }
        }
        Some(())
    }

    /// The lookaheads after `step`, cut down to the tokens that keep states apart.
    fn key(&self, step: &Move, lookaheads: &[u64]) -> Vec<u64> {
        if self.apart.is_empty() {
            return Vec::new();
        }
        let mut key = vec![0; self.cores[step.core].kernel.len() * self.size];
        for &(source, item) in &step.carried {
            for row in (0..self.size).step_by(self.words) {
                let from = &lookaheads[source * self.size + row..][..self.words];
                add_common(&mut key[item * self.size + row..][..self.words], from, self.apart.words());
            }
        }
        key
    }

    fn row<'l>(&self, lookaheads: &'l [u64], source: usize, row: usize) -> &'l [u64] {
        let start = source * self.size + row * self.words;
        &lookaheads[start..start + self.words]
    }

    /// The lookaheads of all sources of a state.
    fn closure(&self, state: usize) -> Vec<u64> {
        let (cfg, state, words) = (self.cfg, &self.states[state], self.words);
        let core = &self.cores[state.core];
        let mut lookaheads = state.lookaheads.clone();
        lookaheads.resize((core.kernel.len() + core.predicted.len()) * self.size, 0);
        for prediction in &core.predictions {
            let first = cfg.dots[prediction.dot + 1].first.words();
            let start = prediction.target * self.size + prediction.row * words;
            add_common(&mut lookaheads[start..start + words], first, first);
        }
        let (mut passed, mut changed) = (vec![0; words], true);
        while std::mem::take(&mut changed) {
            for prediction in core.predictions.iter().filter(|prediction| prediction.inherits) {
                let (dot, through) = (&cfg.dots[prediction.dot], cfg.dots[prediction.dot + 1].through.words());
                let is_heir = cfg.rules[dot.rule].heir == Some(dot.passed);
                for &(above, below) in &self.positions.rows[prediction.dot] {
                    passed.copy_from_slice(self.row(&lookaheads, prediction.source, above));
                    let start = prediction.target * self.size + if is_heir { below } else { prediction.row } * words;
                    changed |= add_common(&mut lookaheads[start..start + words], &passed, through);
                }
            }
        }
        lookaheads
    }

    /// The tokens that may follow the rule of `dot`, of those that its source expects.
    fn admitted(&self, dot: usize, source: usize, lookaheads: &[u64], tokens: &mut TokenSet) {
        let rule = self.cfg.dots[dot].rule;
        let unbanned = self.cfg.dots[self.cfg.first_dot[rule] + self.cfg.rules[rule].slots.len()].through.words();
        for &(row, _) in &self.positions.rows[dot] {
            tokens.add_common(self.row(lookaheads, source, row), unbanned);
        }
    }

    fn reductions(&self, state: usize, lookaheads: &[u64]) -> Vec<Reduction> {
        let mut by_shape: BTreeMap<usize, TokenSet> = BTreeMap::new();
        for &(dot, source) in &self.cores[self.states[state].core].finished {
            let rule = self.cfg.dots[dot].rule;
            let tokens = by_shape.entry(self.cfg.rules[rule].shape).or_insert_with(|| TokenSet::empty(self.cfg.tokens));
            self.admitted(dot, source, lookaheads, tokens);
        }
        let reduction = |(shape, tokens)| Reduction { shape, tokens, disputed: TokenSet::empty(self.cfg.tokens) };
        by_shape.into_iter().map(reduction).collect()
    }

    /// Disputes the `refused` tokens wherever a shape that begins in `start` can end.
    fn dispute(&mut self, start: usize, shape: usize, refused: &TokenSet) {
        let mut states = vec![start];
        for part in &self.cfg.shapes[shape].parts {
            let phrase = |base, empty| self.cfg.tokens + column(base, empty);
            let symbols = match part.kind {
                Kind::Token(token) => [Some(token), None],
                Kind::Base { base, filled, empty } => {
                    [filled.then(|| phrase(base, false)), empty.then(|| phrase(base, true))]
                }
            };
            let mut next = Vec::new();
            for symbol in symbols.into_iter().flatten() {
                next.extend(states.iter().filter_map(|&state| self.target(state, symbol)));
            }
            next.sort_unstable();
            next.dedup();
            states = next;
        }
        for state in states {
            if let Some(reduction) = self.states[state].reductions.iter_mut().find(|known| known.shape == shape) {
                reduction.disputed.add_common(reduction.tokens.words(), refused.words());
            }
        }
    }

    /// Each shape that can begin in a state, with the tokens that some source expects after a phrase
    /// of its column, but not after that shape.
    fn refusals(&self, state: usize, lookaheads: &[u64]) -> Vec<(usize, TokenSet)> {
        let (cfg, mut refusals) = (self.cfg, Vec::new());
        let core = &self.cores[self.states[state].core];
        let sources = || core.predicted.iter().map(|&id| &cfg.nonterminals[id]).zip(core.kernel.len()..);
        let mut seen = vec![false; cfg.shapes.len()];
        for (nonterminal, _) in sources() {
            let rivals: Vec<_> = sources().filter(|(other, _)| other.column == nonterminal.column).collect();
            for &rule in &nonterminal.rules {
                let shape = cfg.rules[rule].shape;
                let is_plain = cfg.rules[rule].banned.is_empty()
                    && cfg.rows.admitted[rule].len() == cfg.rows.used[cfg.rules[rule].lhs].len();
                if std::mem::replace(&mut seen[shape], true) || (is_plain && rivals.len() == 1) {
                    continue;
                }
                let mut refused = TokenSet::empty(cfg.tokens);
                for &(rival, source) in &rivals {
                    let own = rival
                        .rules
                        .binary_search_by_key(&shape, |&rule| cfg.rules[rule].shape)
                        .ok()
                        .map(|i| rival.rules[i]);
                    // Both lists of rows are in the order in which the rows were found.
                    let mut allowed = own.map_or(&[][..], |rule| &cfg.rows.admitted[rule]);
                    for &row in &cfg.rows.used[core.predicted[source - core.kernel.len()]] {
                        let tokens = self.row(lookaheads, source, row);
                        match (own, allowed) {
                            (Some(rule), [(first, _), rest @ ..]) if *first == row => {
                                allowed = rest;
                                for &token in &cfg.rules[rule].banned {
                                    if tokens[token / 64] >> (token % 64) & 1 == 1 {
                                        refused.insert(token);
                                    }
                                }
                            }
                            _ => _ = refused.add(tokens),
                        }
                    }
                }
                if !refused.is_empty() {
                    refusals.push((shape, refused));
                }
            }
        }
        refusals
    }
}

/// Once a rule is under way, it no longer matters which specialised nonterminal predicted it.
struct Positions {
    /// For each position, the first one that has the same shape and the same slots ahead.
    canonical: Vec<usize>,
    /// For each of those, the rows that any of its rules is admitted in, each with its heir's row.
    rows: Vec<Vec<(usize, usize)>>,
}

impl Positions {
    fn new(cfg: &Cfg) -> Self {
        let mut canonical: Vec<usize> = (0..cfg.dots.len()).collect();
        let mut rows = vec![Vec::new(); cfg.dots.len()];
        let mut by_shape: Vec<Vec<usize>> = vec![Vec::new(); cfg.shapes.len()];
        for &id in cfg.nonterminals.iter().flat_map(|nonterminal| &nonterminal.rules) {
            let (rule, first) = (&cfg.rules[id], cfg.first_dot[id]);
            rows[first].clone_from(&cfg.rows.admitted[id]);
            for passed in 1..=rule.slots.len() {
                let is_alike = |&other: &usize| {
                    cfg.rules[other].slots[passed..] == rule.slots[passed..] && cfg.rules[other].banned == rule.banned
                };
                let dot = cfg.first_dot[by_shape[rule.shape].iter().copied().find(is_alike).unwrap_or(id)] + passed;
                canonical[first + passed] = dot;
                if rows[dot] != cfg.rows.admitted[id] {
                    for pair in &cfg.rows.admitted[id] {
                        if !rows[dot].contains(pair) {
                            rows[dot].push(*pair);
                        }
                    }
                }
            }
            if rule.slots.len() > 1 && canonical[first + 1] == first + 1 || by_shape[rule.shape].is_empty() {
                by_shape[rule.shape].push(id);
            }
        }
        Self { canonical, rows }
    }
}
