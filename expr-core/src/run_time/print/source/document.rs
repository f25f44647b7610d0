//! A text with its outline, and with what stands in its *gaps*. The gap with some index is the one before that token,
//! and there is one more at the end.

use super::super::plan::Printer;
use crate::lex::{LINE_END, Lexer};
use crate::run_time::parse::Parser;
use crate::run_time::parse::outline::Outline;
use crate::support::error::text_start;
use std::ops::Range;

#[derive(Clone, Debug)]
pub(super) struct Comment {
    pub bytes: Range<usize>,
    pub gap: usize,
    /// How many line ends stand between it and the token or comment before it. The start of the text counts as one.
    pub line_ends_before: usize,
    /// Whether nothing follows it on its line.
    pub ends_line: bool,
    /// Whether nothing can.
    pub runs_to_line_end: bool,
}

impl Comment {
    /// Whether it cannot stay as it is without a line end beside it.
    #[inline]
    pub fn breaks_line(&self) -> bool {
        self.runs_to_line_end || self.line_ends_before > 0
    }
}

pub(super) struct Document<'a> {
    pub text: &'a str,
    pub outline: Outline,
    pub comments: Vec<Comment>,
    /// For each gap, how many line ends it has after its last comment, up to 255.
    pub line_ends: Vec<u8>,
    /// For each [`STRIDE`]th gap, how many comments come before it. So a search for those of a gap takes constant time.
    comment_counts: Vec<usize>,
}

const STRIDE: usize = 16;

/// How many lines end in these bytes of `text`. LF, CRLF and CR end one each.
#[inline]
pub(super) fn count_line_ends(text: &str, bytes: Range<usize>) -> usize {
    let text = text.as_bytes();
    bytes.filter(|&at| text[at] == b'\n' || (text[at] == b'\r' && text.get(at + 1) != Some(&b'\n'))).count()
}

/// Whether the token `own` would not end where it does, if `next` touched it.
#[inline]
pub(super) fn fuses(lexer: &Lexer, printer: &Printer, own: &str, next: &str) -> bool {
    !own.is_empty()
        && next.as_bytes().first().is_some_and(|&byte| printer.touching.may_run_on(lexer, own.as_bytes(), byte))
        && !lexer.scan(&[own, next].concat()).lexeme(0).is_ok_and(|lexeme| lexeme.end == own.len())
}

/// What stands between a comment and `token`: `blank`, unless that is punctuation which takes none.
#[inline]
pub(super) fn blank_before<'a>(token: &str, blank: &'a str) -> &'a str {
    if matches!(token, "," | ";" | ")" | "]") { "" } else { blank }
}

impl<'a> Document<'a> {
    /// A text in whose gaps nothing is looked for.
    #[inline]
    pub fn printed(text: &'a str, outline: Outline) -> Self {
        Self { text, outline, comments: Vec::new(), line_ends: Vec::new(), comment_counts: Vec::new() }
    }

    #[inline]
    pub fn source(parser: &Parser, text: &'a str, outline: Outline) -> Self {
        let (mut this, mut scanner) = (Self::printed(text, outline), parser.lexer.scan(text));
        for gap in 0..=this.outline.lexemes.len() {
            let (Range { mut start, end }, first) = (this.gap(gap), this.comments.len());
            if gap % STRIDE == 0 {
                this.comment_counts.push(first);
            }
            if start > '\u{feff}'.len_utf8() && matches!(text.as_bytes()[start..end], [] | [b' ']) {
                this.line_ends.push(0);
                continue;
            }
            let mut line_ends = usize::from(start == text_start(text) && (start < end || gap == 0));
            if text.as_bytes()[start..end].iter().all(u8::is_ascii_whitespace) {
                (line_ends, start) = (line_ends + count_line_ends(text, start..end), end);
            }
            while start < end {
                let skipped = scanner.skipped(start).filter(|(lexeme, _)| lexeme.end <= end);
                let bytes = start..skipped.map_or(end, |(lexeme, _)| lexeme.end);
                start = bytes.end;
                // `#![whitespace]` can be used to skip comments too.
                let (own, kind) = (&text[bytes.clone()], skipped.and_then(|(_, kind)| kind));
                if kind.is_some() || own.contains(char::is_alphanumeric) {
                    let runs_to_line_end = kind.is_none_or(|kind| kind.close.is_none());
                    let bytes = if kind.is_some() {
                        bytes
                    } else {
                        bytes.end - own.trim_start().len()..bytes.start + own.trim_end().len()
                    };
                    let line_ends_before = std::mem::take(&mut line_ends);
                    this.comments.push(Comment {
                        bytes,
                        gap,
                        line_ends_before,
                        ends_line: runs_to_line_end,
                        runs_to_line_end,
                    });
                } else if parser.grammar.lines.is_none() || skipped.is_some_and(|(lexeme, _)| lexeme.token == LINE_END)
                {
                    line_ends += count_line_ends(text, bytes);
                }
                if let [.., last] = &mut this.comments[first..] {
                    last.ends_line |= line_ends > 0 || start == text.len();
                }
            }
            this.line_ends.push(line_ends.min(255) as u8);
        }
        this
    }

    /// The bytes of a gap. That before a line token is empty.
    #[inline]
    pub fn gap(&self, index: usize) -> Range<usize> {
        let lexemes = &self.outline.lexemes;
        let start = index.checked_sub(1).map_or(text_start(self.text), |before| lexemes[before].end as usize);
        start..lexemes.get(index).map_or(self.text.len(), |next| next.start as usize)
    }

    #[inline]
    pub fn token(&self, index: usize) -> &'a str {
        self.outline.lexemes.get(index).map_or("", |lexeme| &self.text[lexeme.bytes()])
    }

    /// Whether the token with this index is `EOL`, `INDENT` or `DEDENT`.
    #[inline]
    pub fn is_line_token(&self, index: usize) -> bool {
        self.outline.lexemes.get(index).is_some_and(|lexeme| lexeme.start == lexeme.end)
    }

    /// The index of the first token with a text at or after `index`, or else of the end.
    #[inline]
    pub fn next_spelt(&self, mut index: usize) -> usize {
        while self.is_line_token(index) {
            index += 1;
        }
        index
    }

    /// The indices of the comments in a gap.
    #[inline]
    pub fn comments_in(&self, gap: usize) -> Range<usize> {
        let count = |stride: usize| *self.comment_counts.get(stride).unwrap_or(&self.comments.len());
        let (skipped, near) = (count(gap / STRIDE), &self.comments[count(gap / STRIDE)..count(gap / STRIDE + 1)]);
        skipped + near.partition_point(|own| own.gap < gap)..skipped + near.partition_point(|own| own.gap <= gap)
    }

    /// Where the first thing on the line of a token starts, if that line starts in its gap. It may be a comment.
    #[inline]
    pub fn start_of_line(&self, token: usize) -> usize {
        let first = self.comments[self.comments_in(token)].iter().rfind(|comment| comment.line_ends_before > 0);
        first.filter(|_| self.line_ends[token] == 0).map_or(self.gap(token).end, |comment| comment.bytes.start)
    }

    /// The line end that the text starts with. One inside a token counts only if there is no other, since it must stay.
    #[inline]
    pub fn line_end(&self) -> &'static str {
        let gaps = (0..=self.outline.lexemes.len()).map(|gap| &self.text[self.gap(gap)]);
        let first = gaps.chain([self.text]).find_map(|gap| Some(&gap[gap.find(['\n', '\r'])?..]));
        if first.is_some_and(|rest| rest.starts_with("\r\n")) { "\r\n" } else { "\n" }
    }
}
