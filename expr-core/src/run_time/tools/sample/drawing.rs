//! Draws a derivation of a given size.
//!
//! Each phrase has a budget, which it shares out among its parts. It is drawn from right to left,
//! so that a `!"x"` at the end of a rule can see the next token. Where that leaves no choice, the
//! phrase around it is drawn again.

use super::options::{Choice, NODE, Part, Sampler};
use super::random::Random;
use crate::cfg::Action;
use crate::engine::earley::Event;
use crate::grammar::{SortId, TokenId};

/// How often a phrase is drawn again before the one around it is.
const MAX_FAILURES: usize = 4;

/// A derivation of `sort` with about `size` nodes. It breaks a `!"x"` only if many tries did.
#[inline]
pub(super) fn derivation(sampler: &Sampler, sort: SortId, size: usize, random: &mut Random) -> Vec<Event> {
    let root = Part::Phrase(sampler.root(sort, &mut |bound| random.below(bound)));
    let mut drawing = Drawing {
        sampler,
        random,
        todo: vec![Task { part: root, budget: size * NODE, failures: 0 }],
        open: Vec::new(),
        events: Vec::new(),
        next: None,
        unspent: 0,
        excess: size.max(8) * NODE / 2,
        patience: 20 * (size + 50),
    };
    while let Some(task) = drawing.todo.pop() {
        drawing.step(task);
    }
    drawing.events.reverse();
    drawing.events
}

#[derive(Clone, Copy)]
struct Task {
    part: Part,
    budget: usize,
    failures: usize,
}

/// A phrase that is under way, and how the drawing stood before it.
struct Checkpoint {
    task: Task,
    todo: usize,
    events: usize,
    next: Option<TokenId>,
    unspent: usize,
}

struct Drawing<'a> {
    sampler: &'a Sampler,
    random: &'a mut Random,
    todo: Vec<Task>,
    open: Vec<Checkpoint>,
    /// The derivation so far, backwards.
    events: Vec<Event>,
    /// The token that follows what is still to be drawn.
    next: Option<TokenId>,
    /// What finished phrases have left of their budgets.
    unspent: usize,
    /// How much may still be spent on rules that are too large for their place.
    excess: usize,
    /// How many events may still be taken back.
    patience: usize,
}

impl<'a> Drawing<'a> {
    #[inline]
    fn step(&mut self, task: Task) {
        while self.open.pop_if(|phrase| phrase.todo > self.todo.len()).is_some() {}
        let phrase = match task.part {
            Part::Token(token) => {
                self.next = Some(token);
                return self.events.push(Event::Shift(token));
            }
            Part::Phrase(phrase) => phrase,
        };
        let (todo, events) = (self.todo.len(), self.events.len());
        let checkpoint = Checkpoint { task, todo, events, next: self.next, unspent: self.unspent };
        let budget = task.budget + if self.sampler.grows(&task.part) { std::mem::take(&mut self.unspent) } else { 0 };
        let choice = self.choose(phrase, budget);
        if !self.is_allowed(choice) && self.go_back() {
            return;
        }
        self.open.push(checkpoint);
        self.events.push(Event::Reduce(choice.rule));
        self.share(choice, budget.saturating_sub(choice.cost));
    }

    #[inline]
    fn is_allowed(&self, choice: &Choice) -> bool {
        self.next.is_none_or(|next| !choice.banned.contains(&next))
    }

    #[inline]
    fn choose(&mut self, phrase: usize, budget: usize) -> &'a Choice {
        let phrase = &self.sampler.phrases[phrase];
        let budget = budget.max(phrase.cost);
        // Now and then any choice is allowed that the excess can pay for, so that no production is out of
        // reach.
        let is_free = self.random.below(12) == 0;
        let reach = budget + if is_free { self.excess } else { self.excess.min(NODE / 2) };
        let affordable = || phrase.choices.iter().filter(|choice| choice.cost <= reach);
        let allowed = || affordable().filter(|choice| self.is_allowed(choice));
        let is_ample = budget >= phrase.cost + NODE;
        let fills = |choice: &&Choice| match choice.action {
            Action::Group => (is_ample && choice.grows) || is_free,
            _ => choice.grows || choice.cost + NODE > budget || (is_free && !phrase.recurs),
        };
        let mut choices: Vec<&Choice> = allowed().filter(fills).collect();
        if choices.iter().all(|choice| choice.action == Action::Group && !(is_ample && choice.grows)) {
            choices.extend(allowed().filter(|choice| choice.action != Action::Group));
        }
        if choices.is_empty() {
            choices = affordable().collect();
        }
        let choice = choices[self.random.below(choices.len())];
        self.excess -= choice.cost.saturating_sub(budget);
        choice
    }

    /// Gives each part what it needs, and those that can grow a random share of `spare`.
    #[inline]
    fn share(&mut self, choice: &Choice, mut spare: usize) {
        let mut takers = choice.parts.iter().filter(|part| self.sampler.grows(part)).count();
        for &part in &choice.parts {
            let mut share = 0;
            if self.sampler.grows(&part) {
                share = if takers == 1 { spare } else { self.random.below(2 * (spare / takers) + 1) };
                (spare, takers) = (spare - share, takers - 1);
            }
            self.todo.push(Task { part, budget: self.sampler.cost(&part) + share, failures: 0 });
        }
        self.unspent += spare;
    }

    /// Starts the innermost open phrase again that has not failed too often. Returns `false` if there is none,
    /// or if patience has run out.
    #[inline]
    fn go_back(&mut self) -> bool {
        let Some(index) = self.open.iter().rposition(|phrase| phrase.task.failures < MAX_FAILURES) else {
            return false;
        };
        let Checkpoint { task, todo, events, next, unspent } = self.open[index];
        let Some(patience) = self.patience.checked_sub(self.events.len() - events) else { return false };
        self.open.truncate(index);
        self.events.truncate(events);
        self.todo.truncate(todo);
        self.todo.push(Task { failures: task.failures + 1, ..task });
        (self.next, self.unspent, self.patience) = (next, unspent, patience);
        true
    }
}
