//! Lets the grammar decide the gaps that are not known.
//!
//! A *reading* is one way to cut the text into tokens. `x := 1` has two, if `:` and `=` are tokens as well
//! as `:=`. Readings are tried depth first. When one fails at some token, all that agree with it up to
//! that token would fail too, and are passed over.

use super::text::{Reader, Text, is_skipped};
use super::{Parse, numbers};
use crate::editor;
use crate::language::Language;
use crate::quotation::{MAX_TOKENS, Parsed, Refusal, Source, cutting, too_long};
use expr_core::compile_time::quotation::{Piece, PieceKind, Place, Uncut};
use expr_core::lex::UNKNOWN;
use expr_core::support::error::{ErrorKind, Fault};
use expr_core::support::wording::quoted;

/// How many tokens may be parsed in all, over the readings after the first.
const MAX_WORK: usize = 200_000;
/// An editor reads a quotation again at every key, and mostly while it has a mistake.
const MAX_WORK_IN_EDITOR: usize = 20_000;
/// What a refusal costs, in tokens. The parser tries every token to word it.
const REFUSAL_WORK: usize = 30;

const CURE: &str =
    "the macro that wrote this quotation gave its tokens no positions, so write it in the text form, r\"…\"";

/// A place where a reading could have gone another way.
struct Fork {
    /// How many pieces come before it.
    pieces: usize,
    start: usize,
    /// The choices that are left, the next one last.
    others: Vec<Piece>,
}

/// Parses the pieces of `source`.
pub(super) fn parse_one(language: &Language, text: &Text, source: &Source, parse: Parse) -> Result<Parsed, Refusal> {
    if source.pieces.len() > MAX_TOKENS {
        return Err(Refusal { progress: 0, error: too_long(source.origin.first_span()) });
    }
    let parsed = parse(source);
    match numbers::cut_number(language, &text.numbers, source, parsed.as_ref().ok()) {
        Some(fault) if parsed.as_ref().err().is_none_or(|refusal| refusal.progress >= fault.span.start) => {
            Err(source.refusal(&fault))
        }
        _ => parsed,
    }
}

/// As [`search`], where the tokens depend on the parser, which then also decides the unknown gaps on its way.
pub(super) fn with_parser(
    language: &Language,
    name: &str,
    text: &Text,
    source: &mut Source,
    parse: Parse,
) -> syn::Result<(Parsed, bool)> {
    let mut place = |position: usize| {
        let next = text.holes.partition_point(|hole| hole.start < position);
        Ok(match text.holes.get(next) {
            Some(bytes) if bytes.start == position => {
                cutting::place_of(language, next, &source.holes[next], bytes.clone())
            }
            bytes => Place::Text(bytes.map_or(text.text.len(), |bytes| bytes.start)),
        })
    };
    let cut = cutting::cut(language, name, Uncut { text: &text.text, unknown_gaps: &text.cuts, place: &mut place });
    let cut = cut.map_err(|fault| source.refusal(&fault).error)?;
    if let (Some(bytes), false) = (cut.guess.clone(), editor::is_running()) {
        let message = format!("this may be one token or several; {CURE}");
        return Err(source.refusal(&Fault::new(ErrorKind::Ambiguous, bytes, message)).error);
    }
    source.pieces = cut.pieces;
    Ok((parse_one(language, text, source, parse).map_err(|refusal| refusal.error)?, cut.guess.is_some()))
}

/// Leaves in `source` the one reading that parses. An editor takes the first, and is told if that was a guess.
pub(super) fn search(
    language: &Language,
    text: &Text,
    source: &mut Source,
    parse: Parse,
) -> syn::Result<(Parsed, bool)> {
    let (mut forks, mut next) = (Vec::new(), None);
    let (mut found, mut furthest): (Option<(Vec<Piece>, Parsed)>, Option<Refusal>) = (None, None);
    let mut work_left = if editor::is_running() { MAX_WORK_IN_EDITOR } else { MAX_WORK };
    loop {
        let lexed = read_on(language, text, source, next, &mut forks);
        let progress =
            match lexed.map_err(|fault| source.refusal(&fault)).and_then(|()| parse_one(language, text, source, parse))
            {
                Ok(parsed) if editor::is_running() => return Ok((parsed, !forks.is_empty())),
                Ok(_) if let Some((first, _)) = &found => return Err(two_readings(source, first)),
                Ok(parsed) => {
                    found = Some((source.pieces.clone(), parsed));
                    usize::MAX
                }
                Err(refusal) => {
                    let progress = refusal.progress;
                    if furthest.as_ref().is_none_or(|furthest| progress > furthest.progress) {
                        furthest = Some(refusal);
                    }
                    progress
                }
            };
        let cost = source.pieces.len() + REFUSAL_WORK;
        while forks.pop_if(|fork| fork.start > progress || fork.others.is_empty()).is_some() {}
        let Some(fork) = forks.last_mut() else { break };
        source.pieces.truncate(fork.pieces);
        next = fork.others.pop();
        work_left = match work_left.checked_sub(cost) {
            Some(left) => left,
            None if editor::is_running() => break,
            None => {
                let message = format!("there are too many ways to join these tokens; {CURE}");
                return Err(source.refusal(&Fault::new(ErrorKind::Limit, 0..text.text.len(), message)).error);
            }
        };
    }
    match (found, furthest) {
        // A reading with two trees parses too.
        (_, Some(refusal)) if refusal.progress == usize::MAX => Err(refusal.error),
        (Some((pieces, parsed)), _) => {
            source.pieces = pieces;
            Ok((parsed, false))
        }
        (None, refusal) => Err(refusal.expect("a reading was tried").error),
    }
}

/// Completes the pieces of `source`, from `next` on if that is given, with the likeliest choice at each place.
fn read_on(
    language: &Language,
    text: &Text,
    source: &mut Source,
    mut next: Option<Piece>,
    forks: &mut Vec<Fork>,
) -> Result<(), Box<Fault>> {
    let mut reader = Reader::new(text, language, &source.holes);
    let mut position = 0;
    loop {
        if let Some(piece) = next.take() {
            position = piece.span.end;
            source.pieces.extend(Some(piece).filter(|piece| !is_skipped(piece)));
        }
        if position >= text.text.len() {
            return Ok(());
        }
        let mut others = reader.choices(position)?;
        // A character that starts no token is a reading only if there is no other.
        if others.len() > 1 {
            others.retain(|piece| !matches!(piece.kind, PieceKind::Token(UNKNOWN)));
        }
        next = others.pop();
        if !others.is_empty() {
            forks.push(Fork { pieces: source.pieces.len(), start: position, others });
        }
    }
}

fn two_readings(source: &Source, first: &[Piece]) -> syn::Error {
    let second = &source.pieces;
    let same = first.iter().zip(second).take_while(|(a, b)| a.span == b.span).count();
    let differing = [first, second].map(|pieces| pieces.get(same).map(|piece| piece.span.clone()));
    let start = differing.iter().flatten().map(|span| span.start).min().unwrap_or(0);
    let end = differing.iter().flatten().map(|span| span.end).max().unwrap_or(0);
    let [a, b] = [first, second].map(|pieces| {
        let near = pieces[same.saturating_sub(1)..].iter().take_while(|piece| piece.span.start < end);
        quoted(&near.map(|piece| &source.text[piece.span.clone()]).collect::<Vec<_>>().join(" "))
    });
    let message = format!("this is ambiguous: its tokens can be {a} or {b}; {CURE}");
    source.refusal(&Fault::new(ErrorKind::Ambiguous, start..end, message)).error
}
