//! The type of a column, as far as it is known, and the ways to make its values.

use super::{Assume, Head, Key, Pattern};
use crate::grammar::{Atom, FieldType, Grammar, TokenKind};

const OPTION: [&str; 2] = ["None", "Some"];
const RESULT: [&str; 2] = ["Ok", "Err"];
const BOOL: [&str; 2] = ["false", "true"];

/// Where a part of the value stands.
#[derive(Clone, Copy, Debug)]
pub(super) enum Column {
    /// Outside all quotations, where rustc checks too.
    Rust,
    /// Inside one, with a type that the grammar does not give.
    Foreign,
    /// A field of a production of this language.
    Field(usize, FieldType),
}

#[derive(Clone, Copy)]
enum Kind<'g> {
    Sort {
        language: usize,
        grammar: &'g Grammar,
        sort: usize,
    },
    Closed([&'static str; 2]),
    Tuple(Option<usize>),
    /// From `min` elements on; all of `max` or more fare alike, and have a `..` after `prefix`.
    Slice {
        min: usize,
        max: usize,
        prefix: usize,
    },
    /// Known only by its patterns. If it is a type of integers, they lie within these two.
    Open(i128, i128),
}

pub(super) struct Family<'g> {
    kind: Kind<'g>,
    column: Column,
}

/// One way to make a value.
#[derive(Debug, PartialEq)]
pub(super) enum Way<'p> {
    /// The variant with this index, or the slice of this length, or the tuple.
    Nth(usize),
    Named(&'p str),
    /// Integers that no pattern tells apart.
    Range(i128, i128),
    /// Any that has no name among the patterns.
    Other,
}

fn head(pattern: &Pattern) -> Option<&Head> {
    if let Pattern::Case(head, _) = pattern { Some(head) } else { None }
}

/// The stretches of `least..=greatest` that each pattern has all or none of, without those that no
/// pattern has; and whether there are no such gaps.
fn split_ranges(patterns: &[&Pattern], least: i128, greatest: i128) -> (Vec<Way<'static>>, bool) {
    // Where the number of ranges that hold an integer changes, and by how much.
    let mut changes: Vec<(i128, isize)> = vec![(least, 0)];
    for pattern in patterns {
        if let Some(&Head::Range(from, to)) = head(pattern)
            && from.max(least) <= to.min(greatest)
        {
            changes.push((from.max(least), 1));
            changes.extend((to < greatest).then(|| (to + 1, -1)));
        }
    }
    changes.sort_unstable();
    let (mut ways, mut is_complete, mut holders) = (Vec::new(), true, 0);
    for (index, &(first, change)) in changes.iter().enumerate() {
        holders += change;
        match changes.get(index + 1) {
            Some(next) if next.0 == first => {}
            _ if holders == 0 => is_complete = false,
            next => ways.push(Way::Range(first, next.map_or(greatest, |next| next.0 - 1))),
        }
    }
    (ways, is_complete)
}

impl<'g> Family<'g> {
    pub fn of(grammars: &[&'g Grammar], column: Column, patterns: &[&Pattern]) -> Self {
        let heads = || patterns.iter().copied().filter_map(head);
        let sort = |language: usize, sort| Kind::Sort { language, grammar: grammars[language], sort };
        let quoted = heads().filter_map(|head| match *head {
            Head::Production { language, production } => {
                Some((language, grammars[language].productions[production].sort))
            }
            _ => None,
        });
        let is_generic = |&(language, sort): &(usize, usize)| grammars[language].sorts[sort].generic;
        let open = match column {
            Column::Field(language, FieldType { atom: Atom::Token(token), .. })
                if grammars[language].tokens[token].kind == TokenKind::Int =>
            {
                Kind::Open(i64::MIN.into(), i64::MAX.into())
            }
            _ => Kind::Open(i128::MIN, i128::MAX),
        };
        let kind = match (heads().next(), column) {
            (None, _) => open,
            (_, Column::Field(_, field)) if field.options > 0 => Kind::Closed(OPTION),
            (Some(Head::Slice(..)), _) => {
                let slices = || {
                    heads().filter_map(|head| {
                        if let Head::Slice(before, after) = *head { Some((before, after)) } else { None }
                    })
                };
                let longest = slices().filter(|slice| slice.1.is_none()).map(|slice| slice.0 + 1).max().unwrap_or(0);
                let prefix = slices().filter(|slice| slice.1.is_some()).map(|slice| slice.0).max().unwrap_or(0);
                let suffix = slices().filter_map(|slice| slice.1).max().unwrap_or(0);
                let min = usize::from(matches!(column, Column::Field(_, field) if field.non_empty));
                let max = longest.max(prefix + suffix).max(min);
                Kind::Slice { min, max, prefix: max - suffix }
            }
            (_, Column::Field(language, FieldType { atom: Atom::Sort(own), sequence: false, .. })) => {
                sort(language, own)
            }
            // An instance tells more about its fields than its polymorphic sort does.
            _ if let Some((language, own)) = quoted.min_by_key(is_generic) => sort(language, own),
            (Some(Head::Tuple(_)), _) => {
                Kind::Tuple(heads().find_map(|head| if let Head::Tuple(length) = *head { length } else { None }))
            }
            _ => {
                let has_all = |names: &[&str; 2]| {
                    heads().all(|head| matches!(head, Head::Named(name) if names.contains(&name.as_str())))
                };
                [OPTION, RESULT, BOOL].into_iter().find(has_all).map_or(open, Kind::Closed)
            }
        };
        Self { kind, column }
    }

    /// The ways that `asked` may allow.
    pub fn ways<'p>(&self, patterns: &[&'p Pattern], asked: &'p Pattern, assume: Assume) -> Vec<Way<'p>> {
        let is_trusting = assume == Assume::NoMoreValues && matches!(self.column, Column::Rust);
        let mut ways: Vec<Way> = match self.kind {
            Kind::Sort { grammar, sort, .. } => (0..grammar.sorts[sort].variants.len()).map(Way::Nth).collect(),
            Kind::Closed(names) => names.map(Way::Named).into(),
            Kind::Tuple(_) => vec![Way::Nth(0)],
            Kind::Slice { min, max, .. } => {
                // It may be an array, of a length that every pattern allows.
                let fits = |way: &Way| is_trusting && patterns.iter().all(|pattern| self.allows(pattern, way));
                let lengths = (min..=max).map(Way::Nth);
                lengths.clone().rfind(fits).map_or_else(|| lengths.collect(), |only| vec![only])
            }
            Kind::Open(least, greatest) => {
                let names = patterns
                    .iter()
                    .filter_map(|pattern| if let Some(Head::Named(name)) = head(pattern) { Some(name) } else { None });
                let mut names: Vec<&String> = names.collect();
                names.sort_unstable();
                names.dedup();
                let mut ways: Vec<Way> = names.into_iter().map(|name| Way::Named(name)).collect();
                let (ranges, is_complete) = split_ranges(patterns, least, greatest);
                ways.extend(ranges);
                if !is_complete && (!is_trusting || ways.is_empty()) {
                    // Whatever a named value misses, an unnamed one misses too.
                    ways.retain(|_| head(asked).is_some());
                    ways.push(Way::Other);
                }
                ways
            }
        };
        // A pattern that is not understood, such as a constant, may stand for any value.
        if ways.iter().any(|way| self.allows(asked, way)) {
            ways.retain(|way| self.allows(asked, way));
        }
        ways
    }

    /// Whether `pattern` is sure to allow values that are made in this way.
    pub fn allows(&self, pattern: &Pattern, way: &Way) -> bool {
        let Some(head) = head(pattern) else { return true };
        match (self.kind, head, way) {
            (
                Kind::Sort { language: own, grammar, sort },
                &Head::Production { language, production },
                &Way::Nth(variant),
            ) => {
                language == own
                    && grammar.sorts[grammar.productions[production].sort].declared == grammar.sorts[sort].declared
                    && grammar.variant(production) == variant
            }
            (Kind::Sort { grammar, sort, .. }, Head::Named(path), &Way::Nth(variant)) => {
                path.rsplit("::").next() == Some(&grammar.productions[grammar.sorts[sort].variants[variant]].name)
            }
            (Kind::Tuple(_), Head::Tuple(_), _) => true,
            (Kind::Slice { .. }, &Head::Slice(before, after), &Way::Nth(length)) => {
                after.map_or(length == before, |after| length >= before + after)
            }
            (_, Head::Named(name), Way::Named(way)) => name == way,
            (_, &Head::Range(from, to), &Way::Range(first, last)) => from <= first && last <= to,
            _ => false,
        }
    }

    /// A part's position, where enough is known to count it from the start.
    fn normal(&self, way: &Way, key: &Key) -> Key {
        let (labels, length) = match (self.kind, way) {
            (Kind::Sort { grammar, sort, .. }, &Way::Nth(variant)) => {
                let production = &grammar.productions[grammar.sorts[sort].variants[variant]];
                (&production.labels[..], Some(production.fields().count() + usize::from(grammar.spans)))
            }
            (Kind::Tuple(length), _) => (&[][..], length),
            (Kind::Slice { .. }, &Way::Nth(length)) => (&[][..], Some(length)),
            _ => (&[][..], None),
        };
        let index = match key {
            Key::Index(index) => Some(*index),
            Key::FromEnd(index) => length.and_then(|length| length.checked_sub(index + 1)),
            Key::Name(name) => labels.iter().position(|label| label == name),
        };
        index.map_or_else(|| key.clone(), Key::Index)
    }

    /// The parts that any of `patterns` looks at.
    pub fn keys<'p>(&self, patterns: impl Iterator<Item = &'p Pattern>, way: &Way) -> Vec<Key> {
        let parts = patterns.flat_map(|pattern| if let Pattern::Case(_, parts) = pattern { &parts[..] } else { &[] });
        let mut keys: Vec<Key> =
            parts.filter(|(_, part)| *part != Pattern::Any).map(|(key, _)| self.normal(way, key)).collect();
        keys.sort_unstable();
        keys.dedup();
        keys
    }

    pub fn part<'p>(&self, pattern: &'p Pattern, way: &Way, key: &Key) -> &'p Pattern {
        match pattern {
            Pattern::Case(_, parts) if self.allows(pattern, way) => {
                parts.iter().find(|(own, _)| self.normal(way, own) == *key).map_or(&Pattern::Any, |(_, part)| part)
            }
            _ => &Pattern::Any,
        }
    }

    pub fn column(&self, way: &Way, key: &Key) -> Column {
        match (self.kind, self.column, way, key) {
            (Kind::Sort { language, grammar, sort }, _, &Way::Nth(variant), &Key::Index(index)) => {
                let mut fields = grammar.productions[grammar.sorts[sort].variants[variant]].fields();
                fields.nth(index).map_or(Column::Foreign, |field| Column::Field(language, field))
            }
            (Kind::Closed(_), Column::Field(language, field), ..) if field.options > 0 => {
                Column::Field(language, FieldType { options: field.options - 1, ..field })
            }
            (Kind::Slice { .. }, Column::Field(language, field), ..) => {
                Column::Field(language, FieldType { sequence: false, non_empty: false, ..field })
            }
            (_, Column::Rust, ..) => Column::Rust,
            _ => Column::Foreign,
        }
    }

    /// How a missing case shows this way.
    pub fn head(&self, way: &Way) -> Option<Head> {
        Some(match (self.kind, way) {
            (Kind::Sort { language, grammar, sort }, &Way::Nth(variant)) => {
                Head::Production { language, production: grammar.sorts[sort].variants[variant] }
            }
            (Kind::Tuple(length), _) => Head::Tuple(length),
            (Kind::Slice { max, prefix, .. }, &Way::Nth(length)) if length == max => {
                Head::Slice(prefix, Some(max - prefix))
            }
            (_, &Way::Nth(length)) => Head::Slice(length, None),
            (_, Way::Named(name)) => Head::Named((*name).to_owned()),
            (_, &Way::Range(first, last)) => Head::Range(first, last),
            (_, Way::Other) => return None,
        })
    }
}
