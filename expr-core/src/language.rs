//! What ties a generated type to its grammar at run time.

use crate::error::{ErrorKind, Fault, ParseError};
use crate::grammar::{Atom, Grammar};
use crate::lr::Tables;
use crate::parse::{Build, Limits, Parser, decode, pop};
use crate::print::{Print, Printer};
use crate::tools::Sampler;
use crate::tree::reflect::{Reflect, View};
use crate::wire::Wire;
use std::any::Any;
use std::fmt::Debug;
use std::hash::Hash;
use std::str::FromStr;
use std::sync::{Arc, OnceLock};

/// The one static that `conctype!` emits. It is unpacked on first use.
pub struct Language {
    packed: &'static str,
    /// One for each sort of the grammar, then those of its tokens.
    pub(crate) views: &'static [View],
    pub(crate) new_build: fn() -> Box<dyn Build>,
    parser: OnceLock<Parser>,
    printer: OnceLock<Printer>,
    sampler: OnceLock<Sampler>,
}

impl Language {
    /// `packed` comes from [`Tables::pack`].
    pub const fn new(packed: &'static str, views: &'static [View], new_build: fn() -> Box<dyn Build>) -> Self {
        Self { packed, views, new_build, parser: OnceLock::new(), printer: OnceLock::new(), sampler: OnceLock::new() }
    }

    pub(crate) fn parser(&self) -> &Parser {
        self.parser.get_or_init(|| {
            let input = &mut self.packed.as_bytes();
            let (grammar, tables) = Grammar::read(input).zip(Tables::read(input)).expect("`conctype!` packed them");
            Parser::new(grammar, tables)
        })
    }

    pub(crate) fn printer(&self) -> &Printer {
        self.printer.get_or_init(|| Printer::new(self.parser()))
    }

    #[inline]
    pub(crate) fn sampler(&self) -> &Sampler {
        self.sampler.get_or_init(|| Sampler::new(self.parser()))
    }

    /// The instance that `tree` belongs to; the generic one, if the grammar has no other.
    pub(crate) fn sort_of(&self, tree: &dyn Reflect) -> usize {
        let (sorts, declared) = (&self.parser().grammar.sorts, tree.__sort());
        let is_instance =
            |&sort: &usize| sorts[sort].declared == declared && self.views[sort](tree as &dyn Any).is_some();
        if sorts[declared].generic { (declared..sorts.len()).find(is_instance).unwrap_or(declared) } else { declared }
    }

    pub(crate) fn parse<T: 'static>(&self, sort: usize, text: &str, limits: &Limits) -> Result<T, ParseError> {
        match self.parser().parse(sort, text, limits, &self.new_build) {
            Ok(mut build) => Ok(pop(build.typed(sort))),
            Err(fault) => Err(ParseError::new(fault, text)),
        }
    }

    /// The `FromStr` of a declared token.
    ///
    /// # Errors
    /// Unless the whole of `text` matches the token's regular expression.
    pub fn check_token(&self, token: usize, text: &str) -> Result<Arc<str>, ParseError> {
        let grammar = &self.parser().grammar;
        if grammar.tokens[token].spelling.as_ref().is_some_and(|spelling| spelling.matches(text)) {
            return Ok(text.into());
        }
        let wanted = grammar.describe(Atom::Token(token));
        let message = format!("expected {wanted}, found {}", crate::wording::quoted(text));
        let fault = Fault { kind: ErrorKind::InvalidLiteral, span: 0..text.len(), message, expected: vec![wanted] };
        Err(ParseError::new(Box::new(fault), text))
    }
}

/// A sort that text can be parsed as: one with no type parameters, or an instance that a `type`
/// item names. `conctype!` implements it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a sort with a parser",
    note = "an instance of a polymorphic sort gets one when a `type` item in its `conctype!` names it"
)]
pub trait Sort: Print + FromStr<Err = ParseError> + Eq + Hash + Debug {
    #[doc(hidden)]
    const __INDEX: usize;
    #[doc(hidden)]
    const __HAS_TEXT: bool;
    #[doc(hidden)]
    fn __home() -> &'static Language;
}

/// Parses `text` as `str::parse` does, within `limits`.
///
/// # Errors
/// If `text` is not one phrase of `T`, or is past a limit.
pub fn parse_with<T: Sort>(text: &str, limits: &Limits) -> Result<T, ParseError> {
    T::__home().parse(T::__INDEX, text, limits)
}

/// Parses the bytes of a file: UTF-8, or UTF-16 with a byte-order mark.
///
/// Spans count bytes of the text that [`decode`] gives.
///
/// # Errors
/// If the bytes are in another encoding, or the text is not one phrase of `T`.
pub fn parse_bytes<T: Sort>(bytes: &[u8]) -> Result<T, ParseError> {
    parse_with(&decode(bytes)?, &Limits::default())
}
