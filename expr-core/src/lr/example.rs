//! Explains a conflict with a sentence that runs into it.

use super::Tables;
use super::automaton::{Automaton, Reduction};
use crate::cfg::shape::Kind;
use crate::cfg::{Action, Cfg, TokenSet};
use crate::earley::{Chart, Earley, Input};
use crate::grammar::{Atom, END, Grammar};
use crate::numbering::Numbering;
use crate::wording;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Yields can double with each sort; an example is cut off here.
const MAX_YIELD: usize = 200;
const MAX_STEPS: usize = 100_000;

/// Why the linear-time parser does not cover a grammar.
#[derive(Clone, Debug)]
pub struct Conflict {
    /// The production that the parser cannot tell whether to finish.
    pub production: Option<usize>,
    /// What the parser cannot decide, with an example sentence.
    pub message: String,
}

impl Conflict {
    /// The conflict that the shortest text meets, in a grammar whose tables are not deterministic.
    pub fn find(grammar: &Grammar) -> Self {
        let explained = Earley::new(grammar, None).ok().and_then(|earley| {
            let (cfg, yields) = (&earley.cfg, &shortest_yields(grammar, &earley.cfg));
            // A token may be undecided only because states were merged, and then another is at fault.
            Tables::build(cfg).1.iter().find_map(|token| {
                // Without merging, the token can follow whichever way the state is reached.
                let (merged, mut apart) = (TokenSet::empty(cfg.tokens), TokenSet::empty(cfg.tokens));
                apart.insert(token);
                let automaton = Automaton::new(cfg, &apart).or_else(|| Automaton::new(cfg, &merged))?;
                Search { grammar, earley: &earley, automaton: &automaton, yields, token }.explain()
            })
        });
        explained.unwrap_or(Self { production: None, message: "its tables would be too large".to_owned() })
    }
}

struct Search<'a> {
    grammar: &'a Grammar,
    earley: &'a Earley,
    automaton: &'a Automaton<'a>,
    /// For each token, then each column, a shortest run of tokens.
    yields: &'a [Option<Vec<usize>>],
    token: usize,
}

impl Search<'_> {
    fn explain(&self) -> Option<Conflict> {
        let (stack, before) = self.path_to_conflict()?;
        let state = *stack.last()?;
        let cfg = self.automaton.cfg;
        let (mut options, mut production) = (Vec::new(), None);
        for reduction in &self.reductions(state) {
            options.push(format!("to finish {}", self.name(reduction.shape)));
            production = production.or(cfg.shapes[reduction.shape].production);
        }
        if let Some(next) = self.target(state, self.token) {
            let dot = self.automaton.cores[self.automaton.states[next].core].kernel[0];
            options.push(format!("to go on with {}", self.name(cfg.rules[cfg.dots[dot].rule].shape)));
        }
        let choice = match &options[..] {
            [only] => format!("its precedence allows it {only}"),
            [first, .., last] if first == last => format!("{first} in one way or in another"),
            [first, .., last] => format!("{first} or {last}"),
            [] => return None,
        };
        let spell = |words: &mut Vec<String>, tokens: &[usize]| {
            for &token in tokens {
                if token != END {
                    words.push(self.grammar.tokens[token].example());
                }
            }
        };
        let mut words = Vec::new();
        spell(&mut words, &before);
        let point = words.len();
        match self.completion(stack) {
            Some(rest) if self.is_sentence(&joined(&before, &rest)) => spell(&mut words, &rest),
            _ => {
                spell(&mut words, &[self.token]);
                words.push("…".to_owned());
            }
        }
        let sentence = words.join(" ");
        words.insert(point, "•".to_owned());
        let message = format!(
            "in `{sentence}`, the parser cannot tell before {} at `{}` whether {choice}",
            self.grammar.describe(Atom::Token(self.token)),
            words.join(" "),
        );
        Some(Conflict { production, message })
    }

    /// The search for an example leaves out precedence and `!"x"`, so it can go astray.
    fn is_sentence(&self, tokens: &[usize]) -> bool {
        (0..self.grammar.sorts.len()).any(|sort| {
            let mut chart = Chart::new(self.earley, sort, MAX_STEPS);
            tokens.iter().all(|&token| chart.feed(Input::Token(token)).is_ok())
        })
    }

    fn name(&self, shape: usize) -> String {
        let shape = &self.automaton.cfg.shapes[shape];
        match (shape.production, &shape.action) {
            (Some(_), Action::Group) => "the brackets".to_owned(),
            (Some(production), _) => wording::quoted(&self.grammar.productions[production].name),
            (None, Action::Accept) => "the end of the text".to_owned(),
            (None, Action::Measure(_)) => "an optional part".to_owned(),
            (None, Action::FirstElement) => "the first element of a sequence".to_owned(),
            (None, _) => "a later element of a sequence".to_owned(),
        }
    }

    fn target(&self, state: usize, symbol: usize) -> Option<usize> {
        self.automaton.target(state, symbol)
    }

    fn reductions(&self, state: usize) -> Vec<&Reduction> {
        let mut reductions = Vec::new();
        for reduction in &self.automaton.states[state].reductions {
            if reduction.tokens.contains(self.token) {
                reductions.push(reduction);
            }
        }
        reductions
    }

    /// The states and the tokens on a short way to a state that cannot decide.
    fn path_to_conflict(&self) -> Option<(Vec<usize>, Vec<usize>)> {
        let automaton = self.automaton;
        let mut seen = vec![false; automaton.states.len()];
        let (mut queue, mut served) = (Vec::new(), 0);
        for &start in &automaton.starts {
            queue.push((vec![start], Vec::new()));
        }
        while let Some((stack, tokens)) = queue.get_mut(served).map(std::mem::take) {
            served += 1;
            let top = *stack.last()?;
            let (state, reductions) = (&automaton.states[top], self.reductions(top));
            let actions = reductions.len() + usize::from(self.target(top, self.token).is_some());
            if actions > 1 || reductions.iter().any(|reduction| reduction.disputed.contains(self.token)) {
                return Some((stack, tokens));
            }
            for index in 0..state.targets.len() {
                let target = state.targets[index];
                if let Some(more) = &self.yields[automaton.cores[state.core].moves[index].symbol]
                    && !std::mem::replace(&mut seen[target], true)
                {
                    queue.push((joined(&stack, &[target]), joined(&tokens, more)));
                }
            }
        }
        None
    }

    /// The token, and the fewest more that end the sentence.
    fn completion(&self, mut stack: Vec<usize>) -> Option<Vec<usize>> {
        let cfg = self.automaton.cfg;
        let mut patience = 0..1000;
        let top = loop {
            patience.next()?;
            if let Some(next) = self.target(*stack.last()?, self.token) {
                break next;
            }
            let shape = &cfg.shapes[self.reductions(*stack.last()?).first()?.shape];
            stack.truncate(stack.len() - shape.parts.len());
            stack.push(self.target(*stack.last()?, cfg.tokens + shape.column)?);
        };
        let (mut seen, mut queue) = (Numbering::new(), BinaryHeap::new());
        queue.push(Reverse((0, stack.len(), top, vec![self.token])));
        while let Some(Reverse((_, depth, top, tokens))) = queue.pop() {
            if depth == 0 {
                return Some(tokens);
            } else if seen.get(&vec![depth, top]).is_some() {
                continue;
            }
            seen.id(vec![depth, top]);
            for &dot in &self.automaton.cores[self.automaton.states[top].core].kernel {
                let (shape, passed) = (cfg.shape(cfg.dots[dot].rule), cfg.dots[dot].passed);
                let tokens = joined(&tokens, &yield_of(cfg, &shape.parts[passed..], self.yields)?);
                let next = match shape.action {
                    Action::Accept => Some((0, 0)),
                    _ => self
                        .target(stack[depth - passed], cfg.tokens + shape.column)
                        .map(|top| (depth - passed + 1, top)),
                };
                if let Some((depth, top)) = next {
                    queue.push(Reverse((tokens.len(), depth, top, tokens)));
                }
            }
        }
        None
    }
}

fn joined(first: &[usize], second: &[usize]) -> Vec<usize> {
    let mut both = first.to_vec();
    both.extend_from_slice(second);
    both
}

fn shortest_yields(grammar: &Grammar, cfg: &Cfg) -> Vec<Option<Vec<usize>>> {
    let mut yields = Vec::new();
    for symbol in 0..cfg.tokens + cfg.columns {
        let has_text = symbol < grammar.tokens.len() && grammar.tokens[symbol].kind.has_text();
        yields.push(if has_text { Some(vec![symbol]) } else { None });
    }
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for shape in &cfg.shapes {
            let found = yield_of(cfg, &shape.parts, &yields);
            let known = &mut yields[cfg.tokens + shape.column];
            if found.as_ref().is_some_and(|found| known.as_ref().is_none_or(|known| found.len() < known.len())) {
                (*known, changed) = (found, true);
            }
        }
    }
    yields
}

fn yield_of(cfg: &Cfg, parts: &[crate::cfg::shape::Part], yields: &[Option<Vec<usize>>]) -> Option<Vec<usize>> {
    let mut tokens = Vec::new();
    for part in parts {
        match part.kind {
            Kind::Token(token) => tokens.extend_from_slice(yields[token].as_ref()?),
            Kind::Base { empty: true, .. } => {}
            Kind::Base { base, .. } => {
                tokens.extend_from_slice(yields[cfg.tokens + crate::cfg::shape::column(base, false)].as_ref()?)
            }
        }
    }
    tokens.truncate(MAX_YIELD);
    Some(tokens)
}
