//! Plain rules, and the removal of those that say nothing.

use crate::grammar::{Atom, Sequence, Symbol};
use crate::numbering::Numbering;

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
        let mut items = Vec::new();
        for symbol in symbols {
            items.append(&mut Self::of_symbol(symbol));
        }
        items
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
                if *trailing {
                    items.push(optional(Self::all(separator)));
                }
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

/// Nonterminals with their alternatives.
pub(super) struct Rules {
    pub names: Numbering<Name>,
    /// By the number of the name.
    pub alternatives: Vec<Vec<Alternative>>,
}

impl Rules {
    #[inline]
    pub fn new() -> Self {
        Self { names: Numbering::new(), alternatives: Vec::new() }
    }

    /// `name` must be new.
    #[inline]
    pub fn add(&mut self, name: Name, alternatives: Vec<Alternative>) {
        self.names.id(name);
        self.alternatives.push(alternatives);
    }

    /// The rules that `start` reaches, in the order of their first use, less those that only
    /// rename another. Every rule derives something, because every sort has a closed production.
    #[inline]
    pub fn tidy(&self, start: usize) -> Self {
        let mut tidy = Self::new();
        tidy.names.id(Name::Sort(start));
        while let Some(name) = tidy.names.keys.get(tidy.alternatives.len()) {
            let mut alternatives = self.alternatives(name);
            for alternative in &mut alternatives {
                for item in &mut alternative.items {
                    if let Item::Phrase(used) = item {
                        *used = self.best_name(used);
                        tidy.names.id(used.clone());
                    }
                }
            }
            tidy.alternatives.push(alternatives);
        }
        tidy
    }

    /// The number of a name that has a rule here.
    #[inline]
    pub fn id(&self, name: &Name) -> usize {
        self.names.get(name).expect("every name that is used has a rule")
    }

    #[inline]
    fn alternatives(&self, name: &Name) -> Vec<Alternative> {
        match name {
            Name::Sort(_) | Name::Layer(_) => self.alternatives[self.id(self.meaning(name))].clone(),
            Name::Optional(items) => vec![Alternative::glue(items.clone()), Alternative::glue(Vec::new())],
            Name::List(element, separator) => {
                let one = vec![Item::atom(*element)];
                let more = [&[Item::Phrase(name.clone())][..], separator, &one].concat();
                vec![Alternative::glue(one), Alternative::glue(more)]
            }
        }
    }

    /// Follows the rules that only rename another.
    #[inline]
    fn meaning<'a>(&'a self, mut name: &'a Name) -> &'a Name {
        while let Some(id) = self.names.get(name)
            && let [Alternative { items, production: None }] = &self.alternatives[id][..]
            && let [Item::Phrase(next)] = &items[..]
        {
            name = next;
        }
        name
    }

    /// One name for all that have the same meaning: the sort's, if that is among them.
    #[inline]
    fn best_name(&self, name: &Name) -> Name {
        let meaning = self.meaning(name);
        match meaning {
            Name::Layer(layer) if self.meaning(&Name::Sort(layer.sort)) == meaning => Name::Sort(layer.sort),
            _ => meaning.clone(),
        }
    }
}
