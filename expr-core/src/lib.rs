//! The grammar model, lexer, parsers, printer and tree support behind the crate `conctype`.
//!
//! Depend on `conctype`, which re-exports all that is meant for users. The modules here serve its
//! macros and the code that they generate, and may change in any release.
//!
//! The crate has two halves on a common base. The macros use the feature `compile-time`, and a user's
//! program uses `run-time`. Cargo builds the two side by side, and neither waits for what only the other needs.
//!
//! ```text
//! compile_time        run_time
//!          └─ engine ─┘           the two parsers
//!              cfg                the plain grammar that they run on
//!              lex                the lexer
//!            grammar              the model of a language
//!            support              tools that know nothing of grammars
//! ```

mod cfg;
pub mod engine;
pub mod grammar;
pub mod lex;
pub mod support;

#[cfg(feature = "compile-time")]
pub mod compile_time;
#[cfg(feature = "run-time")]
pub mod run_time;

pub use cfg::TooLarge;
#[cfg(feature = "proptest")]
pub use run_time::companions::proptest::strategy;
#[cfg(feature = "run-time")]
pub use {
    run_time::binding::{Binding, Namespace},
    run_time::entry::{Sort, format, parse_all, parse_bytes, parse_with, reprint},
    run_time::own_types::Elements,
    run_time::parse::{Limits, ParseError, decode, render},
    run_time::print::{Print, PrintError, pretty, print},
    run_time::reflection::{Descendants, NormalizeError, Subterm, Term},
    run_time::tools::{Assoc, Distfix, DistfixError, bnf, sample},
    run_time::values::{Float, Ident, Node, Seq, Span, Str},
    support::error::ErrorKind,
};
