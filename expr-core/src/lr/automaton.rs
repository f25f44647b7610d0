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
//!
//! Every function is `#[inline]`, so that a program that builds no tables does not compile it.

use crate::cfg::shape::{Kind, column};
use crate::cfg::token_set::add_common;
use crate::cfg::{Cfg, NONE, TokenSet};
use crate::numbering::Numbering;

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
    /// The lookaheads that set it apart from the other states of its core.
    key: Vec<u64>,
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

/// The tokens that some source in `state` expects after a phrase of a shape's column, but not
/// after that shape.
pub(super) struct Refusal {
    pub state: usize,
    pub shape: usize,
    pub tokens: TokenSet,
}

pub(super) struct Automaton<'a> {
    pub cfg: &'a Cfg,
    pub cores: Vec<Core>,
    pub states: Vec<State>,
    /// The first state for each sort.
    pub starts: Vec<usize>,
    pub refusals: Vec<Refusal>,
    positions: Positions,
    /// The states whose lookaheads must be passed on, first come first served.
    queue: Vec<usize>,
    /// The states of each core.
    variants: Vec<Vec<usize>>,
    apart: &'a TokenSet,
    words: usize,
    /// The words of one source's lookaheads.
    size: usize,
    work: usize,
}

impl<'a> Automaton<'a> {
    /// `None` if it would be too large.
    #[inline]
    pub fn new(cfg: &'a Cfg, apart: &'a TokenSet) -> Option<Self> {
        let words = cfg.tokens.div_ceil(64);
        let mut automaton = Self {
            cfg,
            cores: Vec::new(),
            states: Vec::new(),
            starts: Vec::new(),
            refusals: Vec::new(),
            positions: Positions::new(cfg),
            queue: Vec::new(),
            variants: Vec::new(),
            apart,
            words,
            size: words * cfg.rows.len(),
            work: 0,
        };
        let (mut kernels, mut start_cores) = (Numbering::new(), Vec::new());
        for &start in &cfg.starts {
            let mut kernel = Vec::new();
            for &rule in &cfg.nonterminals[start].rules {
                kernel.push(cfg.first_dot[rule]);
            }
            start_cores.push(kernels.id(kernel));
        }
        while let Some(kernel) = kernels.keys.get(automaton.cores.len()).cloned() {
            let core = automaton.core(kernel, &mut kernels);
            automaton.cores.push(core);
            if kernels.keys.len() > MAX_STATES {
                return None;
            }
        }
        automaton.variants = vec![Vec::new(); automaton.cores.len()];

        for &core in &start_cores {
            let start = automaton.state(core, Vec::new());
            automaton.starts.push(start);
        }
        automaton.propagate()?;
        let mut refusals = Vec::new();
        for state in 0..automaton.states.len() {
            let lookaheads = automaton.closure(state);
            automaton.states[state].reductions = automaton.reductions(state, &lookaheads);
            automaton.add_refusals(state, &lookaheads, &mut refusals);
        }
        // Merging can bring a token to a reduction that nothing allowed where the shape began.
        for refusal in &refusals {
            automaton.dispute(refusal);
        }
        automaton.refusals = refusals;
        Some(automaton)
    }

    /// The state after a token, or a column after all tokens.
    #[inline]
    pub fn target(&self, state: usize, symbol: usize) -> Option<usize> {
        let state = &self.states[state];
        let index = self.cores[state.core].moves.binary_search_by_key(&symbol, |step| step.symbol).ok()?;
        Some(state.targets[index])
    }

    #[inline]
    fn core(&mut self, kernel: Vec<usize>, kernels: &mut Numbering<Vec<usize>>) -> Core {
        let cfg = self.cfg;
        let mut core =
            Core { kernel, predicted: Vec::new(), predictions: Vec::new(), finished: Vec::new(), moves: Vec::new() };
        let mut positions = Vec::new();
        for source in 0..core.kernel.len() {
            positions.push((core.kernel[source], source));
        }
        // By symbol, each source with the position that the symbol takes it to.
        let mut moved = vec![Vec::new(); cfg.tokens + cfg.columns];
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
                moved[here.slot.token].push(after);
                continue;
            }
            for (nonterminal, row) in cfg.targets(&here.slot) {
                let index =
                    core.predicted.iter().position(|&known| known == nonterminal).unwrap_or(core.predicted.len());
                let target = core.kernel.len() + index;
                if index == core.predicted.len() {
                    core.predicted.push(nonterminal);
                    for &rule in &cfg.nonterminals[nonterminal].rules {
                        positions.push((cfg.first_dot[rule], target));
                    }
                }
                let inherits = !cfg.dots[dot + 1].through.is_empty();
                core.predictions.push(Prediction { dot, source, target, row, inherits });
                moved[cfg.tokens + cfg.nonterminals[nonterminal].column].push(after);
            }
        }
        for (symbol, carried) in moved.iter_mut().enumerate() {
            if carried.is_empty() {
                continue;
            }
            let mut kernel = Vec::new();
            for &(_, dot) in &*carried {
                kernel.push(dot);
            }
            kernel.sort_unstable();
            kernel.dedup();
            for (_, target) in &mut *carried {
                *target = kernel.partition_point(|dot| dot < target);
            }
            core.moves.push(Move { symbol, core: kernels.id(kernel), carried: std::mem::take(carried) });
        }
        core
    }

    /// The state of `core` that `key` selects. A new one is queued.
    #[inline]
    fn state(&mut self, core: usize, key: Vec<u64>) -> usize {
        for &known in &self.variants[core] {
            if self.states[known].key == key {
                return known;
            }
        }
        let (state, lookaheads) = (self.states.len(), vec![0; self.cores[core].kernel.len() * self.size]);
        self.states.push(State { core, key, lookaheads, targets: Vec::new(), reductions: Vec::new() });
        self.variants[core].push(state);
        self.queue.push(state);
        state
    }

    #[inline]
    fn propagate(&mut self) -> Option<()> {
        let size = self.size;
        let (mut settled, mut served) = (Vec::new(), 0);
        while let Some(&state) = self.queue.get(served) {
            served += 1;
            let lookaheads = self.closure(state);
            let core = self.states[state].core;
            if self.states[state].targets.is_empty() {
                for index in 0..self.cores[core].moves.len() {
                    let step = &self.cores[core].moves[index];
                    let target = self.state(step.core, self.key(step, &lookaheads));
                    self.states[state].targets.push(target);
                }
            }
            settled.resize(self.states.len(), false);
            settled[state] = true;
            for index in 0..self.cores[core].moves.len() {
                let (step, target) = (&self.cores[core].moves[index], self.states[state].targets[index]);
                let theirs = self.states[target].lookaheads.as_mut_slice();
                let mut grew = false;
                for &(source, item) in &step.carried {
                    let carried = &lookaheads[source * size..(source + 1) * size];
                    let kept = &mut theirs[item * size..(item + 1) * size];
                    grew |= kept != carried && add_common(kept, carried, carried);
                }
                if grew && std::mem::take(&mut settled[target]) {
                    self.queue.push(target);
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
    #[inline]
    fn key(&self, step: &Move, lookaheads: &[u64]) -> Vec<u64> {
        if self.apart.is_empty() {
            return Vec::new();
        }
        let mut key = vec![0; self.cores[step.core].kernel.len() * self.size];
        for &(source, item) in &step.carried {
            for row in 0..self.cfg.rows.len() {
                let start = item * self.size + row * self.words;
                add_common(&mut key[start..start + self.words], self.row(lookaheads, source, row), self.apart.words());
            }
        }
        key
    }

    #[inline]
    fn row<'l>(&self, lookaheads: &'l [u64], source: usize, row: usize) -> &'l [u64] {
        let start = source * self.size + row * self.words;
        &lookaheads[start..start + self.words]
    }

    /// The lookaheads of all sources of a state.
    #[inline]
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
            for prediction in &core.predictions {
                if !prediction.inherits {
                    continue;
                }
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
    #[inline]
    fn admitted(&self, dot: usize, source: usize, lookaheads: &[u64], tokens: &mut TokenSet) {
        let rule = self.cfg.dots[dot].rule;
        let unbanned = self.cfg.dots[self.cfg.first_dot[rule] + self.cfg.rules[rule].slots.len()].through.words();
        for &(row, _) in &self.positions.rows[dot] {
            tokens.add_common(self.row(lookaheads, source, row), unbanned);
        }
    }

    /// In the order of their shapes.
    #[inline]
    fn reductions(&self, state: usize, lookaheads: &[u64]) -> Vec<Reduction> {
        let (cfg, mut reductions) = (self.cfg, Vec::<Reduction>::new());
        for &(dot, source) in &self.cores[self.states[state].core].finished {
            let shape = cfg.rules[cfg.dots[dot].rule].shape;
            let at = reductions.partition_point(|known| known.shape < shape);
            if at == reductions.len() || reductions[at].shape != shape {
                let nothing = TokenSet::empty(cfg.tokens);
                reductions.insert(at, Reduction { shape, tokens: nothing.clone(), disputed: nothing });
            }
            self.admitted(dot, source, lookaheads, &mut reductions[at].tokens);
        }
        reductions
    }

    /// Disputes the refused tokens wherever the shape can end.
    #[inline]
    fn dispute(&mut self, refusal: &Refusal) {
        let (mut states, shape) = (vec![refusal.state], refusal.shape);
        for part in &self.cfg.shapes[shape].parts {
            let phrase = |base, empty| self.cfg.tokens + column(base, empty);
            let symbols = match part.kind {
                Kind::Token(token) => [Some(token), None],
                Kind::Base { base, filled, empty } => {
                    [filled.then(|| phrase(base, false)), empty.then(|| phrase(base, true))]
                }
            };
            let mut next = Vec::new();
            for &state in &states {
                for symbol in &symbols {
                    if let Some(target) = symbol.and_then(|symbol| self.target(state, symbol)) {
                        next.push(target);
                    }
                }
            }
            next.sort_unstable();
            next.dedup();
            states = next;
        }
        for &state in &states {
            if let Some(reduction) = self.states[state].reductions.iter_mut().find(|known| known.shape == shape) {
                reduction.disputed.add_common(reduction.tokens.words(), refusal.tokens.words());
            }
        }
    }

    /// Adds the refusal of each shape that can begin in `state`, if it has one.
    #[inline]
    fn add_refusals(&self, state: usize, lookaheads: &[u64], refusals: &mut Vec<Refusal>) {
        let (cfg, core) = (self.cfg, &self.cores[self.states[state].core]);
        let mut seen = vec![false; cfg.shapes.len()];
        for &id in &core.predicted {
            let (nonterminal, mut rivals) = (&cfg.nonterminals[id], Vec::new());
            for index in 0..core.predicted.len() {
                if cfg.nonterminals[core.predicted[index]].column == nonterminal.column {
                    rivals.push((core.predicted[index], core.kernel.len() + index));
                }
            }
            for &rule in &nonterminal.rules {
                let shape = cfg.rules[rule].shape;
                let is_plain = cfg.rules[rule].banned.is_empty()
                    && cfg.rows.admitted[rule].len() == cfg.rows.used[cfg.rules[rule].lhs].len();
                if std::mem::replace(&mut seen[shape], true) || (is_plain && rivals.len() == 1) {
                    continue;
                }
                let mut refused = TokenSet::empty(cfg.tokens);
                for &(rival, source) in &rivals {
                    let rules = &cfg.nonterminals[rival].rules;
                    let own = rules.binary_search_by_key(&shape, |&rule| cfg.rules[rule].shape).ok().map(|i| rules[i]);
                    // Both lists of rows are in the order in which the rows were found.
                    let mut allowed = own.map_or(&[][..], |rule| &cfg.rows.admitted[rule]);
                    for &row in &cfg.rows.used[rival] {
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
                    refusals.push(Refusal { state, shape, tokens: refused });
                }
            }
        }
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
    #[inline]
    fn new(cfg: &Cfg) -> Self {
        let mut canonical = Vec::new();
        for dot in 0..cfg.dots.len() {
            canonical.push(dot);
        }
        let mut rows = vec![Vec::new(); cfg.dots.len()];
        let mut by_shape: Vec<Vec<usize>> = vec![Vec::new(); cfg.shapes.len()];
        for id in 0..cfg.rules.len() {
            if cfg.rows.admitted[id].is_empty() {
                continue;
            }
            let (rule, first) = (&cfg.rules[id], cfg.first_dot[id]);
            rows[first].extend_from_slice(&cfg.rows.admitted[id]);
            for passed in 1..rule.slots.len() + 1 {
                let is_alike = |&&other: &&usize| {
                    cfg.rules[other].slots[passed..] == rule.slots[passed..] && cfg.rules[other].banned == rule.banned
                };
                let dot = cfg.first_dot[*by_shape[rule.shape].iter().find(is_alike).unwrap_or(&id)] + passed;
                canonical[first + passed] = dot;
                if rows[dot].is_empty() {
                    rows[dot].extend_from_slice(&cfg.rows.admitted[id]);
                } else if rows[dot] != cfg.rows.admitted[id] {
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
