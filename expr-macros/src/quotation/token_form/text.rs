//! The units of a quotation as one text, and the tokens of the language that can start at each place in it.

use super::gaps::Gap;
use super::units::{Unit, Units};
use crate::language::Language;
use crate::quotation::{Hole, Origin, Source};
use expr_core::compile_time::quotation::{Piece, PieceKind};
use expr_core::lex::{Lexeme, SKIPPED, Scanner};
use expr_core::support::error::Fault;
use proc_macro2::Span;
use std::ops::Range;

/// A comment is tried with this many ends.
const MAX_CUTS: usize = 200;

#[derive(Default)]
pub(super) struct Text {
    /// Units touch here wherever they might.
    pub text: String,
    /// For each unit, the byte after its last, and its span.
    spans: Vec<(usize, Span)>,
    /// The bytes of each antiquotation.
    pub holes: Vec<Range<usize>>,
    fragments: Vec<Range<usize>>,
    /// The bytes of each Rust literal that starts with a digit.
    pub numbers: Vec<Range<usize>>,
    /// The offsets of the gaps that are not known. A token or comment may have to end at any of them.
    pub cuts: Vec<usize>,
}

impl Text {
    pub fn new(units: &Units, gap: &mut dyn FnMut(&Unit, &Unit) -> Gap) -> Self {
        let mut this = Self::default();
        let mut bytes = Vec::new();
        for (index, unit) in units.list.iter().enumerate() {
            if index > 0 {
                match gap(&units.list[index - 1], unit) {
                    Gap::Known(space) => this.text += &space,
                    Gap::Unknown => this.cuts.push(this.text.len()),
                    Gap::SomeSpace => {
                        this.cuts.push(this.text.len());
                        this.text.push(' ');
                    }
                }
            }
            let (start, text) = (this.text.len(), units.text(unit));
            this.text += text;
            let end = this.text.len();
            if let Some(hole) = unit.hole {
                this.spans.push((start + 1, unit.span));
                this.spans.push((end, units.holes[hole].spans.last));
                this.holes.push(start..end);
            } else {
                this.spans.push((end, unit.span));
            }
            if text.len() > 1 && text.as_bytes()[0].is_ascii_digit() {
                this.numbers.push(start..end);
            }
            if !units.fragments.is_empty() {
                bytes.push(start..end);
            }
        }
        this.fragments = units.fragments.iter().map(|own| bytes[own.start].start..bytes[own.end - 1].end).collect();
        this
    }

    /// A source that has no pieces yet.
    pub fn source(&self, holes: Vec<Hole>, call: Span) -> Source {
        let (text, fragments) = (self.text.clone(), self.fragments.clone());
        Source { text, pieces: Vec::new(), holes, fragments, origin: Origin::Tokens(self.spans.clone(), call) }
    }

    /// The pieces, unless they depend on an unknown gap or the lexer refuses the text.
    pub fn only_reading(&self, language: &Language, holes: &[Hole]) -> Option<Vec<Piece>> {
        let mut reader = Reader::new(self, language, holes);
        let mut pieces = Vec::with_capacity(self.spans.len());
        let (cuts, mut cut, mut position) = (self.cuts.as_slice(), 0, 0);
        while position < self.text.len() {
            let piece = reader.longest(position).ok()?;
            while cut < cuts.len() && cuts[cut] <= position {
                cut += 1;
            }
            position = piece.span.end;
            if cut < cuts.len() && cuts[cut] < position {
                return None;
            } else if !is_skipped(&piece) {
                pieces.push(piece);
            }
        }
        Some(pieces)
    }
}

pub(super) fn is_skipped(piece: &Piece) -> bool {
    matches!(piece.kind, PieceKind::Token(SKIPPED))
}

/// The lexer at work on a [`Text`].
pub(super) struct Reader<'a> {
    text: &'a Text,
    language: &'a Language,
    holes: &'a [Hole],
    scanner: Scanner<'a>,
    /// The first antiquotation that starts at or after the last position.
    next_hole: usize,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a Text, language: &'a Language, holes: &'a [Hole]) -> Self {
        Self { text, language, holes, scanner: language.lexer.scan(&text.text), next_hole: 0 }
    }

    /// What starts at `position`, if no unknown gap ends it.
    fn longest(&mut self, position: usize) -> Result<Piece, Box<Fault>> {
        let holes = self.text.holes.as_slice();
        while self.next_hole > 0 && holes[self.next_hole - 1].start >= position {
            self.next_hole -= 1;
        }
        while self.next_hole < holes.len() && holes[self.next_hole].start < position {
            self.next_hole += 1;
        }
        let hole_start = if self.next_hole < holes.len() { holes[self.next_hole].start } else { usize::MAX };
        if hole_start == position {
            let kind = PieceKind::Hole(self.next_hole, self.holes[self.next_hole].kind, None);
            return Ok(Piece { kind, span: holes[self.next_hole].clone() });
        }
        // A comment passes over antiquotations, but a token ends before one.
        match self.scanner.lexeme(position)? {
            lexeme if lexeme.token != SKIPPED && lexeme.end > hole_start => self.before(hole_start, position),
            lexeme => Ok(piece(lexeme)),
        }
    }

    fn before(&self, end: usize, position: usize) -> Result<Piece, Box<Fault>> {
        self.language.lexer.scan(&self.text.text[..end]).lexeme(position).map(piece)
    }

    /// All that can start at `position`, the likeliest last: the longest token, and then the shortest comment.
    pub fn choices(&mut self, position: usize) -> Result<Vec<Piece>, Box<Fault>> {
        let longest = self.longest(position);
        let end = longest.as_ref().map_or_else(|fault| fault.span.end, |piece| piece.span.end);
        let cuts = &self.text.cuts[self.text.cuts.partition_point(|&cut| cut <= position)..];
        let shorter = cuts.iter().take(MAX_CUTS).take_while(|&&cut| cut < end).map(|&cut| self.before(cut, position));
        let mut choices: Vec<Piece> = shorter.chain([longest.clone()]).flatten().collect();
        choices.dedup_by_key(|piece| piece.span.end);
        let (comments, tokens): (Vec<Piece>, Vec<Piece>) = choices.into_iter().partition(is_skipped);
        let choices: Vec<Piece> = comments.into_iter().rev().chain(tokens).collect();
        if choices.is_empty() { longest.map(|piece| vec![piece]) } else { Ok(choices) }
    }
}

fn piece(lexeme: Lexeme) -> Piece {
    Piece { kind: PieceKind::Token(lexeme.token), span: lexeme.start..lexeme.end }
}
