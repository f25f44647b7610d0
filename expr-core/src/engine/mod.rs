//! The two parsers, and the wording of their syntax errors.
//!
//! [`lr`] takes linear time, and gives up on a text that meets a conflict. `earley` takes any grammar,
//! and also parses quotations. Both find the same derivation, or refuse the same token.

pub(crate) mod earley;
pub(crate) mod expected;
pub mod lr;
#[cfg(feature = "run-time")]
pub(crate) mod sink;
