//! Keeps parsing linear where operators that follow an operand share their first word.
//!
//! With `_ A _ B _` and `_ A _ C _` on different levels, how much of `1 + 2 A …` is the left operand
//! depends on a word that may come any distance later, so no LR parser can decide. But which
//! operator an `A` starts does not depend on precedence. So a first pass, in which such *rivals*
//! share a level, finds that out. In the second, each rival has a token of its own.

use crate::cfg::{Action, RuleSummary};
use crate::engine::lr::{Stop, Tables};
use crate::engine::sink::Sink;
use crate::engine::tokens::Listed;
use crate::grammar::{Atom, Fixity, Grammar, Production, ProductionId, SortId, Symbol, TokenId};
use crate::lex::Lexeme;
use crate::run_time::parse::{Build, Builder, Job, Limits, Measurer, Parser};
use crate::support::error::Fault;
use crate::support::ids::IdVec;

#[derive(Debug)]
pub(super) struct TwoPasses {
    rough: Parser,
    exact: Parser,
    /// For each production, its own token in `exact`, if it has rivals.
    own_tokens: IdVec<ProductionId, Option<TokenId>>,
}

impl TwoPasses {
    /// `None` if `sort` has no rivals.
    #[inline]
    pub fn new(grammar: &Grammar, sort: SortId) -> Option<Self> {
        let mut by_word = grammar.tokens.table(Vec::new());
        for (id, production) in grammar.productions.entries() {
            if let Some(word) = word_after_operand(production).filter(|_| production.sort == sort) {
                by_word[word].push(id);
            }
        }
        let (mut rough, mut exact) = (grammar.clone(), grammar.clone());
        let mut own_tokens = grammar.productions.table(None);
        for (word, rivals) in by_word.entries() {
            let (mut tightest, mut loosest) = (usize::MAX, 0);
            for &id in rivals {
                let level = grammar.productions[id].level;
                (tightest, loosest) = (tightest.min(level), loosest.max(level));
            }
            if tightest >= loosest || grammar.productions.iter().any(|production| bans(&production.symbols, word)) {
                continue;
            }
            for &id in rivals {
                let own = exact.tokens.push(grammar.tokens[word].clone());
                let first = exact.productions[id].symbols.iter_mut().find(|symbol| symbol.terminal().is_some())?;
                *first = Symbol::Terminal(own, grammar.tokens[word].name.clone());
                own_tokens[id] = Some(own);
                rough.productions[id].level = loosest;
            }
        }
        // Otherwise rivals that now share a level might refuse a chain that they allowed before.
        for fixity in rough.sorts[sort].levels.iter_mut().filter(|fixity| **fixity == Fixity::NonAssoc) {
            *fixity = Fixity::Left;
        }
        if exact.tokens.len() == grammar.tokens.len() {
            return None;
        }
        let parser = |grammar| Tables::new(&grammar).ok().map(|tables| Parser::new(grammar, tables));
        Some(Self { rough: parser(rough)?, exact: parser(exact)?, own_tokens })
    }

    /// Leaves the tree of `text` in `build`, unless that takes the general parser or `text` has a mistake.
    #[inline]
    pub fn parse(&self, sort: SortId, text: &str, limits: &Limits, build: &mut dyn Build) -> Result<(), Stop> {
        limits.check_length(text.len())?;
        let job = Job { sort, text, limits };
        let mut labeller = Labeller { own_tokens: &self.own_tokens, lexemes: Vec::new(), starts: Vec::new() };
        self.rough.run(job, &mut labeller).map_err(|_| Stop::Undecided)?;
        let mut sink = Measurer::new(Builder::new(&self.exact.grammar, text, build), job.start(), limits.max_depth);
        self.exact.run_over(sort, &mut Listed::new(&labeller.lexemes), &mut sink)
    }
}

#[inline]
fn word_after_operand(production: &Production) -> Option<TokenId> {
    let mut parts = production.parts();
    parts.next().filter(|&first| *first == Symbol::Field(Atom::Sort(production.sort))).and(parts.next()?.terminal())
}

#[inline]
fn bans(symbols: &[Symbol], word: TokenId) -> bool {
    let mut found = false;
    symbols.iter().for_each(|symbol| symbol.walk(&mut |symbol| found |= *symbol == Symbol::Not(word)));
    found
}

/// Keeps the tokens of a text, and gives the first word of each rival its own.
struct Labeller<'a> {
    own_tokens: &'a IdVec<ProductionId, Option<TokenId>>,
    lexemes: Vec<Lexeme>,
    /// For each token or phrase on the parser's stack, the index of its first token.
    starts: Vec<usize>,
}

impl Sink for Labeller<'_> {
    #[inline]
    fn shift(&mut self, lexeme: Lexeme) -> Result<(), Box<Fault>> {
        self.starts.push(self.lexemes.len());
        self.lexemes.push(lexeme);
        Ok(())
    }

    #[inline]
    fn reduce(&mut self, rule: &RuleSummary) -> Result<(), Box<Fault>> {
        let first = self.starts.len() - rule.length;
        if let Action::Build(production, _) = &rule.action
            && let Some(own) = self.own_tokens[*production]
        {
            self.lexemes[self.starts[first + 1]].token = own;
        }
        self.starts.resize(first + 1, self.lexemes.len());
        Ok(())
    }
}
