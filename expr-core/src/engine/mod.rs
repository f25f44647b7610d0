//! The two parsers, and the wording of their syntax errors.
//!
//! [`lr`] takes linear time, and tries each way through a conflict, as long as those are few. `earley` takes any
//! grammar, explains ambiguities, and also parses quotations.
//! Both find the same derivation, or refuse the same token.

pub(crate) mod earley;
pub(crate) mod expected;
pub mod lr;
#[cfg(feature = "run-time")]
pub(crate) mod sink;
#[cfg(feature = "run-time")]
pub(crate) mod tokens;
