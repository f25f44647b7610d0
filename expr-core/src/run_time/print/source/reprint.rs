//! Writes a changed tree with as much of its source as survives.
//!
//! `matching` finds the origin of each node. The printer then writes the tree with the brackets that the source has, and
//! adds those that are missing. `pieces` chooses between its tokens and the source's, and `render` joins them.

use super::super::breaks;
use super::super::layout::Page;
use super::super::plan::Printer;
use super::super::writer::{Job, Purpose};
use super::super::{ForeignDisplay, PrintError, ReadBack, ambiguity, checked};
use super::document::Document;
use super::matching::{Matcher, Matching, Origin};
use super::pieces::{Chooser, wide};
use super::render::Renderer;
use crate::run_time::parse::outline::Outline;
use crate::run_time::parse::{ParseError, Parser};
use crate::run_time::reflection::reflect::{Field, Reflect, ValueRef, Views};
use std::ops::Range;

/// How much of the source an attempt gives up. Each is tried only if the one before does not read back.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Caution {
    None,
    /// New neighbours get a blank between them, and a phrase of several lines that has moved gets brackets.
    Apart,
    /// Brackets may go inside a subtree that has survived.
    InnerBrackets,
    /// All tokens are those of the printer.
    PrintedTokens,
    /// So are all brackets. Those around an operator hide its level, for one.
    PrintedBrackets,
    /// A line is not broken where that would now end it. The comments from there wait for its end.
    PrintedLines,
}

#[inline]
pub(crate) fn reprint(
    text: &str,
    tree: &dyn Reflect,
    foreign: &[ForeignDisplay],
    reads_back: ReadBack,
) -> Result<String, PrintError> {
    let (job, language) = (Job::new(tree, foreign, Purpose::LayOut), tree.__language());
    let (parser, refuse) = (language.parser(), |reason: String| PrintError { reason });
    if !parser.grammar.spans {
        return Err(refuse(
            "`reprint` finds a node in the text by its span, so the language needs `#![spans]`".to_owned(),
        ));
    }
    if reads_back(job.sort, text) == Ok(true) {
        return Ok(text.to_owned());
    }
    let outline = parser.outline(job.sort, text);
    let outline = outline.map_err(|fault| {
        refuse(format!("the text that it came from does not parse: {}", ParseError::new(fault, text)))
    })?;
    let editor =
        Editor { parser, printer: Printer::of(language), job, source: Document::source(parser, text, outline) };
    editor.attempts(&|result| reads_back(job.sort, result) == Ok(true)).ok_or_else(|| {
        checked(tree, foreign, reads_back)
            .err()
            .unwrap_or_else(|| refuse("no edit of its text keeps the rest of that as it is".to_owned()))
    })
}

/// The span of each item of `outline`, which has the shape of `tree`.
#[inline]
fn spans(tree: &dyn Reflect, outline: &Outline) -> Option<Vec<Range<u32>>> {
    let (views, mut todo, mut spans) = (Views::of(tree), vec![tree], vec![0..0; outline.items.len()]);
    for (item, span) in outline.items.iter().zip(&mut spans).rev().filter(|(item, _)| item.production.is_some()) {
        let node = todo.pop()?;
        (node.__variant() == node.__language().parser().grammar.productions[item.production?].variant?).then_some(())?;
        for field in (0..).map(|index| node.__field(index)).take_while(|field| !matches!(field, Field::End)) {
            if let Field::Span(own) = field {
                *span = own.range().start as u32..own.range().end as u32;
            }
            let values = (0..field.len()).filter_map(|index| field.get(index)).map(|value| views.resolve(value));
            todo.extend(values.filter_map(|value| if let ValueRef::Tree(child) = value { Some(child) } else { None }));
        }
    }
    Some(spans)
}

struct Editor<'a> {
    parser: &'a Parser,
    printer: &'a Printer,
    job: Job<'a>,
    source: Document<'a>,
}

impl Editor<'_> {
    #[inline]
    fn attempts(&self, is_right: &dyn Fn(&str) -> bool) -> Option<String> {
        let (text, outline) = self.print(&[])?;
        let plain = Document::printed(&text, outline);
        let matcher = Matcher::new(&self.parser.grammar, &self.source, &plain, spans(self.job.tree, &plain.outline)?);
        let mut must_patch = Vec::new();
        for caution in [
            Caution::None,
            Caution::Apart,
            Caution::InnerBrackets,
            Caution::PrintedTokens,
            Caution::PrintedBrackets,
            Caution::PrintedLines,
        ] {
            if caution == Caution::PrintedTokens {
                must_patch = Vec::from_iter(plain.outline.items.iter().map(|item| item.production.is_some()));
            }
            let matching = matcher.run(if caution >= Caution::InnerBrackets { &must_patch } else { &[] });
            let mut brackets = self.brackets(&matching);
            if caution >= Caution::PrintedBrackets {
                brackets.fill(None);
            }
            let mut is_kept = Vec::from_iter(brackets.iter().map(Option::is_some));
            self.enclose_lines(&matching, &plain, caution, &mut is_kept);
            let Some(mut printed) = self.print_with(&plain.outline, &is_kept) else { continue };
            if caution < Caution::InnerBrackets && self.hoist(&matching, &printed.1, &mut is_kept, &mut must_patch) {
                let Some(hoisted) = self.print_with(&plain.outline, &is_kept) else { continue };
                printed = hoisted;
            }
            let (source, printed) = (&self.source, &Document::printed(&printed.0, printed.1));
            let (trusts_runs, carries_comments) = (caution < Caution::PrintedTokens, caution == Caution::None);
            let chooser = Chooser {
                grammar: &self.parser.grammar,
                source,
                printed,
                matching: &matching,
                brackets: &brackets,
                trusts_runs,
                carries_comments,
            };
            let mut renderer =
                Renderer::new(&self.parser.lexer, [source, printed], self.printer, caution > Caution::None);
            if caution == Caution::PrintedLines {
                renderer.ends = breaks::line_ends(self.parser, self.job.sort, &printed.outline.lexemes);
            }
            let result = renderer.render(&chooser.pieces());
            if is_right(&result) {
                return Some(result);
            }
        }
        None
    }

    /// The text of the tree, in which only `@hard` breaks lines.
    #[inline]
    fn print(&self, kept: &[bool]) -> Option<(String, Outline)> {
        let mut written = ambiguity::settle(Job { kept, ..self.job });
        written.marks.retain(|(_, mark)| !mark.is_conditional());
        let page = Page { printer: self.printer, width: usize::MAX, line_end: "\n", is_file: false };
        let text = breaks::lay_out_safely(self.parser, self.job.sort, &written.text, &written.marks, page);
        let outline = self.parser.outline(self.job.sort, &text).ok()?;
        Some((text, outline))
    }

    /// The same, with brackets around each item of `plain` that `is_kept`.
    #[inline]
    fn print_with(&self, plain: &Outline, is_kept: &[bool]) -> Option<(String, Outline)> {
        let nodes = plain.items.iter().zip(is_kept).rev().filter(|(item, _)| item.production.is_some());
        self.print(&Vec::from_iter(nodes.map(|(_, &is_kept)| is_kept)))
            .filter(|(_, outline)| outline.has_shape_of(plain))
    }

    /// For each item, the one in the source whose brackets it keeps: that of its place, or its own if they hold a comment.
    #[inline]
    fn brackets(&self, matching: &Matching) -> Vec<Option<usize>> {
        let (items, mut copy_start) = (&self.source.outline.items, usize::MAX);
        let has_brackets = |&old: &usize| items[old].inner != items[old].outer;
        let holds_comment = |&old: &usize| {
            let (inner, outer) = (wide(&items[old].inner), wide(&items[old].outer));
            !matching.is_slot[old]
                && (outer.start + 1..=inner.start)
                    .chain(inner.end..outer.end)
                    .any(|gap| !self.source.comments_in(gap).is_empty())
        };
        let mut brackets = vec![None; matching.origins.len()];
        for (item, &origin) in matching.origins.iter().enumerate().rev() {
            let own = origin.item().filter(has_brackets);
            if item >= copy_start {
                brackets[item] = own;
                continue;
            } else if let Origin::Copy(from) = origin {
                copy_start = item - (from - items[from].first as usize);
            }
            brackets[item] = matching.slots[item].filter(has_brackets).or(own.filter(holds_comment));
        }
        brackets
    }

    /// Under `#![lines]`, keeps brackets around a phrase whose line ends were white space only where it came from.
    #[inline]
    fn enclose_lines(&self, matching: &Matching, plain: &Document, caution: Caution, is_kept: &mut [bool]) {
        let Some(lines) = self.parser.grammar.lines.as_ref().filter(|lines| lines.is_strict || caution > Caution::None)
        else {
            return;
        };
        let (source, ends) = (&self.source, breaks::line_ends(self.parser, self.job.sort, &plain.outline.lexemes));
        // For each token, the next such line end that no more brackets are around.
        let (mut next, mut latest) = (vec![usize::MAX; source.outline.lexemes.len() + 1], vec![usize::MAX]);
        for (index, lexeme) in source.outline.lexemes.iter().enumerate().rev() {
            let depth = latest.len().saturating_add_signed(-self.parser.lexer.brackets_opened(lexeme.token) as isize);
            latest.resize(depth.max(1), usize::MAX);
            let innermost = latest.len() - 1;
            next[index] = latest[innermost];
            let has_line_end = source.line_ends[index] > 0
                || source.comments[source.comments_in(index)].iter().any(|own| own.line_ends_before > 0);
            if has_line_end && index > 0 && !source.is_line_token(index - 1) {
                latest[innermost] = index;
            }
        }
        let mut enclosed_from = usize::MAX;
        for (index, item) in plain.outline.items.iter().enumerate().rev() {
            let origin = matching.origins[index];
            if index < enclosed_from
                && let Some(old) = origin
                    .item()
                    .filter(|&from| matching.slots[index] != Some(from))
                    .map(|from| &source.outline.items[from])
                && next[old.inner.start as usize] < old.inner.end as usize
                && (!lines.is_strict || ends[item.outer.start as usize])
                && item
                    .production
                    .is_some_and(|id| self.printer.brackets[self.parser.grammar.productions[id].sort].is_some())
            {
                is_kept[index] = true;
            }
            if index < enclosed_from && (matches!(origin, Origin::Copy(_)) || (is_kept[index] && lines.is_strict)) {
                enclosed_from = item.first as usize;
            }
        }
    }

    /// The printer puts brackets as low as it can, which may be on the edge of a subtree that should keep its bytes. Then
    /// that subtree gets them, and the result is `true`. Each node above new brackets `must_patch`, should this not help.
    #[inline]
    fn hoist(&self, matching: &Matching, printed: &Outline, is_kept: &mut [bool], must_patch: &mut Vec<bool>) -> bool {
        let (items, mut added, mut is_changed) = (&printed.items, None, false);
        let is_new =
            Vec::from_iter(items.iter().zip(&*is_kept).map(|(item, &is_kept)| item.inner != item.outer && !is_kept));
        must_patch.clear();
        for (index, item) in items.iter().enumerate() {
            must_patch.push(added >= Some(item.first as usize));
            added = if is_new[index] { Some(index) } else { added };
        }
        let mut end = items.len();
        while let Some(index) = end.checked_sub(1) {
            let (item, is_copy) = (&items[index], matches!(matching.origins[index], Origin::Copy(_)));
            end = if is_copy { item.first as usize } else { index };
            let is_on_edge =
                |below: usize| items[below].outer.start == item.inner.start || items[below].outer.end == item.inner.end;
            if (end..index).any(|below| is_new[below] && is_on_edge(below))
                && item.inner == item.outer
                && item
                    .production
                    .is_some_and(|id| self.printer.brackets[self.parser.grammar.productions[id].sort].is_some())
            {
                (is_kept[index], is_changed) = (true, true);
            }
        }
        is_changed
    }
}
