//! What generated trees are made of, and how Rust values are spliced into them.

pub(crate) mod decimal;
mod drop;
mod leaf;
mod node;
pub(crate) mod number_text;
mod seq;
mod span;
pub mod splice;
pub(crate) mod token_field;

pub use leaf::{Float, Ident, Str};
pub use node::Node;
pub use seq::Seq;
pub use span::Span;
