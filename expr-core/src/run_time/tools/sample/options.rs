//! What each kind of phrase can become, and how small and how large that is.

use crate::cfg::{self, Action, Admission, BoundId, Cfg, GoalId, GoalRuleId, NonterminalId, RuleId};
use crate::grammar::{SortId, TokenId};
use crate::run_time::parse::Parser;
use crate::support::ids::IdVec;
use crate::support::numbering::Numbering;

/// The cost of a node. Every other rule costs a little, so that a derivation always ends.
pub(super) const NODE: usize = 64;
const ENDLESS: usize = usize::MAX / 4;

#[derive(Clone, Copy, Debug)]
pub(super) enum Part {
    Token(TokenId),
    Phrase(usize),
}

/// One way to make a phrase.
#[derive(Debug)]
pub(super) struct Choice {
    pub rule: RuleId,
    pub action: Action,
    pub parts: Vec<Part>,
    /// The tokens that must not follow the phrase.
    pub banned: Vec<TokenId>,
    /// The cost of its smallest derivation.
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

/// The phrases of one goal under one bound on their right weights.
#[derive(Debug)]
pub(super) struct Phrase {
    pub choices: Vec<Choice>,
    pub cost: usize,
    pub grows: bool,
    /// Whether its sort can occur inside it. If so, the choices that do not grow will get their turn there.
    pub recurs: bool,
}

#[derive(Debug)]
pub(super) struct Sampler {
    pub(super) phrases: Vec<Phrase>,
    /// For each sort, its phrases: those that hold a token, then the empty ones.
    roots: IdVec<SortId, Vec<usize>>,
}

impl Sampler {
    #[inline]
    pub fn new(parser: &Parser) -> Self {
        let cfg = &parser.general().earley.cfg;
        let (mut sampler, mut numbering) = (Self { roots: IdVec::new(), phrases: Vec::new() }, Numbering::new());
        for &start in &cfg.starts {
            let roots = cfg.goals[start].rules.iter().flat_map(|&rule| cfg.goals_of(&cfg.goal_rules[rule].parts[0]));
            sampler.roots.push(roots.map(|key| numbering.id(key)).collect());
        }
        let mut nonterminals = Vec::new();
        while let Some(&(goal, bound)) = numbering.keys.get(sampler.phrases.len()) {
            let mut choices = Vec::new();
            for &rule in &cfg.goals[goal].rules {
                add_choices(cfg, rule, bound, &mut numbering, &mut choices);
            }
            sampler.phrases.push(Phrase { choices, cost: ENDLESS, grows: false, recurs: false });
            nonterminals.push(cfg.goals[goal].nonterminal);
        }
        sampler.find_costs();
        sampler.find_growth();
        sampler.find_recursion(cfg, &nonterminals);
        sampler
    }

    /// Whether `sort` has a derivation. A `!"x"` can rule out every one.
    #[inline]
    pub(super) fn derives(&self, sort: SortId) -> bool {
        !self.roots[sort].is_empty()
    }

    #[inline]
    pub(super) fn root(&self, sort: SortId, below: &mut dyn FnMut(usize) -> usize) -> usize {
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
                    let own = match choice.action {
                        Action::Build(..) => NODE,
                        // An element that is a token has no cost of its own.
                        Action::NextElement if choice.phrases().count() == 1 => NODE,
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

    /// Finds the phrases that have derivations of any size. It first assumes that all do, and then strikes out
    /// each that has no growing part. Brackets add no node, so they count only if what is inside them grows
    /// without further brackets.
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
    fn find_recursion(&mut self, cfg: &Cfg, nonterminal_of: &[NonterminalId]) {
        let mut steps = cfg.nonterminals.table(Vec::new());
        for (phrase, &own) in self.phrases.iter().zip(nonterminal_of) {
            for choice in phrase.choices.iter().filter(|choice| choice.action != Action::Group) {
                for part in choice.phrases() {
                    if !steps[own].contains(&nonterminal_of[part]) {
                        steps[own].push(nonterminal_of[part]);
                    }
                }
            }
        }
        let reach = crate::grammar::transitive_closure(&steps);
        for (phrase, &own) in self.phrases.iter_mut().zip(nonterminal_of) {
            phrase.recurs = reach[own][own];
        }
    }
}

/// Adds the choices that a rule gives under `bound`. Of the parts that may or may not be empty, first
/// none is empty, then each in turn, and then all.
#[inline]
fn add_choices(
    cfg: &Cfg,
    id: GoalRuleId,
    bound: BoundId,
    numbering: &mut Numbering<(GoalId, BoundId)>,
    choices: &mut Vec<Choice>,
) {
    let rule = &cfg.goal_rules[id];
    let Some(&Admission { inner, .. }) = cfg.bounds.admissions[id].iter().find(|own| own.outer == bound) else {
        return;
    };
    let mut add = |emptied: &[usize]| {
        let parts = rule.parts.iter().enumerate().map(|(index, own)| match own.part {
            cfg::Part::Token(token) => Part::Token(token),
            cfg::Part::Phrase { non_empty: Some(goal), .. } if !emptied.contains(&index) => {
                let bound = if rule.edge_part == Some(index) { inner } else { cfg.bounds.id(own.bound) };
                Part::Phrase(numbering.id((goal, bound)))
            }
            cfg::Part::Phrase { empty, .. } => {
                Part::Phrase(numbering.id((empty.expect("it can be empty"), BoundId::NONE)))
            }
        });
        let (action, banned) = (cfg.plain_rule(id).action.clone(), rule.banned_after.clone());
        choices.push(Choice { rule: rule.plain, action, parts: parts.collect(), banned, cost: ENDLESS, grows: false });
    };
    add(&[]);
    let mut either = Vec::new();
    for (index, own) in rule.parts.iter().enumerate() {
        if let cfg::Part::Phrase { non_empty: Some(_), empty: Some(_) } = own.part {
            either.push(index);
            add(&[index]);
        }
    }
    if either.len() > 1 {
        add(&either);
    }
}
