//! A language that is declared while a test runs.

use super::notation;
use super::tree::{self, Tree};
use expr_core::compile_time::declaration::{GrammarError, Resolved};
use expr_core::engine::lr::Tables;
use expr_core::grammar::{Grammar, SortId};
use expr_core::run_time::parse::Parser;
use expr_core::run_time::reflection::Language;
use expr_core::{Limits, ParseError};
use std::cell::Cell;

/// The sort that texts are parsed as.
pub const FIRST_SORT: SortId = SortId::new(0);

thread_local! {
    static CURRENT: Cell<Option<&'static Dynamic>> = const { Cell::new(None) };
}

/// The language that this thread declared last. Every [`Tree`] is taken to belong to it, since the
/// glue of a sort is static.
pub fn current() -> &'static Dynamic {
    CURRENT.get().expect("a language was declared")
}

/// Texts are parsed as its first sort.
pub struct Dynamic {
    pub source: String,
    pub grammar: Grammar,
    pub is_deterministic: bool,
    pub(super) language: Language,
}

impl Dynamic {
    /// Declares a language in the notation of `conctype!`, and makes it the [`current`] one.
    pub fn new(source: &str) -> &'static Self {
        Self::try_new(source).unwrap_or_else(|errors| panic!("{errors:?} in {source}"))
    }

    pub fn try_new(source: &str) -> Result<&'static Self, Vec<GrammarError>> {
        let grammar = Resolved::new(notation::declaration(source))?.grammar;
        let tables = Tables::new(&grammar).expect("test grammars are small");
        let language = Language::new(tables.pack(&grammar).leak(), &[], tree::new_build);
        let dynamic =
            Self { source: source.to_owned(), is_deterministic: tables.is_deterministic(), grammar, language };
        CURRENT.set(Some(Box::leak(Box::new(dynamic))));
        Ok(current())
    }

    pub fn parser(&self) -> &Parser {
        self.language.parser()
    }

    pub fn parse(&self, text: &str) -> Result<Tree, ParseError> {
        self.parse_with(text, &Limits::default())
    }

    /// Passes the linear-time parser by.
    pub fn parse_general(&self, text: &str) -> Result<Tree, ParseError> {
        self.parse_with(text, &Limits::default().__general_parser_only())
    }

    pub fn parse_with(&self, text: &str, limits: &Limits) -> Result<Tree, ParseError> {
        assert!(std::ptr::eq(self, current()), "another language has been declared since");
        expr_core::parse_with(text, limits)
    }

    /// The tree of `text` as Rust would write it, or its error, on which both parsers must agree.
    pub fn show(&self, text: &str) -> String {
        let outcome = self.parse(text);
        assert_eq!(outcome, self.parse_general(text), "the parsers differ on {text:?}");
        outcome.map_or_else(|error| error.to_string(), |tree| format!("{tree:?}"))
    }
}
