//! Reads the one tree out of a finished chart, or two readings of an ambiguous phrase.

use super::{Chart, Derivation, NO_ITEM, NO_RIVAL};
use crate::cfg::Action;
use crate::error::{ErrorKind, Fault};
use crate::grammar::Grammar;
use crate::wording;
use std::ops::Range;

/// One step of a derivation, children first.
#[derive(Clone, Copy)]
pub(crate) enum Event {
    /// The next token of the input, taken as this token of the grammar.
    Shift(usize),
    /// The end of this shape.
    Reduce(usize),
}

/// The narrowest phrase with more than one tree.
pub(crate) struct Ambiguity {
    /// Which tokens of the input it spans.
    pub tokens: Range<usize>,
    readings: [Vec<Event>; 2],
}

/// An item with a rival, and the phrase that it is part of.
#[derive(Clone)]
struct Fork {
    item: u32,
    phrase: u32,
    tokens: Range<usize>,
}

impl Chart<'_> {
    /// The derivation of the whole input, without the end token, which must have been fed.
    pub fn derivation(&self) -> Result<Vec<Event>, Ambiguity> {
        let last = self.position() - 1;
        // The items that took the end token stand right after the root.
        let mut roots = Vec::new();
        for &(_, item) in &self.scanned {
            let item = &self.items[item as usize];
            roots.push(item.first.child);
            if has_rival(item.rival) {
                roots.push(item.rival.child);
            }
        }
        let (events, fork) = self.walk(*roots.first().expect("the end token was taken"), last, NO_ITEM);
        match (fork, roots.get(1)) {
            (None, None) => Ok(events),
            (None, Some(&other)) => {
                Err(Ambiguity { tokens: 0..last, readings: [events, self.walk(other, last, NO_ITEM).0] })
            }
            (Some(Fork { item, phrase, tokens }), _) => {
                let reading = |rival| self.walk(phrase, tokens.end, rival).0;
                Err(Ambiguity { readings: [reading(NO_ITEM), reading(item)], tokens })
            }
        }
    }

    /// Follows first derivations, but the rival of the item `swapped`, from a phrase that ends at
    /// `end`. Also gives the narrowest fork on the way.
    fn walk(&self, root: u32, end: usize, swapped: u32) -> (Vec<Event>, Option<Fork>) {
        let cfg = &self.parser.cfg;
        let (mut events, mut narrowest) = (Vec::new(), None::<Fork>);
        // Right to left and parents first, which is the wanted order backwards.
        let mut position = end;
        let mut todo = vec![(root, root, end)];
        while let Some((index, mut phrase, mut phrase_end)) = todo.pop() {
            let item = &self.items[index as usize];
            let is_phrase = item.dot as usize >= cfg.dots.len();
            if is_phrase {
                (phrase, phrase_end) = (index, position);
            }
            let tokens = item.origin as usize..phrase_end;
            if has_rival(item.rival) && narrowest.as_ref().is_none_or(|fork| tokens.len() <= fork.tokens.len()) {
                narrowest = Some(Fork { item: index, phrase, tokens });
            }
            let Derivation { before, child } = if index == swapped { item.rival } else { item.first };
            if before != NO_ITEM {
                todo.push((before, phrase, phrase_end));
            }
            if is_phrase {
                events.push(Event::Reduce(cfg.rules[child as usize].shape));
            } else if child == NO_ITEM {
                position -= 1;
                events.push(Event::Shift(cfg.dots[item.dot as usize - 1].slot.token));
            } else {
                todo.push((child, phrase, phrase_end));
            }
        }
        events.reverse();
        (events, narrowest)
    }

    /// Says what is ambiguous, and shows both readings. `span` finds a token of the input in `text`.
    pub fn explain(
        &self,
        grammar: &Grammar,
        ambiguity: &Ambiguity,
        text: &str,
        span: &dyn Fn(usize) -> Range<usize>,
    ) -> Box<Fault> {
        let Range { start, end } = ambiguity.tokens;
        let reading = |index: usize| self.reading(grammar, &ambiguity.readings[index], start, &|i| &text[span(i)]);
        let (a, b) = (reading(0), reading(1));
        let (a, b) = if a.grouped == b.grouped {
            (a.constructors.join(", "), b.constructors.join(", "))
        } else {
            (a.grouped, b.grouped)
        };
        let (subject, end) =
            if start == end { ("the empty phrase here", span(start).start) } else { ("this", span(end - 1).end) };
        let message = format!("{subject} is ambiguous: it can be read as `{a}` or as `{b}`");
        Fault::new(ErrorKind::Ambiguous, span(start).start..end, message)
    }

    fn reading<'t>(
        &self,
        grammar: &Grammar,
        events: &[Event],
        mut token: usize,
        text: &dyn Fn(usize) -> &'t str,
    ) -> Reading {
        let mut stack: Vec<Reading> = Vec::new();
        for event in events {
            let reading = match *event {
                Event::Shift(kind) => {
                    let grouped = wording::visible(&wording::shorten(text(token), MAX_READING));
                    token += 1;
                    let is_value =
                        grammar.tokens.get(kind).is_none_or(|kind| kind.kind != crate::grammar::TokenKind::Terminal);
                    Reading {
                        constructors: if is_value { vec![grouped.clone()] } else { Vec::new() },
                        grouped,
                        open: false,
                    }
                }
                Event::Reduce(shape) => {
                    let shape = &self.parser.cfg.shapes[shape];
                    let first = stack.len() - shape.parts.len();
                    let joined = Reading::join(grammar, &shape.action, &stack[first..]);
                    stack.truncate(first);
                    joined
                }
            };
            stack.push(reading);
        }
        stack.pop().unwrap_or_default()
    }
}

fn has_rival(rival: Derivation) -> bool {
    rival.child != NO_RIVAL.child
}

const MAX_READING: usize = 100;

/// A phrase shown in two ways, as the first does not tell all trees apart.
#[derive(Default)]
struct Reading {
    /// Its tokens, with parentheses around inner nodes.
    grouped: String,
    /// Whether it needs parentheses as part of a longer phrase.
    open: bool,
    /// The values that it leaves, as Rust would write them.
    constructors: Vec<String>,
}

impl Reading {
    fn join(grammar: &Grammar, action: &Action, parts: &[Self]) -> Self {
        let (mut shown, mut constructors) = (Vec::new(), Vec::new());
        for part in parts {
            if !part.grouped.is_empty() {
                shown.push(part);
            }
            for constructor in &part.constructors {
                constructors.push(constructor.clone());
            }
        }
        let mut words = Vec::new();
        for part in &shown {
            let needs_brackets = part.open && shown.len() > 1 && !matches!(action, Action::Group);
            words.push(if needs_brackets { format!("({})", part.grouped) } else { part.grouped.clone() });
        }
        let grouped = wording::shorten(&words.join(" "), MAX_READING);
        let open = match shown[..] {
            [only] => only.open || (matches!(action, Action::Build(..)) && only.grouped.contains(' ')),
            _ => shown.len() > 1 && matches!(action, Action::Build(..)),
        };
        let inner = wording::shorten(&constructors.join(", "), MAX_READING);
        match action {
            Action::Build(production, extents) => {
                let name = grammar.production_name(*production);
                let mut sizes = Vec::new();
                for extent in extents {
                    sizes.push(if extent.parsed || extent.fixed > 0 { "some" } else { "none" }.to_owned());
                }
                // Which of several optional fields a value went to shows only here.
                let sizes = if sizes.len() > 1 { format!(" with {}", sizes.join(", ")) } else { String::new() };
                constructors =
                    vec![if inner.is_empty() { format!("{name}{sizes}") } else { format!("{name}({inner}){sizes}") }];
            }
            Action::FirstElement => constructors = vec![format!("[{inner}]")],
            Action::NextElement => {
                let last = constructors.pop().unwrap_or_default();
                let earlier = constructors.pop().unwrap_or_default();
                let list = format!("{}, {last}]", earlier.strip_suffix(']').unwrap_or(&earlier));
                constructors = vec![wording::shorten(&list, MAX_READING)];
            }
            Action::Hole(sort) => constructors = vec![format!("{inner}: {}", grammar.sorts[*sort].name)],
            Action::Group | Action::Measure(_) | Action::Accept => {}
        }
        Self { grouped, open, constructors }
    }
}
