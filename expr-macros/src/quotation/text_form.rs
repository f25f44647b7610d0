//! Reads a quotation that is one raw string.

use super::{Hole, MAX_TOKENS, Origin, Source, cutting, too_long};
use crate::language::Language;
use crate::tokens;
use expr_core::compile_time::quotation::{HoleKind, Piece, PieceKind, Place, Uncut};
use expr_core::lex::SKIPPED;
use expr_core::support::error::{ErrorKind, Fault, text_start};
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use std::ops::Range;
use std::rc::Rc;

/// How many brackets one antiquotation may have, counting those in its strings and comments.
const MAX_BRACKETS: usize = 128;

/// The contents of the one raw string that `tokens` are.
pub(super) fn raw_string(tokens: &[TokenTree]) -> Option<(String, Span)> {
    match tokens {
        [TokenTree::Group(group)] if group.delimiter() == Delimiter::None => {
            raw_string(&tokens::visible(group.stream()))
        }
        [TokenTree::Literal(literal)] => {
            let written = literal.to_string();
            let hashes = written.strip_prefix('r')?.find('"')?;
            let text = written[1 + hashes..written.len() - hashes].strip_prefix('"')?.strip_suffix('"')?;
            Some((text.to_owned(), literal.span()))
        }
        _ => None,
    }
}

/// The text with `#` for each `##`, and the offsets of those.
fn unescape(mut written: &str) -> (String, Vec<usize>) {
    let (mut text, mut escapes) = (String::new(), Vec::new());
    while let Some(start) = written.find("##") {
        escapes.push(text.len() + start);
        text += &written[..start + 1];
        written = &written[start + 2..];
    }
    (text + written, escapes)
}

/// `text` without a blank first or last line, and without the indentation that its lines share.
fn unindented(text: &str) -> String {
    let mut lines: Vec<&str> = text.split('\n').collect();
    if lines.len() > 1 && lines[0].trim().is_empty() {
        lines.remove(0);
    }
    lines.pop_if(|last| last.trim().is_empty());
    let mut shared: Option<&str> = None;
    for line in lines.iter().filter(|line| !line.trim().is_empty()) {
        let own = &line[..line.len() - line.trim_start_matches([' ', '\t']).len()];
        shared = Some(&own[..own.bytes().zip(shared.unwrap_or(own).bytes()).take_while(|(a, b)| a == b).count()]);
    }
    for line in &mut lines {
        *line = line.strip_prefix(shared.unwrap_or_default()).unwrap_or_default();
    }
    lines.join("\n")
}

/// Reads a quotation of the sort or `type` item `name`.
pub(super) fn read(language: &Language, name: &str, written: &str, span: Span) -> syn::Result<Source> {
    let has_lines = language.declared.grammar().lines.is_some();
    let (text, escapes) = if has_lines { unescape(&unindented(written)) } else { unescape(written) };
    let shared = Rc::new(text.clone());
    // The lexer may look ahead, and so find an antiquotation in what is then read as something else.
    let mut found: Vec<Hole> = Vec::new();
    let mut place = |position: usize| {
        let is_pound = text.as_bytes().get(position) == Some(&b'#') && escapes.binary_search(&position).is_err();
        let Some((hole, end)) = (if is_pound { hole(&text, position, span)? } else { None }) else {
            return Ok(Place::Text(text.len()));
        };
        found.push(Hole { in_text: Some((Rc::clone(&shared), position..end)), ..hole });
        Ok(cutting::place_of(language, found.len() - 1, &found[found.len() - 1], position..end))
    };
    let uncut = Uncut { text: &text, unknown_gaps: &[], place: &mut place };
    let pieces = match language.lexer.needs_parser() {
        true => cutting::cut(language, name, uncut).map(|cut| cut.pieces),
        false => longest_matches(language, uncut),
    };
    let origin = Origin::Text(span);
    let mut pieces = pieces.map_err(|fault| origin.error(&text, &fault))?;
    if pieces.len() > MAX_TOKENS {
        return Err(too_long(span));
    }
    let (mut holes, mut found) = (Vec::new(), found.into_iter().enumerate());
    for piece in &mut pieces {
        if let PieceKind::Hole(number, ..) | PieceKind::Lines(number, _) = &mut piece.kind {
            holes.extend(found.find(|(own, _)| own == number).map(|(_, hole)| hole));
            *number = holes.len() - 1;
        }
    }
    Ok(Source { text, pieces, holes, fragments: Vec::new(), origin })
}

fn longest_matches(language: &Language, Uncut { text, place, .. }: Uncut) -> Result<Vec<Piece>, Box<Fault>> {
    let (mut scanner, mut pieces, mut position) = (language.lexer.scan(text), Vec::new(), text_start(text));
    while position < text.len() && pieces.len() <= MAX_TOKENS {
        let piece = match place(position)? {
            Place::Hole(piece) => piece,
            Place::Text(_) => {
                let lexeme = scanner.lexeme(position)?;
                Piece { kind: PieceKind::Token(lexeme.token), span: position..lexeme.end }
            }
        };
        position = piece.span.end;
        if !matches!(piece.kind, PieceKind::Token(SKIPPED)) {
            pieces.push(piece);
        }
    }
    Ok(pieces)
}

/// The antiquotation at the `#` at `pound`, and its end.
fn hole(text: &str, pound: usize, span: Span) -> Result<Option<(Hole, usize)>, Box<Fault>> {
    let (kind, start) = match &text[pound + 1..] {
        rest if rest.starts_with("..") => (HoleKind::Elements, pound + 3),
        rest if rest.starts_with('?') => (HoleKind::Optional, pound + 2),
        _ => (HoleKind::Single, pound + 1),
    };
    let (token, end) = match word(&text[start..]) {
        Some((word, length)) => (word.into(), start + length),
        None if text[start..].starts_with('(') => parenthesised(text, pound..start + 1)?,
        None => return Ok(None),
    };
    Ok(Hole::new(span, kind, &respan(token, span)).map(|hole| (hole, end)))
}

/// The Rust group that opens at the end of `opening`, and its end.
fn parenthesised(text: &str, opening: Range<usize>) -> Result<(TokenTree, usize), Box<Fault>> {
    let start = opening.end - 1;
    let (mut opened, mut closed) = (0, 0);
    for index in start..text.len() {
        let byte = text.as_bytes()[index];
        opened += usize::from(matches!(byte, b'(' | b'[' | b'{'));
        closed += usize::from(byte == b')');
        if opened > MAX_BRACKETS || closed > MAX_BRACKETS {
            break;
        }
        // Rust's lexer knows which `)` are in strings and comments.
        if byte == b')' {
            let Some(group) = first_token(&text[start..index + 1]) else { continue };
            return Ok((group, index + 1));
        }
    }
    let message = format!(
        "this antiquotation does not end: it needs Rust tokens, with at most {MAX_BRACKETS} brackets, and then `)`"
    );
    Err(Fault::new(ErrorKind::UnexpectedEnd, opening, message))
}

fn first_token(rust: &str) -> Option<TokenTree> {
    rust.parse::<TokenStream>().ok()?.into_iter().next()
}

/// The Rust identifier at the start of `text`, and its length.
fn word(text: &str) -> Option<(Ident, usize)> {
    let prefix = if text.starts_with("r#") { 2 } else { 0 };
    let length = prefix + expr_core::lex::identifier_length(&text[prefix..])?;
    match first_token(&text[..length])? {
        TokenTree::Ident(word) => Some((word, length)),
        _ => None,
    }
}

/// Gives `token`, and all inside it, the span of the string. That lets a name see the locals around the string.
fn respan(mut token: TokenTree, span: Span) -> TokenTree {
    if let TokenTree::Group(group) = &token {
        let mut inner = tokens::trees(group.stream());
        for token in &mut inner {
            *token = respan(token.clone(), span);
        }
        return tokens::group(group.delimiter(), tokens::stream(&inner), span);
    }
    token.set_span(span);
    token
}

pub(super) fn add_words(text: &str, span: Span, words: &mut Vec<Ident>) {
    for letters in text.split(|c: char| !c.is_alphanumeric() && c != '_') {
        if let Some((word, _)) = word(letters) {
            words.push(Ident::new(&word.to_string(), span));
        }
    }
}
