//! Lays a text out afresh, with its comments, blank lines and spellings.
//!
//! They all go into the printer's line, with marks that the one layout understands. A comment that followed code goes
//! before the break in its gap, and one that started a line goes after it:
//!
//! ```text
//! source    f(a, // one        line    f( Soft a, // one Fresh Break // two Fresh b IfBroken(",") Soft )
//!           // two
//!           b)
//! ```

use super::super::breaks::{self, Freedom};
use super::super::layout::{Page, lay_out};
use super::super::marks::{self, Mark, Marks};
use super::super::plan::Printer;
use super::super::writer::{Job, Purpose, Written};
use super::super::{ForeignDisplay, ambiguity};
use super::document::{Comment, Document, blank_before, fuses};
use super::partners::{NONE, partners};
use crate::grammar::{DEDENT, INDENT, SortId};
use crate::run_time::parse::outline::Outline;
use crate::run_time::parse::{Build, Limits, ParseError, Parser};
use crate::run_time::reflection::Language;
use crate::run_time::reflection::reflect::Reflect;
use crate::support::error::{line_start, text_start};

/// Formats a phrase of `sort`. `root` takes its tree out of a builder from `new_build`.
#[inline]
pub(crate) fn format<'b>(
    (language, sort, foreign): (&Language, SortId, &[ForeignDisplay]),
    new_build: &dyn Fn() -> Box<dyn Build + 'b>,
    root: &dyn Fn(&mut dyn Build) -> Box<dyn Reflect>,
    text: &str,
    width: usize,
) -> Result<String, ParseError> {
    let parser = language.parser();
    // An outline has no values, so an earlier literal may be the first error.
    let error =
        |fault| ParseError::new(parser.parse(sort, text, &Limits::default(), new_build).err().unwrap_or(fault), text);
    let source = Document::source(parser, text, parser.outline(sort, text).map_err(error)?);
    let tree = || {
        let mut build = new_build();
        source.outline.build(&parser.grammar, text, &mut *build).map(|()| root(&mut *build)).map_err(error)
    };
    let page = Page { printer: Printer::of(language), width, line_end: source.line_end(), is_file: true };
    let write = |tree: &dyn Reflect, kept: &[bool], how: fn(Job) -> Written| {
        how(Job { kept, original: Some((text, &source.outline)), ..Job::new(tree, foreign, Purpose::LayOut) })
    };
    let attempt = |written: Written, freedom: Freedom, only_if_clear: bool| {
        let (line, marks) = merged(parser, sort, &source, page, written, freedom);
        let mut result = lay_out(&line, &marks, page);
        result.insert_str(0, &text[..text_start(text)]);
        parser.reads_like((text, &source.outline), sort, &result, only_if_clear).then_some(result)
    };
    // Most texts need no more brackets than the rules give. The tree is dropped early, since fresh memory is slow.
    let needed = brackets_around_comments(parser, page.printer, &source);
    let plain = write(&*tree()?, &needed, |job| job.write(None));
    if let Some(result) = attempt(plain, Freedom::All, true) {
        return Ok(result);
    }
    let (tree, nodes) = (tree()?, source.outline.items.iter().rev().filter(|item| item.production.is_some()));
    for kept in [needed, Vec::from_iter(nodes.map(|item| item.inner != item.outer))] {
        let written = write(&*tree, &kept, ambiguity::settle);
        if let Some(result) = Freedom::EACH.into_iter().find_map(|freedom| attempt(written.clone(), freedom, false)) {
            return Ok(result);
        }
    }
    // The text itself is the one layout that is sure to keep everything.
    let ended = text.trim_end_matches([' ', '\t', '\r', '\n']).to_owned() + page.line_end;
    Ok(if parser.reads_like((text, &source.outline), sort, &ended, false) { ended } else { text.to_owned() })
}

/// The printer's line with the comments and blank lines of `source`, and the marks that `freedom` allows.
#[inline]
fn merged(
    parser: &Parser,
    sort: SortId,
    source: &Document,
    page: Page,
    written: Written,
    freedom: Freedom,
) -> (String, Marks) {
    let Written { text, marks, lexemes, mut seats, .. } = written;
    let marks = breaks::allowed(marks, &lexemes, &breaks::line_ends(parser, sort, &lexemes), freedom);
    if source.comments.is_empty() && source.line_ends.iter().all(|&count| count < 2) {
        return (text, marks);
    }
    seats.reverse();
    let mut printed = Document::printed(&text, Outline::without_items(lexemes, seats));
    let partners = partners(&source.outline, &printed.outline);
    printed.outline.seats = Vec::new();
    let line = String::with_capacity(source.text.len());
    let mut merger = Merger { parser, source, page, line, marks: Vec::new(), columns: Vec::new(), closed: Vec::new() };
    merger.merge(&printed, &partners, &marks);
    (merger.line, merger.marks)
}

/// The forgotten brackets that a comment needs, for [`Job::kept`]: those that are the only code before it on its line, and
/// under `#![lines]`, those that may be what allows a line end beside it.
#[inline]
fn brackets_around_comments(parser: &Parser, printer: &Printer, source: &Document) -> Vec<bool> {
    let Outline { lexemes, seats, items, .. } = &source.outline;
    if source.comments.is_empty() {
        return Vec::new();
    }
    let (mut is_kept, mut comments) = (vec![false; items.len()], source.comments.iter().peekable());
    // Each item whose brackets are open, with the depth in brackets of all kinds just inside them.
    let (mut open, mut depth) = (Vec::<(usize, i32)>::new(), 0);
    // The item of the last bracket, if that is its outermost and would take the last code of its line with it.
    let (mut lone_bracket, mut is_line_bare) = (None, true);
    for index in 0..=lexemes.len() {
        let has_comment = comments.peek().is_some_and(|comment| comment.gap == index);
        if open.is_empty()
            && lone_bracket.is_none()
            && !has_comment
            && seats.get(index).is_some_and(|seat| !seat.is_bracket())
        {
            is_line_bare = false;
            continue;
        }
        while open.pop_if(|(item, _)| items[*item].outer.end as usize <= index).is_some() {}
        while let Some(comment) = comments.next_if(|comment| comment.gap == index) {
            let breaks_line = comment.breaks_line();
            if let Some(&(item, inside)) = open.last().filter(|_| breaks_line && parser.grammar.lines.is_some()) {
                is_kept[item] |= depth <= inside;
            }
            if let Some(item) = lone_bracket.take().filter(|_| comment.line_ends_before == 0) {
                is_kept[item] = true;
            }
            is_line_bare |= breaks_line;
        }
        let (Some(lexeme), Some(seat)) = (lexemes.get(index), seats.get(index)) else { break };
        // The layout may add a last separator after the bracket, so one that is there must make no difference.
        if lone_bracket.is_some()
            && !seat.is_bracket()
            && printer.texts.iter().any(|own| own.trim() == source.token(index))
        {
            continue;
        }
        is_line_bare &= seat.is_bracket();
        let outer = &items[seat.owner() as usize].outer;
        if !is_line_bare || [outer.start, outer.end - 1].contains(&(index as u32)) {
            lone_bracket = is_line_bare.then_some(seat.owner() as usize);
        }
        depth += parser.lexer.brackets_opened(lexeme.token);
        if seat.is_bracket() && seat.items_before <= seat.owner() {
            open.push((seat.owner() as usize, depth));
        }
    }
    let nodes = items.iter().zip(&is_kept).rev().filter(|(item, _)| item.production.is_some());
    if is_kept.contains(&true) { nodes.map(|(_, &is_kept)| is_kept).collect() } else { Vec::new() }
}

/// Makes one line of the printer's and the source.
struct Merger<'a> {
    parser: &'a Parser,
    source: &'a Document<'a>,
    page: Page<'a>,
    line: String,
    marks: Marks,
    /// The column in the source of each indentation that is open.
    columns: Vec<usize>,
    /// Those of the indentations that have ended since the last token.
    closed: Vec<usize>,
}

/// A gap of the printed text, with the comments that go there.
struct Gap<'a> {
    marks: &'a [(usize, Mark)],
    comments: &'a [Comment],
    /// How many of them come before a last separator of the source.
    before_separator: usize,
    /// The tokens on both sides.
    tokens: [&'a str; 2],
}

impl Merger<'_> {
    #[inline]
    fn mark(&mut self, mark: Mark) {
        self.marks.push((self.line.len(), mark));
    }

    #[inline]
    fn column(&self, offset: usize) -> usize {
        offset.saturating_sub(line_start(self.source.text, offset))
    }

    #[inline]
    fn merge(&mut self, printed: &Document, partners: &[u32], mut marks: &[(usize, Mark)]) {
        let (source, mut comments) = (self.source, &self.source.comments[..]);
        // Most gaps get nothing from the source, so the printed text is copied in long stretches.
        let (mut passed, mut copied, mut plain_until) = (0, 0, 0);
        self.marks.reserve(marks.len() + 4 * comments.len() + 16);
        for index in 0..=partners.len() {
            let partner = partners.get(index).map_or(source.outline.lexemes.len(), |&partner| partner as usize);
            if partner == NONE as usize || printed.is_line_token(index) {
                continue;
            } else if partner < plain_until {
                passed = partner + 1;
                continue;
            } else if source.is_line_token(partner) {
                continue;
            }
            let gaps = std::mem::replace(&mut passed, partner + 1)..partner + 1;
            if self.page.printer.has_indentation {
                self.follow_indentation(gaps.clone());
            }
            let count = comments.iter().take_while(|comment| comment.gap < gaps.end).count();
            let own_comments = comments.split_off(..count).unwrap_or_default();
            let last_gaps = own_comments.last().map_or(gaps.start, |last| last.gap)..gaps.end;
            let is_spaced = source.line_ends[last_gaps].iter().any(|&count| count > 1);
            let next_comment = comments.first().map_or(source.outline.lexemes.len(), |next| next.gap);
            let is_notable = |&gap: &usize| source.line_ends[gap] > 1 || source.is_line_token(gap);
            plain_until = (passed..next_comment).find(is_notable).unwrap_or(next_comment);
            if count == 0 && !is_spaced {
                continue;
            }
            let bytes = printed.gap(index);
            if count == 0 {
                self.copy(printed.text, copied..bytes.end, &mut marks, bytes.end + 1);
            } else {
                self.copy(printed.text, copied..bytes.start, &mut marks, bytes.start);
                let own =
                    marks.split_off(..marks.iter().take_while(|mark| mark.0 <= bytes.end).count()).unwrap_or_default();
                let is_separator = |dropped: usize| {
                    own.iter().any(|mark| matches!(mark.1, Mark::IfBroken(text) if self.page.printer.texts[text as usize].trim() == source.token(dropped)))
                };
                let separator = (gaps.start..gaps.end - 1)
                    .find(|&dropped| !source.outline.seats[dropped].is_bracket() && is_separator(dropped));
                let before_separator = own_comments.iter().take_while(|comment| Some(comment.gap) <= separator).count();
                let last =
                    (0..index).rfind(|&earlier| !printed.is_line_token(earlier)).map_or("", |own| printed.token(own));
                self.add_gap(Gap {
                    marks: own,
                    comments: own_comments,
                    before_separator,
                    tokens: [last, printed.token(index)],
                });
            }
            if is_spaced {
                self.mark(Mark::Spacing(2));
            }
            copied = bytes.end;
        }
        self.copy(printed.text, copied..printed.text.len(), &mut marks, usize::MAX);
    }

    /// Adds these `bytes` of the printed `text`, and takes the `marks` whose offsets are below `limit`.
    #[inline]
    fn copy(&mut self, text: &str, bytes: std::ops::Range<usize>, marks: &mut &[(usize, Mark)], limit: usize) {
        let own = marks.split_off(..marks.iter().take_while(|mark| mark.0 < limit).count()).unwrap_or_default();
        let shift = self.line.len();
        self.marks.extend(own.iter().map(|&(offset, mark)| (shift + offset.saturating_sub(bytes.start), mark)));
        self.line += &text[bytes];
    }

    #[inline]
    fn follow_indentation(&mut self, tokens: std::ops::Range<usize>) {
        self.closed.clear();
        for index in tokens {
            match self.source.outline.lexemes.get(index).map(|lexeme| lexeme.token) {
                Some(INDENT) => {
                    self.columns.push(self.column(self.source.start_of_line(self.source.next_spelt(index))))
                }
                Some(DEDENT) => self.closed.extend(self.columns.pop()),
                _ => {}
            }
        }
    }

    #[inline]
    fn add_gap(&mut self, Gap { marks, comments, before_separator, tokens }: Gap) {
        let (first_break, after_breaks) = breaks_of(marks);
        // Each comment is treated as it will stand in the result, so that a second pass changes nothing.
        let (mut comments, mut is_line_ended) = (comments.to_vec(), tokens[0].is_empty());
        let is_broken_after = marks[after_breaks..].iter().any(|mark| mark.1.is_break()) || tokens[1].is_empty();
        for index in 0..comments.len() {
            let is_line_ended_next = comments.get(index + 1).map_or(is_broken_after, |next| next.line_ends_before > 0);
            let comment = &mut comments[index];
            is_line_ended &= index != before_separator || index == 0;
            comment.line_ends_before = comment.line_ends_before.max(is_line_ended.into());
            comment.ends_line |= is_line_ended_next && index + 1 != before_separator;
            is_line_ended = comment.runs_to_line_end || (comment.ends_line && comment.line_ends_before > 0);
        }
        let (early, comments) = comments.split_at(before_separator);
        let (trailing, own_lines) =
            comments.split_at(comments.iter().take_while(|comment| comment.line_ends_before == 0).count());
        // A comment before a closer belongs to what that closes.
        let inner = marks[..after_breaks].iter().rev().take_while(|mark| !matches!(mark.1, Mark::Close | Mark::Indent));
        let closed = inner.filter(|mark| mark.1 == Mark::Dedent).count();
        let (mut spacing, mut before) = (None, tokens[0]);
        let separator = marks.iter().position(|mark| matches!(mark.1, Mark::IfBroken(_)));
        for index in 0..=marks.len() {
            let own = marks.get(index).map(|mark| mark.1);
            if Some(index) == separator {
                early.iter().for_each(|comment| self.add_comment(comment, 0, std::mem::take(&mut before), false));
            }
            if index == first_break {
                for (number, comment) in trailing.iter().enumerate() {
                    let is_line_ended = matches!(own, Some(Mark::Line(_))) && number + 1 == trailing.len();
                    self.add_comment(comment, 0, std::mem::take(&mut before), is_line_ended);
                }
            }
            for comment in if index == after_breaks { own_lines } else { &[] } {
                let column = self.column(comment.bytes.start);
                let levels = match (comment.ends_line, marks.iter().any(|mark| matches!(mark.1, Mark::Line(_)))) {
                    (false, _) => 0,
                    (true, true) if self.page.printer.has_indentation => {
                        self.closed.iter().filter(|&&own| own <= column).count()
                    }
                    (true, _) => closed,
                };
                if let Some(spacing) = spacing.take_if(|_| levels == 0) {
                    self.mark(spacing);
                }
                self.add_comment(comment, levels, "", false);
            }
            match own {
                Some(Mark::Spacing(_)) if index < after_breaks => spacing = own,
                Some(mark) => self.add_mark(mark),
                None => self.marks.extend(spacing.map(|spacing| (self.line.len(), spacing))),
            }
        }
        if !blank_before(tokens[1], " ").is_empty() {
            self.mark(Mark::Pad);
        }
    }

    /// Adds a mark of the printer, with the text that belongs to it.
    #[inline]
    fn add_mark(&mut self, mark: Mark) {
        self.mark(mark);
        let blank = &self.page.printer.blank;
        match mark {
            Mark::Break | Mark::Hard => self.line += blank,
            Mark::Forced => self.line.push('\n'),
            Mark::Line(levels) => {
                self.line.push('\n');
                (0..levels as usize * marks::INDENT).for_each(|_| self.line += blank);
            }
            _ => {}
        }
    }

    /// `before` is the token that it may touch. With `is_line_ended`, a line end follows anyway.
    #[inline]
    fn add_comment(&mut self, comment: &Comment, levels: usize, before: &str, is_line_ended: bool) {
        let (own, can_break) = (&self.source.text[comment.bytes.clone()], self.page.printer.skips_line_breaks);
        let starts_line = comment.line_ends_before > 0;
        if starts_line && can_break {
            self.mark(Mark::Fresh(levels as u32));
            self.mark(Mark::Spacing(comment.line_ends_before.min(2) as u32));
        } else if !matches!(before, "(" | "[")
            || comment.runs_to_line_end
            || fuses(&self.parser.lexer, self.page.printer, before, own)
        {
            self.mark(Mark::Pad);
        }
        let own = if own.contains(['\n', '\r']) {
            &own.replace("\r\n", "\n").replace('\r', "\n").replace('\n', self.page.line_end)
        } else {
            own
        };
        let ends_line = comment.runs_to_line_end || (comment.ends_line && starts_line);
        // Whether a comment ends its line can change with the layout, so that must not decide whether it takes room.
        self.mark(if comment.runs_to_line_end { Mark::Remark } else { Mark::Comment }(own.len() as u32));
        self.line += own;
        if ends_line && can_break && !is_line_ended {
            self.mark(Mark::Fresh(0));
        }
    }
}

/// The indices of the first of the outermost breaks in a gap, and of the mark after the last. If it has none, both are
/// the place between the groups that end there and those that start.
#[inline]
fn breaks_of(marks: &[(usize, Mark)]) -> (usize, usize) {
    if let Some(line) = marks.iter().position(|mark| matches!(mark.1, Mark::Line(_))) {
        return (line, line + marks[line..].iter().take_while(|mark| mark.1 != Mark::Open).count());
    }
    let (mut depth, mut best, mut lowest) = (0, None::<(i32, usize, usize)>, (0, 0));
    for (index, &(_, mark)) in marks.iter().enumerate() {
        depth += i32::from(mark == Mark::Open) - i32::from(mark == Mark::Close);
        if depth <= lowest.0 {
            lowest = (depth, index + 1);
        }
        if mark.is_break() || mark == Mark::Forced {
            best = match best {
                Some((outer, ..)) if outer < depth => best,
                Some((outer, first, _)) if outer == depth => Some((depth, first, index + 1)),
                _ => Some((depth, index, index + 1)),
            };
        }
    }
    best.map_or((lowest.1, lowest.1), |(_, first, after)| (first, after))
}
