//! Compiles a regular expression to a [`Dfa`]: Thompson's construction, then subsets.

use super::Dfa;
use crate::numbering::Numbering;
use regex_syntax::hir::{Class, Hir, HirKind};

const MAX_NFA_STATES: usize = 20_000;
const MAX_DFA_STATES: usize = 4096;
const MAX_SUBSET_WORK: usize = 5_000_000;
const TOO_LARGE: &str =
    "this regular expression is too large for a token; simplify it, or split it into several tokens";

/// The first and the last code point of each.
type Ranges = Vec<(usize, usize)>;

enum State {
    Accept,
    /// A character of the set with this index leads to that state.
    Take(usize, usize),
    /// The alternatives, most preferred first.
    Split(Vec<usize>),
}

struct Nfa {
    states: Vec<State>,
    sets: Numbering<Ranges>,
    /// Counts repetitions too, since those of the empty text add no state.
    size: usize,
    /// With a lazy repetition, the author means the first match and not the longest.
    lazy: bool,
}

const ACCEPT: usize = 0;

impl Dfa {
    /// Fails with a message for the author of the grammar.
    pub(crate) fn compile(regex: &str) -> Result<Self, String> {
        let hir = regex_syntax::parse(regex).map_err(|error| {
            let (reason, offset) = match &error {
                regex_syntax::Error::Parse(error) => (error.kind().to_string(), error.span().start.offset),
                regex_syntax::Error::Translate(error) => (error.kind().to_string(), error.span().start.offset),
                other => (other.to_string(), 0),
            };
            format!("invalid regular expression: {reason}, at character {}", regex[..offset].chars().count() + 1)
        })?;
        let mut nfa = Nfa { states: vec![State::Accept], sets: Numbering::new(), size: 0, lazy: false };
        let start = nfa.add(&hir, ACCEPT)?;
        nfa.determinize(start)
    }
}

impl Nfa {
    fn push(&mut self, state: State) -> usize {
        self.size += 1;
        self.states.push(state);
        self.states.len() - 1
    }

    fn take(&mut self, ranges: Ranges, next: usize) -> usize {
        let set = self.sets.id(ranges);
        self.push(State::Take(set, next))
    }

    /// Adds states that match `hir` and go on to `next`, and returns the first.
    fn add(&mut self, hir: &Hir, next: usize) -> Result<usize, String> {
        self.size += 1;
        if self.size > 2 * MAX_NFA_STATES {
            return Err(TOO_LARGE.to_owned());
        }
        Ok(match hir.kind() {
            HirKind::Empty => next,
            HirKind::Literal(literal) => {
                let mut start = next;
                for c in String::from_utf8_lossy(&literal.0).chars().rev() {
                    start = self.take(vec![(c as usize, c as usize)], start);
                }
                start
            }
            HirKind::Class(class) => self.take(ranges(class), next),
            HirKind::Look(_) => {
                return Err("a token cannot use `^`, `$` or `\\b`; remove it, as a token is the longest match from where it starts".to_owned());
            }
            HirKind::Capture(group) => self.add(&group.sub, next)?,
            HirKind::Concat(parts) => {
                let mut start = next;
                for part in parts.iter().rev() {
                    start = self.add(part, start)?;
                }
                start
            }
            HirKind::Alternation(parts) => {
                let mut starts = Vec::new();
                for part in parts {
                    starts.push(self.add(part, next)?);
                }
                self.push(State::Split(starts))
            }
            HirKind::Repetition(repeat) => {
                self.lazy |= !repeat.greedy;
                let choice = |more| State::Split(if repeat.greedy { vec![more, next] } else { vec![next, more] });
                let mut start = next;
                if let Some(max) = repeat.max {
                    for _ in repeat.min..max {
                        let more = self.add(&repeat.sub, start)?;
                        start = self.push(choice(more));
                    }
                } else {
                    start = self.push(State::Accept);
                    self.states[start] = choice(self.add(&repeat.sub, start)?);
                }
                for _ in 0..repeat.min {
                    start = self.add(&repeat.sub, start)?;
                }
                start
            }
        })
    }

    /// The states that `from` reach on no input.
    fn closure(&self, mut from: Vec<usize>, seen: &mut [usize], stamp: usize) -> Vec<usize> {
        let mut reached = Vec::new();
        from.reverse();
        while let Some(state) = from.pop() {
            match &self.states[state] {
                _ if std::mem::replace(&mut seen[state], stamp) == stamp => {}
                State::Split(choices) => choices.iter().rev().for_each(|&choice| from.push(choice)),
                State::Accept if self.lazy => {
                    reached.push(state);
                    break;
                }
                _ => reached.push(state),
            }
        }
        if !self.lazy {
            reached.sort_unstable();
        }
        reached
    }

    fn determinize(&self, start: usize) -> Result<Dfa, String> {
        // ASCII and the surrogates end runs, so that every class has a character to stand for it.
        let mut ends = vec![0, 0x80, 0xe000];
        for set in &self.sets.keys {
            for &(first, last) in set {
                ends.extend_from_slice(&[first, last + 1]);
            }
        }
        ends.sort_unstable();
        ends.dedup();

        // A class is the characters that belong to the same sets.
        let mut classes = Numbering::new();
        let mut class_of = |c: usize| {
            let mut member = Vec::new();
            for set in &self.sets.keys {
                member.push(set.get(set.partition_point(|range| range.1 < c)).is_some_and(|range| range.0 <= c));
            }
            classes.id(member) as u16
        };
        let (mut run_starts, mut run_classes, mut ascii_classes) = (Vec::new(), Vec::new(), Vec::new());
        for &c in &ends {
            run_starts.push(c as u32);
            run_classes.push(class_of(c));
        }
        for c in 0..128 {
            ascii_classes.push(class_of(c));
        }

        // The empty subset is the dead state.
        let (mut seen, mut work, mut subsets) = (vec![0; self.states.len()], 1, Numbering::new());
        subsets.id(Vec::new());
        subsets.id(self.closure(vec![start], &mut seen, work));
        let (mut transitions, mut accepting) = (Vec::new(), Vec::new());
        while let Some(subset) = subsets.keys.get(accepting.len()).cloned() {
            for member in &classes.keys {
                let mut moved = Vec::new();
                for &state in &subset {
                    if let State::Take(set, next) = self.states[state]
                        && member[set]
                    {
                        moved.push(next);
                    }
                }
                work += 1 + subset.len();
                transitions.push(subsets.id(self.closure(moved, &mut seen, work)) as u16);
                if subsets.keys.len() > MAX_DFA_STATES || work > MAX_SUBSET_WORK {
                    return Err(TOO_LARGE.to_owned());
                }
            }
            accepting.push(subset.contains(&ACCEPT));
        }
        Ok(Dfa { run_starts, run_classes, ascii_classes, classes: classes.keys.len(), transitions, accepting })
    }
}

fn ranges(class: &Class) -> Ranges {
    let mut ranges = Vec::new();
    match class {
        Class::Unicode(class) => {
            for range in class.ranges() {
                ranges.push((range.start() as usize, range.end() as usize));
            }
        }
        Class::Bytes(class) => {
            for range in class.ranges() {
                ranges.push((range.start() as usize, range.end() as usize));
            }
        }
    }
    ranges
}

#[cfg(test)]
mod tests {
    use super::Dfa;

    #[test]
    fn whole_texts_match_as_the_syntax_says() {
        for (regex, yes, no) in [
            (r"a|ab", "ab", "b"),
            (r"[0-9]{2,3}", "123", "1234"),
            (r"(?i)straße", "STRAßE", "strase"),
            (r"\p{Greek}+", "λπ", "λx"),
            (r"<.*?>", "<a>", "<a>b>"),
            (r"(a*)*b", "aab", "aa"),
        ] {
            let dfa = Dfa::compile(regex).unwrap();
            assert!(dfa.matches(yes) && !dfa.matches(no), "{regex}");
            assert!(dfa.matches(&dfa.shortest_match().unwrap()), "{regex}");
        }
    }

    #[test]
    fn explosive_expressions_are_refused() {
        for regex in [r"[ab]*a[ab]{20}", r"(a{1000}){1000}", r"((){1000}){4000000000}x{100000}"] {
            assert!(Dfa::compile(regex).unwrap_err().contains("too large"), "{regex}");
        }
    }
}
