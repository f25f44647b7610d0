//! All that generated code refers to, under names that a user's own items cannot hide.

pub use crate::{__with_proptest as with_proptest, __with_serde as with_serde};
pub use core::any::Any;
pub use core::clone::Clone;
pub use core::cmp::{Eq, Ord, Ordering, PartialEq, PartialOrd};
pub use core::convert::{AsRef, From};
pub use core::fmt::{Debug, Display, Formatter, Result as FmtResult};
pub use core::hash::{Hash, Hasher};
pub use core::iter::{ExactSizeIterator, IntoIterator};
pub use core::ops::Range;
pub use core::option::Option::{self, None, Some};
pub use core::primitive::{bool, f64, i64, i128, str, u64, usize};
pub use core::result::Result;
pub use core::str::FromStr;
pub use expr_core::__text_type as text_type;
pub use expr_core::grammar::SortId;
pub use expr_core::grammar::binders::Role;
#[cfg(feature = "proptest")]
pub use expr_core::run_time::companions::proptest::Trees;
pub use expr_core::run_time::own_types::place::{Blank, Holds, HoldsIndexed, HoldsOption, HoldsSlice, TokenText};
pub use expr_core::run_time::own_types::{ExternSort, Parts, splice as own};
pub use expr_core::run_time::parse::{Build, Leaves, many, pop, pop_many, push};
pub use expr_core::run_time::print::{ForeignDisplay, display, foreign_display};
pub use expr_core::run_time::reflection::compare::{eq, foreign_eq, foreign_hash, hash};
pub use expr_core::run_time::reflection::debug::{debug, foreign_debug};
pub use expr_core::run_time::reflection::marks::{FieldMarks, Marks, NameToken};
pub use expr_core::run_time::reflection::reflect::{
    Field, Reflect, SharedField, Value, ValueRef, View, no_view, view, view_opaque,
};
pub use expr_core::run_time::reflection::{Data, Language, Spanned, order};
pub use expr_core::run_time::values::splice::{
    Collection, FromFloat, FromInt, FromParam, FromText, Leaf, Lift, Optional, borrowed, chained, elements, joined,
    moved, non_empty, optional, param, sequence,
};
pub use expr_core::{Binding, Float, Ident, Namespace, Node, ParseError, Print, Seq, Sort, Str, Subterm, Term};
pub use expr_macros::{declare, quotation};
#[cfg(feature = "serde")]
pub use serde::{Deserializer, Serializer};
pub use std::boxed::Box;
pub use std::string::String;
pub use std::vec::Vec;

/// What a declared token holds.
pub type Text = std::sync::Arc<str>;

/// Keeps the items of its first block under the feature `serde`, and otherwise those of its second. A `#[cfg]` in
/// generated code would test the features of the user's crate.
#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_serde {
    ({ $($with:tt)* } else { $($without:tt)* }) => { $($with)* };
}

#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_serde {
    ({ $($with:tt)* } else { $($without:tt)* }) => { $($without)* };
}

/// Keeps its items only under the feature `proptest`.
#[cfg(feature = "proptest")]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_proptest {
    ($($items:tt)*) => { $($items)* };
}

#[cfg(not(feature = "proptest"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __with_proptest {
    ($($items:tt)*) => {};
}

/// Reads a declared token, and checks its text.
#[cfg(feature = "serde")]
pub fn deserialize_token<'de, T: FromStr<Err = ParseError>, D: Deserializer<'de>>(from: D) -> Result<T, D::Error> {
    let text: String = serde::Deserialize::deserialize(from)?;
    text.parse().map_err(|error: ParseError| {
        let wanted = error.expected().concat();
        serde::de::Error::invalid_value(serde::de::Unexpected::Str(&text), &wanted.as_str())
    })
}

/// The `FromStr` of every sort.
pub fn from_str<T: Sort>(text: &str) -> Result<T, ParseError> {
    expr_core::parse_with(text, &expr_core::Limits::default())
}

/// A quoted token that keeps its text.
#[inline]
pub fn leaf<T: Leaf>(text: &str) -> T {
    T::leaf(text)
}

/// A quoted `Float`.
#[inline]
pub const fn float(bits: u64) -> Float {
    Float::__new(f64::from_bits(bits))
}

/// The span of a quoted node.
pub const NO_SPAN: expr_core::Span = expr_core::Span::__NONE;

/// Stands for a quotation that an editor cannot read. A build never calls it.
pub fn unread<T>() -> T {
    unreachable!("the compiler reads every quotation")
}

/// A quoted sequence with no `#..`.
#[inline]
pub fn seq<T, const N: usize>(elements: [T; N]) -> Seq<T> {
    elements.into()
}

/// The elements of a quoted sequence that stand between two `#..`.
#[inline]
pub fn run<T, const N: usize>(elements: [T; N]) -> Vec<T> {
    elements.into()
}

/// `#?x`, for a field that holds a `Node`.
#[inline]
pub fn optional_node<T>(value: Option<T>) -> Option<Node<T>> {
    value.map(Node::new)
}

/// Applies `convert` to each element of a sequence of an extern sort.
#[inline]
pub fn each<A, B>(values: Vec<A>, convert: impl FnMut(A) -> B) -> Vec<B> {
    values.into_iter().map(convert).collect()
}

/// Emits no instruction, but keeps the optimiser from merging the tests before and after it.
///
/// In `#a + #b`, it would merge "is a `Bin`" with "its operator is `+`". Each such arm would then repeat both tests,
/// where a hand-written `match` tests the variant once and jumps by the operator.
#[inline(always)]
pub fn keep_branch() {
    core::sync::atomic::compiler_fence(core::sync::atomic::Ordering::Release);
}

/// Calls the view function of a `#[via]` token. As an argument, a closure needs no types.
#[inline]
pub fn view_text<'a, T, Text: AsRef<str>>(view: impl FnOnce(&'a T) -> Option<Text>, value: &'a T) -> Option<Text> {
    view(value)
}

/// A value that the printer hands back to the language of its extern sort.
pub fn downcast<T: Any>(value: &dyn Any) -> &T {
    value.downcast_ref().expect("a value has the type of its sort")
}

/// The last arm of a `match` that its quotations cover.
#[cold]
#[track_caller]
pub fn uncovered() -> ! {
    panic!("no pattern matches this tree, which has an empty `+` sequence")
}

/// The last arm of the generated code that builds trees.
#[cold]
pub fn no_such_rule() -> ! {
    unreachable!("the tables and the types come from one grammar")
}
