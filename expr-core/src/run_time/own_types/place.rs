//! Fits the value of a field to its place in a template. The compiler infers the type of the place, and so
//! picks the impl. Where there is none, the trait's message names the cure.

use std::ops::{Deref, Index};
use std::rc::Rc;
use std::sync::Arc;

/// A place for one `T`.
#[diagnostic::on_unimplemented(
    message = "this field has the type `{T}`, and its place in the template has the type `{Self}`",
    label = "this does not fit its place",
    note = "the place must be `{T}`, or a `Box`, `Rc` or `Arc` of it",
    note = "give a token another type as in `token Int: u32;`, or convert the value with `#[via(build, view)]`"
)]
pub trait Holds<T> {
    /// Fills the place.
    fn put(value: T) -> Self;

    /// What it holds.
    fn get(&self) -> &T;
}

#[diagnostic::do_not_recommend]
impl<T> Holds<T> for T {
    #[inline(always)]
    fn put(value: T) -> T {
        value
    }

    #[inline(always)]
    fn get(&self) -> &T {
        self
    }
}

macro_rules! pointers {
    ($($pointer:ident),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T> Holds<T> for $pointer<T> {
            #[inline(always)]
            fn put(value: T) -> Self {
                Self::new(value)
            }

            #[inline(always)]
            fn get(&self) -> &T {
                self
            }
        }
    )*};
}
pointers!(Box, Rc, Arc);

/// A place for a sequence of `T`.
#[diagnostic::on_unimplemented(
    message = "this field is a sequence of `{T}`, and its place in the template has the type `{Self}`",
    label = "this does not fit its place",
    note = "the place must be collected from `{T}` and deref to `[{T}]`, as a `Vec` does",
    note = "for a collection that has no such slice, as `Vec<Box<{T}>>` has none, mark the field `#[indexed]`"
)]
pub trait HoldsSlice<T> {
    /// Fills the place.
    fn put(values: Vec<T>) -> Self;

    /// What it holds.
    fn get(&self) -> &[T];
}

#[diagnostic::do_not_recommend]
impl<T, C: FromIterator<T> + DerefsTo<[T]>> HoldsSlice<T> for C {
    #[inline]
    fn put(values: Vec<T>) -> C {
        values.into_iter().collect()
    }

    #[inline(always)]
    fn get(&self) -> &[T] {
        self
    }
}

/// [`Deref`] with its target as a parameter. A wrong target is then a missing impl, which gets our message.
pub trait DerefsTo<T: ?Sized>: Deref<Target = T> {}

impl<C: Deref> DerefsTo<C::Target> for C {}

/// A place for an `#[indexed]` sequence of `T`.
#[diagnostic::on_unimplemented(
    message = "this field is an `#[indexed]` sequence of `{T}`, and its place in the template has the type `{Self}`",
    label = "this does not fit its place",
    note = "the place must have `len`, `Index<usize>` and `FromIterator`, with `{T}` or a pointer to one as its element; if not, use `#[via(build, view)]`"
)]
pub trait HoldsIndexed<T> {
    /// Fills the place.
    fn put(values: Vec<T>) -> Self;

    /// The first `len` of what it holds.
    fn get(&self, len: usize) -> super::Elements<'_, T>;
}

#[diagnostic::do_not_recommend]
impl<T, C: Index<usize, Output: Holds<T> + Sized + 'static> + FromIterator<C::Output>> HoldsIndexed<T> for C {
    fn put(values: Vec<T>) -> C {
        values.into_iter().map(C::Output::put).collect()
    }

    #[inline]
    fn get(&self, len: usize) -> super::Elements<'_, T> {
        super::Elements::new(self, len)
    }
}

/// A place for an optional part, whose inner place is a `P`.
#[diagnostic::on_unimplemented(
    message = "this field is optional, and its place in the template has the type `{Self}`",
    label = "this does not fit its place",
    note = "the place must be an `Option`; if it is not, write one production with the part and one without"
)]
pub trait HoldsOption<P> {
    /// Fills the place.
    fn put(value: Option<P>) -> Self;

    /// What it holds.
    fn get(&self) -> Option<&P>;
}

#[diagnostic::do_not_recommend]
impl<P> HoldsOption<P> for Option<P> {
    #[inline(always)]
    fn put(value: Self) -> Self {
        value
    }

    #[inline(always)]
    fn get(&self) -> Option<&P> {
        self.as_ref()
    }
}

/// A place that `_` can fill.
#[diagnostic::on_unimplemented(
    message = "`_` builds a default value, and `{Self}` has none",
    label = "this needs `Default`",
    note = "implement `Default`, or give the value as in `_ = expression`"
)]
pub trait Blank {
    /// The default.
    fn blank() -> Self;
}

#[diagnostic::do_not_recommend]
impl<T: Default> Blank for T {
    #[inline]
    fn blank() -> T {
        T::default()
    }
}

/// The type of a token that keeps its text.
#[diagnostic::on_unimplemented(
    message = "a token that keeps its text cannot have the type `{Self}`",
    label = "this needs `From<&str>` and `AsRef<str>`",
    note = "implement both, or put `#[via(build, view)]` on the token, with `fn(&str) -> {Self}` and `fn(&{Self}) -> Option<String>`"
)]
pub trait TokenText {
    /// Makes one.
    fn from_text(text: &str) -> Self;

    /// Its text.
    fn text(&self) -> &str;
}

#[diagnostic::do_not_recommend]
impl<T: for<'a> From<&'a str> + AsRef<str>> TokenText for T {
    #[inline]
    fn from_text(text: &str) -> T {
        text.into()
    }

    #[inline]
    fn text(&self) -> &str {
        self.as_ref()
    }
}
