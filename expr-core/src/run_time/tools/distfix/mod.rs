//! Operators that are declared while the program runs (thesis VI).
//!
//! They become productions of the sort, in levels among its own, and the usual tables are built
//! for the grammar that results.

mod operator;
mod shared_word;

pub use operator::{Assoc, DistfixError};

use crate::engine::lr::{Stop, Tables};
use crate::grammar::precedence::{COMPONENT_TOO_LARGE, Precedence};
use crate::grammar::{Edges, Grammar, SortId};
use crate::run_time::entry::Sort;
use crate::run_time::parse::{Build, Leaves, Limits, ParseError, Parser, pop};
use crate::support::error::{ErrorKind, Fault};
use operator::Operator;
use shared_word::TwoPasses;
use std::any::Any;
use std::cell::OnceCell;
use std::fmt;

type Meaning<T> = Box<dyn Fn(&[T]) -> T>;

/// The parser of the sort `T`, open to operators that are declared while the program runs.
///
/// They mix with the sort's own by the same rules of precedence. A higher number binds looser, and
/// the sort's own levels count 10, 20, 30, … from the tightest.
///
/// The first parse after a declaration builds tables for the whole language, so it pays to declare
/// operators together.
pub struct Distfix<T> {
    operators: Vec<Operator>,
    meanings: Vec<Meaning<T>>,
    /// These are built on the first parse after a declaration.
    parsers: OnceCell<Result<Parsers, String>>,
}

impl<T: Sort> Distfix<T> {
    /// A parser with only the sort's own syntax.
    pub fn new() -> Self {
        Self { operators: Vec::new(), meanings: Vec::new(), parsers: OnceCell::new() }
    }

    /// Adds an operator, such as `"SUM _ TO _"`: words and `_` for operands, with blanks between.
    ///
    /// The words become reserved. `meaning` makes the tree from the operands, left to right; it
    /// may be called for a text that is then refused. `assoc` matters only for an infix shape, and
    /// `precedence` not at all for one that starts and ends with a word.
    ///
    /// # Errors
    /// If the pattern is malformed, or clashes with an operator that the parser has. The parser is
    /// then as it was.
    pub fn declare(
        &mut self,
        pattern: &str,
        precedence: u32,
        assoc: Assoc,
        meaning: impl Fn(&[T]) -> T + 'static,
    ) -> Result<(), DistfixError> {
        let own = T::__home().parser();
        let operator = Operator::new(pattern, precedence, assoc, own)?;
        operator.check(&own.grammar, T::__ID, &self.operators)?;
        self.operators.push(operator);
        self.meanings.push(Box::new(meaning));
        self.parsers.take();
        Ok(())
    }

    /// Parses `text` with the operators declared so far.
    ///
    /// # Errors
    /// As `str::parse` does.
    pub fn parse(&self, text: &str) -> Result<T, ParseError> {
        self.parse_with(text, &Limits::default())
    }

    /// Parses `text` within `limits`. An operator counts as one node towards the depth.
    ///
    /// # Errors
    /// As [`parse_with`](crate::parse_with) does.
    pub fn parse_with(&self, text: &str, limits: &Limits) -> Result<T, ParseError> {
        let parsed = match self.parsers() {
            Ok(parsers) => parsers.parse(T::__ID, text, limits, &|| self.new_build()),
            Err(message) => Err(Fault::new(ErrorKind::Limit, 0..0, message)),
        };
        parsed.map(|mut build| pop(build.typed(T::__ID))).map_err(|fault| ParseError::new(fault, text))
    }

    /// As [`parse_all`](crate::parse_all), with the operators declared so far.
    pub fn parse_all(&self, text: &str) -> (Option<T>, Vec<ParseError>) {
        match (self.parse(text), self.parsers()) {
            (Ok(tree), _) => (Some(tree), Vec::new()),
            (Err(error), Err(_)) => (None, vec![error]),
            (Err(_), Ok(parsers)) => {
                let (build, errors) = parsers.usual.parse_all(T::__ID, text, &|| self.new_build());
                (build.map(|mut build| pop(build.typed(T::__ID))), errors)
            }
        }
    }

    fn parsers(&self) -> &Result<Parsers, String> {
        self.parsers.get_or_init(|| {
            Parsers::new(operator::extend(&T::__home().parser().grammar, T::__ID, &self.operators), T::__ID)
        })
    }

    fn new_build(&self) -> Box<dyn Build + '_> {
        let language = T::__home();
        Box::new(Extended {
            own: (language.new_build)(),
            first: language.parser().grammar.productions.len(),
            distfix: self,
        })
    }
}

struct Parsers {
    usual: Parser,
    two_passes: Option<TwoPasses>,
}

impl Parsers {
    #[inline]
    fn new(grammar: Grammar, sort: SortId) -> Result<Self, String> {
        if Precedence::new(&grammar, &Edges::new(&grammar)).is_err() {
            return Err(COMPONENT_TOO_LARGE.to_owned());
        }
        let tables = Tables::new(&grammar).map_err(|error| error.to_string())?;
        let two_passes = if tables.is_deterministic() { None } else { TwoPasses::new(&grammar, sort) };
        Ok(Self { usual: Parser::new(grammar, tables), two_passes })
    }

    #[inline]
    fn parse<'b>(
        &self,
        sort: SortId,
        text: &str,
        limits: &Limits,
        new_build: &dyn Fn() -> Box<dyn Build + 'b>,
    ) -> Result<Box<dyn Build + 'b>, Box<Fault>> {
        if let Some(two_passes) = &self.two_passes {
            let mut build = new_build();
            match two_passes.parse(sort, text, limits, &mut *build) {
                Ok(()) => return Ok(build),
                Err(Stop::Fault(fault)) => return Err(fault),
                Err(Stop::Refused(_) | Stop::Ambiguous | Stop::Undecided) => {}
            }
        }
        self.usual.parse(sort, text, limits, new_build)
    }
}

impl<T: Sort> Default for Distfix<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> fmt::Debug for Distfix<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Distfix").field("operators", &self.operators).finish_non_exhaustive()
    }
}

/// Builds the language's own productions as usual. Those from `first` on are the operators, which are built by
/// their meanings.
struct Extended<'a, T> {
    own: Box<dyn Build>,
    first: usize,
    distfix: &'a Distfix<T>,
}

impl<T: Sort> Build for Extended<'_, T> {
    fn reduce(&mut self, production: usize, leaves: &mut Leaves) {
        let Some(index) = production.checked_sub(self.first) else { return self.own.reduce(production, leaves) };
        let stack = self.own.typed::<T>(T::__ID);
        let start = stack.len() - self.distfix.operators[index].arity();
        let tree = self.distfix.meanings[index](&stack[start..]);
        stack.truncate(start);
        stack.push(tree);
    }

    fn stack(&mut self, sort: usize) -> &mut dyn Any {
        self.own.stack(sort)
    }
}
