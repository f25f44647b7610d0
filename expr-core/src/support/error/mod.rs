//! Why a text could not be parsed, and how to show that to a person.

mod excerpt;

pub use excerpt::{excerpt, line_start, text_start};

use std::ops::Range;

/// The broad cause of a [`ParseError`](crate::ParseError).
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
    /// A string, or a token with an opener and a closer, that never ends.
    UnclosedString,
    /// Under `#![lines]`, a line whose indentation matches none of the lines around it.
    Indentation,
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
    /// The fault is boxed, so that the parsers' results stay small.
    pub fn new(kind: ErrorKind, span: Range<usize>, message: impl Into<String>) -> Box<Self> {
        Box::new(Self { kind, span, message: message.into(), expected: Vec::new() })
    }

    /// The same error for a text that has `offset` more bytes in front.
    pub(crate) fn shifted(mut self: Box<Self>, offset: usize) -> Box<Self> {
        self.span = self.span.start + offset..self.span.end + offset;
        self
    }
}
