//! Splices values for type parameters. Any type at all may be the argument, so a trait cannot choose the
//! conversion.

use super::Splice;
use crate::run_time::values::Node;
use std::cell::Cell;
use std::marker::PhantomData;
use std::ops::Deref;

/// A value for a type parameter. Method lookup chooses the conversion: it tries `value` on `Param`, then on
/// [`Pointer`], and then on [`Plain`], since each derefs to the next. So a reference or a `Node` is seen
/// through, and anything else is taken as it is.
pub struct Param<X>(Pointer<X>);

/// The second step of [`Param`].
pub struct Pointer<X>(Plain<X>);

/// The last step of [`Param`].
pub struct Plain<X>(Cell<Option<X>>);

/// Starts the lookup.
pub fn param<X>(value: X) -> Param<X> {
    Param(Pointer(Plain(Cell::new(Some(value)))))
}

impl<X> Deref for Param<X> {
    type Target = Pointer<X>;

    fn deref(&self) -> &Pointer<X> {
        &self.0
    }
}

impl<X> Deref for Pointer<X> {
    type Target = Plain<X>;

    fn deref(&self) -> &Plain<X> {
        &self.0
    }
}

impl<X: Clone> Param<&Node<X>> {
    /// What the node holds.
    pub fn value(&self) -> X {
        X::clone(self.0.0.value())
    }
}

impl<X: Clone> Param<&&X> {
    /// What the inner reference points to.
    pub fn value(&self) -> X {
        X::clone(self.0.0.value())
    }
}

impl<X: Clone> Pointer<&X> {
    /// What the reference points to.
    pub fn value(&self) -> X {
        X::clone(self.0.value())
    }
}

impl<X: Clone> Pointer<Node<X>> {
    /// What the node holds.
    pub fn value(&self) -> X {
        X::clone(&self.0.value())
    }
}

impl<X> Plain<X> {
    /// The value itself.
    pub fn value(&self) -> X {
        self.0.take().expect("an antiquotation is used once")
    }
}

/// A sort that just one of its type parameters reaches by a chain of one-field productions.
#[doc(hidden)]
#[diagnostic::on_unimplemented(
    message = "cannot splice `{T}` where the language has `{Self}`",
    label = "this stands neither for `{Self}` nor for its type argument"
)]
pub trait FromParam<T> {
    /// Wraps the value in that chain.
    fn from_param(value: T) -> Self;
}

/// A value for a sort `S` that has [`FromParam`]. Method lookup first tries to splice it as for any sort, and
/// otherwise takes it for the type argument.
pub struct Chained<S, Via, X>(Argument<S, X>, PhantomData<Via>);

/// The last step of [`Chained`].
pub struct Argument<S, X>(Plain<X>, PhantomData<S>);

/// Starts the lookup.
pub fn chained<S, Via, X>(value: X) -> Chained<S, Via, X> {
    Chained(Argument(Plain(Cell::new(Some(value))), PhantomData), PhantomData)
}

impl<S, X> Deref for Chained<S, (), X> {
    type Target = Argument<S, X>;

    fn deref(&self) -> &Argument<S, X> {
        &self.0
    }
}

impl<S, Via, X: Splice<S, Via>> Chained<S, Via, X> {
    /// The value, spliced as for any sort.
    #[track_caller]
    pub fn value(self) -> S {
        self.0.0.value().into_spliced()
    }
}

impl<S, X> Argument<S, X> {
    /// The value, as the type argument.
    pub fn value(&self) -> S
    where
        S: FromParam<X>,
    {
        S::from_param(self.0.value())
    }
}
