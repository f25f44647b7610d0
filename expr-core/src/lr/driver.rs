//! Runs the tables over a text. Nesting lives on the heap.

use super::{CONFLICT, REDUCE, SHIFT, Step, Tables};
use crate::cfg::Prospects;
use crate::error::Fault;
use crate::grammar::END;
use crate::lex::{Lexeme, Scanner};

/// Takes a derivation, children first.
pub(crate) trait Sink {
    fn shift(&mut self, lexeme: Lexeme) -> Result<(), Box<Fault>>;
    fn reduce(&mut self, step: &Step) -> Result<(), Box<Fault>>;

    /// Follows the last step.
    fn finish(&mut self) -> Result<(), Box<Fault>> {
        Ok(())
    }
}

/// Why the tables did not reach the end of a text.
pub(crate) enum Stop {
    Fault(Box<Fault>),
    /// This token cannot continue the text.
    Refused(Lexeme),
    /// It takes the general parser.
    Conflict,
}

impl From<Box<Fault>> for Stop {
    fn from(fault: Box<Fault>) -> Self {
        Self::Fault(fault)
    }
}

/// The stack as it would be after some reductions: a part of the real one, and more on top.
struct Trial {
    kept: usize,
    pushed: Vec<u32>,
}

impl Tables {
    /// Parses a phrase of `sort` that runs from `start` to the end of the text.
    #[inline]
    pub(crate) fn run(
        &self,
        sort: usize,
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

    /// The same, where `token_after` gives the token that follows an offset.
    #[inline(always)]
    pub(crate) fn run_over(
        &self,
        sort: usize,
        mut token_after: impl FnMut(usize) -> Result<Lexeme, Box<Fault>>,
        start: usize,
        sink: &mut impl Sink,
    ) -> Result<(), Stop> {
        let (cells, steps) = (self.cells.0.as_slice(), self.steps.as_slice());
        let mut state = self.starts[sort];
        let mut stack = Vec::with_capacity(32);
        stack.push(state);
        let mut end = start;
        loop {
            let lexeme = token_after(end)?;
            if lexeme.token >= self.tokens {
                return Err(Stop::Refused(lexeme));
            }
            let mut cell = cells[state as usize + lexeme.token];
            while cell & 3 == REDUCE {
                let step = &steps[(cell >> 2) as usize];
                stack.truncate(stack.len() - step.parts);
                state = cells[stack[stack.len() - 1] as usize + step.column] >> 2;
                stack.push(state);
                cell = cells[state as usize + lexeme.token];
                sink.reduce(step)?;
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

    /// What could follow `tokens`, which were all taken; `None` if only the general parser can tell.
    pub(crate) fn prospects(&self, sort: usize, tokens: impl Iterator<Item = usize>) -> Option<Prospects> {
        let mut stack = vec![self.starts[sort]];
        let mut trial = Trial { kept: 0, pushed: Vec::new() };
        for token in tokens {
            let cell = self.try_token(&stack, token, &mut trial, &mut |_, _| ());
            stack.truncate(trial.kept);
            stack.extend(trial.pushed.iter().chain([&(cell >> 2)]));
        }
        let mut prospects = Prospects::new(self.tokens);
        for token in 0..self.tokens {
            let (mut states, mut finished) = (Vec::new(), Vec::new());
            let cell = self.try_token(&stack, token, &mut trial, &mut |state, step| {
                states.push(state);
                finished.extend(step.production);
            });
            if cell == CONFLICT {
                return None;
            } else if cell & 3 == SHIFT {
                states.push(trial.top(&stack));
                states.dedup();
                for state in states {
                    let row = &self.cells.0[state..][self.tokens..self.width];
                    prospects.columns.extend((0..row.len()).filter(|&column| row[column] != 0));
                }
                prospects.tokens.insert(token);
                prospects.finished.extend(finished);
            }
        }
        Some(prospects)
    }

    /// Makes the reductions that `token` calls for, shows each to `note` with its state, and gives
    /// the cell that follows them.
    fn try_token(&self, stack: &[u32], token: usize, trial: &mut Trial, note: &mut dyn FnMut(usize, &Step)) -> u32 {
        trial.kept = stack.len();
        trial.pushed.clear();
        loop {
            let cell = self.cells.0[trial.top(stack) + token];
            if cell & 3 != REDUCE {
                return cell;
            }
            let step = &self.steps[(cell >> 2) as usize];
            note(trial.top(stack), step);
            trial.kept -= step.parts.saturating_sub(trial.pushed.len());
            trial.pushed.truncate(trial.pushed.len().saturating_sub(step.parts));
            trial.pushed.push(self.cells.0[trial.top(stack) + step.column] >> 2);
        }
    }
}

impl Trial {
    fn top(&self, stack: &[u32]) -> usize {
        self.pushed.last().copied().unwrap_or_else(|| stack[self.kept - 1]) as usize
    }
}
