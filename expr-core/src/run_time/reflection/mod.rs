//! The untyped view of generated trees, and all that is written once on top of it: equality, order, hashing,
//! `Debug`, traversal and rewriting.
//!
//! Nothing here recurses without a bound on the depth of a tree.

pub mod compare;
pub mod debug;
mod descendants;
mod language;
pub mod marks;
pub mod order;
pub mod reflect;
mod rewrite;
mod subterm;
mod walk;

pub use descendants::Descendants;
pub use language::Language;
pub use rewrite::NormalizeError;
pub use subterm::Subterm;

use reflect::{Reflect, Value, unbox};
use rewrite::Reach;
use std::convert::Infallible;
use std::fmt::Debug;
use std::ops::Range;

/// Traversal and rewriting, for every sort that `conctype!` declares.
///
/// Each method picks out the values of one sort or token `S`, and passes through all other sorts, sequences
/// and optional parts. None of them uses the call stack for the depth of a tree.
///
/// What is unchanged stays shared with `self`. A node whose children change keeps its span and its data. What a
/// rule returns gets the span of the node that it replaces, wherever it has none.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a sort declared with `conctype!`")]
pub trait Term: Reflect + Value + Clone {
    /// Every `S` in the tree, itself included: parents first, left to right.
    fn descendants<S: Subterm>(&self) -> Descendants<'_, S> {
        Descendants::all(self)
    }

    /// Each `S` below the root that is inside no other such `S`, left to right.
    fn children<S: Subterm>(&self) -> impl Iterator<Item = &S> {
        Descendants::nearest(self)
    }

    /// Replaces each of the [`children`](Self::children) by what `rule` makes of it.
    ///
    /// A pass that works from the top down handles its own cases, and calls this with itself for all others.
    #[must_use]
    fn map_children<S: Subterm>(&self, mut rule: impl FnMut(&S) -> S) -> Self {
        let Ok(tree) = self.try_map_children(|child: &S| Ok::<S, Infallible>(rule(child)));
        tree
    }

    /// [`map_children`](Self::map_children), for a rule that can fail.
    ///
    /// # Errors
    /// The first that `rule` gives. It is not called again after that.
    fn try_map_children<S: Subterm, E>(&self, mut rule: impl FnMut(&S) -> Result<S, E>) -> Result<Self, E> {
        rewrite::apply(self, Reach::Children, &mut |child: &S| rule(child).map(Some))
    }

    /// Applies `rule` once to every `S`, children first. Where it gives `None`, the value stays.
    #[must_use]
    fn rewrite<S: Subterm>(&self, mut rule: impl FnMut(&S) -> Option<S>) -> Self {
        let Ok(tree) = self.try_rewrite(|value: &S| Ok::<_, Infallible>(rule(value)));
        tree
    }

    /// [`rewrite`](Self::rewrite), for a rule that can fail.
    ///
    /// # Errors
    /// The first that `rule` gives. It is not called again after that.
    fn try_rewrite<S: Subterm, E>(&self, mut rule: impl FnMut(&S) -> Result<Option<S>, E>) -> Result<Self, E> {
        rewrite::apply(self, Reach::All, &mut rule)
    }

    /// Applies `rule`, innermost first, until it applies nowhere.
    ///
    /// # Errors
    /// If `rule` gives `Some` more than `max_steps` times.
    fn normalize<S: Subterm>(
        &self,
        max_steps: usize,
        mut rule: impl FnMut(&S) -> Option<S>,
    ) -> Result<Self, NormalizeError> {
        rewrite::to_normal_form(self, max_steps, &mut rule)
    }

    /// The tree with `span` on its root, and on the nodes under that which have none, down to those that have one.
    ///
    /// The language must have `#![spans]`.
    #[must_use]
    fn with_span(&self, span: Range<usize>) -> Self
    where
        Self: Spanned,
    {
        unbox(rewrite::with_span(self.__boxed(), span.into()))
    }
}

/// A sort of a language with `#![spans]`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no spans",
    label = "this needs a span in each node",
    note = "add `#![spans]` to the options of its `conctype!`"
)]
#[doc(hidden)]
pub trait Spanned {}

/// What the type in `#[data(…)]` must offer.
#[diagnostic::on_unimplemented(message = "the data of a sort must be `Clone + Default + Debug`, and `{Self}` is not")]
#[doc(hidden)]
pub trait Data: Sized {
    /// [`Default::default`].
    fn blank() -> Self;

    /// [`Clone::clone`].
    fn copy(&self) -> Self;

    /// The value, for `Debug`.
    fn shown(&self) -> &dyn Debug;
}

#[diagnostic::do_not_recommend]
impl<T: Clone + Default + Debug> Data for T {
    #[inline]
    fn blank() -> Self {
        Self::default()
    }

    #[inline]
    fn copy(&self) -> Self {
        self.clone()
    }

    fn shown(&self) -> &dyn Debug {
        self
    }
}

#[diagnostic::do_not_recommend]
impl<T: Term> Subterm for T {
    #[doc(hidden)]
    const __IS_TOKEN: bool = false;

    #[doc(hidden)]
    fn __into_tree(self) -> Option<Box<dyn Reflect>> {
        Some(Box::new(self))
    }
}
