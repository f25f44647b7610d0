//! Compiles a regular expression to a [`Dfa`]: Thompson's construction, then subsets.
//!
//! A token is the longest match, so the choices of an expression normally have no order. A lazy
//! repetition is the exception. It prefers to stop, and once the rest of the expression has matched,
//! the threads that went on repeating are dropped. No other thread is, so in `"[^"]*"|""".*?"""`
//! the match `""` of the first alternative does not end the second.

use crate::grammar::dfa::Dfa;
use crate::support::numbering::Numbering;
use regex_syntax::hir::{Class, Hir, HirKind, Look};

const MAX_NFA_STATES: usize = 20_000;
const MAX_DFA_STATES: usize = 4096;
const MAX_SUBSET_WORK: usize = 5_000_000;
/// How many ordered choices may be open inside one another. The subset construction recurses on them.
const MAX_OPEN_CHOICES: usize = 200;
const TOO_LARGE: &str =
    "this regular expression is too large for a token; simplify it, or split it into several tokens";

/// The first and the last code point of each range.
type Ranges = Vec<(usize, usize)>;

enum State {
    Accept,
    /// A character of the set with this index leads to that state.
    Take(usize, usize),
    /// Leads to all of these states, and the longest match wins.
    Split(Vec<usize>),
    /// Leads to all of these states, and a match from an earlier one ends the later ones.
    Ordered(Vec<usize>),
}

struct Nfa {
    states: Vec<State>,
    sets: Numbering<Ranges>,
    /// Counts repetitions too, since those of the empty text add no state.
    size: usize,
    /// Whether the states that are being added lie inside a lazy repetition. Choices there are ordered
    /// too, so that `"(\\.|.)*?"` takes a backslash as the start of an escape.
    is_lazy: bool,
}

/// The states that the NFA is in at once, which make one state of the DFA.
#[derive(Clone, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Threads {
    /// The states that do not compete with one another.
    states: Vec<usize>,
    /// For each ordered choice that is still open, the threads of its branches, most preferred first.
    choices: Vec<Vec<Threads>>,
}

const ACCEPT: usize = 0;
/// Accepts if no word character follows.
const ACCEPT_AT_BOUNDARY: usize = 1;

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
        let mut nfa =
            Nfa { states: vec![State::Accept, State::Accept], sets: Numbering::new(), size: 0, is_lazy: false };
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

    fn choice(&self, branches: Vec<usize>) -> State {
        if self.is_lazy { State::Ordered(branches) } else { State::Split(branches) }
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
            HirKind::Look(Look::WordUnicode | Look::WordAscii) if matches!(next, ACCEPT | ACCEPT_AT_BOUNDARY) => {
                ACCEPT_AT_BOUNDARY
            }
            HirKind::Look(_) => {
                return Err("a token cannot use `^` or `$`, and `\\b` only at its end; remove it, as a token is the longest match from where it starts".to_owned());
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
                self.push(self.choice(starts))
            }
            HirKind::Repetition(repeat) => {
                let was_lazy = self.is_lazy;
                self.is_lazy |= !repeat.greedy;
                let order = |more| if repeat.greedy { vec![more, next] } else { vec![next, more] };
                let mut start = next;
                if let Some(max) = repeat.max {
                    for _ in repeat.min..max {
                        let more = self.add(&repeat.sub, start)?;
                        start = self.push(self.choice(order(more)));
                    }
                } else {
                    start = self.push(State::Accept);
                    let more = self.add(&repeat.sub, start)?;
                    self.states[start] = self.choice(order(more));
                }
                for _ in 0..repeat.min {
                    start = self.add(&repeat.sub, start)?;
                }
                self.is_lazy = was_lazy;
                start
            }
        })
    }

    /// Where `threads` are after a character. `member` tells which sets hold that character.
    fn step(&self, threads: &Threads, member: &[bool]) -> Threads {
        let mut moved = Threads::default();
        for &state in &threads.states {
            if let State::Take(set, next) = self.states[state]
                && member[set]
            {
                moved.states.push(next);
            }
        }
        for branches in &threads.choices {
            moved.choices.push(branches.iter().map(|branch| self.step(branch, member)).collect());
        }
        moved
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
        let mut closure = Closure { nfa: self, seen: vec![0; self.states.len()], work: 0, taken: Vec::new() };
        let mut subsets = Numbering::new();
        subsets.id(Threads::default());
        subsets.id(closure.of(Threads::at(start), 0)?);
        let (mut transitions, mut accepting, mut needs_boundary) = (Vec::new(), Vec::new(), Vec::new());
        while let Some(subset) = subsets.keys.get(accepting.len()).cloned() {
            for member in &classes.keys {
                closure.work += subset.states.len();
                transitions.push(subsets.id(closure.of(self.step(&subset, member), 0)?) as u16);
                if subsets.keys.len() > MAX_DFA_STATES {
                    return Err(TOO_LARGE.to_owned());
                }
            }
            let (always, at_boundary) = (subset.holds(ACCEPT), subset.holds(ACCEPT_AT_BOUNDARY));
            accepting.push(always || at_boundary);
            needs_boundary.push(at_boundary && !always);
        }
        let classes = classes.keys.len();
        Ok(Dfa { run_starts, run_classes, ascii_classes, classes, transitions, accepting, needs_boundary })
    }
}

impl Threads {
    fn at(state: usize) -> Self {
        Self { states: vec![state], choices: Vec::new() }
    }

    fn holds(&self, state: usize) -> bool {
        self.states.contains(&state) || self.choices.iter().flatten().any(|branch| branch.holds(state))
    }

    fn add_states_to(&self, all: &mut Vec<usize>) {
        all.extend_from_slice(&self.states);
        self.choices.iter().flatten().for_each(|branch| branch.add_states_to(all));
    }
}

/// Follows the steps that read no character.
struct Closure<'a> {
    nfa: &'a Nfa,
    /// For each state, the value of `work` when it was last visited.
    seen: Vec<usize>,
    work: usize,
    /// The states that a preferred branch is in already. A later branch would gain nothing from them.
    taken: Vec<usize>,
}

impl Closure<'_> {
    /// The result is in a normal form, so that equal sets of threads get one state of the DFA.
    fn of(&mut self, Threads { states: mut todo, choices }: Threads, depth: usize) -> Result<Threads, String> {
        self.work += 1 + self.taken.len();
        if self.work > MAX_SUBSET_WORK || depth > MAX_OPEN_CHOICES {
            return Err(TOO_LARGE.to_owned());
        }
        let (mut reached, mut new_choices) = (Threads::default(), Vec::new());
        while let Some(state) = todo.pop() {
            match &self.nfa.states[state] {
                _ if std::mem::replace(&mut self.seen[state], self.work) == self.work => {}
                _ if self.taken.contains(&state) => {}
                State::Split(branches) => todo.extend_from_slice(branches),
                State::Ordered(branches) => new_choices.push((state, branches)),
                State::Accept | State::Take(..) => reached.states.push(state),
            }
        }
        for branches in choices {
            self.add_choice(branches, depth, &mut reached)?;
        }
        for (state, branches) in new_choices {
            // A repetition of the empty text leads back to the same choice.
            self.taken.push(state);
            self.add_choice(branches.iter().map(|&branch| Threads::at(branch)).collect(), depth, &mut reached)?;
            self.taken.pop();
        }
        reached.states.sort_unstable();
        reached.states.dedup();
        for choice in std::mem::take(&mut reached.choices) {
            if let Err(index) = reached.choices.binary_search(&choice) {
                reached.choices.insert(index, choice);
            }
        }
        Ok(reached)
    }

    fn add_choice(&mut self, branches: Vec<Threads>, depth: usize, reached: &mut Threads) -> Result<(), String> {
        let (taken_outside, mut alive) = (self.taken.len(), Vec::new());
        for branch in branches {
            let mut branch = self.of(branch, depth + 1)?;
            let has_matched = branch.holds(ACCEPT);
            branch.add_states_to(&mut self.taken);
            match (&branch.states[..], &mut branch.choices[..]) {
                ([], []) => {}
                ([], [inner]) => alive.append(inner),
                _ => alive.push(branch),
            }
            if has_matched {
                break;
            }
        }
        self.taken.truncate(taken_outside);
        match &mut alive[..] {
            [] => {}
            [only] => {
                reached.states.append(&mut only.states);
                reached.choices.append(&mut only.choices);
            }
            _ => reached.choices.push(alive),
        }
        Ok(())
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
            (r#""[^"]*"|""".*?""""#, r#""""a"b""""#, r#""""a"""""#),
            (r#""(\\.|.)*?""#, r#""a\"b""#, r#""a\\" "b""#),
            (r"(a|ab|<.*?>)+", "ab<a>ab", "<a>>"),
            (r"<.*?>(a|ab)", "<>ab", "<>a>a"),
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
