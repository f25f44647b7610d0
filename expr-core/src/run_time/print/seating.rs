//! Lists the tokens of a printed text with their seats, which spares `format` a parse of that text.
//!
//! An outline numbers its items children first, from left to right. The writer meets them in just the opposite order, so
//! it can count them down, and finds the source of each value on the way.

use super::plan::Run;
use crate::grammar::TokenId;
use crate::run_time::parse::outline::{Outline, Seat, ShortLexeme};

/// A text that a tree was read from, and its outline.
pub(super) type Original<'a> = (&'a str, &'a Outline);

pub(super) struct Seating<'a> {
    original: Original<'a>,
    /// How many items have not been met.
    left: u32,
    /// The nodes that are being written.
    open: Vec<u32>,
    /// Whether the next terminals are brackets around the innermost of those, and if so, whether they close.
    pub brackets: Option<bool>,
    /// The tokens so far, last first. Their offsets count from the end of the text.
    pub lexemes: Vec<ShortLexeme>,
    pub seats: Vec<Seat>,
}

impl<'a> Seating<'a> {
    pub fn new(original: Original<'a>) -> Self {
        let (left, tokens) = (original.1.items.len() as u32, original.1.lexemes.len() + 16);
        let (lexemes, seats) = (Vec::with_capacity(tokens), Vec::with_capacity(tokens));
        Self { original, left, open: Vec::new(), brackets: None, lexemes, seats }
    }

    /// Passes an item that has no terminals.
    #[inline]
    pub fn pass(&mut self) {
        self.left -= 1;
    }

    #[inline]
    pub fn enter(&mut self) {
        self.pass();
        self.open.push(self.left);
    }

    #[inline]
    pub fn leave(&mut self) {
        self.open.pop();
    }

    /// Adds the terminals of a run that starts `start` bytes from the end.
    pub fn add_run(&mut self, run: &Run, start: usize) {
        let (owner, items_before) =
            (*self.open.last().unwrap_or(&0), self.left + u32::from(self.brackets == Some(true)));
        let mut count = run.terminals.len();
        while count > 0 {
            count -= 1;
            let own = run.terminals[count];
            self.lexemes.push(ShortLexeme::new(own.token, start - own.start, start - own.end));
            self.seats.push(Seat::new(items_before, owner, self.brackets.is_some()));
        }
    }

    /// Adds a value that ends `end` bytes from the end, and gives its spelling in the source.
    pub fn add_value(&mut self, token: TokenId, end: usize) -> &'a str {
        self.pass();
        let (text, outline) = self.original;
        let spelling = &text[outline.lexemes[outline.items[self.left as usize].inner.start as usize].bytes()];
        self.lexemes.push(ShortLexeme::new(token, end + spelling.len(), end));
        self.seats.push(Seat::new(self.left, self.left, false));
        spelling
    }
}
