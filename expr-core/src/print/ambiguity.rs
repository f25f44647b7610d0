//! Adds the brackets that only ambiguity calls for, where precedence says nothing.
//!
//! The writer's text always derives the tree, so it denotes it if it has one parse. If it has more,
//! brackets go everywhere, and are then taken away, in halves, while one parse remains.

use super::writer::{Candidate, Job, Written};
use crate::error::ErrorKind;
use crate::parse::Limits;
use std::ops::Range;

/// The bytes that may be read back while brackets are taken away. Those left after that stay.
const PRUNING_BUDGET: usize = 1 << 21;
const PRUNING_STEPS: usize = 100_000;

pub(super) fn settle(job: Job) -> Written {
    let parser = job.tree.__language().parser();
    let plain = job.write(None);
    if parser.tables.is_deterministic() || parser.grammar.sorts[job.sort].generic || plain.problem.is_some() {
        return plain;
    }
    let fault = match parser.recognise(job.sort, &plain.text, &Limits::default()) {
        Err(fault) if matches!(fault.kind, ErrorKind::Ambiguous | ErrorKind::Limit) => fault,
        _ => return plain,
    };
    let strategies: [fn(Candidate) -> bool; 2] = [|node| node.has_brackets && node.is_open, |node| node.has_brackets];
    for strategy in strategies {
        let mut forced = Vec::new();
        let written = job.write(Some(&mut |node| {
            forced.push(strategy(node));
            strategy(node)
        }));
        if forced.contains(&true) && parser.recognise(job.sort, &written.text, &Limits::default()).is_ok() {
            return prune(job, forced, written);
        }
    }
    let marked = if fault.kind == ErrorKind::Ambiguous { job.write(Some(&mut |node| node.is_open)) } else { plain };
    Written { problem: Some(format!("no brackets of the grammar help, and {}", fault.message)), ..marked }
}

fn prune(job: Job, mut forced: Vec<bool>, mut best: Written) -> Written {
    let parser = job.tree.__language().parser();
    let limits = Limits::default().max_steps(PRUNING_STEPS);
    let nodes: Vec<usize> = (0..forced.len()).filter(|&node| forced[node]).collect();
    let halves = |Range { start, end }| [start..usize::midpoint(start, end), usize::midpoint(start, end)..end];
    let mut todo = Vec::from(halves(0..nodes.len()));
    let mut spent = 0;
    while let Some(range) = todo.pop().filter(|_| spent < PRUNING_BUDGET) {
        if range.is_empty() {
            continue;
        }
        nodes[range.clone()].iter().for_each(|&node| forced[node] = false);
        let mut answers = forced.iter();
        let trial = job.write(Some(&mut |_| answers.next() == Some(&true)));
        spent += trial.text.len();
        if parser.recognise(job.sort, &trial.text, &limits).is_ok() {
            best = trial;
        } else {
            nodes[range.clone()].iter().for_each(|&node| forced[node] = true);
            todo.extend(halves(range.clone()).into_iter().filter(|_| range.len() > 1));
        }
    }
    best
}
