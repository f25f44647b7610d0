//! Times rivals fairly.

use std::hint::black_box;
use std::time::Instant;

/// The result is dropped off the clock.
pub fn seconds<T>(work: impl Fn() -> T) -> f64 {
    // The allocator would otherwise tidy up after the previous result on this one's time.
    drop(black_box(vec![0u8; 1 << 16]));
    let start = Instant::now();
    let result = black_box(work());
    let elapsed = start.elapsed().as_secs_f64();
    drop(result);
    elapsed
}

/// The rivals take turns, so that a slow spell of the machine falls on all alike.
pub fn medians<const N: usize>(rounds: usize, rivals: [&dyn Fn() -> f64; N]) -> [f64; N] {
    let mut times = [const { Vec::new() }; N];
    for turn in 0..rounds * N {
        let rival = (turn + turn / N) % N;
        times[rival].push(rivals[rival]());
    }
    times.map(|mut times| *times.select_nth_unstable_by(rounds / 2, f64::total_cmp).1)
}
