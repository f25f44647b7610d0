//! What ties a generated type to its grammar at run time.

use super::reflect::{Reflect, View};
use crate::engine::lr::Tables;
use crate::grammar::{Atom, Grammar, SortId, Token, TokenId};
use crate::run_time::parse::{Build, Limits, ParseError, Parser, pop};
use crate::support::error::{ErrorKind, Fault};
use crate::support::wire::Wire;
use std::any::Any;
use std::sync::{Arc, OnceLock};

/// The one static that `conctype!` emits. It is unpacked on first use.
pub struct Language {
    packed: &'static str,
    /// There is one for each sort of the grammar, in order, and then those of its tokens.
    pub(crate) views: &'static [View],
    pub(crate) new_build: fn() -> Box<dyn Build>,
    parser: OnceLock<Parser>,
    pub(crate) printer: Memo,
    pub(crate) flat_printer: Memo,
    pub(crate) sampler: Memo,
}

/// Something that the printer or the sampler computes once for a language. Its type is erased, so that
/// this module need not depend on theirs.
pub(crate) struct Memo(OnceLock<Box<dyn Any + Send + Sync>>);

impl Memo {
    pub fn get<T: Any + Send + Sync>(&self, derive: impl FnOnce() -> T) -> &T {
        self.0.get_or_init(|| Box::new(derive())).downcast_ref().expect("one stage uses each memo")
    }
}

impl Language {
    /// `packed` comes from [`Tables::pack`].
    pub const fn new(packed: &'static str, views: &'static [View], new_build: fn() -> Box<dyn Build>) -> Self {
        Self {
            packed,
            views,
            new_build,
            parser: OnceLock::new(),
            printer: Memo(OnceLock::new()),
            flat_printer: Memo(OnceLock::new()),
            sampler: Memo(OnceLock::new()),
        }
    }

    /// Its grammar, lexer and tables.
    pub fn parser(&self) -> &Parser {
        self.parser.get_or_init(|| {
            let input = &mut self.packed.as_bytes();
            let (grammar, tables) = Grammar::read(input).zip(Tables::read(input)).expect("`conctype!` packed them");
            Parser::new(grammar, tables)
        })
    }

    /// The instance that `tree` belongs to; the generic one, if the grammar has no other.
    pub(crate) fn sort_of(&self, tree: &dyn Reflect) -> SortId {
        let (sorts, declared) = (&self.parser().grammar.sorts, tree.__sort());
        let is_instance =
            |&sort: &SortId| sorts[sort].declared == declared && self.views[sort.index()](tree as &dyn Any).is_some();
        if sorts[declared].generic { sorts.ids().find(is_instance).unwrap_or(declared) } else { declared }
    }

    pub(crate) fn parse<T: 'static>(&self, sort: SortId, text: &str, limits: &Limits) -> Result<T, ParseError> {
        self.parse_into(sort, text, limits, &self.new_build)
    }

    /// The same, with builders other than the language's own.
    pub(crate) fn parse_into<'b, T: 'static>(
        &self,
        sort: SortId,
        text: &str,
        limits: &Limits,
        new_build: &dyn Fn() -> Box<dyn Build + 'b>,
    ) -> Result<T, ParseError> {
        match self.parser().parse(sort, text, limits, new_build) {
            Ok(mut build) => Ok(pop(build.typed(sort))),
            Err(fault) => Err(ParseError::new(fault, text)),
        }
    }

    /// The `FromStr` of a declared token.
    ///
    /// # Errors
    /// Unless the whole of `text` matches the token's regular expression.
    pub fn check_token(&self, token_index: usize, text: &str) -> Result<Arc<str>, ParseError> {
        let token = TokenId::new(token_index);
        let grammar = &self.parser().grammar;
        let is_spelt = match &grammar.tokens[token] {
            Token { delimiters: Some(delimiters), .. } => delimiters.matches(text),
            own => own.spelling.as_ref().is_some_and(|spelling| spelling.matches(text)),
        };
        if is_spelt {
            return Ok(text.into());
        }
        let wanted = grammar.describe(Atom::Token(token));
        let message = format!("expected {wanted}, found {}", crate::support::wording::quoted(text));
        let fault = Fault { kind: ErrorKind::InvalidLiteral, span: 0..text.len(), message, expected: vec![wanted] };
        Err(ParseError::new(Box::new(fault), text))
    }
}
