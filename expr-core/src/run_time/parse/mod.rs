//! From run-time text to a tree: the linear-time parser where it decides, the general one elsewhere.

mod build;
mod decode;
mod error;
mod limits;
mod sinks;

pub use build::{Build, Leaves, many, pop, pop_many};
pub use decode::decode;
pub use error::{ParseError, render};
pub use limits::Limits;
pub(crate) use sinks::{Builder, Measurer};

use crate::cfg::{RuleId, RuleSummary};
use crate::engine::earley::{Chart, Earley, Event, Input, Stuck, out_of_steps};
use crate::engine::expected::{Expected, Refusal};
use crate::engine::lr::{Stop, Tables};
use crate::engine::sink::Sink;
use crate::grammar::{END, Grammar, SortId};
use crate::lex::{Lexeme, Lexer, literal};
use crate::support::error::{Fault, text_start};
use crate::support::ids::IdVec;
use sinks::Recogniser;
use std::sync::OnceLock;

/// All that it takes to read the texts of one grammar.
#[derive(Debug)]
pub struct Parser {
    pub(crate) grammar: Grammar,
    pub(crate) lexer: Lexer,
    pub(crate) tables: Tables,
    /// Most programs never need it, so it is built on first use.
    general: OnceLock<General>,
}

/// The general parser, with what a [`Sink`] needs to know of its rules.
#[derive(Debug)]
pub(crate) struct General {
    pub earley: Earley,
    rules: IdVec<RuleId, RuleSummary>,
}

/// One text to be read as one sort.
#[derive(Clone, Copy)]
struct Job<'a> {
    sort: SortId,
    text: &'a str,
    limits: &'a Limits,
}

impl Job<'_> {
    fn start(&self) -> usize {
        text_start(self.text)
    }
}

impl Parser {
    /// The parser of `grammar`, for which `tables` were built.
    pub fn new(grammar: Grammar, tables: Tables) -> Self {
        Self { lexer: Lexer::new(&grammar), grammar, tables, general: OnceLock::new() }
    }

    pub(crate) fn general(&self) -> &General {
        self.general.get_or_init(|| {
            let earley = Earley::new(&self.grammar, None).expect("the tables were built from the same rules");
            General { rules: earley.cfg.summaries(), earley }
        })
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
            let scanner = self.lexer.scan(text);
            let outcome = if self.grammar.spans || limits.max_depth < usize::MAX {
                self.tables.run(sort, scanner, job.start(), &mut Measurer::new(builder, job.start(), limits.max_depth))
            } else {
                self.tables.run(sort, scanner, job.start(), &mut builder)
            };
            match outcome.err().map(|stop| self.fault(job, stop)) {
                None => return Ok(build),
                Some(Some(fault)) => return Err(fault),
                Some(None) => {}
            }
        }
        let (lexemes, events) = self.derive(job)?;
        let mut build = new_build();
        let mut sink = Measurer::new(Builder::new(&self.grammar, text, &mut *build), job.start(), limits.max_depth);
        self.replay(&events, lexemes, &mut sink)?;
        Ok(build)
    }

    /// The *skeleton* of the one tree of `text`, which is that tree without its leaves, as a list of numbers.
    /// Children come first. A node is the sizes of its fields, last first, and then its production.
    pub(crate) fn recognise(&self, sort: SortId, text: &str, limits: &Limits) -> Result<Vec<usize>, Box<Fault>> {
        let (job, mut sink) = (Job { sort, text, limits }, Recogniser::default());
        if let Err(stop) = self.tables.run(sort, self.lexer.scan(text), job.start(), &mut sink) {
            let (lexemes, events) = self.fault(job, stop).map_or_else(|| self.derive(job), Err)?;
            sink = Recogniser::default();
            self.replay(&events, lexemes, &mut sink)?;
        }
        Ok(sink.skeleton)
    }

    /// Hands a derivation to `sink`.
    pub(crate) fn replay(
        &self,
        events: &[Event],
        lexemes: Vec<Lexeme>,
        sink: &mut impl Sink,
    ) -> Result<(), Box<Fault>> {
        let mut lexemes = lexemes.into_iter();
        events.iter().try_for_each(|event| match *event {
            Event::Shift(_) => sink.shift(lexemes.next().expect("each shift took a token")),
            Event::Reduce(rule) => sink.reduce(&self.general().rules[rule]),
        })?;
        sink.finish()
    }

    /// The error that made the tables stop; `None` if only the general parser can find it.
    #[cold]
    fn fault(&self, job: Job, stop: Stop) -> Option<Box<Fault>> {
        let refused = match stop {
            Stop::Fault(fault) => return Some(fault),
            Stop::Conflict => return None,
            Stop::Refused(lexeme) => lexeme,
        };
        let (mut scanner, mut end) = (self.lexer.scan(job.text), job.start());
        let taken = std::iter::from_fn(|| {
            let lexeme = scanner.token(end).ok().filter(|lexeme| lexeme.start < refused.start)?;
            end = lexeme.end;
            Some(lexeme.token)
        });
        let nothing = Expected::nothing(&self.grammar, &self.general().earley.cfg);
        let expected = self.tables.expected(job.sort, taken, nothing)?;
        Some(self.refusal(job, &expected, refused, end))
    }

    fn refusal(&self, job: Job, expected: &Expected, refused: Lexeme, previous_end: usize) -> Box<Fault> {
        // An early end is shown after the last token, and not after blank lines and comments.
        let span = if refused.token == END { previous_end..previous_end } else { refused.start..refused.end };
        let root = (previous_end == job.start()).then_some(job.sort);
        let refusal = Refusal { found: Some(refused.token), span, text: job.text, whole: "text", root };
        expected.fault(&self.grammar, &self.general().earley.cfg, refusal)
    }

    /// Runs the general parser.
    fn derive(&self, job: Job) -> Result<(Vec<Lexeme>, Vec<Event>), Box<Fault>> {
        let mut chart = Chart::new(&self.general().earley, job.sort, job.limits.max_steps);
        let (mut scanner, mut end) = (self.lexer.scan(job.text), job.start());
        let mut lexemes = Vec::new();
        loop {
            let lexeme = scanner.token(end)?;
            let token = self.grammar.tokens.get(lexeme.token);
            match token.map_or(Err(Stuck::Refused), |_| chart.feed(Input::Token(lexeme.token))) {
                Ok(()) if lexeme.token == END => break,
                Ok(()) => {}
                Err(Stuck::OutOfSteps) => return Err(out_of_steps(lexeme.start..lexeme.end, job.limits.max_steps)),
                Err(Stuck::Refused) => {
                    return Err(self.refusal(job, &chart.expected(&self.grammar), lexeme, end));
                }
            }
            literal::read(&self.grammar.tokens[lexeme.token], &job.text[lexeme.start..lexeme.end])
                .map_err(|fault| fault.shifted(lexeme.start))?;
            lexemes.push(lexeme);
            end = lexeme.end;
        }
        match chart.derivation() {
            Ok(events) => Ok((lexemes, events)),
            Err(ambiguity) => {
                let span = |position: usize| lexemes.get(position).map_or(end..end, |lexeme| lexeme.start..lexeme.end);
                Err(chart.explain(&self.grammar, &ambiguity, job.text, &span))
            }
        }
    }
}
