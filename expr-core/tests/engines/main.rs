//! The lexer, the parsers and the printer, on languages that are built while the tests run.

#[path = "../support/mod.rs"]
mod support;

mod agreement;
mod brackets;
mod budgets;
mod context;
mod declarations;
mod errors;
mod layout;
mod lexer;
mod literals;
mod splices;
mod tables;
mod traps;
