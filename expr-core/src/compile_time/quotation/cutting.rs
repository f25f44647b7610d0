//! Cuts a quotation into pieces, in a language whose tokens depend on the parser.
//!
//! It runs the same [`Reader`] as a parse of text does, over a chart that serves only to tell which tokens can come next.
//!
//! An antiquotation can be so many things that after one, the longest token may be taken although it leads nowhere. In
//! `{ #a / b / c; }`, a statement `#a` could be followed by the regular expression `/ b /`. So where a shorter token could
//! have been taken there, that is tried too.

use super::{HoleKind, MAX_STEPS, Piece, PieceKind, Quoter};
use crate::engine::earley::{Chart, Input};
use crate::grammar::{Atom, DEDENT, END, EOL, Grammar, INDENT, SortId, TokenId};
use crate::lex::{Lexeme, Lexer, Reader, SKIPPED, Scanner, Source, Takes};
use crate::support::error::{Fault, text_start};
use std::ops::Range;

/// Stands in [`Lexeme::token`] for an antiquotation.
const HOLE: TokenId = TokenId::new(u32::MAX as usize - 3);
/// How many unknown gaps inside one token are tried as its end.
const MAX_GAPS: usize = 8;
/// How often a quotation is cut in all.
const MAX_ATTEMPTS: usize = 32;

/// What the caller knows of a place in a quotation.
#[derive(Clone, Debug)]
pub enum Place {
    /// This antiquotation starts there.
    Hole(Piece),
    /// A token that starts there ends at or before this offset.
    Text(usize),
}

/// The text of a quotation.
pub struct Uncut<'a> {
    /// The text.
    pub text: &'a str,
    /// The offsets at which white space may have stood.
    pub unknown_gaps: &'a [usize],
    /// Tells of the place at an offset. It may be asked more than once.
    pub place: &'a mut dyn FnMut(usize) -> Result<Place, Box<Fault>>,
}

/// The pieces of a quotation, up to the first that cannot continue it.
#[derive(Debug)]
pub struct Cut {
    /// The pieces.
    pub pieces: Vec<Piece>,
    /// Whether they are a whole phrase.
    pub is_whole: bool,
    /// The first token that might also have ended at an unknown gap.
    pub guess: Option<Range<usize>>,
}

struct Quoted<'a, 'u> {
    lexer: &'a Lexer,
    scanner: Scanner<'a>,
    uncut: &'a mut Uncut<'u>,
    guess: Option<Range<usize>>,
    /// The end of the last antiquotation.
    hole_end: Option<usize>,
    /// Where a token after an antiquotation has a shorter rival, and whether that is taken.
    forks: &'a mut Vec<(usize, bool)>,
}

impl Quoted<'_, '_> {
    /// `lexeme`, or its rival if it follows an antiquotation and this attempt is to take that.
    fn after_hole(&mut self, lexeme: Lexeme, takes: Takes) -> Result<Lexeme, Box<Fault>> {
        let text = self.uncut.text;
        if !matches!(self.hole_end, Some(end) if end <= lexeme.start && text[end..lexeme.start].trim().is_empty()) {
            return Ok(lexeme);
        }
        let rival = self.scanner.in_context(Ok(lexeme), &mut |token| token != lexeme.token && takes(token))?;
        if rival == lexeme || rival.token == SKIPPED {
            return Ok(lexeme);
        }
        // Nobody means a token that swallows the next antiquotation.
        for offset in rival.end..lexeme.end {
            if text.as_bytes()[offset] == b'#' && matches!((self.uncut.place)(offset), Ok(Place::Hole(_))) {
                return Ok(rival);
            }
        }
        if self.forks.last().is_none_or(|fork| fork.0 < lexeme.start) {
            self.forks.push((lexeme.start, false));
        }
        Ok(if self.forks.contains(&(lexeme.start, true)) { rival } else { lexeme })
    }
    /// What starts at `start`, if the text ends at `end`.
    fn lexeme_before(&self, end: usize, start: usize, takes: Takes) -> Result<Lexeme, Box<Fault>> {
        let mut scanner = self.lexer.scan(&self.uncut.text[..end]);
        let longest = scanner.lexeme(start);
        scanner.in_context(longest, takes)
    }

    /// `lexeme`, or a part of it up to an unknown gap if only that can continue the quotation.
    fn with_gaps_decided(&mut self, lexeme: Lexeme, takes: Takes) -> Lexeme {
        let gaps = &self.uncut.unknown_gaps[self.uncut.unknown_gaps.partition_point(|&gap| gap <= lexeme.start)..];
        for &gap in gaps[..gaps.partition_point(|&gap| gap < lexeme.end).min(MAX_GAPS)].iter().rev() {
            if let Ok(shorter) = self.lexeme_before(gap, lexeme.start, takes)
                && self.lexer.may_be(shorter.token, takes)
            {
                if lexeme.token != SKIPPED && !self.lexer.may_be(lexeme.token, takes) {
                    return shorter;
                }
                self.guess.get_or_insert(lexeme.start..lexeme.end);
            }
        }
        lexeme
    }
}

impl Source for Quoted<'_, '_> {
    fn token_after(&mut self, mut start: usize, takes: Takes) -> Result<Lexeme, Box<Fault>> {
        loop {
            let limit = match (self.uncut.place)(start)? {
                Place::Hole(hole) => {
                    return Ok(Lexeme { token: HOLE, start, end: *self.hole_end.insert(hole.span.end) });
                }
                Place::Text(limit) => limit,
            };
            let lexeme = match self.scanner.lexeme(start) {
                // A comment passes over antiquotations.
                Ok(longest) if longest.token != SKIPPED && longest.end > limit => {
                    self.lexeme_before(limit, start, takes)?
                }
                longest => self.scanner.in_context(longest, takes)?,
            };
            let lexeme = self.after_hole(lexeme, takes)?;
            match self.with_gaps_decided(lexeme, takes) {
                Lexeme { token: SKIPPED, end, .. } => start = end,
                lexeme => return Ok(lexeme),
            }
        }
    }
}

impl Quoter {
    /// Cuts a quotation of `sort`.
    ///
    /// # Errors
    /// If the lexer refuses the text.
    pub fn cut(&self, grammar: &Grammar, lexer: &Lexer, sort: SortId, uncut: &mut Uncut) -> Result<Cut, Box<Fault>> {
        let mut forks = Vec::new();
        let mut best = self.attempt(grammar, lexer, sort, uncut, &mut forks);
        for _ in 1..MAX_ATTEMPTS {
            while forks.pop_if(|fork| fork.1).is_some() {}
            let Some(fork) = forks.last_mut().filter(|_| !matches!(best, Ok(Cut { is_whole: true, .. }))) else {
                break;
            };
            fork.1 = true;
            if let Ok(cut) = self.attempt(grammar, lexer, sort, uncut, &mut forks)
                && (cut.is_whole || best.as_ref().is_ok_and(|best| cut.pieces.len() > best.pieces.len()))
            {
                best = Ok(cut);
            }
        }
        best
    }

    fn attempt(
        &self,
        grammar: &Grammar,
        lexer: &Lexer,
        sort: SortId,
        uncut: &mut Uncut,
        forks: &mut Vec<(usize, bool)>,
    ) -> Result<Cut, Box<Fault>> {
        let (text, mut chart) = (uncut.text, Chart::new(&self.earley, sort, MAX_STEPS));
        let source = Quoted { lexer, scanner: lexer.scan(text), uncut, guess: None, hole_end: None, forks };
        let mut reader = Reader::new(lexer, text, text_start(text), source, true);
        let mut pieces: Vec<Piece> = Vec::new();
        let is_whole = loop {
            let lexeme = reader.next(&mut |token| chart.takes(Input::Token(token)))?;
            let mut piece = Piece { kind: PieceKind::Token(lexeme.token), span: reader.site(lexeme) };
            if lexeme.token == END {
                break chart.takes(Input::Token(END));
            } else if lexeme.token == HOLE
                && let Place::Hole(hole) = (reader.source.uncut.place)(lexeme.start)?
            {
                piece = hole;
            }
            let is_last_of_line =
                lexeme.token == HOLE && grammar.lines.is_some() && reader.is_at_line_end(&mut |_| true);
            if let (PieceKind::Hole(number, kind, None), true) = (piece.kind, is_last_of_line)
                && chart.takes(Input::Hole { tokens: &self.whole_lines[kind as usize], widest: false })
            {
                piece.kind = PieceKind::Lines(number, kind);
            }
            let is_fed = self.feed(grammar, &[], &mut chart, &piece).is_ok();
            // The line end after an antiquotation may be a part of what it stands for.
            let holds_line_end = match piece.kind {
                PieceKind::Lines(..) => true,
                PieceKind::Hole(_, kind, stated) if is_fed && is_last_of_line => {
                    let may_hold = kind != HoleKind::Single || matches!(stated, None | Some(Atom::Sort(_)));
                    may_hold && starts_line(text, &pieces, &piece) && !chart.takes(Input::Token(EOL))
                        || matches!(stated, Some(Atom::Sort(sort)) if self.ends_line[sort])
                }
                _ => false,
            };
            pieces.push(piece);
            if !is_fed {
                break false;
            } else if holds_line_end {
                reader.end_line();
            }
        };
        Ok(Cut { pieces, is_whole, guess: reader.source.guess })
    }
}

/// Whether `piece` is the first of its line, after an `EOL` or something that holds one.
fn starts_line(text: &str, earlier: &[Piece], piece: &Piece) -> bool {
    match earlier.last() {
        None => true,
        Some(Piece { kind: PieceKind::Token(token), .. }) => matches!(*token, EOL | INDENT | DEDENT),
        Some(last) => text[last.span.end..piece.span.start].contains('\n'),
    }
}
