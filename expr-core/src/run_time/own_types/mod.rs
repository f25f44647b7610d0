//! Extern sorts, whose trees have the user's own types.
//!
//! No trait can be implemented for a type of another crate. So `conctype!` declares a wrapper such as
//! `ExprSyntax`, and turns each template into two functions of it. One builds a value from the fields of a
//! production, and the other *views* a value as those fields:
//!
//! ```text
//! Neg = "-" a:Expr => Kind::Unary(Op::Minus, a);
//!
//! fn build(a: Expr) -> Kind { Kind::Unary(Op::Minus, Holds::put(a)) }
//! fn view(tree: &Kind) -> Option<(&Expr,)> {
//!     let Kind::Unary(Op::Minus, ref a) = *tree else { return None };
//!     Some((Holds::get(a),))
//! }
//! ```
//!
//! The parser and quotations call the first, and patterns the second. `place` fits a field to its place in a
//! template, and `splice` converts antiquotations. To print a value, `mirror` copies it to a tree that has the
//! untyped view.
//!
//! Every function here is generic or `#[inline]`, so only a program with extern sorts compiles it.

mod elements;
mod mirror;
pub mod place;
pub mod splice;

pub use elements::Elements;
pub use mirror::{Open, Parts};

use crate::grammar::{Grammar, ProductionId, SortId};
use crate::run_time::parse::{Build, Job, Leaves, Limits, ParseError, pop};
use crate::run_time::print::{self, PrintError};
use crate::run_time::reflection::{Language, compare};
use crate::run_time::tools;
use mirror::Mirror;
use std::any::Any;

/// One extern sort.
#[derive(Clone, Copy)]
pub struct ExternSort {
    /// The language that declares it.
    pub language: &'static Language,
    /// Its index there.
    pub index: usize,
}

impl ExternSort {
    /// The value that `text` denotes.
    ///
    /// # Errors
    /// If `text` is not one phrase of the sort, or is past a limit.
    pub fn parse<T: 'static>(self, text: &str, limits: &Limits) -> Result<T, ParseError> {
        let (parser, sort) = (self.language.parser(), SortId::new(self.index));
        // After an error, the values that were built would be dropped, and the user's `Drop` may recurse as deeply
        // as the text nests. So none is built until the text is known to parse.
        match parser.parse(sort, text, limits, &|| Box::new(Discard(&parser.grammar))) {
            Ok(_) => self.language.parse(sort, text, limits),
            Err(fault) => Err(ParseError::new(fault, text)),
        }
    }

    /// As [`parse_all`](crate::parse_all). Here too, nothing is built until it is known that there is a tree.
    pub fn parse_all<T: 'static>(self, text: &str) -> (Option<T>, Vec<ParseError>) {
        let (parser, job) =
            (self.language.parser(), Job { sort: SortId::new(self.index), text, limits: &Limits::default() });
        let discard = || -> Box<dyn Build> { Box::new(Discard(&parser.grammar)) };
        let Err(first) = parser.parse(job.sort, text, job.limits, &discard) else {
            return (self.language.parse(job.sort, text, job.limits).ok(), Vec::new());
        };
        let mut repaired = parser.repair(job, first);
        let build = repaired.build(parser, &discard).and_then(|_| repaired.build(parser, &self.language.new_build));
        (build.map(|mut build| pop(build.typed(job.sort))), repaired.errors)
    }

    /// The text of `tree`, laid out if there is a `width`.
    ///
    /// # Errors
    /// If no text denotes it.
    #[inline]
    pub fn print(self, tree: &dyn Any, open: Open, width: Option<usize>) -> Result<String, PrintError> {
        let mirror = Mirror::of(self, tree, open).map_err(|reason| PrintError { reason })?;
        let text = print::checked(&mirror, &[], &|_, text| Ok(compare::eq(&mirror, &Mirror::parse(self, text)?, &[])))?;
        Ok(if let Some(width) = width { print::laid_out(&mirror, &[], width) } else { text })
    }

    /// As [`format`](crate::format()).
    ///
    /// # Errors
    /// If `text` is not one phrase of the sort.
    #[inline]
    pub fn format(self, text: &str, width: usize) -> Result<String, ParseError> {
        let (language, sort) = (self.language, SortId::new(self.index));
        print::source::format(
            (language, sort, &[]),
            &|| Mirror::new_build(language),
            &|build| Box::new(pop::<Mirror>(build.typed(sort))),
            text,
            width,
        )
    }

    /// As [`sample`](crate::sample).
    pub fn sample<T: 'static>(self, open: Open, seed: u64, size: usize) -> T {
        tools::sample::draw(self.language, SortId::new(self.index), seed, size, &|tree| {
            self.print(tree, open, None).is_ok()
        })
    }

    /// As [`bnf`](crate::bnf).
    #[inline]
    pub fn bnf(self) -> String {
        tools::bnf::of_sort(&self.language.parser().grammar, SortId::new(self.index))
    }
}

/// Builds nothing.
struct Discard<'a>(&'a Grammar);

impl Build for Discard<'_> {
    #[inline]
    fn reduce(&mut self, production: usize, leaves: &mut Leaves) {
        // The counts of the lists that are still open lie under these sizes.
        let sizes = self.0.productions[ProductionId::new(production)].fields().filter(|field| field.has_size());
        leaves.sizes.truncate(leaves.sizes.len() - sizes.count());
        leaves.numbers.clear();
        leaves.wide_numbers.clear();
        leaves.texts.clear();
    }

    #[inline]
    fn stack(&mut self, _: usize) -> &mut dyn Any {
        unreachable!("nothing was built")
    }
}
