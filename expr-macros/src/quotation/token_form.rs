//! Reads Rust's tokens again with the language's own lexer.
//!
//! Asking the compiler for positions is slow, so the tokens are first joined as if all that could
//! touch did. If no token of the language then reaches across such a joint, positions could not
//! have changed anything.

use super::{Hole, MAX_TOKENS, Origin, Source, too_long};
use crate::language::Language;
use crate::tokens::{self, is_punct};
use expr_core::error::Fault;
use expr_core::lex::SKIPPED;
use expr_core::quotation::{HoleKind, Piece, PieceKind};
use proc_macro2::{Delimiter, Spacing, Span, TokenTree};
use std::fmt::Write;
use std::ops::Range;

/// A Rust token, a bracket or an antiquotation.
struct Unit {
    /// Its bytes in [`Flat::letters`].
    bytes: Range<usize>,
    span: Span,
    is_joint: bool,
    /// For an antiquotation, its number.
    hole: Option<usize>,
}

#[derive(Default)]
struct Flat {
    /// The texts of all units, with nothing between them.
    letters: String,
    units: Vec<Unit>,
    holes: Vec<Hole>,
}

/// The units as one text.
#[derive(Default)]
struct Joined {
    text: String,
    spans: Vec<(usize, Span)>,
    holes: Vec<Range<usize>>,
    /// The offsets at which a unit starts after a gap that is only a guess.
    guesses: Vec<usize>,
}

pub(super) fn read(language: &Language, tokens: Vec<TokenTree>, call: Span) -> syn::Result<Source> {
    let flat = Flat::new(language, tokens)?;
    let guess = || {
        let joined = flat.join(false);
        let Ok(Some(pieces)) = joined.lex(language, &flat.holes) else { return None };
        Some((pieces, joined))
    };
    let (pieces, Joined { text, spans, .. }) = match if language.minds_blanks { None } else { guess() } {
        Some(lexed) => lexed,
        None => {
            let joined = flat.join(true);
            match joined.lex(language, &flat.holes) {
                Ok(pieces) => (pieces.expect("there are no guesses"), joined),
                Err(fault) => return Err(Origin::Tokens(joined.spans, call).error(&joined.text, &fault)),
            }
        }
    };
    if pieces.len() > MAX_TOKENS {
        return Err(too_long(spans[0].1));
    }
    Ok(Source { text, pieces, holes: flat.holes, origin: Origin::Tokens(spans, call) })
}

impl Flat {
    fn new(language: &Language, mut todo: Vec<TokenTree>) -> syn::Result<Self> {
        let mut flat = Self::default();
        // For each open bracket: how many tokens are left after it, and how it closes.
        let mut open: Vec<(usize, &str, Span)> = Vec::new();
        todo.reverse();
        loop {
            let outside = open.last().map_or(0, |innermost| innermost.0);
            if flat.units.len() > MAX_TOKENS {
                return Err(too_long(flat.units[0].span));
            } else if todo.len() == outside {
                let Some((_, bracket, span)) = open.pop() else { return Ok(flat) };
                flat.push(&bracket, span, false);
                continue;
            }
            match todo.pop().expect("there are more than those outside") {
                TokenTree::Punct(pound) if pound.as_char() == '#' => {
                    let taken = flat.after_pound(language, &pound, &todo[outside..]);
                    todo.truncate(todo.len() - taken);
                }
                TokenTree::Punct(punct) => flat.push(&punct.as_char(), punct.span(), punct.spacing() == Spacing::Joint),
                TokenTree::Ident(ident) => flat.push(&ident, ident.span(), false),
                TokenTree::Literal(literal) => flat.push(&literal, literal.span(), false),
                TokenTree::Group(group) => {
                    let brackets = match group.delimiter() {
                        Delimiter::Parenthesis => "()",
                        Delimiter::Bracket => "[]",
                        Delimiter::Brace => "{}",
                        Delimiter::None => "",
                    };
                    let first = todo.len();
                    if let Some((opening, closing)) = brackets.split_at_checked(1) {
                        flat.push(&opening, group.span_open(), false);
                        open.push((first, closing, group.span_close()));
                    }
                    todo.extend(group.stream());
                    todo[first..].reverse();
                }
            }
        }
    }

    fn push(&mut self, text: &dyn std::fmt::Display, span: Span, is_joint: bool) {
        let start = self.letters.len();
        write!(self.letters, "{text}").expect("a string takes any text");
        self.units.push(Unit { bytes: start..self.letters.len(), span, is_joint, hole: None });
    }

    /// Takes a `#`, and tells how many of the tokens after it, which are in reverse, went with it.
    fn after_pound(&mut self, language: &Language, pound: &proc_macro2::Punct, rest: &[TokenTree]) -> usize {
        let next = |ahead: usize| rest.len().checked_sub(ahead + 1).map(|index| &rest[index]);
        let inner = usize::from(is_punct(next(0), '!'));
        if next(inner).is_some_and(is_doc_comment) {
            return inner + 1;
        }
        let (kind, marks) = match next(0) {
            first if is_punct(first, '?') => (HoleKind::Optional, 1),
            first if is_punct(first, '.') && is_punct(next(1), '.') => (HoleKind::Elements, 2),
            _ => (HoleKind::Single, 0),
        };
        // In a language with a `#` of its own, `a # b` has no antiquotation.
        let stands_alone = |token: &TokenTree| {
            let is_fragment = matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::None);
            let (end, start) = (pound.span().end(), token.span().start());
            !is_fragment && end.line == start.line && end.column + 1 == start.column
        };
        let is_own = language.reads_hash && next(0).is_some_and(stands_alone);
        let Some(hole) = next(marks).filter(|_| !is_own).and_then(|last| Hole::new(pound.span(), kind, last)) else {
            self.push(&'#', pound.span(), pound.spacing() == Spacing::Joint);
            return 0;
        };
        self.push(&hole.text(), pound.span(), false);
        self.units.last_mut().expect("it was just pushed").hole = Some(self.holes.len());
        self.holes.push(hole);
        marks + 1
    }

    fn join(&self, by_position: bool) -> Joined {
        let mut joined = Joined::default();
        let (letters, units) = (self.letters.as_bytes(), self.units.as_slice());
        for index in 0..units.len() {
            let unit = &units[index];
            if index > 0 {
                let before = &units[index - 1];
                if by_position {
                    let last = before.hole.map_or(before.span, |hole| self.holes[hole].extent.last);
                    joined.text += &gap(last, unit.span, before.is_joint);
                } else {
                    if is_wordy(letters[before.bytes.end - 1]) && is_wordy(letters[unit.bytes.start]) {
                        joined.text.push(' ');
                    }
                    joined.guesses.push(joined.text.len());
                }
            }
            let start = joined.text.len();
            joined.text += &self.letters[unit.bytes.clone()];
            match unit.hole {
                None => joined.spans.push((joined.text.len(), unit.span)),
                Some(hole) => {
                    joined.spans.push((start + 1, unit.span));
                    joined.spans.push((joined.text.len(), self.holes[hole].extent.last));
                    joined.holes.push(start..joined.text.len());
                }
            }
        }
        joined
    }
}

fn is_wordy(byte: u8) -> bool {
    matches!(byte, b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | 128..)
}

fn is_doc_comment(token: &TokenTree) -> bool {
    let TokenTree::Group(group) = token else { return false };
    group.delimiter() == Delimiter::Bracket && {
        let inner = tokens::trees(group.stream());
        tokens::is_word(inner.first(), "doc") && is_punct(inner.get(1), '=')
    }
}

/// The white space between two tokens of the source.
fn gap(before: Span, after: Span, is_joint: bool) -> String {
    let (end, start) = (before.end(), after.start());
    // Tokens with no position all have the same.
    if before.start() == start {
        " ".repeat(usize::from(!is_joint))
    } else if start < end {
        " ".to_owned()
    } else if start.line == end.line {
        " ".repeat(start.column - end.column)
    } else {
        "\n".repeat(start.line - end.line) + &" ".repeat(start.column)
    }
}

impl Joined {
    /// `None` if the tokens depend on a guess.
    fn lex(&self, language: &Language, holes: &[Hole]) -> Result<Option<Vec<Piece>>, Box<Fault>> {
        let mut scanner = language.lexer.scan(&self.text);
        let mut pieces = Vec::with_capacity(self.spans.len());
        let (guesses, hole_bytes) = (self.guesses.as_slice(), self.holes.as_slice());
        let (mut position, mut hole, mut guess) = (0, 0, 0);
        while position < self.text.len() {
            // A comment may have passed over some.
            while hole < hole_bytes.len() && hole_bytes[hole].start < position {
                hole += 1;
            }
            let next_hole = if hole < hole_bytes.len() { hole_bytes[hole].start } else { usize::MAX };
            if next_hole == position {
                pieces.push(Piece {
                    kind: PieceKind::Hole(hole, holes[hole].kind, None),
                    span: hole_bytes[hole].clone(),
                });
                position = hole_bytes[hole].end;
                continue;
            }
            let mut lexeme = scanner.lexeme(position)?;
            if lexeme.token != SKIPPED && lexeme.end > next_hole {
                lexeme = language.lexer.scan(&self.text[..next_hole]).lexeme(position)?;
            }
            while guess < guesses.len() && guesses[guess] <= position {
                guess += 1;
            }
            if guess < guesses.len() && guesses[guess] < lexeme.end {
                return Ok(None);
            }
            if lexeme.token != SKIPPED {
                pieces.push(Piece { kind: PieceKind::Token(lexeme.token), span: position..lexeme.end });
            }
            position = lexeme.end;
        }
        Ok(Some(pieces))
    }
}
