//! Tools that work on any language.

mod bnf;
mod distfix;
mod sample;

pub use bnf::bnf;
pub use distfix::{Assoc, Distfix, DistfixError};
pub(crate) use sample::Sampler;
pub use sample::sample;
