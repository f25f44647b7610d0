//! What is done with the steps of a derivation, whichever parser found it.

use super::recent::Recent;
use super::{Build, Leaves};
use crate::cfg::{Action, FieldSize, RuleSummary};
use crate::engine::sink::Sink;
use crate::grammar::{Grammar, ProductionId, Token, TokenId, TokenKind};
use crate::lex::{Lexeme, literal};
use crate::support::error::{ErrorKind, Fault};
use crate::support::ids::IdVec;

/// Keeps the *skeleton* of the tree, which is that tree without its leaves, as a list of numbers.
/// Children come first. A node is the sizes of its fields, last first, and then its production.
#[derive(Default)]
pub(crate) struct Recogniser {
    pub skeleton: Vec<usize>,
    sizes: Vec<usize>,
}

impl Sink for Recogniser {
    fn shift(&mut self, _: Lexeme) -> Result<(), Box<Fault>> {
        Ok(())
    }

    fn reduce(&mut self, rule: &RuleSummary) -> Result<(), Box<Fault>> {
        rule.action.update_sizes(&mut self.sizes);
        if let Action::Build(production, sizes) = &rule.action {
            self.skeleton.extend(self.sizes.drain(self.sizes.len() - sizes.len()..).rev());
            self.skeleton.push(production.index());
        }
        Ok(())
    }
}

/// Builds the typed tree.
pub(crate) struct Builder<'a> {
    text: &'a str,
    tokens: &'a IdVec<TokenId, Token>,
    leaves: Leaves,
    build: &'a mut dyn Build,
    recent: Recent,
}

impl<'a> Builder<'a> {
    pub fn new(grammar: &'a Grammar, text: &'a str, build: &'a mut dyn Build) -> Self {
        Self { text, tokens: &grammar.tokens, leaves: Leaves::default(), build, recent: Recent::new(text.len()) }
    }

    /// Makes a node whose fields have these sizes.
    #[inline]
    pub fn build(&mut self, production: ProductionId, sizes: &[usize]) {
        self.leaves.sizes.extend_from_slice(sizes);
        self.build.reduce(production.index(), &mut self.leaves);
    }

    #[inline(never)]
    fn push_text(&mut self, text: &str, is_name: bool) {
        self.leaves.texts.push(self.recent.share(text, is_name));
    }

    /// Takes any token that has a value. It would crowd the parser's loop, so `shift` has shortcuts for the common ones.
    #[inline(never)]
    fn push_value(&mut self, token: &Token, text: &str) -> Result<(), Box<Fault>> {
        let leaves = &mut self.leaves;
        match (token.kind, &token.primitive) {
            (TokenKind::Int, Some(primitive)) => leaves.wide_numbers.push(literal::int_as(text, primitive)?),
            (TokenKind::Int, None) => leaves.numbers.push(literal::int(text)?),
            (TokenKind::Float, Some(primitive)) => {
                leaves.numbers.push(literal::float_as(text, primitive)?.to_bits().cast_signed());
            }
            (TokenKind::Float, None) => leaves.numbers.push(literal::float(text)?.to_bits().cast_signed()),
            (TokenKind::Bool, _) => leaves.numbers.push(literal::bool(text)?.into()),
            (TokenKind::Str, _) => self.push_text(&literal::string(text, token.escapes)?, false),
            (kind, _) => self.push_text(text, kind == TokenKind::Ident),
        }
        Ok(())
    }
}

impl Sink for Builder<'_> {
    #[inline(always)]
    fn shift(&mut self, Lexeme { token, start, end }: Lexeme) -> Result<(), Box<Fault>> {
        let token = &self.tokens[token];
        if token.kind == TokenKind::Terminal {
            return Ok(());
        }
        let text = &self.text[start..end];
        match token.kind {
            TokenKind::Ident | TokenKind::Declared => self.push_text(text, token.kind == TokenKind::Ident),
            TokenKind::Int if token.primitive.is_none() => {
                self.leaves.numbers.push(literal::int(text).map_err(|fault| fault.shifted(start))?);
            }
            _ => self.push_value(token, text).map_err(|fault| fault.shifted(start))?,
        }
        Ok(())
    }

    #[inline(always)]
    fn reduce(&mut self, rule: &RuleSummary) -> Result<(), Box<Fault>> {
        match &rule.action {
            Action::Build(production, sizes) => {
                if !sizes.is_empty() {
                    FieldSize::settle(sizes, &mut self.leaves.sizes);
                }
                self.build.reduce(production.index(), &mut self.leaves);
            }
            other => other.update_sizes(&mut self.leaves.sizes),
        }
        Ok(())
    }
}

/// Stands for the start of a phrase that has no text.
const NOWHERE: usize = usize::MAX;

/// Builds the typed tree with spans, up to a depth.
pub(crate) struct Measurer<'a> {
    builder: Builder<'a>,
    /// Where each token or phrase on the parser's stack starts.
    starts: Vec<usize>,
    /// The depth of each, if that has a limit.
    depths: Option<Vec<usize>>,
    /// The end of the latest token.
    position: usize,
    /// The empty phrases since that token. An empty phrase must lie inside its parent: at that token's end
    /// if it ends the parent, and otherwise at the next token. So it is built only once that is known.
    empty: Vec<RuleSummary>,
    max_depth: usize,
}

impl<'a> Measurer<'a> {
    pub fn new(builder: Builder<'a>, position: usize, max_depth: usize) -> Self {
        let depths = (max_depth < usize::MAX).then(Vec::new);
        Self { builder, starts: Vec::new(), depths, position, empty: Vec::new(), max_depth }
    }

    /// Takes a token that stands at `place`, and has the text of `value`.
    #[inline(always)]
    pub fn shift_as(&mut self, place: Lexeme, value: Lexeme) -> Result<(), Box<Fault>> {
        self.starts.push(if place.start < place.end { place.start } else { NOWHERE });
        if let Some(depths) = &mut self.depths {
            depths.push(0);
        }
        self.position = place.end;
        if !self.empty.is_empty() {
            self.build_empty(place.start)?;
        }
        self.builder.shift(value)
    }

    #[inline(never)]
    fn check_depth(&mut self, rule: &RuleSummary, start: usize) -> Result<(), Box<Fault>> {
        let Some(depths) = &mut self.depths else { return Ok(()) };
        let below = depths.drain(depths.len() - rule.length..).max().unwrap_or(0);
        let depth = below + usize::from(matches!(rule.action, Action::Build(..)));
        depths.push(depth);
        if depth > self.max_depth {
            let message = format!("this is nested too deeply, past the depth limit of {}", self.max_depth);
            return Err(Fault::new(ErrorKind::Limit, start.min(self.position)..self.position, message));
        }
        Ok(())
    }

    #[inline(never)]
    fn build_empty(&mut self, offset: usize) -> Result<(), Box<Fault>> {
        self.builder.leaves.span = (offset..offset).into();
        for rule in &self.empty {
            self.builder.reduce(rule)?;
        }
        self.empty.clear();
        Ok(())
    }
}

impl Sink for Measurer<'_> {
    #[inline(always)]
    fn shift(&mut self, lexeme: Lexeme) -> Result<(), Box<Fault>> {
        self.shift_as(lexeme, lexeme)
    }

    #[inline(always)]
    fn reduce(&mut self, rule: &RuleSummary) -> Result<(), Box<Fault>> {
        let first = self.starts.len() - rule.length;
        if self.starts.get(first).is_none_or(|&start| start == NOWHERE) {
            let start = self.starts.drain(first..).min();
            self.starts.push(start.unwrap_or(NOWHERE));
        }
        self.starts.truncate(first + 1);
        let (start, end) = (self.starts[first], self.position);
        if self.depths.is_some() {
            self.check_depth(rule, start)?;
        }
        if start == NOWHERE {
            self.empty.push(rule.clone());
            return Ok(());
        } else if !self.empty.is_empty() {
            self.build_empty(end)?;
        }
        self.builder.leaves.span = (start..end).into();
        self.builder.reduce(rule)
    }

    fn finish(&mut self) -> Result<(), Box<Fault>> {
        self.build_empty(self.position)
    }
}
