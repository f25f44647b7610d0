//! Finds the white space between two units of a quotation.
//!
//! Their positions tell, unless one of them is a macro fragment. In `words!(a $x b)`, the name that
//! stands for `$x` has the position of the macro's caller, and nothing marks it as a fragment. That can
//! matter only where line ends do, and there the source file is read to see what follows `a`.

use super::units::{Unit, Units};
use crate::editor;
use crate::language::Language;
use proc_macro2::{LineColumn, Span};
use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;

pub(super) enum Gap {
    Known(String),
    /// The units may touch, or not.
    Unknown,
    /// The units do not touch, but a line may or may not end between them.
    SomeSpace,
}

/// The operators of two characters. Rust's lexer makes one token of them where they touch.
const RUST_OPERATORS: &str = ":: -> <- => == != <= >= && || << >> += -= *= /= %= ^= &= |= ..";

/// What is known without positions: two words cannot touch.
pub(super) fn unknown(units: &Units, before: &Unit, after: &Unit) -> Gap {
    let is_wordy = |byte: u8| matches!(byte, b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | 128..);
    let letters = units.letters.as_bytes();
    match is_wordy(letters[before.bytes.end - 1]) && is_wordy(letters[after.bytes.start]) {
        true => Gap::SomeSpace,
        false => Gap::Unknown,
    }
}

/// Finds the gaps of one quotation, from left to right.
pub(super) struct Finder<'a> {
    units: &'a Units,
    skips_blank: bool,
    minds_line_ends: bool,
    /// Whether the unit before the last gap continued a Rust operator, as the `=` of `<=` does.
    follows_joint: bool,
    /// In a macro's body: the place after the last `$x` that was passed.
    body: Option<(Rc<File>, usize)>,
}

/// One end of a unit.
#[derive(Clone, Copy)]
struct End {
    span: Span,
    place: LineColumn,
}

impl<'a> Finder<'a> {
    pub fn new(language: &Language, units: &'a Units) -> Self {
        let letters = units.letters.to_lowercase();
        let mut line_comments = language.declared.grammar().comments.iter().filter(|comment| comment.close.is_none());
        let has_comment = line_comments.any(|comment| letters.contains(&comment.open.to_lowercase()));
        let minds_line_ends = language.minds_blanks || has_comment;
        Self { units, skips_blank: language.lexer.skips(" "), minds_line_ends, follows_joint: false, body: None }
    }

    pub fn between(&mut self, before: &Unit, after: &Unit) -> Gap {
        let ends_operator = std::mem::replace(&mut self.follows_joint, before.is_joint);
        let is_edge = before.closes.is_some() || after.opens.is_some();
        let ends = if editor::is_running() { None } else { self.end(before).zip(self.start(after)) };
        match ends.filter(|(end, start)| end.span.start() != start.span.start() || end.place <= start.place) {
            Some((end, start)) => Gap::Known(self.written(end, start, is_edge)),
            None if is_edge => Gap::Known(" ".to_owned()),
            None if before.is_joint => Gap::Known(String::new()),
            None => {
                let pair = [self.units.text(before), self.units.text(after)].concat();
                let would_be_joint =
                    !ends_operator && !editor::is_running() && RUST_OPERATORS.split(' ').any(|op| op == pair);
                if would_be_joint { Gap::SomeSpace } else { unknown(self.units, before, after) }
            }
        }
    }

    /// Whether the span of `unit` is its own. A procedural macro gives its tokens the span of some other text.
    fn has_position(&self, unit: &Unit) -> bool {
        let text = if unit.hole.is_some() { "#" } else { self.units.text(unit) };
        let (start, end) = (unit.span.start(), unit.span.end());
        if start.line == end.line && end.column.wrapping_sub(start.column) == text.chars().count() {
            return true;
        }
        let source = unit.span.source_text().unwrap_or_default();
        source == text || bracket_of(&source, text).is_some()
    }

    fn start(&self, unit: &Unit) -> Option<End> {
        let span = unit.opens.or_else(|| self.has_position(unit).then_some(unit.span))?;
        let is_last = unit.opens.is_none() && matches!(self.units.text(unit), ")" | "]" | "}");
        let end = span.end();
        Some(End {
            span,
            place: if is_last { LineColumn { column: end.column.saturating_sub(1), ..end } } else { span.start() },
        })
    }

    fn end(&self, unit: &Unit) -> Option<End> {
        let own = unit.hole.map_or(unit.span, |hole| self.units.holes[hole].spans.last);
        let span = unit.closes.or_else(|| self.has_position(unit).then_some(own))?;
        let is_first = unit.closes.is_none() && matches!(self.units.text(unit), "(" | "[" | "{");
        let start = span.start();
        Some(End { span, place: if is_first { LineColumn { column: start.column + 1, ..start } } else { span.end() } })
    }

    fn written(&mut self, end: End, start: End, is_edge: bool) -> String {
        let is_in_order = end.place <= start.place && end.span.file() == start.span.file();
        let in_body = if self.minds_line_ends { self.in_macro_body(end, start, is_in_order) } else { None };
        let is_edge = is_edge || in_body.is_some();
        let (end, start) = (end.place, start.place);
        let gap = match in_body {
            Some(gap) => gap,
            None if !is_in_order => " ".to_owned(),
            None if start.line == end.line => " ".repeat(start.column - end.column),
            None => "\n".repeat(start.line - end.line) + &" ".repeat(start.column),
        };
        // A fragment does not fuse with its neighbours.
        if gap.is_empty() && is_edge && self.skips_blank { " ".to_owned() } else { gap }
    }

    /// If the source has more than white space between `end` and `start`, one of them is in a fragment,
    /// and this is the gap beside the `$x` that stands for it.
    fn in_macro_body(&mut self, end: End, start: End, is_in_order: bool) -> Option<String> {
        let (file, from) = File::holding(end)?;
        let (next_file, to) = File::holding(start)?;
        if is_in_order && from + space_length(&file.text[from..]) == to {
            return None;
        }
        for (file, from) in [Some((file, from)), self.body.take()].into_iter().flatten() {
            let length = space_length(&file.text[from..]);
            if let Some(rest) = file.text[from + length..].strip_prefix('$') {
                let name = rest.len() - rest.trim_start_matches(is_letter).len();
                self.body = (name > 0).then(|| (Rc::clone(&file), from + length + 1 + name));
                return Some(blanked(&file.text[from..from + length]));
            } else if Rc::ptr_eq(&file, &next_file) && from + length == to {
                return Some(blanked(&file.text[from..to]));
            }
        }
        let earlier = next_file.text[..to].trim_end();
        let follows_fragment = earlier.trim_end_matches(is_letter).ends_with('$') || earlier.ends_with(['*', '+', '?']);
        Some(if follows_fragment { blanked(&next_file.text[earlier.len()..to]) } else { " ".to_owned() })
    }
}

/// A group that a macro has made anew gives each of its brackets the span of the whole group.
fn bracket_of<'s>(source: &'s str, bracket: &str) -> Option<&'s str> {
    let [open, close] = [["(", ")"], ["[", "]"], ["{", "}"]].into_iter().find(|pair| pair.contains(&bracket))?;
    source.strip_prefix(open)?.strip_suffix(close)
}

fn is_letter(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// `space` with a blank for each character but the line ends, and no blanks before those.
fn blanked(space: &str) -> String {
    let last_line = space.rsplit('\n').next().unwrap_or_default();
    "\n".repeat(space.matches('\n').count()) + &" ".repeat(last_line.chars().count())
}

/// The length of the white space and Rust comments that `text` starts with.
fn space_length(text: &str) -> usize {
    let (mut rest, mut depth) = (text, 0);
    loop {
        let length = match rest.as_bytes() {
            [b'/', b'*', ..] => {
                depth += 1;
                2
            }
            [b'*', b'/', ..] if depth > 0 => {
                depth -= 1;
                2
            }
            [b'/', b'/', ..] if depth == 0 => rest.find('\n').unwrap_or(rest.len()),
            [_, ..] if depth > 0 || rest.starts_with(char::is_whitespace) => rest.ceil_char_boundary(1),
            _ => return text.len() - rest.len(),
        };
        rest = &rest[length..];
    }
}

/// A source file of the crate that is being compiled, or of a crate whose macros it uses.
struct File {
    path: PathBuf,
    text: String,
    line_starts: Vec<usize>,
}

thread_local! {
    /// The files that were read last, so that a file with many quotations is read once.
    static FILES: RefCell<Vec<Rc<File>>> = const { RefCell::new(Vec::new()) };
}

const MAX_FILES: usize = 8;

impl File {
    fn read(path: PathBuf) -> Option<Rc<Self>> {
        FILES.with_borrow_mut(|files| {
            if let Some(known) = files.iter().find(|file| file.path == path) {
                return Some(Rc::clone(known));
            }
            let text = std::fs::read_to_string(&path).ok()?.trim_start_matches('\u{feff}').replace("\r\n", "\n");
            let line_starts = [0].into_iter().chain(text.match_indices('\n').map(|(offset, _)| offset + 1)).collect();
            files.truncate(MAX_FILES - 1);
            files.insert(0, Rc::new(Self { path, text, line_starts }));
            files.first().cloned()
        })
    }

    fn offset(&self, place: LineColumn) -> Option<usize> {
        let start = *self.line_starts.get(place.line.checked_sub(1)?)?;
        let mut offsets = self.text[start..].char_indices().map(|(offset, _)| start + offset).chain([self.text.len()]);
        offsets.nth(place.column)
    }

    /// The file that `end` lies in, and its offset. `None` unless the file is what the compiler has seen,
    /// which in a documentation test it is not.
    fn holding(end: End) -> Option<(Rc<Self>, usize)> {
        let file = Self::read(end.span.local_file()?)?;
        let is_same = file.text[file.offset(end.span.start())?..].starts_with(&end.span.source_text()?);
        let offset = file.offset(end.place).filter(|_| is_same)?;
        Some((file, offset))
    }
}
