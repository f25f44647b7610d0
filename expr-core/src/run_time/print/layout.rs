//! Breaks one line into several, in linear time.

use super::marks::{INDENT, Mark};
use super::plan::Printer;
use crate::lex::run::{Range, scan_words};
use unicode_width::UnicodeWidthStr;

/// Keeps the text of a very deep tree from growing with the square of its depth.
const MAX_INDENT: usize = 1024;

/// What a text is laid out for.
#[derive(Clone, Copy)]
pub(super) struct Page<'a> {
    pub printer: &'a Printer,
    pub width: usize,
    pub line_end: &'a str,
    /// Whether the text is a whole file, which starts with no line end and ends with one.
    pub is_file: bool,
}

/// A group that is open.
struct Group {
    is_broken: bool,
    /// How many of the syntax's own lines came before it. That it fits says nothing of a later one.
    line: usize,
}

/// The text so far. White space waits for what follows it, so that an empty line stays empty.
#[derive(Default)]
struct Sheet {
    out: String,
    column: usize,
    /// How many line ends the breaks have asked for.
    breaks: usize,
    /// Whether one is needed in any case.
    needs_line_end: bool,
    /// How many there are at least, if there is one.
    spacing: usize,
    /// How many have been written since the last token or comment. A blank of the grammar can stand between two breaks.
    ended: usize,
    /// The indentation of the next token, if the grammar breaks the line before it.
    home: Option<usize>,
    /// That of what comes next, which may be a comment.
    indentation: usize,
    needs_blank: bool,
}

/// Whether each byte takes one column.
#[inline]
fn is_plain(text: &str) -> bool {
    scan_words(text.as_bytes(), 0, |word| const { Range::new([b' ', 0x7f]) }.lacks(word)) == text.len()
}

#[inline]
fn width(text: &str) -> usize {
    if is_plain(text) { text.len() } else { text.width() }
}

impl Sheet {
    #[inline]
    fn line_ends(&self) -> usize {
        match self.breaks.max(usize::from(self.needs_line_end && !self.out.is_empty())) {
            0 => 0,
            count => count.max(self.spacing.saturating_sub(self.ended)),
        }
    }

    /// The column of the next text.
    #[inline]
    fn next_column(&self) -> usize {
        if self.line_ends() > 0 { self.indentation } else { self.column + usize::from(self.needs_blank) }
    }

    #[inline]
    fn start_line(&mut self, indentation: usize) {
        (self.home, self.indentation) = (Some(indentation), indentation);
    }

    #[inline]
    fn write(&mut self, mut text: &str, page: Page) {
        let (blank, line_ends) = (page.printer.blank.as_str(), self.line_ends());
        // After a comment, the blanks of the grammar have nothing to add.
        if self.needs_blank || (self.needs_line_end && !self.out.is_empty()) {
            text = text.trim_start_matches(blank);
            if text.is_empty() {
                return;
            }
        }
        if page.is_file && self.out.is_empty() {
            text = text.trim_start_matches(blank);
        } else if line_ends > 0 {
            (0..line_ends).for_each(|_| self.out += page.line_end);
            (0..self.indentation).for_each(|_| self.out += blank);
            self.column = self.indentation;
        } else if self.needs_blank && !self.out.is_empty() && !self.out.ends_with(blank) {
            self.out += blank;
            self.column += 1;
        }
        let is_blank = line_ends + self.ended > 0 && text.trim_start_matches(blank).is_empty();
        self.ended = if is_blank { self.ended + line_ends } else { 0 };
        (self.breaks, self.needs_line_end, self.spacing, self.needs_blank) = (0, false, 0, false);
        self.out += text;
        // A token can hold line breaks.
        self.column = match text {
            _ if is_plain(text) => self.column + text.len(),
            _ if let Some(last) = text.rfind('\n') => text[last + 1..].width(),
            _ => self.column + text.width(),
        };
    }
}

/// Breaks `line` so that it fits the page. `marks` are in order, each with its offset in `line`.
#[inline]
pub(super) fn lay_out(line: &str, marks: &[(usize, Mark)], page: Page) -> String {
    let (printer, mut needed) = (page.printer, widths_needed(line, marks, page.printer));
    let mut sheet =
        Sheet { out: String::with_capacity(line.len() + line.len() / 2), home: Some(0), ..Sheet::default() };
    let mut groups: Vec<Group> = Vec::new();
    // The levels of `[ … ]` are counted from those that were open where the syntax last started a line.
    let (mut written, mut depth, mut base, mut margin, mut lines) = (0, 0usize, 0, 0, 0);
    // A line that holds only an empty field is vacant, and the next break uses it again.
    let (mut is_vacant, mut follows_soft, mut follows_line) = (false, false, false);
    let mut last_comment_end = 0;
    for &(offset, mark) in marks {
        let is_broken = groups.last().is_some_and(|group| group.is_broken);
        let is_in_flat = groups.last().is_some_and(|outer| !outer.is_broken && outer.line == lines);
        if written < offset {
            // Most marks do nothing, so the text before them can wait, and be written in one piece.
            let can_wait = match mark {
                Mark::Open => is_in_flat,
                Mark::Break | Mark::Soft | Mark::IfBroken(_) => !is_broken,
                _ => matches!(mark, Mark::Close | Mark::Indent | Mark::Dedent),
            };
            if !can_wait {
                sheet.write(&line[written..offset], page);
                written = offset;
            }
            (is_vacant, follows_soft, follows_line, sheet.home) = (false, false, false, None);
        }
        let indentation = |depth: usize| margin + MAX_INDENT.min(depth.saturating_sub(base) * INDENT);
        match mark {
            Mark::Open => {
                let fits = needed.pop().is_some_and(|own| own < NEVER && sheet.next_column() + own <= page.width);
                groups.push(Group { is_broken: !is_in_flat && !fits, line: lines });
            }
            Mark::Close => _ = groups.pop(),
            Mark::Indent | Mark::Dedent => {
                depth = if mark == Mark::Indent { depth + 1 } else { depth - 1 };
                if follows_line && printer.has_indentation {
                    base = depth;
                } else if follows_line {
                    sheet.start_line(indentation(depth));
                }
            }
            Mark::Empty => is_vacant = sheet.breaks > 0,
            // Brackets around nothing stay together.
            Mark::Soft if is_vacant && follows_soft => {
                (sheet.breaks, is_vacant) = (sheet.breaks - 1, false);
                sheet.start_line(indentation(depth));
            }
            Mark::Break | Mark::Soft | Mark::Hard if is_vacant || is_broken || mark == Mark::Hard => {
                if mark == Mark::Soft && !printer.may_run_over_blanks && sheet.line_ends() == 0 {
                    sheet.out.truncate(sheet.out.trim_end_matches(printer.blank.as_str()).len());
                }
                sheet.breaks += usize::from(!std::mem::take(&mut is_vacant));
                sheet.start_line(indentation(depth));
                written += if mark == Mark::Soft { 0 } else { printer.blank.len() };
                follows_soft = mark == Mark::Soft;
            }
            Mark::Forced => {
                sheet.breaks += 1;
                sheet.start_line(indentation(depth));
                written += 1;
            }
            Mark::Line(levels) => {
                let own = levels as usize * INDENT;
                (sheet.breaks, lines, follows_line) = (1, lines + 1, true);
                sheet.start_line(if printer.has_indentation { own } else { indentation(depth) });
                (margin, base) = (own, if printer.has_indentation { depth } else { 0 });
                written += 1 + own * printer.blank.len();
            }
            Mark::IfBroken(text) if is_broken => {
                sheet.needs_blank = false;
                sheet.write(&printer.texts[text as usize], page);
                sheet.home = None;
            }
            Mark::Spacing(count) => sheet.spacing = sheet.spacing.max(count as usize),
            Mark::Comment(length) | Mark::Remark(length) => {
                written += length as usize;
                sheet.write(&line[offset..written], page);
                (is_vacant, follows_soft, last_comment_end) = (false, false, written);
            }
            Mark::Fresh(levels) => {
                sheet.needs_line_end = true;
                sheet.indentation = sheet.home.unwrap_or(indentation(depth + 1)) + levels as usize * INDENT;
            }
            Mark::Pad => sheet.needs_blank = true,
            Mark::Break | Mark::Soft | Mark::Hard | Mark::IfBroken(_) => {}
            Mark::LineToken(_) | Mark::MayEnd | Mark::Wrap(_) | Mark::Unwrap(_) => {}
        }
    }
    let ends_in_comment = line[last_comment_end..].trim().is_empty() && last_comment_end > 0;
    if written < line.len() {
        sheet.write(&line[written..], page);
    }
    if !page.is_file {
        return sheet.out + &page.line_end.repeat(sheet.breaks);
    } else if !printer.may_run_over_blanks && !ends_in_comment {
        sheet.out.truncate(sheet.out.trim_end_matches(printer.blank.as_str()).len());
    }
    sheet.out + if printer.skips_line_breaks { page.line_end } else { "" }
}

/// The width of a group that cannot be one line.
const NEVER: usize = usize::MAX;

/// For each `Open`, last first, the columns from there to the first break after its `Close`, or to a line end of the syntax
/// before that.
#[inline]
fn widths_needed(line: &str, marks: &[(usize, Mark)], printer: &Printer) -> Vec<usize> {
    /// Where a measure ends. Columns count from the end of the line.
    #[derive(Clone, Copy)]
    struct Stop {
        column: isize,
        /// How many breaks that must be taken come after it.
        forced: usize,
        mark: usize,
    }
    let (mut needed, is_plain) = (Vec::new(), is_plain(line));
    let (mut end, mut column, mut next_break, mut forced) = (line.len(), 0, 0, 0);
    let (mut stops, mut next_line) = (Vec::new(), Stop { column: 0, forced: 0, mark: usize::MAX });
    for (index, &(offset, mark)) in marks.iter().enumerate().rev() {
        if offset < end {
            let skipped = if let Mark::Remark(length) = mark { length as usize } else { 0 };
            column += if is_plain { end - offset - skipped } else { width(&line[offset + skipped..end]) } as isize;
            end = offset;
        }
        match mark {
            Mark::Break | Mark::Soft => next_break = column,
            Mark::Hard | Mark::Forced | Mark::Fresh(_) => (next_break, forced) = (column, forced + 1),
            Mark::Line(_) => (next_break, next_line) = (column, Stop { column, forced, mark: index }),
            // Where a group that ends before this has a choice, the one that writes this is broken.
            Mark::IfBroken(text) => next_break -= width(&printer.texts[text as usize]) as isize,
            Mark::Comment(_) => column += 1,
            Mark::Close => stops.push(Stop { column: next_break, forced, mark: index }),
            Mark::Open => {
                let stop = stops.pop().map(|stop| if next_line.mark < stop.mark { next_line } else { stop });
                needed.push(
                    stop.filter(|stop| stop.forced == forced).map_or(NEVER, |stop| (column - stop.column) as usize),
                );
            }
            _ => {}
        }
    }
    needed
}
