//! Lowers productions to *shapes*: plain rules with no sequences or optional parts, in which it
//! is known which symbols are on the edges.

use super::{Action, Extent, Holes};
use crate::grammar::precedence::{Precedence, Rank};
use crate::grammar::{Atom, END, Grammar, Sequence, Symbol};

/// Optional parts are written out as alternatives, which spares the LR parser early decisions,
/// until a production has this many. The rest get nonterminals of their own.
const MAX_ALTERNATIVES: usize = 16;

/// A nonterminal before precedence has split it. The first ones are the grammar's sorts.
#[derive(Debug)]
pub(crate) struct Base {
    /// The sort whose limits it passes on: itself, a list's element, an optional part's owner.
    pub sort: Option<usize>,
}

/// Each base has two columns: one for its phrases that hold a token, and one for its empty ones.
pub(crate) fn column(base: usize, empty: bool) -> usize {
    2 * base + usize::from(empty)
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Kind {
    Token(usize),
    Base { base: usize, filled: bool, empty: bool },
}

#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub kind: Kind,
    /// The tokens that must not come next, where the part starts.
    pub banned: Vec<usize>,
}

#[derive(Clone, Debug)]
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

#[derive(Debug)]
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
    fn new(pieces: Vec<Piece>, extent: Option<Extent>) -> Self {
        Self { pieces, extents: extent.into_iter().collect() }
    }
}

struct Draft {
    base: usize,
    pieces: Vec<Piece>,
    action: Action,
    rank: Option<Rank>,
    production: Option<usize>,
}

struct Lowering {
    holes: Option<Holes>,
    bases: Vec<Base>,
    drafts: Vec<Draft>,
    /// Equal lists share a base, so that the LR parser need not tell them apart.
    lists: Vec<(Atom, Vec<usize>, usize)>,
    helpers: Vec<(usize, Symbol, usize)>,
}

pub(super) fn lower(grammar: &Grammar, precedence: &Precedence, holes: Option<Holes>) -> Shapes {
    let sorts = 0..grammar.sorts.len();
    let bases = sorts.clone().map(|sort| Base { sort: Some(sort) }).collect();
    let mut lowering = Lowering { holes, bases, drafts: Vec::new(), lists: Vec::new(), helpers: Vec::new() };
    for (id, production) in grammar.productions.iter().enumerate() {
        for Alternative { pieces, extents } in lowering.alternatives(&production.symbols, production.sort) {
            let action = if production.is_forgotten() { Action::Group } else { Action::Build(id, extents) };
            let rank = precedence.rank(id);
            lowering.drafts.push(Draft { base: production.sort, pieces, action, rank, production: Some(id) });
        }
    }
    let mut starts = Vec::new();
    for sort in sorts {
        if let Some(holes) = holes {
            let (pieces, rank) = (vec![Piece::Token(holes.phrase(sort))], precedence.closed_rank(sort));
            lowering.drafts.push(Draft { base: sort, pieces, action: Action::Hole(sort), rank, production: None });
        }
        starts.push(lowering.base(None));
        lowering.rule(starts[sort], vec![Piece::Base(sort), Piece::Token(END)], Action::Accept);
    }
    let nullable = lowering.nullable();
    let shapes = lowering.drafts.iter().flat_map(|draft| split(draft, &nullable)).collect();
    Shapes { bases: lowering.bases, shapes, starts }
}

impl Lowering {
    fn base(&mut self, sort: Option<usize>) -> usize {
        self.bases.push(Base { sort });
        self.bases.len() - 1
    }

    fn rule(&mut self, base: usize, pieces: Vec<Piece>, action: Action) {
        self.drafts.push(Draft { base, pieces, action, rank: None, production: None });
    }

    fn alternatives(&mut self, symbols: &[Symbol], owner: usize) -> Vec<Alternative> {
        let mut all = vec![Alternative::default()];
        for symbol in symbols {
            let mut choices = self.choices(symbol, owner);
            if choices.len() > 1 && all.len() * choices.len() > MAX_ALTERNATIVES {
                choices = vec![Alternative::new(
                    vec![Piece::Base(self.helper(symbol, owner, choices))],
                    Some(Extent::PARSED),
                )];
            }
            let join = |a: &Alternative, b: &Alternative| Alternative {
                pieces: [&a.pieces[..], &b.pieces].concat(),
                extents: [&a.extents[..], &b.extents].concat(),
            };
            all = all.iter().flat_map(|before| choices.iter().map(|choice| join(before, choice))).collect();
        }
        all
    }

    fn choices(&mut self, symbol: &Symbol, owner: usize) -> Vec<Alternative> {
        let single = |piece| vec![Alternative::new(vec![piece], None)];
        let absent = Alternative::new(Vec::new(), Some(Extent::fixed(0)));
        match symbol {
            Symbol::Terminal(token, _) => single(Piece::Token(*token)),
            Symbol::Not(token) => single(Piece::Not(*token)),
            Symbol::Field(atom) => single(piece(*atom)),
            Symbol::Sequence(sequence) => {
                let list = Piece::Base(self.list(sequence));
                let closed = [list].into_iter().chain(separator(sequence).map(Piece::Token)).collect();
                let mut choices = vec![Alternative::new(vec![list], Some(Extent::PARSED))];
                choices.extend(sequence.trailing.then(|| Alternative::new(closed, Some(Extent::PARSED))));
                choices.extend((!sequence.non_empty).then_some(absent));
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
                    choices.push(Alternative::new(vec![hole], Some(Extent::fixed(Extent::SPLICED))));
                }
                choices
            }
            Symbol::Blank | Symbol::Break | Symbol::Indent | Symbol::Dedent => vec![Alternative::default()],
        }
    }

    fn helper(&mut self, symbol: &Symbol, owner: usize, choices: Vec<Alternative>) -> usize {
        if let Some(known) = self.helpers.iter().find(|known| known.0 == owner && known.1 == *symbol) {
            return known.2;
        }
        let base = self.base(Some(owner));
        self.helpers.push((owner, symbol.clone(), base));
        for choice in choices {
            self.rule(base, choice.pieces, Action::Measure(choice.extents));
        }
        base
    }

    /// The base for one or more elements. It recurses to the left, which keeps Earley's algorithm linear.
    fn list(&mut self, sequence: &Sequence) -> usize {
        let (element, separator) = (sequence.element, separator(sequence).collect::<Vec<_>>());
        if let Some(known) = self.lists.iter().find(|known| known.0 == element && known.1 == separator) {
            return known.2;
        }
        let base = self.base(if let Atom::Sort(sort) = element { Some(sort) } else { None });
        for item in [piece(element)].into_iter().chain(self.holes.map(|holes| Piece::Token(holes.elements(element)))) {
            self.rule(base, vec![item], Action::FirstElement);
            let longer =
                [Piece::Base(base)].into_iter().chain(separator.iter().copied().map(Piece::Token)).chain([item]);
            self.rule(base, longer.collect(), Action::NextElement);
        }
        self.lists.push((element, separator, base));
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

fn separator(sequence: &Sequence) -> impl Iterator<Item = usize> + '_ {
    sequence.separator.iter().filter_map(Symbol::terminal)
}

/// One shape for each choice of the first and the last part that is not empty.
fn split(draft: &Draft, nullable: &[bool]) -> Vec<Shape> {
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
    let firsts = (0..parts.len()).take_while(|&first| can_be_empty(&parts[..first]));
    let pairs = firsts.flat_map(|first| (first..parts.len()).map(move |last| [first, last]));
    let edges = pairs.filter(|&[_, last]| can_be_empty(&parts[last + 1..])).map(Some);

    let shape = |edges: Option<[usize; 2]>| {
        let mut parts = parts.clone();
        for (i, part) in parts.iter_mut().enumerate() {
            if let Kind::Base { filled, empty, .. } = &mut part.kind {
                *filled = edges.is_some_and(|[first, last]| (first..=last).contains(&i));
                *empty &= edges.is_none_or(|ends| !ends.contains(&i));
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
    edges.chain(can_be_empty(&parts).then_some(None)).map(shape).collect()
}
