//! Shows a user's own errors in the form of parse errors.

use crate::error::{ErrorKind, Fault, ParseError};
use std::fmt::Display;
use std::ops::Range;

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
