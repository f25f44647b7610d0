//! The places in a line that matter to its layout.

use crate::grammar::TokenId;

/// An index of [`Printer::texts`](super::plan::Printer::texts).
pub(super) type TextId = u32;

/// Marks are kept in order, each with its offset in the line.
pub(super) type Marks = Vec<(usize, Mark)>;

/// How many columns one level of indentation has.
pub(super) const INDENT: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mark {
    /// A *group* starts, whose breaks are all taken or all left. It is a production, or a chain of operators.
    Open,
    Close,
    /// The blank that follows may become a line break.
    Break,
    /// A line break may go here.
    Soft,
    /// The blank that follows becomes a line break.
    Hard,
    /// The line break that follows must stay, because the token before it runs to the end of its line.
    Forced,
    Indent,
    Dedent,
    /// A sequence has no elements, or an optional field no value.
    Empty,
    /// This text is written if the group is broken.
    IfBroken(TextId),
    /// The line break that follows is this `EOL`, `INDENT` or `DEDENT`. In a finished line, `Line` stands for those.
    LineToken(TokenId),
    /// A line break and this many indentations follow, which are part of the syntax.
    Line(u32),
    /// If the line is broken here, it gets at least this many line ends.
    Spacing(u32),
    /// A line end here would be a last separator, which changes nothing.
    MayEnd,
    /// A phrase starts that can be broken only inside brackets, and this text would open them.
    Wrap(TextId),
    /// It ends, and this text would close them.
    Unwrap(TextId),
    /// A comment of this many bytes follows.
    Comment(u32),
    /// The same, for one that ends its line. It takes no room, so that it cannot break the code before it.
    Remark(u32),
    /// What follows starts a line, this many levels deeper than the next token does.
    Fresh(u32),
    /// What follows does not touch what comes before.
    Pad,
}

impl Mark {
    /// Whether it may add text.
    #[inline]
    pub fn is_conditional(self) -> bool {
        matches!(self, Self::IfBroken(_) | Self::Wrap(_) | Self::Unwrap(_))
    }

    /// Whether the grammar allows a line break here, which changes no token.
    #[inline]
    pub fn is_break(self) -> bool {
        matches!(self, Self::Break | Self::Soft | Self::Hard)
    }
}
