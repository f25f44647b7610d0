//! Cures for the mistakes that come of writing a language inside Rust.

use super::{Filler, Source};
use expr_core::declaration::TypeRef;
use expr_core::error::{ErrorKind, Fault};
use expr_core::grammar::{Grammar, TokenKind};
use expr_core::lex::UNKNOWN;
use expr_core::quotation::PieceKind;
use expr_core::wording::{self, quoted};

/// What probably led to a syntax error.
pub(super) fn for_syntax(grammar: &Grammar, source: &Source, fault: &Fault) -> Option<String> {
    if !matches!(fault.kind, ErrorKind::UnexpectedToken | ErrorKind::UnknownCharacter) {
        return None;
    }
    let index = source.pieces.iter().position(|piece| piece.span == fault.span)?;
    let (found, before) = (&source.text[fault.span.clone()], index.checked_sub(1).map(|index| &source.pieces[index]));
    let is_unknown = matches!(source.pieces[index].kind, PieceKind::Token(UNKNOWN));
    let is_string = source.text.starts_with('"') && source.text.ends_with('"');
    Some(match (found, before.map(|before| (before.kind, &source.text[before.span.clone()]))) {
        (_, None) if is_string => "to quote text, use a raw string: r\"…\"".to_owned(),
        ("#", _) if is_unknown => "an antiquotation is `#x`, `#(…)`, `#..xs` or `#?x`".to_owned(),
        ("$", _) if is_unknown => "to splice a Rust value, write `#x`".to_owned(),
        ("." | "[" | "(", Some((PieceKind::Hole(hole, ..), _))) => {
            let hole = &source.holes[hole];
            let Filler::Name(name) = &hole.filler else { return None };
            format!("to splice more Rust than the name `{name}`, put it in `{}(…)`", hole.sigil())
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
    let tokens = grammar.tokens.iter().filter(|token| token.kind != TokenKind::Terminal).map(|token| &token.name);
    let mut known: Vec<&str> = grammar.sorts.iter().map(|sort| &sort.name).chain(tokens).map(|name| &**name).collect();
    known.dedup();
    let written = written(stated);
    let cure = match wording::nearest(&written, known.iter().copied()) {
        Some(near) => format!("did you mean `{near}`?"),
        None => format!("it has {}", wording::list(&Vec::from_iter(known.into_iter().map(quoted)), "and")),
    };
    format!("the language has no sort or token {}; {cure}", quoted(&written))
}

fn written(stated: &TypeRef) -> String {
    match &stated.args[..] {
        [] => stated.name.text.clone(),
        args => format!("{}<{}>", stated.name.text, Vec::from_iter(args.iter().map(written)).join(", ")),
    }
}
