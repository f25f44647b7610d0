//! An untyped view of any generated tree, so that each algorithm is written once.

use super::Language;
use super::marks::Marks;
use crate::grammar::SortId;
use crate::run_time::values::{Float, Ident, Node, Seq, Span, Str};
use std::any::Any;
use std::fmt::{Debug, Display};
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// A node of any sort. `conctype!` implements it.
#[doc(hidden)]
pub trait Reflect: Any {
    /// The language that declares the sort.
    fn __language(&self) -> &'static Language;

    /// The declared sort.
    fn __sort(&self) -> SortId;

    /// The index of the variant.
    fn __variant(&self) -> usize;

    /// The field with this index, or [`Field::End`].
    fn __field(&self, index: usize) -> Field<'_>;

    /// The field with this index, if it can hold trees.
    fn __shared_field(&mut self, index: usize) -> Option<&mut dyn SharedField>;

    /// A clone.
    fn __boxed(&self) -> Box<dyn Reflect>;

    /// The views of the instances that this sort builds from its own type parameters, such as the `List<T>` in
    /// a field of type `Tree<List<T>>`.
    fn __views(&self) -> &'static [View] {
        &[]
    }

    /// The field with this index, under its layers of `Option`, if it can hold tokens that keep their text.
    fn __leaf(&self, _index: usize) -> Option<&dyn Any> {
        None
    }

    /// The same, or the span.
    fn __leaf_mut(&mut self, _index: usize) -> Option<&mut dyn Any> {
        None
    }

    /// The value of `#[data]`. It is not among the fields.
    fn __data(&self) -> Option<&dyn Debug> {
        None
    }

    /// What the marks of the variant say about names.
    fn __marks(&self) -> Option<&'static Marks> {
        None
    }
}

impl dyn Reflect {
    /// Its fields, and then its span.
    #[inline]
    pub(crate) fn fields(&self) -> impl Iterator<Item = Field<'_>> {
        (0..).map(|index| self.__field(index)).take_while(|field| !matches!(field, Field::End))
    }
}

/// One field of a node. The layers of `Option` that are present are passed over.
#[derive(Clone, Copy)]
pub enum Field<'a> {
    /// A value.
    One(ValueRef<'a>),
    /// A sequence.
    Many(Elements<'a>),
    /// A flag, and how many layers of `Some` are around it.
    Flag(bool, usize),
    /// The layer of `Option` with this index, from the outside, is `None`.
    Absent(usize),
    /// The span.
    Span(Span),
    /// There are no more fields.
    End,
}

/// One value in a tree.
#[derive(Clone, Copy)]
pub enum ValueRef<'a> {
    /// A node.
    Tree(&'a dyn Reflect),
    /// An `Int`.
    Int(i64),
    /// A `Bool`.
    Bool(bool),
    /// A `Float`.
    Float(Float),
    /// An `Ident`, a `Str` or a declared token.
    Text(&'a str),
    /// The value of an `opaque` type.
    Opaque(&'a dyn Opaque),
    /// A value whose type a [`View`] may recognise.
    Any(&'a dyn Any),
}

/// A sort or token.
#[doc(hidden)]
pub trait Value: 'static {
    /// Its untyped view.
    fn item(&self) -> ValueRef<'_>;
}

macro_rules! values {
    ($($type:ty: $this:ident => $item:expr;)*) => {$(
        impl Value for $type {
            #[inline]
            fn item(&$this) -> ValueRef<'_> {
                $item
            }
        }
    )*};
}
values! {
    i64: self => ValueRef::Int(*self);
    bool: self => ValueRef::Bool(*self);
    Float: self => ValueRef::Float(*self);
    Ident: self => ValueRef::Text(self);
    Str: self => ValueRef::Text(self);
}

/// What an `opaque` type must offer.
#[diagnostic::on_unimplemented(
    message = "an opaque type must be `Clone + Eq + Hash + Debug + Display`, and `{Self}` is not"
)]
#[doc(hidden)]
pub trait Opaque: Any + Debug + Display {
    /// `==`, with a value of the same type.
    fn equals(&self, other: &dyn Any) -> bool;

    /// [`Hash::hash`].
    fn feed(&self, state: &mut dyn Hasher);
}

impl<T: Any + Clone + Eq + Hash + Debug + Display> Opaque for T {
    fn equals(&self, other: &dyn Any) -> bool {
        other.downcast_ref() == Some(self)
    }

    fn feed(&self, mut state: &mut dyn Hasher) {
        self.hash(&mut state);
    }
}

/// Gives the untyped view of a value, if it has one particular type. The value in a field of a type parameter
/// is only known as `dyn Any`, so each view is tried on it.
pub type View = fn(&dyn Any) -> Option<ValueRef<'_>>;

/// The [`View`] of a sort or token.
pub fn view<T: Value>(value: &dyn Any) -> Option<ValueRef<'_>> {
    value.downcast_ref().map(T::item)
}

/// The [`View`] of an opaque type.
pub fn view_opaque<T: Opaque>(value: &dyn Any) -> Option<ValueRef<'_>> {
    value.downcast_ref::<T>().map(|value| ValueRef::Opaque(value))
}

/// The [`View`] that recognises nothing.
pub fn no_view(_: &dyn Any) -> Option<ValueRef<'_>> {
    None
}

/// Recognises the values that can stand for type parameters, anywhere below one root.
#[derive(Clone, Copy)]
pub(crate) struct Views {
    language: &'static Language,
    own: &'static [View],
    wanted: View,
}

impl Views {
    pub fn of(root: &dyn Reflect) -> Self {
        Self { language: root.__language(), own: root.__views(), wanted: no_view }
    }

    /// Also recognises `T`, which may belong to another language.
    pub fn with<T: Value>(self) -> Self {
        Self { wanted: view::<T>, ..self }
    }

    /// Replaces a [`ValueRef::Any`] by what it is, unless its type is from outside the language.
    #[inline]
    pub fn resolve<'a>(&self, item: ValueRef<'a>) -> ValueRef<'a> {
        let ValueRef::Any(value) = item else { return item };
        let mut views = self.language.views.iter().chain(self.own).chain([&self.wanted]);
        views.find_map(|view| view(value)).unwrap_or(item)
    }

    /// The same for a value in `parent`, which may belong to another language than the root does. Then it knows type
    /// arguments that these views do not.
    #[inline]
    pub fn inside<'a>(&self, parent: &dyn Reflect, item: ValueRef<'a>) -> ValueRef<'a> {
        match self.resolve(item) {
            ValueRef::Any(_) => Self::of(parent).resolve(item),
            known => known,
        }
    }

    /// The node that a value in `parent` is, if it is one.
    #[inline]
    pub fn child<'a>(&self, parent: &dyn Reflect, item: ValueRef<'a>) -> Option<&'a dyn Reflect> {
        if let ValueRef::Tree(child) = self.inside(parent, item) { Some(child) } else { None }
    }
}

/// The elements of a sequence.
#[derive(Clone, Copy)]
pub struct Elements<'a>(Source<'a>);

#[derive(Clone, Copy)]
enum Source<'a> {
    Values(&'a dyn Values),
    Any(&'a dyn AnyValues),
}

trait AnyValues {
    fn count(&self) -> usize;
    fn any(&self, index: usize) -> &dyn Any;
}

trait Values: AnyValues {
    fn value(&self, index: usize) -> ValueRef<'_>;
}

impl<T> AnyValues for Seq<T> {
    fn count(&self) -> usize {
        self.len()
    }

    fn any(&self, index: usize) -> &dyn Any {
        &self[index]
    }
}

impl<T: Value> Values for Seq<T> {
    fn value(&self, index: usize) -> ValueRef<'_> {
        self[index].item()
    }
}

impl<'a> Elements<'a> {
    pub(crate) fn len(self) -> usize {
        match self.0 {
            Source::Values(values) => values.count(),
            Source::Any(values) => values.count(),
        }
    }

    pub(crate) fn get(self, index: usize) -> ValueRef<'a> {
        match self.0 {
            Source::Values(values) => values.value(index),
            Source::Any(values) => ValueRef::Any(values.any(index)),
        }
    }
}

impl<'a> Field<'a> {
    /// A field that holds a sort or token.
    #[inline]
    pub fn value<T: Value>(value: &'a T) -> Self {
        Self::One(value.item())
    }

    /// A field that holds a type parameter or an opaque type.
    pub fn any<T: Any>(value: &'a T) -> Self {
        Self::One(ValueRef::Any(value))
    }

    /// A sequence of a sort or token.
    pub fn values<T: Value>(values: &'a Seq<T>) -> Self {
        Self::Many(Elements(Source::Values(values)))
    }

    /// A sequence of a type parameter or an opaque type.
    pub fn anys<T: Any>(values: &'a Seq<T>) -> Self {
        Self::Many(Elements(Source::Any(values)))
    }

    /// How many values it holds.
    pub(crate) fn len(self) -> usize {
        match self {
            Self::One(_) => 1,
            Self::Many(elements) => elements.len(),
            _ => 0,
        }
    }

    /// One of those values.
    pub(crate) fn get(self, index: usize) -> Option<ValueRef<'a>> {
        match self {
            Self::One(item) if index == 0 => Some(item),
            Self::Many(elements) if index < elements.len() => Some(elements.get(index)),
            _ => None,
        }
    }

    /// All of those values.
    #[inline]
    pub(crate) fn items(self) -> impl Iterator<Item = ValueRef<'a>> {
        (0..).map_while(move |index| self.get(index))
    }
}

/// A [`Node`] or [`Seq`] in a field, whose contents a rewrite can replace.
#[doc(hidden)]
pub trait SharedField {
    /// Replaces the contents by as many values of the same type.
    fn set(&mut self, values: Vec<Box<dyn Reflect>>);

    /// Identifies the contents, for as long as they live.
    fn address(&self) -> usize;

    /// Another reference to the contents.
    fn keep(&self) -> Box<dyn SharedField>;

    /// Whether there is no other reference to the contents.
    fn is_last(&self) -> bool;
}

pub(crate) fn unbox<T: Any>(value: Box<dyn Reflect>) -> T {
    *(value as Box<dyn Any>).downcast().expect("a rewrite keeps the type of each value")
}

macro_rules! shared_fields {
    ($($type:ident: $values:ident => $new:expr;)*) => {$(
        impl<T> SharedField for $type<T> {
            fn set(&mut self, $values: Vec<Box<dyn Reflect>>) {
                *self = $new;
            }

            fn address(&self) -> usize {
                Arc::as_ptr(&self.shared).addr()
            }

            fn keep(&self) -> Box<dyn SharedField> {
                Box::new(self.clone())
            }

            fn is_last(&self) -> bool {
                Arc::strong_count(&self.shared) == 1
            }
        }
    )*};
}
shared_fields! {
    Node: values => Self::new(unbox(values.into_iter().next().expect("a node holds one value")));
    Seq: values => values.into_iter().map(unbox).collect();
}
