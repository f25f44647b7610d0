//! The grammar model, lexer, parsers, printer and tree support behind the crate `conctype`.
//!
//! Depend on `conctype`, which re-exports all that is meant for users. The modules here serve its
//! macros and the code that they generate, and may change in any release.

pub mod coverage;
pub mod error;
pub mod grammar;
pub mod language;
pub mod lex;
pub mod lr;
pub mod parse;
pub mod print;
pub mod quotation;
pub mod tree;
pub mod wire;
pub mod wording;

mod cfg;
mod earley;
mod render;
mod tools;

pub use cfg::TooLarge;
pub use error::{ErrorKind, ParseError};
pub use language::{Sort, parse_bytes, parse_with};
pub use parse::{Limits, decode};
pub use print::{Print, PrintError, pretty, print};
pub use render::render;
pub use tools::{Assoc, Distfix, DistfixError, bnf, sample};
pub use tree::{Descendants, Float, Ident, Node, NormalizeError, Seq, Span, Str, Term};
