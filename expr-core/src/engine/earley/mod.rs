//! The general parser: Earley's algorithm, with Aasa's right weights (thesis V.7.1).
//!
//! The *chart* has a set of entries for each position between two tokens. An entry says that an item, or
//! a whole phrase of a goal, matches the tokens from its *origin* up to that position. For `1 + 2`:
//!
//! ```text
//! set  entry              origin  weight
//! 1    E → Int •          0
//!      phrase of E        0       0
//!      E → E • "+" E      0
//! 2    E → E "+" • E      0
//! 3    E → Int •          2
//!      phrase of E        2       0
//!      E → E "+" E •      0       0
//!      phrase of E        0       1
//!      Start → E • END    0
//! ```
//!
//! A phrase moves a waiting item only if its right weights are within the bound on that part of the rule.
//!
//! Three things keep the chart small. A set is filled only when the next token is known, and whatever that
//! token cannot continue is left out. An item with its dot at the start gets no entry. And an entry keeps
//! only its first derivation and one rival, which is enough to build the tree or to show an ambiguity.
//!
//! What a set holds depends on the next token. So a soft keyword, which may be either of two tokens, gets two sets.

mod forest;
mod keywords;

pub(crate) use forest::Event;

use super::expected::Expected;
use crate::cfg::{Action, Cfg, GoalId, GoalRuleId, Holes, ItemId, Part, TokenSet, TooLarge, Viable};
use crate::grammar::precedence::Weights;
use crate::grammar::{Grammar, SortId, TokenId};
use crate::support::error::{ErrorKind, Fault};
use crate::support::ids::{IdVec, id_types};
use std::ops::Range;

/// The steps that each token adds to the budget.
const STEPS_PER_TOKEN: usize = 1000;
/// How many of those can be kept for later. That is enough to finish a deep phrase at its last token, but
/// a long, easy text cannot pay for minutes of work on a hard part.
const SAVED_PER_TOKEN: usize = 50;
/// Bounds memory, and keeps ids within `u32`.
const MAX_ENTRIES: usize = 1 << 27;

id_types! {
    /// An entry of the chart.
    struct EntryId;
}

/// Stands for an item with its dot at the start, and for a token. An `Option` would make entries larger.
const NO_ENTRY: EntryId = EntryId(u32::MAX);

/// A grammar that is ready for the general parser.
pub(crate) struct Earley {
    pub cfg: Cfg,
    viable: Viable,
}

impl Earley {
    pub fn new(grammar: &Grammar, holes: Option<Holes>) -> Result<Self, TooLarge> {
        let cfg = Cfg::new(grammar, holes)?;
        Ok(Self { viable: cfg.viable_tokens(), cfg })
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
    Token(TokenId),
    /// A soft keyword, and the token `Ident`.
    Either(TokenId, TokenId),
    /// An antiquotation, which can be any of `tokens`. If it is `widest`, no production may span just it.
    #[cfg_attr(not(feature = "compile-time"), expect(dead_code, reason = "only quotations have these"))]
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

/// What an entry has matched.
#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Item(ItemId),
    Phrase(GoalId),
}

/// How an entry came about.
#[derive(Clone, Copy)]
enum Derivation {
    /// The dot of the entry `before` has moved over the phrase `child`, or over a token.
    Advanced { before: EntryId, child: EntryId },
    /// The entry `last` has reached the end of `rule`.
    Finished { last: EntryId, rule: GoalRuleId },
}

#[derive(Clone, Copy)]
struct Entry {
    progress: Progress,
    /// The set at which its match starts.
    origin: u32,
    /// The right weights of the phrase, or of the rule's part on the right edge.
    weights: Weights,
    first: Derivation,
    rival: Option<Derivation>,
    /// The previous entry of this set that has the same origin.
    sibling: EntryId,
}

/// An item with the entry that has matched it so far.
#[derive(Clone, Copy)]
struct Match {
    item: ItemId,
    entry: EntryId,
}

/// One parse in progress.
pub(crate) struct Chart<'a> {
    parser: &'a Earley,
    start: GoalId,
    entries: IdVec<EntryId, Entry>,
    /// Where the current set starts in `entries`.
    set_start: usize,
    /// The matches of all sets that need a phrase of some goal next.
    waiting: Vec<(GoalId, Match)>,
    /// For each set, where its part of `waiting` starts.
    waiting_starts: Vec<u32>,
    /// For each set, how many tokens come before it.
    positions: Vec<u32>,
    /// The derivations that are neither the first of their entry nor its rival. They are kept only if some word has
    /// been taken both as a keyword and as a name.
    others: Option<Vec<(EntryId, Derivation)>>,
    /// For each origin, its latest entry.
    latest: Vec<EntryId>,
    /// The matches that took the previous token, each with its set.
    scanned: Vec<(Match, u32)>,
    /// The matches that take the current token.
    scanning: Vec<(Match, u32)>,
    after_widest_hole: bool,
    /// Counts the tries at filling a set. The two tables below are marked with it, so they are never cleared.
    round: usize,
    predicted: IdVec<GoalId, usize>,
    /// The empty phrase of each goal in the current set.
    found_empty: IdVec<GoalId, (usize, EntryId)>,
    to_predict: Vec<GoalId>,
    steps: usize,
    budget: usize,
    /// How far the budget may be ahead of the steps.
    reserve: usize,
}

impl<'a> Chart<'a> {
    /// Starts on a phrase of `sort`. The input must end with the end token.
    pub fn new(parser: &'a Earley, sort: SortId, budget: usize) -> Self {
        Self {
            parser,
            start: parser.cfg.starts[sort],
            entries: IdVec::new(),
            set_start: 0,
            waiting: Vec::new(),
            waiting_starts: vec![0],
            positions: vec![0],
            others: None,
            latest: vec![NO_ENTRY],
            scanned: Vec::new(),
            scanning: Vec::new(),
            after_widest_hole: false,
            round: 0,
            predicted: parser.cfg.goals.table(0),
            found_empty: parser.cfg.goals.table((0, NO_ENTRY)),
            to_predict: Vec::new(),
            steps: 0,
            budget,
            reserve: budget,
        }
    }

    /// The number of the current set.
    fn set(&self) -> usize {
        self.waiting_starts.len() - 1
    }

    /// Takes the next token. After a refusal, the chart is as it was.
    pub fn feed(&mut self, input: Input) -> Result<(), Stuck> {
        self.reserve = self.reserve.saturating_add(SAVED_PER_TOKEN);
        self.budget = self.budget.min(self.steps.saturating_add(self.reserve)).saturating_add(STEPS_PER_TOKEN);
        self.scanning.clear();
        let position = self.positions[self.set()];
        if let Input::Either(keyword, name) = input {
            let as_keyword = self.add_set(Input::Token(keyword))?;
            if self.add_set(Input::Token(name))? && as_keyword {
                self.others.get_or_insert_default();
            }
        } else {
            self.add_set(input)?;
        }
        if self.scanning.is_empty() {
            return Err(Stuck::Refused);
        }
        std::mem::swap(&mut self.scanned, &mut self.scanning);
        self.after_widest_hole = matches!(input, Input::Hole { widest: true, .. });
        let set = self.set();
        self.positions[set] = position + 1;
        Ok(())
    }

    /// Fills the current set and starts another, if `input` can come next.
    fn add_set(&mut self, input: Input) -> Result<bool, Stuck> {
        let before = self.scanning.len();
        self.fill_set(input)?;
        if self.scanning.len() == before {
            self.clear_set();
            return Ok(false);
        }
        self.set_start = self.entries.len();
        self.positions.push(self.positions[self.set()]);
        self.waiting_starts.push(self.waiting.len() as u32);
        self.latest.push(NO_ENTRY);
        Ok(true)
    }

    /// Whether `input` can come next. If the budget does not tell, it can, and [`Chart::feed`] will fail.
    pub fn takes(&mut self, input: Input) -> bool {
        let steps = self.steps;
        self.scanning.clear();
        let is_taken = self.fill_set(input).is_err() || !self.scanning.is_empty();
        self.clear_set();
        self.steps = steps;
        is_taken
    }

    /// What could have come next. It tries each token of `grammar` in turn.
    pub fn expected(&mut self, grammar: &Grammar) -> Expected {
        let cfg = &self.parser.cfg;
        let mut expected = Expected::nothing(grammar, cfg);
        for token in grammar.tokens.ids() {
            self.steps = 0;
            self.scanning.clear();
            if self.fill_set(Input::Token(token)).is_ok() && !self.scanning.is_empty() {
                expected.tokens.insert(token);
                for &(goal, _) in &self.waiting[self.waiting_starts[self.set()] as usize..] {
                    expected.nonterminals.insert(cfg.goals[goal].nonterminal);
                }
                for entry in &(*self.entries)[self.set_start..] {
                    if let Derivation::Finished { rule, .. } = entry.first
                        && let Some(production) = cfg.plain_rule(rule).production
                    {
                        expected.finished.insert(production);
                    }
                }
            }
            self.clear_set();
        }
        expected
    }

    fn clear_set(&mut self) {
        for entry in &(*self.entries)[self.set_start..] {
            self.latest[entry.origin as usize] = NO_ENTRY;
        }
        self.entries.truncate(self.set_start);
        self.waiting.truncate(self.waiting_starts[self.set()] as usize);
        self.to_predict.clear();
        while let Some(others) = &mut self.others
            && others.pop_if(|other| other.0.index() >= self.set_start).is_some()
        {}
    }

    /// Fills the current set with all that `input` can continue.
    fn fill_set(&mut self, input: Input) -> Result<(), Stuck> {
        let cfg = &self.parser.cfg;
        self.round += 1;
        if self.scanned.is_empty() {
            self.to_predict.push(self.start);
        }
        for index in 0..self.scanned.len() {
            let (found, set) = self.scanned[index];
            self.advance(found, set, NO_ENTRY, Weights::NONE, input);
        }
        let mut done = self.set_start;
        loop {
            if self.steps > self.budget || self.entries.len() + self.waiting.len() > MAX_ENTRIES {
                return Err(Stuck::OutOfSteps);
            } else if let Some(goal) = self.to_predict.pop() {
                let (rules, mut index) = (cfg.goals[goal].rules.as_slice(), 0);
                while index < rules.len() {
                    let item = cfg.first_item[rules[index]];
                    if self.is_viable(item, input) {
                        self.visit(Match { item, entry: NO_ENTRY }, input);
                    }
                    index += 1;
                }
            } else if done == self.entries.len() {
                return Ok(());
            } else {
                let entry = EntryId::new(done);
                match self.entries[entry].progress {
                    Progress::Item(item) => self.visit(Match { item, entry }, input),
                    Progress::Phrase(goal) => self.complete(goal, entry, input),
                }
                done += 1;
            }
        }
    }

    fn is_viable(&self, item: ItemId, input: Input) -> bool {
        match input {
            Input::Token(token) | Input::Either(token, _) => self.parser.viable.contains(item, token),
            Input::Hole { tokens, .. } => self.parser.viable.contains_any(item, tokens),
        }
    }

    /// Scans, predicts or finishes, at an item that the input can continue.
    fn visit(&mut self, found: Match, input: Input) {
        let item = &self.parser.cfg.items[found.item];
        self.steps += 1;
        let Some(next) = &item.next else { return self.finish(item.rule, found.entry) };
        let Part::Phrase { non_empty, empty } = next.part else {
            return self.scanning.push((found, self.set() as u32));
        };
        if let Some(goal) = non_empty {
            self.wait(goal, found);
        }
        if let Some(goal) = empty {
            self.wait(goal, found);
            // An empty phrase may have been completed before this item came to wait for it.
            let (round, phrase) = self.found_empty[goal];
            if round == self.round {
                self.advance(found, self.set() as u32, phrase, Weights::NONE, input);
            }
        }
    }

    fn wait(&mut self, goal: GoalId, found: Match) {
        self.waiting.push((goal, found));
        let predicted = &mut self.predicted[goal];
        if *predicted != self.round {
            *predicted = self.round;
            self.to_predict.push(goal);
        }
    }

    /// Adds the phrase that `rule` has made.
    fn finish(&mut self, rule: GoalRuleId, last: EntryId) {
        let cfg = &self.parser.cfg;
        let (plain, set) = (cfg.plain_rule(rule), self.set());
        let (origin, below) = self.origin_and_weights(last, set as u32);
        if self.after_widest_hole
            && self.positions[origin as usize] + 1 == self.positions[set]
            && matches!(plain.action, Action::Build(..))
        {
            return;
        }
        let weights = if let Some(rank) = plain.rank { rank.weigh(below) } else { below };
        self.add(Progress::Phrase(cfg.goal_rules[rule].lhs), origin, weights, Derivation::Finished { last, rule });
    }

    /// Moves all that waited for `goal` where `phrase` began.
    fn complete(&mut self, goal: GoalId, phrase: EntryId, input: Input) {
        let Entry { origin, weights, .. } = self.entries[phrase];
        let mut index = self.waiting_starts[origin as usize] as usize;
        let end = match self.waiting_starts.get(origin as usize + 1) {
            Some(&end) => end as usize,
            None => {
                self.found_empty[goal] = (self.round, phrase);
                self.waiting.len()
            }
        };
        // Passing over what waits for another goal is far cheaper than a step.
        self.steps += (end - index) / 16;
        while index < end {
            let (wanted, found) = self.waiting.as_slice()[index];
            if wanted.index() == goal.index() {
                self.advance(found, origin, phrase, weights, input);
            }
            index += 1;
        }
    }

    /// Moves the dot of `found`, which is in `set`, over `child`.
    fn advance(&mut self, found: Match, set: u32, child: EntryId, weights: Weights, input: Input) {
        self.steps += 1;
        if !self.is_viable(found.item.after(1), input) {
            return;
        }
        let cfg = &self.parser.cfg;
        let item = &cfg.items[found.item];
        if matches!(&item.next, Some(part) if weights.is_within(part.bound)) {
            let (origin, kept) = self.origin_and_weights(found.entry, set);
            let is_edge_part = matches!(cfg.goal_rules[item.rule].edge_part, Some(index) if index == item.dot);
            let derivation = Derivation::Advanced { before: found.entry, child };
            self.add(
                Progress::Item(found.item.after(1)),
                origin,
                if is_edge_part { weights } else { kept },
                derivation,
            );
        }
    }

    fn origin_and_weights(&self, entry: EntryId, set: u32) -> (u32, Weights) {
        if matches!(entry, NO_ENTRY) {
            return (set, Weights::NONE);
        }
        let entry = &self.entries[entry];
        (entry.origin, entry.weights)
    }

    /// Adds an entry to the current set. If that has it already, `derivation` becomes its rival.
    fn add(&mut self, progress: Progress, origin: u32, weights: Weights, derivation: Derivation) {
        let sibling = self.latest[origin as usize];
        let mut other = sibling;
        while !matches!(other, NO_ENTRY) && other.index() >= self.set_start {
            let entry = &mut self.entries[other];
            if entry.progress == progress && entry.weights == weights {
                if let (Some(earlier), Some(others)) = (entry.rival.replace(derivation), &mut self.others) {
                    others.push((other, earlier));
                }
                return;
            }
            other = entry.sibling;
        }
        self.latest[origin as usize] =
            self.entries.push(Entry { progress, origin, weights, first: derivation, rival: None, sibling });
    }
}
