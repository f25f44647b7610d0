//! A line of text that is written from right to left, and in which no token runs into the next.

use crate::lex::Lexer;
use std::ops::Range;

/// A place in the line that matters to `layout`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mark {
    /// A production that has breaks starts.
    Open,
    Close,
    /// The blank that follows may become a line break.
    Break,
    /// The line break that follows must stay, because the token before it runs to the end of its line.
    Forced,
    Indent,
    Dedent,
    /// A sequence has no elements, or an optional field no value.
    Empty,
}

/// The line so far. It grows at its start, so offsets count from its end until it is finished.
pub(super) struct Line<'a> {
    lexer: &'a Lexer,
    /// The text is `bytes[start..]`.
    bytes: Vec<u8>,
    start: usize,
    /// The start and the length of each token that might run on into what follows.
    doubtful: Vec<(usize, usize)>,
    /// Whether a token might run on into a blank, too.
    may_run_over_blanks: bool,
    marks: Vec<(usize, Mark)>,
}

impl<'a> Line<'a> {
    pub fn new(lexer: &'a Lexer, may_run_over_blanks: bool) -> Self {
        Self { lexer, bytes: vec![0; 128], start: 128, doubtful: Vec::new(), may_run_over_blanks, marks: Vec::new() }
    }

    fn len(&self) -> usize {
        self.bytes.len() - self.start
    }

    /// Puts `text` in front. It ends with a token of `token_length` bytes, or with a blank if that is 0.
    #[inline(always)]
    pub fn prepend(&mut self, text: &[u8], token_length: usize) {
        if token_length > 0
            && let Some(&next) = self.bytes.get(self.start)
            && (self.may_run_over_blanks
                || (next != b' ' && self.lexer.may_run_on(&text[text.len() - token_length..], next)))
        {
            self.doubtful.push((self.len() + token_length, token_length));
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

    /// The text and its marks. Wherever the lexer would read past the end of a token, the text has
    /// `blank`, or a line break if a blank is not enough.
    pub fn finish(mut self, blank: &str) -> (String, Vec<(usize, Mark)>) {
        self.bytes.drain(..self.start);
        let text = String::from_utf8(self.bytes).expect("only whole strings were written");
        let length = text.len();
        let tokens = self.doubtful.iter().rev().map(|&(start, own)| length - start..length - start + own).collect();
        let marks = self.marks.iter().rev().map(|&(from_end, mark)| (length - from_end, mark)).collect();
        let mut draft = Draft { lexer: self.lexer, text, tokens, marks };
        let gaps = draft.overruns(|after| !after.starts_with(blank) || blank.is_empty());
        draft.replace(&gaps.iter().map(|token| (token.end..token.end, blank)).collect::<Vec<_>>());
        if self.may_run_over_blanks {
            draft.break_lines(blank);
        }
        (draft.text, draft.marks)
    }
}

/// A finished line. Offsets count from its start.
struct Draft<'a> {
    lexer: &'a Lexer,
    text: String,
    /// The tokens that might run on into what follows, in order.
    tokens: Vec<Range<usize>>,
    marks: Vec<(usize, Mark)>,
}

impl Draft<'_> {
    /// The tokens that the lexer would read past, of those before a text that `is_suspect`. It is
    /// assumed that each will be parted from what follows, so they are found from right to left.
    fn overruns(&self, is_suspect: impl Fn(&str) -> bool) -> Vec<Range<usize>> {
        let (mut scanner, mut found) = (self.lexer.scan(&self.text), Vec::new());
        for token in self.tokens.iter().rev().filter(|token| is_suspect(&self.text[token.end..])) {
            if scanner.lexeme(token.start).ok().is_none_or(|lexeme| lexeme.end > token.end) {
                scanner.truncate(token.end);
                found.push(token.clone());
            }
        }
        found.reverse();
        found
    }

    /// Replaces each blank that the token before it would swallow. Where line ends are tokens, the
    /// cure is to leave the blank out.
    fn break_lines(&mut self, blank: &str) {
        let mut separators = vec!["\n", "\r\n", "\t"];
        separators.retain(|separator| self.lexer.skips(separator));
        separators.push("");
        let mut edits = Vec::new();
        for token in self.overruns(|after| after.starts_with(blank)) {
            let rest = self.text[token.end..].trim_start_matches(blank);
            let (own, next) = (&self.text[token.clone()], &rest[..rest.ceil_char_boundary(1)]);
            let parts = |separator: &&&str| {
                let trial = [own, separator, next].concat();
                self.lexer.scan(&trial).lexeme(0).is_ok_and(|lexeme| lexeme.end == own.len())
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
                if mark != Mark::Break || offset < bytes.start {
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
        let moved = |offset: usize, follows_insertion: bool| {
            let before = ends.partition_point(|&(end, _)| end < offset || (end == offset && follows_insertion));
            before.checked_sub(1).map_or(offset, |last| offset - ends[last].0 + ends[last].1)
        };
        for token in &mut self.tokens {
            *token = moved(token.start, true)..moved(token.start, true) + token.len();
        }
        let mut reached = 0;
        for (offset, mark) in &mut self.marks {
            // A blank that is added at the edge of a production is outside it.
            let is_insertion = edits[0].0.is_empty();
            reached = usize::max(reached, moved(*offset, *mark != Mark::Close || !is_insertion));
            *offset = reached;
        }
    }
}

/// Does what `copy_from_slice` does, but avoids calling `memcpy` for the few bytes that most tokens have.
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
