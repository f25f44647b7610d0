//! The sorts that text can be parsed as.

use crate::grammar::SortId;
use crate::run_time::parse::{Limits, ParseError, decode};
use crate::run_time::print::Print;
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
