//! Languages that are built while a test runs, and an oracle that says what their sentences mean.

// Each test binary uses a part of this.
#![allow(dead_code)]

pub mod grammars;
pub mod language;
pub mod notation;
pub mod oracle;
pub mod rng;
pub mod sentences;
pub mod small_trees;
pub mod styles;
pub mod tree;
pub mod weights;
