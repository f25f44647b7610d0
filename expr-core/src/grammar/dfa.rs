//! A token's spelling, as a deterministic automaton over classes of characters.

use crate::support::wire::wire;

pub(crate) const DEAD: u16 = 0;
pub(crate) const START: u16 = 1;

/// A compiled regular expression.
#[derive(Clone, Debug)]
pub struct Dfa {
    /// The first code point of each run of characters that behave alike. The first run starts at 0.
    pub(crate) run_starts: Vec<u32>,
    pub(crate) run_classes: Vec<u16>,
    /// The class of each ASCII character.
    pub(crate) ascii_classes: Vec<u16>,
    pub(crate) classes: usize,
    /// The next state, for each state and each class.
    pub(crate) transitions: Vec<u16>,
    pub(crate) accepting: Vec<bool>,
    /// Whether each state accepts only where no word character follows, because of a final `\b`.
    pub(crate) needs_boundary: Vec<bool>,
}

wire!(struct Dfa { run_starts, run_classes, ascii_classes, classes, transitions, accepting, needs_boundary });

impl Dfa {
    #[inline]
    pub(crate) fn step(&self, state: u16, c: char) -> u16 {
        self.transitions[state as usize * self.classes + self.class(c) as usize]
    }

    pub(crate) fn accepts(&self, state: u16) -> bool {
        self.accepting[state as usize]
    }

    #[cfg(feature = "run-time")]
    pub(crate) fn states(&self) -> usize {
        self.accepting.len()
    }

    pub(crate) fn is_final(&self, state: u16) -> bool {
        self.transitions[state as usize * self.classes..][..self.classes].iter().all(|&next| next == DEAD)
    }

    /// The state to which `text` leads from `state`.
    pub(crate) fn after(&self, mut state: u16, text: &str) -> u16 {
        for c in text.chars() {
            state = self.step(state, c);
        }
        state
    }

    /// Whether the whole of `text` matches.
    pub(crate) fn matches(&self, text: &str) -> bool {
        self.accepts(self.after(START, text))
    }

    /// Whether a match that does not start with `"` can hold white space.
    pub(crate) fn spans_blanks_unquoted(&self) -> bool {
        let mut seen = vec![false; self.accepting.len()];
        let mut todo = vec![START];
        let alphabet = self.alphabet();
        while let Some(state) = todo.pop() {
            for &c in &alphabet {
                let next = if state == START && c == '"' { DEAD } else { self.step(state, c) };
                if next != DEAD && c.is_whitespace() {
                    return true;
                }
                if next != DEAD && !std::mem::replace(&mut seen[next as usize], true) {
                    todo.push(next);
                }
            }
        }
        false
    }

    /// All of ASCII, and one character of every other class. The most readable characters come first.
    pub(crate) fn alphabet(&self) -> Vec<char> {
        let unreadability = |c: char| match c {
            _ if c.is_ascii_alphanumeric() => 0,
            _ if c.is_ascii_graphic() => 1,
            ' ' => 2,
            _ => 3,
        };
        let mut alphabet = Vec::new();
        for rank in 0..4u8 {
            for byte in 0..128u8 {
                if unreadability(byte as char) == rank {
                    alphabet.push(byte as char);
                }
            }
        }
        let mut seen = vec![false; self.classes];
        for run in 0..self.run_starts.len() {
            if let Some(c) = char::from_u32(self.run_starts[run])
                && !c.is_ascii()
                && !std::mem::replace(&mut seen[self.run_classes[run] as usize], true)
            {
                alphabet.push(c);
            }
        }
        alphabet
    }

    pub(crate) fn shortest_match(&self) -> Option<String> {
        self.shortest_ending(START, &self.alphabet())
    }

    /// For each character that a match can start with, that and the last character of a shortest such
    /// match. The pair of the shortest match of all comes first.
    pub(crate) fn ends_of_matches(&self) -> Vec<[char; 2]> {
        let alphabet = self.alphabet();
        let mut pairs: Vec<(usize, [char; 2])> = Vec::new();
        for &first in alphabet.iter().filter(|&&c| self.step(START, c) != DEAD) {
            let Some(rest) = self.shortest_ending(self.step(START, first), &alphabet) else { continue };
            let (length, last) = (rest.chars().count(), rest.chars().next_back().unwrap_or(first));
            pairs.insert(pairs.partition_point(|pair| pair.0 <= length), (length, [first, last]));
        }
        pairs.iter().map(|pair| pair.1).collect()
    }

    /// The first character of each run of characters that the automaton treats alike.
    #[cfg(feature = "compile-time")]
    pub(crate) fn run_starts(&self) -> impl Iterator<Item = char> {
        self.run_starts.iter().filter_map(|&start| char::from_u32(start))
    }

    /// The number of the class of `c`. The characters of a class lead to the same states.
    #[inline]
    pub(crate) fn class(&self, c: char) -> u16 {
        match self.ascii_classes.get(c as usize) {
            Some(class) => *class,
            None => self.run_classes[self.run_starts.partition_point(|&start| start <= c as u32) - 1],
        }
    }

    /// Whether a match can hold `c`.
    #[cfg(feature = "run-time")]
    pub(crate) fn can_hold(&self, c: char) -> bool {
        (START..self.states() as u16).any(|state| self.step(state, c) != DEAD)
    }

    /// Whether no match is the start of a longer one, as with a string that ends at its quote.
    #[cfg(feature = "run-time")]
    pub(crate) fn is_prefix_free(&self) -> bool {
        (START..self.states() as u16).all(|state| !self.accepts(state) || self.is_final(state))
    }

    fn shortest_ending(&self, from: u16, alphabet: &[char]) -> Option<String> {
        let mut seen = vec![false; self.accepting.len()];
        let (mut queue, mut done) = (vec![(from, String::new())], 0);
        while let Some((state, text)) = queue.get_mut(done) {
            let (state, text) = (*state, std::mem::take(text));
            done += 1;
            if self.accepts(state) {
                return Some(text);
            }
            for &c in alphabet {
                let next = self.step(state, c);
                if next != DEAD && !std::mem::replace(&mut seen[next as usize], true) {
                    queue.push((next, format!("{text}{c}")));
                }
            }
        }
        None
    }

    /// A match that starts with `prefix`, if `number` leads to one. The digits of the number choose the characters
    /// that follow, so small numbers give short and readable texts.
    #[cfg(feature = "run-time")]
    #[inline]
    pub(crate) fn nth_match(&self, prefix: &str, mut number: usize) -> Option<String> {
        let (mut text, mut state) = (prefix.to_owned(), self.after(START, prefix));
        let alphabet = if state == DEAD { return None } else { self.alphabet() };
        while let Some(rest) = number.checked_sub(1) {
            let choices: Vec<char> = alphabet.iter().copied().filter(|&c| self.step(state, c) != DEAD).collect();
            let c = choices[rest.checked_rem(choices.len())?];
            text.push(c);
            (state, number) = (self.step(state, c), rest / choices.len());
        }
        Some(text + &self.shortest_ending(state, &alphabet)?)
    }

    /// A matching text of about `length` characters. `below(n)` chooses a number less than `n`.
    #[cfg(feature = "run-time")]
    #[inline]
    pub(crate) fn random_match(&self, length: usize, below: &mut dyn FnMut(usize) -> usize) -> Option<String> {
        let alphabet = self.alphabet();
        let (mut text, mut state) = (String::new(), START);
        for _ in 0..length {
            let mut choices: Vec<char> = alphabet.iter().copied().filter(|&c| self.step(state, c) != DEAD).collect();
            if choices.iter().any(|c| !c.is_control()) {
                choices.retain(|c| !c.is_control());
            }
            if choices.is_empty() {
                break;
            }
            let c = choices[below(choices.len())];
            text.push(c);
            state = self.step(state, c);
        }
        Some(text + &self.shortest_ending(state, &alphabet)?)
    }
}
