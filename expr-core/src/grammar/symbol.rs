//! The symbols on the right-hand side of a production.
//!
//! A `match` on [`Symbol`] names every kind, with no `_` arm. So when a kind is added, the compiler lists
//! all the places that must handle it.

use super::{END, SortId, TokenId};
use crate::support::wire::wire;

/// What one value in a field can be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Atom {
    /// A phrase of this sort.
    Sort(SortId),
    /// A token that has a value.
    Token(TokenId),
}

impl Atom {
    /// What the field of a [`Symbol::Flag`] holds. No other field can hold the end of the text.
    pub const FLAG: Self = Self::Token(END);
    /// The sort, unless it is a token.
    pub fn sort(self) -> Option<SortId> {
        if let Self::Sort(sort) = self { Some(sort) } else { None }
    }
}

/// One symbol of a right-hand side.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// A terminal, and how this production spells it.
    Terminal(TokenId, String),
    /// Any one of these runs of terminals and layout. The first is printed.
    Choice(Vec<Vec<Symbol>>),
    /// The next token must not be this terminal.
    Not(TokenId),
    /// One value.
    Field(Atom),
    /// Any number of values.
    Sequence(Sequence),
    /// Symbols with one field among them, which may all be left out.
    Optional(Vec<Symbol>),
    /// Symbols with no field among them, which may all be left out. A `bool` tells whether they are there.
    Flag(Vec<Symbol>),
    /// A hint for the printer, which reads no text.
    Layout(Layout),
}

/// A hint for the printer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Layout {
    /// A blank.
    Blank,
    /// A blank that `pretty` may turn into a line break.
    Break,
    /// `@soft`: nothing, which `pretty` may turn into a line break.
    Soft,
    /// `@hard`: a blank that `pretty` always turns into a line break.
    Hard,
    /// The start of `[ … ]`.
    Indent,
    /// The end of `[ … ]`.
    Dedent,
}

/// A repeated field.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sequence {
    /// What is repeated.
    pub element: Atom,
    /// What stands before each element, in a repeated group.
    pub before: Vec<Symbol>,
    /// What stands after each element, in a repeated group.
    pub after: Vec<Symbol>,
    /// The terminals and layout between elements.
    pub separator: Vec<Symbol>,
    /// Whether it needs an element.
    pub non_empty: bool,
    /// Whether a last separator is allowed.
    pub trailing: bool,
    /// Whether `pretty` writes that separator when the production does not fit its line.
    pub trails_if_broken: bool,
}

impl Sequence {
    /// Whether each element has a terminal before it, and whether it has one after it.
    pub(crate) fn is_enclosed(&self) -> [bool; 2] {
        [self.before.iter().any(Symbol::is_part), self.after.iter().any(Symbol::is_part)]
    }
    /// What may be printed after the last element: the separator without its final blanks, or nothing.
    pub(crate) fn last_separator(&self) -> &[Symbol] {
        let last = self.separator.iter().rposition(Symbol::is_part).filter(|_| self.trailing);
        last.map_or(&[], |last| &self.separator[..=last])
    }
}

/// The Rust type of a field: `options` layers of `Option` around one value or a sequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FieldType {
    /// The innermost type.
    pub atom: Atom,
    /// Whether it is a sequence.
    pub sequence: bool,
    /// Whether it is a sequence that needs an element.
    pub non_empty: bool,
    /// How many optional parts it stands in.
    pub options: usize,
}

impl FieldType {
    /// Whether the innermost type is the `bool` of a flag.
    pub fn is_flag(self) -> bool {
        self.atom == Atom::FLAG
    }

    /// Whether the parsers count something for it: layers of `Option`, elements, or the presence of a flag.
    pub fn has_size(self) -> bool {
        self.sequence || self.options > 0 || self.is_flag()
    }

    /// How many values a field of this type holds, if the parsers have counted `size` for it.
    #[cfg(feature = "run-time")]
    #[inline]
    pub(crate) fn count(self, size: usize) -> usize {
        match size.checked_sub(self.options) {
            Some(length) if self.sequence => length,
            present => usize::from(present.is_some() && !self.is_flag()),
        }
    }

    /// Whether a node can do without a phrase or token in this field.
    #[cfg(any(feature = "compile-time", feature = "proptest"))]
    pub(crate) fn may_hold_nothing(self) -> bool {
        self.options > 0 || (self.sequence && !self.non_empty) || self.is_flag()
    }
}

impl Symbol {
    /// The field that the symbol leaves in the tree.
    pub fn field(&self) -> Option<FieldType> {
        match self {
            Self::Field(atom) => Some(FieldType { atom: *atom, sequence: false, non_empty: false, options: 0 }),
            Self::Sequence(Sequence { element, non_empty, .. }) => {
                Some(FieldType { atom: *element, sequence: true, non_empty: *non_empty, options: 0 })
            }
            Self::Optional(inner) => {
                inner.iter().find_map(Self::field).map(|field| FieldType { options: field.options + 1, ..field })
            }
            Self::Flag(_) => Some(FieldType { atom: Atom::FLAG, sequence: false, non_empty: false, options: 0 }),
            Self::Terminal(..) | Self::Choice(_) | Self::Not(_) | Self::Layout(_) => None,
        }
    }

    /// Whether the symbol stands for text, unlike layout and `!"x"`.
    pub fn is_part(&self) -> bool {
        match self {
            Self::Terminal(..)
            | Self::Choice(_)
            | Self::Field(_)
            | Self::Sequence(_)
            | Self::Optional(_)
            | Self::Flag(_) => true,
            Self::Not(_) | Self::Layout(_) => false,
        }
    }

    /// Calls `visit` with this symbol, and with each symbol inside it.
    pub(crate) fn walk(&self, visit: &mut dyn FnMut(&Self)) {
        visit(self);
        let mut walk_all = |symbols: &[Self]| {
            for symbol in symbols {
                symbol.walk(visit);
            }
        };
        match self {
            Self::Optional(inner) | Self::Flag(inner) => walk_all(inner),
            Self::Sequence(group) => {
                walk_all(&group.before);
                walk_all(&group.after);
                walk_all(&group.separator);
            }
            Self::Choice(runs) => {
                for run in runs {
                    walk_all(run);
                }
            }
            Self::Terminal(..) | Self::Not(_) | Self::Field(_) | Self::Layout(_) => {}
        }
    }

    pub(crate) fn terminal(&self) -> Option<TokenId> {
        if let Self::Terminal(token, _) = self { Some(*token) } else { None }
    }
}

wire!(enum Atom { 0 Sort(a), 1 Token(a) });
wire!(struct Sequence { element, before, after, separator, non_empty, trailing, trails_if_broken });
wire!(enum Symbol { 0 Terminal(a, b), 1 Not(a), 2 Field(a), 3 Sequence(a), 4 Optional(a), 5 Layout(a), 6 Choice(a), 7 Flag(a) });
wire!(enum Layout { 0 Blank, 1 Break, 2 Indent, 3 Dedent, 4 Soft, 5 Hard });
