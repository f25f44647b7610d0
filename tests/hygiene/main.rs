//! Generated code is clean under strict lints, and does not depend on what is around it.
#![deny(warnings)]

pub mod library;
// Its `#![module]` has the path that it needs as a crate.
pub use library::exported;

mod compiler;
mod item_names;
mod paths;
mod places;
mod surroundings;
