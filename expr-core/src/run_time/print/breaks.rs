//! Finds which line breaks and conditional texts leave the tree as it is.
//!
//! Under `#![lines]` a line end can be a token, so a break is taken only where it is not. Under `#![lines(strict)]`, a
//! phrase with a break outside all brackets gets a pair of its own if it does not fit, as in Python.

use super::layout::{Page, lay_out};
use super::marks::{Mark, Marks};
use crate::engine::tokens::{Listed, Tokens, Watched};
use crate::grammar::{EOL, SortId};
use crate::lex::Takes;
use crate::run_time::parse::outline::ShortLexeme;
use crate::run_time::parse::{Parser, Recogniser};

/// What a layout may use. The laid-out text is read back, and if its tree has changed, the next one is tried.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Freedom {
    All,
    NoConditionalText,
    /// No break that might be read as a token.
    NoDoubtfulBreaks,
}

impl Freedom {
    pub const EACH: [Self; 3] = [Self::All, Self::NoConditionalText, Self::NoDoubtfulBreaks];
}

/// For each token, and for the end, whether a line end before it would be an `EOL`.
#[inline]
pub(super) fn line_ends(parser: &Parser, sort: SortId, lexemes: &[ShortLexeme]) -> Vec<bool> {
    let mut ends = Vec::new();
    match &parser.grammar.lines {
        None => return ends,
        Some(lines) if lines.is_strict => {
            let mut depth = 0;
            for lexeme in lexemes {
                ends.push(depth == 0);
                depth = i32::max(0, depth + parser.lexer.brackets_opened(lexeme.token));
            }
        }
        Some(_) => {
            let read = |tokens: &mut Listed, takes: Takes| {
                ends.push(takes(EOL));
                tokens.next(takes)
            };
            let long = Vec::from_iter(lexemes.iter().map(|lexeme| lexeme.long()));
            // If the tables give up, the rest has no breaks.
            _ = parser.run_over(sort, &mut Watched { tokens: Listed::new(&long), read }, &mut Recogniser::default());
        }
    }
    ends.resize(lexemes.len() + 1, true);
    ends
}

/// Those of `marks` that `freedom` allows. `ends` is from [`line_ends`].
#[inline]
pub(super) fn allowed(marks: Marks, lexemes: &[ShortLexeme], ends: &[bool], freedom: Freedom) -> Marks {
    if ends.is_empty() && freedom == Freedom::All {
        return marks;
    }
    let mut kept = Vec::with_capacity(marks.len());
    let (mut token, mut may_end_before) = (0, usize::MAX);
    // The index of the `Unwrap` of the brackets that may be added here.
    let mut wrapped_until = 0;
    let mut skipped_until = 0;
    for (index, &(offset, mark)) in marks.iter().enumerate() {
        while lexemes.get(token).is_some_and(|lexeme| (lexeme.start as usize) < offset) {
            token += 1;
        }
        let is_free =
            ends.is_empty() || (freedom != Freedom::NoDoubtfulBreaks && (!ends[token] || may_end_before == token));
        match mark {
            Mark::MayEnd => may_end_before = token,
            Mark::Wrap(text) if freedom == Freedom::All && !is_free && index >= wrapped_until.max(skipped_until) => {
                match matching_unwrap(&marks, index) {
                    Ok(end) => {
                        wrapped_until = end;
                        kept.extend(
                            [Mark::Open, Mark::IfBroken(text), Mark::Indent, Mark::Soft].map(|mark| (offset, mark)),
                        );
                    }
                    Err(line) => skipped_until = line,
                }
            }
            Mark::Unwrap(text) if index == wrapped_until => {
                kept.extend([Mark::Dedent, Mark::Soft, Mark::IfBroken(text), Mark::Close].map(|mark| (offset, mark)));
            }
            Mark::Wrap(_) | Mark::Unwrap(_) => {}
            Mark::IfBroken(_) if freedom != Freedom::All => {}
            _ if mark.is_break() && !is_free && index >= wrapped_until => {}
            _ => kept.push((offset, mark)),
        }
    }
    kept
}

/// The index of the `Unwrap` for the `Wrap` at `start`, or of a line end before that, which brackets would hide.
#[inline]
fn matching_unwrap(marks: &[(usize, Mark)], start: usize) -> Result<usize, usize> {
    let mut depth = 0;
    for (index, (_, mark)) in marks.iter().enumerate().skip(start) {
        match mark {
            Mark::Wrap(_) => depth += 1,
            Mark::Unwrap(_) if depth == 1 => return Ok(index),
            Mark::Unwrap(_) => depth -= 1,
            Mark::Line(_) => return Err(index),
            _ => {}
        }
    }
    Err(marks.len())
}

/// Lays out a phrase of `sort` with as much freedom as keeps its tree.
#[inline]
pub(super) fn lay_out_safely(parser: &Parser, sort: SortId, line: &str, marks: &[(usize, Mark)], page: Page) -> String {
    let has_lines = parser.grammar.lines.is_some();
    if !has_lines && !marks.iter().any(|(_, mark)| matches!(mark, Mark::IfBroken(_))) {
        return lay_out(line, marks, page);
    }
    // A tree that has no text has nothing to keep.
    let Some(outline) = parser.outline(sort, line).ok().filter(|_| !parser.grammar.sorts[sort].generic) else {
        return lay_out(line, &allowed(marks.to_vec(), &[], if has_lines { &[true] } else { &[] }, Freedom::All), page);
    };
    let ends = line_ends(parser, sort, &outline.lexemes);
    let mut text = String::new();
    for freedom in Freedom::EACH {
        text = lay_out(line, &allowed(marks.to_vec(), &outline.lexemes, &ends, freedom), page);
        if text == line || parser.reads_like((line, &outline), sort, &text, false) {
            break;
        }
    }
    text
}
