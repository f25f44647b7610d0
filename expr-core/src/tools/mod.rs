//! Tools that work on any language.

mod distfix;
mod sample;

pub use distfix::{Assoc, Distfix, DistfixError};
pub(crate) use sample::Sampler;
pub use sample::sample;
