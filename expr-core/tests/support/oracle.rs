//! Finds the trees of a sentence by trying every production on every stretch of it.
//!
//! It shares nothing with the parsers but the grammar model. Sentences are of the first sort.

use super::language::FIRST_SORT;
use super::sentences::{self, Word};
use super::tree::{Filling, Value};
use super::weights::Attributes;
use expr_core::grammar::{Atom, Grammar, Limit, ProductionId, Sequence, SortId, Symbol, TokenKind};
use expr_core::support::ids::IdVec;

/// What a parser must say of a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Tree(Value),
    Ambiguous,
    /// At the first word with which no sentence goes on; at the length, if it ends too early.
    Refused(usize),
}

pub fn verdict(grammar: &Grammar, sentence: &[Word]) -> Verdict {
    judge(grammar, sentence, false)
}

/// The same where a sentence can also go on with antiquotations.
pub fn verdict_on_quotation(grammar: &Grammar, sentence: &[Word]) -> Verdict {
    judge(grammar, sentence, true)
}

fn judge(grammar: &Grammar, sentence: &[Word], holes: bool) -> Verdict {
    let can_start = |&length: &usize| !Search::run(grammar, &sentence[..length], Goal::Completion { holes }).is_empty();
    match &correct_trees(grammar, sentence)[..] {
        [] => Verdict::Refused((1..=sentence.len()).rfind(can_start).unwrap_or(0)),
        [tree] => Verdict::Tree(tree.clone()),
        _ => Verdict::Ambiguous,
    }
}

/// The precedence-correct trees: all, or at least two.
pub fn correct_trees(grammar: &Grammar, sentence: &[Word]) -> Vec<Value> {
    Search::run(grammar, sentence, Goal::Correct).iter().map(|tree| tree.forget_brackets(grammar)).collect()
}

/// Every tree, whatever the precedences, with a node for each pair of brackets.
pub fn all_trees(grammar: &Grammar, sentence: &[Word]) -> Vec<Value> {
    Search::run(grammar, sentence, Goal::All)
}

#[derive(Clone, Copy, PartialEq)]
enum Goal {
    All,
    Correct,
    /// Any tokens may be read at the end of the sentence, which leaves the position as it is.
    Completion {
        holes: bool,
    },
}

/// All that the surroundings of a phrase can depend on. Sets have a bit for each token.
#[derive(Clone, Copy, Default, PartialEq)]
struct Outline {
    /// The attributes of the first and the last part with a token in it.
    ends: Option<[Attributes; 2]>,
    /// The first token, if some `!"x"` names it.
    first: u128,
    /// The tokens that must not follow.
    banned: u128,
}

impl Outline {
    fn solid(attributes: Attributes, first: u128) -> Self {
        Self { ends: Some([attributes; 2]), first, banned: 0 }
    }

    fn then(&self, next: &Self) -> Option<Self> {
        match (self.ends, next.ends) {
            _ if self.banned & next.first != 0 => None,
            (_, None) => Some(Self { banned: self.banned | next.banned, ..*self }),
            (None, _) => Some(*next),
            (Some([first, _]), Some([_, last])) => Some(Self { ends: Some([first, last]), first: self.first, ..*next }),
        }
    }

    /// Whether it can stand wherever `other` can.
    fn serves_for(&self, other: &Self) -> bool {
        let is_lighter = match (&self.ends, &other.ends) {
            (Some([own, _]), Some([theirs, _])) => own.is_no_heavier_than(theirs),
            (own, theirs) => own.is_none() && theirs.is_none(),
        };
        is_lighter && self.first & !other.first == 0 && self.banned & !other.banned == 0
    }
}

/// One derivation of a stretch.
#[derive(Clone)]
struct Phrase {
    outline: Outline,
    /// The production at its root, where the grammar has limits that may look at that. `None` for an antiquotation.
    root: Option<ProductionId>,
    tree: Value,
    /// Where each part ends, at any depth. It tells apart derivations that have one tree, as when
    /// a last separator can belong to either of two sequences.
    cuts: Vec<usize>,
}

/// A production that is read up to `position`.
#[derive(Clone, Default)]
struct Partial {
    position: usize,
    outline: Outline,
    fields: Vec<Filling>,
    cuts: Vec<usize>,
    /// The limit of the field that is being read.
    limit: Option<Limit>,
}

struct Search<'a> {
    grammar: &'a Grammar,
    sentence: &'a [Word],
    goal: Goal,
    ever_banned: u128,
    has_limits: bool,
    /// By start, then end, then sort.
    table: Vec<Vec<IdVec<SortId, Vec<Phrase>>>>,
}

impl<'a> Search<'a> {
    fn run(grammar: &'a Grammar, sentence: &'a [Word], goal: Goal) -> Vec<Value> {
        let length = sentence.len();
        let table = vec![vec![grammar.sorts.table(Vec::new()); length + 1]; length + 1];
        let ever_banned = grammar.productions.iter().fold(0, |set, production| set | bans(&production.symbols));
        let has_limits = grammar.productions.iter().any(|production| !production.limits.is_empty());
        let mut search = Self { grammar, sentence, goal, ever_banned, has_limits, table };
        for start in (0..=length).rev() {
            while search.grow(start) {}
        }
        search.table[0][length][FIRST_SORT].iter().map(|phrase| phrase.tree.clone()).collect()
    }

    /// Tries all productions at `start`, and tells whether that found a new phrase.
    fn grow(&mut self, start: usize) -> bool {
        let mut grew = false;
        for sort in self.grammar.sorts.ids() {
            let is_invented = start == self.sentence.len() && self.goal == Goal::Completion { holes: true };
            if is_invented || self.takes_hole(start, Atom::Sort(sort)) {
                let end = start + usize::from(!is_invented);
                let outline = Outline::solid(Attributes::closed(sort), 0);
                grew |= self.keep(
                    start,
                    end,
                    sort,
                    Phrase { outline, root: None, tree: Value::Hole(start, Atom::Sort(sort)), cuts: Vec::new() },
                );
            }
        }
        for (id, production) in self.grammar.productions.entries() {
            let mut partials = vec![Partial { position: start, ..Partial::default() }];
            for symbol in &production.symbols {
                partials.iter_mut().for_each(|partial| partial.limit = production.limit(partial.fields.len()).cloned());
                partials = self.symbols(partials, std::slice::from_ref(symbol));
            }
            let root = self.has_limits.then_some(id);
            for Partial { position, mut outline, fields, cuts, .. } in partials {
                // An antiquotation of no stated sort is the widest phrase that spans just it.
                let may_be_longer = self.completes() && position == self.sentence.len();
                let mut is_allowed = position != start + 1 || self.sentence[start] != Word::Hole(None) || may_be_longer;
                if let Some(ends) = &mut outline.ends {
                    let (attributes, holds) = Attributes::of_node(self.grammar, production, *ends);
                    *ends = [attributes; 2];
                    is_allowed &= holds || self.goal == Goal::All;
                }
                grew |= is_allowed
                    && self.keep(
                        start,
                        position,
                        production.sort,
                        Phrase { outline, root, tree: Value::node(id, fields), cuts },
                    );
            }
        }
        grew
    }

    fn keep(&mut self, start: usize, end: usize, sort: SortId, new: Phrase) -> bool {
        let differs = |other: &Phrase| other.cuts != new.cuts || other.tree != new.tree;
        let completes = self.completes();
        let known = &mut self.table[start][end][sort];
        let is_new = match self.goal {
            Goal::All => known.iter().all(differs),
            Goal::Correct => {
                let alike: Vec<_> =
                    known.iter().filter(|other| other.outline == new.outline && other.root == new.root).collect();
                alike.len() < 2 && alike.into_iter().all(differs)
            }
            Goal::Completion { .. } => {
                !known.iter().any(|other| other.root == new.root && other.outline.serves_for(&new.outline))
            }
        };
        if is_new {
            known.retain(|other| !completes || other.root != new.root || !new.outline.serves_for(&other.outline));
            known.push(new);
        }
        is_new
    }

    fn completes(&self) -> bool {
        matches!(self.goal, Goal::Completion { .. })
    }

    fn takes_hole(&self, position: usize, atom: Atom) -> bool {
        let is_terminal = matches!(atom, Atom::Token(token) if self.grammar.tokens[token].kind == TokenKind::Terminal);
        matches!(self.sentence.get(position), Some(Word::Hole(stated)) if stated.unwrap_or(atom) == atom && !is_terminal)
    }

    fn symbols(&self, mut partials: Vec<Partial>, symbols: &[Symbol]) -> Vec<Partial> {
        for symbol in symbols {
            partials = partials.into_iter().flat_map(|partial| self.symbol(partial, symbol)).collect();
        }
        partials
    }

    fn symbol(&self, mut partial: Partial, symbol: &Symbol) -> Vec<Partial> {
        match symbol {
            Symbol::Terminal(token, _) => self.atom(&partial, Atom::Token(*token), |_, _| ()),
            Symbol::Field(atom) => self.atom(&partial, *atom, |fields, value| fields.push(Filling::One(value))),
            Symbol::Sequence(sequence) => self.sequence(partial, sequence),
            Symbol::Choice(runs) => runs.iter().flat_map(|run| self.symbols(vec![partial.clone()], run)).collect(),
            Symbol::Flag(inner) => {
                let mut found = self.symbols(vec![partial.clone()], inner);
                found.iter_mut().for_each(|present| present.fields.push(Filling::Flag(true, 0)));
                partial.fields.push(Filling::Flag(false, 0));
                found.push(partial);
                found
            }
            Symbol::Optional(inner) => {
                let mut found = self.symbols(vec![partial.clone()], inner);
                for present in &mut found {
                    if let Some(Filling::Absent(layer) | Filling::Flag(_, layer)) = present.fields.last_mut() {
                        *layer += 1;
                    }
                }
                partial.fields.push(Filling::Absent(0));
                found.push(partial);
                found
            }
            Symbol::Not(token) => {
                partial.outline.banned |= 1 << token.index();
                vec![partial]
            }
            Symbol::Layout(_) => vec![partial],
        }
    }

    fn sequence(&self, mut partial: Partial, sequence: &Sequence) -> Vec<Partial> {
        let append = |fields: &mut Vec<Filling>, value| {
            let earlier = fields.pop().expect("the sequence was started");
            fields.push(Filling::Many(earlier.values().iter().cloned().chain([value]).collect()));
        };
        partial.fields.push(Filling::Many(Vec::new().into()));
        let mut found = Vec::from_iter((!sequence.non_empty).then(|| partial.clone()));
        // Past the end of the sentence, two elements can do all that more can.
        let mut todo = vec![(partial, 0)];
        while let Some((partial, invented)) = todo.pop() {
            let invented = invented + usize::from(partial.position == self.sentence.len());
            let opened = self.symbols(vec![partial], &sequence.before);
            let elements = opened.iter().flat_map(|opened| self.atom(opened, sequence.element, append));
            for longer in self.symbols(elements.collect(), &sequence.after) {
                for separated in self.symbols(vec![longer.clone()], &sequence.separator) {
                    found.extend(sequence.trailing.then(|| separated.clone()));
                    todo.extend((invented < 2).then_some((separated, invented)));
                }
                found.push(longer);
            }
        }
        found
    }

    fn fits(&self, limit: &Limit, phrase: &Phrase) -> bool {
        let Some(root) = phrase.root.map(|root| &self.grammar.productions[root]) else { return limit.takes_closed };
        let is_among = |variants: &[usize]| root.variant.is_some_and(|variant| variants.contains(&variant));
        match limit.up_to {
            _ if root.is_forgotten() => limit.takes_closed,
            Some(loosest) if root.level <= loosest => !is_among(&limit.except),
            _ => is_among(&limit.named),
        }
    }

    /// Each way to go on over one token or phrase, whose value `store` puts among the fields.
    fn atom(&self, partial: &Partial, atom: Atom, store: impl Fn(&mut Vec<Filling>, Value)) -> Vec<Partial> {
        let (start, mut found) = (partial.position, Vec::new());
        let mut step = |position, outline: &Outline, value: &Value, cuts: &[usize]| {
            if let Some(outline) = partial.outline.then(outline) {
                let mut fields = partial.fields.clone();
                store(&mut fields, value.clone());
                let cuts = [&partial.cuts, cuts, &[position]].concat();
                found.push(Partial { position, outline, fields, cuts, limit: partial.limit.clone() });
            }
        };
        match atom {
            Atom::Sort(sort) => {
                for end in start..=self.sentence.len() {
                    for phrase in &self.table[start][end][sort] {
                        if partial.limit.as_ref().is_none_or(|limit| self.fits(limit, phrase)) {
                            step(end, &phrase.outline, &phrase.tree, &phrase.cuts);
                        }
                    }
                }
            }
            Atom::Token(token) => {
                let outline = || Outline::solid(Attributes::default(), 1 << token.index() & self.ever_banned);
                let value = || sentences::leaf(self.grammar, token, start);
                match self.sentence.get(start) {
                    Some(&word) if word == Word::Token(token) => step(start + 1, &outline(), &value(), &[]),
                    Some(_) if self.takes_hole(start, atom) => {
                        step(start + 1, &outline(), &Value::Hole(start, atom), &[])
                    }
                    None if self.completes() => step(start, &outline(), &value(), &[]),
                    _ => {}
                }
            }
        }
        found
    }
}

/// The tokens that some `!"x"` among `symbols` names.
fn bans(symbols: &[Symbol]) -> u128 {
    symbols.iter().fold(0, |set, symbol| match symbol {
        Symbol::Not(token) => set | 1 << token.index(),
        Symbol::Optional(inner) | Symbol::Flag(inner) => set | bans(inner),
        Symbol::Sequence(group) => set | bans(&group.before) | bans(&group.after),
        _ => set,
    })
}
