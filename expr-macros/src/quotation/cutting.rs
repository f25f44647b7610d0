//! Has the parser help to cut a quotation into tokens, under `#![contextual]` and `#![lines]`.

use super::Hole;
use crate::language::Language;
use expr_core::compile_time::declaration::TypeRef;
use expr_core::compile_time::quotation::{Cut, Piece, PieceKind, Place, Uncut};
use expr_core::grammar::{Atom, SortId};
use expr_core::support::error::Fault;
use std::ops::Range;

/// Cuts a quotation of the sort or `type` item `name`. A polymorphic sort is tried with each instance that the language
/// has, since a type parameter takes no text.
pub(super) fn cut(language: &Language, name: &str, mut uncut: Uncut) -> Result<Cut, Box<Fault>> {
    let (dialect, grammar) = (&language.declared, language.declared.grammar());
    let named = dialect.resolved.declaration.sort_named(name);
    let sort = named.or_else(|| dialect.resolved.find(&TypeRef::plain(name.to_owned()), None).and_then(Atom::sort));
    let sort = sort.unwrap_or(SortId::new(0));
    let mut best = dialect.quoter.cut(grammar, &language.lexer, sort, &mut uncut)?;
    for other in grammar.sorts.ids() {
        if best.is_whole || other == sort || grammar.sorts[other].declared != sort {
            continue;
        }
        match dialect.quoter.cut(grammar, &language.lexer, other, &mut uncut) {
            Ok(cut) if cut.is_whole || cut.pieces.len() > best.pieces.len() => best = cut,
            _ => {}
        }
    }
    Ok(best)
}

/// The place of the antiquotation with this number.
pub(super) fn place_of(language: &Language, number: usize, hole: &Hole, span: Range<usize>) -> Place {
    let stated = hole.stated.as_ref().and_then(|(stated, _)| language.declared.resolved.find(stated, None));
    Place::Hole(Piece { kind: PieceKind::Hole(number, hole.kind, stated), span })
}
