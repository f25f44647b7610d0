//! What generated trees are made of, and what can be done with any of them.
//!
//! Nothing here recurses without a bound on the depth of a tree.

pub mod compare;
pub mod debug;
mod drop;
mod leaf;
mod node;
pub mod reflect;
mod rewrite;
mod seq;
mod span;
pub mod splice;
mod term;

pub use leaf::{Float, Ident, Str};
pub use node::Node;
pub use rewrite::NormalizeError;
pub use seq::Seq;
pub use span::Span;
pub use term::{Descendants, Term};
