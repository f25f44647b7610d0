//! Turns the value of an antiquotation into what its place in the tree needs.

use super::{Float, Ident, Node, Seq, Str};
use std::borrow::Cow;
use std::cell::Cell;
use std::marker::PhantomData;
use std::ops::Deref;

/// A value that can stand for an `S`. Inference picks `Via`, which keeps the impls apart.
#[diagnostic::on_unimplemented(
    message = "cannot splice `{Self}` where the language has `{S}`",
    label = "this does not stand for `{S}`",
    note = "a spliced value is `{S}`, a reference to it, its `Node`, or a value that reaches it by exactly one chain of one-field productions with no terminals",
    note = "to say which sort or token the value is, write `#(x: Sort)`; a collection takes `#..xs`, and an `Option` `#?x`"
)]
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
pub trait Lift<A> {
    /// Wraps the value in that chain.
    fn lift(value: A) -> Self;
}

/// `Int`, or a sort that it reaches.
pub trait FromInt {
    /// Makes one.
    fn from_int(value: i64) -> Self;
}

/// `Float`, or a sort that it reaches.
pub trait FromFloat {
    /// Makes one.
    fn from_float(value: f64) -> Self;
}

/// `Ident` or `Str`, or a sort that just one of them reaches.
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

/// By cloning.
pub struct Same;
/// By [`Lift`].
pub struct Lifted;
/// From a Rust number or string.
pub struct Converted;
/// By never having a value.
pub struct Diverging;
/// Element by element, each by `Via`.
pub struct Each<Via>(PhantomData<Via>);
/// Through a pointer, and then by `Via`.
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

/// The only way to name the type `!` on stable Rust.
pub trait Returns {
    /// What the function returns.
    type Output;
}

impl<T> Returns for fn() -> T {
    type Output = T;
}

/// For `#(todo!())`.
#[diagnostic::do_not_recommend]
impl<S> Splice<S, Diverging> for <fn() -> ! as Returns>::Output {
    fn splice(&self) -> S {
        *self
    }
}

/// `#x`, and `#(…)` of a place.
#[inline]
#[track_caller]
pub fn borrowed<S, Via, X: Splice<S, Via> + ?Sized>(value: &X) -> S {
    value.splice()
}

/// Any other `#(…)`.
#[inline]
#[track_caller]
pub fn moved<S, Via, X: Splice<S, Via>>(value: X) -> S {
    value.into_spliced()
}

/// `#..(…)`.
#[track_caller]
pub fn elements<S, Via, X: Splice<S, Via>>(values: impl IntoIterator<Item = X>) -> Vec<S> {
    values.into_iter().map(X::into_spliced).collect()
}

/// `#?x`.
#[track_caller]
pub fn optional<S, Via, X: Splice<S, Via>>(value: Option<&X>) -> Option<S> {
    value.map(X::splice)
}

/// The value of `#?x`.
#[diagnostic::on_unimplemented(
    message = "cannot splice `{Self}` with `#?`, which takes an `Option`",
    label = "not an `Option`"
)]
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
    let elements: Vec<S> = runs.into_iter().flatten().collect();
    if let (Some(production), true) = (needs_one, elements.is_empty()) {
        panic!("an empty splice leaves the `+` sequence of `{production}` with no element");
    }
    elements.into()
}

/// A token that keeps its text.
pub trait Leaf {
    /// One whose text the lexer has checked.
    fn leaf(text: &str) -> Self;
}

impl<T: FromText> Leaf for T {
    fn leaf(text: &str) -> Self {
        T::from_text(text)
    }
}

/// A value for a type parameter. There is no type to aim for, so method lookup decides, step by
/// step: a reference or a `Node` is seen through, and anything else is taken as it is.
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
