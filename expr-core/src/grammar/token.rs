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
        Self { name: name.to_owned(), kind, spelling: None, escapes: Escapes::Rust, description: None, primitive: None }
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
}

wire!(ids TokenId);
wire!(struct Token { name, kind, spelling, escapes, description, primitive });
wire!(enum Escapes { 0 Rust, 1 Json, 2 Doubled, 3 None });
wire!(enum TokenKind { 0 Terminal, 1 Int, 2 Bool, 3 Ident, 4 Str, 5 Float, 6 Declared, 7 Opaque, 8 Param });
wire!(struct Comment { open, close, nests });
