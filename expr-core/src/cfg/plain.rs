//! Lowers productions to plain rules, which have no sequences or optional parts.
//!
//! Precedence concerns the first and the last part of a phrase that is not empty, so a rule must know
//! which those are. Therefore nonterminals come in pairs: one for the phrases that hold a token, and its
//! *empty twin* for the others. If `Mark` can be empty, `E → Mark E "!"` becomes two rules. One starts
//! with a `Mark` that holds a token, and the other with an empty `Mark`, which puts `E` on the left edge.
//!
//! Each limit is a nonterminal too. That of `Op::{Mul, Div}` has copies of those two rules of `Op`, and of the
//! rules for its brackets and antiquotations. So the parsers know nothing of limits.

use super::action::{Action, FieldSize};
use super::holes::Holes;
use crate::grammar::precedence::{Precedence, Rank};
use crate::grammar::{Atom, END, Grammar, Limit, ProductionId, Sequence, SortId, Symbol, TokenId};
use crate::support::ids::{IdVec, id_types};
use crate::support::wire::wire;

/// Optional parts and choices are written out as alternatives, which spares the LR parser early decisions. Once
/// a production has this many, its other such symbols get nonterminals of their own.
const MAX_ALTERNATIVES: usize = 16;

id_types! {
    /// A nonterminal of the plain grammar.
    pub(crate) struct NonterminalId;
    /// A rule of the plain grammar.
    pub(crate) struct RuleId;
}
wire!(ids NonterminalId);

impl NonterminalId {
    /// The nonterminal for the phrases of `sort` that hold a token.
    pub fn of_sort(sort: SortId) -> Self {
        Self::new(2 * sort.index())
    }

    pub fn is_empty_twin(self) -> bool {
        self.index() % 2 == 1
    }

    fn empty_twin(self) -> Self {
        Self::new(self.index() + 1)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Nonterminal {
    /// The sort whose bounds pass through it: its own, that of a list's elements, or that of the
    /// production which has an optional part.
    pub sort: Option<SortId>,
    /// Whether its phrases are nodes of that sort.
    pub is_sort: bool,
}

impl Nonterminal {
    /// The sort of its phrases, if it is that sort's own nonterminal or one of its limits.
    pub fn node_sort(self) -> Option<SortId> {
        if self.is_sort { self.sort } else { None }
    }
}

/// One part of a rule. `N` names its nonterminals, or its goals.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Part<N> {
    Token(TokenId),
    /// A phrase that holds a token, or an empty one, or either.
    Phrase {
        non_empty: Option<N>,
        empty: Option<N>,
    },
}

pub(crate) struct Rule {
    pub lhs: NonterminalId,
    pub parts: Vec<Part<NonterminalId>>,
    /// Before each part, and then at the end, the tokens that `!"x"` forbids there.
    pub bans: Vec<Vec<TokenId>>,
    /// The indices of the first and the last part that is not empty; `None` if all are.
    pub edges: Option<[usize; 2]>,
    pub rank: Option<Rank>,
    pub action: Action,
    /// The production that it comes from, if there is one.
    pub production: Option<ProductionId>,
}

pub(super) struct Plain {
    pub nonterminals: IdVec<NonterminalId, Nonterminal>,
    pub rules: IdVec<RuleId, Rule>,
    /// For each sort, the nonterminal of "that sort, and then the end of the text".
    pub starts: IdVec<SortId, NonterminalId>,
}

/// A symbol of a [`Draft`].
#[derive(Clone, Copy, PartialEq)]
enum Piece {
    Token(TokenId),
    /// A phrase of this nonterminal or of its empty twin.
    Phrase(NonterminalId),
    Not(TokenId),
}

/// One way to write some symbols, before it is known which nonterminals can be empty.
#[derive(Clone, Default, PartialEq)]
struct Draft {
    pieces: Vec<Piece>,
    sizes: Vec<FieldSize>,
}

impl Draft {
    fn of(pieces: Vec<Piece>) -> Self {
        Self { pieces, sizes: Vec::new() }
    }

    fn sized(pieces: Vec<Piece>, size: FieldSize) -> Self {
        Self { pieces, sizes: vec![size] }
    }

    fn then(&self, next: &Self) -> Self {
        let mut both = self.clone();
        both.pieces.extend_from_slice(&next.pieces);
        both.sizes.extend_from_slice(&next.sizes);
        both
    }
}

struct Lowering<'a> {
    holes: Option<Holes>,
    nonterminals: IdVec<NonterminalId, Nonterminal>,
    /// The rules so far. Each has its pieces beside it, in the place of its parts, bans and edges.
    rules: Vec<(Rule, Vec<Piece>)>,
    /// Equal lists share a nonterminal, so that the LR parser need not tell them apart.
    lists: Vec<(List, NonterminalId)>,
    /// The symbols that have nonterminals of their own, each with the sort that it stands in.
    helpers: Vec<(SortId, Vec<Draft>, NonterminalId)>,
    limits: Vec<(SortId, &'a Limit, NonterminalId)>,
}

/// The ways to write an element of a list, and what stands between two.
#[derive(PartialEq)]
struct List {
    elements: Vec<Draft>,
    separators: Vec<Draft>,
}

pub(super) fn lower(grammar: &Grammar, precedence: &Precedence, holes: Option<Holes>) -> Plain {
    let mut lowering = Lowering {
        holes,
        nonterminals: IdVec::new(),
        rules: Vec::new(),
        lists: Vec::new(),
        helpers: Vec::new(),
        limits: Vec::new(),
    };
    for sort in grammar.sorts.ids() {
        lowering.add_nonterminal(Nonterminal { sort: Some(sort), is_sort: true });
    }
    for id in grammar.productions.ids() {
        let production = &grammar.productions[id];
        for Draft { pieces, sizes } in lowering.drafts(&production.symbols, production.sort, &production.limits) {
            let action = if production.is_forgotten() {
                Action::Group
            } else {
                Action::Build(grammar.first_of_variant(id), sizes)
            };
            let rule = lowering.add_rule(NonterminalId::of_sort(production.sort), pieces, action);
            (rule.rank, rule.production) = (precedence.rank(id), Some(id));
        }
    }
    let mut starts = IdVec::new();
    for sort in grammar.sorts.ids() {
        let own = NonterminalId::of_sort(sort);
        if let Some(holes) = holes {
            let pieces = vec![Piece::Token(holes.phrase(sort))];
            lowering.add_rule(own, pieces, Action::Hole(sort)).rank = precedence.closed_rank(sort);
        }
        let start = lowering.add_helper(None);
        lowering.add_rule(start, vec![Piece::Phrase(own), Piece::Token(END)], Action::Accept);
        starts.push(start);
    }
    lowering.add_limited_rules(grammar);
    let (nullable, mut rules) = (lowering.nullable(), IdVec::new());
    for (rule, pieces) in &lowering.rules {
        split_by_edges(rule, pieces, &nullable, &mut rules);
    }
    Plain { nonterminals: lowering.nonterminals, rules, starts }
}

impl<'a> Lowering<'a> {
    /// Adds a nonterminal and its empty twin.
    fn add_nonterminal(&mut self, nonterminal: Nonterminal) -> NonterminalId {
        let id = self.nonterminals.push(nonterminal);
        self.nonterminals.push(nonterminal);
        id
    }

    fn add_helper(&mut self, sort: Option<SortId>) -> NonterminalId {
        self.add_nonterminal(Nonterminal { sort, is_sort: false })
    }

    fn add_rule(&mut self, lhs: NonterminalId, pieces: Vec<Piece>, action: Action) -> &mut Rule {
        let rule = Rule { lhs, parts: Vec::new(), bans: Vec::new(), edges: None, rank: None, action, production: None };
        &mut self.rules.push_mut((rule, pieces)).0
    }

    /// All the ways to write `symbols`, which stand in a production of `owner`. `limits` are those of their fields.
    fn drafts(&mut self, symbols: &[Symbol], owner: SortId, mut limits: &'a [Option<Limit>]) -> Vec<Draft> {
        let mut all = vec![Draft::default()];
        for symbol in symbols {
            let mut choices = self.choices(symbol, owner, limits);
            let has_field = symbol.field().is_some();
            if choices.len() > 1 && all.len() * choices.len() > MAX_ALTERNATIVES {
                let pieces = vec![Piece::Phrase(self.helper(owner, choices))];
                choices = vec![if has_field { Draft::sized(pieces, FieldSize::COUNTED) } else { Draft::of(pieces) }];
            }
            if let ([_, rest @ ..], true) = (limits, has_field) {
                limits = rest;
            }
            all = product(&all, &choices);
        }
        all
    }

    /// All the ways to write one symbol. If it has a field, the first of `limits` is its limit.
    fn choices(&mut self, symbol: &Symbol, owner: SortId, limits: &'a [Option<Limit>]) -> Vec<Draft> {
        let absent = Draft::sized(Vec::new(), FieldSize::fixed(0));
        match symbol {
            Symbol::Terminal(token, _) => vec![Draft::of(vec![Piece::Token(*token)])],
            Symbol::Choice(runs) => {
                let mut choices = Vec::new();
                for run in runs {
                    choices.append(&mut self.drafts(run, owner, &[]));
                }
                choices
            }
            Symbol::Not(token) => vec![Draft::of(vec![Piece::Not(*token)])],
            Symbol::Field(atom) => vec![Draft::of(vec![self.piece(*atom, limits)])],
            Symbol::Sequence(sequence) => {
                let separators = self.drafts(&sequence.separator, owner, &[]);
                let list = Piece::Phrase(self.list(sequence, separators.clone(), owner, limits));
                let mut choices = vec![Draft::sized(vec![list], FieldSize::COUNTED)];
                if sequence.trailing {
                    choices.append(&mut product(&choices, &separators));
                }
                if !sequence.non_empty {
                    choices.push(absent);
                }
                choices
            }
            Symbol::Optional(inner) | Symbol::Flag(inner) => {
                let mut choices = self.drafts(inner, owner, limits);
                for present in &mut choices {
                    let inner = present.sizes.first().copied().unwrap_or(FieldSize::fixed(0));
                    present.sizes = vec![FieldSize { fixed: inner.fixed + 1, ..inner }];
                }
                choices.push(absent);
                if let (Some(holes), Some(field)) = (self.holes, symbol.field()) {
                    let hole = Piece::Token(holes.optional(field.atom));
                    choices.push(Draft::sized(vec![hole], FieldSize::fixed(FieldSize::SPLICED)));
                }
                choices
            }
            Symbol::Layout(_) => vec![Draft::default()],
        }
    }

    /// One value of a field, whose limit is the first of `limits`.
    fn piece(&mut self, atom: Atom, limits: &'a [Option<Limit>]) -> Piece {
        let (sort, limit) = match (atom, limits) {
            (Atom::Token(token), _) => return Piece::Token(token),
            (Atom::Sort(sort), [Some(limit), ..]) => (sort, limit),
            (Atom::Sort(sort), _) => return Piece::Phrase(NonterminalId::of_sort(sort)),
        };
        for known in &self.limits {
            if (known.0, known.1) == (sort, limit) {
                return Piece::Phrase(known.2);
            }
        }
        let own = self.add_nonterminal(Nonterminal { sort: Some(sort), is_sort: true });
        self.limits.push((sort, limit, own));
        Piece::Phrase(own)
    }

    /// Gives the nonterminal of each limit a copy of the rules that it allows.
    fn add_limited_rules(&mut self, grammar: &Grammar) {
        for index in 0..self.rules.len() {
            for &(sort, limit, lhs) in &self.limits {
                let (rule, pieces) = &self.rules[index];
                let is_allowed = match rule.production {
                    _ if rule.lhs != NonterminalId::of_sort(sort) => false,
                    Some(production) => limit.allows(&grammar.productions[production]),
                    None => limit.takes_closed,
                };
                if is_allowed {
                    let copy = Rule { lhs, parts: Vec::new(), bans: Vec::new(), action: rule.action.clone(), ..*rule };
                    self.rules.push((copy, pieces.clone()));
                }
            }
        }
    }

    /// The nonterminal whose rules are the `choices` of one symbol.
    fn helper(&mut self, owner: SortId, choices: Vec<Draft>) -> NonterminalId {
        if let Some(known) = self.helpers.iter().find(|known| known.0 == owner && known.1 == choices) {
            return known.2;
        }
        let own = self.add_helper(Some(owner));
        for choice in &choices {
            self.add_rule(own, choice.pieces.clone(), Action::Measure(choice.sizes.clone()));
        }
        self.helpers.push((owner, choices, own));
        own
    }

    /// The nonterminal for one or more elements. It recurses to the left, which keeps Earley's algorithm linear.
    fn list(
        &mut self,
        sequence: &Sequence,
        separators: Vec<Draft>,
        owner: SortId,
        limits: &'a [Option<Limit>],
    ) -> NonterminalId {
        let value = [Draft::of(vec![self.piece(sequence.element, limits)])];
        let (before, after) = (self.drafts(&sequence.before, owner, &[]), self.drafts(&sequence.after, owner, &[]));
        let mut wanted = List { elements: product(&product(&before, &value), &after), separators };
        if let Some(holes) = self.holes {
            wanted.elements.push(Draft::of(vec![Piece::Token(holes.elements(sequence.element))]));
        }
        if let Some(known) = self.lists.iter().find(|known| known.0 == wanted) {
            return known.1;
        }
        let list = self.add_helper(sequence.element.sort());
        let earlier = product(&[Draft::of(vec![Piece::Phrase(list)])], &wanted.separators);
        for element in &wanted.elements {
            self.add_rule(list, element.pieces.clone(), Action::FirstElement);
            for earlier in &earlier {
                self.add_rule(list, earlier.then(element).pieces, Action::NextElement);
            }
        }
        self.lists.push((wanted, list));
        list
    }

    /// For each nonterminal, whether its empty twin has a phrase.
    fn nullable(&self) -> IdVec<NonterminalId, bool> {
        let mut nullable = self.nonterminals.table(false);
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (rule, pieces) in &self.rules {
                let can_be_empty = |piece: &Piece| match *piece {
                    Piece::Token(_) => false,
                    Piece::Phrase(nonterminal) => nullable[nonterminal],
                    Piece::Not(_) => true,
                };
                if !nullable[rule.lhs] && pieces.iter().all(can_be_empty) {
                    (nullable[rule.lhs], changed) = (true, true);
                }
            }
        }
        nullable
    }
}

/// Each of `firsts`, followed by each of `seconds`.
fn product(firsts: &[Draft], seconds: &[Draft]) -> Vec<Draft> {
    let mut all = Vec::new();
    for first in firsts {
        for second in seconds {
            all.push(first.then(second));
        }
    }
    all
}

/// Adds a copy of `rule` for each choice of the first and the last part that is not empty, and one for
/// the empty twin if all parts can be empty.
fn split_by_edges(
    rule: &Rule,
    pieces: &[Piece],
    nullable: &IdVec<NonterminalId, bool>,
    rules: &mut IdVec<RuleId, Rule>,
) {
    let (mut parts, mut bans) = (Vec::new(), vec![Vec::new()]);
    for piece in pieces {
        parts.push(match *piece {
            Piece::Not(token) => {
                bans[parts.len()].push(token);
                continue;
            }
            Piece::Token(token) => Part::Token(token),
            Piece::Phrase(own) => {
                Part::Phrase { non_empty: Some(own), empty: nullable[own].then_some(own.empty_twin()) }
            }
        });
        bans.push(Vec::new());
    }
    let can_be_empty = |parts: &[Part<_>]| parts.iter().all(|part| matches!(part, Part::Phrase { empty: Some(_), .. }));
    let mut add = |edges: Option<[usize; 2]>| {
        let mut parts = parts.clone();
        for (index, part) in parts.iter_mut().enumerate() {
            match (part, edges) {
                (Part::Token(_), _) => {}
                (Part::Phrase { empty, .. }, Some([first, last])) if index == first || index == last => *empty = None,
                (Part::Phrase { .. }, Some([first, last])) if first < index && index < last => {}
                (Part::Phrase { non_empty, .. }, _) => *non_empty = None,
            }
        }
        let (lhs, rank) = if edges.is_some() { (rule.lhs, rule.rank) } else { (rule.lhs.empty_twin(), None) };
        rules.push(Rule { lhs, parts, bans: bans.clone(), edges, rank, action: rule.action.clone(), ..*rule });
    };
    for first in 0..parts.len() {
        for last in first..parts.len() {
            if can_be_empty(&parts[last + 1..]) {
                add(Some([first, last]));
            }
        }
        if !can_be_empty(&parts[..first + 1]) {
            return;
        }
    }
    add(None);
}
