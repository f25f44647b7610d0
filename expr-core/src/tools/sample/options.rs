//! What each kind of phrase can become, and how small and how large that is.

use crate::cfg::{Action, Cfg, NONE};
use crate::parse::Parser;
use std::collections::HashMap;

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
#[derive(Debug, Default)]
pub(super) struct Phrase {
    pub choices: Vec<Choice>,
    pub cost: usize,
    pub grows: bool,
    /// Whether its sort can occur inside it, where the choices that do not grow get their turn.
    pub recurs: bool,
}

#[derive(Debug)]
pub(crate) struct Sampler {
    pub(super) phrases: Vec<Phrase>,
    /// For each sort, its phrases: those that hold a token, then the empty ones.
    roots: Vec<Vec<usize>>,
}

#[derive(Default)]
struct Numbering {
    keys: Vec<(usize, usize)>,
    ids: HashMap<(usize, usize), usize>,
}

impl Numbering {
    #[inline]
    fn id(&mut self, key: (usize, usize)) -> usize {
        *self.ids.entry(key).or_insert_with(|| {
            self.keys.push(key);
            self.keys.len() - 1
        })
    }
}

impl Sampler {
    #[inline]
    pub fn new(parser: &Parser) -> Self {
        let cfg = &parser.general().0.cfg;
        let mut numbering = Numbering::default();
        let mut roots_of = |&start: &usize| {
            let slots = cfg.nonterminals[start].rules.iter().map(|&rule| &cfg.rules[rule].slots[0]);
            slots.flat_map(|slot| cfg.targets(slot)).map(|key| numbering.id(key)).collect()
        };
        let mut sampler = Self { roots: cfg.starts.iter().map(&mut roots_of).collect(), phrases: Vec::new() };
        while let Some(&(nonterminal, row)) = numbering.keys.get(sampler.phrases.len()) {
            let rules = cfg.nonterminals[nonterminal].rules.iter();
            let choices = rules.flat_map(|&rule| choices(cfg, rule, row, &mut numbering)).collect();
            sampler.phrases.push(Phrase { choices, cost: ENDLESS, ..Phrase::default() });
        }
        sampler.find_costs();
        sampler.find_growth();
        let columns: Vec<usize> =
            numbering.keys.iter().map(|&(nonterminal, _)| cfg.nonterminals[nonterminal].column).collect();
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
            let choices = phrase.choices.iter().filter(|choice| choice.action != Action::Group);
            steps[column].extend(choices.flat_map(Choice::phrases).map(|part| column_of[part]));
            steps[column].sort_unstable();
            steps[column].dedup();
        }
        let reach = crate::grammar::transitive_closure(&steps);
        for (phrase, &column) in self.phrases.iter_mut().zip(column_of) {
            phrase.recurs = reach[column][column];
        }
    }
}

/// A rule in a row: once with all the parts that can hold a token, and once without each of them.
#[inline]
fn choices(cfg: &Cfg, id: usize, row: usize, numbering: &mut Numbering) -> Vec<Choice> {
    let rule = &cfg.rules[id];
    let Some(&(_, below)) = cfg.rows.admitted[id].iter().find(|&&(above, _)| above == row) else { return Vec::new() };
    let either: Vec<usize> =
        (0..rule.slots.len()).filter(|&i| rule.slots[i].filled != NONE && rule.slots[i].empty != NONE).collect();
    let mut emptied: Vec<&[usize]> = [&[][..]].into_iter().chain(either.chunks(1)).collect();
    emptied.extend((either.len() > 1).then_some(&either[..]));
    let choice = |emptied: &[usize]| {
        let parts = rule.slots.iter().enumerate().map(|(i, slot)| match slot.token {
            NONE if slot.filled == NONE || emptied.contains(&i) => Part::Phrase(numbering.id((slot.empty, 0))),
            NONE => Part::Phrase(
                numbering.id((slot.filled, if rule.heir == Some(i) { below } else { cfg.rows.row(slot.limit) })),
            ),
            token => Part::Token(token),
        });
        let action = cfg.shape(id).action.clone();
        Choice {
            shape: rule.shape,
            action,
            parts: parts.collect(),
            banned: rule.banned.clone(),
            cost: ENDLESS,
            grows: false,
        }
    };
    emptied.into_iter().map(choice).collect()
}
