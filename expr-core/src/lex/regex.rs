//! Compiles a regular expression to a [`Dfa`]: Thompson's construction, then subsets.

use super::dfa::{DEAD, Dfa};
use regex_syntax::hir::{Class, Hir, HirKind};
use std::collections::HashMap;

const MAX_NFA_STATES: usize = 20_000;
const MAX_DFA_STATES: usize = 4096;
const MAX_SUBSET_WORK: usize = 5_000_000;
const TOO_LARGE: &str =
    "this regular expression is too large for a token; simplify it, or split it into several tokens";

type Ranges = Vec<(u32, u32)>;

enum State {
    Accept,
    /// A character of the set with this index leads to that state.
    Take(usize, usize),
    /// The alternatives, most preferred first.
    Split(Vec<usize>),
}

struct Nfa {
    states: Vec<State>,
    sets: Vec<Ranges>,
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
        let mut nfa = Nfa { states: vec![State::Accept], sets: Vec::new(), size: 0, lazy: false };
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
        let set = self.sets.iter().position(|known| *known == ranges).unwrap_or_else(|| {
            self.sets.push(ranges);
            self.sets.len() - 1
        });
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
            HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0)
                .chars()
                .rev()
                .fold(next, |next, c| self.take(vec![(c.into(), c.into())], next)),
            HirKind::Class(Class::Unicode(class)) => {
                self.take(class.iter().map(|range| (range.start().into(), range.end().into())).collect(), next)
            }
            HirKind::Class(Class::Bytes(class)) => {
                self.take(class.iter().map(|range| (range.start().into(), range.end().into())).collect(), next)
            }
            HirKind::Look(_) => {
                return Err("a token cannot use `^`, `$` or `\\b`; remove it, as a token is the longest match from where it starts".to_owned());
            }
            HirKind::Capture(group) => self.add(&group.sub, next)?,
            HirKind::Concat(parts) => parts.iter().rev().try_fold(next, |next, part| self.add(part, next))?,
            HirKind::Alternation(parts) => {
                let starts = parts.iter().map(|part| self.add(part, next)).collect::<Result<_, _>>()?;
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
                (0..repeat.min).try_fold(start, |next, _| self.add(&repeat.sub, next))?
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
                State::Split(choices) => from.extend(choices.iter().rev()),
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
        let ends = self.sets.iter().flatten().flat_map(|&(first, last)| [first, last + 1]);
        // ASCII and the surrogates end runs, so that every class has a character to stand for it.
        let mut run_starts: Vec<u32> = ends.chain([0, 0x80, 0xe000]).collect();
        run_starts.sort_unstable();
        run_starts.dedup();

        // A class is the characters that belong to the same sets.
        let mut classes: Vec<Vec<bool>> = Vec::new();
        let mut class_of = |c: u32| {
            let holds =
                |set: &Ranges| set.get(set.partition_point(|range| range.1 < c)).is_some_and(|range| range.0 <= c);
            let member: Vec<bool> = self.sets.iter().map(holds).collect();
            classes.iter().position(|known| *known == member).unwrap_or_else(|| {
                classes.push(member);
                classes.len() - 1
            }) as u16
        };
        let run_classes = run_starts.iter().map(|&c| class_of(c)).collect();
        let ascii_classes = (0..128).map(class_of).collect();

        let (mut seen, mut work) = (vec![0; self.states.len()], 1);
        let mut subsets = vec![Vec::new(), self.closure(vec![start], &mut seen, work)];
        let mut ids = HashMap::from([(Vec::new(), DEAD)]);
        let mut transitions = Vec::new();
        let mut current = 0;
        while current < subsets.len() {
            for member in &classes {
                let moved = subsets[current].iter().filter_map(|&state| match self.states[state] {
                    State::Take(set, next) if member[set] => Some(next),
                    _ => None,
                });
                work += 1 + subsets[current].len();
                let target = self.closure(moved.collect(), &mut seen, work);
                transitions.push(*ids.entry(target).or_insert_with_key(|target| {
                    subsets.push(target.clone());
                    (subsets.len() - 1) as u16
                }));
                if subsets.len() > MAX_DFA_STATES || work > MAX_SUBSET_WORK {
                    return Err(TOO_LARGE.to_owned());
                }
            }
            current += 1;
        }
        let accepting = subsets.iter().map(|subset| subset.contains(&ACCEPT)).collect();
        Ok(Dfa { run_starts, run_classes, ascii_classes, classes: classes.len(), transitions, accepting })
    }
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
