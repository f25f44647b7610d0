//! What is done with the steps of a derivation, whichever parser found it.

use super::{Build, Leaves};
use crate::cfg::{Action, FieldSize, RuleSummary};
use crate::engine::sink::Sink;
use crate::grammar::{Grammar, ProductionId, Token, TokenId, TokenKind};
use crate::lex::{Lexeme, literal};
use crate::support::error::{ErrorKind, Fault};
use crate::support::ids::IdVec;
use std::sync::Arc;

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
    /// The latest text for each hash. Names recur, so sharing these saves most allocations.
    recent: Vec<Option<Arc<str>>>,
}

impl<'a> Builder<'a> {
    pub fn new(grammar: &'a Grammar, text: &'a str, build: &'a mut dyn Build) -> Self {
        let recent = vec![None; (text.len() / 32).min(1024).next_power_of_two()];
        Self { text, tokens: &grammar.tokens, leaves: Leaves::default(), build, recent }
    }

    /// Makes a node whose fields have these sizes.
    #[inline]
    pub fn build(&mut self, production: ProductionId, sizes: &[usize]) {
        self.leaves.sizes.extend_from_slice(sizes);
        self.build.reduce(production.index(), &mut self.leaves);
    }

    #[inline]
    fn push_text(&mut self, text: &str) {
        let bytes = text.as_bytes();
        let (Some(&first), Some(&last)) = (bytes.first(), bytes.last()) else {
            return self.leaves.texts.push(Arc::default());
        };
        let key = u32::from_le_bytes([first, bytes[bytes.len() / 2], last, bytes.len() as u8]);
        let index = (key.wrapping_mul(0x9e37_79b1) >> 22) as usize & (self.recent.len() - 1);
        let shared = match &mut self.recent[index] {
            Some(known) if **known == *text => known,
            other => other.insert(text.into()),
        };
        self.leaves.texts.push(Arc::clone(shared));
    }

    #[inline(never)]
    fn push_primitive(&mut self, kind: TokenKind, primitive: &str, text: &str) -> Result<(), Box<Fault>> {
        match kind {
            TokenKind::Int => self.leaves.wide_numbers.push(literal::int_as(text, primitive)?),
            _ => self.leaves.numbers.push(literal::float_as(text, primitive)?.to_bits().cast_signed()),
        }
        Ok(())
    }

    #[inline]
    fn push_value(&mut self, token: &Token, text: &str) -> Result<(), Box<Fault>> {
        match token.kind {
            TokenKind::Int | TokenKind::Float if let Some(primitive) = &token.primitive => {
                self.push_primitive(token.kind, primitive, text)?;
            }
            TokenKind::Int => self.leaves.numbers.push(literal::int(text)?),
            TokenKind::Bool => self.leaves.numbers.push(literal::bool(text)?.into()),
            TokenKind::Float => self.leaves.numbers.push(literal::float(text)?.to_bits().cast_signed()),
            TokenKind::Str => self.push_text(&literal::string(text, token.escapes)?),
            _ => self.push_text(text),
        }
        Ok(())
    }
}

impl Sink for Builder<'_> {
    #[inline(always)]
    fn shift(&mut self, Lexeme { token, start, end }: Lexeme) -> Result<(), Box<Fault>> {
        match &self.tokens[token] {
            Token { kind: TokenKind::Terminal, .. } => Ok(()),
            token => self.push_value(token, &self.text[start..end]).map_err(|fault| fault.shifted(start)),
        }
    }

    #[inline(always)]
    fn reduce(&mut self, rule: &RuleSummary) -> Result<(), Box<Fault>> {
        if let Action::Build(production, sizes) = &rule.action {
            if !sizes.is_empty() {
                FieldSize::settle(sizes, &mut self.leaves.sizes);
            }
            self.build.reduce(production.index(), &mut self.leaves);
        } else {
            rule.action.update_sizes(&mut self.leaves.sizes);
        }
        Ok(())
    }
}

/// The bytes and the depth of a phrase.
#[derive(Clone, Copy)]
struct Measure {
    start: usize,
    end: usize,
    depth: usize,
}

/// Builds the typed tree with spans, up to a depth.
pub(crate) struct Measurer<'a> {
    builder: Builder<'a>,
    stack: Vec<Measure>,
    /// The end of the latest token.
    position: usize,
    /// The empty phrases since that token. An empty phrase must lie inside its parent: at that token's end
    /// if it ends the parent, and otherwise at the next token. So it is built only once that is known.
    empty: Vec<RuleSummary>,
    max_depth: usize,
}

impl<'a> Measurer<'a> {
    pub fn new(builder: Builder<'a>, position: usize, max_depth: usize) -> Self {
        Self { builder, stack: Vec::new(), position, empty: Vec::new(), max_depth }
    }

    /// Takes a token that stands at `place`, and has the text of `value`.
    #[inline(always)]
    pub fn shift_as(&mut self, place: Lexeme, value: Lexeme) -> Result<(), Box<Fault>> {
        self.stack.push(Measure { start: place.start, end: place.end, depth: 0 });
        self.position = place.end;
        if !self.empty.is_empty() {
            self.build_empty(place.start)?;
        }
        self.builder.shift(value)
    }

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
    fn shift(&mut self, lexeme: Lexeme) -> Result<(), Box<Fault>> {
        self.shift_as(lexeme, lexeme)
    }

    fn reduce(&mut self, rule: &RuleSummary) -> Result<(), Box<Fault>> {
        let first = self.stack.len() - rule.length;
        let (parts, end) = (&self.stack[first..], self.position);
        let start = parts.iter().find(|part| part.start < part.end).map_or(end, |part| part.start);
        let below = parts.iter().map(|part| part.depth).max().unwrap_or(0);
        let depth = below + usize::from(matches!(rule.action, Action::Build(..)));
        if depth > self.max_depth {
            let message = format!("this is nested too deeply, past the depth limit of {}", self.max_depth);
            return Err(Fault::new(ErrorKind::Limit, start..end, message));
        }
        self.stack.truncate(first);
        self.stack.push(Measure { start, end, depth });
        if start == end {
            self.empty.push(rule.clone());
            return Ok(());
        }
        self.build_empty(end)?;
        self.builder.leaves.span = (start..end).into();
        self.builder.reduce(rule)
    }

    fn finish(&mut self) -> Result<(), Box<Fault>> {
        self.build_empty(self.position)
    }
}
