//! What the items of an extern language say in Rust: types, templates and conversions.

use proc_macro2::{Ident, Span, TokenStream};

/// The Rust side of an extern sort.
pub struct Extern {
    pub rust_type: TokenStream,
    /// Where `#[complete]` stands, if it does.
    pub complete: Option<Span>,
    /// The meaning of each variant.
    pub meanings: Vec<Meaning>,
}

/// How the fields of a production and a value of the user's type make one another.
pub enum Meaning {
    /// `#[wrap]` has been put around it already.
    Template(Template),
    Via(Via),
}

/// The two functions of `#[via(build, view)]`.
pub struct Via {
    pub build: TokenStream,
    pub view: TokenStream,
}

/// `token Name: Type`
pub struct TokenType {
    pub name: Ident,
    pub rust_type: TokenStream,
    pub via: Option<Via>,
}

/// Rust that can be read both as an expression and as a pattern.
#[derive(Clone)]
pub enum Template {
    /// The field with this index, and the name that it has here.
    Field(usize, Ident),
    /// `_`, or `_ = expression`.
    Ignored(Span, Option<TokenStream>),
    /// A path or a literal.
    Constant(TokenStream),
    /// A call of this path, such as `Box::new`.
    Pointer(TokenStream, Box<Template>),
    /// A tuple, or with a path a tuple struct or variant. The span is that of the brackets.
    Tuple(TokenStream, Vec<Template>, Span),
    /// A struct or a variant with named fields.
    Record(Record),
    /// `Kind::_` in `#[wrap]`, with the path before the `_`.
    Place(TokenStream),
}

#[derive(Clone)]
pub struct Record {
    pub path: TokenStream,
    /// Each member's name or number, and its value.
    pub members: Vec<(TokenStream, Template)>,
    /// The span of `..`, and the expression after it if there is one.
    pub rest: Option<(Span, Option<TokenStream>)>,
    pub braces: Span,
}

impl Template {
    /// Calls `visit` with this template, and then with each template in what `visit` has left of it.
    pub fn walk(&mut self, visit: &mut dyn FnMut(&mut Self)) {
        visit(self);
        match self {
            Self::Field(..) | Self::Ignored(..) | Self::Constant(_) | Self::Place(_) => {}
            Self::Pointer(_, inner) => inner.walk(visit),
            Self::Tuple(_, parts, _) => {
                for part in parts {
                    part.walk(visit);
                }
            }
            Self::Record(record) => {
                for (_, part) in &mut record.members {
                    part.walk(visit);
                }
            }
        }
    }
}
