//! Turns the value of an antiquotation into what its place in the tree needs.

mod param;
mod parts;

pub use param::{FromParam, chained, param};
pub use parts::{Collection, Optional, elements, joined, non_empty, optional, sequence};

use super::{Float, Ident, Node, Str};
use std::borrow::Cow;
use std::marker::PhantomData;

/// A value that can stand for an `S`. The impls would overlap without `Via`, which names the kind of
/// conversion. Type inference picks it.
#[diagnostic::on_unimplemented(
    message = "cannot splice `{Self}` where the language has `{S}`",
    label = "this does not stand for `{S}`",
    note = "a spliced value is `{S}`, a reference to it, its `Node`, or a value that reaches it by exactly one chain of one-field productions with no terminals",
    note = "to say which sort or token the value is, write `#(x: Sort)`; a collection takes `#..xs`, and an `Option` `#?x`"
)]
#[doc(hidden)]
pub trait Splice<S, Via> {
    /// The value as an `S`.
    #[track_caller]
    fn splice(&self) -> S;

    /// The same, with no clone where the value can be moved.
    #[inline]
    #[track_caller]
    fn into_spliced(self) -> S
    where
        Self: Sized,
    {
        self.splice()
    }
}

/// A sort that an `A` reaches by exactly one chain of one-field productions.
#[doc(hidden)]
pub trait Lift<A> {
    /// Wraps the value in that chain.
    fn lift(value: A) -> Self;
}

/// `Int`, or a sort that it reaches.
#[doc(hidden)]
pub trait FromInt {
    /// Makes one.
    fn from_int(value: i64) -> Self;
}

/// `Float`, or a sort that it reaches.
#[doc(hidden)]
pub trait FromFloat {
    /// Makes one.
    fn from_float(value: f64) -> Self;
}

/// `Ident` or `Str`, or a sort that just one of them reaches.
#[doc(hidden)]
pub trait FromText {
    /// Makes one.
    fn from_text(value: &str) -> Self;
}

impl FromInt for i64 {
    fn from_int(value: i64) -> Self {
        value
    }
}

impl FromFloat for Float {
    fn from_float(value: f64) -> Self {
        value.into()
    }
}

impl FromText for Ident {
    fn from_text(value: &str) -> Self {
        value.into()
    }
}

impl FromText for Str {
    fn from_text(value: &str) -> Self {
        value.into()
    }
}

/// The value is an `S` already, and is cloned.
pub struct Same;
/// The value is converted by [`Lift`].
pub struct Lifted;
/// The value is a Rust number or string.
pub struct Converted;
/// The expression never returns, as `todo!()` does.
pub struct Diverging;
/// The value is behind a pointer, and is then converted by `Via`.
pub struct Behind<Via>(PhantomData<Via>);

#[diagnostic::do_not_recommend]
impl<S: Clone> Splice<S, Same> for S {
    #[inline]
    fn splice(&self) -> S {
        self.clone()
    }

    #[inline]
    fn into_spliced(self) -> S {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<S: Lift<A>, A: Clone> Splice<S, Lifted> for A {
    #[inline]
    fn splice(&self) -> S {
        S::lift(self.clone())
    }

    #[inline]
    fn into_spliced(self) -> S {
        S::lift(self)
    }
}

macro_rules! pointers {
    ($([$($bound:tt)*] $pointer:ty;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<S, Via, X: Splice<S, Via> $($bound)*> Splice<S, Behind<Via>> for $pointer {
            #[inline]
            fn splice(&self) -> S {
                X::splice(self)
            }
        }
    )*};
}
pointers! {
    [+ ?Sized] &X;
    [+ ?Sized] &mut X;
    [+ ?Sized] Box<X>;
    [+ ?Sized] std::rc::Rc<X>;
    [+ ?Sized] std::sync::Arc<X>;
    [+ ?Sized + ToOwned] Cow<'_, X>;
    [] Node<X>;
}

macro_rules! conversions {
    ($target:ident: $($type:ty),* => |$this:ident| $convert:expr) => {$(
        #[diagnostic::do_not_recommend]
        impl<S: $target> Splice<S, Converted> for $type {
            #[inline]
            fn splice(&self) -> S {
                let $this = self;
                $convert
            }
        }
    )*};
}
conversions!(FromInt: i8, i16, i32, u8, u16, u32 => |value| S::from_int((*value).into()));
conversions!(FromInt: i128, isize, u64, u128, usize => |value| match i64::try_from(*value) {
    Ok(value) => S::from_int(value),
    Err(_) => panic!("cannot splice {value} as an `Int`, which is an i64"),
});
conversions!(FromFloat: f32 => |value| S::from_float((*value).into()));
conversions!(FromFloat: f64 => |value| S::from_float(*value));
conversions!(FromText: str, String => |value| S::from_text(value));

/// The only way to name the type `!` on stable Rust.
#[doc(hidden)]
pub trait Returns {
    /// What the function returns.
    type Output;
}

impl<T> Returns for fn() -> T {
    type Output = T;
}

/// This lets `#(todo!())` compile.
#[diagnostic::do_not_recommend]
impl<S> Splice<S, Diverging> for <fn() -> ! as Returns>::Output {
    fn splice(&self) -> S {
        *self
    }
}

/// Splices `#x`, or `#(…)` with a place expression, which must not be moved.
#[inline]
#[track_caller]
pub fn borrowed<S, Via, X: Splice<S, Via> + ?Sized>(value: &X) -> S {
    value.splice()
}

/// Splices any other `#(…)`.
#[inline]
#[track_caller]
pub fn moved<S, Via, X: Splice<S, Via>>(value: X) -> S {
    value.into_spliced()
}

/// A token that keeps its text.
#[doc(hidden)]
pub trait Leaf {
    /// Makes one from a text that the lexer has checked.
    fn leaf(text: &str) -> Self;
}

impl<T: FromText> Leaf for T {
    fn leaf(text: &str) -> Self {
        T::from_text(text)
    }
}
