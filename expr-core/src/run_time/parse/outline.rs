//! The *outline* of a text: its tokens, and which of them make each node. It is what a tree forgets.

use super::{Build, Builder, Job, Limits, Parser};
use crate::cfg::{Action, RuleSummary};
use crate::engine::sink::Sink;
use crate::grammar::{Grammar, ProductionId, SortId, TokenId, TokenKind};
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
    /// Where the sizes of its fields start in [`Outline::sizes`], after their number; 0 if it has none.
    sizes: u32,
}

/// A [`Lexeme`] in half the room. Much of the tools' time goes to fresh memory, and no input has 4 GiB.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ShortLexeme {
    pub token: TokenId,
    pub start: u32,
    pub end: u32,
}

impl ShortLexeme {
    #[inline(always)]
    pub fn new(token: TokenId, start: usize, end: usize) -> Self {
        Self { token, start: start as u32, end: end as u32 }
    }

    #[inline(always)]
    pub fn bytes(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    #[inline(always)]
    pub fn long(self) -> Lexeme {
        Lexeme { token: self.token, start: self.start as usize, end: self.end as usize }
    }
}

/// Where a token stands in the tree.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Seat {
    /// How many items end before it.
    pub items_before: u32,
    /// Twice its owner, plus 1 for a bracket.
    role: u32,
}

impl Seat {
    #[inline(always)]
    pub fn new(items_before: u32, owner: u32, is_bracket: bool) -> Self {
        Self { items_before, role: owner << 1 | u32::from(is_bracket) }
    }

    /// The item whose own token it is.
    #[inline(always)]
    pub fn owner(self) -> u32 {
        self.role >> 1
    }

    /// Whether it is one of the brackets around that item.
    #[inline(always)]
    pub fn is_bracket(self) -> bool {
        self.role & 1 == 1
    }
}

#[derive(Debug, Default)]
pub(crate) struct Outline {
    pub lexemes: Vec<ShortLexeme>,
    /// One for each token.
    pub seats: Vec<Seat>,
    /// Children come first, so the root is last.
    pub items: Vec<Item>,
    sizes: Vec<usize>,
}

impl Outline {
    /// An outline that has only tokens and their seats.
    #[inline]
    pub fn without_items(lexemes: Vec<ShortLexeme>, seats: Vec<Seat>) -> Self {
        Self { lexemes, seats, ..Self::default() }
    }

    /// The size of each field of `item` that has one.
    #[inline]
    pub fn sizes(&self, item: &Item) -> &[usize] {
        let start = item.sizes as usize;
        if start == 0 { &[] } else { &self.sizes[start..start + self.sizes[start - 1]] }
    }

    /// Leaves the tree of `text`, which has this outline, in `build`. Its nodes have no spans.
    #[inline]
    pub fn build(&self, grammar: &Grammar, text: &str, build: &mut dyn Build) -> Result<(), Box<Fault>> {
        let mut builder = Builder::new(grammar, text, build);
        for item in &self.items {
            match item.production {
                Some(production) => builder.build(production, self.sizes(item)),
                None => builder.shift(self.lexemes[item.inner.start as usize].long())?,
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

/// Checks a derivation against a known outline, and keeps nothing of it.
struct Follower<'a> {
    grammar: &'a Grammar,
    known: &'a Outline,
    /// The text of that outline and this one, whose values must be spelt alike.
    texts: [&'a str; 2],
    /// How many items have ended.
    count: usize,
    sizes: Vec<usize>,
    is_alike: bool,
}

impl Sink for Follower<'_> {
    #[inline(always)]
    fn shift(&mut self, lexeme: Lexeme) -> Result<(), Box<Fault>> {
        if self.grammar.tokens[lexeme.token].kind != TokenKind::Terminal {
            let is_spelt_alike = |item: &Item, [old, new]: [&str; 2]| {
                let known = self.known.lexemes[item.inner.start as usize];
                old.as_bytes()[known.bytes()] == new.as_bytes()[lexeme.start..lexeme.end]
            };
            let known = self.known.items.get(self.count);
            self.is_alike &= known.is_some_and(|item| item.production.is_none() && is_spelt_alike(item, self.texts));
            self.count += 1;
        }
        Ok(())
    }

    #[inline(always)]
    fn reduce(&mut self, rule: &RuleSummary) -> Result<(), Box<Fault>> {
        rule.action.update_sizes(&mut self.sizes);
        if let Action::Build(production, sizes) = &rule.action {
            let first = self.sizes.len() - sizes.len();
            self.is_alike &= self.known.items.get(self.count).is_some_and(|item| {
                item.production == Some(*production) && self.known.sizes(item).iter().eq(&self.sizes[first..])
            });
            self.sizes.truncate(first);
            self.count += 1;
        }
        Ok(())
    }
}

/// Makes an [`Outline`].
struct Outliner<'a> {
    grammar: &'a Grammar,
    outline: Outline,
    /// For each token or phrase on the parser's stack, how many tokens and items came before it.
    starts: Vec<(u32, u32)>,
    /// The terminals that are in no node yet.
    unowned: Vec<u32>,
    sizes: Vec<usize>,
}

impl<'a> Outliner<'a> {
    #[inline]
    fn new(grammar: &'a Grammar, text: &str) -> Self {
        // To grow these vectors would cost about as much as to fill them. Room that stays unused costs no memory.
        let tokens = usize::min(text.len() / 2, 1 << 22);
        let outline = Outline {
            lexemes: Vec::with_capacity(tokens),
            seats: Vec::with_capacity(tokens),
            items: Vec::with_capacity(tokens),
            sizes: Vec::new(),
        };
        Self { grammar, outline, starts: Vec::new(), unowned: Vec::new(), sizes: Vec::new() }
    }

    /// How many items have ended.
    #[inline(always)]
    fn count(&self) -> u32 {
        self.outline.items.len() as u32
    }

    #[inline(always)]
    fn give_tokens(&mut self, from: u32, is_bracket: bool) {
        let owner = self.count().wrapping_sub(1);
        while let Some(token) = self.unowned.pop_if(|token| *token >= from) {
            let seat = &mut self.outline.seats[token as usize];
            *seat = Seat::new(seat.items_before, owner, is_bracket);
        }
    }
}

impl Sink for Outliner<'_> {
    #[inline(always)]
    fn shift(&mut self, lexeme: Lexeme) -> Result<(), Box<Fault>> {
        let (token, first) = (self.outline.lexemes.len() as u32, self.count());
        let Outline { lexemes, seats, items, .. } = &mut self.outline;
        self.starts.push((token, first));
        lexemes.push(ShortLexeme::new(lexeme.token, lexeme.start, lexeme.end));
        seats.push(Seat::new(first, first, false));
        if self.grammar.tokens[lexeme.token].kind == TokenKind::Terminal {
            self.unowned.push(token);
        } else {
            items.push(Item { production: None, inner: token..token + 1, outer: token..token + 1, first, sizes: 0 });
        }
        Ok(())
    }

    #[inline(always)]
    fn reduce(&mut self, rule: &RuleSummary) -> Result<(), Box<Fault>> {
        let (end, part) = (self.outline.lexemes.len() as u32, self.starts.len() - rule.length);
        if rule.length == 0 {
            self.starts.push((end, self.count()));
        }
        self.starts.truncate(part + 1);
        let (start, first) = self.starts[part];
        rule.action.update_sizes(&mut self.sizes);
        let Outline { items, sizes: all_sizes, .. } = &mut self.outline;
        match &rule.action {
            Action::Build(production, sizes) => {
                let mut own = 0;
                if !sizes.is_empty() {
                    all_sizes.push(sizes.len());
                    own = all_sizes.len() as u32;
                    all_sizes.extend_from_slice(&self.sizes[self.sizes.len() - sizes.len()..]);
                    self.sizes.truncate(self.sizes.len() - sizes.len());
                }
                items.push(Item {
                    production: Some(*production),
                    inner: start..end,
                    outer: start..end,
                    first,
                    sizes: own,
                });
            }
            Action::Group if let Some(enclosed) = items.last_mut() => enclosed.outer = start..end,
            _ => return Ok(()),
        }
        self.give_tokens(start, matches!(rule.action, Action::Group));
        Ok(())
    }
}

impl Parser {
    /// The outline of a phrase of `sort`.
    #[inline]
    pub(crate) fn outline(&self, sort: SortId, text: &str) -> Result<Outline, Box<Fault>> {
        let job = Job { sort, text, limits: &Limits::default() };
        job.limits.check_length(text.len())?;
        Ok(self.derive(job, || Outliner::new(&self.grammar, text))?.outline)
    }

    /// Whether `text` has the tree of `known`, which is the outline of `source`, and spells its values alike. With
    /// `only_if_clear`, the general parser is not asked.
    #[inline]
    pub(crate) fn reads_like(
        &self,
        (source, known): (&str, &Outline),
        sort: SortId,
        text: &str,
        only_if_clear: bool,
    ) -> bool {
        let (job, grammar) = (Job { sort, text, limits: &Limits::default() }, &self.grammar);
        let new_sink =
            || Follower { grammar, known, texts: [source, text], count: 0, sizes: Vec::new(), is_alike: true };
        let sink = if only_if_clear {
            let mut sink = new_sink();
            self.run(job, &mut sink).is_ok().then_some(sink)
        } else {
            self.derive(job, new_sink).ok()
        };
        sink.is_some_and(|sink| sink.is_alike && sink.count == known.items.len())
    }
}
