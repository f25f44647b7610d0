//! Turns the value of an antiquotation into the wrapper that a constructor of an extern sort takes.
//!
//! Unlike those of other sorts, these values may lack `Clone`. So a borrowed value and a moved one each have a
//! trait. Their parameter `Via` names the kind of conversion, which keeps the impls apart.

use crate::run_time::values::splice::{Behind, Diverging, Returns};
use std::marker::PhantomData;
use std::rc::Rc;
use std::sync::Arc;

/// A wrapper that an `A` stands for. Each impl has a number of its own, so that they cannot conflict if two sorts
/// turn out to have one type.
pub trait Takes<A, const N: usize> {
    /// Wraps the value.
    fn take(value: A) -> Self;
}

impl Takes<bool, 0> for bool {
    #[inline]
    fn take(value: bool) -> bool {
        value
    }
}

/// Tells whether `T` is `String`, perhaps under another name. The inherent constant hides that of [`NoString`].
pub struct Probe<T>(PhantomData<T>);

impl Probe<String> {
    /// It is.
    pub const IS_STRING: bool = true;
}

/// The answer of [`Probe`] for any other type.
pub trait NoString {
    /// It is not.
    const IS_STRING: bool = false;
}

impl<T> NoString for Probe<T> {}

/// A token takes a `String` for its text. If that is its own type, a second impl of [`Takes`] would make the
/// splice ambiguous, so that impl is for a type which nobody has.
pub trait OwnedText<const IS_STRING: bool> {
    /// What the impl is for.
    type Type: AsRef<str>;
}

impl OwnedText<false> for () {
    type Type = String;
}

impl OwnedText<true> for () {
    type Type = Unused;
}

/// See [`OwnedText`].
pub enum Unused {}

impl AsRef<str> for Unused {
    #[inline]
    fn as_ref(&self) -> &str {
        match *self {}
    }
}

/// The wrapper of a token, whose quoted value is an `L`.
pub trait Quoted<L> {
    /// Makes one.
    fn quoted(literal: L) -> Self;
}

/// A quoted token.
#[inline]
pub fn quoted<S: Quoted<L>, L>(literal: L) -> S {
    S::quoted(literal)
}

/// The value is converted by the impl of [`Takes`] with this number.
pub struct Taken<const N: usize>;
/// The value is an `Option` or a sequence, and what it holds is converted by `Via`.
pub struct Inside<Via>(PhantomData<Via>);

/// A value whose clone can stand for an `S`.
#[diagnostic::on_unimplemented(
    message = "cannot splice a clone of `{Self}` where the language has `{S}`",
    label = "this does not stand for `{S}`, or lacks `Clone`",
    note = "`#x` clones a value of the sort's type, or one that reaches the sort by exactly one chain of one-field productions with no terminals",
    note = "to move a value that lacks `Clone`, write `#(x)`; to say which sort or token it is, write `#(x: Sort)`"
)]
pub trait Cloned<S, Via> {
    /// The clone as an `S`.
    fn cloned(&self) -> S;
}

/// A value that can be given away for an `S`.
#[diagnostic::on_unimplemented(
    message = "cannot splice `{Self}` where the language has `{S}`",
    label = "this does not stand for `{S}`",
    note = "a spliced value has the sort's type, or reaches the sort by exactly one chain of one-field productions with no terminals",
    note = "behind a reference, `Rc` or `Arc`, it needs `Clone`; to say which sort or token it is, write `#(x: Sort)`"
)]
pub trait Moved<S, Via> {
    /// The value as an `S`.
    fn moved(self) -> S;
}

#[diagnostic::do_not_recommend]
impl<S: Takes<A, N>, A: Clone, const N: usize> Cloned<S, Taken<N>> for A {
    #[inline]
    fn cloned(&self) -> S {
        S::take(self.clone())
    }
}

#[diagnostic::do_not_recommend]
impl<S: Takes<A, N>, A, const N: usize> Moved<S, Taken<N>> for A {
    #[inline]
    fn moved(self) -> S {
        S::take(self)
    }
}

macro_rules! pointers {
    ($($pointer:ty),*; $($shared:ty),*) => {
        $(#[diagnostic::do_not_recommend]
        impl<S, Via, X: Cloned<S, Via> + ?Sized> Cloned<S, Behind<Via>> for $pointer {
            #[inline]
            fn cloned(&self) -> S {
                X::cloned(self)
            }
        })*
        $(#[diagnostic::do_not_recommend]
        impl<S, Via, X: Cloned<S, Via> + ?Sized> Moved<S, Behind<Via>> for $shared {
            #[inline]
            fn moved(self) -> S {
                X::cloned(&self)
            }
        })*
    };
}
pointers!(&X, &mut X, Box<X>, Rc<X>, Arc<X>; &X, &mut X, Rc<X>, Arc<X>);

#[diagnostic::do_not_recommend]
impl<S, Via, X: Moved<S, Via>> Moved<S, Behind<Via>> for Box<X> {
    #[inline]
    fn moved(self) -> S {
        X::moved(*self)
    }
}

#[diagnostic::do_not_recommend]
impl<S, Via, X: Cloned<S, Via>> Cloned<Option<S>, Inside<Via>> for Option<X> {
    fn cloned(&self) -> Option<S> {
        self.as_ref().map(X::cloned)
    }
}

#[diagnostic::do_not_recommend]
impl<S, Via, X: Moved<S, Via>> Moved<Option<S>, Inside<Via>> for Option<X> {
    fn moved(self) -> Option<S> {
        self.map(X::moved)
    }
}

macro_rules! sequences {
    ($([$($parameter:tt)*] $sequence:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<S, Via, X: Cloned<S, Via>, $($parameter)*> Cloned<Vec<S>, Inside<Via>> for $sequence {
            fn cloned(&self) -> Vec<S> {
                self.into_iter().map(X::cloned).collect()
            }
        }
    )*};
}
sequences!([] [X], [] Vec<X>, [const N: usize] [X; N], [] super::Elements<'_, X>);

#[diagnostic::do_not_recommend]
impl<S, Via, X: Moved<S, Via>> Moved<Vec<S>, Inside<Via>> for Vec<X> {
    fn moved(self) -> Vec<S> {
        elements(self)
    }
}

/// This lets `#(todo!())` compile.
#[diagnostic::do_not_recommend]
impl<S> Moved<S, Diverging> for <fn() -> ! as Returns>::Output {
    fn moved(self) -> S {
        self
    }
}

/// Splices `#x` and `#?x`.
#[inline]
pub fn cloned<S, Via, X: Cloned<S, Via> + ?Sized>(value: &X) -> S {
    value.cloned()
}

/// Splices `#(x)` and `#?(x)`.
#[inline]
pub fn moved<S, Via, X: Moved<S, Via>>(value: X) -> S {
    value.moved()
}

/// Splices `#..xs`.
pub fn elements<S, Via, X: Moved<S, Via>>(values: impl IntoIterator<Item = X>) -> Vec<S> {
    values.into_iter().map(X::moved).collect()
}
