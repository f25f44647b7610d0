//! The ready-made language, `conctype::lang`.

mod depth;
mod eval;
mod names;
#[path = "../support/stack.rs"]
mod stack;
mod syntax;

use conctype::lang::{EvalError, Expr, Value};

fn parse(text: &str) -> Expr {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn run(text: &str) -> Result<Value, EvalError> {
    conctype::lang::eval(&parse(text))
}
