//! Finds every error of a text, by repairing each and going on.
//!
//! `machine` parses without building anything, and keeps each point that it passes. At an error, `search` tries edits from
//! those points. The tokens of the repaired text then go to the usual parsers, which build its tree.
//!
//! The functions here are `#[inline]`, so that only a program that calls `parse_all` compiles them.

mod machine;
mod search;

use super::{Build, Builder, Job, Limits, Measurer, ParseError, Parser};
use crate::cfg::RuleSummary;
use crate::engine::expected::Expected;
use crate::engine::lr::completion::Exits;
use crate::engine::sink::Sink;
use crate::engine::tokens::Listed;
use crate::grammar::{Atom, DEDENT, END, EOL, INDENT, SortId, TokenId, TokenKind};
use crate::lex::{Lexeme, literal};
use crate::support::error::{ErrorKind, Fault};
use crate::support::wording::{list, quoted};
use machine::{Machine, Point};
use search::{Edit, Search};

const MAX_ERRORS: usize = 100;
/// How many inserted tokens the description of a repair names.
const MAX_NAMED: usize = 6;

type NewBuild<'a, 'b> = &'a dyn Fn() -> Box<dyn Build + 'b>;

/// A text with errors.
pub(crate) struct Repaired<'a> {
    job: Job<'a>,
    /// The tokens after all repairs, unless one could not be made. Those that were inserted are empty.
    lexemes: Option<Vec<Lexeme>>,
    pub errors: Vec<ParseError>,
    steps: usize,
}

struct Recovery<'a> {
    machine: Machine<'a>,
    job: Job<'a>,
    lexemes: Vec<Lexeme>,
    /// The point before each token since the last error, and then the present one.
    points: Vec<Point>,
    errors: Vec<ParseError>,
}

impl Parser {
    #[inline]
    fn exits(&self) -> &Exits {
        self.exits.get_or_init(|| self.tables.exits())
    }

    /// As [`Parser::parse`], with every error, and with the tree of the repaired text if there are some.
    #[inline]
    pub(crate) fn parse_all<'b>(
        &self,
        sort: SortId,
        text: &str,
        new_build: NewBuild<'_, 'b>,
    ) -> (Option<Box<dyn Build + 'b>>, Vec<ParseError>) {
        let job = Job { sort, text, limits: &Limits::default() };
        match self.parse(sort, text, job.limits, new_build) {
            Ok(build) => (Some(build), Vec::new()),
            Err(first) => {
                let mut repaired = self.repair(job, first);
                (repaired.build(self, new_build), repaired.errors)
            }
        }
    }

    /// `first` is the error that [`Parser::parse`] gives.
    #[inline]
    pub(crate) fn repair<'a>(&self, job: Job<'a>, first: Box<Fault>) -> Repaired<'a> {
        let (rules, start) = (|| self.cfg(), [self.tables.start(job.sort)]);
        let (machine, point) = Machine::new(self, job, &rules, &start);
        let mut recovery = Recovery { machine, job, lexemes: Vec::new(), points: vec![point], errors: Vec::new() };
        let is_of_syntax = !matches!(first.kind, ErrorKind::Ambiguous | ErrorKind::Limit);
        let is_whole = is_of_syntax && recovery.run(first.span.start);
        let first = ParseError::new(first, job.text);
        match recovery.errors.first_mut() {
            Some(own) => *own = first.with_repair(own.repair()),
            None => recovery.errors.push(first),
        }
        Repaired {
            job,
            lexemes: is_whole.then_some(recovery.lexemes),
            errors: recovery.errors,
            steps: recovery.machine.steps,
        }
    }

    /// How many tokens it tries in order to repair `text`. Unlike a time, that is the same on every run.
    #[inline]
    pub fn steps_to_repair(&self, sort: SortId, text: &str) -> usize {
        let job = Job { sort, text, limits: &Limits::default() };
        self.outline(sort, text).map_or_else(|first| self.repair(job, first).steps, |_| 0)
    }
}

impl Recovery<'_> {
    /// Tells whether the end was reached. The text is known to be right before the offset `first`.
    #[inline]
    fn run(&mut self, first: usize) -> bool {
        let (grammar, text) = (&self.machine.parser.grammar, self.job.text);
        let mut search = Search::new(&self.machine);
        while let Some(&point) = self.points.last() {
            let (fault, repair) = match self.machine.step(point) {
                Some((Lexeme { token: END, .. }, _)) => return true,
                Some((lexeme, next)) => {
                    let own = &text[lexeme.start..lexeme.end];
                    self.lexemes.push(lexeme);
                    self.points.push(next);
                    let Err(fault) = literal::read(&grammar.tokens[lexeme.token], own) else { continue };
                    self.lexemes.pop();
                    self.lexemes.push(Lexeme { start: lexeme.end, ..lexeme });
                    self.points = vec![next];
                    (
                        fault.shifted(lexeme.start),
                        Some(format!("replace {} by {}", quoted(own), self.name(lexeme.token))),
                    )
                }
                None => {
                    let fault = self.fault(point);
                    // The machine follows only some of the ways through a text that has very many.
                    if self.errors.len() == MAX_ERRORS || (fault.span.end < first && self.errors.is_empty()) {
                        return false;
                    }
                    (fault, search.repair(&mut self.machine, &self.points).and_then(|edit| self.apply(&edit)))
                }
            };
            if self.errors.len() == MAX_ERRORS {
                return false;
            }
            let is_repaired = repair.is_some();
            self.errors.push(ParseError::new(fault, text).with_repair(repair));
            if !is_repaired {
                break;
            }
        }
        false
    }

    /// The error that stops the machine at `point`.
    #[inline]
    fn fault(&mut self, point: Point) -> Box<Fault> {
        let lexeme = match self.machine.read(point) {
            Ok((lexeme, _)) => lexeme,
            Err(fault) => return fault,
        };
        let (parser, mut stack) = (self.machine.parser, Vec::new());
        let mut expected = Expected::nothing(&parser.grammar, parser.cfg());
        for &top in self.machine.tops(point.heads) {
            self.machine.stacks.flatten(top, &mut stack);
            stack.insert(0, parser.tables.start(self.job.sort));
            parser.tables.add_expected(&|| parser.cfg(), &stack, &mut expected);
        }
        parser.refusal(self.job, &expected, lexeme.token, self.machine.reader.site(lexeme), point.cursor.end)
    }

    /// Goes back to `edit` and makes it. The result says what it does.
    #[inline]
    fn apply(&mut self, edit: &Edit) -> Option<String> {
        let mut point = self.points[self.points.len() - 1 - edit.distance];
        self.lexemes.truncate(self.lexemes.len() - edit.distance);
        let first = self.machine.read_anything(point);
        let (mut place, mut last) = (self.machine.reader.site(first).start, first);
        for _ in 0..edit.deleted {
            (last, point) = self.machine.delete(point)?;
        }
        let (next, end) =
            (self.machine.read_anything(point), self.lexemes.last().map_or(self.job.start(), |last| last.end));
        point.cursor = self.machine.cursor_after(point.cursor, &edit.inserted, next);
        for &token in &edit.inserted {
            point.heads = self.machine.shift(point.heads, token)?;
            self.lexemes.push(Lexeme { token, start: end, end });
        }
        self.points = vec![point];

        let (grammar, text) = (&self.machine.parser.grammar, self.job.text);
        let mut names = Vec::from_iter(edit.inserted.iter().take(MAX_NAMED).map(|&token| self.name(token)));
        if edit.inserted.len() > MAX_NAMED {
            names[MAX_NAMED - 1] = format!("{} more tokens", edit.inserted.len() + 1 - MAX_NAMED);
        }
        let (inserted, deleted) = (list(&names, "and"), &text[first.start..last.end.max(first.start)]);
        let deleted = match grammar.is_line_token(first.token) {
            true if deleted.trim().is_empty() => self.name(first.token),
            true => quoted(deleted.trim()),
            false => quoted(deleted),
        };
        let mut words = match (edit.deleted, edit.inserted.len()) {
            (0, _) => format!("insert {inserted}"),
            (1, 0) if grammar.is_line_token(first.token) && first.token != EOL => {
                "indent this line as the one before it".to_owned()
            }
            (_, 0) => format!("delete {deleted}"),
            _ => format!("replace {deleted} by {inserted}"),
        };
        if edit.distance > 0 {
            // A closer is missed where its line ends, and not where the next one starts.
            if edit.deleted == 0 && matches!(grammar.tokens[edit.inserted[0]].name.as_str(), "," | ";" | ")" | "]") {
                place = end;
            }
            let at = ParseError::new(Fault::new(ErrorKind::UnexpectedToken, place..place, ""), text);
            words += &format!(" at {}:{}", at.line(), at.column());
        }
        Some(words)
    }

    #[inline]
    fn name(&self, token: TokenId) -> String {
        let grammar = &self.machine.parser.grammar;
        match token {
            EOL if grammar.is_line_token(token) => "a line end".to_owned(),
            INDENT if grammar.is_line_token(token) => "an indentation".to_owned(),
            DEDENT if grammar.is_line_token(token) => "the end of an indentation".to_owned(),
            _ => grammar.describe(Atom::Token(token)),
        }
    }
}

/// Gives each inserted token a value, from a text that follows the real one.
struct Placeholders<'a> {
    measurer: Measurer<'a>,
    /// Where that text is for each token that has a value.
    texts: &'a [Option<Lexeme>],
}

impl Sink for Placeholders<'_> {
    #[inline]
    fn shift(&mut self, lexeme: Lexeme) -> Result<(), Box<Fault>> {
        self.measurer
            .shift_as(lexeme, self.texts[lexeme.token.index()].filter(|_| lexeme.start == lexeme.end).unwrap_or(lexeme))
    }

    #[inline]
    fn reduce(&mut self, rule: &RuleSummary) -> Result<(), Box<Fault>> {
        self.measurer.reduce(rule)
    }

    #[inline]
    fn finish(&mut self) -> Result<(), Box<Fault>> {
        self.measurer.finish()
    }
}

impl Repaired<'_> {
    /// Leaves the tree in one of the builders that `new_build` makes. If it is ambiguous, that is one more error.
    #[inline]
    pub fn build<'b>(&mut self, parser: &Parser, new_build: NewBuild<'_, 'b>) -> Option<Box<dyn Build + 'b>> {
        let (lexemes, mut text, mut texts) = (self.lexemes.as_ref()?, self.job.text.to_owned(), Vec::new());
        for (token, own) in parser.grammar.tokens.entries() {
            let (start, has_value) = (text.len(), own.kind != TokenKind::Terminal && own.kind.has_text());
            text += &if has_value { parser.placeholder(token) } else { String::new() };
            texts.push(has_value.then_some(Lexeme { token, start, end: text.len() }));
        }
        let mut fault = None;
        for is_general in [false, true] {
            let (mut build, mut tokens) = (new_build(), Listed::new(lexemes));
            let measurer =
                Measurer::new(Builder::new(&parser.grammar, &text, &mut *build), self.job.start(), usize::MAX);
            let mut sink = Placeholders { measurer, texts: &texts };
            tokens.lexer = Some(&parser.lexer);
            if is_general {
                fault = parser.run_general(self.job, &mut tokens, &mut sink).err();
            }
            if (is_general && fault.is_none())
                || (!is_general && parser.run_over(self.job.sort, &mut tokens, &mut sink).is_ok())
            {
                return Some(build);
            }
        }
        let follows = |fault: &Fault| {
            self.errors.len() < MAX_ERRORS && self.errors.iter().all(|error| error.span().end <= fault.span.start)
        };
        self.errors.extend(fault.filter(|fault| follows(fault)).map(|fault| ParseError::new(fault, self.job.text)));
        None
    }
}

impl Parser {
    /// A text that is read as `token`, and has a value.
    #[inline]
    fn placeholder(&self, id: TokenId) -> String {
        let token = &self.grammar.tokens[id];
        let is_good = |text: &String| {
            self.lexer.reads_as(text, id) && !self.lexer.is_soft_keyword(text) && literal::read(token, text).is_ok()
        };
        let usual = ["x", "x_", "1", "1.5", "true", "\"s\""].map(str::to_owned);
        // Each choice of this number picks another character of a spelling.
        let spelt = (0..256)
            .filter_map(|choice| token.spelling.as_ref()?.random_match(1 + choice / 16, &mut |count| choice % count));
        usual.into_iter().chain([token.example()]).chain(spelt).find(is_good).unwrap_or_else(|| token.example())
    }
}
