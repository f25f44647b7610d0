//! Explains a conflict with a sentence that runs into it.
//!
//! One mistake in a grammar often makes many conflicts, and most of them only follow from it. So
//! several are tried, and the one with the best [`Evidence`] is shown.

use super::Tables;
use super::automaton::{Automaton, Reduction};
use crate::cfg::shape::{Kind, column};
use crate::cfg::{Action, Cfg, TokenSet};
use crate::earley::{Chart, Earley, Input};
use crate::grammar::{Atom, END, Grammar};
use crate::wording;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

/// Yields can double with each sort; an example is cut off here.
const MAX_YIELD: usize = 200;
const MAX_STEPS: usize = 100_000;
/// How many tokens are looked at once an example is known. Each needs an automaton of its own.
const MAX_TOKENS: usize = 6;
/// How many conflicts are tried for each token.
const MAX_SITES: usize = 40;
/// The search leaves out precedence and `!"x"`, so it goes through each state this many times.
const MAX_VISITS: usize = 4;
/// How many endings are tried for each conflict.
const MAX_ENDINGS: usize = 8;

/// Why the linear-time parser does not cover a grammar.
#[derive(Clone, Debug)]
pub struct Conflict {
    /// The production that the parser cannot tell whether to finish.
    pub production: Option<usize>,
    /// What the parser cannot decide, with an example sentence.
    pub message: String,
}

impl Conflict {
    /// The conflict that best shows why the tables of `grammar` are not deterministic.
    pub fn find(grammar: &Grammar) -> Self {
        let explained = Earley::new(grammar, None).ok().and_then(|earley| {
            let shortest = best_example(grammar, &earley, true)?;
            // The shortest phrases may break a `!"x"`, and then those that have none are tried.
            let safer = if shortest.0.is_sentence { None } else { best_example(grammar, &earley, false) };
            Some(safer.filter(|safer| safer.0 > shortest.0).unwrap_or(shortest).1)
        });
        explained.unwrap_or(Self { production: None, message: "its tables would be too large".to_owned() })
    }
}

fn best_example(grammar: &Grammar, earley: &Earley, allows_bans: bool) -> Option<(Evidence, Conflict)> {
    let (cfg, yields) = (&earley.cfg, &shortest_yields(grammar, &earley.cfg, allows_bans));
    let merged = TokenSet::empty(cfg.tokens);
    let merged = Automaton::new(cfg, &merged)?;
    let search = |token| Search { grammar, earley, automaton: &merged, yields, token };
    let (mut tokens, disputed): (Vec<usize>, Vec<usize>) = (Tables::build(cfg).1.iter())
        .partition(|&token| (0..merged.states.len()).any(|state| search(token).has_two_actions(state)));
    tokens.extend(disputed);

    let mut best: Option<(Evidence, Conflict)> = None;
    for (tried, token) in tokens.into_iter().enumerate() {
        if best.as_ref().is_some_and(|best| best.0 == Evidence::BEST || tried >= MAX_TOKENS) {
            break;
        }
        // A token may be undecided only because states were merged, so they are kept apart on it.
        let mut apart = TokenSet::empty(cfg.tokens);
        apart.insert(token);
        let exact = Automaton::new(cfg, &apart);
        let search = Search { automaton: exact.as_ref().unwrap_or(&merged), ..search(token) };
        for site in search.sites() {
            let (evidence, rest) = search.best_ending(&site);
            if best.as_ref().is_none_or(|best| evidence > best.0) {
                best = Some((evidence, search.explain(&site, rest)));
            }
            if evidence == Evidence::BEST {
                break;
            }
        }
    }
    best
}

/// How well an example shows a mistake in the grammar. The fields are in the order of their weight.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Evidence {
    is_sentence: bool,
    has_two_actions: bool,
    is_ambiguous: bool,
}

impl Evidence {
    const BEST: Self = Self { is_sentence: true, has_two_actions: true, is_ambiguous: true };
}

/// A way to some state: the parser's stack, and the tokens that lead there.
#[derive(Clone)]
struct Path {
    stack: Vec<usize>,
    tokens: Vec<usize>,
}

impl Path {
    fn top(&self) -> usize {
        self.stack[self.stack.len() - 1]
    }
}

struct Search<'a> {
    grammar: &'a Grammar,
    earley: &'a Earley,
    automaton: &'a Automaton<'a>,
    /// For each token, then each column, a shortest run of tokens.
    yields: &'a [Option<Vec<usize>>],
    token: usize,
}

impl Search<'_> {
    /// `rest` is the token and those that end the sentence, if any were found.
    fn explain(&self, site: &Path, rest: Option<Vec<usize>>) -> Conflict {
        let state = site.top();
        let cfg = self.automaton.cfg;
        let (mut options, mut production) = (Vec::new(), None);
        for reduction in &self.reductions(state) {
            options.push(format!("to finish {}", self.name(reduction.shape)));
            production = production.or(cfg.shapes[reduction.shape].production);
        }
        if let Some(next) = self.target(state, self.token) {
            let dot = self.automaton.cores[self.automaton.states[next].core].kernel[0];
            options.push(format!("to go on with {}", self.name(cfg.rules[cfg.dots[dot].rule].shape)));
        }
        let choice = match &options[..] {
            [only] => format!("its precedence allows it {only}"),
            [first, .., last] if first == last => format!("{first} in one way or in another"),
            [first, .., last] => format!("{first} or {last}"),
            [] => unreachable!("a conflict has a reduction"),
        };
        let spell = |words: &mut Vec<String>, tokens: &[usize]| {
            for &token in tokens {
                if token != END {
                    words.push(self.grammar.tokens[token].example());
                }
            }
        };
        let mut words = Vec::new();
        spell(&mut words, &site.tokens);
        let point = words.len();
        match rest {
            Some(rest) => spell(&mut words, &rest),
            _ => {
                spell(&mut words, &[self.token]);
                words.push("…".to_owned());
            }
        }
        let sentence = words.join(" ");
        words.insert(point, "•".to_owned());
        let message = format!(
            "in `{sentence}`, the parser cannot tell before {} at `{}` whether {choice}",
            self.grammar.describe(Atom::Token(self.token)),
            words.join(" "),
        );
        Conflict { production, message }
    }

    /// The ending that makes the best example of `site`, as the general parser judges it.
    fn best_ending(&self, site: &Path) -> (Evidence, Option<Vec<usize>>) {
        let has_two_actions = self.has_two_actions(site.top());
        let mut best = (Evidence { is_sentence: false, has_two_actions, is_ambiguous: false }, None);
        let sort = self.automaton.starts.iter().position(|&start| start == site.stack[0]).unwrap_or(0);
        for rest in self.endings(&site.stack) {
            let mut chart = Chart::new(self.earley, sort, MAX_STEPS);
            if site.tokens.iter().chain(&rest).all(|&token| chart.feed(Input::Token(token)).is_ok()) {
                let evidence =
                    Evidence { is_sentence: true, has_two_actions, is_ambiguous: chart.derivation().is_err() };
                if evidence > best.0 {
                    best = (evidence, Some(rest));
                }
            }
        }
        best
    }

    fn has_two_actions(&self, state: usize) -> bool {
        self.reductions(state).len() + usize::from(self.target(state, self.token).is_some()) > 1
    }

    fn name(&self, shape: usize) -> String {
        let shape = &self.automaton.cfg.shapes[shape];
        match (shape.production, &shape.action) {
            (Some(production), Action::Group) => {
                format!("the brackets of `{}`", self.grammar.sorts[self.grammar.productions[production].sort].name)
            }
            (Some(production), _) => wording::quoted(&self.grammar.production_name(production)),
            (None, Action::Accept) => "the end of the text".to_owned(),
            (None, Action::Measure(_)) => "an optional part".to_owned(),
            (None, Action::FirstElement) => "the first element of a sequence".to_owned(),
            (None, _) => "a later element of a sequence".to_owned(),
        }
    }

    fn target(&self, state: usize, symbol: usize) -> Option<usize> {
        self.automaton.target(state, symbol)
    }

    fn reductions(&self, state: usize) -> Vec<&Reduction> {
        let mut reductions = Vec::new();
        for reduction in &self.automaton.states[state].reductions {
            if reduction.tokens.contains(self.token) {
                reductions.push(reduction);
            }
        }
        reductions
    }

    fn step(&self, path: &Path, symbol: usize) -> Option<Path> {
        let (target, more) = (self.target(path.top(), symbol)?, self.yields[symbol].as_ref()?);
        Some(Path { stack: joined(&path.stack, &[target]), tokens: joined(&path.tokens, more) })
    }

    /// Short ways to the states that cannot decide on the token.
    fn sites(&self) -> Vec<Path> {
        let automaton = self.automaton;
        let mut visits = vec![0; automaton.states.len()];
        let mut queue: VecDeque<Path> =
            automaton.starts.iter().map(|&start| Path { stack: vec![start], tokens: Vec::new() }).collect();
        let (mut sites, mut disputed) = (Vec::new(), Vec::new());
        while let Some(path) = queue.pop_front().filter(|_| sites.len() < MAX_SITES) {
            for step in &automaton.cores[automaton.states[path.top()].core].moves {
                let target = self.target(path.top(), step.symbol).unwrap_or(0);
                if visits[target] < MAX_VISITS
                    && let Some(next) = self.step(&path, step.symbol)
                {
                    visits[target] += 1;
                    queue.push_back(next);
                }
            }
            // A disputed reduction is in doubt only if its phrase began in the state that refuses it.
            for refusal in automaton.refusals.iter().filter(|refusal| refusal.state == path.top()) {
                if disputed.len() < MAX_SITES && refusal.tokens.contains(self.token) {
                    disputed.extend(self.disputed_site(&path, refusal.shape));
                }
            }
            if self.has_two_actions(path.top()) {
                sites.push(path);
            }
        }
        sites.extend(disputed);
        sites
    }

    fn disputed_site(&self, start: &Path, shape: usize) -> Option<Path> {
        let cfg = self.automaton.cfg;
        let end = cfg.shapes[shape].parts.iter().try_fold(start.clone(), |path, part| match part.kind {
            Kind::Token(token) => self.step(&path, token),
            Kind::Base { base, filled, empty } => {
                let over = |is_empty| self.step(&path, cfg.tokens + column(base, is_empty));
                empty.then(|| over(true)).flatten().or_else(|| filled.then(|| over(false)).flatten())
            }
        })?;
        self.reductions(end.top()).iter().any(|reduction| reduction.disputed.contains(self.token)).then_some(end)
    }

    /// Short ends of a sentence, which start with the token, for each action that the parser might take.
    fn endings(&self, stack: &[usize]) -> Vec<Vec<usize>> {
        let cfg = self.automaton.cfg;
        let (mut endings, mut todo) = (Vec::new(), VecDeque::from([stack.to_vec()]));
        for _ in 0..1000 {
            let Some(stack) = todo.pop_front().filter(|_| endings.len() < 2 * MAX_ENDINGS) else { break };
            let top = stack[stack.len() - 1];
            if let Some(next) = self.target(top, self.token) {
                endings.extend(self.completions(&stack, next));
            }
            for reduction in self.reductions(top) {
                let shape = &cfg.shapes[reduction.shape];
                let below = &stack[..stack.len() - shape.parts.len()];
                todo.extend(
                    self.target(below[below.len() - 1], cfg.tokens + shape.column).map(|top| joined(below, &[top])),
                );
            }
        }
        endings
    }

    /// The shortest ways to finish every rule that is under way, once the token has led from `stack` to `top`.
    fn completions(&self, stack: &[usize], top: usize) -> Vec<Vec<usize>> {
        let cfg = self.automaton.cfg;
        let (mut found, mut visited) = (Vec::new(), Vec::new());
        let mut queue = BinaryHeap::from([Reverse((0, stack.len(), top, vec![self.token]))]);
        while let Some(Reverse((_, depth, top, tokens))) = queue.pop().filter(|_| found.len() < MAX_ENDINGS) {
            if depth == 0 {
                found.push(tokens);
                continue;
            } else if visited.iter().filter(|&&known| known == (depth, top)).count() == MAX_VISITS {
                continue;
            }
            visited.push((depth, top));
            for &dot in &self.automaton.cores[self.automaton.states[top].core].kernel {
                let (shape, passed) = (cfg.shape(cfg.dots[dot].rule), cfg.dots[dot].passed);
                let Some(rest) = yield_of(cfg, &shape.parts[passed..], self.yields) else { continue };
                let next = match shape.action {
                    Action::Accept => Some((0, 0)),
                    _ => self
                        .target(stack[depth - passed], cfg.tokens + shape.column)
                        .map(|top| (depth - passed + 1, top)),
                };
                if let Some((depth, top)) = next {
                    queue.push(Reverse((tokens.len() + rest.len(), depth, top, joined(&tokens, &rest))));
                }
            }
        }
        found
    }
}

fn joined(first: &[usize], second: &[usize]) -> Vec<usize> {
    let mut both = first.to_vec();
    both.extend_from_slice(second);
    both
}

fn shortest_yields(grammar: &Grammar, cfg: &Cfg, allows_bans: bool) -> Vec<Option<Vec<usize>>> {
    let mut yields = Vec::new();
    for symbol in 0..cfg.tokens + cfg.columns {
        let has_text = symbol < grammar.tokens.len() && grammar.tokens[symbol].kind.has_text();
        yields.push(if has_text { Some(vec![symbol]) } else { None });
    }
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for shape in cfg.shapes.iter().filter(|shape| allows_bans || !shape.has_bans()) {
            let found = yield_of(cfg, &shape.parts, &yields);
            let known = &mut yields[cfg.tokens + shape.column];
            if found.as_ref().is_some_and(|found| known.as_ref().is_none_or(|known| found.len() < known.len())) {
                (*known, changed) = (found, true);
            }
        }
    }
    yields
}

fn yield_of(cfg: &Cfg, parts: &[crate::cfg::shape::Part], yields: &[Option<Vec<usize>>]) -> Option<Vec<usize>> {
    let mut tokens = Vec::new();
    for part in parts {
        match part.kind {
            Kind::Token(token) => tokens.extend_from_slice(yields[token].as_ref()?),
            Kind::Base { base, empty: true, .. } if yields[cfg.tokens + column(base, true)].is_some() => {}
            Kind::Base { filled: false, .. } => return None,
            Kind::Base { base, .. } => tokens.extend_from_slice(yields[cfg.tokens + column(base, false)].as_ref()?),
        }
    }
    tokens.truncate(MAX_YIELD);
    Some(tokens)
}
