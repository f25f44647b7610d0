//! Explains an LR conflict with a sentence that runs into it.
//!
//! One mistake in a grammar often makes many conflicts, and most of them only follow from it. So
//! several are tried, and the one with the best evidence is shown.

use crate::cfg::{Action, Cfg, NonterminalId, Part, RuleId};
use crate::engine::earley::{Chart, Earley, Input};
use crate::engine::lr::Tables;
use crate::engine::lr::automaton::{Automaton, Reduction, StateId};
use crate::engine::lr::cores::Label;
use crate::grammar::{Atom, END, Grammar, ProductionId, SortId, TokenId};
use crate::support::ids::IdVec;
use crate::support::wording;
use std::cmp::Reverse;

/// The shortest phrase can double in length with each sort, so an example is cut off here.
const MAX_PHRASE: usize = 200;
const MAX_STEPS: usize = 100_000;
/// How many tokens are looked at once an example is known. Each needs an automaton of its own.
const MAX_TOKENS: usize = 6;
/// How many conflicts are tried for each token.
const MAX_SITES: usize = 40;
/// The search leaves out precedence and `!"x"`, so it goes through each state this many times.
const MAX_VISITS: usize = 4;
/// How many endings are tried for each action in a conflict.
const MAX_ENDINGS: usize = 8;

/// Why the linear-time parser does not cover a grammar.
#[derive(Clone, Debug)]
pub struct Conflict {
    /// The production that the parser cannot tell whether to finish.
    pub production: Option<ProductionId>,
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
    let (cfg, shortest) = (&earley.cfg, &Shortest::new(grammar, &earley.cfg, allows_bans));
    let none_apart = cfg.no_tokens();
    let merged = Automaton::new(cfg, &none_apart)?;
    let search = |token| Search { earley, automaton: &merged, shortest, token };
    let (mut tokens, disputed): (Vec<TokenId>, Vec<TokenId>) = Tables::build(cfg)
        .1
        .iter()
        .partition(|&token| merged.states.ids().any(|state| search(token).has_two_actions(state)));
    tokens.extend_from_slice(&disputed);

    let mut best: Option<(Evidence, Conflict)> = None;
    for (tried, &token) in tokens.iter().enumerate() {
        if best.is_some() && tried >= MAX_TOKENS {
            break;
        }
        // A token may be undecided only because states were merged, so they are kept apart on it.
        let mut apart = cfg.no_tokens();
        apart.insert(token);
        let exact = Automaton::new(cfg, &apart);
        let search = Search { automaton: exact.as_ref().unwrap_or(&merged), ..search(token) };
        for site in &search.sites() {
            let (evidence, rest) = search.best_ending(site);
            if best.as_ref().is_none_or(|best| evidence > best.0) {
                best = Some((evidence, search.explain(site, rest)));
            }
            if evidence.has_two_actions && evidence.is_ambiguous {
                break;
            }
        }
    }
    best
}

/// How well an example shows a mistake in the grammar. The more important fields come first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Evidence {
    is_sentence: bool,
    has_two_actions: bool,
    is_ambiguous: bool,
    /// The number of its tokens. A longer example tends to bring in productions that are not at fault.
    length: Reverse<usize>,
}

/// A way to some state: the parser's stack, and the tokens that lead there from the start of `sort`.
#[derive(Clone)]
struct Path {
    sort: SortId,
    stack: Vec<StateId>,
    tokens: Vec<TokenId>,
}

impl Path {
    fn top(&self) -> StateId {
        self.stack[self.stack.len() - 1]
    }
}

/// A search for conflicts on one token.
struct Search<'a> {
    earley: &'a Earley,
    automaton: &'a Automaton<'a>,
    shortest: &'a Shortest<'a>,
    token: TokenId,
}

impl Search<'_> {
    /// `rest` is the token and those that end the sentence, if any were found.
    fn explain(&self, site: &Path, rest: Option<Vec<TokenId>>) -> Conflict {
        let (grammar, cfg) = (self.shortest.grammar, self.automaton.cfg);
        let (mut options, mut production) = (Vec::new(), None);
        for reduction in &self.reductions(site.top()) {
            options.push(format!("to finish {}", self.name(reduction.rule)));
            production = production.or(cfg.rules[reduction.rule].production);
        }
        if let Some(next) = self.shifted(site.top()) {
            let item = self.automaton.cores.all[self.automaton.states[next].core].kernel[0];
            options.push(format!("to go on with {}", self.name(cfg.goal_rules[cfg.items[item].rule].plain)));
        }
        let choice = match &options[..] {
            [only] => format!("its precedence allows it {only}"),
            [first, .., last] if first == last => format!("{first} in one way or in another"),
            [first, .., last] => format!("{first} or {last}"),
            [] => unreachable!("a conflict has a reduction"),
        };
        let spell = |words: &mut Vec<String>, tokens: &[TokenId]| {
            for &token in tokens {
                if token != END {
                    words.push(grammar.tokens[token].example());
                }
            }
        };
        let mut words = Vec::new();
        spell(&mut words, &site.tokens);
        let point = words.len();
        spell(&mut words, rest.as_deref().unwrap_or(&[self.token]));
        if rest.is_none() {
            words.push("…".to_owned());
        }
        let sentence = words.join(" ");
        words.insert(point, "•".to_owned());
        let message = format!(
            "in `{sentence}`, the parser cannot tell before {} at `{}` whether {choice}",
            grammar.describe(Atom::Token(self.token)),
            words.join(" "),
        );
        Conflict { production, message }
    }

    fn name(&self, rule: RuleId) -> String {
        let (grammar, rule) = (self.shortest.grammar, &self.automaton.cfg.rules[rule]);
        match (rule.production, &rule.action) {
            (Some(id), Action::Group) => {
                format!("the brackets of `{}`", grammar.sorts[grammar.productions[id].sort].name)
            }
            (Some(id), _) => wording::quoted(&grammar.production_name(id)),
            (None, Action::Accept) => "the end of the text".to_owned(),
            (None, Action::Measure(_)) => "an optional part".to_owned(),
            (None, Action::FirstElement) => "the first element of a sequence".to_owned(),
            (None, _) => "a later element of a sequence".to_owned(),
        }
    }

    /// The ending that makes the best example of `site`, as the general parser judges it.
    fn best_ending(&self, site: &Path) -> (Evidence, Option<Vec<TokenId>>) {
        let has_two_actions = self.has_two_actions(site.top());
        let mut best =
            (Evidence { is_sentence: false, has_two_actions, is_ambiguous: false, length: Reverse(usize::MAX) }, None);
        for rest in &self.endings(&site.stack) {
            let mut chart = Chart::new(self.earley, site.sort, MAX_STEPS);
            if joined(&site.tokens, rest).iter().all(|&token| chart.feed(Input::Token(token)).is_ok()) {
                let (is_ambiguous, length) = (chart.derivation().is_err(), Reverse(site.tokens.len() + rest.len()));
                let evidence = Evidence { is_sentence: true, has_two_actions, is_ambiguous, length };
                if evidence > best.0 {
                    best = (evidence, Some(rest.clone()));
                }
            }
        }
        best
    }

    fn has_two_actions(&self, state: StateId) -> bool {
        self.reductions(state).len() + usize::from(self.shifted(state).is_some()) > 1
    }

    fn shifted(&self, state: StateId) -> Option<StateId> {
        self.automaton.target(state, Label::Token(self.token))
    }

    fn reductions(&self, state: StateId) -> Vec<&Reduction> {
        self.automaton.states[state]
            .reductions
            .iter()
            .filter(|reduction| reduction.tokens.contains(self.token))
            .collect()
    }

    fn step(&self, path: &Path, label: Label) -> Option<Path> {
        let (target, more) = (self.automaton.target(path.top(), label)?, self.shortest.of(label)?);
        Some(Path { sort: path.sort, stack: joined(&path.stack, &[target]), tokens: joined(&path.tokens, &more) })
    }

    /// Short ways to the states that cannot decide on the token.
    fn sites(&self) -> Vec<Path> {
        let automaton = self.automaton;
        let (mut visits, mut queue, mut served) = (automaton.states.table(0), Vec::new(), 0);
        for sort in automaton.starts.ids() {
            queue.push(Path { sort, stack: vec![automaton.starts[sort]], tokens: Vec::new() });
        }
        let (mut sites, mut disputed) = (Vec::new(), Vec::new());
        while served < queue.len() && sites.len() < MAX_SITES {
            let path = queue[served].clone();
            served += 1;
            let state = &automaton.states[path.top()];
            for index in 0..state.targets.len() {
                if visits[state.targets[index]] < MAX_VISITS
                    && let Some(next) = self.step(&path, automaton.cores.all[state.core].transitions[index].label)
                {
                    visits[next.top()] += 1;
                    queue.push(next);
                }
            }
            // A disputed reduction is in doubt only if its phrase began in the state that objects to it.
            for objection in &automaton.objections {
                if objection.state == path.top()
                    && disputed.len() < MAX_SITES
                    && objection.tokens.contains(self.token)
                    && let Some(site) = self.disputed_site(&path, objection.rule)
                {
                    disputed.push(site);
                }
            }
            if self.has_two_actions(path.top()) {
                sites.push(path);
            }
        }
        sites.append(&mut disputed);
        sites
    }

    fn disputed_site(&self, start: &Path, rule: RuleId) -> Option<Path> {
        let mut path = start.clone();
        for &part in &self.automaton.cfg.rules[rule].parts {
            path = Label::of_part(part).iter().find_map(|&label| self.step(&path, label?))?;
        }
        self.reductions(path.top()).iter().any(|reduction| reduction.disputed.contains(self.token)).then_some(path)
    }

    /// Short ends of a sentence, which start with the token, for each action that the parser might take.
    fn endings(&self, stack: &[StateId]) -> Vec<Vec<TokenId>> {
        let (mut endings, mut stacks, mut served) = (Vec::new(), vec![stack.to_vec()], 0);
        // Empty phrases can be reduced for ever.
        while served < stacks.len().min(1000) && endings.len() < 2 * MAX_ENDINGS {
            let stack = stacks[served].clone();
            served += 1;
            let top = stack[stack.len() - 1];
            if let Some(next) = self.shifted(top) {
                endings.append(&mut self.completions(&stack, next));
            }
            for reduction in &self.reductions(top) {
                let rule = &self.automaton.cfg.rules[reduction.rule];
                let below = &stack[..stack.len() - rule.parts.len()];
                if let Some(top) = self.automaton.target(below[below.len() - 1], Label::Nonterminal(rule.lhs)) {
                    stacks.push(joined(below, &[top]));
                }
            }
        }
        endings
    }

    /// The shortest ways to finish every rule that is under way, once the token has led from `stack` to `top`.
    fn completions(&self, stack: &[StateId], top: StateId) -> Vec<Vec<TokenId>> {
        let cfg = self.automaton.cfg;
        let (mut found, mut visited) = (Vec::new(), Vec::new());
        // Each is the tokens so far, how much of `stack` is left, and the state on top of that. The shortest is last.
        let mut queue = vec![(vec![self.token], stack.len(), top)];
        while let Some((tokens, depth, top)) = queue.pop().filter(|_| found.len() < MAX_ENDINGS) {
            if depth == 0 {
                found.push(tokens);
                continue;
            } else if visited.iter().filter(|&&known| known == (depth, top)).count() == MAX_VISITS {
                continue;
            }
            visited.push((depth, top));
            for &item in &self.automaton.cores.all[self.automaton.states[top].core].kernel {
                let (rule, dot) = (cfg.plain_rule(cfg.items[item].rule), cfg.items[item].dot);
                let Some(rest) = self.shortest.of_parts(&rule.parts[dot..]) else { continue };
                let (depth, top) = match self.automaton.target(stack[depth - dot], Label::Nonterminal(rule.lhs)) {
                    _ if rule.action == Action::Accept => (0, top),
                    Some(top) => (depth - dot + 1, top),
                    None => continue,
                };
                let tokens = joined(&tokens, &rest);
                let place = queue.partition_point(|other| (other.0.len(), other.1) >= (tokens.len(), depth));
                queue.insert(place, (tokens, depth, top));
            }
        }
        found
    }
}

fn joined<T: Copy>(first: &[T], second: &[T]) -> Vec<T> {
    let mut both = first.to_vec();
    both.extend_from_slice(second);
    both
}

/// A shortest phrase of each nonterminal that has one in text.
struct Shortest<'a> {
    grammar: &'a Grammar,
    phrases: IdVec<NonterminalId, Option<Vec<TokenId>>>,
}

impl<'a> Shortest<'a> {
    /// Without `allows_bans`, rules that have a `!"x"` are not used.
    fn new(grammar: &'a Grammar, cfg: &Cfg, allows_bans: bool) -> Self {
        let mut this = Self { grammar, phrases: cfg.nonterminals.table(None) };
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for rule in &cfg.rules {
                if (allows_bans || rule.bans.iter().all(Vec::is_empty))
                    && let Some(found) = this.of_parts(&rule.parts)
                    && this.phrases[rule.lhs].as_ref().is_none_or(|known| found.len() < known.len())
                {
                    (this.phrases[rule.lhs], changed) = (Some(found), true);
                }
            }
        }
        this
    }

    fn of(&self, label: Label) -> Option<Vec<TokenId>> {
        match label {
            Label::Token(token) => self.grammar.tokens[token].kind.has_text().then(|| vec![token]),
            Label::Nonterminal(nonterminal) => self.phrases[nonterminal].clone(),
        }
    }

    fn of_parts(&self, parts: &[Part<NonterminalId>]) -> Option<Vec<TokenId>> {
        let mut tokens = Vec::new();
        for &part in parts {
            tokens.append(&mut Label::of_part(part).iter().find_map(|&label| self.of(label?))?);
        }
        tokens.truncate(MAX_PHRASE);
        Some(tokens)
    }
}
