//! Splices sequences with `#..`, and optional parts with `#?`.

use super::{Behind, Same, Splice};
use crate::run_time::values::Seq;
use std::marker::PhantomData;

/// Splices `#..(…)`.
#[track_caller]
pub fn elements<S, Via, X: Splice<S, Via>>(values: impl IntoIterator<Item = X>) -> Vec<S> {
    values.into_iter().map(X::into_spliced).collect()
}

/// Splices `#?x`.
#[track_caller]
pub fn optional<S, Via, X: Splice<S, Via>>(value: Option<&X>) -> Option<S> {
    value.map(X::splice)
}

/// The value of `#?x`.
#[diagnostic::on_unimplemented(
    message = "cannot splice `{Self}` with `#?`, which takes an `Option`",
    label = "not an `Option`"
)]
#[doc(hidden)]
pub trait Optional<X> {
    /// What it holds.
    fn inner(&self) -> Option<&X>;
}

#[diagnostic::do_not_recommend]
impl<X> Optional<X> for Option<X> {
    fn inner(&self) -> Option<&X> {
        self.as_ref()
    }
}

#[diagnostic::do_not_recommend]
impl<X, O: Optional<X>> Optional<X> for &O {
    fn inner(&self) -> Option<&X> {
        O::inner(self)
    }
}

#[diagnostic::do_not_recommend]
impl<X, O: Optional<X>> Optional<X> for &mut O {
    fn inner(&self) -> Option<&X> {
        O::inner(self)
    }
}

/// The value of `#..xs`: a collection, behind any number of references. `Via` counts them.
#[diagnostic::on_unimplemented(
    message = "cannot splice `{Self}` with `#..`, which borrows a collection",
    label = "not a collection",
    note = "to splice an iterator, write `#..(…)`"
)]
#[doc(hidden)]
pub trait Collection<'a, X, Via> {
    /// Its borrowed elements. With an associated type here, the compiler would report each mistake twice.
    fn items(&'a self) -> Vec<X>;
}

#[diagnostic::do_not_recommend]
impl<'a, X, C: ?Sized + 'a> Collection<'a, X, Same> for C
where
    &'a C: IntoIterator<Item = X>,
{
    fn items(&'a self) -> Vec<X> {
        self.into_iter().collect()
    }
}

macro_rules! borrowed_collections {
    ($($reference:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<'a, X, Via, C: Collection<'a, X, Via> + ?Sized> Collection<'a, X, Behind<Via>> for $reference {
            fn items(&'a self) -> Vec<X> {
                C::items(self)
            }
        }
    )*};
}
borrowed_collections!(&C, &mut C, std::rc::Rc<C>, std::sync::Arc<C>);

/// The sequence of a production, from runs of elements.
///
/// # Panics
/// If there are no elements, and the `+` sequence of the production `needs_one` must have some.
#[track_caller]
pub fn sequence<S, const N: usize>(runs: [Vec<S>; N], needs_one: Option<&str>) -> Seq<S> {
    joined(runs, needs_one).into()
}

/// The same as a `Vec`, for an extern sort.
///
/// # Panics
/// As [`sequence`] does.
#[track_caller]
pub fn joined<S, const N: usize>(runs: [Vec<S>; N], needs_one: Option<&str>) -> Vec<S> {
    let elements: Vec<S> = runs.into_iter().flatten().collect();
    match needs_one {
        Some(production) => non_empty(elements, production),
        None => elements,
    }
}

/// The field of a `+` sequence.
///
/// # Panics
/// If the sequence is there, and has no element.
#[track_caller]
pub fn non_empty<F: SequenceField>(field: F, production: &str) -> F {
    assert!(!field.is_empty_sequence(), "an empty splice leaves the `+` sequence of `{production}` with no element");
    field
}

/// A sequence in any number of optional parts.
#[doc(hidden)]
pub trait SequenceField {
    /// Whether the sequence is there, and has no element.
    fn is_empty_sequence(&self) -> bool;
}

impl<S> SequenceField for Seq<S> {
    fn is_empty_sequence(&self) -> bool {
        self.is_empty()
    }
}

impl<S> SequenceField for Vec<S> {
    fn is_empty_sequence(&self) -> bool {
        self.is_empty()
    }
}

impl<F: SequenceField> SequenceField for Option<F> {
    fn is_empty_sequence(&self) -> bool {
        self.as_ref().is_some_and(F::is_empty_sequence)
    }
}

/// The value is a slice, and each element is converted by `Via`.
pub struct Each<Via>(PhantomData<Via>);

/// What can fill a whole sequence, under `#?`.
#[doc(hidden)]
pub trait Slice: AsRef<[Self::Element]> {
    /// What it holds.
    type Element;
}

impl<X> Slice for [X] {
    type Element = X;
}

impl<X> Slice for Vec<X> {
    type Element = X;
}

impl<X, const N: usize> Slice for [X; N] {
    type Element = X;
}

#[diagnostic::do_not_recommend]
impl<S, Via, C: Slice<Element: Splice<S, Via>> + ?Sized> Splice<Seq<S>, Each<Via>> for C {
    fn splice(&self) -> Seq<S> {
        self.as_ref().iter().map(C::Element::splice).collect()
    }
}
