//! Cures for the mistakes that come of writing a language inside Rust.

use super::{Filler, Source};
use crate::choices;
use expr_core::compile_time::declaration::TypeRef;
use expr_core::compile_time::quotation::PieceKind;
use expr_core::grammar::{Grammar, TokenKind};
use expr_core::lex::UNKNOWN;
use expr_core::support::error::{ErrorKind, Fault};
use expr_core::support::wording::quoted;

/// What probably led to a syntax error.
pub(super) fn for_syntax(grammar: &Grammar, source: &Source, fault: &Fault) -> Option<String> {
    if !matches!(fault.kind, ErrorKind::UnexpectedToken | ErrorKind::UnknownCharacter) {
        return None;
    }
    let index = source.pieces.iter().position(|piece| piece.span == fault.span)?;
    let found = &source.text[fault.span.clone()];
    let before = source.pieces[..index].last();
    let is_unknown = matches!(source.pieces[index].kind, PieceKind::Token(UNKNOWN));
    let is_string = source.text.starts_with('"') && source.text.ends_with('"');
    Some(match (found, before.map(|before| (before.kind, &source.text[before.span.clone()]))) {
        (_, None) if is_string => "to quote text, use a raw string: r\"…\"".to_owned(),
        ("#", _) if is_unknown => "an antiquotation is `#x`, `#(…)`, `#..xs` or `#?x`".to_owned(),
        ("$", _) if is_unknown => "to splice a Rust value, write `#x`".to_owned(),
        ("." | "[" | "(", Some((PieceKind::Hole(hole, ..), _))) => {
            let hole = &source.holes[hole];
            let Filler::Name(name) = &hole.filler else { return None };
            format!("to splice more Rust than the name `{name}`, put it in `{}(…)`", hole.kind.sigil())
        }
        (_, Some((PieceKind::Token(token), word))) if grammar.tokens.get(token)?.kind == TokenKind::Ident => {
            let symbol = &word[..word.chars().next().filter(|first| !first.is_ascii())?.len_utf8()];
            grammar.tokens.iter().find(|token| token.kind == TokenKind::Terminal && token.name == symbol)?;
            format!("{} is one name, so put a blank after `{symbol}`, or respell `Ident` without it", quoted(word))
        }
        _ => return None,
    })
}

/// The message for `#(x: Sort)` with a sort that `grammar` lacks.
pub(super) fn unknown_sort(grammar: &Grammar, stated: &TypeRef) -> String {
    let mut known: Vec<&str> = Vec::new();
    for sort in &grammar.sorts {
        known.push(&sort.name);
    }
    for token in &grammar.tokens {
        if token.kind != TokenKind::Terminal && known.last() != Some(&token.name.as_str()) {
            known.push(&token.name);
        }
    }
    let written = stated.to_string();
    let cure = match choices::nearest(&written, &known) {
        Some(near) => format!("did you mean `{near}`?"),
        None => format!("it has {}", choices::list(&known, "and")),
    };
    format!("the language has no sort or token {}; {cure}", quoted(&written))
}
