//! The half that runs in the user's program.

pub mod binding;
pub mod companions;
pub(crate) mod entry;
pub mod own_types;
pub mod parse;
pub mod print;
pub mod reflection;
pub(crate) mod tools;
pub mod values;
