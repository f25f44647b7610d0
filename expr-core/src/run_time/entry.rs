//! The sorts that text can be parsed as, and the functions that take such a text.

use crate::grammar::SortId;
use crate::run_time::parse::{Limits, ParseError, decode, pop};
use crate::run_time::print::{Print, PrintError, read_back, source};
use crate::run_time::reflection::Language;
use std::fmt::Debug;
use std::hash::Hash;
use std::str::FromStr;

/// A sort that text can be parsed as: one with no type parameters, or an instance that a `type`
/// item names. `conctype!` implements it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a sort with a parser",
    note = "an instance of a polymorphic sort gets one when a `type` item in its `conctype!` names it",
    note = "an extern sort `X` implements no trait; its parser and tools are functions of `XSyntax`"
)]
pub trait Sort: Print + FromStr<Err = ParseError> + Eq + Hash + Debug {
    #[doc(hidden)]
    const __ID: SortId;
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
    T::__home().parse(T::__ID, text, limits)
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

/// Parses `text`, and reports each of its mistakes once. It repairs the text as it goes, and needs no help from the grammar.
///
/// A good text gives its tree and no errors. Otherwise the first error is the one that `str::parse` gives, and the tree
/// is that of the repaired text, with placeholders for the tokens that were inserted. There is no tree if that text is
/// ambiguous, or has more than 100 errors. The result is the same on every run.
pub fn parse_all<T: Sort>(text: &str) -> (Option<T>, Vec<ParseError>) {
    let language = T::__home();
    let (build, errors) = language.parser().parse_all(T::__ID, text, &language.new_build);
    (build.map(|mut build| pop(build.typed(T::__ID))), errors)
}

/// Lays `text` out as [`pretty`](crate::pretty) does its tree, and keeps what people wrote.
///
/// - Every comment stays, in order, between the same two tokens where both are still there. One that followed code on
///   its line still does, and one that had its own line still has.
/// - A blank line stays where the result breaks the line.
/// - A token with a value keeps its spelling. Line ends are LF, or CRLF if the text's first is.
///
/// The result ends with one line end and has the same tree, and formatting it again changes nothing.
///
/// # Errors
/// If `text` is not one phrase of `T`.
pub fn format<T: Sort>(text: &str, width: usize) -> Result<String, ParseError> {
    let language = T::__home();
    source::format(
        (language, T::__ID, T::__FOREIGN),
        &language.new_build,
        &|build| Box::new(pop::<T>(build.typed(T::__ID))),
        text,
        width,
    )
}

/// The text of `tree`, which was parsed from `text` and then changed. It differs from `text` only inside what was changed.
///
/// Every subtree that survives keeps its bytes, comments included, and is indented to its new place. Brackets are added
/// only where they are needed, and a comment is dropped only with the phrase that held it.
///
/// # Errors
/// If the language lacks `#![spans]`, if `text` does not parse, or if no text denotes `tree`, as for [`print`](crate::print()).
pub fn reprint<T: Sort>(text: &str, tree: &T) -> Result<String, PrintError> {
    source::reprint(text, tree, T::__FOREIGN, &read_back(tree))
}
