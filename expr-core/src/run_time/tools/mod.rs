//! Tools that work on any language.
//!
//! Most programs call none of them, so every function here is generic or `#[inline]`: rustc then
//! makes its code only in a crate that uses it. One plain function would bring all that it calls
//! into every clean build.

pub(crate) mod bnf;
mod distfix;
pub(crate) mod sample;

pub use bnf::bnf;
pub use distfix::{Assoc, Distfix, DistfixError};
pub use sample::sample;
