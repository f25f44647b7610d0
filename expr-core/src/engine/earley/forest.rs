//! Reads the one tree out of a finished chart, or two readings of an ambiguous phrase.

use super::{Chart, Derivation, EntryId, NO_ENTRY, Progress};
use crate::cfg::{Action, Part, RuleId};
use crate::grammar::{Grammar, TokenId, TokenKind};
use crate::support::error::{ErrorKind, Fault};
use crate::support::wording;
use std::ops::Range;

/// One step of a derivation. Children come before their parents.
#[derive(Clone, Copy)]
pub(crate) enum Event {
    /// The next token of the input is taken as this token of the grammar.
    Shift(TokenId),
    Reduce(RuleId),
}

/// The narrowest phrase with more than one tree.
pub(crate) struct Ambiguity {
    /// Which tokens of the input it spans.
    pub tokens: Range<usize>,
    readings: [Vec<Event>; 2],
}

/// An entry that has a rival derivation, and the phrase that it is part of.
#[derive(Clone)]
struct Fork {
    entry: EntryId,
    phrase: EntryId,
    tokens: Range<usize>,
}

impl Chart<'_> {
    /// The derivation of the whole input. The end token must have been fed, and is not part of it.
    pub fn derivation(&self) -> Result<Vec<Event>, Ambiguity> {
        let last = self.positions[self.set()] as usize - 1;
        // The entries that took the end token have just moved over the root.
        let mut roots = Vec::new();
        for (found, _) in &self.scanned {
            let entry = &self.entries[found.entry];
            for derivation in &[Some(entry.first), entry.rival] {
                if let Some(Derivation::Advanced { child, .. }) = *derivation {
                    roots.push(child);
                }
            }
        }
        let (events, fork) = self.walk(*roots.first().expect("the end token was taken"), last, NO_ENTRY);
        match (fork, roots.get(1)) {
            (None, None) => Ok(events),
            (None, Some(&other)) => {
                Err(Ambiguity { tokens: 0..last, readings: [events, self.walk(other, last, NO_ENTRY).0] })
            }
            (Some(Fork { entry, phrase, tokens }), _) => {
                let reading = |swapped| self.walk(phrase, tokens.end, swapped).0;
                Err(Ambiguity { readings: [reading(NO_ENTRY), reading(entry)], tokens })
            }
        }
    }

    /// The derivation of the phrase `root`, which ends at `end`, and the narrowest fork in it. It takes the
    /// first derivation of each entry, except that it takes the rival of `swapped`.
    fn walk(&self, root: EntryId, end: usize, swapped: EntryId) -> (Vec<Event>, Option<Fork>) {
        let cfg = &self.parser.cfg;
        let (mut events, mut narrowest) = (Vec::new(), None::<Fork>);
        // The walk goes from right to left, with parents first, which is the wanted order backwards.
        let mut position = end;
        let mut todo = vec![(root, root, end)];
        while let Some((id, mut phrase, mut phrase_end)) = todo.pop() {
            let entry = &self.entries[id];
            if let Progress::Phrase(_) = entry.progress {
                (phrase, phrase_end) = (id, position);
            }
            let mut derivation = entry.first;
            if let Some(rival) = entry.rival {
                let tokens = self.positions[entry.origin as usize] as usize..phrase_end;
                if narrowest.as_ref().is_none_or(|fork| tokens.len() <= fork.tokens.len()) {
                    narrowest = Some(Fork { entry: id, phrase, tokens });
                }
                derivation = if id == swapped { rival } else { derivation };
            }
            let (Derivation::Advanced { before, .. } | Derivation::Finished { last: before, .. }) = derivation;
            if !matches!(before, NO_ENTRY) {
                todo.push((before, phrase, phrase_end));
            }
            match derivation {
                Derivation::Finished { rule, .. } => events.push(Event::Reduce(cfg.goal_rules[rule].plain)),
                Derivation::Advanced { child: NO_ENTRY, .. } => {
                    position -= 1;
                    events.push(Event::Shift(self.token_before_dot(entry.progress)));
                }
                Derivation::Advanced { child, .. } => todo.push((child, phrase, phrase_end)),
            }
        }
        events.reverse();
        (events, narrowest)
    }

    pub(super) fn token_before_dot(&self, progress: Progress) -> TokenId {
        let cfg = &self.parser.cfg;
        if let Progress::Item(item) = progress
            && let Part::Token(token) = cfg.goal_rules[cfg.items[item].rule].parts[cfg.items[item].dot - 1].part
        {
            return token;
        }
        unreachable!("this entry has moved over a token")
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
        mut position: usize,
        text: &dyn Fn(usize) -> &'t str,
    ) -> Reading {
        let mut stack: Vec<Reading> = Vec::new();
        for event in events {
            let reading = match *event {
                Event::Shift(kind) => {
                    let grouped = wording::visible(&wording::shorten(text(position), MAX_READING));
                    position += 1;
                    let is_value = grammar.tokens.get(kind).is_none_or(|kind| kind.kind != TokenKind::Terminal);
                    Reading {
                        constructors: if is_value { vec![grouped.clone()] } else { Vec::new() },
                        grouped,
                        open: false,
                    }
                }
                Event::Reduce(rule) => {
                    let rule = &self.parser.cfg.rules[rule];
                    let first = stack.len() - rule.parts.len();
                    let joined = Reading::join(grammar, &rule.action, &stack[first..]);
                    stack.truncate(first);
                    joined
                }
            };
            stack.push(reading);
        }
        stack.pop().unwrap_or_default()
    }
}

const MAX_READING: usize = 100;

/// A phrase as a message shows it: as `(1 - 2) - 3`, or as `Var(f)` where parentheses do not tell two trees apart.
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
            Action::Build(production, sizes) => {
                let name = grammar.production_name(*production);
                let mut presence = Vec::new();
                for size in sizes {
                    presence.push(if size.is_counted || size.fixed > 0 { "some" } else { "none" }.to_owned());
                }
                // Only this shows which of several optional fields a value went to.
                let sizes = if presence.len() > 1 { format!(" with {}", presence.join(", ")) } else { String::new() };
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
