//! The *signature* of a column: its type, as far as that is known, and the constructors of that type.

use super::{Assume, Head, Key, Pattern, ranges};
use crate::grammar::{Atom, FieldType, Grammar, Production, SortId, TokenKind};
use crate::lex::literal;

const OPTION: [&str; 2] = ["None", "Some"];
const RESULT: [&str; 2] = ["Ok", "Err"];
const BOOL: [&str; 2] = ["false", "true"];

/// Where a part of the value stands.
#[derive(Clone, Copy, Debug)]
pub(super) enum Column {
    /// Outside all quotations, where rustc checks too.
    Rust,
    /// Inside a quotation, but with a type that the grammar does not give.
    Foreign,
    /// A field of a production of the language with this number.
    Field(usize, FieldType),
}

#[derive(Clone, Copy)]
enum Kind<'g> {
    Sort {
        language: usize,
        grammar: &'g Grammar,
        sort: SortId,
    },
    Closed([&'static str; 2]),
    Tuple(Option<usize>),
    /// A slice of at least `min` elements. No pattern tells lengths of `max` or more apart, so a missing case
    /// shows those as one, with a `..` after `prefix` elements.
    Slice {
        min: usize,
        max: usize,
        prefix: usize,
    },
    /// A type that is known only by its patterns. If its values are integers, they lie between these two.
    Open(i128, i128),
}

pub(super) struct Signature<'g> {
    kind: Kind<'g>,
    column: Column,
}

/// One way to make a value.
#[derive(Clone, Copy)]
pub(super) enum Constructor<'p> {
    /// The variant with this index, or the slice of this length, or the tuple.
    Nth(usize),
    Named(&'p str),
    /// Integers that no pattern tells apart.
    Range(i128, i128),
    /// Any value that no pattern names.
    Other,
}

impl<'g> Kind<'g> {
    fn of(grammars: &[&'g Grammar], column: Column, patterns: &[&Pattern]) -> Self {
        let mut first = None;
        for pattern in patterns {
            first = first.or(pattern.head());
        }
        match (first, column) {
            (None, _) => Self::open(grammars, column),
            (_, Column::Field(_, field)) if field.options > 0 => Self::Closed(OPTION),
            (Some(Head::Slice(..)), _) => Self::slice(column, patterns),
            (_, Column::Field(language, FieldType { atom: Atom::Sort(sort), sequence: false, .. })) => {
                Self::Sort { language, grammar: grammars[language], sort }
            }
            _ if let Some(sort) = Self::quoted(grammars, patterns) => sort,
            (Some(Head::Tuple(_)), _) => Self::tuple(patterns),
            _ if are_all_named(patterns, OPTION) => Self::Closed(OPTION),
            _ if are_all_named(patterns, RESULT) => Self::Closed(RESULT),
            _ if are_all_named(patterns, BOOL) => Self::Closed(BOOL),
            _ => Self::open(grammars, column),
        }
    }

    fn open(grammars: &[&Grammar], column: Column) -> Self {
        match column {
            Column::Field(language, FieldType { atom: Atom::Token(token), .. })
                if grammars[language].tokens[token].kind == TokenKind::Int =>
            {
                let (least, greatest) =
                    literal::int_range(grammars[language].tokens[token].primitive.as_deref().unwrap_or("i64"));
                Self::Open(least, greatest.try_into().unwrap_or(i128::MAX))
            }
            _ => Self::Open(i128::MIN, i128::MAX),
        }
    }

    fn slice(column: Column, patterns: &[&Pattern]) -> Self {
        let (mut past_longest, mut prefix, mut suffix) = (0, 0, 0);
        for pattern in patterns {
            match pattern.head() {
                Some(&Head::Slice(length, None)) => past_longest = past_longest.max(length + 1),
                Some(&Head::Slice(before, Some(after))) => (prefix, suffix) = (prefix.max(before), suffix.max(after)),
                _ => {}
            }
        }
        let min = usize::from(matches!(column, Column::Field(_, field) if field.non_empty));
        let max = past_longest.max(prefix + suffix).max(min);
        Self::Slice { min, max, prefix: max - suffix }
    }

    /// The sort of the quotations among `patterns`.
    fn quoted(grammars: &[&'g Grammar], patterns: &[&Pattern]) -> Option<Self> {
        let mut polymorphic = None;
        for pattern in patterns {
            let Some(&Head::Production { language, production }) = pattern.head() else { continue };
            let grammar = grammars[language];
            let sort = grammar.productions[production].sort;
            let kind = Some(Self::Sort { language, grammar, sort });
            // An instance tells more about its fields than its polymorphic sort does.
            if !grammar.sorts[sort].generic {
                return kind;
            }
            polymorphic = polymorphic.or(kind);
        }
        polymorphic
    }

    fn tuple(patterns: &[&Pattern]) -> Self {
        for pattern in patterns {
            if let Some(&Head::Tuple(Some(length))) = pattern.head() {
                return Self::Tuple(Some(length));
            }
        }
        Self::Tuple(None)
    }
}

/// Whether each pattern that looks at the value is one of these two.
fn are_all_named(patterns: &[&Pattern], [one, other]: [&str; 2]) -> bool {
    patterns.iter().all(|pattern| match pattern.head() {
        Some(Head::Named(name)) => name == one || name == other,
        head => head.is_none(),
    })
}

/// A constructor for each name among `patterns`, in alphabetical order.
fn named_constructors<'p>(patterns: &[&'p Pattern]) -> Vec<Constructor<'p>> {
    let mut constructors = Vec::new();
    for pattern in patterns {
        let Some(Head::Named(name)) = pattern.head() else { continue };
        let index = constructors
            .partition_point(|constructor| matches!(constructor, Constructor::Named(known) if *known < name.as_str()));
        if !matches!(constructors.get(index), Some(Constructor::Named(known)) if known == name) {
            constructors.insert(index, Constructor::Named(name));
        }
    }
    constructors
}

impl<'g> Signature<'g> {
    pub fn of(grammars: &[&'g Grammar], column: Column, patterns: &[&Pattern]) -> Self {
        Self { kind: Kind::of(grammars, column, patterns), column }
    }

    /// The constructors that the pattern `asked` may allow.
    pub fn constructors<'p>(
        &self,
        patterns: &[&'p Pattern],
        asked: &'p Pattern,
        assume: Assume,
    ) -> Vec<Constructor<'p>> {
        let is_trusting = assume == Assume::NoMoreValues && matches!(self.column, Column::Rust);
        let mut constructors = Vec::new();
        match self.kind {
            Kind::Sort { grammar, sort, .. } => {
                for variant in 0..grammar.sorts[sort].variants.len() {
                    constructors.push(Constructor::Nth(variant));
                }
                if !grammar.sorts[sort].is_complete {
                    constructors.push(Constructor::Other);
                }
            }
            Kind::Closed([one, other]) => constructors = vec![Constructor::Named(one), Constructor::Named(other)],
            Kind::Tuple(_) => constructors.push(Constructor::Nth(0)),
            Kind::Slice { min, max, .. } => {
                let mut array = None;
                for length in min..max + 1 {
                    constructors.push(Constructor::Nth(length));
                    // It may be an array, of a length that every pattern allows.
                    if is_trusting && patterns.iter().all(|pattern| self.allows(pattern, &Constructor::Nth(length))) {
                        array = Some(length);
                    }
                }
                if let Some(length) = array {
                    constructors = vec![Constructor::Nth(length)];
                }
            }
            Kind::Open(least, greatest) => {
                constructors = named_constructors(patterns);
                let is_complete = ranges::split(patterns, least, greatest, &mut |first, last| {
                    constructors.push(Constructor::Range(first, last))
                });
                if !is_complete && (!is_trusting || constructors.is_empty()) {
                    // A row that allows an unnamed value allows the named ones too, so only that one is tried.
                    if asked.head().is_none() {
                        constructors.clear();
                    }
                    constructors.push(Constructor::Other);
                }
            }
        }
        let mut allowed = Vec::new();
        for constructor in &constructors {
            if self.allows(asked, constructor) {
                allowed.push(*constructor);
            }
        }
        // A pattern that is not understood, such as a constant, may stand for any value.
        if allowed.is_empty() { constructors } else { allowed }
    }

    /// Whether `pattern` is sure to allow the values of `constructor`.
    pub fn allows(&self, pattern: &Pattern, constructor: &Constructor) -> bool {
        let Some(head) = pattern.head() else { return true };
        match (self.kind, head, constructor) {
            (
                Kind::Sort { language: own, grammar, sort },
                &Head::Production { language, production },
                &Constructor::Nth(variant),
            ) => {
                language == own
                    && grammar.sorts[grammar.productions[production].sort].declared == grammar.sorts[sort].declared
                    && grammar.variant(production) == variant
            }
            (Kind::Sort { grammar, sort, .. }, Head::Named(path), &Constructor::Nth(variant)) => {
                let Production { name, is_rust_variant, .. } =
                    &grammar.productions[grammar.sorts[sort].variants[variant]];
                *is_rust_variant
                    && matches!(path.strip_suffix(name.as_str()), Some(owner) if owner.is_empty() || owner.ends_with("::"))
            }
            (Kind::Tuple(_), Head::Tuple(_), _) => true,
            (Kind::Slice { .. }, &Head::Slice(before, after), &Constructor::Nth(length)) => {
                after.map_or(length == before, |after| length >= before + after)
            }
            (_, Head::Named(name), Constructor::Named(constructor)) => name == constructor,
            (_, &Head::Range(from, to), &Constructor::Range(first, last)) => from <= first && last <= to,
            _ => false,
        }
    }

    /// `key` as an index from the start, if enough is known, so that `a` and `0` name the same field.
    fn normal(&self, constructor: &Constructor, key: &Key) -> Key {
        let (labels, length) = match (self.kind, constructor) {
            (Kind::Sort { grammar, sort, .. }, &Constructor::Nth(variant)) => {
                let production = &grammar.productions[grammar.sorts[sort].variants[variant]];
                let added = usize::from(grammar.spans) + usize::from(grammar.sorts[sort].has_data);
                (&production.labels[..], Some(production.fields().count() + added))
            }
            (Kind::Tuple(length), _) => (&[][..], length),
            (Kind::Slice { .. }, &Constructor::Nth(length)) => (&[][..], Some(length)),
            _ => (&[][..], None),
        };
        let index = match key {
            Key::Index(index) => Some(*index),
            Key::FromEnd(index) => length.and_then(|length| length.checked_sub(index + 1)),
            Key::Name(name) => labels.iter().position(|label| label == name),
        };
        if let Some(index) = index { Key::Index(index) } else { key.clone() }
    }

    /// Adds the parts that `pattern` looks at to `keys`, which are in order.
    pub fn add_keys(&self, pattern: &Pattern, constructor: &Constructor, keys: &mut Vec<Key>) {
        let Pattern::Case(_, parts) = pattern else { return };
        for (key, part) in parts {
            if !part.is_any() {
                let key = self.normal(constructor, key);
                if let Err(index) = keys.binary_search(&key) {
                    keys.insert(index, key);
                }
            }
        }
    }

    pub fn part<'p>(&self, pattern: &'p Pattern, constructor: &Constructor, key: &Key) -> &'p Pattern {
        if let Pattern::Case(_, parts) = pattern
            && self.allows(pattern, constructor)
        {
            for (own, part) in parts {
                if self.normal(constructor, own) == *key {
                    return part;
                }
            }
        }
        &Pattern::Any
    }

    pub fn column(&self, constructor: &Constructor, key: &Key) -> Column {
        match (self.kind, self.column, constructor, key) {
            (Kind::Sort { language, grammar, sort }, _, &Constructor::Nth(variant), &Key::Index(index)) => {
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

    /// How a missing case shows `constructor`; `None` if it shows `_`.
    pub fn head(&self, constructor: &Constructor) -> Option<Head> {
        Some(match (self.kind, constructor) {
            (Kind::Sort { language, grammar, sort }, &Constructor::Nth(variant)) => {
                Head::Production { language, production: grammar.sorts[sort].variants[variant] }
            }
            (Kind::Tuple(length), _) => Head::Tuple(length),
            (Kind::Slice { max, prefix, .. }, &Constructor::Nth(length)) if length == max => {
                Head::Slice(prefix, Some(max - prefix))
            }
            (_, &Constructor::Nth(length)) => Head::Slice(length, None),
            (_, Constructor::Named(name)) => Head::Named((*name).to_owned()),
            (_, &Constructor::Range(first, last)) => Head::Range(first, last),
            (_, Constructor::Other) => return None,
        })
    }
}
