//! Refuses a Rust number such as `0x1F` that the language would read as `0` and the name `x1F`.

use crate::language::Language;
use crate::quotation::{Parsed, Source};
use expr_core::compile_time::quotation::{Content, Phrase, Piece, PieceKind};
use expr_core::grammar::{Symbol, TokenKind};
use expr_core::support::error::{ErrorKind, Fault};
use expr_core::support::wording::quoted;
use std::ops::Range;

/// The error for the first of `numbers` that has no suffix in Rust, and that a name starts inside.
pub(super) fn cut_number(
    language: &Language,
    numbers: &[Range<usize>],
    source: &Source,
    parsed: Option<&Parsed>,
) -> Option<Box<Fault>> {
    let tokens = &language.declared.grammar().tokens;
    let is_name = |piece: &Piece| {
        matches!(piece.kind, PieceKind::Token(token) if tokens.get(token).is_some_and(|token| token.kind != TokenKind::Terminal))
            && source.text[piece.span.clone()].starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
    };
    numbers.iter().find_map(|number| {
        let text = &source.text[number.clone()];
        if text.bytes().all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let later = &source.pieces[source.pieces.partition_point(|piece| piece.span.start <= number.start)..];
        let name = later.iter().take_while(|piece| piece.span.start < number.end).find(|piece| is_name(piece))?;
        let decimal = match syn::parse_str(text).ok()? {
            syn::Lit::Int(value) if value.suffix().is_empty() => {
                format!("write `{}`, or respell `Int`", value.base10_digits())
            }
            syn::Lit::Float(value) if value.suffix().is_empty() => {
                "write it as the language's numbers are spelt".to_owned()
            }
            _ => return None,
        };
        if parsed.is_some_and(|parsed| is_unit(parsed, &name.span)) {
            return None;
        }
        let (digits, name) =
            (quoted(&source.text[number.start..name.span.start]), quoted(&source.text[name.span.clone()]));
        let message = format!(
            "the language reads this as {digits} and the name {name}, and not as one number; {decimal}, \
             or splice it with `#({text})`"
        );
        Some(Fault::new(ErrorKind::InvalidLiteral, number.clone(), message))
    })
}

/// Whether the name at `bytes` stands in a production such as `Length = Int Ident`, which puts it right
/// after a token, with no blank. Then the grammar itself asks for a number with a name attached.
fn is_unit(((dialect, _), phrases): &Parsed, bytes: &Range<usize>) -> bool {
    let is_leaf = |content: &Content, is_wanted: &dyn Fn(&Range<usize>) -> bool| matches!(content, Content::One(phrase) if matches!(&phrases[*phrase], Phrase::Leaf(_, own) if is_wanted(own)));
    phrases.iter().any(|phrase| {
        let Phrase::Node(production, fillings) = phrase else { return false };
        let symbols = &dialect.grammar().productions[*production].symbols;
        let fields: Vec<usize> = (0..symbols.len()).filter(|&index| symbols[index].field().is_some()).collect();
        (1..fields.len()).any(|field| {
            matches!(symbols[fields[field - 1]..=fields[field]], [Symbol::Field(_), Symbol::Field(_)])
                && is_leaf(&fillings[field - 1].content, &|number| number.end == bytes.start)
                && is_leaf(&fillings[field].content, &|name| name == bytes)
        })
    })
}
