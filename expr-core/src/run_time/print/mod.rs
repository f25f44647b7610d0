//! From a tree to text.
//!
//! `plan` prepares each production once. `writer` walks a tree from right to left, so that it
//! always knows the next token, and asks `brackets` where precedence or a `!"x"` needs a pair.
//! `leaves` writes the values of tokens, and `line` keeps tokens from fusing. For a grammar that may
//! be ambiguous, `ambiguity` reads the text back and adds what is missing. `layout` breaks the
//! finished line, where `breaks` allows that.

mod ambiguity;
mod brackets;
mod breaks;
mod context;
mod layout;
mod leaves;
mod line;
mod marks;
mod plan;
mod quoting;
mod seating;
pub(crate) mod source;
mod usual;
mod writer;

use crate::grammar::SortId;
use crate::run_time::parse::{Limits, ParseError};
use crate::run_time::reflection::Term;
use crate::run_time::reflection::compare;
use crate::run_time::reflection::reflect::Reflect;
use std::any::Any;
use std::fmt::{self, Display};
use writer::{Job, Purpose};

/// Gives a value its `Display`, if it has the type of one type parameter.
pub type ForeignDisplay = fn(&dyn Any) -> Option<&dyn Display>;

/// The [`ForeignDisplay`] of `T`.
pub fn foreign_display<T: Any + Display>(value: &dyn Any) -> Option<&dyn Display> {
    value.downcast_ref::<T>().map(|value| value as _)
}

/// A sort that can be printed: any whose type arguments have `Display`. `conctype!` implements it.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a sort declared with `conctype!`")]
pub trait Print: Term + Display {
    #[doc(hidden)]
    const __FOREIGN: &'static [ForeignDisplay] = &[];
}

/// Why no text parses back to a tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PrintError {
    pub(crate) reason: String,
}

impl Display for PrintError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "no text denotes this tree: {}", self.reason)
    }
}

impl std::error::Error for PrintError {}

/// The `Display` of every sort.
///
/// # Errors
/// If the formatter fails.
pub fn display(tree: &dyn Reflect, f: &mut fmt::Formatter, foreign: &[ForeignDisplay]) -> fmt::Result {
    f.pad(&ambiguity::settle(Job::new(tree, foreign, Purpose::Show)).text)
}

/// The text that `Display` shows, checked to parse back to `tree`.
///
/// # Errors
/// If no text does: the tree has a keyword as a name, a negative `Int`, an opaque value, or a
/// grouping that the grammar has no brackets for.
pub fn print<T: Print>(tree: &T) -> Result<String, PrintError> {
    checked(tree, T::__FOREIGN, &read_back(tree))
}

/// The [`ReadBack`] of `tree`.
pub(crate) fn read_back<T: Print>(tree: &T) -> impl Fn(SortId, &str) -> Result<bool, ParseError> {
    |sort, text| Ok(compare::eq(tree, &tree.__language().parse::<T>(sort, text, &Limits::default())?, &[]))
}

/// Parses a text as a sort, and tells whether it gives the tree that was printed.
pub(crate) type ReadBack<'a> = &'a dyn Fn(SortId, &str) -> Result<bool, ParseError>;

#[inline]
pub(crate) fn checked(
    tree: &dyn Reflect,
    foreign: &[ForeignDisplay],
    reads_back: ReadBack,
) -> Result<String, PrintError> {
    let job = Job::new(tree, foreign, Purpose::Check);
    let written = ambiguity::settle(job);
    let (language, sort) = (tree.__language(), job.sort);
    let name = &language.parser().grammar.sorts[sort];
    let reason = match written.problem {
        Some(problem) => problem,
        None if name.generic => format!("this instance of `{}` has no parser; name it with a `type` item", name.name),
        None => match reads_back(sort, &written.text) {
            Ok(true) => return Ok(written.text),
            Ok(false) => format!("{} parses to another tree", crate::support::wording::quoted(&written.text)),
            Err(error) => format!("{} does not parse: {error}", crate::support::wording::quoted(&written.text)),
        },
    };
    Err(PrintError { reason })
}

/// The text of `tree`, laid out for lines of `width` columns.
///
/// A production that fits stays on one line, with its `\n` as blanks and its `@soft` as nothing. Otherwise they all
/// break, and those inside `[ … ]` are indented by 4. To fit, it must have no `@hard`, and leave room for the text that
/// follows it up to the next break. A chain of infix operators on one level breaks as one production. Indentation stops
/// growing at 1,024 columns.
///
/// It takes linear time, unless the grammar is ambiguous. Then the text is read back, to find the brackets that an
/// ambiguity calls for.
pub fn pretty<T: Print>(tree: &T, width: usize) -> String {
    laid_out(tree, T::__FOREIGN, width)
}

#[inline]
pub(crate) fn laid_out(tree: &dyn Reflect, foreign: &[ForeignDisplay], width: usize) -> String {
    let (job, language) = (Job::new(tree, foreign, Purpose::LayOut), tree.__language());
    let (written, page) = (
        ambiguity::settle(job),
        layout::Page { printer: plan::Printer::of(language), width, line_end: "\n", is_file: false },
    );
    breaks::lay_out_safely(language.parser(), job.sort, &written.text, &written.marks, page)
}
