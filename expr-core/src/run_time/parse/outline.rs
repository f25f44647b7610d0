//! The *outline* of a text: its tokens, and which of them make each node. It is what a tree forgets.

use super::{Build, Builder, Job, Limits, Parser};
use crate::cfg::{Action, RuleSummary};
use crate::engine::sink::Sink;
use crate::grammar::{Grammar, ProductionId, SortId, TokenKind};
use crate::lex::Lexeme;
use crate::support::error::Fault;
use std::ops::Range;

/// A node, or a token with a value.
#[derive(Clone, Debug)]
pub(crate) struct Item {
    /// The first production of its variant, if it is a node.
    pub production: Option<ProductionId>,
    /// The indices of its tokens.
    pub inner: Range<u32>,
    /// The same, with the forgotten brackets around it.
    pub outer: Range<u32>,
    /// The index of the first item below it, or else its own.
    pub first: u32,
    /// Where the sizes of its fields are in [`Outline::sizes`].
    sizes: Range<u32>,
}

/// Where a token stands in the tree.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Seat {
    /// How many items end before it.
    pub items_before: u32,
    /// The item whose own token it is.
    pub owner: u32,
    /// Whether it is one of the brackets around that item.
    pub is_bracket: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Outline {
    pub lexemes: Vec<Lexeme>,
    /// One for each token.
    pub seats: Vec<Seat>,
    /// Children come first, so the root is last.
    pub items: Vec<Item>,
    sizes: Vec<usize>,
}

impl Outline {
    /// The size of each field of `item` that has one.
    #[inline]
    pub fn sizes(&self, item: &Item) -> &[usize] {
        &self.sizes[item.sizes.start as usize..item.sizes.end as usize]
    }

    /// Leaves the tree of `text`, which has this outline, in `build`. Its nodes have no spans.
    #[inline]
    pub fn build(&self, grammar: &Grammar, text: &str, build: &mut dyn Build) -> Result<(), Box<Fault>> {
        let mut builder = Builder::new(grammar, text, build);
        for item in &self.items {
            match item.production {
                Some(production) => builder.build(production, self.sizes(item)),
                None => builder.shift(self.lexemes[item.inner.start as usize])?,
            }
        }
        Ok(())
    }

    /// Whether two outlines have the same tree, but for the values of its tokens.
    #[inline]
    pub fn has_shape_of(&self, other: &Self) -> bool {
        self.sizes == other.sizes
            && self.items.iter().map(|item| item.production).eq(other.items.iter().map(|item| item.production))
    }
}

/// Makes an [`Outline`].
pub(crate) struct Outliner<'a> {
    grammar: &'a Grammar,
    pub outline: Outline,
    /// For each token or phrase on the parser's stack, how many tokens and items came before it.
    starts: Vec<(u32, u32)>,
    /// The terminals that are in no node yet.
    unowned: Vec<u32>,
    sizes: Vec<usize>,
}

impl<'a> Outliner<'a> {
    #[inline]
    pub fn new(grammar: &'a Grammar) -> Self {
        Self { grammar, outline: Outline::default(), starts: Vec::new(), unowned: Vec::new(), sizes: Vec::new() }
    }

    #[inline]
    fn give_tokens(&mut self, from: u32, is_bracket: bool) {
        while let Some(token) = self.unowned.pop_if(|token| *token >= from) {
            let seat = &mut self.outline.seats[token as usize];
            (seat.owner, seat.is_bracket) = (self.outline.items.len() as u32 - 1, is_bracket);
        }
    }
}

impl Sink for Outliner<'_> {
    #[inline]
    fn shift(&mut self, lexeme: Lexeme) -> Result<(), Box<Fault>> {
        let Outline { lexemes, seats, items, .. } = &mut self.outline;
        let (token, first) = (lexemes.len() as u32, items.len() as u32);
        self.starts.push((token, first));
        lexemes.push(lexeme);
        seats.push(Seat { items_before: first, owner: first, is_bracket: false });
        if self.grammar.tokens[lexeme.token].kind == TokenKind::Terminal {
            self.unowned.push(token);
        } else {
            items.push(Item { production: None, inner: token..token + 1, outer: token..token + 1, first, sizes: 0..0 });
        }
        Ok(())
    }

    #[inline]
    fn reduce(&mut self, rule: &RuleSummary) -> Result<(), Box<Fault>> {
        let (end, part) = (self.outline.lexemes.len() as u32, self.starts.len() - rule.length);
        self.starts.resize(part + 1, (end, self.outline.items.len() as u32));
        let (start, first) = self.starts[part];
        rule.action.update_sizes(&mut self.sizes);
        match &rule.action {
            Action::Build(production, sizes) => {
                let own = self.outline.sizes.len() as u32..(self.outline.sizes.len() + sizes.len()) as u32;
                if !sizes.is_empty() {
                    self.outline.sizes.extend(self.sizes.drain(self.sizes.len() - sizes.len()..));
                }
                self.outline.items.push(Item {
                    production: Some(*production),
                    inner: start..end,
                    outer: start..end,
                    first,
                    sizes: own,
                });
                self.give_tokens(start, false);
            }
            Action::Group if let Some(enclosed) = self.outline.items.last_mut() => {
                enclosed.outer = start..end;
                self.give_tokens(start, true);
            }
            _ => {}
        }
        Ok(())
    }
}

impl Parser {
    /// The outline of a phrase of `sort`.
    #[inline]
    pub(crate) fn outline(&self, sort: SortId, text: &str) -> Result<Outline, Box<Fault>> {
        let job = Job { sort, text, limits: &Limits::default() };
        job.limits.check_length(text.len())?;
        Ok(self.derive(job, || Outliner::new(&self.grammar))?.outline)
    }

    /// The same, if the linear-time parser finds it.
    #[inline]
    pub(crate) fn outline_if_clear(&self, sort: SortId, text: &str) -> Option<Outline> {
        let mut sink = Outliner::new(&self.grammar);
        self.run(Job { sort, text, limits: &Limits::default() }, &mut sink).ok()?;
        Some(sink.outline)
    }
}
