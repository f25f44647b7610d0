//! The model of a language, once it has been checked and its names have been resolved to ids.

pub mod binders;
pub mod dfa;
mod edges;
mod limit;
pub(crate) mod precedence;
mod symbol;
mod token;

pub(crate) use edges::{Edges, Side, transitive_closure};
pub use limit::Limit;
pub use symbol::{Atom, FieldType, Layout, Sequence, Symbol};
pub use token::{Comment, DEDENT, Delimiters, END, EOL, Escapes, INDENT, Lines, Token, TokenId, TokenKind};

use crate::support::ids::{IdVec, id_types};
use crate::support::wire::wire;
use crate::support::wording;
use dfa::Dfa;

id_types! {
    /// An index into [`Grammar::sorts`].
    pub struct SortId;
    /// An index into [`Grammar::productions`].
    pub struct ProductionId;
}

/// A language. Polymorphic sorts appear once for each instance.
#[derive(Clone, Debug)]
pub struct Grammar {
    /// [`END`] is the first. Of two tokens that are not terminals, the earlier wins a tie.
    pub tokens: IdVec<TokenId, Token>,
    /// The declared sorts come first, in order, and then the instances of polymorphic ones. A declared
    /// polymorphic sort has its own parameters as its arguments.
    pub sorts: IdVec<SortId, Sort>,
    /// The productions of all sorts.
    pub productions: IdVec<ProductionId, Production>,
    /// The kinds of comment.
    pub comments: Vec<Comment>,
    /// What is skipped between tokens; `None` for Unicode white space.
    pub whitespace: Option<Dfa>,
    /// Whether terminals match in any letter case.
    pub ignore_case: bool,
    /// Whether the lexer takes a shorter token where the longest cannot continue the text.
    pub contextual: bool,
    /// How line ends are read, unless they are white space like any other.
    pub lines: Option<Lines>,
    /// Whether every variant ends with a span.
    pub spans: bool,
}

/// A sort, or one instance of a polymorphic sort.
#[derive(Clone, Debug)]
pub struct Sort {
    /// As Rust would write it, such as `Tree<Bin>`.
    pub name: String,
    /// The declared sort that this is an instance of; itself, if it has no type arguments.
    pub declared: SortId,
    /// Its type arguments.
    pub args: Vec<Atom>,
    /// Whether a type parameter occurs in `args`, so that this is not one Rust type.
    pub generic: bool,
    /// Its levels, tightest first.
    pub levels: Vec<Fixity>,
    /// The first production of each variant. It stands for the variant in trees, since all have the same fields.
    pub variants: Vec<ProductionId>,
    /// Its forgotten productions.
    pub brackets: Vec<ProductionId>,
    /// What `#[describe]` says.
    pub description: Option<String>,
    /// Whether each of its values is one of its variants. Only an extern sort may have others.
    pub is_complete: bool,
    /// Whether every variant ends with the field of `#[data]`.
    pub has_data: bool,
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
    pub sort: SortId,
    /// The index of its variant; `None` if it is forgotten.
    pub variant: Option<usize>,
    /// 0 outside all levels; otherwise the number of its level, from 1.
    pub level: usize,
    /// The right-hand side.
    pub symbols: Vec<Symbol>,
    /// The names of the fields; empty if they have none.
    pub labels: Vec<String>,
    /// The limit of each field. Those past the end of the list have none.
    pub limits: Vec<Option<Limit>>,
    /// For a *joint* production, the declared ones that it stands for; otherwise empty.
    ///
    /// In `#a #op #b`, nothing says whether `Bin` is that of `*` or that of `+`. So the productions of a variant
    /// that read alike get one more, which alone takes an antiquotation or brackets for the operator. It is as
    /// loose as the loosest of them, and its operands are as tight as the tightest. So it reads a phrase only
    /// if that groups in the same way for every operator.
    pub joins: Vec<ProductionId>,
    /// Whether the Rust type has a variant of this name, with these fields. A template may say otherwise.
    pub is_rust_variant: bool,
}

impl Production {
    /// A production outside all levels, with no labels or limits.
    pub fn new(name: String, sort: SortId, variant: Option<usize>, symbols: Vec<Symbol>) -> Self {
        let (labels, limits, joins) = (Vec::new(), Vec::new(), Vec::new());
        Self { name, sort, variant, level: 0, symbols, labels, limits, joins, is_rust_variant: true }
    }

    /// The limit of the field with this index.
    pub fn limit(&self, field: usize) -> Option<&Limit> {
        if field < self.limits.len() { self.limits[field].as_ref() } else { None }
    }
    /// Whether the production only groups, and leaves no node.
    pub fn is_forgotten(&self) -> bool {
        self.variant.is_none()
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

impl Grammar {
    /// The name of a sort or token.
    pub fn name(&self, atom: Atom) -> &str {
        match atom {
            Atom::Sort(sort) => &self.sorts[sort].name,
            Atom::FLAG => "bool",
            Atom::Token(token) => &self.tokens[token].name,
        }
    }

    /// A sort or token in a reader's words: "an expression", "a name", "`then`".
    pub fn describe(&self, atom: Atom) -> String {
        match atom {
            Atom::Token(END) => "the end of the text".to_owned(),
            Atom::Sort(sort) if let Some(words) = &self.sorts[sort].description => words.clone(),
            Atom::Token(token) if let Some(words) = &self.tokens[token].description => words.clone(),
            Atom::Token(token) if self.tokens[token].kind == TokenKind::Terminal => wording::quoted(self.name(atom)),
            _ => wording::noun(self.name(atom)),
        }
    }

    /// Whether `token` is [`EOL`], [`INDENT`] or [`DEDENT`]. Those are terminals that have no text of their own.
    #[inline]
    pub fn is_line_token(&self, token: TokenId) -> bool {
        self.lines.is_some() && matches!(token, EOL | INDENT | DEDENT)
    }

    /// Whether `token` is a terminal that has a text.
    pub fn is_spelt_terminal(&self, token: TokenId) -> bool {
        self.tokens[token].kind == TokenKind::Terminal && token != END && !self.is_line_token(token)
    }

    /// The production that stands for `production` in trees: the first of its variant.
    pub fn first_of_variant(&self, production: ProductionId) -> ProductionId {
        let own = &self.productions[production];
        if let Some(variant) = own.variant { self.sorts[own.sort].variants[variant] } else { production }
    }

    /// All productions of the variant whose first is `first`, with the joint ones last.
    pub(crate) fn productions_of_variant(&self, first: ProductionId) -> Vec<ProductionId> {
        let mut all = Vec::new();
        for id in self.productions.ids() {
            if self.first_of_variant(id) == first {
                all.push(id);
            }
        }
        all
    }

    /// Whether `limit` allows some production of the variant whose first is `first`.
    pub(crate) fn allows_variant(&self, limit: &Limit, first: ProductionId) -> bool {
        self.productions_of_variant(first).iter().any(|&id| limit.allows(&self.productions[id]))
    }

    /// The name of a production, with its sort in front if another sort has a production of that name.
    pub(crate) fn production_name(&self, production: ProductionId) -> String {
        let Production { name, sort, .. } = &self.productions[production];
        let is_shared = self.productions.iter().any(|other| other.name == *name && other.sort != *sort);
        if is_shared { format!("{}::{name}", self.sorts[*sort].name) } else { name.clone() }
    }

    /// The token for the terminal `text`, which is added if it is new.
    #[inline]
    pub(crate) fn terminal(&mut self, text: &str) -> TokenId {
        let same = |name: &str| name == text || (self.ignore_case && name.to_lowercase() == text.to_lowercase());
        if let Some(known) = self.tokens.ids().find(|&id| self.is_spelt_terminal(id) && same(&self.tokens[id].name)) {
            return known;
        }
        self.tokens.push(Token::new(text, TokenKind::Terminal))
    }

    /// For each sort, whether a phrase of it can hold a line end or an indentation.
    pub(crate) fn sorts_with_lines(&self) -> IdVec<SortId, bool> {
        self.least_fixed_point(&|production, known| {
            let mut found = false;
            for symbol in &production.symbols {
                symbol.walk(&mut |symbol| {
                    found |= matches!(symbol.terminal(), Some(token) if self.is_line_token(token))
                        || matches!(symbol.field(), Some(FieldType { atom: Atom::Sort(sort), .. }) if known[sort]);
                });
            }
            found
        })
    }

    /// Finds the sorts that have some property, such as "can be empty".
    ///
    /// `proves` tells whether one production shows that its sort has the property, given the sorts that
    /// are known to have it so far. It is asked again and again, until no further sort is found.
    pub(crate) fn least_fixed_point(
        &self,
        proves: &dyn Fn(&Production, &IdVec<SortId, bool>) -> bool,
    ) -> IdVec<SortId, bool> {
        let mut known = self.sorts.table(false);
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for production in &self.productions {
                if !known[production.sort] && proves(production, &known) {
                    known[production.sort] = true;
                    changed = true;
                }
            }
        }
        known
    }
}

wire!(ids SortId, ProductionId);
wire!(struct Grammar { tokens, sorts, productions, comments, whitespace, ignore_case, contextual, lines, spans });
wire!(struct Sort { name, declared, args, generic, levels, variants, brackets, description, is_complete, has_data });
wire!(enum Fixity { 0 Left, 1 Right, 2 NonAssoc, 3 Prefix, 4 Postfix });
wire!(struct Production { name, sort, variant, level, symbols, labels, limits, joins, is_rust_variant });
