//! Three calculators from courses on programming languages, each in its own syntax. Each course
//! builds its trees by hand, or with a parser written apart; here the grammar is all there is.
//!
//! - `ae`: *Simple Expression Interpreters*, course notes in Haskell.
//! - `blocks`: *Evaluation of expressions*, notes for CSE 428, spring 2000.
//! - `states`: *Syntax and semantics*, course notes in Standard ML.
//!
//! ```text
//! cargo run --example calculators
//! ```

mod ae;
mod blocks;
#[cfg(test)]
#[path = "../support/round_trip.rs"]
mod round_trip;
mod states;

use std::fmt::Display;

fn show(outcome: Result<i64, impl Display>) -> String {
    outcome.map_or_else(|error| format!("error: {error}"), |n| n.to_string())
}

fn main() {
    ae::demonstrate();
    blocks::demonstrate();
    states::demonstrate();
}
