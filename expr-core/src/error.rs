//! Why a text could not be parsed, and how to show that to a person.

use std::ops::Range;
use unicode_width::UnicodeWidthChar;

/// The broad cause of a [`ParseError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token that cannot continue the text.
    UnexpectedToken,
    /// The text ends too early.
    UnexpectedEnd,
    /// A character that starts no token.
    UnknownCharacter,
    /// A chain such as `a < b < c`, of operators that are not associative.
    NonAssociative,
    /// A comment that never ends.
    UnclosedComment,
    /// A string that never ends.
    UnclosedString,
    /// A number that is out of range, a bad escape, or the like.
    InvalidLiteral,
    /// The text has more than one tree.
    Ambiguous,
    /// The bytes are neither UTF-8 nor UTF-16 with a byte-order mark.
    Encoding,
    /// The text is past one of the [`Limits`](crate::Limits).
    Limit,
}

/// An error whose position is known only as bytes of the text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    /// The cause.
    pub kind: ErrorKind,
    /// The bytes at fault.
    pub span: Range<usize>,
    /// What to tell the reader.
    pub message: String,
    /// What could have stood there.
    pub expected: Vec<String>,
}

impl Fault {
    /// Boxed, so that the parsers' results stay small.
    pub fn new(kind: ErrorKind, span: Range<usize>, message: impl Into<String>) -> Box<Self> {
        Box::new(Self { kind, span, message: message.into(), expected: Vec::new() })
    }
}

/// Why a text is not a sentence of the language.
///
/// It displays as ``1:5: expected an expression, found `*` ``; [`render`](Self::render) adds the
/// line with a caret.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{line}:{column}: {}", fault.message)]
pub struct ParseError {
    fault: Box<Fault>,
    line: usize,
    column: usize,
}

impl ParseError {
    pub(crate) fn new(fault: Box<Fault>, text: &str) -> Self {
        let start = line_start(text, fault.span.start);
        let before = &text.as_bytes()[..start];
        let ends_line = |i: usize| before[i] == b'\n' || (before[i] == b'\r' && before.get(i + 1) != Some(&b'\n'));
        let line = 1 + (0..start).filter(|&i| ends_line(i)).count();
        let column = 1 + text[start..fault.span.start.max(start)].chars().count();
        Self { fault, line, column }
    }

    /// The bytes of the text that are at fault. It is empty where the text ends too early.
    pub fn span(&self) -> Range<usize> {
        self.fault.span.clone()
    }

    /// The line of the fault, from 1. LF, CRLF and CR end lines.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column of the fault, from 1, in characters.
    pub fn column(&self) -> usize {
        self.column
    }

    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.fault.kind
    }

    /// What could have stood there, in the language's own words, such as "an expression" or
    /// "`then`". It is empty unless the fault is one of syntax.
    pub fn expected(&self) -> &[String] {
        &self.fault.expected
    }

    /// The message under `file_name`, then the line of `text` with a caret under the fault.
    pub fn render(&self, file_name: &str, text: &str) -> String {
        format!("{file_name}:{self}\n{}", excerpt(text, self.span(), &self.line.to_string()))
    }
}

/// Where the line that holds `offset` starts. A byte-order mark is not part of the first.
fn line_start(text: &str, offset: usize) -> usize {
    let first = if text.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 };
    let before = &text[..offset];
    let before = before.strip_suffix('\r').filter(|_| text[offset..].starts_with('\n')).unwrap_or(before);
    before.rfind(['\n', '\r']).map_or(first, |end| end + 1)
}

/// How many characters of a long line are shown on each side of the fault.
const CONTEXT: usize = 80;

/// Two lines: that of `text` which holds `span`, behind `label`, and carets under the span.
pub fn excerpt(text: &str, span: Range<usize>, label: &str) -> String {
    let line = line_start(text, text.floor_char_boundary(span.start));
    let start = text.floor_char_boundary(span.start).max(line);
    let rest = text[start..].split(['\n', '\r']).next().unwrap_or_default();

    let before = text[line..start].trim_end_matches('\r');
    let before =
        before.char_indices().nth_back(CONTEXT).map_or(before.to_owned(), |(i, _)| format!("…{}", &before[i..]));
    let shown = rest.char_indices().nth(CONTEXT).map_or(rest, |(i, _)| &rest[..i]);
    let ellipsis = if shown.len() < rest.len() { "…" } else { "" };

    // Tabs are copied, so the caret is right whatever their width.
    let visible = |c: char| if c.is_control() && c != '\t' { '\u{fffd}' } else { c };
    let width = |c: char| visible(c).width().unwrap_or(1);
    let padding: String = before.chars().map(|c| if c == '\t' { c.into() } else { " ".repeat(width(c)) }).collect();
    let marked = &shown[..shown.floor_char_boundary(span.end.saturating_sub(start))];
    let carets = "^".repeat(marked.chars().map(width).sum::<usize>().max(1));
    let source: String = before.chars().chain(shown.chars()).map(visible).collect();
    format!("{label} | {source}{ellipsis}\n{} | {padding}{carets}", " ".repeat(label.len()))
}
