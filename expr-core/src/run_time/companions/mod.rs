//! What other crates need of trees and errors. Each is behind the Cargo feature of its name.

#[cfg(feature = "miette")]
mod miette;
#[cfg(feature = "proptest")]
pub mod proptest;
#[cfg(feature = "serde")]
mod serde;
