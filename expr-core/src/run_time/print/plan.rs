//! Prepares each production for printing, as a *plan*: a flat list of *ops*, each of which writes one thing.

use super::line::Mark;
use super::quoting::Quoting;
use crate::grammar::dfa::Dfa;
use crate::grammar::precedence::{Precedence, Rank};
use crate::grammar::{Atom, Edges, Grammar, Layout, ProductionId, SortId, Symbol, TokenId, TokenKind};
use crate::run_time::parse::Parser;
use crate::run_time::reflection::Language;
use crate::support::ids::IdVec;

/// A set of the terminals that some `!"x"` names. Past 64 of them, bits are shared, which at
/// worst adds a pair of brackets.
pub(super) type Bans = u64;

/// Fixed text that is written in one go: terminals and blanks, of which no two terminals touch.
#[derive(Debug, Default)]
pub(super) struct Run {
    pub text: String,
    /// If the run has a terminal, the bit of the first one among the [`Bans`].
    pub first: Option<Bans>,
    /// The length of the terminal that ends the run; 0 if a blank does.
    pub last_length: usize,
}

#[derive(Debug)]
pub(super) enum Kind {
    Run(Run),
    Not(Bans),
    Mark(Mark),
    /// The field with this index.
    Value(usize, Atom),
    /// The field with this index, and what stands between its elements.
    Sequence(usize, Atom, Separator),
}

/// What stands between and around the elements of a sequence.
#[derive(Debug)]
pub(super) struct Separator {
    /// What stands before the first element, and after the last, in a repeated group.
    pub around: [Vec<Op>; 2],
    /// Whether each of those has a terminal.
    pub is_enclosed: [bool; 2],
    /// The terminals that an element must not start with.
    pub banned: Bans,
    pub between: Vec<Op>,
    /// What may follow the last element: the same without its final blanks. It is empty without `trailing`.
    pub last: Vec<Op>,
}

#[derive(Debug)]
pub(super) struct Op {
    pub kind: Kind,
    /// Inside an optional part: the index of the field, and the layer of its `Option` that must be present. A flag
    /// counts as one more layer.
    pub guard: Option<(usize, usize)>,
}

#[derive(Debug)]
pub(super) struct Plan {
    pub production: ProductionId,
    pub sort: SortId,
    pub ops: Vec<Op>,
    pub rank: Option<Rank>,
    /// The first and the last op that is not empty, if they are the same in every node.
    pub ends: Option<[usize; 2]>,
    pub can_be_empty: bool,
    /// Whether it has a `!"x"`, or may have an empty child with one.
    pub has_bans: bool,
    pub has_breaks: bool,
    /// Whether it has several parts, and a field at one end.
    pub is_open: bool,
    /// The token that is all of it, if there is one. Such a node never needs brackets.
    pub lone_token: Option<TokenId>,
    pub has_limits: bool,
    /// The plans of the variant's other productions, if this is its first.
    pub others: Vec<Plan>,
    /// The fields that decide among the variant's productions, if it has several.
    pub keys: Vec<Key>,
}

/// A plain field with a limit.
#[derive(Debug)]
pub(super) struct Key {
    pub field: usize,
    /// For each variant of the field's sort, how badly it fits: 0 if it does, 1 if it needs brackets, and much more
    /// if it cannot have any.
    pub costs: Vec<usize>,
}

/// The plans of a language.
#[derive(Debug)]
pub(super) struct Printer {
    /// The plan of each variant of each sort.
    pub(super) plans: IdVec<SortId, Vec<Plan>>,
    /// For each sort, what opens and closes its first forgotten production.
    pub(super) brackets: IdVec<SortId, Option<Brackets>>,
    /// The brackets that `Display` shows where a sort needs some and has none.
    pub(super) parentheses: Brackets,
    pub(super) precedence: Precedence,
    /// Whether precedence passes between two different sorts.
    pub(super) mixes_sorts: bool,
    /// Whether a sort with brackets can be empty.
    pub(super) can_enclose_empty_node: bool,
    /// The bit of each token that some `!"x"` names.
    bans: IdVec<TokenId, Bans>,
    pub(super) quoting: Quoting,
    /// Whether some sequence allows a last separator.
    pub(super) has_trailing: bool,
    /// Whether a token might be read together with the blank after it.
    pub(super) may_run_over_blanks: bool,
    /// What separates two tokens: a space, unless the language does not skip those.
    pub(super) blank: String,
    skips_line_breaks: bool,
}

#[derive(Debug)]
pub(super) struct Brackets {
    pub open: Vec<Op>,
    pub close: Vec<Op>,
    pub has_breaks: bool,
}

impl Printer {
    pub fn of(language: &Language) -> &Self {
        language.printer.get(|| Self::new(language.parser()))
    }

    fn new(parser: &Parser) -> Self {
        let Parser { grammar, lexer, .. } = parser;
        let edges = Edges::new(grammar);
        let mut bans = grammar.tokens.table(0);
        let mut has_trailing = false;
        for symbol in grammar.productions.iter().flat_map(|production| &production.symbols) {
            symbol.walk(&mut |symbol| {
                has_trailing |= matches!(symbol, Symbol::Sequence(sequence) if sequence.trailing);
                if let Symbol::Not(token) = *symbol
                    && bans[token] == 0
                {
                    bans[token] = 1 << (bans.iter().filter(|&&bit| bit != 0).count() % 64);
                }
            });
        }
        let blank = [" ", "\t"].into_iter().find(|blank| lexer.skips(blank)).map(String::from);
        let blank = blank.or_else(|| grammar.whitespace.as_ref().and_then(Dfa::shortest_match)).unwrap_or_default();
        let parenthesis = |text: &str| {
            vec![Op { kind: Kind::Run(Run { text: text.to_owned(), first: Some(0), last_length: 1 }), guard: None }]
        };
        let string = grammar.tokens.iter().find(|token| token.kind == TokenKind::Str);
        let precedence = Precedence::of_checked(grammar, &edges);
        let mixes_sorts =
            grammar.sorts.ids().any(|a| grammar.sorts.ids().any(|b| b < a && precedence.are_related(a, b)));
        let mut printer = Self {
            plans: IdVec::new(),
            brackets: IdVec::new(),
            parentheses: Brackets { open: parenthesis("("), close: parenthesis(")"), has_breaks: false },
            precedence,
            mixes_sorts,
            can_enclose_empty_node: (grammar.sorts.iter().zip(&edges.nullable))
                .any(|(sort, &is_nullable)| is_nullable && !sort.brackets.is_empty()),
            bans,
            has_trailing,
            may_run_over_blanks: lexer.may_run_over(&blank),
            quoting: Quoting::new(string.and_then(|token| token.spelling.as_ref())),
            blank,
            skips_line_breaks: lexer.skips("\n"),
        };
        for sort in &grammar.sorts {
            let mut plans = Vec::new();
            for &id in &sort.variants {
                let mut plan = printer.plan(grammar, &edges, id);
                // Only limits let a variant have several productions.
                if plan.has_limits {
                    plan.keys = keys(grammar, id);
                    for &other in &grammar.productions_of_variant(id)[1..] {
                        plan.others.push(Plan { keys: keys(grammar, other), ..printer.plan(grammar, &edges, other) });
                    }
                }
                plans.push(plan);
            }
            printer.plans.push(plans);
            let brackets = sort.brackets.first().map(|&id| {
                let Plan { ops: mut open, has_breaks, .. } = printer.plan(grammar, &edges, id);
                let close =
                    open.split_off(open.iter().position(|op| matches!(op.kind, Kind::Value(..))).map_or(0, |i| i + 1));
                open.pop();
                Brackets { open, close, has_breaks }
            });
            printer.brackets.push(brackets);
        }
        printer
    }

    fn plan(&self, grammar: &Grammar, edges: &Edges, id: ProductionId) -> Plan {
        let production = &grammar.productions[id];
        let (mut ops, mut field) = (Vec::new(), 0);
        for symbol in &production.symbols {
            self.add(symbol, field, None, &mut ops);
            field += usize::from(symbol.field().is_some());
        }
        let is_part =
            |op: &Op| matches!(op.kind, Kind::Run(Run { first: Some(_), .. }) | Kind::Value(..) | Kind::Sequence(..));
        let outer = [production.parts().next(), production.parts().next_back()];
        let is_fixed = outer.iter().flatten().all(|&part| !edges.can_be_empty(std::slice::from_ref(part)));
        let ends = ops.iter().position(is_part).zip(ops.iter().rposition(is_part)).map(<[usize; 2]>::from);
        let is_break = |op: &Op| matches!(op.kind, Kind::Mark(Mark::Break));
        Plan {
            production: id,
            sort: production.sort,
            rank: self.precedence.rank(id),
            ends: ends.filter(|_| is_fixed),
            can_be_empty: edges.can_be_empty(&production.symbols),
            has_bans: ops.iter().any(|op| match op.kind {
                Kind::Not(_) => true,
                Kind::Sequence(_, _, ref group)
                    if group.around.iter().flatten().any(|op| matches!(op.kind, Kind::Not(_))) =>
                {
                    true
                }
                Kind::Value(_, Atom::Sort(sort)) | Kind::Sequence(_, Atom::Sort(sort), _) => {
                    edges.nullable[sort] && self.bans.iter().any(|&ban| ban != 0)
                }
                _ => false,
            }),
            has_breaks: ops.iter().any(|op| {
                is_break(op)
                    || matches!(&op.kind, Kind::Sequence(.., separator) if separator.between.iter().any(is_break))
            }),
            is_open: outer.iter().flatten().any(|part| part.field().is_some_and(|field| !field.is_flag()))
                && (production.parts().count() > 1 || production.fields().any(|field| field.sequence)),
            lone_token: match production.symbols[..] {
                [Symbol::Field(Atom::Token(token))] => Some(token),
                _ => None,
            },
            has_limits: !production.limits.is_empty(),
            others: Vec::new(),
            keys: Vec::new(),
            ops,
        }
    }

    fn add(&self, symbol: &Symbol, field: usize, guard: Option<(usize, usize)>, ops: &mut Vec<Op>) {
        let kind = match symbol {
            Symbol::Terminal(token, text) => return self.add_text(text, Some(self.bans[*token]), guard, ops),
            Symbol::Layout(Layout::Blank) => return self.add_text(&self.blank, None, guard, ops),
            Symbol::Layout(Layout::Break) if !self.skips_line_breaks => {
                return self.add_text(&self.blank, None, guard, ops);
            }
            Symbol::Choice(runs) => return runs[0].iter().for_each(|symbol| self.add(symbol, field, guard, ops)),
            Symbol::Optional(inner) | Symbol::Flag(inner) => {
                let guard = Some((field, guard.map_or(0, |(_, layer)| layer + 1)));
                return inner.iter().for_each(|symbol| self.add(symbol, field, guard, ops));
            }
            Symbol::Sequence(sequence) => {
                let ops = |symbols: &[Symbol]| {
                    let mut ops = Vec::new();
                    symbols.iter().for_each(|symbol| self.add(symbol, field, None, &mut ops));
                    ops
                };
                let around = [ops(&sequence.before), ops(&sequence.after)];
                let separator = Separator {
                    banned: last_bans(&around[0]),
                    around,
                    is_enclosed: sequence.is_enclosed(),
                    between: ops(&[&sequence.after[..], &sequence.separator, &sequence.before].concat()),
                    last: ops(sequence.last_separator()),
                };
                Kind::Sequence(field, sequence.element, separator)
            }
            Symbol::Field(atom) => Kind::Value(field, *atom),
            Symbol::Not(token) => Kind::Not(self.bans[*token]),
            Symbol::Layout(Layout::Break) => Kind::Mark(Mark::Break),
            Symbol::Layout(Layout::Indent) => Kind::Mark(Mark::Indent),
            Symbol::Layout(Layout::Dedent) => Kind::Mark(Mark::Dedent),
        };
        ops.push(Op { kind, guard });
    }
    /// Adds a terminal, or else a blank. Only the last terminal of a run is checked for running on.
    fn add_text(&self, text: &str, terminal: Option<Bans>, guard: Option<(usize, usize)>, ops: &mut Vec<Op>) {
        let last_length = if terminal.is_some() { text.len() } else { 0 };
        match ops.last_mut() {
            Some(Op { kind: Kind::Run(run), guard: same })
                if *same == guard && (run.last_length == 0 || (terminal.is_none() && !self.may_run_over_blanks)) =>
            {
                run.text += text;
                (run.first, run.last_length) = (run.first.or(terminal), last_length);
            }
            _ => ops.push(Op { kind: Kind::Run(Run { text: text.to_owned(), first: terminal, last_length }), guard }),
        }
    }
}

fn keys(grammar: &Grammar, id: ProductionId) -> Vec<Key> {
    let (production, mut keys) = (&grammar.productions[id], Vec::new());
    for (field, kind) in production.fields().enumerate() {
        if let (Some(limit), Atom::Sort(sort), false) = (production.limit(field), kind.atom, kind.has_size()) {
            let can_enclose = limit.takes_closed && !grammar.sorts[sort].brackets.is_empty();
            let misfit = if can_enclose { 1 } else { production.limits.len() + 1 };
            let mut costs = Vec::new();
            for &variant in &grammar.sorts[sort].variants {
                costs.push(if grammar.allows_variant(limit, variant) { 0 } else { misfit });
            }
            keys.push(Key { field, costs });
        }
    }
    keys
}

/// The `!"x"` after the last terminal among `ops`.
pub(super) fn last_bans(ops: &[Op]) -> Bans {
    let mut bans = 0;
    for op in ops {
        match op.kind {
            Kind::Not(ban) => bans |= ban,
            Kind::Run(Run { first: Some(_), .. }) => bans = 0,
            _ => {}
        }
    }
    bans
}
