//! From run-time text to a tree: the linear-time parser where it decides, the general one elsewhere.

mod build;
mod decode;
mod error;
mod limits;
pub(crate) mod outline;
mod recent;
mod recovery;
mod sinks;

pub use build::{Build, Leaves, many, pop, pop_many, push};
pub use decode::decode;
pub use error::{ParseError, render};
pub use limits::Limits;
pub(crate) use sinks::{Builder, Measurer, Recogniser};

use crate::cfg::{Cfg, RuleId, RuleSummary};
use crate::engine::earley::{Chart, Earley, Event, Input, Stuck, out_of_steps};
use crate::engine::expected::{Expected, Refusal};
use crate::engine::lr::completion::Exits;
use crate::engine::lr::{Stop, Tables};
use crate::engine::sink::Sink;
use crate::engine::tokens::{Longest, Tokens};
use crate::grammar::{END, Grammar, SortId, TokenId};
use crate::lex::{Lexeme, Lexer, Reader, Scanner, Source, Takes, UNKNOWN, literal};
use crate::support::error::{Fault, text_start};
use crate::support::ids::IdVec;
use std::ops::Range;
use std::sync::OnceLock;

/// All that it takes to read the texts of one grammar.
#[derive(Debug)]
pub struct Parser {
    pub(crate) grammar: Grammar,
    pub(crate) lexer: Lexer,
    pub(crate) tables: Tables,
    /// For each sort, whether its texts can have several lines. It is empty without `#![lines]`.
    has_lines: IdVec<SortId, bool>,
    /// Most programs never need it, so it is built on first use.
    general: OnceLock<General>,
    /// What it takes to finish a broken text.
    exits: OnceLock<Exits>,
}

/// The general parser, with what a [`Sink`] needs to know of its rules.
#[derive(Debug)]
pub(crate) struct General {
    pub earley: Earley,
    rules: IdVec<RuleId, RuleSummary>,
}

/// One text to be read as one sort.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    pub sort: SortId,
    pub text: &'a str,
    pub limits: &'a Limits,
}

impl Job<'_> {
    #[inline]
    pub fn start(&self) -> usize {
        text_start(self.text)
    }
}

impl Parser {
    /// The parser of `grammar`, for which `tables` were built.
    pub fn new(grammar: Grammar, tables: Tables) -> Self {
        let has_lines = if grammar.lines.is_some() { grammar.sorts_with_lines() } else { IdVec::new() };
        Self {
            lexer: Lexer::new(&grammar),
            grammar,
            tables,
            has_lines,
            general: OnceLock::new(),
            exits: OnceLock::new(),
        }
    }

    pub(crate) fn general(&self) -> &General {
        self.general.get_or_init(|| {
            let earley = Earley::new(&self.grammar, None).expect("the tables were built from the same rules");
            General { rules: earley.cfg.summaries(), earley }
        })
    }

    pub(crate) fn cfg(&self) -> &Cfg {
        &self.general().earley.cfg
    }

    /// The tokens of a job, from `source`.
    pub(crate) fn reader_of<'a, S: Source>(&'a self, job: Job<'a>, source: S) -> Reader<'a, S> {
        Reader::new(&self.lexer, job.text, job.start(), source, self.has_lines.get(job.sort) != Some(&true))
    }

    pub(crate) fn reader<'a>(&'a self, job: Job<'a>) -> Reader<'a, Scanner<'a>> {
        self.reader_of(job, self.lexer.scan(job.text))
    }

    /// Leaves the tree of `text` on the stack of `sort`, in one of the builders that `new_build` makes.
    ///
    /// # Errors
    /// At the first token that cannot continue the text, or if there are several trees.
    pub fn parse<'b>(
        &self,
        sort: SortId,
        text: &str,
        limits: &Limits,
        new_build: &dyn Fn() -> Box<dyn Build + 'b>,
    ) -> Result<Box<dyn Build + 'b>, Box<Fault>> {
        limits.check_length(text.len())?;
        let job = Job { sort, text, limits };
        if !limits.general_only {
            let mut build = new_build();
            let mut builder = Builder::new(&self.grammar, text, &mut *build);
            let outcome = if self.grammar.spans || limits.max_depth < usize::MAX {
                self.run(job, &mut Measurer::new(builder, job.start(), limits.max_depth))
            } else {
                self.run(job, &mut builder)
            };
            match outcome.err().map(|stop| self.fault(job, stop)) {
                None => return Ok(build),
                Some(Some(fault)) => return Err(fault),
                Some(None) => {}
            }
        }
        let mut build = new_build();
        let mut sink = Measurer::new(Builder::new(&self.grammar, text, &mut *build), job.start(), limits.max_depth);
        self.run_general(job, &mut self.reader(job), &mut sink)?;
        Ok(build)
    }

    /// Whether the linear-time parser leaves `text` to the general one.
    #[inline]
    pub fn needs_general_parser(&self, sort: SortId, text: &str) -> bool {
        let outcome = self.run(Job { sort, text, limits: &Limits::default() }, &mut Recogniser::default());
        matches!(outcome, Err(Stop::Ambiguous | Stop::Undecided))
    }

    /// Runs the tables over a job.
    #[inline]
    pub(crate) fn run(&self, job: Job, sink: &mut impl Sink) -> Result<(), Stop> {
        if self.lexer.is_plain() {
            self.run_over(job.sort, &mut Longest { scanner: self.lexer.scan(job.text), end: job.start() }, sink)
        } else {
            self.run_over(job.sort, &mut self.reader(job), sink)
        }
    }

    #[inline(never)]
    pub(crate) fn run_over(&self, sort: SortId, tokens: &mut impl Tokens, sink: &mut impl Sink) -> Result<(), Stop> {
        self.tables.run(&|| self.cfg(), sort, tokens, sink)
    }

    /// The sink that has taken the one derivation of a job. `new_sink` may be called twice.
    pub(crate) fn derive<S: Sink>(&self, job: Job, new_sink: impl Fn() -> S) -> Result<S, Box<Fault>> {
        let mut sink = new_sink();
        if let Err(stop) = self.run(job, &mut sink) {
            sink = self.fault(job, stop).map_or_else(|| Ok(new_sink()), Err)?;
            self.run_general(job, &mut self.reader(job), &mut sink)?;
        }
        Ok(sink)
    }

    /// Hands a derivation to `sink`.
    pub(crate) fn replay(&self, events: &[Event], lexemes: &[Lexeme], sink: &mut dyn Sink) -> Result<(), Box<Fault>> {
        let mut next = 0;
        for event in events {
            match *event {
                Event::Shift(token) => {
                    sink.shift(Lexeme { token, ..lexemes[next] })?;
                    next += 1;
                }
                Event::Reduce(rule) => sink.reduce(&self.general().rules[rule])?,
            }
        }
        sink.finish()
    }

    /// The error that made the tables stop; `None` if only the general parser can find it.
    #[cold]
    fn fault(&self, job: Job, stop: Stop) -> Option<Box<Fault>> {
        match stop {
            Stop::Fault(fault) => return Some(fault),
            Stop::Ambiguous | Stop::Undecided => return None,
            Stop::Refused(_) => {}
        }
        // The refused token may have caused reductions, so the text is read again up to it.
        let mut tokens = Cautious { reader: self.reader(job), refused: None };
        let Err(Stop::Refused(stack)) = self.run_over(job.sort, &mut tokens, &mut Recogniser::default()) else {
            return None;
        };
        let (refused, previous_end) = tokens.refused?;
        let mut expected = Expected::nothing(&self.grammar, self.cfg());
        let is_exact = self.tables.add_expected(&|| self.cfg(), &stack, &mut expected);
        is_exact.then(|| self.refusal(job, &expected, refused.token, tokens.reader.site(refused), previous_end))
    }

    /// The error for a token that stands at `site`.
    pub(crate) fn refusal(
        &self,
        job: Job,
        expected: &Expected,
        found: TokenId,
        site: Range<usize>,
        previous_end: usize,
    ) -> Box<Fault> {
        // An early end is shown after the last token, and not after blank lines and comments.
        let span = if found == END { previous_end..previous_end } else { site };
        let root = (previous_end == job.start()).then_some(job.sort);
        expected.fault(
            &self.grammar,
            self.cfg(),
            Refusal { found: Some(found), span, text: job.text, whole: "text", root },
        )
    }

    /// Runs the general parser. `sink` sees nothing unless there is one derivation.
    pub(crate) fn run_general(&self, job: Job, tokens: &mut dyn Tokens, sink: &mut dyn Sink) -> Result<(), Box<Fault>> {
        let mut chart = Chart::new(&self.general().earley, job.sort, job.limits.max_steps);
        let (mut lexemes, mut end) = (Vec::new(), job.start());
        loop {
            let lexeme = tokens.next(&mut |token| chart.takes(Input::Token(token)))?;
            let fed = match tokens.name_for(lexeme.token) {
                _ if lexeme.token.index() >= self.grammar.tokens.len() => Err(Stuck::Refused),
                Some(name) => chart.feed(Input::Either(lexeme.token, name)),
                None if lexeme.token == END => {
                    chart.feed(Input::Token(END)).and_then(|()| chart.prefer_keywords(&self.grammar))
                }
                None => chart.feed(Input::Token(lexeme.token)),
            };
            match fed {
                Ok(()) if lexeme.token == END => break,
                Ok(()) => {}
                Err(Stuck::OutOfSteps) => return Err(out_of_steps(lexeme.start..lexeme.end, job.limits.max_steps)),
                Err(Stuck::Refused) => {
                    return Err(self.refusal(
                        job,
                        &chart.expected(&self.grammar),
                        lexeme.token,
                        tokens.site(lexeme),
                        end,
                    ));
                }
            }
            if lexeme.start < lexeme.end {
                literal::read(&self.grammar.tokens[lexeme.token], &job.text[lexeme.start..lexeme.end])
                    .map_err(|fault| fault.shifted(lexeme.start))?;
            }
            lexemes.push(lexeme);
            end = lexeme.end;
        }
        match chart.derivation() {
            Ok(events) => self.replay(&events, &lexemes, sink),
            Err(ambiguity) => {
                let span = |position: usize| lexemes.get(position).map_or(end..end, |lexeme| lexeme.start..lexeme.end);
                Err(chart.explain(&self.grammar, &ambiguity, job.text, &span))
            }
        }
    }
}

/// Keeps from the parser the first token that it would refuse.
struct Cautious<'a> {
    reader: Reader<'a, Scanner<'a>>,
    /// That token, and the end of the one before it.
    refused: Option<(Lexeme, usize)>,
}

impl Tokens for Cautious<'_> {
    fn next(&mut self, takes: Takes) -> Result<Lexeme, Box<Fault>> {
        let previous_end = self.reader.at.end;
        let lexeme = self.reader.next(takes)?;
        if self.reader.lexer().may_be(lexeme.token, takes) {
            return Ok(lexeme);
        }
        self.refused = Some((lexeme, previous_end));
        Ok(Lexeme { token: UNKNOWN, ..lexeme })
    }

    fn name_for(&self, token: TokenId) -> Option<TokenId> {
        self.reader.name_for(token)
    }
}
