//! The checked grammar, with every name resolved to an index.

mod edges;
pub(crate) mod precedence;

pub(crate) use edges::{Edges, Side, transitive_closure};

use crate::spelling::Dfa;
use crate::wire::wire;
use crate::wording;

/// The index of the token that ends every text.
pub const END: usize = 0;

/// A language. Polymorphic sorts appear once for each instance.
#[derive(Clone, Debug)]
pub struct Grammar {
    /// [`END`] first. Of two tokens that are not terminals, the earlier wins a tie.
    pub tokens: Vec<Token>,
    /// The declared sorts in order, a polymorphic one over its own parameters; then instances.
    pub sorts: Vec<Sort>,
    /// The productions of all sorts.
    pub productions: Vec<Production>,
    /// The kinds of comment.
    pub comments: Vec<Comment>,
    /// What is skipped between tokens; `None` for Unicode white space.
    pub whitespace: Option<Dfa>,
    /// Whether terminals match in any letter case.
    pub ignore_case: bool,
    /// Whether every variant ends with a span.
    pub spans: bool,
}

/// A leaf of the grammar.
#[derive(Clone, Debug)]
pub struct Token {
    /// The name; for a terminal, its text.
    pub name: String,
    /// What value it has.
    pub kind: TokenKind,
    /// Its spelling, if the declaration gave one.
    pub spelling: Option<Dfa>,
    /// How its value is read and written, if it is the token `Str`.
    pub escapes: Escapes,
}

/// How a `Str` holds its own quote and other special characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Escapes {
    /// As in Rust: `"\u{e9}\n"`.
    Rust,
    /// As in JSON: `"\u00e9\n"`.
    Json,
    /// As in SQL and Pascal: `'it''s'`. A backslash is itself.
    Doubled,
    /// Every character is itself.
    None,
}

impl Token {
    /// A token in its default spelling.
    pub fn new(name: &str, kind: TokenKind) -> Self {
        Self { name: name.to_owned(), kind, spelling: None, escapes: Escapes::Rust }
    }

    /// A short text of this token, for an example.
    #[inline]
    pub(crate) fn example(&self) -> String {
        if let Some(spelling) = &self.spelling
            && let Some(text) = spelling.shortest_match()
        {
            return text;
        }
        let text = match self.kind {
            TokenKind::Int => "1",
            TokenKind::Bool => "true",
            TokenKind::Ident => "x",
            TokenKind::Str => "\"s\"",
            TokenKind::Float => "1.5",
            _ => &self.name,
        };
        text.to_owned()
    }
}

/// What a [`Token`] leaves in the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// Nothing: it is fixed text, or the end.
    Terminal,
    /// An `i64`.
    Int,
    /// A `bool`.
    Bool,
    /// An [`Ident`](crate::Ident).
    Ident,
    /// A [`Str`](crate::Str).
    Str,
    /// A [`Float`](crate::Float).
    Float,
    /// The newtype of a `token` item.
    Declared,
    /// The Rust type of an `opaque` item. No text spells it.
    Opaque,
    /// A type parameter. No text spells it.
    Param,
}

impl TokenKind {
    /// Whether any text spells a token of this kind.
    pub fn has_text(self) -> bool {
        !matches!(self, Self::Opaque | Self::Param)
    }
}

/// One kind of comment.
#[derive(Clone, Debug)]
pub struct Comment {
    /// What starts it.
    pub open: String,
    /// What ends it; `None` for the end of the line.
    pub close: Option<String>,
    /// Whether it can hold another of its kind.
    pub nests: bool,
}

/// A sort, or one instance of a polymorphic sort.
#[derive(Clone, Debug)]
pub struct Sort {
    /// As Rust would write it, such as `Tree<Bin>`.
    pub name: String,
    /// The index of the declared sort that this is an instance of.
    pub declared: usize,
    /// Its type arguments.
    pub args: Vec<Atom>,
    /// Whether a type parameter occurs in `args`, so that this is not one Rust type.
    pub generic: bool,
    /// Its levels, tightest first.
    pub levels: Vec<Fixity>,
    /// The production of each variant.
    pub variants: Vec<usize>,
    /// Its forgotten productions.
    pub brackets: Vec<usize>,
}

/// The kind of a precedence level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    /// Infix, grouping to the left.
    Left,
    /// Infix, grouping to the right.
    Right,
    /// Infix, and not chained.
    NonAssoc,
    /// Open to the right.
    Prefix,
    /// Open to the left.
    Postfix,
}

impl Fixity {
    /// The word that opens such a level.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
            Self::NonAssoc => "nonassoc",
            Self::Prefix => "prefix",
            Self::Postfix => "postfix",
        }
    }
}

/// One alternative of a sort.
#[derive(Clone, Debug)]
pub struct Production {
    /// The name of the variant, or `_`.
    pub name: String,
    /// The sort that it belongs to.
    pub sort: usize,
    /// 0 outside all levels; otherwise the number of its level, from 1.
    pub level: usize,
    /// The right-hand side.
    pub symbols: Vec<Symbol>,
    /// The names of the fields; empty if they have none.
    pub labels: Vec<String>,
}

impl Production {
    /// Whether the production only groups, and leaves no node.
    pub fn is_forgotten(&self) -> bool {
        self.name == "_"
    }

    /// The type of each field, left to right.
    pub fn fields(&self) -> impl Iterator<Item = FieldType> + '_ {
        self.symbols.iter().filter_map(Symbol::field)
    }

    /// The symbols that stand for text.
    pub fn parts(&self) -> impl DoubleEndedIterator<Item = &Symbol> {
        self.symbols.iter().filter(|symbol| symbol.is_part())
    }

    /// Its field, if it has one plain field and no terminals.
    pub fn only_atom(&self) -> Option<Atom> {
        let mut parts = self.parts();
        match (parts.next(), parts.next()) {
            (Some(Symbol::Field(atom)), None) => Some(*atom),
            _ => None,
        }
    }
}

/// What one value in a field can be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Atom {
    /// An index into [`Grammar::sorts`].
    Sort(usize),
    /// An index into [`Grammar::tokens`].
    Token(usize),
}

/// One symbol of a right-hand side.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// A terminal, and how this production spells it.
    Terminal(usize, String),
    /// The next token must not be this terminal.
    Not(usize),
    /// One value.
    Field(Atom),
    /// Any number of values.
    Sequence(Sequence),
    /// Symbols with one field among them, which may all be left out.
    Optional(Vec<Symbol>),
    /// A blank, for the printer.
    Blank,
    /// A line break, for the printer.
    Break,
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
    /// The terminals and layout between elements.
    pub separator: Vec<Symbol>,
    /// Whether it needs an element.
    pub non_empty: bool,
    /// Whether a last separator is allowed.
    pub trailing: bool,
}

impl Sequence {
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
            _ => None,
        }
    }

    /// Whether the symbol stands for text, unlike layout and `!"x"`.
    pub fn is_part(&self) -> bool {
        matches!(self, Self::Terminal(..) | Self::Field(_) | Self::Sequence(_) | Self::Optional(_))
    }

    pub(crate) fn terminal(&self) -> Option<usize> {
        if let Self::Terminal(token, _) = self { Some(*token) } else { None }
    }
}

impl Grammar {
    /// The name of a sort or token.
    pub fn name(&self, atom: Atom) -> &str {
        match atom {
            Atom::Sort(sort) => &self.sorts[sort].name,
            Atom::Token(token) => &self.tokens[token].name,
        }
    }

    /// A sort or token in a reader's words: "an expression", "a name", "`then`".
    pub fn describe(&self, atom: Atom) -> String {
        match atom {
            Atom::Token(END) => "the end of the text".to_owned(),
            Atom::Token(token) if self.tokens[token].kind == TokenKind::Terminal => wording::quoted(self.name(atom)),
            _ => wording::noun(self.name(atom)),
        }
    }

    /// The name of a production, with its sort in front if another sort has a production of that name.
    pub(crate) fn production_name(&self, production: usize) -> String {
        let Production { name, sort, .. } = &self.productions[production];
        let is_shared = self.productions.iter().any(|other| other.name == *name && other.sort != *sort);
        if is_shared { format!("{}::{name}", self.sorts[*sort].name) } else { name.clone() }
    }

    /// The token for the terminal `text`, which is added if it is new.
    #[inline]
    pub(crate) fn terminal(&mut self, text: &str) -> usize {
        let same = |name: &str| name == text || (self.ignore_case && name.to_lowercase() == text.to_lowercase());
        if let Some(known) = self.tokens.iter().position(|token| token.kind == TokenKind::Terminal && same(&token.name))
        {
            return known;
        }
        self.tokens.push(Token::new(text, TokenKind::Terminal));
        self.tokens.len() - 1
    }

    /// The smallest set of sorts that has every sort of which some production `holds`.
    pub(crate) fn least_fixed_point(&self, holds: impl Fn(&Production, &[bool]) -> bool) -> Vec<bool> {
        let mut known = vec![false; self.sorts.len()];
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for production in &self.productions {
                if !known[production.sort] && holds(production, &known) {
                    known[production.sort] = true;
                    changed = true;
                }
            }
        }
        known
    }
}

/// What only the macros ask.
#[cfg(feature = "compile-time")]
impl Grammar {
    /// Whether a type parameter occurs in `atom`.
    pub fn is_generic(&self, atom: Atom) -> bool {
        match atom {
            Atom::Sort(sort) => self.sorts[sort].generic,
            Atom::Token(token) => self.tokens[token].kind == TokenKind::Param,
        }
    }

    /// The index of a production among the variants of its sort.
    pub fn variant(&self, production: usize) -> usize {
        self.sorts[self.productions[production].sort].variants.partition_point(|&other| other < production)
    }

    /// Whether the field of a variant with this index holds its value in a `Node`: one sort, or
    /// whatever stands for a type parameter.
    pub fn is_node(&self, production: usize, field: usize) -> bool {
        let declared = &self.sorts[self.sorts[self.productions[production].sort].declared];
        let field = self.productions[declared.variants[self.variant(production)]].fields().nth(field);
        field.is_some_and(|field| {
            !field.sequence && (matches!(field.atom, Atom::Sort(_)) || self.is_generic(field.atom))
        })
    }

    /// Each sort or token that reaches `sort` by exactly one chain of one-field productions with no
    /// terminals, and that chain, from the outside in.
    pub fn chains(&self, sort: usize) -> Vec<(Atom, Vec<usize>)> {
        let mut found: Vec<(Atom, Vec<usize>)> = vec![(Atom::Sort(sort), Vec::new())];
        let index = |atom| match atom {
            Atom::Sort(sort) => sort,
            Atom::Token(token) => self.sorts.len() + token,
        };
        let mut counts = vec![0usize; self.sorts.len() + self.tokens.len()];
        counts[sort] = 1;
        let mut next = 0;
        while let Some((outer, chain)) = found.get(next).cloned() {
            next += 1;
            let Atom::Sort(outer) = outer else { continue };
            for &id in &self.sorts[outer].variants {
                // Two chains are enough to rule an atom out.
                if let Some(atom) = self.productions[id].only_atom()
                    && counts[index(atom)] < 2
                {
                    counts[index(atom)] += 1;
                    let mut longer = chain.clone();
                    longer.push(id);
                    found.push((atom, longer));
                }
            }
        }
        found.retain(|(atom, chain)| !chain.is_empty() && counts[index(*atom)] == 1);
        found
    }

    /// For each sort, whether it derives some text: one that needs an opaque value does not.
    pub fn sorts_with_text(&self) -> Vec<bool> {
        self.productive_sorts(|token| token.kind.has_text())
    }

    /// For each sort, whether it has a finite tree whose tokens are all `usable`.
    pub(crate) fn productive_sorts(&self, usable: impl Fn(&Token) -> bool) -> Vec<bool> {
        self.least_fixed_point(|production, productive| {
            production.fields().all(|field| match field.atom {
                _ if field.options > 0 || (field.sequence && !field.non_empty) => true,
                Atom::Sort(sort) => productive[sort],
                Atom::Token(token) => usable(&self.tokens[token]),
            })
        })
    }
}

wire!(struct Grammar { tokens, sorts, productions, comments, whitespace, ignore_case, spans });
wire!(struct Token { name, kind, spelling, escapes });
wire!(enum Escapes { 0 Rust, 1 Json, 2 Doubled, 3 None });
wire!(enum TokenKind { 0 Terminal, 1 Int, 2 Bool, 3 Ident, 4 Str, 5 Float, 6 Declared, 7 Opaque, 8 Param });
wire!(struct Comment { open, close, nests });
wire!(struct Sort { name, declared, args, generic, levels, variants, brackets });
wire!(enum Fixity { 0 Left, 1 Right, 2 NonAssoc, 3 Prefix, 4 Postfix });
wire!(struct Production { name, sort, level, symbols, labels });
wire!(enum Atom { 0 Sort(a), 1 Token(a) });
wire!(enum Symbol {
    0 Terminal(a, b), 1 Not(a), 2 Field(a), 3 Sequence(a), 4 Optional(a), 5 Blank, 6 Break, 7 Indent, 8 Dedent
});
wire!(struct Sequence { element, separator, non_empty, trailing });
