//! Parses a quotation: tokens and antiquotations in, an untyped tree out.

mod cutting;
mod fragments;

pub use cutting::{Cut, Place, Uncut};

use crate::cfg::{Action, FieldSize, Holes, TokenSet, TooLarge};
use crate::engine::earley::{Chart, Earley, Event, Input, Stuck, out_of_steps};
use crate::engine::expected::Refusal;
use crate::grammar::{Atom, END, Grammar, ProductionId, SortId, TokenId, TokenKind};
use crate::lex::literal;
use crate::support::error::{ErrorKind, Fault};
use crate::support::ids::IdVec;
use fragments::Fragment;
use std::ops::Range;

/// Macros run unoptimised, so they get fewer steps than a parse at run time.
const MAX_STEPS: usize = 3_000_000;

/// What an antiquotation stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HoleKind {
    /// `#x`: one value.
    Single,
    /// `#..xs`: any number of a sequence's elements.
    Elements,
    /// `#?x`: an optional part, or a flag.
    Optional,
}

impl HoleKind {
    /// What such an antiquotation starts with.
    pub fn sigil(self) -> &'static str {
        match self {
            Self::Single => "#",
            Self::Elements => "#..",
            Self::Optional => "#?",
        }
    }
}

/// What a [`Piece`] is.
#[derive(Clone, Copy, Debug)]
pub enum PieceKind {
    /// As in [`Lexeme::token`](crate::lex::Lexeme::token).
    Token(TokenId),
    /// An antiquotation: the caller's number for it, and its sort or token if that is stated.
    Hole(usize, HoleKind, Option<Atom>),
    /// An antiquotation for whole lines, with their ends: the caller's number for it, and its kind.
    Lines(usize, HoleKind),
    /// The macro fragment with this number, as one phrase. Only [`Quoter::parse_with_fragments`] makes these.
    Fragment(usize),
}

/// One unit of a quotation.
#[derive(Clone, Debug)]
pub struct Piece {
    /// What it is.
    pub kind: PieceKind,
    /// Its bytes in the quotation's text.
    pub span: Range<usize>,
}

/// A value in a quotation. Phrases are kept in a list, children first, and refer to it by index.
#[derive(Clone, Debug)]
pub enum Phrase {
    /// A production, with its fields.
    Node(ProductionId, Vec<Filling>),
    /// A token, with its bytes in the quotation's text.
    Leaf(TokenId, Range<usize>),
    /// The antiquotation with this number, and what it turned out to stand for.
    Hole(usize, HoleKind, Atom),
}

/// What a quotation puts in one field.
#[derive(Clone, Debug)]
pub struct Filling {
    /// How many layers of `Some` are around the content.
    pub present: usize,
    /// What is inside them.
    pub content: Content,
}

/// The inside of a [`Filling`].
#[derive(Clone, Debug)]
pub enum Content {
    /// `None`.
    Absent,
    /// Whether a flag is there.
    Flag(bool),
    /// A value, or a `#?x` for all the layers that remain.
    One(usize),
    /// The elements of a sequence, which may include `#..xs`.
    Many(Vec<usize>),
}

/// The general parser, for the quotations of one grammar.
#[derive(Debug)]
pub struct Quoter {
    earley: Earley,
    holes: Holes,
    /// For each [`HoleKind`], all the tokens that an antiquotation with no stated sort can be.
    unstated: [TokenSet; 3],
    /// Those of them that stand for whole lines.
    whole_lines: [TokenSet; 3],
    /// For each sort, whether its phrases are whole lines.
    ends_line: IdVec<SortId, bool>,
}

/// One quotation, to be read as one sort.
#[derive(Clone, Copy)]
struct Job<'a> {
    grammar: &'a Grammar,
    sort: SortId,
    text: &'a str,
    fragments: &'a [Fragment],
    /// Whether a syntax error needs its message, which costs more than the parse.
    explains: bool,
}

impl Quoter {
    /// The parser for quotations of `grammar`.
    ///
    /// # Errors
    /// If the grammar is too large.
    pub fn new(grammar: &Grammar) -> Result<Self, TooLarge> {
        let holes = Holes { tokens: grammar.tokens.len(), sorts: grammar.sorts.len() };
        let mut atoms = vec![Atom::FLAG];
        for token in grammar.tokens.ids() {
            if grammar.tokens[token].kind != TokenKind::Terminal {
                atoms.push(Atom::Token(token));
            }
        }
        let ends_line =
            if grammar.lines.is_some() { grammar.sorts_that_end_lines() } else { grammar.sorts.table(false) };
        let mut lines = Vec::new();
        for sort in grammar.sorts.ids() {
            atoms.push(Atom::Sort(sort));
            if ends_line[sort] {
                lines.push(Atom::Sort(sort));
            }
        }
        let sets = |atoms: &[Atom]| {
            let tokens = |kind| hole_tokens(holes, kind, atoms);
            [tokens(HoleKind::Single), tokens(HoleKind::Elements), tokens(HoleKind::Optional)]
        };
        let (unstated, whole_lines) = (sets(&atoms), sets(&lines));
        Ok(Self { earley: Earley::new(grammar, Some(holes))?, holes, unstated, whole_lines, ends_line })
    }

    /// Whether the phrases of `sort` are whole lines.
    pub(crate) fn ends_line(&self, sort: SortId) -> bool {
        self.ends_line[sort]
    }

    /// The phrases of a quotation of `sort`, with the root last.
    ///
    /// # Errors
    /// With a span in `text`, which is empty if the quotation ends too early.
    pub fn parse(
        &self,
        grammar: &Grammar,
        sort: SortId,
        text: &str,
        pieces: &[Piece],
    ) -> Result<Vec<Phrase>, Box<Fault>> {
        self.run(Job { grammar, sort, text, fragments: &[], explains: true }, pieces)
    }

    fn run(&self, job: Job, pieces: &[Piece]) -> Result<Vec<Phrase>, Box<Fault>> {
        let Job { grammar, sort, text, .. } = job;
        let end = pieces.last().map_or(0, |last| last.span.end);
        let last = Piece { kind: PieceKind::Token(END), span: end..end };
        let mut chart = Chart::new(&self.earley, sort, MAX_STEPS);
        for index in 0..pieces.len() + 1 {
            let piece = if index < pieces.len() { &pieces[index] } else { &last };
            match (self.feed(grammar, job.fragments, &mut chart, piece), piece.kind) {
                (Err(Stuck::OutOfSteps), _) => return Err(out_of_steps(piece.span.clone(), MAX_STEPS)),
                (Err(Stuck::Refused), _) => return Err(self.refusal(job, &mut chart, piece, index == 0)),
                (Ok(()), PieceKind::Token(token)) if grammar.tokens[token].kind != TokenKind::Terminal => {
                    literal::read(&grammar.tokens[token], &text[piece.span.clone()])
                        .map_err(|fault| fault.shifted(piece.span.start))?;
                }
                (Ok(()), _) => {}
            }
        }
        match chart.derivation() {
            Ok(events) => self.phrases(job, &events, pieces),
            Err(ambiguity) => {
                let mut fault =
                    chart.explain(grammar, &ambiguity, text, &|i| pieces.get(i).unwrap_or(&last).span.clone());
                let is_unstated =
                    |piece: &Piece| matches!(piece.kind, PieceKind::Hole(_, _, None) | PieceKind::Lines(..));
                fault.message += if pieces[ambiguity.tokens].iter().any(is_unstated) {
                    "; say what an antiquotation stands for, as in `#(x: Sort)`, or add brackets"
                } else {
                    "; add brackets, or settle it in the grammar with a precedence level or `!\"…\"`"
                };
                Err(fault)
            }
        }
    }

    fn feed(&self, grammar: &Grammar, fragments: &[Fragment], chart: &mut Chart, piece: &Piece) -> Result<(), Stuck> {
        let mut feed_hole = |tokens: &TokenSet, widest| chart.feed(Input::Hole { tokens, widest });
        match piece.kind {
            PieceKind::Hole(_, kind, None) => feed_hole(&self.unstated[kind as usize], kind == HoleKind::Single),
            PieceKind::Hole(_, kind, Some(atom)) => feed_hole(&hole_tokens(self.holes, kind, &[atom]), false),
            PieceKind::Lines(_, kind) => feed_hole(&self.whole_lines[kind as usize], kind == HoleKind::Single),
            PieceKind::Fragment(own) => {
                feed_hole(&hole_tokens(self.holes, HoleKind::Single, &fragments[own].sorts()), true)
            }
            PieceKind::Token(END) => chart.feed(Input::Token(END)).and_then(|()| chart.prefer_keywords(grammar)),
            PieceKind::Token(token) if token.index() >= grammar.tokens.len() => Err(Stuck::Refused),
            PieceKind::Token(token) if grammar.tokens[token].is_soft => {
                let name = grammar.tokens.position(|name| name.kind == TokenKind::Ident).unwrap_or(token);
                chart.feed(Input::Either(token, name))
            }
            PieceKind::Token(token) => chart.feed(Input::Token(token)),
        }
    }

    fn refusal(&self, job: Job, chart: &mut Chart, piece: &Piece, is_first: bool) -> Box<Fault> {
        let (Job { grammar, text, .. }, span) = (job, piece.span.clone());
        if !job.explains {
            return Fault::new(ErrorKind::UnexpectedToken, span, "");
        }
        let found = if let PieceKind::Token(token) = piece.kind { Some(token) } else { None };

        let refusal = Refusal { found, span, text, whole: "quotation", root: is_first.then_some(job.sort) };
        let expected = chart.expected(grammar);
        let mut fault = expected.fault(grammar, &self.earley.cfg, refusal);
        // The operator is this antiquotation, or one in the phrase that has just ended.
        let is_hole = matches!(piece.kind, PieceKind::Hole(_, HoleKind::Single, _));
        let is_joint = |id: ProductionId| !grammar.productions[id].joins.is_empty();
        let has_operator = |id| {
            is_joint(id)
                || (is_hole && grammar.productions_of_variant(grammar.first_of_variant(id)).into_iter().any(is_joint))
        };
        if found != Some(END) && expected.finished.iter().any(has_operator) {
            fault.message +=
                "; an antiquotation for an operator may have any of its levels, so say with brackets how it groups";
            return fault;
        }
        fault.message += &match piece.kind {
            PieceKind::Hole(_, _, Some(Atom::FLAG)) => ", which stands for a flag".to_owned(),
            PieceKind::Hole(_, _, Some(atom)) => format!(", which stands for {}", grammar.describe(atom)),
            PieceKind::Hole(_, HoleKind::Elements, _) => {
                "; `#..` can stand only among the elements of a sequence".to_owned()
            }
            PieceKind::Hole(_, HoleKind::Optional, _) => {
                "; `#?` can stand only for a whole optional part, with its terminals".to_owned()
            }
            _ => String::new(),
        };
        fault
    }

    fn phrases(&self, job: Job, events: &[Event], pieces: &[Piece]) -> Result<Vec<Phrase>, Box<Fault>> {
        let grammar = job.grammar;
        let (mut phrases, mut values, mut sizes) = (Vec::with_capacity(events.len()), Vec::new(), Vec::new());
        let mut next = 0;
        for event in events {
            let phrase = match *event {
                Event::Shift(taken) => {
                    next += 1;
                    match pieces[next - 1].kind {
                        PieceKind::Hole(hole, kind, _) | PieceKind::Lines(hole, kind) => {
                            Phrase::Hole(hole, kind, self.holes.atom(taken))
                        }
                        PieceKind::Fragment(fragment) => {
                            job.fragments[fragment].graft(self.holes.atom(taken), &mut phrases)?
                        }
                        PieceKind::Token(_) if matches!(grammar.tokens[taken].kind, TokenKind::Terminal) => continue,
                        PieceKind::Token(_) => Phrase::Leaf(taken, pieces[next - 1].span.clone()),
                    }
                }
                Event::Reduce(rule) => {
                    let action = &self.earley.cfg.rules[rule].action;
                    action.update_sizes(&mut sizes);
                    let Action::Build(production, _) = *action else { continue };
                    Phrase::Node(production, fillings(grammar, production, &mut values, &mut sizes))
                }
            };
            values.push(phrases.len());
            phrases.push(phrase);
        }
        Ok(phrases)
    }
}

fn hole_tokens(holes: Holes, kind: HoleKind, atoms: &[Atom]) -> TokenSet {
    let mut tokens = TokenSet::empty(holes.token_count());
    for &atom in atoms {
        tokens.insert(match kind {
            HoleKind::Single | HoleKind::Elements if atom == Atom::FLAG => continue,
            HoleKind::Single => holes.single(atom),
            HoleKind::Elements => holes.elements(atom),
            HoleKind::Optional => holes.optional(atom),
        });
    }
    tokens
}

/// Takes the fields of `production` off the stacks.
fn fillings(
    grammar: &Grammar,
    production: ProductionId,
    values: &mut Vec<usize>,
    sizes: &mut Vec<usize>,
) -> Vec<Filling> {
    let pop = |stack: &mut Vec<usize>| stack.pop().expect("a rule's fields are on the stacks");
    let (symbols, mut fillings) = (grammar.productions[production].symbols.as_slice(), Vec::new());
    let mut index = symbols.len();
    while index > 0 {
        index -= 1;
        let Some(field) = symbols[index].field() else { continue };
        let size = if field.has_size() { pop(sizes) } else { 0 };
        let (present, content) = match size {
            FieldSize::SPLICED.. => (size - FieldSize::SPLICED, Content::One(pop(values))),
            _ if size < field.options => (size, Content::Absent),
            _ if field.is_flag() => (field.options, Content::Flag(size > field.options)),
            _ if field.sequence => {
                (field.options, Content::Many(values.split_off(values.len() + field.options - size)))
            }
            _ => (field.options, Content::One(pop(values))),
        };
        fillings.insert(0, Filling { present, content });
    }
    fillings
}
