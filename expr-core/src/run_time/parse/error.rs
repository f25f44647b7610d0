//! The errors of run-time text.

use crate::support::error::{ErrorKind, Fault, excerpt, line_start};
use crate::support::wording::changes_direction;
use std::fmt::{self, Display};
use std::ops::Range;

/// Why a text is not a sentence of the language.
///
/// It displays as ``1:5: expected an expression, found `*` ``; [`render`](Self::render) adds the
/// line with a caret.
#[derive(Clone, Debug, Eq)]
pub struct ParseError {
    fault: Box<Fault>,
    line: usize,
    column: usize,
    repair: Option<Box<str>>,
}

impl Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}: {}", self.line, self.column, self.fault.message)
    }
}

impl std::error::Error for ParseError {}

/// The same error is equal with and without a [repair](ParseError::repair).
impl PartialEq for ParseError {
    fn eq(&self, other: &Self) -> bool {
        (&self.fault, self.line, self.column) == (&other.fault, other.line, other.column)
    }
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
        Self { fault, line, column, repair: None }
    }

    #[inline]
    pub(crate) fn with_repair(self, repair: Option<String>) -> Self {
        Self { repair: repair.map(String::into_boxed_str), ..self }
    }

    /// What is wrong, without the position.
    pub fn message(&self) -> &str {
        &self.fault.message
    }

    /// What [`parse_all`](crate::parse_all) did in order to go on, as in ``insert `;` `` or ``delete `)` ``. An edit
    /// before the place of the error ends with its own line and column, as in ``delete `}` at 12:1``.
    #[inline]
    pub fn repair(&self) -> Option<String> {
        self.repair.as_deref().map(str::to_owned)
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

    /// The message under `file_name`, then the lines of `text` with carets under the fault.
    pub fn render(&self, file_name: &str, text: &str) -> String {
        let heading = format!("{file_name}:{self}").replace(changes_direction, "\u{fffd}");
        format!("{heading}\n{}", excerpt(text, self.span(), Some(self.line)))
    }
}

/// Shows `message` about the bytes `span` of `text`, as [`ParseError::render`] shows its own: the
/// file, line and column, then the line with a caret.
///
/// It is for the errors of a checker or an interpreter, with the span of a node under `#![spans]`.
/// A span past the end of the text is shown at the end. The span `0..0`, which a quoted node has, is
/// no place: it gives the file and the message alone.
pub fn render(file_name: &str, text: &str, span: Range<usize>, message: impl Display) -> String {
    if span == (0..0) {
        return format!("{file_name}: {message}").replace(changes_direction, "\u{fffd}");
    }
    let span = text.floor_char_boundary(span.start)..span.end;
    ParseError::new(Fault::new(ErrorKind::UnexpectedToken, span, message.to_string()), text).render(file_name, text)
}

#[cfg(test)]
mod tests {
    use super::render;

    #[test]
    fn each_line_of_a_span_is_marked() {
        let text = "\n\n\n\n\n\n\n\nif a\r\n\tb\r\n\r\nend; c\n";
        let lines = " 9 | if a\n   | ^^^^\n10 | \tb\n   | \t^\n11 | \n12 | end; c\n   | ^^^";
        assert_eq!(render("f", text, 8..23, "m"), format!("f:9:1: m\n{lines}"));
        assert_eq!(render("f", "a\nb\n", 0..2, "m"), "f:1:1: m\n1 | a\n  | ^");
        let long = render("f", "a\nb\nc\nd\ne\nf", 0..11, "m");
        assert_eq!(long, "f:1:1: m\n1 | a\n  | ^\n2 | b\n  | ^\n  | …\n6 | f\n  | ^");
    }

    #[test]
    fn nothing_that_turns_the_text_around_reaches_the_terminal() {
        for c in
            "\u{61c}\u{200e}\u{200f}\u{202a}\u{202b}\u{202c}\u{202d}\u{202e}\u{2066}\u{2067}\u{2068}\u{2069}".chars()
        {
            let shown = render(&format!("f{c}"), &format!("{c} x"), c.len_utf8() + 1..9, format!("no {c}"));
            assert_eq!(shown, "f\u{fffd}:1:3: no \u{fffd}\n1 | \u{fffd} x\n  |   ^");
        }
    }

    #[test]
    fn any_span_is_shown() {
        assert_eq!(render("f", "a\r\né := b", 9..10, "unbound"), "f:2:6: unbound\n2 | é := b\n  |      ^");
        assert_eq!(render("f", "é", 1..2, "inside"), "f:1:1: inside\n1 | é\n  | ^");
        assert_eq!(render("f", "ab", 7..9, "past"), "f:1:3: past\n1 | ab\n  |   ^");
    }
}
