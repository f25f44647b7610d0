//! The general parser: Earley's algorithm with Aasa's right weights (thesis V.7.1).
//!
//! It reads one token at a time, and drops at once every item that this token cannot continue.
//! An item keeps its first derivation and at most one rival, which is all that it takes to build
//! the tree or to show an ambiguity.

mod forest;

pub(crate) use forest::Event;

use crate::cfg::{Action, Cfg, Holes, NONE, Prospects, TokenSet, TooLarge};
use crate::error::{ErrorKind, Fault};
use crate::grammar::Grammar;
use crate::grammar::precedence::Weights;
use std::ops::Range;

/// The steps that each token adds to the budget.
const STEPS_PER_TOKEN: usize = 1000;
/// How many of those can be kept for later: enough to finish a deep phrase at its last token, but
/// not for a long, easy text to pay for minutes of work on a hard part.
const SAVED_PER_TOKEN: usize = 50;
/// Bounds memory, and keeps indices within `u32`.
const MAX_ENTRIES: usize = 1 << 27;

const NO_ITEM: u32 = u32::MAX;

/// A grammar made ready for the general parser.
pub(crate) struct Earley {
    pub cfg: Cfg,
    /// For each position in a rule, the words of the set of tokens that can come next.
    viable: Vec<u64>,
    words: usize,
}

impl Earley {
    pub fn new(grammar: &Grammar, holes: Option<Holes>) -> Result<Self, TooLarge> {
        let cfg = Cfg::new(grammar, holes)?;
        Ok(Self { words: cfg.tokens.div_ceil(64), viable: cfg.viable_tokens(), cfg })
    }
}

impl std::fmt::Debug for Earley {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Earley").finish_non_exhaustive()
    }
}

/// One token of the input.
#[derive(Clone, Copy)]
pub(crate) enum Input<'a> {
    Token(usize),
    /// An antiquotation, which can be any of `tokens`. If it is `widest`, no production may span
    /// just it.
    Hole {
        tokens: &'a TokenSet,
        widest: bool,
    },
}

/// Why the parser cannot take a token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stuck {
    Refused,
    OutOfSteps,
}

pub(crate) fn out_of_steps(span: Range<usize>, max_steps: usize) -> Box<Fault> {
    let message = format!(
        "the general parser is past its work limit, a budget of {max_steps} steps plus {STEPS_PER_TOKEN} for each token; \
         the text may be highly ambiguous, and `#![deterministic]` shows why the grammar needs this parser"
    );
    Fault::new(ErrorKind::Limit, span, message)
}

/// How an item came about: the item before it, and the phrase or token between them. A phrase has
/// the item that finished it, and its rule.
#[derive(Clone, Copy)]
struct Derivation {
    before: u32,
    child: u32,
}

const NO_RIVAL: Derivation = Derivation { before: NO_ITEM, child: NO_ITEM - 1 };

/// A position in a rule; or, past all those, a finished phrase of a nonterminal.
#[derive(Clone, Copy)]
struct Item {
    dot: u32,
    origin: u32,
    weights: Weights,
    first: Derivation,
    rival: Derivation,
    /// The previous item of this set with the same origin.
    sibling: u32,
}

/// A rule that needs a phrase of `nonterminal` next. A predicted rule has no item.
#[derive(Clone, Copy)]
struct Wait {
    nonterminal: u32,
    dot: u32,
    item: u32,
}

/// One parse in progress.
pub(crate) struct Chart<'a> {
    parser: &'a Earley,
    start: usize,
    items: Vec<Item>,
    waits: Vec<Wait>,
    /// For each set, where its waits start.
    wait_starts: Vec<u32>,
    /// For each origin, its latest item.
    latest: Vec<u32>,
    /// The positions and items that took the previous token.
    scanned: Vec<(u32, u32)>,
    scanning: Vec<(u32, u32)>,
    after_widest_hole: bool,
    set_start: usize,
    /// Counts attempts at a set, and marks what each has predicted and found empty.
    round: usize,
    predicted: Vec<usize>,
    found_empty: Vec<(usize, u32)>,
    to_predict: Vec<usize>,
    steps: usize,
    budget: usize,
    /// How far the budget may be ahead of the steps.
    reserve: usize,
}

impl<'a> Chart<'a> {
    /// Starts on a phrase of `sort`. The input must end with the end token.
    pub fn new(parser: &'a Earley, sort: usize, budget: usize) -> Self {
        let nonterminals = parser.cfg.nonterminals.len();
        Self {
            parser,
            start: parser.cfg.starts[sort],
            items: Vec::new(),
            waits: Vec::new(),
            wait_starts: vec![0],
            latest: vec![NO_ITEM],
            scanned: Vec::new(),
            scanning: Vec::new(),
            after_widest_hole: false,
            set_start: 0,
            round: 0,
            predicted: vec![0; nonterminals],
            found_empty: vec![(0, NO_ITEM); nonterminals],
            to_predict: Vec::new(),
            steps: 0,
            budget,
            reserve: budget,
        }
    }

    fn position(&self) -> usize {
        self.wait_starts.len() - 1
    }

    /// Takes the next token. After a refusal, the chart is as it was.
    pub fn feed(&mut self, input: Input) -> Result<(), Stuck> {
        self.reserve = self.reserve.saturating_add(SAVED_PER_TOKEN);
        self.budget = self.budget.min(self.steps.saturating_add(self.reserve)).saturating_add(STEPS_PER_TOKEN);
        self.fill_set(input)?;
        if self.scanning.is_empty() {
            self.clear_set();
            return Err(Stuck::Refused);
        }
        std::mem::swap(&mut self.scanned, &mut self.scanning);
        self.after_widest_hole = matches!(input, Input::Hole { widest: true, .. });
        self.set_start = self.items.len();
        self.wait_starts.push(self.waits.len() as u32);
        self.latest.push(NO_ITEM);
        Ok(())
    }

    /// What could have come next, of the first `tokens` tokens.
    pub fn prospects(&mut self, tokens: usize) -> Prospects {
        let cfg = &self.parser.cfg;
        let mut prospects = Prospects::new(cfg.tokens);
        for token in 0..tokens {
            self.steps = 0;
            if self.fill_set(Input::Token(token)).is_ok() && !self.scanning.is_empty() {
                prospects.tokens.insert(token);
                for wait in &self.waits[self.wait_starts[self.position()] as usize..] {
                    prospects.columns.insert(cfg.nonterminals[wait.nonterminal as usize].column);
                }
                for item in &self.items[self.set_start..] {
                    if item.dot as usize >= cfg.dots.len()
                        && let Some(production) = cfg.shape(item.first.child as usize).production
                    {
                        prospects.finished.insert(production);
                    }
                }
            }
            self.clear_set();
        }
        prospects
    }

    fn clear_set(&mut self) {
        for item in &self.items[self.set_start..] {
            self.latest[item.origin as usize] = NO_ITEM;
        }
        self.items.truncate(self.set_start);
        self.waits.truncate(self.wait_starts[self.position()] as usize);
    }

    fn fill_set(&mut self, input: Input) -> Result<(), Stuck> {
        let cfg = &self.parser.cfg;
        let (dots, position) = (&cfg.dots[..], self.position() as u32);
        self.round += 1;
        self.scanning.clear();
        if position == 0 {
            self.to_predict.push(self.start);
        }
        for i in 0..self.scanned.len() {
            let (dot, item) = self.scanned[i];
            self.advance(Wait { nonterminal: 0, dot, item }, position - 1, NO_ITEM, Weights::NONE, input);
        }
        let mut next = self.set_start;
        loop {
            if self.steps > self.budget || self.items.len() + self.waits.len() > MAX_ENTRIES {
                return Err(Stuck::OutOfSteps);
            } else if let Some(nonterminal) = self.to_predict.pop() {
                let rules = &cfg.nonterminals[nonterminal].rules[..];
                let mut i = 0;
                while i < rules.len() {
                    let dot = cfg.first_dot[rules[i]];
                    if self.is_viable(dot, input) {
                        self.visit(dot, NO_ITEM, input);
                    }
                    i += 1;
                }
            } else if next == self.items.len() {
                return Ok(());
            } else {
                match self.items[next].dot as usize {
                    dot if dot < dots.len() => self.visit(dot, next as u32, input),
                    phrase => self.complete(phrase - dots.len(), next as u32, input),
                }
                next += 1;
            }
        }
    }

    fn is_viable(&self, dot: usize, input: Input) -> bool {
        let (viable, start) = (self.parser.viable.as_slice(), dot * self.parser.words);
        match input {
            Input::Token(token) => viable[start + token / 64] >> (token % 64) & 1 == 1,
            Input::Hole { tokens, .. } => {
                let (words, mut i) = (tokens.words(), 0);
                while i < words.len() && words[i] & viable[start + i] == 0 {
                    i += 1;
                }
                i < words.len()
            }
        }
    }

    /// Scans, predicts or finishes, at a position that the input can continue.
    fn visit(&mut self, dot: usize, item: u32, input: Input) {
        let parser = self.parser;
        let here = &parser.cfg.dots.as_slice()[dot];
        self.steps += 1;
        if here.at_end {
            return self.finish(here.rule, item);
        }
        if here.slot.token != NONE {
            return self.scanning.push((dot as u32, item));
        }
        if here.slot.filled != NONE {
            self.wait(Wait { nonterminal: here.slot.filled as u32, dot: dot as u32, item });
        }
        if here.slot.empty != NONE {
            let wait = Wait { nonterminal: here.slot.empty as u32, dot: dot as u32, item };
            self.wait(wait);
            let (round, phrase) = self.found_empty[here.slot.empty];
            if round == self.round {
                self.advance(wait, self.position() as u32, phrase, Weights::NONE, input);
            }
        }
    }

    fn wait(&mut self, wait: Wait) {
        self.waits.push(wait);
        let predicted = &mut self.predicted.as_mut_slice()[wait.nonterminal as usize];
        if *predicted != self.round {
            *predicted = self.round;
            self.to_predict.push(wait.nonterminal as usize);
        }
    }

    fn finish(&mut self, rule: usize, item: u32) {
        let cfg = &self.parser.cfg;
        let (shape, position) = (cfg.shape(rule), self.position() as u32);
        let (origin, below) = self.origin_and_weights(item, position);
        if self.after_widest_hole && origin + 1 == position && matches!(shape.action, Action::Build(..)) {
            return;
        }
        let weights = if let Some(rank) = shape.rank { rank.weigh(below) } else { below };
        self.add(
            cfg.dots.len() + cfg.rules[rule].lhs,
            origin,
            weights,
            Derivation { before: item, child: rule as u32 },
        );
    }

    fn complete(&mut self, nonterminal: usize, phrase: u32, input: Input) {
        let Item { origin, weights, .. } = self.items[phrase as usize];
        let mut index = self.wait_starts[origin as usize] as usize;
        let end = match self.wait_starts.get(origin as usize + 1) {
            Some(&end) => end as usize,
            None => {
                self.found_empty[nonterminal] = (self.round, phrase);
                self.waits.len()
            }
        };
        // Passing over a wait for another nonterminal is far cheaper than a step.
        self.steps += (end - index) / 16;
        while index < end {
            let wait = self.waits.as_slice()[index];
            if wait.nonterminal as usize == nonterminal {
                self.advance(wait, origin, phrase, weights, input);
            }
            index += 1;
        }
    }

    /// Moves a rule that waits in the set `set` over `child`.
    fn advance(&mut self, wait: Wait, set: u32, child: u32, weights: Weights, input: Input) {
        self.steps += 1;
        if !self.is_viable(wait.dot as usize + 1, input) {
            return;
        }
        let cfg = &self.parser.cfg;
        let dot = &cfg.dots[wait.dot as usize];
        if weights.is_within(dot.slot.limit) {
            let (origin, kept) = self.origin_and_weights(wait.item, set);
            let weights = if cfg.rules[dot.rule].heir == Some(dot.passed) { weights } else { kept };
            self.add(wait.dot as usize + 1, origin, weights, Derivation { before: wait.item, child });
        }
    }

    fn origin_and_weights(&self, item: u32, set: u32) -> (u32, Weights) {
        if item == NO_ITEM {
            return (set, Weights::NONE);
        }
        let item = &self.items[item as usize];
        (item.origin, item.weights)
    }

    fn add(&mut self, dot: usize, origin: u32, weights: Weights, derivation: Derivation) {
        let sibling = self.latest[origin as usize];
        let mut other = sibling;
        while other != NO_ITEM && other as usize >= self.set_start {
            let item = &mut self.items[other as usize];
            if item.dot as usize == dot && item.weights == weights {
                item.rival = derivation;
                return;
            }
            other = item.sibling;
        }
        self.latest[origin as usize] = self.items.len() as u32;
        self.items.push(Item { dot: dot as u32, origin, weights, first: derivation, rival: NO_RIVAL, sibling });
    }
}
