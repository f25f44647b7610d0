//! Plain rules, and the removal of those that say nothing.

use crate::grammar::{Atom, Sequence, Symbol};
use std::collections::{HashMap, HashSet};

/// A symbol of a plain rule.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Item {
    Token(usize),
    Not(usize),
    Phrase(Name),
}

/// A nonterminal. That of a list or an optional part is its own definition.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Name {
    Sort(usize),
    Layer(Layer),
    /// One or more elements, with these terminals between them.
    List(Atom, Vec<Item>),
    Optional(Vec<Item>),
}

/// Aasa's `E(n, p, q)`: the phrases whose root is no infix operator looser than `level`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Layer {
    pub sort: usize,
    pub level: usize,
    /// How many of the looser levels with prefix operators may end the phrase.
    pub prefixes: usize,
    /// How many of the looser levels with postfix operators may start it.
    pub postfixes: usize,
}

impl Item {
    #[inline]
    pub fn atom(atom: Atom) -> Self {
        match atom {
            Atom::Sort(sort) => Self::Phrase(Name::Sort(sort)),
            Atom::Token(token) => Self::Token(token),
        }
    }

    /// A right-hand side, without its layout.
    #[inline]
    pub fn all(symbols: &[Symbol]) -> Vec<Self> {
        symbols.iter().flat_map(Self::of_symbol).collect()
    }

    #[inline]
    fn of_symbol(symbol: &Symbol) -> Vec<Self> {
        let optional = |items| Self::Phrase(Name::Optional(items));
        match symbol {
            Symbol::Terminal(token, _) => vec![Self::Token(*token)],
            Symbol::Not(token) => vec![Self::Not(*token)],
            Symbol::Field(atom) => vec![Self::atom(*atom)],
            Symbol::Optional(inner) => vec![optional(Self::all(inner))],
            Symbol::Sequence(Sequence { element, separator, non_empty, trailing }) => {
                let mut items = vec![Self::Phrase(Name::List(*element, Self::all(separator)))];
                items.extend(trailing.then(|| optional(Self::all(separator))));
                if *non_empty { items } else { vec![optional(items)] }
            }
            Symbol::Blank | Symbol::Break | Symbol::Indent | Symbol::Dedent => Vec::new(),
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Alternative {
    pub items: Vec<Item>,
    /// The production that it spells, if it does more than lead to other rules.
    pub production: Option<usize>,
}

impl Alternative {
    #[inline]
    pub fn of(production: usize, items: Vec<Item>) -> Self {
        Self { items, production: Some(production) }
    }

    #[inline]
    pub fn glue(items: Vec<Item>) -> Self {
        Self { items, production: None }
    }

    #[inline]
    pub fn chain(name: Name) -> Self {
        Self::glue(vec![Item::Phrase(name)])
    }
}

/// A nonterminal with its alternatives.
pub(super) type Rule = (Name, Vec<Alternative>);

/// The alternatives of each sort and layer.
#[derive(Debug, Default)]
pub(super) struct Rules(pub HashMap<Name, Vec<Alternative>>);

impl Rules {
    #[inline]
    pub fn add(&mut self, name: Name, alternatives: Vec<Alternative>) {
        self.0.insert(name, alternatives);
    }

    /// The rules that `start` reaches, in the order of their first use, less those that only
    /// rename another. Every rule derives something, because every sort has a closed production.
    #[inline]
    pub fn tidy(&self, start: usize) -> Vec<Rule> {
        let mut rules: Vec<Rule> = vec![(Name::Sort(start), Vec::new())];
        let mut seen = HashSet::from([Name::Sort(start)]);
        let mut done = 0;
        while let Some((name, _)) = rules.get(done) {
            let mut alternatives = self.alternatives(name);
            for item in alternatives.iter_mut().flat_map(|alternative| &mut alternative.items) {
                if let Item::Phrase(used) = item {
                    *used = self.best_name(used).clone();
                    if seen.insert(used.clone()) {
                        rules.push((used.clone(), Vec::new()));
                    }
                }
            }
            rules[done].1 = alternatives;
            done += 1;
        }
        rules
    }

    #[inline]
    fn alternatives(&self, name: &Name) -> Vec<Alternative> {
        match name {
            Name::Sort(_) | Name::Layer(_) => self.0[self.meaning(name)].clone(),
            Name::Optional(items) => [items.clone(), Vec::new()].map(Alternative::glue).into(),
            Name::List(element, separator) => {
                let one = vec![Item::atom(*element)];
                let more = [&[Item::Phrase(name.clone())][..], separator, &one].concat();
                [one, more].map(Alternative::glue).into()
            }
        }
    }

    /// Follows the rules that only rename another.
    #[inline]
    fn meaning<'a>(&'a self, mut name: &'a Name) -> &'a Name {
        while let Some([Alternative { items, production: None }]) = self.0.get(name).map(Vec::as_slice)
            && let [Item::Phrase(next)] = &items[..]
        {
            name = next;
        }
        name
    }

    /// One name for all that have the same meaning: the sort's, if that is among them.
    #[inline]
    fn best_name<'a>(&'a self, name: &'a Name) -> &'a Name {
        let meaning = self.meaning(name);
        let Name::Layer(layer) = meaning else { return meaning };
        let (sort, _) = self.0.get_key_value(&Name::Sort(layer.sort)).expect("every sort has a rule");
        if self.meaning(sort) == meaning { sort } else { meaning }
    }
}
