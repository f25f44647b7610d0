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
use proc_macro2::{Span, TokenTree};
use text::Text;
use units::Units;

/// Parses a source as the quotation's sort.
type Parse<'a> = &'a dyn Fn(&Source) -> Result<Parsed, Refusal>;

/// The source of the quotation, its tree, and whether that tree is only an editor's guess.
pub(super) fn read(
    language: &Language,
    tokens: Vec<TokenTree>,
    call: Span,
    parse: Parse,
) -> Result<(Source, Parsed, bool), Unread> {
    let units = Units::new(language, tokens)?;
    let quick = Text::new(&units, &mut |before, after| gaps::unknown(&units, before, after));
    let pieces = if language.minds_blanks { None } else { quick.only_reading(language, &units.holes) };
    let text = match pieces {
        Some(_) => quick,
        None => {
            let mut gaps = gaps::Finder::new(language, &units);
            Text::new(&units, &mut |before, after| gaps.between(before, after))
        }
    };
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
        None => readings::search(language, &text, &mut source, parse),
    };
    match outcome {
        Ok((parsed, is_guess)) => Ok((source, parsed, is_guess || is_blind)),
        Err(error) if editor::is_running() => Err(Unread::InEditor(source.holes, (!is_blind).then_some(error))),
        Err(error) => Err(error.into()),
    }
}
