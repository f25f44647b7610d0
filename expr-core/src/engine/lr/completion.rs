//! Finds the fewest tokens that finish a text.
//!
//! The tables have no items, so each state gets its *exits* back from them: the ways to finish a rule that is under way.
//! In the state after `( 1`, one exit is "read `)`, pop two states, and go on as after an `Expr`". A cheapest chain of
//! exits leads from the top of a stack to the end of the text.
//!
//! An exit knows nothing of lookaheads, so a `!"x"` or a precedence may still refuse its tokens.
//!
//! The functions are `#[inline]`, so that only a program that repairs texts compiles them.

use super::stacks::{Stacks, Top};
use super::{CONFLICT, ERROR, SHIFT, Tables};
use crate::cfg::NonterminalId;
use crate::grammar::{END, TokenId};

/// A grammar can have shortest phrases of exponential length. Longer ones than this count as none.
const MAX_TOKENS: usize = 1000;

#[derive(Clone, Debug)]
struct Exit {
    /// How many states it pops, its own included.
    pops: usize,
    /// What it finishes; `None` for the whole text.
    lhs: Option<NonterminalId>,
    tokens: Vec<TokenId>,
}

/// The exits of each state.
#[derive(Debug)]
pub(crate) struct Exits(Vec<Vec<Exit>>);

/// A stack on the way: some of the first one, with this state on top.
#[derive(Clone, Copy)]
struct Stage<'a> {
    state: usize,
    cost: usize,
    /// The level and index of the stage before it, and the exit from there.
    before: Option<(usize, usize, &'a Exit)>,
}

/// Keeps `exit` if it is new or shorter, and tells whether it is.
#[inline]
fn improve(exits: &mut Vec<Exit>, pops: usize, lhs: Option<NonterminalId>, tokens: [&[TokenId]; 2]) -> bool {
    let (length, known) =
        (tokens[0].len() + tokens[1].len(), exits.iter().position(|exit| (exit.pops, exit.lhs) == (pops, lhs)));
    if length > MAX_TOKENS || known.is_some_and(|known| exits[known].tokens.len() <= length) {
        return false;
    }
    known.map(|known| exits.swap_remove(known));
    exits.push(Exit { pops, lhs, tokens: tokens.concat() });
    true
}

impl Tables {
    #[inline]
    fn width(&self) -> usize {
        self.token_count + self.nonterminal_count
    }

    #[inline]
    pub(crate) fn exits(&self) -> Exits {
        let rows = || self.cells.0.chunks(self.width());
        let (mut exits, mut steps) = (vec![Vec::new(); rows().len()], Vec::new());
        // The shortest text of each token and nonterminal, as far as it is known.
        let mut texts = Vec::from_iter(
            (0..self.width()).map(|label| (label < self.token_count).then(|| vec![TokenId::new(label)])),
        );
        for (state, row) in rows().enumerate() {
            for (label, cell) in row.iter().enumerate().filter(|(_, cell)| **cell != ERROR) {
                let listed = self.conflicts.get((cell >> 2) as usize).map_or(&[][..], Vec::as_slice);
                for &action in if cell & 3 == CONFLICT { listed } else { std::slice::from_ref(cell) } {
                    if action & 3 == SHIFT && label == END.index() {
                        improve(&mut exits[state], 2, None, [&[], &[]]);
                    } else if action & 3 == SHIFT {
                        steps.push((state, label, (action >> 2) as usize / self.width()));
                    } else {
                        let rule = &self.rules[super::rule_of(action)];
                        match rule.length {
                            0 => texts[self.token_count + rule.lhs.index()] = Some(Vec::new()),
                            pops => _ = improve(&mut exits[state], pops, Some(rule.lhs), [&[], &[]]),
                        }
                    }
                }
            }
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &(state, label, target) in steps.iter().rev() {
                let Some(text) = texts[label].clone() else { continue };
                let mut own = if state == target { exits[state].clone() } else { std::mem::take(&mut exits[state]) };
                for exit in &exits[target] {
                    match (exit.pops, exit.lhs.map(|lhs| &mut texts[self.token_count + lhs.index()])) {
                        (2.., _) => changed |= improve(&mut own, exit.pops - 1, exit.lhs, [&text, &exit.tokens]),
                        (_, Some(known))
                            if text.len() + exit.tokens.len() < known.as_ref().map_or(MAX_TOKENS, Vec::len) =>
                        {
                            (*known, changed) = (Some([&text[..], &exit.tokens].concat()), true);
                        }
                        _ => {}
                    }
                }
                exits[state] = own;
            }
        }
        Exits(exits)
    }

    /// The tokens that finish the text after the stack `top`, without the end.
    #[inline]
    pub(crate) fn completion(&self, exits: &Exits, stacks: &Stacks, top: Top) -> Option<Vec<TokenId>> {
        let below = |&top: &Top| (top > 0).then(|| stacks.link(top).below);
        let states = Vec::from_iter(std::iter::successors(Some(top), below).map(|top| stacks.link(top).state as usize));
        // The stages on each level have another state in the place of the one that is that far from the top.
        let mut levels = vec![Vec::<Stage>::new(); states.len()];
        levels[0].push(Stage { state: states[0], cost: 0, before: None });
        let mut best: Option<Stage> = None;
        for level in 0..states.len() {
            let mut todo = Vec::from_iter(0..levels[level].len());
            while let Some(index) = todo.pop() {
                let from = levels[level][index];
                for exit in &exits.0[from.state / self.width()] {
                    let mut stage =
                        Stage { state: 0, cost: from.cost + exit.tokens.len(), before: Some((level, index, exit)) };
                    let (Some(lhs), Some(&under)) = (exit.lhs, states.get(level + exit.pops)) else {
                        best = if exit.lhs.is_none() && best.is_none_or(|best| stage.cost < best.cost) {
                            Some(stage)
                        } else {
                            best
                        };
                        continue;
                    };
                    stage.state = (self.goto(under, lhs) >> 2) as usize;
                    let stages = &mut levels[level + exit.pops - 1];
                    let place = stages.iter().position(|known| known.state == stage.state).unwrap_or(stages.len());
                    match stages.get_mut(place) {
                        _ if self.goto(under, lhs) == ERROR => continue,
                        Some(known) if known.cost <= stage.cost => continue,
                        Some(known) => *known = stage,
                        None => stages.push(stage),
                    }
                    todo.extend((exit.pops == 1).then_some(place));
                }
            }
        }
        let path = std::iter::successors(best?.before, |&(level, index, _)| levels[level][index].before);
        let mut tokens = Vec::from_iter(path.flat_map(|(.., exit)| exit.tokens.iter().rev().copied()));
        tokens.reverse();
        Some(tokens)
    }
}
