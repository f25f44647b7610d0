//! Gets past a conflict, or a word that may be a keyword or a name, by following every way at once.
//!
//! ```text
//! sort Stmt { Declare = Type "*" Ident ";"; Multiply = Expr "*" Int ";"; }
//!
//! token  heads after it
//! a      Ident
//! *      Type "*"  |  Expr "*"      the conflict: `a` is reduced in both ways
//! 2      Expr "*" Int               one is left, so its steps go to the sink, and the driver takes over again
//! ```
//!
//! Two heads that come to the same states have the same future, so only one goes on. If they differ in their soft
//! keywords, that is the one with the earlier keyword. Otherwise the text is ambiguous, unless that head dies too.

use super::Tables;
use super::stacks::{Rules, Stacks, Step, Top, Trail};
use crate::engine::sink::Sink;
use crate::engine::tokens::Tokens;
use crate::grammar::END;
use crate::lex::Lexeme;
use crate::support::error::Fault;

/// Past this many, the general parser does better, since it shares more of their work.
const MAX_HEADS: usize = 64;

/// A head can unwind a deep stack in vain at every token. So all conflicts together get only this much work, and this much
/// more for each byte that has been read. Then the general parser takes over, whose budget the user can set.
const FREE_WORK: usize = 100_000;
const WORK_PER_BYTE: usize = 100;

/// How the ways through a conflict have ended.
pub(super) enum Outcome {
    /// One is left, and the stack is its own.
    Resolved,
    /// One has reached the end of the text.
    Finished,
    /// Two have met, and no other is left. The text is ambiguous, unless it has an error further on.
    Ambiguous,
    /// None is left, or too many.
    Undecided,
}

#[derive(Clone, Copy)]
struct Head {
    top: Top,
    trail: Trail,
    /// Heads that have read all soft keywords alike have the same rank. An earlier keyword gives a lower one.
    rank: usize,
    is_ambiguous: bool,
}

/// The vectors that are kept from one conflict to the next.
#[derive(Default)]
pub(super) struct Forks {
    heads: [Vec<Head>; 2],
    lexemes: Vec<Lexeme>,
    steps: Vec<(Trail, Step)>,
    links: Vec<super::stacks::Link>,
    path: Vec<Step>,
    above: Vec<u32>,
    work: usize,
}

impl Forks {
    /// Takes `lexeme`, and as many more tokens as it needs.
    #[inline(never)]
    pub fn resolve(
        &mut self,
        (tables, rules): (&Tables, Rules),
        stack: &mut Vec<u32>,
        mut lexeme: Lexeme,
        tokens: &mut dyn Tokens,
        sink: &mut dyn Sink,
    ) -> Result<Outcome, Box<Fault>> {
        let rules = || rules();
        let mut stacks = Stacks::new(tables, &rules, stack);
        (stacks.steps, stacks.links) = (Some(std::mem::take(&mut self.steps)), std::mem::take(&mut self.links));
        stacks.work = self.work;
        let [heads, moved] = &mut self.heads;
        heads.clear();
        heads.push(Head { top: stack.len() as Top - 1, trail: 0, rank: 0, is_ambiguous: false });
        self.lexemes.clear();
        let winner = loop {
            moved.clear();
            for &head in heads.iter() {
                for (choice, token) in [Some(lexeme.token), tokens.name_for(lexeme.token)].into_iter().enumerate() {
                    let Some(token) = token else { continue };
                    let mut add = |top, trail| moved.push(Head { top, trail, rank: 2 * head.rank + choice, ..head });
                    if stacks.advance(head.top, head.trail, token, &mut add).is_err() || moved.len() > 2 * MAX_HEADS {
                        return Ok(Outcome::Undecided);
                    }
                }
            }
            merge(moved, heads, &mut |a, b| lexeme.token == END || stacks.are_alike(a, b));
            self.lexemes.push(lexeme);
            if stacks.work > FREE_WORK.saturating_add(lexeme.end.saturating_mul(WORK_PER_BYTE)) {
                return Ok(Outcome::Undecided);
            }
            match heads[..] {
                [only] if lexeme.token == END || !stacks.is_in_doubt(only.top) => break only,
                _ if heads.is_empty() || heads.len() > MAX_HEADS => return Ok(Outcome::Undecided),
                _ => {}
            }
            match tokens.next(&mut |token| heads.iter().any(|head| stacks.takes(head.top, token))) {
                Ok(next) => lexeme = next,
                // A head in doubt may have got further than the text is right.
                Err(_) => return Ok(Outcome::Undecided),
            }
        };
        if winner.is_ambiguous {
            return Ok(Outcome::Ambiguous);
        }
        let kept = stacks.flatten(winner.top, &mut self.above);
        (self.work, self.steps, self.links) = (stacks.work, stacks.steps.unwrap_or_default(), stacks.links);
        stack.truncate(kept);
        stack.extend_from_slice(&self.above);
        self.deliver(tables, winner.trail, sink)?;
        Ok(if lexeme.token == END { Outcome::Finished } else { Outcome::Resolved })
    }

    fn deliver(&mut self, tables: &Tables, mut trail: Trail, sink: &mut dyn Sink) -> Result<(), Box<Fault>> {
        while trail > 0 {
            let (earlier, step) = self.steps[trail as usize - 1];
            self.path.push(step);
            trail = earlier;
        }
        let mut shifted = 0;
        while let Some(step) = self.path.pop() {
            match step {
                Step::Shift(END) => {}
                Step::Shift(token) => {
                    sink.shift(Lexeme { token, ..self.lexemes[shifted] })?;
                    shifted += 1;
                }
                Step::Reduce(rule) => sink.reduce(&tables.rules[rule])?,
            }
        }
        self.steps.clear();
        self.links.clear();
        Ok(())
    }
}

/// Leaves in `heads` one of each kind of the heads that have `moved`, with the ranks counted afresh.
fn merge(moved: &mut [Head], heads: &mut Vec<Head>, are_alike: &mut dyn FnMut(Top, Top) -> bool) {
    for sorted in 1..moved.len() {
        let place = moved[..sorted].partition_point(|other| other.rank <= moved[sorted].rank);
        for index in (place..sorted).rev() {
            moved.swap(index, index + 1);
        }
    }
    heads.clear();
    let mut rank = 0;
    for index in 0..moved.len() {
        let head = moved[index];
        rank += usize::from(index > 0 && moved[index - 1].rank != head.rank);
        match heads.iter_mut().find(|known| are_alike(known.top, head.top)) {
            Some(known) => known.is_ambiguous |= known.rank == rank,
            None => heads.push(Head { rank, ..head }),
        }
    }
}
