//! What a compiler does between parsing and printing: traversals, spans, data and binders.

mod binders;
mod data;
mod fresh;
mod layers;
mod nameless;
mod spans;
#[path = "../support/stack.rs"]
mod stack;
