//! A line of text that is written from right to left, and in which no token runs into the next.

use super::context;
use super::marks::{INDENT, Mark, Marks};
use super::plan::{Printer, Run};
use crate::grammar::{self, SortId};
use crate::lex::Lexer;
use crate::run_time::parse::Parser;
use crate::run_time::parse::outline::ShortLexeme;
use crate::run_time::values::decimal::Room;
use std::ops::Range;

/// A text with more bytes than this is long. Beyond ASCII, where the check of UTF-8 is slow, more than 8 are enough.
const LONG: usize = 32;
/// The buffer of a line grows to this size, which fits a cache. After that it is emptied and used again.
const CHUNK: usize = 1 << 15;

/// The line so far. It grows at its start, so offsets count from its end until it is finished.
pub(super) struct Line<'a> {
    lexer: &'a Lexer,
    printer: &'a Printer,
    /// The text starts with `bytes[start..]`, with the `long` texts put in.
    bytes: Vec<u8>,
    start: usize,
    /// Each with the number of `bytes` that follow it. As strings, they need no second check that they are UTF-8.
    long: Vec<(usize, &'a str)>,
    /// The rest of the text, last part first.
    chunks: Vec<String>,
    /// The length of the whole text, plus `start`.
    extent: usize,
    /// Its first byte.
    front: u8,
    /// The start and the length of each token that might run on into what follows.
    doubtful: Vec<(usize, usize)>,

    marks: Marks,
}

impl<'a> Line<'a> {
    pub fn new(lexer: &'a Lexer, printer: &'a Printer) -> Self {
        let (bytes, long, doubtful, marks) = (vec![0; 128], Vec::new(), Vec::new(), Vec::new());
        Self {
            lexer,
            printer,
            start: bytes.len(),
            extent: bytes.len(),
            bytes,
            long,
            chunks: Vec::new(),
            front: 0,
            doubtful,
            marks,
        }
    }

    #[inline(always)]
    pub fn length(&self) -> usize {
        self.extent - self.start
    }

    /// Must be called just before a token of `length` bytes is put in front. `token` may be just its first byte, unless
    /// it is a terminal or a word.
    #[inline(always)]
    pub fn watch(&mut self, token: &[u8], length: usize) {
        if (self.printer.may_run_over_blanks
            || (self.front != b' ' && self.printer.touching.may_run_on(self.lexer, token, self.front)))
            && self.length() > 0
            && length > 0
        {
            self.doubtful.push((self.length() + length, length));
        }
    }

    /// Takes `length` more bytes, which have been written before the start.
    #[inline(always)]
    fn advance(&mut self, length: usize, front: u8) {
        (self.start, self.front) = (self.start - length, front);
    }

    /// The free bytes before the start, of which there are `at_least` so many.
    #[inline(always)]
    fn room(&mut self, at_least: usize) -> &mut [u8] {
        if self.start < at_least {
            self.grow(at_least);
        }
        &mut self.bytes[self.start - at_least..self.start]
    }

    /// Puts `text` in front.
    #[inline]
    pub fn put(&mut self, text: &[u8]) {
        if let [front, ..] = *text {
            copy_short(self.room(text.len()), text);
            self.advance(text.len(), front);
        }
    }

    #[inline(always)]
    pub fn put_array<const N: usize>(&mut self, text: [u8; N]) {
        self.room(N).copy_from_slice(&text);
        self.advance(N, text[0]);
    }

    #[inline(always)]
    pub fn put_text(&mut self, text: &'a str) {
        if text.len() > LONG || (text.len() > 8 && !text.is_ascii()) {
            self.long.push((self.bytes.len() - self.start, text));
            (self.extent, self.front) = (self.extent + text.len(), text.as_bytes()[0]);
        } else {
            self.put(text.as_bytes());
        }
    }

    #[inline(always)]
    pub fn prepend_token(&mut self, text: &'a str) {
        self.watch(text.as_bytes(), text.len());
        self.put_text(text);
    }

    /// Puts in front the number that `write` leaves in a room, and tells whether there is one.
    #[inline(always)]
    pub fn prepend_number(&mut self, write: impl FnOnce(&mut Room) -> Option<usize>) -> bool {
        let room: &mut Room = self.room(size_of::<Room>()).try_into().expect("it has that size");
        let Some(length) = write(room) else { return false };
        let front = room[room.len() - length];
        self.watch(&[front], length);
        self.advance(length, front);
        true
    }

    #[inline(always)]
    pub fn prepend_run(&mut self, run: &Run) {
        let text = run.text.as_bytes();
        if run.last_length > 0 {
            self.watch(&text[text.len() - run.last_length..], run.last_length);
        }
        match (run.word, text) {
            (Some(word), &[front, ..]) => {
                self.room(word.len()).copy_from_slice(&word);
                self.advance(text.len(), front);
            }
            _ => self.put_rarely(text),
        }
    }

    #[inline(never)]
    fn put_rarely(&mut self, text: &[u8]) {
        self.put(text);
    }

    #[cold]
    fn grow(&mut self, at_least: usize) {
        let length = self.length();
        if self.bytes.len() >= CHUNK {
            let chunk = self.take_chunk();
            self.chunks.push(chunk);
        }
        if self.start < at_least {
            let more = self.bytes.len().max(at_least);
            let mut bytes = vec![0; self.bytes.len() + more];
            bytes[self.start + more..].copy_from_slice(&self.bytes[self.start..]);
            (self.bytes, self.start) = (bytes, self.start + more);
        }
        self.extent = length + self.start;
    }

    /// Empties the buffer, and gives its text.
    fn take_chunk(&mut self) -> String {
        let short = str::from_utf8(&self.bytes[self.start..]).expect("only whole strings were written");
        let (mut length, mut copied) = (short.len(), 0);
        for (_, text) in &self.long {
            length += text.len();
        }
        let mut chunk = String::with_capacity(length);
        while let Some((following, text)) = self.long.pop() {
            chunk += &short[copied..short.len() - following];
            chunk += text;
            copied = short.len() - following;
        }
        self.start = self.bytes.len();
        chunk + &short[copied..]
    }

    pub fn mark(&mut self, mark: Mark) {
        self.marks.push((self.length(), mark));
    }

    /// The text and its marks. Wherever the lexer would read past the end of a token, the text has
    /// `blank`, or a line break if a blank is not enough. It is a phrase of `sort`. `lexemes` come last first, with
    /// offsets from the end, and are left as a parser would have read them.
    pub fn finish(mut self, parser: &Parser, sort: SortId, lexemes: &mut [ShortLexeme]) -> (String, Marks) {
        let (length, blank, mut text) = (self.length(), self.printer.blank.as_str(), self.take_chunk());
        text.reserve_exact(length - text.len());
        while let Some(chunk) = self.chunks.pop() {
            text += &chunk;
        }
        let tokens = self.doubtful.iter().rev().map(|&(start, own)| length - start..length - start + own).collect();
        self.marks.reverse();
        for (offset, _) in &mut self.marks {
            *offset = length - *offset;
        }
        lexemes.reverse();
        for lexeme in &mut *lexemes {
            *lexeme = ShortLexeme::new(lexeme.token, length - lexeme.start as usize, length - lexeme.end as usize);
        }
        let mut draft = Draft { parser, sort, text, tokens, lexemes, marks: self.marks };
        if parser.grammar.lines.is_some() {
            draft.indent_lines(blank, !self.printer.may_run_over_blanks);
        }
        let gaps = draft.overruns(|after| !after.starts_with(blank) || blank.is_empty());
        draft.replace(&gaps.iter().map(|token| (token.end..token.end, blank)).collect::<Vec<_>>());
        if self.printer.may_run_over_blanks {
            draft.break_lines(blank);
        }
        (draft.text, draft.marks)
    }
}

/// A finished line. Offsets count from its start.
struct Draft<'a> {
    parser: &'a Parser,
    sort: SortId,
    text: String,
    /// The tokens that might run on into what follows, in order.
    tokens: Vec<Range<usize>>,
    /// All tokens, if they are listed.
    lexemes: &'a mut [ShortLexeme],
    marks: Marks,
}

impl Draft<'_> {
    /// The tokens that the lexer would read past, of those before a text that `is_suspect`. It is
    /// assumed that each will be parted from what follows, so they are found from right to left.
    fn overruns(&self, is_suspect: impl Fn(&str) -> bool) -> Vec<Range<usize>> {
        let (lexer, mut found) = (&self.parser.lexer, Vec::new());
        let mut scanner = lexer.scan(&self.text);
        for token in self.tokens.iter().rev().filter(|token| is_suspect(&self.text[token.end..])) {
            let end = scanner.lexeme(token.start).map_or(usize::MAX, |lexeme| lexeme.end);
            // A final `\b` makes the lexer stop short of a token that a word touches.
            let is_whole =
                || lexer.scan(&self.text[token.clone()]).lexeme(0).is_ok_and(|alone| alone.end == token.len());
            if end > token.end || (end < token.end && is_whole()) {
                scanner.truncate(token.end);
                found.push(token.clone());
            }
        }
        found.reverse();
        if self.parser.grammar.contextual && !found.is_empty() {
            found = context::misread(self.parser, self.sort, &self.text, &self.tokens, &found);
            found.retain(|token| is_suspect(&self.text[token.end..]));
        }
        found
    }

    /// Makes one line end of each run of line tokens and blanks, and indents the line after it.
    fn indent_lines(&mut self, blank: &str, trims_line_ends: bool) {
        let (text, old) = (&self.text, std::mem::take(&mut self.marks));
        let (mut gaps, mut depth, mut deepest, mut next) = (Vec::new(), 0usize, 0, 0);
        let end_of_gap =
            |from: usize| text.len() - text[from..].trim_start_matches(|c| c == '\n' || blank.contains(c)).len();
        // Blanks at the start would be an indentation.
        let margin = if text[..end_of_gap(0)].contains('\n') { 0 } else { end_of_gap(0) };
        while let Some(&(offset, mark)) = old.get(next) {
            if !matches!(mark, Mark::LineToken(_)) {
                self.marks.extend((offset >= margin || !mark.is_break()).then_some((offset.max(margin), mark)));
                next += 1;
                continue;
            }
            let start = if trims_line_ends { text[..offset].trim_end_matches(blank).len() } else { offset };
            let (end, earlier) =
                (end_of_gap(offset), self.marks.split_off(self.marks.partition_point(|mark| mark.0 < start)));
            let later = &old[next..old.partition_point(|mark| mark.0 <= end)];
            let (mut line, mut hard) = (None, 0);
            for &(_, mark) in earlier.iter().chain(later) {
                match mark {
                    Mark::LineToken(token) => {
                        depth = (depth + usize::from(token == grammar::INDENT))
                            .saturating_sub(usize::from(token == grammar::DEDENT));
                        if line.is_none() {
                            line = Some(self.marks.len());
                            self.marks.push((start, mark));
                        }
                    }
                    _ if mark.is_break() => hard += u32::from(mark == Mark::Hard),
                    _ => self.marks.push((if line.is_some() { end } else { start }, mark)),
                }
            }
            if let Some(line) = line {
                self.marks[line].1 = Mark::Line(depth as u32);
                // The marks of two productions can meet here, and two blank lines are enough for any style.
                self.marks.insert(line + 1, (end, Mark::Spacing(hard.min(3))));
            }
            gaps.push((start..end, depth));
            (next, deepest) = (next + later.len(), deepest.max(depth));
        }
        let line_end = format!("\n{}", blank.repeat(INDENT * deepest));
        let mut edits = if margin > 0 { vec![(0..margin, "")] } else { Vec::new() };
        for (bytes, depth) in gaps {
            edits.push((bytes, &line_end[..1 + blank.len() * INDENT * depth]));
        }
        self.replace(&edits);
    }

    /// Replaces each blank that the token before it would swallow. Where line ends are tokens, the
    /// cure is to leave the blank out.
    fn break_lines(&mut self, blank: &str) {
        let mut separators = vec!["\n", "\r\n", "\t"];
        let lexer = &self.parser.lexer;
        separators.retain(|separator| lexer.skips(separator));
        separators.push("");
        let mut edits = Vec::new();
        for token in self.overruns(|after| after.starts_with(blank)) {
            let rest = self.text[token.end..].trim_start_matches(blank);
            let (own, next) = (&self.text[token.clone()], &rest[..rest.ceil_char_boundary(1)]);
            let parts = |separator: &&&str| {
                let trial = [own, separator, next].concat();
                lexer.scan(&trial).lexeme(0).is_ok_and(|lexeme| lexeme.end == own.len())
            };
            let Some(&separator) = separators.iter().find(parts) else { continue };
            let is_kept_apart = !separator.is_empty() && !rest.is_empty();
            let end = if is_kept_apart { token.end + blank.len() } else { self.text.len() - rest.len() };
            edits.push((token.end..end, if is_kept_apart { separator } else { "" }));
        }
        let (mut marks, mut old) = (Vec::new(), std::mem::take(&mut self.marks).into_iter().peekable());
        for (bytes, separator) in &edits {
            // The blanks that go were all that a `Break` among them stood for.
            while let Some((offset, mark)) = old.next_if(|&(offset, _)| offset < bytes.end) {
                if !matches!(mark, Mark::Break | Mark::Hard) || offset < bytes.start {
                    marks.push((offset.min(bytes.start), mark));
                }
            }
            if *separator == "\n" {
                marks.push((bytes.start, Mark::Forced));
            }
        }
        marks.extend(old);
        self.marks = marks;
        self.replace(&edits);
    }

    /// Applies `edits`, which are in order and lie between tokens.
    fn replace(&mut self, edits: &[(Range<usize>, &str)]) {
        if edits.is_empty() {
            return;
        }
        let (mut text, mut copied) = (String::with_capacity(self.text.len() + edits.len()), 0);
        // For each edit, its end in the old text and in the new.
        let mut ends = Vec::new();
        for (bytes, new) in edits {
            text += &self.text[copied..bytes.start];
            text += new;
            copied = bytes.end;
            ends.push((copied, text.len()));
        }
        self.text = text + &self.text[copied..];
        // Offsets are asked for in order, and `passed` counts the edits before them.
        let moved = |offset: usize, follows_insertion: bool, passed: &mut usize| {
            while matches!(ends.get(*passed), Some(&(end, _)) if end < offset) {
                *passed += 1;
            }
            let mut before = *passed;
            while follows_insertion && matches!(ends.get(before), Some(&(end, _)) if end == offset) {
                before += 1;
            }
            before.checked_sub(1).map_or(offset, |last| offset.saturating_sub(ends[last].0) + ends[last].1)
        };
        let mut passed = [0; 3];
        for token in &mut self.tokens {
            let start = moved(token.start, true, &mut passed[0]);
            *token = start..start + token.len();
        }
        let mut reached = 0;
        for lexeme in &mut *self.lexemes {
            // A line token stands at the end of the token before it.
            let bytes = lexeme.bytes();
            let start = if bytes.is_empty() { reached } else { moved(bytes.start, true, &mut passed[1]) };
            reached = start + bytes.len();
            *lexeme = ShortLexeme::new(lexeme.token, start, reached);
        }
        reached = 0;
        for (offset, mark) in &mut self.marks {
            // A blank that is added at the edge of a production is outside it.
            let is_insertion = edits[0].0.is_empty();
            reached = usize::max(reached, moved(*offset, *mark != Mark::Close || !is_insertion, &mut passed[2]));
            *offset = reached;
        }
    }
}

/// Does what `copy_from_slice` does, but avoids calling `memcpy` for the few bytes that most tokens have.
#[inline(always)]
fn copy_short(to: &mut [u8], from: &[u8]) {
    let length = from.len();
    match length {
        1..=3 => (to[0], to[length / 2], to[length - 1]) = (from[0], from[length / 2], from[length - 1]),
        4..=8 => copy_ends::<4>(to, from),
        9..=16 => copy_ends::<8>(to, from),
        17..=32 => copy_ends::<16>(to, from),
        _ => to.copy_from_slice(from),
    }
}

/// Copies the first `N` bytes and the last.
#[inline(always)]
fn copy_ends<const N: usize>(to: &mut [u8], from: &[u8]) {
    if let (Some(&first), Some(&last)) = (from.first_chunk::<N>(), from.last_chunk::<N>()) {
        if let Some(chunk) = to.first_chunk_mut() {
            *chunk = first;
        }
        if let Some(chunk) = to.last_chunk_mut() {
            *chunk = last;
        }
    }
}
