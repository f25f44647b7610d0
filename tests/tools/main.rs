//! Traversal, samples, run-time operators and plain grammars, through the public macros.

mod bnf;
mod distfix;
mod languages;
mod sample;
mod traversal;

/// Runs `test` with the stack that a spawned thread has by default.
fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}
