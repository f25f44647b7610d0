//! Joins the pieces of a reprinted text, and indents each to its new place.

use super::super::marks;
use super::super::plan::Printer;
use super::document::{Document, blank_before, count_line_ends, fuses};
use super::pieces::{Piece, trailing_comments};
use crate::grammar::{DEDENT, INDENT, TokenId};
use crate::lex::Lexer;
use crate::support::error::text_start;
use std::ops::Range;

/// The lines of a node that were indented by `from` in their own text are now indented by `to`, which is bytes of the result.
#[derive(Clone, Default)]
struct Shift<'a> {
    from: &'a str,
    to: Range<usize>,
}

/// How the lines of one node move, for each of the two texts.
#[derive(Clone, Default)]
struct Frame<'a> {
    source: Shift<'a>,
    printed: Shift<'a>,
}

/// All that has been said of the gap before the next token.
#[derive(Default)]
struct Pending<'a> {
    /// The piece that gives its white space, the gap of the source that has that, and the shift of its node.
    own: Option<(Piece, usize, Shift<'a>)>,
    printed: Option<(usize, Shift<'a>)>,
    comments: Vec<usize>,
    line_tokens: Vec<TokenId>,
    /// The nodes that start with that token, each with its index among the frames.
    entered: Vec<(usize, usize, Option<usize>)>,
}

pub(super) struct Renderer<'a> {
    lexer: &'a Lexer,
    /// The source, and the printer's text.
    documents: [&'a Document<'a>; 2],
    /// For each token of those, the white space that its line starts with.
    margins: [Vec<&'a str>; 2],
    /// One level of indentation, as the source writes it.
    unit: &'a str,
    printer: &'a Printer,
    line_end: &'a str,
    /// Whether any two tokens that did not touch in their own text get a blank between them.
    pads_all: bool,
    /// For each token of the result, whether a line end before it would be an `EOL`. It is empty unless that is to be heeded.
    pub ends: Vec<bool>,
    /// How many tokens have been met.
    count: usize,
    out: String,
    /// The white space that the last line of `out` starts with.
    margin: Range<usize>,
    /// That of each indentation that is open.
    levels: Vec<String>,
    frames: Vec<Frame<'a>>,
    pending: Pending<'a>,
    /// The comments that wait for the end of the line.
    deferred: Vec<usize>,
    is_placed: Vec<bool>,
    /// The text that the last token came from, and its index there.
    last: Option<(usize, usize)>,
}

#[inline]
fn margin_at(text: &str, start: usize) -> &str {
    let line = text[start..].trim_start_matches('\u{c}');
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

#[inline]
fn margins<'a>(document: &Document<'a>) -> Vec<&'a str> {
    let mut margin = margin_at(document.text, text_start(document.text));
    let margins = (0..=document.outline.lexemes.len()).map(|index| {
        let gap = document.gap(index);
        // A line end inside a comment starts no line of code.
        let has_line_end = document.line_ends.get(index) != Some(&0) || document.start_of_line(index) < gap.end;
        if let Some(last) =
            document.text[gap.start..document.start_of_line(index)].rfind(['\n', '\r']).filter(|_| has_line_end)
        {
            margin = margin_at(document.text, gap.start + last + 1);
        }
        margin
    });
    margins.collect()
}

impl<'a> Renderer<'a> {
    #[inline]
    pub fn new(lexer: &'a Lexer, documents: [&'a Document<'a>; 2], printer: &'a Printer, pads_all: bool) -> Self {
        let (margins, source) = (documents.map(margins), documents[0]);
        let unit =
            margins[0].iter().find_map(|margin| margin.strip_prefix(margins[0][0]).filter(|more| !more.is_empty()));
        Self {
            lexer,
            documents,
            unit: unit.unwrap_or("    "),
            margins,
            printer,
            line_end: source.line_end(),
            pads_all,
            ends: Vec::new(),
            count: 0,
            out: source.text[..text_start(source.text)].to_owned(),
            margin: 0..0,
            levels: Vec::new(),
            frames: vec![Frame::default()],
            pending: Pending::default(),
            deferred: Vec::new(),
            is_placed: vec![false; source.comments.len()],
            last: None,
        }
    }

    #[inline]
    pub fn render(mut self, pieces: &[Piece]) -> String {
        let [source, printed] = self.documents;
        for piece in pieces {
            if let Piece::Carried(comment) = *piece {
                self.is_placed[comment] = true;
            }
        }
        for &piece in pieces {
            let frame = self.frames.last().cloned().unwrap_or_default();
            match piece {
                Piece::Source(token) => self.token(0, token),
                Piece::Copied(first, end) => {
                    for token in first..end {
                        // The frame gets its shift only with the first token that has a text.
                        if token > first && !source.is_line_token(token) {
                            self.pending.own = self.frames.last().map(|frame| (piece, token, frame.source.clone()));
                        }
                        self.token(0, token);
                    }
                }
                Piece::Printed(token) => self.token(1, token),
                Piece::PrintedGap(gap) => {
                    _ = self.pending.printed.get_or_insert((printed.next_spelt(gap), frame.printed))
                }
                Piece::OwnGap(gap) | Piece::ModelGap(gap) if source.is_line_token(gap) => {}
                Piece::OwnGap(gap) => {
                    self.place(source.comments_in(gap));
                    // The gap at the start of the text stays there.
                    if self.last.is_some() || self.pending.own.is_none() {
                        self.pending.own = Some((piece, gap, frame.source));
                    }
                }
                Piece::ModelGap(gap) => _ = self.pending.own.get_or_insert((piece, gap, frame.source)),
                Piece::Orphans(gap) => self.place(source.comments_in(gap)),
                Piece::Trailing(gap) => self.place(trailing_comments(source, gap)),
                Piece::Carried(comment) if source.comments[comment].line_ends_before == 0 => {
                    self.deferred.push(comment)
                }
                Piece::Carried(comment) => self.pending.comments.push(comment),
                Piece::Enter(first, moved) => {
                    self.pending.entered.push((self.frames.len(), first, moved));
                    self.frames.push(frame);
                }
                Piece::Leave => {
                    self.frames.pop();
                    self.pending.entered.pop_if(|entered| entered.0 == self.frames.len());
                }
            }
        }
        self.gap(None);
        self.out
    }

    #[inline]
    fn place(&mut self, comments: Range<usize>) {
        for comment in comments {
            if !std::mem::replace(&mut self.is_placed[comment], true) {
                self.pending.comments.push(comment);
            }
        }
    }

    #[inline]
    fn token(&mut self, side: usize, index: usize) {
        let document = self.documents[side];
        self.count += 1;
        if document.is_line_token(index) {
            return self.pending.line_tokens.push(document.outline.lexemes[index].token);
        }
        let start = self.out.len();
        self.gap(Some(document.token(index)));
        let is_as_before = self.last.is_some_and(|last| last == (side, index.wrapping_sub(1)))
            && self.out[start..] == document.text[document.gap(index)];
        if let (Some((last_side, last)), false) = (self.last, is_as_before) {
            let next = if self.out.len() > start { &self.out[start..] } else { document.token(index) };
            if !next.starts_with(char::is_whitespace)
                && (self.pads_all || fuses(self.lexer, self.printer, self.documents[last_side].token(last), next))
            {
                self.out.insert_str(start, &self.printer.blank);
                if self.margin.start > start {
                    self.margin =
                        self.margin.start + self.printer.blank.len()..self.margin.end + self.printer.blank.len();
                }
            }
        }
        for (frame, first, moved) in self.pending.entered.drain(..) {
            let shift = |side: usize, token: usize| Shift {
                from: self.margins[side][self.documents[side].next_spelt(token)],
                to: self.margin.clone(),
            };
            let source = moved.map_or(self.frames[frame - 1].source.clone(), |token| shift(0, token));
            self.frames[frame] = Frame { source, printed: shift(1, first) };
        }
        self.out += document.token(index);
        self.last = Some((side, index));
    }

    #[inline]
    fn shifted(&self, margin: &str, shift: &Shift) -> String {
        margin
            .strip_prefix(shift.from)
            .map_or_else(|| margin.to_owned(), |rest| self.out[shift.to.clone()].to_owned() + rest)
    }

    /// The printer's indentation, in the source's units.
    #[inline]
    fn converted(&self, margin: &str, shift: &Shift) -> String {
        let (mut converted, levels) =
            (self.out[shift.to.clone()].to_owned(), |margin: &str| margin.len() / marks::INDENT);
        (levels(margin)..levels(shift.from))
            .for_each(|_| converted.truncate(converted.strip_suffix(self.unit).map_or(converted.len(), str::len)));
        converted + &self.unit.repeat(levels(margin).saturating_sub(levels(shift.from)))
    }

    /// The indentation after the pending line tokens, where the syntax has a say in it.
    #[inline]
    fn required(&mut self, wanted: String) -> String {
        if !self.printer.has_indentation || self.pending.line_tokens.is_empty() {
            return wanted;
        }
        for &token in &self.pending.line_tokens {
            let outer = self.levels.last().map_or("", String::as_str);
            match token {
                INDENT if wanted.len() > outer.len() && wanted.starts_with(outer) => self.levels.push(wanted.clone()),
                INDENT => self.levels.push(outer.to_owned() + self.unit),
                DEDENT => _ = self.levels.pop(),
                _ => {}
            }
        }
        self.levels.last().cloned().unwrap_or_default()
    }

    #[inline]
    fn start_line(&mut self, count: usize, margin: &str) {
        (0..count).for_each(|_| self.out += self.line_end);
        self.margin = self.out.len()..self.out.len() + margin.len();
        self.out += margin;
    }

    /// Writes the gap before the token `next`, or at the end.
    #[inline]
    fn gap(&mut self, next: Option<&str>) {
        let [source, printed] = self.documents;
        let (ends_line, is_edge) = (!self.pending.line_tokens.is_empty(), next.is_none() || self.last.is_none());
        let ended_line = |gap: usize| gap > 0 && source.is_line_token(gap - 1);
        let own = self.pending.own.take().filter(|&(_, gap, _)| is_edge || ended_line(gap) == ends_line);
        let fallback = self.pending.printed.take();
        let (space, margin) = match (&own, &fallback) {
            (Some((_, gap, shift)), _) => (&source.text[source.gap(*gap)], self.shifted(self.margins[0][*gap], shift)),
            (_, Some((gap, shift))) if !is_edge => {
                (&printed.text[printed.gap(*gap)], self.converted(self.margins[1][*gap], shift))
            }
            _ => ("", String::new()),
        };
        let margin = if next.is_some() { self.required(margin) } else { String::new() };
        let has_line_end = space.contains(['\n', '\r']) || (ends_line && !is_edge);
        let mut comments = std::mem::take(&mut self.pending.comments);
        comments.sort_unstable();
        if !ends_line
            && !is_edge
            && self.ends.get(self.count - 1) == Some(&true)
            && (has_line_end || comments.iter().any(|&own| source.comments[own].breaks_line()))
        {
            self.deferred.append(&mut comments);
            return self.out += &self.printer.blank;
        }
        if has_line_end || next.is_none() {
            comments.splice(0..0, self.deferred.drain(..));
        }
        self.pending.line_tokens.clear();
        let native = own.as_ref().map_or(0..0, |(_, gap, _)| source.comments_in(*gap));
        match own {
            Some((Piece::Copied(..), gap, shift)) if comments.is_empty() => {
                self.copy_gap(gap, &shift, next.map(|_| &*margin))
            }
            Some((_, gap, shift))
                if comments.iter().copied().eq(native.clone()) && (!has_line_end || space.contains(['\n', '\r'])) =>
            {
                self.copy_gap(gap, &shift, next.map(|_| &*margin));
            }
            _ => {
                if let Some((Piece::Copied(..), ..)) = own {
                    comments.extend(native.clone());
                }
                // The white space of a gap with comments is that before the first that starts a line.
                let first_own_line =
                    source.comments[native.clone()].iter().find(|comment| comment.line_ends_before > 0);
                let count = match (first_own_line, &own) {
                    (Some(comment), _) => comment.line_ends_before,
                    (None, Some((_, gap, _))) => source.line_ends[*gap].into(),
                    (None, None) => count_line_ends(space, 0..space.len()),
                };
                let count = if has_line_end { count.max(1) } else { 0 };
                let blank_below = matches!(own, Some((Piece::OwnGap(_), gap, _)) if source.line_ends[gap] > 1 && first_own_line.is_some());
                let space = if native.is_empty() && count == 0 { space } else { &self.printer.blank };
                self.compose_gap(&comments, (count, space), &margin, blank_below, next);
            }
        }
    }

    /// Copies a gap of the source, whose last line gets `margin` if a token follows.
    #[inline]
    fn copy_gap(&mut self, gap: usize, shift: &Shift, margin: Option<&str>) {
        let (source, mut line_start) = (self.documents[0], self.last.is_none());
        let (Range { mut start, end }, mut comments) =
            (source.gap(gap), source.comments[source.comments_in(gap)].iter().peekable());
        let last_line = source.text[start..source.start_of_line(gap)].rfind(['\n', '\r']).map(|last| start + last + 1);
        loop {
            if std::mem::take(&mut line_start) {
                let own = margin_at(source.text, start);
                let after =
                    end.min(source.text.len() - source.text[start..].trim_start_matches('\u{c}').len() + own.len());
                let is_last = Some(start) == last_line || (after == end && margin.is_some());
                if is_last && margin.is_some() || source.text[after..end].starts_with(|c: char| !c.is_whitespace()) {
                    let margin = margin.filter(|_| is_last).map_or_else(|| self.shifted(own, shift), str::to_owned);
                    self.out += &source.text[start..after.saturating_sub(own.len()).max(start)];
                    self.start_line(0, &margin);
                    start = after;
                }
            }
            let next = comments.peek().map_or(end, |comment| comment.bytes.start);
            let stop = match source.text[start..next].find(['\n', '\r']) {
                Some(offset) => {
                    line_start = true;
                    start + offset + 1
                }
                None => comments.next().map_or(end, |comment| comment.bytes.end),
            };
            self.out += &source.text[start..stop];
            start = stop;
            if start == end && !line_start {
                return;
            }
        }
    }

    /// Writes `comments`, with `count` line ends or else `space` as the gap's own white space.
    #[inline]
    fn compose_gap(
        &mut self,
        comments: &[usize],
        (mut count, space): (usize, &str),
        margin: &str,
        blank_below: bool,
        next: Option<&str>,
    ) {
        let source = self.documents[0];
        let hanging = self.out[self.margin.clone()].to_owned() + self.unit;
        let margin = if count > 0 || next.is_none() || self.last.is_none() { margin } else { &hanging };
        let (mut is_at_start, mut must_end) = (self.last.is_none(), false);
        for comment in comments.iter().map(|&index| &source.comments[index]) {
            if std::mem::take(&mut is_at_start) {
                count = count.min(1);
            } else if must_end || comment.line_ends_before > 0 {
                self.start_line(count.max(comment.line_ends_before.min(2)).max(1), margin);
                count = count.min(1);
            } else {
                let before = &source.text[..comment.bytes.start];
                self.out += Some(&before[before.trim_end_matches([' ', '\t']).len()..])
                    .filter(|own| !own.is_empty())
                    .unwrap_or(&self.printer.blank);
            }
            self.out += &source.text[comment.bytes.clone()];
            must_end = comment.runs_to_line_end || (comment.ends_line && comment.line_ends_before > 0);
        }
        if is_at_start {
            self.start_line(0, margin);
        } else if count > 0 || (must_end && next.is_some()) {
            self.start_line(if blank_below { 2 } else { count.max(1) }, margin);
        } else if let Some(next) = next {
            self.out += if comments.is_empty() { space } else { blank_before(next, &self.printer.blank) };
        }
    }
}
