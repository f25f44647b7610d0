//! Tools that know nothing of grammars.

pub mod error;
pub(crate) mod id_set;
pub mod ids;
pub(crate) mod numbering;
pub mod wire;
pub mod wording;
