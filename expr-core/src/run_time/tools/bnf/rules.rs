//! The rules that `bnf` shows, and the removal of those that only rename another.

use crate::grammar::{Atom, Grammar, Limit, Production, ProductionId, Sequence, SortId, Symbol, TokenId};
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
    /// The phrases of a sort that fit a limit.
    Limited(SortId, Limit),
    /// One or more of the first, with the second between them.
    List(Vec<Part>, Vec<Part>),
    Choice(Vec<Vec<Part>>),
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
    fn atom(atom: Atom, limit: Option<&Limit>) -> Self {
        match atom {
            Atom::Sort(sort) if let Some(limit) = limit => Self::Phrase(Name::Limited(sort, limit.clone())),
            Atom::Sort(sort) => Self::Phrase(Name::Sort(sort)),
            Atom::Token(token) => Self::Token(token),
        }
    }

    /// A right-hand side, without its layout.
    #[inline]
    pub fn of_production(production: &Production) -> Vec<Self> {
        let (mut parts, mut field) = (Vec::new(), 0);
        for symbol in &production.symbols {
            parts.append(&mut Self::of_symbol(symbol, production.limit(field)));
            field += usize::from(symbol.field().is_some());
        }
        parts
    }

    /// `limit` is that of the symbol's field, if it has one.
    #[inline]
    fn of_symbol(symbol: &Symbol, limit: Option<&Limit>) -> Vec<Self> {
        let optional = |parts| Self::Phrase(Name::Optional(parts));
        let all =
            |symbols: &[Symbol]| symbols.iter().flat_map(|symbol| Self::of_symbol(symbol, limit)).collect::<Vec<_>>();
        match symbol {
            Symbol::Terminal(token, _) => vec![Self::Token(*token)],
            Symbol::Choice(runs) => vec![Self::Phrase(Name::Choice(runs.iter().map(|run| all(run)).collect()))],
            Symbol::Not(token) => vec![Self::Not(*token)],
            Symbol::Field(atom) => vec![Self::atom(*atom, limit)],
            Symbol::Optional(inner) | Symbol::Flag(inner) => vec![optional(all(inner))],
            Symbol::Sequence(Sequence { element, before, after, separator, non_empty, trailing, .. }) => {
                let element = [all(before), vec![Self::atom(*element, limit)], all(after)].concat();
                let mut parts = vec![Self::Phrase(Name::List(element, all(separator)))];
                if *trailing {
                    parts.push(optional(all(separator)));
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
    /// Each production as the root of a phrase that has nothing around it. A limit picks from these.
    pub roots: Vec<Alternative>,
}

impl Rules {
    #[inline]
    pub fn new() -> Self {
        Self { names: Numbering::new(), alternatives: Vec::new(), roots: Vec::new() }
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
    pub fn tidy(&self, grammar: &Grammar, start: SortId) -> Self {
        let mut tidy = Self::new();
        tidy.names.id(Name::Sort(start));
        while let Some(name) = tidy.names.keys.get(tidy.alternatives.len()) {
            let mut alternatives = self.alternatives(grammar, name);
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
    fn alternatives(&self, grammar: &Grammar, name: &Name) -> Vec<Alternative> {
        match name {
            Name::Sort(_) | Name::Layer(_) => self.alternatives[self.id(self.meaning(name))].clone(),
            Name::Optional(parts) => vec![Alternative::glue(parts.clone()), Alternative::glue(Vec::new())],
            Name::Limited(sort, limit) => {
                let is_allowed = |id| grammar.productions[id].sort == *sort && limit.allows(&grammar.productions[id]);
                self.roots.iter().filter(|root| root.production.is_some_and(is_allowed)).cloned().collect()
            }
            Name::Choice(runs) => runs.iter().cloned().map(Alternative::glue).collect(),
            Name::List(element, separator) => {
                let more = [&[Part::Phrase(name.clone())][..], separator, element].concat();
                vec![Alternative::glue(element.clone()), Alternative::glue(more)]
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
