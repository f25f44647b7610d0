//! Reads a quotation that is one raw string.

use super::{Hole, MAX_TOKENS, Origin, Source, too_long};
use crate::language::Language;
use crate::tokens;
use expr_core::error::{ErrorKind, Fault};
use expr_core::lex::SKIPPED;
use expr_core::quotation::{HoleKind, Piece, PieceKind};
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use std::ops::Range;
use std::rc::Rc;

/// Of the brackets in one antiquotation, and of the `)` in its strings and comments.
const MAX_BRACKETS: usize = 128;

/// The contents of the one raw string that `tokens` are.
pub(super) fn raw_string(tokens: &[TokenTree]) -> Option<(String, Span)> {
    match tokens {
        [TokenTree::Group(group)] if group.delimiter() == Delimiter::None => {
            raw_string(&tokens::visible(group.stream()))
        }
        [TokenTree::Literal(literal)] => {
            let written = literal.to_string();
            let text = written.strip_prefix('r')?.trim_matches('#').strip_prefix('"')?.strip_suffix('"')?;
            Some((text.to_owned(), literal.span()))
        }
        _ => None,
    }
}

pub(super) fn read(language: &Language, written: &str, span: Span) -> syn::Result<Source> {
    let (mut text, mut escapes) = (String::new(), Vec::new());
    for (index, part) in written.split("##").enumerate() {
        if index > 0 {
            escapes.push(text.len());
            text.push('#');
        }
        text += part;
    }
    let (origin, mut scanner) = (Origin::Text(span), language.lexer.scan(&text));
    let (mut pieces, mut holes, shared) = (Vec::new(), Vec::new(), Rc::from(text.as_str()));
    let mut position = if text.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 };
    while position < text.len() {
        let is_pound = text.as_bytes()[position] == b'#' && escapes.binary_search(&position).is_err();
        let found = if is_pound { hole(&text, position, span) } else { Ok(None) };
        let (kind, end) = match found.map_err(|fault| origin.error(&text, &fault))? {
            Some((hole, end)) => {
                let kind = PieceKind::Hole(holes.len(), hole.kind, None);
                holes.push(Hole { in_text: Some((Rc::clone(&shared), position..end)), ..hole });
                (kind, end)
            }
            None => {
                let lexeme = scanner.lexeme(position).map_err(|fault| origin.error(&text, &fault))?;
                (PieceKind::Token(lexeme.token), lexeme.end)
            }
        };
        if !matches!(kind, PieceKind::Token(SKIPPED)) {
            pieces.push(Piece { kind, span: position..end });
        }
        if pieces.len() > MAX_TOKENS {
            return Err(too_long(span));
        }
        position = end;
    }
    Ok(Source { text, pieces, holes, origin })
}

/// The antiquotation at the `#` at `pound`, and its end.
fn hole(text: &str, pound: usize, span: Span) -> Result<Option<(Hole, usize)>, Box<Fault>> {
    let (kind, start) = match &text[pound + 1..] {
        rest if rest.starts_with("..") => (HoleKind::Elements, pound + 3),
        rest if rest.starts_with('?') => (HoleKind::Optional, pound + 2),
        _ => (HoleKind::Single, pound + 1),
    };
    let found = match text[start..].starts_with('(') {
        true => Some(parenthesised(text, pound..start + 1)?),
        false => word(&text[start..]).map(|(word, length)| (word.into(), start + length)),
    };
    Ok(found.and_then(|(token, end)| Some((Hole::new(span, kind, &respan(token, span))?, end))))
}

/// The Rust group that opens at the end of `opening`, and its end.
fn parenthesised(text: &str, opening: Range<usize>) -> Result<(TokenTree, usize), Box<Fault>> {
    let start = opening.end - 1;
    // Rust's lexer knows which `)` are in strings and comments.
    let ends = text[start..].match_indices(')').take(MAX_BRACKETS).map(|(offset, _)| start + offset + 1);
    let mut ends = ends.take_while(|&end| text[start..end].matches(['(', '[', '{']).count() <= MAX_BRACKETS);
    ends.find_map(|end| Some((text[start..end].parse::<TokenStream>().ok()?.into_iter().next()?, end))).ok_or_else(|| {
        let message = format!(
            "this antiquotation does not end: it needs Rust tokens, with at most {MAX_BRACKETS} brackets, and then `)`"
        );
        Fault::new(ErrorKind::UnexpectedEnd, opening, message)
    })
}

/// The Rust identifier at the start of `text`, and its length.
fn word(text: &str) -> Option<(Ident, usize)> {
    let prefix = if text.starts_with("r#") { 2 } else { 0 };
    let length = prefix + expr_core::lex::identifier_length(&text[prefix..])?;
    match text[..length].parse::<TokenStream>().ok()?.into_iter().next()? {
        TokenTree::Ident(word) => Some((word, length)),
        _ => None,
    }
}

/// With the span of the string, a name sees the locals around it.
fn respan(mut token: TokenTree, span: Span) -> TokenTree {
    if let TokenTree::Group(group) = &token {
        return tokens::group(
            group.delimiter(),
            group.stream().into_iter().map(|inner| respan(inner, span)).collect(),
            span,
        );
    }
    token.set_span(span);
    token
}

pub(super) fn words(text: &str, span: Span) -> Vec<Ident> {
    let words = text.split(|c: char| !c.is_alphanumeric() && c != '_').filter_map(word);
    words.map(|(word, _)| Ident::new(&word.to_string(), span)).collect()
}
