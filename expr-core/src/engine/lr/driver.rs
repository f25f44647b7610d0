//! Runs the tables over a text. The stack is a vector, so a text may nest to any depth.
//!
//! A state is kept as the offset of its first cell, which saves a multiplication on every step.

use super::forks::{Forks, Outcome};
use super::stacks::{Rules, Stacks};
use super::{CONFLICT, ERROR, LONG_RULE, REDUCE, SHIFT, Tables, rule_of};
use crate::cfg::RuleSummary;
use crate::engine::expected::Expected;
use crate::engine::sink::Sink;
use crate::engine::tokens::Tokens;
use crate::grammar::{END, SortId, TokenId};

use crate::support::error::Fault;
use crate::support::ids::Ids;

/// Why the tables did not reach the end of a text.
pub(crate) enum Stop {
    Fault(Box<Fault>),
    /// The latest token cannot continue the text, after these states. Some reductions may have been made for it.
    Refused(Vec<u32>),
    /// The text so far has two derivations, which the same texts can follow.
    Ambiguous,
    /// Only the general parser can tell.
    Undecided,
}

impl From<Box<Fault>> for Stop {
    fn from(fault: Box<Fault>) -> Self {
        Self::Fault(fault)
    }
}

/// The states of a parser. Unlike a plain vector's, its fields stay in registers, since no call takes their address.
struct Stack {
    slots: Vec<u32>,
    height: usize,
}

impl Stack {
    #[inline(always)]
    fn new(states: Vec<u32>) -> Self {
        Self { height: states.len(), slots: states }
    }

    #[inline(always)]
    fn states(&self) -> &[u32] {
        self.slots.get(..self.height).unwrap_or_default()
    }

    #[inline(always)]
    fn into_vec(mut self) -> Vec<u32> {
        self.slots.truncate(self.height);
        self.slots
    }

    /// Removes `count` states, and gives the one that is then on top.
    #[inline(always)]
    fn pop(&mut self, count: usize) -> u32 {
        self.height -= count;
        self.slots[self.height - 1]
    }

    #[inline(always)]
    fn push(&mut self, state: u32) {
        #[cold]
        fn longer(mut slots: Vec<u32>, state: u32) -> Vec<u32> {
            slots.extend_from_slice(&[state; 32]);
            slots
        }
        match self.slots.get_mut(self.height) {
            Some(slot) => *slot = state,
            None => self.slots = longer(std::mem::take(&mut self.slots), state),
        }
        self.height += 1;
    }
}

/// The stack as it would be after some reductions: the bottom of the real one, and more states on top.
#[derive(Default)]
struct Trial {
    kept: usize,
    pushed: Vec<u32>,
}

impl Tables {
    /// Parses all of `tokens` as a phrase of `sort`.
    #[inline(always)]
    pub(crate) fn run<T: Tokens, S: Sink>(
        &self,
        rules: Rules,
        sort: SortId,
        tokens: &mut T,
        sink: &mut S,
    ) -> Result<(), Stop> {
        let (cells, summaries) = (self.cells.0.as_slice(), &*self.rules);
        let gotos = &cells[self.token_count..];
        let mut state = self.starts[sort];
        let mut stack = Stack { slots: vec![state; 32], height: 1 };
        let (mut trial, mut forks) = (Trial::default(), None);
        loop {
            let states = stack.states();
            let mut lexeme = tokens.next(&mut |token| self.takes(rules, states, token, &mut trial))?;
            if lexeme.token.index() >= self.token_count {
                return Err(Stop::Refused(stack.into_vec()));
            }
            let mut cell = cells[state as usize + lexeme.token.index()];
            if let Some(name) = tokens.name_for(lexeme.token) {
                if !self.takes(rules, states, lexeme.token, &mut trial) {
                    (lexeme.token, cell) = (name, cells[state as usize + name.index()]);
                } else if self.takes(rules, states, name, &mut trial) {
                    cell = CONFLICT;
                }
            }
            while cell & 3 == REDUCE {
                let (rule, mut length) = (&summaries[rule_of(cell).index()], cell as usize >> 2 & LONG_RULE);
                if length == LONG_RULE {
                    std::hint::cold_path();
                    length = rule.length;
                }
                state = gotos[stack.pop(length) as usize + rule.lhs.index()] >> 2;
                stack.push(state);
                cell = cells[state as usize + lexeme.token.index()];
                sink.reduce(rule)?;
            }
            if cell & 3 != SHIFT {
                let mut states = stack.into_vec();
                if cell == ERROR {
                    return Err(Stop::Refused(states));
                }
                let forks = forks.get_or_insert_with(Box::<Forks>::default);
                match forks.resolve((self, rules), &mut states, lexeme, tokens, sink)? {
                    Outcome::Resolved => (state, stack) = (states[states.len() - 1], Stack::new(states)),
                    Outcome::Finished => return Ok(sink.finish()?),
                    Outcome::Ambiguous => return Err(Stop::Ambiguous),
                    Outcome::Undecided => return Err(Stop::Undecided),
                }
                continue;
            }
            if lexeme.token == END {
                return Ok(sink.finish()?);
            }
            state = cell >> 2;
            stack.push(state);
            sink.shift(lexeme)?;
        }
    }

    /// Whether `token` can follow `stack`. A state that was merged may reduce on a token that the next one refuses.
    fn takes(&self, rules: Rules, stack: &[u32], token: TokenId, trial: &mut Trial) -> bool {
        match self.try_token(stack, token, trial, None) & 3 {
            CONFLICT => Stacks::new(self, &|| rules(), stack).takes(stack.len() as u32 - 1, token),
            action => action == SHIFT,
        }
    }

    /// Adds what could follow `stack`, and tells whether that is exact. After a conflict, only the tokens are.
    pub(crate) fn add_expected(&self, rules: Rules, stack: &[u32], expected: &mut Expected) -> bool {
        let (mut trial, mut is_exact) = (Trial::default(), true);
        for token in Ids::first(self.token_count) {
            let (mut states, mut finished) = (Vec::new(), Vec::new());
            let mut note = |state, rule: &RuleSummary| {
                states.push(state);
                finished.extend(rule.production);
            };
            let cell = self.try_token(stack, token, &mut trial, Some(&mut note));
            states.push(trial.top(stack));
            is_exact &= cell & 3 != CONFLICT;
            if !self.takes(rules, stack, token, &mut trial) {
                continue;
            }
            states.dedup();
            for &state in &states {
                for nonterminal in Ids::first(self.nonterminal_count) {
                    if self.goto(state, nonterminal) != ERROR {
                        expected.nonterminals.insert(nonterminal);
                    }
                }
            }
            expected.tokens.insert(token);
            for &production in &finished {
                expected.finished.insert(production);
            }
        }
        is_exact
    }

    /// Makes in `trial` the reductions that `token` calls for, and returns the cell that follows them.
    /// `note` sees each reduction, with the state that makes it.
    #[inline]
    fn try_token(&self, stack: &[u32], token: TokenId, trial: &mut Trial, mut note: Note) -> u32 {
        trial.kept = stack.len();
        trial.pushed.clear();
        loop {
            let cell = self.cells.0[trial.top(stack) + token.index()];
            if cell & 3 != REDUCE {
                return cell;
            }
            let rule = &self.rules[rule_of(cell)];
            if let Some(note) = &mut note {
                note(trial.top(stack), rule);
            }
            trial.kept -= rule.length.saturating_sub(trial.pushed.len());
            trial.pushed.truncate(trial.pushed.len().saturating_sub(rule.length));
            trial.pushed.push(self.goto(trial.top(stack), rule.lhs) >> 2);
        }
    }
}

type Note<'a> = Option<&'a mut dyn FnMut(usize, &RuleSummary)>;

impl Trial {
    #[inline]
    fn top(&self, stack: &[u32]) -> usize {
        (if let Some(&state) = self.pushed.last() { state } else { stack[self.kept - 1] }) as usize
    }
}
