//! Reads the text back, to find the brackets that the rules of `brackets` cannot.
//!
//! Those rules know nothing of ambiguity, and they find a node's edges before they know which empty
//! nodes get brackets. If the text does not read back, brackets go everywhere, and are then taken
//! away, in halves, while it still does. If brackets do not help, the same is done with last
//! separators, which tell `(a,)` from `(a)`.

use super::plan::Printer;
use super::writer::{Candidate, Choice, Job, Written};
use crate::grammar::ProductionId;
use crate::run_time::parse::Limits;
use crate::run_time::reflection::reflect::Field;
use crate::support::error::{ErrorKind, Fault};
use std::ops::Range;

/// How many bytes may be read back while brackets are taken away. The brackets that are left after that stay.
const PRUNING_BUDGET: usize = 1 << 21;
const TRIAL_STEPS: usize = 100_000;
/// Brackets can also make a text ambiguous. So if there are no more places for them than this, every choice is
/// tried.
const FEW_PLACES: usize = 8;

pub(super) fn settle(job: Job) -> Written {
    let parser = job.tree.__language().parser();
    let plain = job.write(None);
    let is_sure = !plain.is_doubtful && (parser.tables.is_deterministic() || plain.problem.is_some());
    if is_sure || parser.grammar.sorts[job.sort].generic {
        return plain;
    }
    let fault = match parser.recognise(job.sort, &plain.text, &Limits::default()) {
        Err(fault) if matches!(fault.kind, ErrorKind::Ambiguous | ErrorKind::Limit) => Some(fault),
        _ if plain.is_doubtful => None,
        _ => return plain,
    };
    let failed = fault.as_ref().map(|_| plain.text.as_str());
    let found = by_pruning(job, 0, failed).or_else(|| by_trying_all(job, 0)).or_else(|| {
        Printer::of(job.tree.__language()).has_trailing.then_some(())?;
        // Sequences of one element are the usual case, and leave fewer separators to take away.
        by_pruning(job, 1, failed)
            .or_else(|| by_pruning(job, usize::MAX, failed))
            .or_else(|| by_trying_all(job, usize::MAX))
    });
    match (found, fault) {
        (Some(found), _) => found.written,
        (None, _) if plain.problem.is_some() => plain,
        (None, fault) => marked(job, plain, fault),
    }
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
    /// What [`Parser::recognise`](crate::run_time::parse::Parser::recognise) gives for the tree, backwards.
    skeleton: Vec<usize>,
}

impl Attempt {
    /// `encloses` is asked each choice, with its number.
    fn new(job: Job, encloses: &mut dyn FnMut(usize, Choice) -> bool) -> Self {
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
            let answer = node.has_brackets && encloses(enclosed.len(), choice);
            enclosed.push(answer);
            answer
        }));
        Self { written, enclosed, separators, skeleton }
    }

    fn reads_back(&self, job: Job, limits: &Limits) -> bool {
        let parsed = job.tree.__language().parser().recognise(job.sort, &self.written.text, limits);
        parsed.is_ok_and(|skeleton| skeleton.iter().rev().eq(&self.skeleton))
    }
}

/// Sequences of up to `longest` elements start with a last separator. `failed` is a text that is known
/// not to read back.
fn by_pruning(job: Job, longest: usize, failed: Option<&str>) -> Option<Attempt> {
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
            let found = prune(job, prune_productions(job, attempt), true);
            return Some(if found.written.is_doubtful || !found.separators.is_empty() {
                prune(job, found, false)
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
fn prune(job: Job, mut best: Attempt, keeps_needed: bool) -> Attempt {
    let limits = Limits::default().max_steps(TRIAL_STEPS);
    let mut kept = best.enclosed.clone();
    let halves = |Range { start, end }| [start..usize::midpoint(start, end), usize::midpoint(start, end)..end];
    let (mut spent, mut shrank) = (0, true);
    // A pair may have been needed only because of another that was removed later, so this repeats.
    while std::mem::take(&mut shrank) {
        let nodes: Vec<usize> = (0..kept.len()).filter(|&node| kept[node]).collect();
        let mut todo = Vec::from(halves(0..nodes.len()));
        while let Some(range) = todo.pop().filter(|_| spent < PRUNING_BUDGET) {
            if range.is_empty() {
                continue;
            }
            nodes[range.clone()].iter().for_each(|&node| kept[node] = false);
            let trial = Attempt::new(job, &mut |number, choice| {
                kept[number] || (keeps_needed && matches!(choice, Choice::Brackets(node) if node.is_needed))
            });
            spent += trial.written.text.len();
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
