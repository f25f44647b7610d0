//! For the tests that deep trees do not overflow the stack.

/// Runs `test` with the stack that a spawned thread has by default.
pub fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}
