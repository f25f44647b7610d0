//! Reads the text back, to find the brackets that the rules of `brackets` cannot.
//!
//! Those rules know nothing of ambiguity, and they find a node's edges before they know which empty
//! nodes get brackets. If the text does not read back, brackets go everywhere, and are then taken
//! away, in halves, while it still does. If brackets do not help, the same is done with last
//! separators, which tell `(a,)` from `(a)`.
//!
//! The first reading takes linear time. If it fails for a large tree, small parts of the tree are read by themselves,
//! and only those that fail are searched.

use super::plan::Printer;
use super::writer::{Candidate, Choice, Job, Written};
use crate::engine::lr::Stop;
use crate::grammar::ProductionId;
use crate::run_time::parse::{self, Limits, Recogniser};
use crate::run_time::reflection::reflect::Field;
use crate::support::error::{ErrorKind, Fault};
use std::cell::Cell;
use std::ops::Range;

/// How many bytes may be read back while brackets are taken away. The brackets that are left after that stay.
const PRUNING_BUDGET: usize = 1 << 21;
const TRIAL_STEPS: usize = 100_000;
/// Brackets can also make a text ambiguous. So if there are no more places for them than this, every choice is
/// tried.
const FEW_PLACES: usize = 8;

/// How many nodes a part may have, in each round.
const PART_SIZES: [usize; 2] = [48, 1024];

pub(super) fn settle(job: Job) -> Written {
    let parser = job.tree.__language().parser();
    let plain = job.write(None);
    let is_certain = !plain.is_doubtful && !plain.has_soft_name;
    if (is_certain && (parser.tables.is_deterministic() || plain.problem.is_some()))
        || parser.grammar.sorts[job.sort].generic
    {
        return plain;
    }
    let reading = read(job, &plain.text, &Limits::default());
    let is_right = match &reading {
        Reading::Doubtful => false,
        Reading::Skeleton(skeleton) if plain.has_soft_name && !plain.is_doubtful => Attempt::needed(job).has(skeleton),
        Reading::Skeleton(_) | Reading::Refused => is_certain,
    };
    if is_right {
        return plain;
    }
    let failed = matches!(reading, Reading::Doubtful).then_some(plain.text.as_str());
    let by_parts = || PART_SIZES.iter().find_map(|&size| by_parts(job, size));
    match (if plain.is_doubtful { None } else { by_parts() }).or_else(|| search(job, failed, &Cell::new(0))) {
        Some(found) => found.written,
        None if plain.problem.is_some() => plain,
        None => {
            let text = parse::Job { sort: job.sort, text: &plain.text, limits: &Limits::default() };
            let fault = failed.and_then(|_| parser.derive(text, Recogniser::default).err());
            marked(job, plain, fault)
        }
    }
}

/// What a text is read as.
enum Reading {
    Skeleton(Vec<usize>),
    Refused,
    /// It may have several trees.
    Doubtful,
}

fn read(job: Job, text: &str, limits: &Limits) -> Reading {
    let (parser, text, mut sink) =
        (job.tree.__language().parser(), parse::Job { sort: job.sort, text, limits }, Recogniser::default());
    match parser.run(text, &mut sink) {
        Ok(()) => {}
        Err(Stop::Fault(_) | Stop::Refused(_)) => return Reading::Refused,
        Err(Stop::Ambiguous) => return Reading::Doubtful,
        Err(Stop::Undecided) => {
            sink = Recogniser::default();
            match parser.run_general(text, &mut parser.reader(text), &mut sink) {
                Ok(()) => {}
                Err(fault) if matches!(fault.kind, ErrorKind::Ambiguous | ErrorKind::Limit) => {
                    return Reading::Doubtful;
                }
                Err(_) => return Reading::Refused,
            }
        }
    }
    Reading::Skeleton(sink.skeleton)
}

/// `failed` is a text that is known not to read back. `spent` counts towards [`PRUNING_BUDGET`].
fn search(job: Job, failed: Option<&str>, spent: &Cell<usize>) -> Option<Attempt> {
    by_pruning(job, 0, failed, spent).or_else(|| by_trying_all(job, 0)).or_else(|| {
        Printer::flat(job.tree.__language()).has_trailing.then_some(())?;
        // Sequences of one element are the usual case, and leave fewer separators to take away.
        by_pruning(job, 1, failed, spent)
            .or_else(|| by_pruning(job, usize::MAX, failed, spent))
            .or_else(|| by_trying_all(job, usize::MAX))
    })
}

/// Searches in each largest subtree of up to `size` nodes by itself, and tells whether that is enough for the whole.
fn by_parts(job: Job, size: usize) -> Option<Attempt> {
    let mut nodes = Vec::new();
    let mut added = Attempt::new(job, &mut |number, choice| {
        if let Choice::Brackets(node) = choice {
            nodes.push((number, node));
        }
        false
    })
    .enclosed;
    let (productions, spent, mut next) = (&job.tree.__language().parser().grammar.productions, Cell::new(0), 0);
    while let Some(&(number, root)) = nodes.get(next).filter(|_| nodes.len() > 4 * size) {
        let below = nodes[next + 1..].iter().take(size).take_while(|(_, node)| node.depth > root.depth).count();
        next += if below < size { below + 1 } else { 1 };
        let part = job.part(root.tree, productions[root.production].sort);
        if (1..size).contains(&below)
            && let plain = Attempt::needed(part)
            && !plain.reads_back(part, &Limits::default())
            && let Some(found) = search(part, Some(&plain.written.text), &spent)
        {
            added[number..][..found.enclosed.len()].copy_from_slice(&found.enclosed);
        }
    }
    added.contains(&true).then_some(())?;
    let whole = Attempt::new(job, &mut |number, choice| {
        added[number] || matches!(choice, Choice::Brackets(node) if node.is_needed)
    });
    whole.reads_back(job, &Limits::default()).then_some(whole)
}

/// The text for a tree that no text denotes. It shows the structure with parentheses.
fn marked(job: Job, plain: Written, fault: Option<Box<Fault>>) -> Written {
    let problem = fault.as_ref().map_or(String::new(), |fault| format!(", and {}", fault.message));
    let is_too_costly = fault.is_some_and(|fault| fault.kind == ErrorKind::Limit);
    let written = if is_too_costly {
        plain
    } else {
        job.write(Some(&mut |choice| matches!(choice, Choice::Brackets(node) if node.is_needed || node.is_open)))
    };
    Written { problem: Some(format!("no brackets of the grammar help{problem}")), ..written }
}

/// A text with some choice of brackets.
struct Attempt {
    written: Written,
    /// The answer to each [`Choice`].
    enclosed: Vec<bool>,
    /// For each last separator that was written, its production and the number of its choice.
    separators: Vec<(ProductionId, usize)>,
    /// What a [`Recogniser`] keeps of the tree, backwards.
    skeleton: Vec<usize>,
}

impl Attempt {
    /// `encloses` is asked each choice, with its number.
    fn new<'a>(job: Job<'a>, encloses: &mut dyn FnMut(usize, Choice<'a>) -> bool) -> Self {
        let productions = &job.tree.__language().parser().grammar.productions;
        let (mut enclosed, mut separators, mut skeleton) = (Vec::new(), Vec::new(), Vec::new());
        let written = job.write(Some(&mut |choice| {
            let node = match choice {
                Choice::Brackets(node) => node,
                Choice::LastSeparator { production, .. } => {
                    let answer = encloses(enclosed.len(), choice);
                    separators.extend(answer.then_some((production, enclosed.len())));
                    enclosed.push(answer);
                    return answer;
                }
            };
            skeleton.push(node.production.index());
            let fields = productions[node.production].fields().enumerate();
            for (index, field) in fields.filter(|(_, field)| field.has_size()) {
                skeleton.push(match node.tree.__field(index) {
                    Field::Absent(layer) => layer,
                    Field::Flag(is_set, layers) => layers + usize::from(is_set),
                    Field::Many(elements) => field.options + elements.len(),
                    _ => field.options,
                });
            }
            let answer = encloses(enclosed.len(), choice) && node.has_brackets;
            enclosed.push(answer);
            answer
        }));
        Self { written, enclosed, separators, skeleton }
    }

    /// The attempt with just the brackets that the rules ask for.
    fn needed(job: Job) -> Self {
        Self::new(job, &mut |_, choice| matches!(choice, Choice::Brackets(node) if node.is_needed))
    }

    fn has(&self, skeleton: &[usize]) -> bool {
        skeleton.iter().rev().eq(&self.skeleton)
    }

    fn reads_back(&self, job: Job, limits: &Limits) -> bool {
        matches!(read(job, &self.written.text, limits), Reading::Skeleton(skeleton) if self.has(&skeleton))
    }
}

/// Sequences of up to `longest` elements start with a last separator.
fn by_pruning(job: Job, longest: usize, failed: Option<&str>, spent: &Cell<usize>) -> Option<Attempt> {
    let strategies: [fn(Candidate) -> bool; 4] =
        [|_| false, |node| node.is_open && !node.is_empty, |node| !node.is_empty, |_| true];
    let mut last_tried = failed.map(str::to_owned);
    for adds in strategies {
        let attempt = Attempt::new(job, &mut |_, choice| match choice {
            Choice::Brackets(node) => node.is_needed || adds(node),
            Choice::LastSeparator { length, .. } => length <= longest,
        });
        if last_tried.as_ref() != Some(&attempt.written.text) && attempt.reads_back(job, &Limits::default()) {
            // The rules for brackets do not know that a last separator closes an edge.
            let found = prune(job, prune_productions(job, attempt), true, spent);
            return Some(if found.written.is_doubtful || !found.separators.is_empty() {
                prune(job, found, false, spent)
            } else {
                found
            });
        }
        last_tried = Some(attempt.written.text);
    }
    None
}

/// Takes the last separators away from each production that needs none of them. In a long text that is
/// far cheaper than finding out one by one.
fn prune_productions(job: Job, mut best: Attempt) -> Attempt {
    let mut productions: Vec<ProductionId> = best.separators.iter().map(|&(production, _)| production).collect();
    productions.sort_unstable();
    productions.dedup();
    for &spared in &productions {
        let trial = Attempt::new(job, &mut |number, choice| {
            best.enclosed[number] && !matches!(choice, Choice::LastSeparator { production, .. } if production == spared)
        });
        if trial.reads_back(job, &Limits::default()) {
            best = trial;
        }
    }
    best
}

/// Takes away as many brackets and last separators as it can. With `keeps_needed`, the brackets that the rules
/// ask for stay, which leaves far fewer to be found.
fn prune(job: Job, mut best: Attempt, keeps_needed: bool, spent: &Cell<usize>) -> Attempt {
    let limits = Limits::default().max_steps(TRIAL_STEPS);
    let mut kept = best.enclosed.clone();
    let halves = |Range { start, end }| [start..usize::midpoint(start, end), usize::midpoint(start, end)..end];
    let mut shrank = true;
    // A pair may have been needed only because of another that was removed later, so this repeats.
    while std::mem::take(&mut shrank) {
        let nodes: Vec<usize> = (0..kept.len()).filter(|&node| kept[node]).collect();
        let mut todo = Vec::from(halves(0..nodes.len()));
        while let Some(range) = todo.pop().filter(|_| spent.get() < PRUNING_BUDGET) {
            if range.is_empty() {
                continue;
            }
            nodes[range.clone()].iter().for_each(|&node| kept[node] = false);
            let trial = Attempt::new(job, &mut |number, choice| {
                kept[number] || (keeps_needed && matches!(choice, Choice::Brackets(node) if node.is_needed))
            });
            spent.set(spent.get() + trial.written.text.len());
            if trial.reads_back(job, &limits) {
                (best, shrank) = (trial, true);
            } else {
                nodes[range.clone()].iter().for_each(|&node| kept[node] = true);
                todo.extend(halves(range.clone()).into_iter().filter(|_| range.len() > 1));
            }
        }
    }
    best
}

fn by_trying_all(job: Job, longest: usize) -> Option<Attempt> {
    let Attempt { enclosed, written, .. } =
        Attempt::new(job, &mut |_, choice| !matches!(choice, Choice::LastSeparator { length, .. } if length > longest));
    let places: Vec<usize> = (0..enclosed.len()).filter(|&node| enclosed[node]).collect();
    if places.len() > FEW_PLACES || written.text.len() << places.len() > PRUNING_BUDGET {
        return None;
    }
    // Counting up puts each set of places after all its subsets. So the first set that works has no needless
    // pair.
    let is_chosen = |choice: usize, node| places.binary_search(&node).is_ok_and(|place| choice >> place & 1 == 1);
    let mut attempts = (0..1 << places.len()).map(|choice| Attempt::new(job, &mut |node, _| is_chosen(choice, node)));
    attempts.find(|attempt| attempt.reads_back(job, &Limits::default().max_steps(TRIAL_STEPS)))
}
