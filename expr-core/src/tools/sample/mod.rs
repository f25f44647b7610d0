//! Random trees.
//!
//! A tree is drawn as a derivation in the grammar that the parsers use, so it obeys the
//! precedences even in a sort without brackets. It is drawn from right to left, so that a `!"x"`
//! at the end of a rule can see the next token.

mod options;
mod random;

pub(crate) use options::Sampler;

use crate::cfg::Action;
use crate::earley::Event;
use crate::language::Sort;
use crate::lex::Lexeme;
use crate::parse::{Builder, Parser, pop};
use options::{Choice, NODE, Part};
use random::Random;

const ATTEMPTS: usize = 40;

/// A random tree of about `size` nodes, the same for the same `seed`.
///
/// Every production that text can reach has a chance, and the tree prints and parses back. Where
/// an ambiguous grammar has no such tree of that size, the tree is smaller; where it has none at
/// all, the tree does not print. A sort that needs an opaque value is refused when the program is built.
pub fn sample<T: Sort>(seed: u64, size: usize) -> T {
    const { assert!(T::__HAS_TEXT, "`sample` cannot make this sort: every tree of it holds an opaque value") };
    let language = T::__home();
    let (parser, mut random) = (language.parser(), Random::new(seed));
    let mut draw = |size: usize| -> T {
        let mut drawing = Drawing { sampler: language.sampler(), random: &mut random, excess: size.max(8) * NODE / 2 };
        let events = drawing.derivation(T::__INDEX, size.saturating_mul(NODE));
        let (text, lexemes) = spell(parser, &events, &mut random);
        let mut build = (language.new_build)();
        parser
            .replay(&events, lexemes, &mut Builder::new(&parser.grammar, &text, &mut *build))
            .expect("its tokens have values");
        pop(build.typed(T::__INDEX))
    };
    let mut size = size;
    for attempt in 1..ATTEMPTS + usize::BITS as usize {
        let tree = draw(size);
        if crate::print::print(&tree).is_ok() {
            return tree;
        } else if attempt >= 4 && (size > 100 || attempt % 2 == 0) {
            size /= 2;
        }
    }
    draw(0)
}

struct Drawing<'a> {
    sampler: &'a Sampler,
    random: &'a mut Random,
    /// How much may still be spent on rules that are too large for their place.
    excess: usize,
}

impl<'a> Drawing<'a> {
    fn derivation(&mut self, sort: usize, budget: usize) -> Vec<Event> {
        let sampler = self.sampler;
        let mut events = Vec::new();
        let mut todo: Vec<(Part, usize)> =
            vec![(Part::Phrase(sampler.root(sort, &mut |n| self.random.below(n))), budget)];
        let (mut next, mut unspent) = (None, 0);
        while let Some((part, mut budget)) = todo.pop() {
            let phrase = match part {
                Part::Token(token) => {
                    next = Some(token);
                    events.push(Event::Shift(token));
                    continue;
                }
                Part::Phrase(phrase) => phrase,
            };
            if sampler.phrases[phrase].grows {
                budget += std::mem::take(&mut unspent);
            }
            let choice = self.choose(phrase, budget, next);
            events.push(Event::Reduce(choice.shape));
            let mut spare = budget.saturating_sub(choice.cost);
            let mut takers = choice.parts.iter().filter(|part| sampler.grows(part)).count();
            for part in &choice.parts {
                let mut share = 0;
                if sampler.grows(part) {
                    share = if takers == 1 { spare } else { self.random.below(2 * (spare / takers) + 1) };
                    (spare, takers) = (spare - share, takers - 1);
                }
                todo.push((*part, sampler.cost(part) + share));
            }
            unspent += spare;
        }
        events.reverse();
        events
    }

    fn choose(&mut self, phrase: usize, budget: usize, next: Option<usize>) -> &'a Choice {
        let phrase = &self.sampler.phrases[phrase];
        let budget = budget.max(phrase.cost);
        // Now and then anything goes that the excess can pay for, so that no production is out of reach.
        let is_free = self.random.below(12) == 0;
        let reach = budget + if is_free { self.excess } else { self.excess.min(NODE / 2) };
        let affordable = || phrase.choices.iter().filter(|choice| choice.cost <= reach);
        let is_allowed = |choice: &&Choice| next.is_none_or(|next| !choice.banned.contains(&next));
        let is_ample = budget >= phrase.cost + NODE;
        let fills = |choice: &&Choice| match choice.action {
            Action::Group => is_ample || is_free,
            _ => choice.grows || choice.cost + NODE > budget || (is_free && !phrase.recurs),
        };
        let mut choices: Vec<&Choice> = affordable().filter(is_allowed).filter(fills).collect();
        if choices.iter().all(|choice| choice.action == Action::Group) {
            choices.extend(affordable().filter(is_allowed).filter(|choice| choice.action != Action::Group));
        }
        if choices.is_empty() {
            choices = affordable().collect();
        }
        let choice = choices[self.random.below(choices.len())];
        self.excess -= choice.cost.saturating_sub(budget);
        choice
    }
}

/// Gives each token of a derivation a text.
fn spell(parser: &Parser, events: &[Event], random: &mut Random) -> (String, Vec<Lexeme>) {
    let (mut text, mut lexemes) = (String::new(), Vec::new());
    for event in events {
        if let Event::Shift(token) = *event {
            let start = text.len();
            text += &random.token(parser, token);
            lexemes.push(Lexeme { token, start, end: text.len() });
        }
    }
    (text, lexemes)
}
