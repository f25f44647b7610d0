//! The grammar model, lexer, parsers, printer and tree support behind the crate `conctype`.
//!
//! Depend on `conctype`, which re-exports all that is meant for users. The modules here serve its
//! macros and the code that they generate, and may change in any release.
//!
//! The macros use the feature `compile-time`, and a user's program `run-time`. Cargo builds the two
//! side by side, and neither waits for what only the other needs.

// The modules that both halves share have items that only one of them uses.
#![cfg_attr(not(all(feature = "compile-time", feature = "run-time")), allow(dead_code, unused_imports))]

pub mod error;
pub mod grammar;
pub mod lex;
pub mod lr;
pub mod spelling;
pub mod wire;
pub mod wording;

mod cfg;
mod earley;
mod numbering;

#[cfg(feature = "compile-time")]
pub mod coverage;
#[cfg(feature = "compile-time")]
pub mod declaration;
#[cfg(feature = "compile-time")]
pub mod quotation;
#[cfg(feature = "compile-time")]
pub mod traps;

#[cfg(feature = "run-time")]
pub mod parse;
#[cfg(feature = "run-time")]
pub mod print;
#[cfg(feature = "run-time")]
mod sort;
#[cfg(feature = "run-time")]
pub mod term;
#[cfg(feature = "run-time")]
mod tools;
#[cfg(feature = "run-time")]
pub mod tree;

pub use cfg::TooLarge;
#[cfg(feature = "run-time")]
pub use {
    error::{ErrorKind, ParseError, render},
    parse::{Limits, decode},
    print::{Print, PrintError, pretty, print},
    sort::{Sort, parse_bytes, parse_with},
    term::{Descendants, NormalizeError, Term},
    tools::{Assoc, Distfix, DistfixError, bnf, sample},
    tree::{Float, Ident, Node, Seq, Span, Str},
};
