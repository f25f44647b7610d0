//! Reads Rust's tokens again with the language's own lexer.
//!
//! `units` flattens the tokens, `gaps` finds the white space between them, and `text` joins them and
//! runs the lexer. Some gaps are unknown: an editor gives tokens no positions, and neither does a
//! procedural macro that writes a quotation. Then `readings` lets the grammar decide.
//!
//! Asking the compiler for positions is slow, so all gaps are first taken as unknown. If no token of the
//! language could reach across one, positions would not have changed anything.

mod gaps;
mod numbers;
mod readings;
mod text;
mod units;

use super::{Parsed, Refusal, Source, Unread};
use crate::editor;
use crate::language::Language;
use gaps::Gap;
use proc_macro2::{Span, TokenTree};
use text::Text;
use units::Units;

/// Parses a source as the quotation's sort.
type Parse<'a> = &'a dyn Fn(&Source) -> Result<Parsed, Refusal>;

/// The source of the quotation, its tree, and whether that tree is only an editor's guess.
pub(super) fn read(
    language: &Language,
    name: &str,
    tokens: Vec<TokenTree>,
    call: Span,
    parse: Parse,
) -> Result<(Source, Parsed, bool), Unread> {
    let units = Units::new(language, tokens)?;
    let quick = Text::new(&units, &mut |before, after| gaps::unknown(&units, before, after));
    let needs_parser = language.lexer.needs_parser();
    let mut second_line = None;
    let pieces = if language.minds_blanks || needs_parser { None } else { quick.only_reading(language, &units.holes) };
    let text = match pieces {
        Some(_) => quick,
        None => {
            let mut gaps = gaps::Finder::new(language, &units);
            Text::new(&units, &mut |before, after| {
                let gap = gaps.between(before, after);
                if matches!(&gap, Gap::Known(space) if space.contains('\n')) {
                    second_line.get_or_insert(after.span);
                }
                gap
            })
        }
    };
    if let (Some(span), Some(_)) = (second_line, &language.declared.grammar().lines) {
        let message = "line ends matter in this language, so a quotation of several lines must be a raw string: r\"…\"";
        return Err(syn::Error::new(span, message).into());
    }
    // An editor hides line ends, and makes a macro fragment look like parentheses.
    let is_blind = editor::is_running() && (language.minds_blanks || units.is_doubtful);
    let mut source = text.source(units.holes, call);
    let outcome = match pieces {
        Some(pieces) => {
            source.pieces = pieces;
            readings::parse_one(language, &text, &source, parse)
                .map(|parsed| (parsed, false))
                .map_err(|refusal| refusal.error)
        }
        None if needs_parser => readings::with_parser(language, name, &text, &mut source, parse),
        None => readings::search(language, &text, &mut source, parse),
    };
    match outcome {
        Ok((parsed, is_guess)) => Ok((source, parsed, is_guess || is_blind)),
        Err(error) if editor::is_running() => Err(Unread::InEditor(source.holes, (!is_blind).then_some(error))),
        Err(error) => Err(error.into()),
    }
}
