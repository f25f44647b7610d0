//! Lowers productions to *shapes*: plain rules with no sequences or optional parts, in which it
//! is known which symbols are on the edges.

use super::{Action, Extent, Holes};
use crate::grammar::precedence::{Precedence, Rank};
use crate::grammar::{Atom, END, Grammar, Sequence, Symbol};

/// Optional parts are written out as alternatives, which spares the LR parser early decisions,
/// until a production has this many. The rest get nonterminals of their own.
const MAX_ALTERNATIVES: usize = 16;

/// A nonterminal before precedence has split it. The first ones are the grammar's sorts.
pub(crate) struct Base {
    /// The sort whose limits it passes on: itself, a list's element, an optional part's owner.
    pub sort: Option<usize>,
}

/// Each base has two columns: one for its phrases that hold a token, and one for its empty ones.
pub(crate) fn column(base: usize, empty: bool) -> usize {
    2 * base + usize::from(empty)
}

#[derive(Clone, Copy)]
pub(crate) enum Kind {
    Token(usize),
    Base { base: usize, filled: bool, empty: bool },
}

#[derive(Clone)]
pub(crate) struct Part {
    pub kind: Kind,
    /// The tokens that must not come next, where the part starts.
    pub banned: Vec<usize>,
}

pub(crate) struct Shape {
    pub column: usize,
    pub parts: Vec<Part>,
    /// The tokens that must not follow.
    pub banned: Vec<usize>,
    /// The first and the last part that is not empty.
    pub edges: Option<[usize; 2]>,
    pub rank: Option<Rank>,
    pub action: Action,
    /// The production that it comes from, if it is one of a sort.
    pub production: Option<usize>,
}

impl Shape {
    pub fn has_bans(&self) -> bool {
        !self.banned.is_empty() || self.parts.iter().any(|part| !part.banned.is_empty())
    }
}

pub(crate) struct Shapes {
    pub bases: Vec<Base>,
    pub shapes: Vec<Shape>,
    /// For each sort, the base of "that sort, then the end".
    pub starts: Vec<usize>,
}

#[derive(Clone, Copy)]
enum Piece {
    Token(usize),
    Base(usize),
    Not(usize),
}

#[derive(Clone, Default)]
struct Alternative {
    pieces: Vec<Piece>,
    extents: Vec<Extent>,
}

impl Alternative {
    fn plain(piece: Piece) -> Self {
        Self { pieces: vec![piece], extents: Vec::new() }
    }

    fn measured(pieces: Vec<Piece>, extent: Extent) -> Self {
        Self { pieces, extents: vec![extent] }
    }

    fn then(&self, next: &Self) -> Self {
        let mut both = self.clone();
        both.pieces.extend_from_slice(&next.pieces);
        both.extents.extend_from_slice(&next.extents);
        both
    }
}

struct Draft {
    base: usize,
    pieces: Vec<Piece>,
    action: Action,
    rank: Option<Rank>,
    production: Option<usize>,
}

struct Lowering<'a> {
    holes: Option<Holes>,
    bases: Vec<Base>,
    drafts: Vec<Draft>,
    /// Equal lists share a base, so that the LR parser need not tell them apart.
    lists: Vec<(&'a Sequence, usize)>,
    helpers: Vec<(usize, &'a Symbol, usize)>,
}

pub(super) fn lower(grammar: &Grammar, precedence: &Precedence, holes: Option<Holes>) -> Shapes {
    let mut lowering =
        Lowering { holes, bases: Vec::new(), drafts: Vec::new(), lists: Vec::new(), helpers: Vec::new() };
    for sort in 0..grammar.sorts.len() {
        lowering.base(Some(sort));
    }
    for id in 0..grammar.productions.len() {
        let production = &grammar.productions[id];
        for Alternative { pieces, extents } in lowering.alternatives(&production.symbols, production.sort) {
            let action = if production.is_forgotten() { Action::Group } else { Action::Build(id, extents) };
            let rank = precedence.rank(id);
            lowering.drafts.push(Draft { base: production.sort, pieces, action, rank, production: Some(id) });
        }
    }
    let mut starts = Vec::new();
    for sort in 0..grammar.sorts.len() {
        if let Some(holes) = holes {
            let (pieces, rank) = (vec![Piece::Token(holes.phrase(sort))], precedence.closed_rank(sort));
            lowering.drafts.push(Draft { base: sort, pieces, action: Action::Hole(sort), rank, production: None });
        }
        starts.push(lowering.base(None));
        lowering.rule(starts[sort], vec![Piece::Base(sort), Piece::Token(END)], Action::Accept);
    }
    let (nullable, mut shapes) = (lowering.nullable(), Vec::new());
    for draft in &lowering.drafts {
        split(draft, &nullable, &mut shapes);
    }
    Shapes { bases: lowering.bases, shapes, starts }
}

impl<'a> Lowering<'a> {
    fn base(&mut self, sort: Option<usize>) -> usize {
        self.bases.push(Base { sort });
        self.bases.len() - 1
    }

    fn rule(&mut self, base: usize, pieces: Vec<Piece>, action: Action) {
        self.drafts.push(Draft { base, pieces, action, rank: None, production: None });
    }

    fn alternatives(&mut self, symbols: &'a [Symbol], owner: usize) -> Vec<Alternative> {
        let mut all = vec![Alternative::default()];
        for symbol in symbols {
            let mut choices = self.choices(symbol, owner);
            if choices.len() > 1 && all.len() * choices.len() > MAX_ALTERNATIVES {
                let helper = Piece::Base(self.helper(symbol, owner, choices));
                choices = vec![Alternative::measured(vec![helper], Extent::PARSED)];
            }
            for before in &std::mem::take(&mut all) {
                for choice in &choices {
                    all.push(before.then(choice));
                }
            }
        }
        all
    }

    fn choices(&mut self, symbol: &'a Symbol, owner: usize) -> Vec<Alternative> {
        let single = |piece| vec![Alternative::plain(piece)];
        let absent = Alternative::measured(Vec::new(), Extent::fixed(0));
        match symbol {
            Symbol::Terminal(token, _) => single(Piece::Token(*token)),
            Symbol::Not(token) => single(Piece::Not(*token)),
            Symbol::Field(atom) => single(piece(*atom)),
            Symbol::Sequence(sequence) => {
                let list = Piece::Base(self.list(sequence));
                let mut choices = vec![Alternative::measured(vec![list], Extent::PARSED)];
                if sequence.trailing {
                    choices.push(Alternative::measured(then_separator(list, sequence), Extent::PARSED));
                }
                if !sequence.non_empty {
                    choices.push(absent);
                }
                choices
            }
            Symbol::Optional(inner) => {
                let mut choices = self.alternatives(inner, owner);
                for present in &mut choices {
                    let Extent { fixed, parsed } = present.extents.first().copied().unwrap_or(Extent::fixed(0));
                    present.extents = vec![Extent { fixed: fixed + 1, parsed }];
                }
                choices.push(absent);
                if let (Some(holes), Some(field)) = (self.holes, symbol.field()) {
                    let hole = Piece::Token(holes.optional(field.atom));
                    choices.push(Alternative::measured(vec![hole], Extent::fixed(Extent::SPLICED)));
                }
                choices
            }
            Symbol::Blank | Symbol::Break | Symbol::Indent | Symbol::Dedent => vec![Alternative::default()],
        }
    }

    fn helper(&mut self, symbol: &'a Symbol, owner: usize, choices: Vec<Alternative>) -> usize {
        if let Some(known) = self.helpers.iter().find(|known| known.0 == owner && known.1 == symbol) {
            return known.2;
        }
        let base = self.base(Some(owner));
        self.helpers.push((owner, symbol, base));
        for choice in choices {
            self.rule(base, choice.pieces, Action::Measure(choice.extents));
        }
        base
    }

    /// The base for one or more elements. It recurses to the left, which keeps Earley's algorithm linear.
    fn list(&mut self, sequence: &'a Sequence) -> usize {
        let element = sequence.element;
        for &(known, base) in &self.lists {
            if known.element == element && separator(known) == separator(sequence) {
                return base;
            }
        }
        let base = self.base(if let Atom::Sort(sort) = element { Some(sort) } else { None });
        let mut items = vec![piece(element)];
        if let Some(holes) = self.holes {
            items.push(Piece::Token(holes.elements(element)));
        }
        for &item in &items {
            self.rule(base, vec![item], Action::FirstElement);
            let mut longer = then_separator(Piece::Base(base), sequence);
            longer.push(item);
            self.rule(base, longer, Action::NextElement);
        }
        self.lists.push((sequence, base));
        base
    }

    fn nullable(&self) -> Vec<bool> {
        let mut nullable = vec![false; self.bases.len()];
        let is_empty = |piece: &Piece, nullable: &[bool]| match *piece {
            Piece::Token(_) => false,
            Piece::Base(base) => nullable[base],
            Piece::Not(_) => true,
        };
        while let Some(draft) = self
            .drafts
            .iter()
            .find(|draft| !nullable[draft.base] && draft.pieces.iter().all(|p| is_empty(p, &nullable)))
        {
            nullable[draft.base] = true;
        }
        nullable
    }
}

fn piece(atom: Atom) -> Piece {
    match atom {
        Atom::Sort(sort) => Piece::Base(sort),
        Atom::Token(token) => Piece::Token(token),
    }
}

fn separator(sequence: &Sequence) -> Vec<usize> {
    let mut tokens = Vec::new();
    for symbol in &sequence.separator {
        if let Symbol::Terminal(token, _) = *symbol {
            tokens.push(token);
        }
    }
    tokens
}

fn then_separator(first: Piece, sequence: &Sequence) -> Vec<Piece> {
    let mut pieces = vec![first];
    for &token in &separator(sequence) {
        pieces.push(Piece::Token(token));
    }
    pieces
}

/// Adds one shape for each choice of the first and the last part that is not empty.
fn split(draft: &Draft, nullable: &[bool], shapes: &mut Vec<Shape>) {
    let (mut parts, mut banned) = (Vec::new(), Vec::new());
    for piece in &draft.pieces {
        let kind = match *piece {
            Piece::Not(token) => {
                banned.push(token);
                continue;
            }
            Piece::Token(token) => Kind::Token(token),
            Piece::Base(base) => Kind::Base { base, filled: true, empty: nullable[base] },
        };
        parts.push(Part { kind, banned: std::mem::take(&mut banned) });
    }
    let can_be_empty = |parts: &[Part]| parts.iter().all(|part| matches!(part.kind, Kind::Base { empty: true, .. }));
    let shape = |edges: Option<[usize; 2]>| {
        let mut parts = parts.clone();
        for (i, part) in parts.iter_mut().enumerate() {
            if let Kind::Base { filled, empty, .. } = &mut part.kind {
                *filled = edges.is_some_and(|[first, last]| first <= i && i <= last);
                *empty &= edges.is_none_or(|[first, last]| i != first && i != last);
            }
        }
        Shape {
            column: column(draft.base, edges.is_none()),
            parts,
            banned: banned.clone(),
            edges,
            rank: draft.rank.filter(|_| edges.is_some()),
            action: draft.action.clone(),
            production: draft.production,
        }
    };
    for first in 0..parts.len() {
        for last in first..parts.len() {
            if can_be_empty(&parts[last + 1..]) {
                shapes.push(shape(Some([first, last])));
            }
        }
        if !can_be_empty(&parts[..first + 1]) {
            return;
        }
    }
    shapes.push(shape(None));
}
