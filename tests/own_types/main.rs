//! Extern sorts, through the public macros.
#![deny(warnings)]

mod fields;
#[path = "../support/stack.rs"]
mod stack;
mod templates;
mod text;
mod tokens;
