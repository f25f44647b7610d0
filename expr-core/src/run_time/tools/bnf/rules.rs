//! The rules that `bnf` shows, and the removal of those that only rename another.

use crate::grammar::{Atom, ProductionId, Sequence, SortId, Symbol, TokenId};
use crate::support::numbering::Numbering;

/// A symbol of a plain rule.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Part {
    Token(TokenId),
    Not(TokenId),
    Phrase(Name),
}

/// A nonterminal. A list or an optional part is named by its own definition.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Name {
    Sort(SortId),
    Layer(Layer),
    /// One or more elements, with these terminals between them.
    List(Atom, Vec<Part>),
    Optional(Vec<Part>),
}

/// Aasa's `E(n, p, q)`: the phrases whose root is no infix operator looser than `level`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Layer {
    pub sort: SortId,
    pub level: usize,
    /// How many of the looser levels with prefix operators may end the phrase.
    pub prefixes: usize,
    /// How many of the looser levels with postfix operators may start it.
    pub postfixes: usize,
}

impl Part {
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
        let mut parts = Vec::new();
        for symbol in symbols {
            parts.append(&mut Self::of_symbol(symbol));
        }
        parts
    }

    #[inline]
    fn of_symbol(symbol: &Symbol) -> Vec<Self> {
        let optional = |parts| Self::Phrase(Name::Optional(parts));
        match symbol {
            Symbol::Terminal(token, _) => vec![Self::Token(*token)],
            Symbol::Not(token) => vec![Self::Not(*token)],
            Symbol::Field(atom) => vec![Self::atom(*atom)],
            Symbol::Optional(inner) => vec![optional(Self::all(inner))],
            Symbol::Sequence(Sequence { element, separator, non_empty, trailing }) => {
                let mut parts = vec![Self::Phrase(Name::List(*element, Self::all(separator)))];
                if *trailing {
                    parts.push(optional(Self::all(separator)));
                }
                if *non_empty { parts } else { vec![optional(parts)] }
            }
            Symbol::Layout(_) => Vec::new(),
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Alternative {
    pub parts: Vec<Part>,
    /// The production that it spells, if it does more than lead to other rules.
    pub production: Option<ProductionId>,
}

impl Alternative {
    #[inline]
    pub fn of(production: ProductionId, parts: Vec<Part>) -> Self {
        Self { parts, production: Some(production) }
    }

    #[inline]
    pub fn glue(parts: Vec<Part>) -> Self {
        Self { parts, production: None }
    }

    #[inline]
    pub fn chain(name: Name) -> Self {
        Self::glue(vec![Part::Phrase(name)])
    }
}

/// Nonterminals with their alternatives.
pub(super) struct Rules {
    pub names: Numbering<Name>,
    /// The alternatives of each name, in the order of `names`.
    pub alternatives: Vec<Vec<Alternative>>,
}

impl Rules {
    #[inline]
    pub fn new() -> Self {
        Self { names: Numbering::new(), alternatives: Vec::new() }
    }

    /// Adds the rule of `name`, which must be new.
    #[inline]
    pub fn add(&mut self, name: Name, alternatives: Vec<Alternative>) {
        self.names.id(name);
        self.alternatives.push(alternatives);
    }

    /// The rules that `start` reaches, in the order of their first use, less those that only
    /// rename another. Every rule derives something, because every sort has a closed production.
    #[inline]
    pub fn tidy(&self, start: SortId) -> Self {
        let mut tidy = Self::new();
        tidy.names.id(Name::Sort(start));
        while let Some(name) = tidy.names.keys.get(tidy.alternatives.len()) {
            let mut alternatives = self.alternatives(name);
            for alternative in &mut alternatives {
                for part in &mut alternative.parts {
                    if let Part::Phrase(used) = part {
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
            Name::Optional(parts) => vec![Alternative::glue(parts.clone()), Alternative::glue(Vec::new())],
            Name::List(element, separator) => {
                let one = vec![Part::atom(*element)];
                let more = [&[Part::Phrase(name.clone())][..], separator, &one].concat();
                vec![Alternative::glue(one), Alternative::glue(more)]
            }
        }
    }

    /// Follows the rules that only rename another.
    #[inline]
    fn meaning<'a>(&'a self, mut name: &'a Name) -> &'a Name {
        while let Some(id) = self.names.get(name)
            && let [Alternative { parts, production: None }] = &self.alternatives[id][..]
            && let [Part::Phrase(next)] = &parts[..]
        {
            name = next;
        }
        name
    }

    /// Picks one name among all that have the same meaning. That is the sort's own name, if it is among them.
    #[inline]
    fn best_name(&self, name: &Name) -> Name {
        let meaning = self.meaning(name);
        match meaning {
            Name::Layer(layer) if self.meaning(&Name::Sort(layer.sort)) == meaning => Name::Sort(layer.sort),
            _ => meaning.clone(),
        }
    }
}
