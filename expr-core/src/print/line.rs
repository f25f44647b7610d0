//! A line of text that is written from right to left, and in which no tokens fuse.

use crate::lex::Lexer;

/// A place in the line that matters to `layout`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mark {
    /// A production that has breaks starts.
    Open,
    Close,
    /// The blank that follows may become a line break.
    Break,
    Indent,
    Dedent,
    /// A sequence has no elements, or an optional field no value.
    Empty,
}

/// Offsets count from the end, until the line is finished.
pub(super) struct Line<'a> {
    lexer: &'a Lexer,
    /// The text is `bytes[start..]`.
    bytes: Vec<u8>,
    start: usize,
    /// The start and the length of each token that might run on into what follows.
    doubtful: Vec<(usize, usize)>,
    marks: Vec<(usize, Mark)>,
}

impl<'a> Line<'a> {
    pub fn new(lexer: &'a Lexer) -> Self {
        Self { lexer, bytes: vec![0; 128], start: 128, doubtful: Vec::new(), marks: Vec::new() }
    }

    fn len(&self) -> usize {
        self.bytes.len() - self.start
    }

    /// Puts `text` in front. Its last `token` bytes are a token.
    #[inline(always)]
    pub fn prepend(&mut self, text: &[u8], token: usize) {
        if token > 0
            && let Some(&next) = self.bytes.get(self.start)
            && next != b' '
            && self.lexer.may_run_on(&text[text.len() - token..], next)
        {
            self.doubtful.push((self.len() + token, token));
        }
        if self.start < text.len() {
            self.grow(text.len());
        }
        self.start -= text.len();
        copy_short(&mut self.bytes[self.start..][..text.len()], text);
    }

    #[cold]
    fn grow(&mut self, at_least: usize) {
        let (old, more) = (self.bytes.len(), self.bytes.len().max(at_least));
        self.bytes.resize(old + more, 0);
        self.bytes.copy_within(self.start..old, self.start + more);
        self.start += more;
    }

    pub fn mark(&mut self, mark: Mark) {
        self.marks.push((self.len(), mark));
    }

    /// The text, with `blank` wherever the lexer would read past the end of a token, and its marks.
    pub fn finish(mut self, blank: &str) -> (String, Vec<(usize, Mark)>) {
        self.bytes.drain(..self.start);
        let tight = String::from_utf8(self.bytes).expect("only whole strings were written");
        let mut scanner = self.lexer.scan(&tight);
        let mut gaps = Vec::new();
        for (from_end, length) in self.doubtful {
            let start = tight.len() - from_end;
            if scanner.lexeme(start).ok().is_none_or(|lexeme| lexeme.end > start + length) {
                scanner.truncate(start + length);
                gaps.push(start + length);
            }
        }
        gaps.reverse();
        let (mut marks, mut reached) = (self.marks, 0);
        marks.reverse();
        for (place, mark) in &mut marks {
            let offset = tight.len() - *place;
            // A gap at the edge of a production is outside it.
            let before = gaps.partition_point(|&gap| gap < offset || (gap == offset && *mark != Mark::Close));
            reached = usize::max(reached, offset + before * blank.len());
            *place = reached;
        }
        if gaps.is_empty() {
            return (tight, marks);
        }
        let (mut text, mut copied) = (String::with_capacity(tight.len() + gaps.len() * blank.len()), 0);
        for &gap in &gaps {
            text += &tight[copied..gap];
            text += blank;
            copied = gap;
        }
        (text + &tight[copied..], marks)
    }
}

/// `copy_from_slice`, with no call for the few bytes that most tokens have.
#[inline(always)]
fn copy_short(to: &mut [u8], from: &[u8]) {
    match from.len() {
        length @ 1..=3 => (to[0], to[length / 2], to[length - 1]) = (from[0], from[length / 2], from[length - 1]),
        length @ 4..=8 => {
            to[..4].copy_from_slice(&from[..4]);
            to[length - 4..length].copy_from_slice(&from[length - 4..]);
        }
        _ => to.copy_from_slice(from),
    }
}
