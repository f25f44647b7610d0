//! Tokens and comments.

use super::dfa::Dfa;
use crate::support::ids::id_types;
use crate::support::wire::wire;

id_types! {
    /// An index into [`Grammar::tokens`](super::Grammar::tokens).
    pub struct TokenId;
}

/// The token that ends every text.
pub const END: TokenId = TokenId::new(0);
/// The end of a line. Like the next two, it has this id only in a grammar with [`Lines`].
pub const EOL: TokenId = TokenId::new(1);
/// The start of some indented lines.
pub const INDENT: TokenId = TokenId::new(2);
/// Their end.
pub const DEDENT: TokenId = TokenId::new(3);

/// A leaf of the grammar.
#[derive(Clone, Debug)]
pub struct Token {
    /// The name; for a terminal, its text.
    pub name: String,
    /// What value it has.
    pub kind: TokenKind,
    /// Its spelling, if the declaration gave one.
    pub spelling: Option<Dfa>,
    /// Its opener and closer, if it has them. Then `spelling` has only the texts with the shortest tag.
    pub delimiters: Option<Delimiters>,
    /// Whether it is a terminal that may also be an `Ident`.
    pub is_soft: bool,
    /// How its value is read and written, if it is the token `Str`.
    pub escapes: Escapes,
    /// What `#[describe]` says.
    pub description: Option<String>,
    /// The primitive type of an `Int` or `Float` in an extern sort, such as `u32`.
    pub primitive: Option<String>,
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
        let (spelling, delimiters, description, primitive) = (None, None, None, None);
        let (name, escapes) = (name.to_owned(), Escapes::Rust);
        Self { name, kind, spelling, delimiters, is_soft: false, escapes, description, primitive }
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

/// The value that a [`Token`] leaves in the tree.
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
    /// Its opener and closer, if they have a tag. Then `open` and `close` show them with the shortest tag.
    pub delimiters: Option<Delimiters>,
}

/// An opener and a closer that repeats its tag. For Lua's `[==[ … ]==]`, `open` is `["[", "["]`, and the tag is `=*`.
#[derive(Clone, Debug)]
pub struct Delimiters {
    /// The fixed texts of the opener, which has the tag between them.
    pub open: Vec<String>,
    /// Those of the closer.
    pub close: Vec<String>,
    /// The spelling of the tag, unless there is none.
    pub tag: Option<Dfa>,
}

/// What `#![lines]` and `#![line_continuation]` say.
#[derive(Clone, Debug)]
pub struct Lines {
    /// Whether every line end outside brackets is an [`EOL`].
    pub is_strict: bool,
    /// Whether the grammar uses [`INDENT`] or [`DEDENT`].
    pub has_indentation: bool,
    /// The mark that makes the line end after it white space.
    pub continuation: Option<String>,
}

wire!(ids TokenId);
wire!(struct Token { name, kind, spelling, delimiters, is_soft, escapes, description, primitive });
wire!(enum Escapes { 0 Rust, 1 Json, 2 Doubled, 3 None });
wire!(enum TokenKind { 0 Terminal, 1 Int, 2 Bool, 3 Ident, 4 Str, 5 Float, 6 Declared, 7 Opaque, 8 Param });
wire!(struct Comment { open, close, nests, delimiters });
wire!(struct Delimiters { open, close, tag });
wire!(struct Lines { is_strict, has_indentation, continuation });
