//! Traversal, samples, run-time operators and plain grammars, through the public macros.

mod bnf;
mod distfix;
mod languages;
mod sample;
#[path = "../support/stack.rs"]
mod stack;
mod traversal;
