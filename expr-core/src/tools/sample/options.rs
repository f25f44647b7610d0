//! What each kind of phrase can become, and how small and how large that is.

use crate::cfg::{Action, Cfg, NONE};
use crate::numbering::Numbering;
use crate::parse::Parser;

/// The cost of a node. Every other rule costs a little, so that a derivation always ends.
pub(super) const NODE: usize = 64;
const ENDLESS: usize = usize::MAX / 4;

#[derive(Clone, Copy, Debug)]
pub(super) enum Part {
    Token(usize),
    Phrase(usize),
}

/// One way to make a phrase.
#[derive(Debug)]
pub(super) struct Choice {
    pub shape: usize,
    pub action: Action,
    pub parts: Vec<Part>,
    pub banned: Vec<usize>,
    /// That of its smallest derivation.
    pub cost: usize,
    /// Whether it has derivations of any size.
    pub grows: bool,
}

impl Choice {
    #[inline]
    fn phrases(&self) -> impl Iterator<Item = usize> {
        self.parts.iter().filter_map(|part| if let Part::Phrase(phrase) = *part { Some(phrase) } else { None })
    }
}

/// A nonterminal under a limit on its right weights.
#[derive(Debug)]
pub(super) struct Phrase {
    pub choices: Vec<Choice>,
    pub cost: usize,
    pub grows: bool,
    /// Whether its sort can occur inside it, where the choices that do not grow get their turn.
    pub recurs: bool,
}

#[derive(Debug)]
pub(super) struct Sampler {
    pub(super) phrases: Vec<Phrase>,
    /// For each sort, its phrases: those that hold a token, then the empty ones.
    roots: Vec<Vec<usize>>,
}

impl Sampler {
    #[inline]
    pub fn new(parser: &Parser) -> Self {
        let cfg = &parser.general().0.cfg;
        let (mut sampler, mut numbering) = (Self { roots: Vec::new(), phrases: Vec::new() }, Numbering::new());
        for &start in &cfg.starts {
            let mut roots = Vec::new();
            for &rule in &cfg.nonterminals[start].rules {
                for key in cfg.targets(&cfg.rules[rule].slots[0]) {
                    roots.push(numbering.id(key));
                }
            }
            sampler.roots.push(roots);
        }
        let mut columns = Vec::new();
        while let Some(&(nonterminal, row)) = numbering.keys.get(sampler.phrases.len()) {
            let mut choices = Vec::new();
            for &rule in &cfg.nonterminals[nonterminal].rules {
                add_choices(cfg, rule, row, &mut numbering, &mut choices);
            }
            sampler.phrases.push(Phrase { choices, cost: ENDLESS, grows: false, recurs: false });
            columns.push(cfg.nonterminals[nonterminal].column);
        }
        sampler.find_costs();
        sampler.find_growth();
        sampler.find_recursion(&columns, cfg.columns);
        sampler
    }

    /// Whether `sort` has a derivation. A `!"x"` can rule out every one.
    #[inline]
    pub(super) fn derives(&self, sort: usize) -> bool {
        !self.roots[sort].is_empty()
    }

    #[inline]
    pub(super) fn root(&self, sort: usize, below: &mut dyn FnMut(usize) -> usize) -> usize {
        let roots = &self.roots[sort];
        roots[if below(32) == 0 { roots.len() - 1 } else { 0 }]
    }

    #[inline]
    pub(super) fn cost(&self, part: &Part) -> usize {
        if let Part::Phrase(phrase) = *part { self.phrases[phrase].cost } else { 0 }
    }

    #[inline]
    pub(super) fn grows(&self, part: &Part) -> bool {
        matches!(*part, Part::Phrase(phrase) if self.phrases[phrase].grows)
    }

    #[inline]
    fn find_costs(&mut self) {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for id in (0..self.phrases.len()).rev() {
                for index in 0..self.phrases[id].choices.len() {
                    let choice = &self.phrases[id].choices[index];
                    let own = match (&choice.action, choice.parts.last()) {
                        (Action::Build(..), _) | (Action::NextElement, Some(Part::Token(_))) => NODE,
                        _ => 1,
                    };
                    let cost = choice.parts.iter().fold(own, |cost, part| ENDLESS.min(cost + self.cost(part)));
                    let phrase = &mut self.phrases[id];
                    phrase.choices[index].cost = cost;
                    changed |= cost < phrase.cost;
                    phrase.cost = phrase.cost.min(cost);
                }
            }
        }
        self.phrases.iter_mut().for_each(|phrase| phrase.choices.retain(|choice| choice.cost < ENDLESS));
    }

    /// Starts from "all grow", and strikes out those with no part that does. Brackets add no node,
    /// so they count only if what is inside them grows without more brackets.
    #[inline]
    fn find_growth(&mut self) {
        let (mut grows, mut grows_bare) = (vec![true; self.phrases.len()], vec![true; self.phrases.len()]);
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (id, phrase) in self.phrases.iter_mut().enumerate().rev() {
                for choice in &mut phrase.choices {
                    let known = if choice.action == Action::Group { &grows_bare } else { &grows };
                    let grows = choice.phrases().any(|part| known[part]);
                    choice.grows = grows;
                }
                let mut growing = phrase.choices.iter().filter(|choice| choice.grows);
                phrase.grows = growing.clone().next().is_some();
                let bare = growing.any(|choice| choice.action != Action::Group);
                changed |= (grows[id], grows_bare[id]) != (phrase.grows, bare);
                (grows[id], grows_bare[id]) = (phrase.grows, bare);
            }
        }
    }

    #[inline]
    fn find_recursion(&mut self, column_of: &[usize], columns: usize) {
        let mut steps = vec![Vec::new(); columns];
        for (phrase, &column) in self.phrases.iter().zip(column_of) {
            for choice in phrase.choices.iter().filter(|choice| choice.action != Action::Group) {
                for part in choice.phrases() {
                    if !steps[column].contains(&column_of[part]) {
                        steps[column].push(column_of[part]);
                    }
                }
            }
        }
        let reach = crate::grammar::transitive_closure(&steps);
        for (phrase, &column) in self.phrases.iter_mut().zip(column_of) {
            phrase.recurs = reach[column][column];
        }
    }
}

/// Adds a rule in a row: once with all the parts that can hold a token, and once without each of them.
#[inline]
fn add_choices(cfg: &Cfg, id: usize, row: usize, numbering: &mut Numbering<(usize, usize)>, choices: &mut Vec<Choice>) {
    let rule = &cfg.rules[id];
    let Some(&(_, below)) = cfg.rows.admitted[id].iter().find(|&&(above, _)| above == row) else { return };
    let mut add = |emptied: &[usize]| {
        let mut parts = Vec::new();
        for (i, slot) in rule.slots.iter().enumerate() {
            parts.push(match slot.token {
                NONE if slot.filled == NONE || emptied.contains(&i) => Part::Phrase(numbering.id((slot.empty, 0))),
                NONE if rule.heir == Some(i) => Part::Phrase(numbering.id((slot.filled, below))),
                NONE => Part::Phrase(numbering.id((slot.filled, cfg.rows.row(slot.limit)))),
                token => Part::Token(token),
            });
        }
        let (action, banned) = (cfg.shape(id).action.clone(), rule.banned.clone());
        choices.push(Choice { shape: rule.shape, action, parts, banned, cost: ENDLESS, grows: false });
    };
    add(&[]);
    let mut either = Vec::new();
    for (i, slot) in rule.slots.iter().enumerate() {
        if slot.filled != NONE && slot.empty != NONE {
            either.push(i);
            add(&[i]);
        }
    }
    if either.len() > 1 {
        add(&either);
    }
}
