//! The half that runs inside the macros. Cargo does not optimise it there.

pub mod binders;
pub mod conflict;
pub mod coverage;
pub mod declaration;
mod queries;
pub mod quotation;
mod regex;
pub mod suggest;
pub mod traps;
