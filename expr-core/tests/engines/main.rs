//! The lexer, the parsers and the printer, on languages that are built while the tests run.

#[path = "../support/mod.rs"]
mod support;

mod agreement;
mod brackets;
mod budgets;
mod declarations;
mod errors;
mod layout;
mod lexer;
mod literals;
mod splices;
mod tables;

/// The seeds of a property test. `CONCTYPE_ROUNDS=50` tries fifty times as many.
fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("CONCTYPE_ROUNDS").map_or(1, |rounds| rounds.parse().expect("a number of rounds"))
}
