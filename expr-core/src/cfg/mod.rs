//! The plain context-free grammar that both parsers run on.
//!
//! `shape` removes sequences and optional parts. `specialise` compiles away all that is known from
//! the left: left weights and most of `!"x"`. What remains of precedence is a limit on the right
//! weight of a slot, which the general parser checks and the LR builder folds into lookaheads.

mod dots;
mod prospects;
mod rows;
pub(crate) mod shape;
mod specialise;
pub(crate) mod token_set;

pub(crate) use dots::Dot;
pub(crate) use prospects::{Prospects, Refusal};
pub(crate) use token_set::TokenSet;

use crate::grammar::precedence::{Precedence, Weights};
use crate::grammar::{Atom, Edges, Grammar};
use crate::wire::wire;
use shape::Shape;

/// No index.
pub(crate) const NONE: usize = usize::MAX;

/// The precedences of a grammar combine in too many ways.
#[derive(Clone, Copy, Debug)]
pub struct TooLarge;

impl std::fmt::Display for TooLarge {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(
            "the precedences of these sorts combine into more than 100,000 rules; \
             use fewer levels in sorts that begin or end with one another",
        )
    }
}

/// What a parser does when it has recognised a rule. Values and extents are kept on stacks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    /// Makes a node of this production, whose fields have these extents.
    Build(usize, Vec<Extent>),
    /// Leaves the node inside a forgotten production as it is.
    Group,
    /// Starts counting the elements of a list.
    FirstElement,
    NextElement,
    /// Leaves the extent of an optional part that has a nonterminal of its own.
    Measure(Vec<Extent>),
    /// Takes an antiquotation for a phrase of this sort.
    Hole(usize),
    Accept,
}

impl Action {
    /// Does what the action does to the stack of extents.
    #[inline]
    pub fn count(&self, stack: &mut Vec<usize>) {
        match self {
            Self::Build(_, extents) | Self::Measure(extents) => Extent::settle(extents, stack),
            Self::FirstElement => stack.push(1),
            Self::NextElement => *stack.last_mut().expect("the list was started") += 1,
            Self::Group | Self::Hole(_) | Self::Accept => {}
        }
    }
}

/// How much there is of a field that is optional or a sequence. In a field with `n` layers of
/// `Option`, an extent below `n` is the layer that is `None`; the rest is the sequence's length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Extent {
    pub fixed: usize,
    /// Whether to add the extent that a list or helper has left on the stack.
    pub parsed: bool,
}

impl Extent {
    pub const PARSED: Self = Self { fixed: 0, parsed: true };
    /// Added to the layer that a `#?x` stands for.
    pub const SPLICED: usize = 1 << 30;

    pub fn fixed(fixed: usize) -> Self {
        Self { fixed, parsed: false }
    }

    /// Replaces the parsed extents on top of `stack` by all of `extents`.
    pub fn settle(extents: &[Self], stack: &mut Vec<usize>) {
        let mut parsed = stack.len();
        for extent in extents {
            if !extent.parsed {
                stack.push(0);
            }
        }
        let (first, mut index) = (stack.len() - extents.len(), extents.len());
        while index > 0 {
            index -= 1;
            let extent = extents[index];
            parsed -= usize::from(extent.parsed);
            stack[first + index] = extent.fixed + if extent.parsed { stack[parsed] } else { 0 };
        }
    }
}

wire!(enum Action { 0 Build(a, b), 1 Group, 2 FirstElement, 3 NextElement, 4 Measure(a), 5 Hole(a), 6 Accept });
wire!(struct Extent { fixed, parsed });

/// Numbers the extra tokens that stand for antiquotations.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Holes {
    tokens: usize,
    sorts: usize,
}

impl Holes {
    pub fn new(grammar: &Grammar) -> Self {
        Self { tokens: grammar.tokens.len(), sorts: grammar.sorts.len() }
    }

    /// A `#x` that is a whole phrase of `sort`.
    pub fn phrase(self, sort: usize) -> usize {
        self.tokens + sort
    }

    /// A `#x`. One that stands for a token is that token.
    pub fn single(self, atom: Atom) -> usize {
        match atom {
            Atom::Token(token) => token,
            Atom::Sort(sort) => self.phrase(sort),
        }
    }

    /// A `#..xs`.
    pub fn elements(self, atom: Atom) -> usize {
        self.tokens + self.sorts + self.single(atom)
    }

    /// A `#?x`.
    pub fn optional(self, atom: Atom) -> usize {
        2 * (self.tokens + self.sorts) + self.single(atom)
    }

    /// The sort or token that an antiquotation stands for, if it was taken as `token`.
    pub fn atom(self, token: usize) -> Atom {
        let single = token % (self.tokens + self.sorts);
        if single < self.tokens { Atom::Token(single) } else { Atom::Sort(single - self.tokens) }
    }

    pub fn end(self) -> usize {
        3 * (self.tokens + self.sorts)
    }
}

pub(crate) struct Nonterminal {
    pub column: usize,
    /// Those of its rules that derive something.
    pub rules: Vec<usize>,
}

pub(crate) struct Rule {
    pub lhs: usize,
    pub shape: usize,
    pub slots: Vec<Slot>,
    /// The tokens that must not follow.
    pub banned: Vec<usize>,
    /// The slot on the right edge, if weights pass through it.
    pub heir: Option<usize>,
}

/// A symbol of a rule: a token, or a phrase of either of two nonterminals.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Slot {
    pub token: usize,
    /// The nonterminal for phrases that hold a token.
    pub filled: usize,
    /// The nonterminal for empty phrases.
    pub empty: usize,
    /// Bounds the right weights of the phrase.
    pub limit: Weights,
}

impl Slot {
    const END_OF_RULE: Self = Self { token: NONE, filled: NONE, empty: NONE, limit: Weights::ANY };
}

pub(crate) struct Cfg {
    /// How many tokens there are, with those for antiquotations.
    pub tokens: usize,
    pub columns: usize,
    pub shapes: Vec<Shape>,
    pub nonterminals: Vec<Nonterminal>,
    pub rules: Vec<Rule>,
    /// For each sort, the nonterminal of "that sort, then the end".
    pub starts: Vec<usize>,
    pub rows: rows::Rows,
    /// For each nonterminal, the tokens that can start it.
    pub first: Vec<TokenSet>,
    pub dots: Vec<dots::Dot>,
    /// For each rule, its first position.
    pub first_dot: Vec<usize>,
}

impl Cfg {
    /// With `holes`, the grammar of quotations; without, that of run-time text.
    pub fn new(grammar: &Grammar, holes: Option<Holes>) -> Result<Self, TooLarge> {
        let precedence = Precedence::of_checked(grammar, &Edges::new(grammar));
        let shapes = shape::lower(grammar, &precedence, holes);
        let specialise::Specialised { mut nonterminals, rules, starts } = specialise::specialise(&shapes, &precedence)?;
        let is_usable = |token: usize| holes.is_some() || grammar.tokens[token].kind.has_text();
        let rows = rows::Rows::new(&shapes, &precedence, &nonterminals, &rules, &is_usable);
        for nonterminal in &mut nonterminals {
            nonterminal.rules.retain(|&rule| !rows.admitted[rule].is_empty());
        }
        let mut cfg = Self {
            tokens: holes.map_or(grammar.tokens.len(), Holes::end),
            columns: 2 * shapes.bases.len(),
            shapes: shapes.shapes,
            nonterminals,
            rules,
            starts,
            rows,
            first: Vec::new(),
            dots: Vec::new(),
            first_dot: Vec::new(),
        };
        cfg.add_dots();
        Ok(cfg)
    }

    pub fn shape(&self, rule: usize) -> &Shape {
        &self.shapes[self.rules[rule].shape]
    }

    /// The tokens that can start a phrase of `sort`.
    pub fn first_of_sort(&self, sort: usize) -> TokenSet {
        let mut first = TokenSet::empty(self.tokens);
        for id in 0..self.nonterminals.len() {
            if self.nonterminals[id].column == shape::column(sort, false) {
                first.add(self.first[id].words());
            }
        }
        first
    }
}
