//! Runs the tables over a text. The stack is a vector, so a text may nest to any depth.
//!
//! A state is kept as the offset of its first cell, which saves a multiplication on every step.

use super::{CONFLICT, ERROR, REDUCE, SHIFT, Tables};
use crate::cfg::{NonterminalId, RuleId, RuleSummary};
use crate::engine::expected::Expected;
use crate::engine::sink::Sink;
use crate::grammar::{END, SortId, TokenId};
use crate::lex::{Lexeme, Scanner};
use crate::support::error::Fault;
use crate::support::ids::Ids;

/// Why the tables did not reach the end of a text.
pub(crate) enum Stop {
    Fault(Box<Fault>),
    /// This token cannot continue the text.
    Refused(Lexeme),
    /// Only the general parser can go on.
    Conflict,
}

impl From<Box<Fault>> for Stop {
    fn from(fault: Box<Fault>) -> Self {
        Self::Fault(fault)
    }
}

/// The stack as it would be after some reductions: the bottom of the real one, and more states on top.
struct Trial {
    kept: usize,
    pushed: Vec<u32>,
}

impl Tables {
    /// Parses a phrase of `sort` that runs from `start` to the end of the text.
    #[inline]
    pub(crate) fn run(
        &self,
        sort: SortId,
        mut scanner: Scanner,
        start: usize,
        sink: &mut impl Sink,
    ) -> Result<(), Stop> {
        self.run_over(
            sort,
            #[inline(always)]
            |end| scanner.token(end),
            start,
            sink,
        )
    }

    /// As [`Tables::run`], where `token_after` gives the token that follows an offset.
    #[inline(always)]
    pub(crate) fn run_over(
        &self,
        sort: SortId,
        mut token_after: impl FnMut(usize) -> Result<Lexeme, Box<Fault>>,
        start: usize,
        sink: &mut impl Sink,
    ) -> Result<(), Stop> {
        let (cells, rules) = (self.cells.0.as_slice(), &*self.rules);
        let gotos = &cells[self.token_count..];
        let mut state = self.starts[sort];
        let mut stack = Vec::with_capacity(32);
        stack.push(state);
        let mut end = start;
        loop {
            let lexeme = token_after(end)?;
            if lexeme.token.index() >= self.token_count {
                return Err(Stop::Refused(lexeme));
            }
            let mut cell = cells[state as usize + lexeme.token.index()];
            while cell & 3 == REDUCE {
                let rule = &rules[(cell >> 2) as usize];
                stack.truncate(stack.len() - rule.length);
                state = gotos[stack[stack.len() - 1] as usize + rule.lhs.index()] >> 2;
                stack.push(state);
                cell = cells[state as usize + lexeme.token.index()];
                sink.reduce(rule)?;
            }
            if cell & 3 != SHIFT {
                return Err(if cell == CONFLICT { Stop::Conflict } else { Stop::Refused(lexeme) });
            }
            if lexeme.token == END {
                return Ok(sink.finish()?);
            }
            state = cell >> 2;
            stack.push(state);
            sink.shift(lexeme)?;
            end = lexeme.end;
        }
    }

    /// What could follow `tokens`, which the tables have all taken; `None` if only the general parser can tell.
    pub(crate) fn expected(
        &self,
        sort: SortId,
        tokens: impl Iterator<Item = TokenId>,
        mut expected: Expected,
    ) -> Option<Expected> {
        let mut stack = vec![self.starts[sort]];
        let mut trial = Trial { kept: 0, pushed: Vec::new() };
        for token in tokens {
            let cell = self.try_token(&stack, token, &mut trial, &mut |_, _| ());
            stack.truncate(trial.kept);
            stack.extend_from_slice(&trial.pushed);
            stack.push(cell >> 2);
        }
        for token in Ids::first(self.token_count) {
            let (mut states, mut finished) = (Vec::new(), Vec::new());
            let cell = self.try_token(&stack, token, &mut trial, &mut |state, rule| {
                states.push(state);
                finished.extend(rule.production);
            });
            if cell == CONFLICT {
                return None;
            } else if cell & 3 != SHIFT {
                continue;
            }
            states.push(trial.top(&stack));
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
        Some(expected)
    }

    fn goto(&self, state: usize, nonterminal: NonterminalId) -> u32 {
        self.cells.0[state + self.token_count + nonterminal.index()]
    }

    /// Makes in `trial` the reductions that `token` calls for, and returns the cell that follows them.
    /// `note` sees each reduction, with the state that makes it.
    fn try_token(
        &self,
        stack: &[u32],
        token: TokenId,
        trial: &mut Trial,
        note: &mut dyn FnMut(usize, &RuleSummary),
    ) -> u32 {
        trial.kept = stack.len();
        trial.pushed.clear();
        loop {
            let cell = self.cells.0[trial.top(stack) + token.index()];
            if cell & 3 != REDUCE {
                return cell;
            }
            let rule = &self.rules[RuleId::new((cell >> 2) as usize)];
            note(trial.top(stack), rule);
            trial.kept -= rule.length.saturating_sub(trial.pushed.len());
            trial.pushed.truncate(trial.pushed.len().saturating_sub(rule.length));
            trial.pushed.push(self.goto(trial.top(stack), rule.lhs) >> 2);
        }
    }
}

impl Trial {
    fn top(&self, stack: &[u32]) -> usize {
        self.pushed.last().copied().unwrap_or_else(|| stack[self.kept - 1]) as usize
    }
}
