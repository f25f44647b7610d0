//! Measures one parse in a process of its own, where no earlier one has left memory to reuse.

use crate::Expr;
use crate::peers::PEERS;
use std::hint::black_box;
use std::io::{Read, Write};
use std::process::{Command, Stdio};
use std::time::Instant;

/// The first argument of the new process, which then calls [`report`].
pub const FLAG: &str = "--fresh";

pub struct Cost {
    pub seconds: f64,
    /// By how much the parse raises the peak resident memory.
    pub kibibytes: f64,
}

/// `parser` is "conctype" or a peer.
pub fn cost(parser: &str, text: &str) -> Cost {
    let mut child = Command::new(std::env::current_exe().expect("this program has a path"));
    child.args([FLAG, parser, &text.len().to_string()]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = child.spawn().expect("this program can be started");
    child.stdin.take().expect("it is piped").write_all(text.as_bytes()).expect("the child reads its input");
    let output = String::from_utf8(child.wait_with_output().expect("the child ends").stdout).expect("it prints text");
    let mut numbers = output.split_whitespace().filter_map(|number| number.parse().ok());
    let (seconds, kibibytes) = numbers.next().zip(numbers.next()).expect("the child prints two numbers");
    Cost { seconds, kibibytes }
}

pub fn report(parser: &str, length: usize) {
    let mut text = String::with_capacity(length + 1);
    std::io::stdin().read_to_string(&mut text).expect("the input is text");
    let (before, start) = (high_water(), Instant::now());
    let trees = black_box(match PEERS.iter().find(|(name, _)| *name == parser) {
        Some((_, peer)) => (None, peer(&text)),
        None => (text.parse::<Expr>().ok(), None),
    });
    println!("{} {}", start.elapsed().as_secs_f64(), high_water() - before);
    assert!(trees.0.is_some() || trees.1.is_some(), "the input is in the language");
}

/// The peak resident memory of this process, in KiB.
pub fn high_water() -> u64 {
    let status = std::fs::read_to_string("/proc/self/status").expect("this runs on Linux");
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).expect("Linux reports the peak");
    line.trim().trim_end_matches(" kB").parse().expect("the peak is a number")
}
