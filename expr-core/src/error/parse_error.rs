//! The errors of run-time text.

use super::excerpt::{excerpt, line_start};
use super::{ErrorKind, Fault};
use std::fmt::Display;
use std::ops::Range;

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
        let mut line = 1;
        for i in 0..start {
            line += usize::from(ends_line(i));
        }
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

/// Shows `message` about the bytes `span` of `text`, as [`ParseError::render`] shows its own: the
/// file, line and column, then the line with a caret.
///
/// It is for the errors of a checker or an interpreter, with the span of a node under `#![spans]`.
/// A span past the end of the text is shown at the end.
pub fn render(file_name: &str, text: &str, span: Range<usize>, message: impl Display) -> String {
    let span = text.floor_char_boundary(span.start)..span.end;
    ParseError::new(Fault::new(ErrorKind::UnexpectedToken, span, message.to_string()), text).render(file_name, text)
}

#[cfg(test)]
mod tests {
    use super::render;

    #[test]
    fn any_span_is_shown() {
        assert_eq!(render("f", "a\r\né := b", 9..10, "unbound"), "f:2:6: unbound\n2 | é := b\n  |      ^");
        assert_eq!(render("f", "é", 1..2, "inside"), "f:1:1: inside\n1 | é\n  | ^");
        assert_eq!(render("f", "ab", 7..9, "past"), "f:1:3: past\n1 | ab\n  |   ^");
    }
}
