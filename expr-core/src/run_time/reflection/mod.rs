//! The untyped view of generated trees, and all that is written once on top of it: equality, order, hashing,
//! `Debug`, traversal and rewriting.
//!
//! Nothing here recurses without a bound on the depth of a tree.

pub mod compare;
pub mod debug;
mod language;
pub mod order;
pub mod reflect;
mod rewrite;

pub use language::Language;
pub use rewrite::NormalizeError;

use reflect::{Field, Reflect, Value, ValueRef, Views};
use std::any::Any;
use std::marker::PhantomData;

/// Traversal and rewriting, for every sort that `conctype!` declares.
///
/// Each method picks out the nodes of one sort `S`, and passes through all other sorts, sequences
/// and optional parts. None of them uses the call stack for the depth of a tree.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a sort declared with `conctype!`")]
pub trait Term: Reflect + Value + Clone {
    /// Every `S` in the tree, itself included: parents first, left to right.
    fn descendants<S: Term>(&self) -> Descendants<'_, S> {
        Descendants { views: Views::of(self).with::<S>(), todo: vec![self], wanted: PhantomData }
    }

    /// Applies `rule` once to every `S`, children first. Where it gives `None`, the node stays.
    ///
    /// What is unchanged stays shared with `self`. A node whose children change keeps its span.
    #[must_use]
    fn rewrite<S: Term>(&self, mut rule: impl FnMut(&S) -> Option<S>) -> Self {
        rewrite::once(self, &mut rule)
    }

    /// Applies `rule`, innermost first, until it applies nowhere.
    ///
    /// # Errors
    /// If `rule` gives `Some` more than `max_steps` times.
    fn normalize<S: Term>(
        &self,
        max_steps: usize,
        mut rule: impl FnMut(&S) -> Option<S>,
    ) -> Result<Self, NormalizeError> {
        rewrite::to_normal_form(self, max_steps, &mut rule)
    }
}

/// The node that a value in `parent` is, if it is one.
///
/// `parent` may belong to another language than the root does. Then it knows type arguments that `views` does
/// not.
fn child_of<'a>(parent: &dyn Reflect, item: ValueRef<'a>, views: &Views) -> Option<&'a dyn Reflect> {
    let item = match views.resolve(item) {
        ValueRef::Any(_) => Views::of(parent).resolve(item),
        known => known,
    };
    if let ValueRef::Tree(child) = item { Some(child) } else { None }
}

/// The iterator of [`Term::descendants`].
#[must_use = "iterators are lazy"]
pub struct Descendants<'a, S> {
    views: Views,
    todo: Vec<&'a dyn Reflect>,
    wanted: PhantomData<&'a S>,
}

impl<'a, S: Term> Iterator for Descendants<'a, S> {
    type Item = &'a S;

    fn next(&mut self) -> Option<&'a S> {
        loop {
            let tree = self.todo.pop()?;
            let first = self.todo.len();
            for field in (0..).map(|index| tree.__field(index)).take_while(|field| !matches!(field, Field::End)) {
                let items = (0..).map_while(|index| field.get(index));
                self.todo.extend(items.filter_map(|item| child_of(tree, item, &self.views)));
            }
            self.todo[first..].reverse();
            if let Some(found) = (tree as &dyn Any).downcast_ref() {
                return Some(found);
            }
        }
    }
}

impl<S: Term> std::iter::FusedIterator for Descendants<'_, S> {}

impl<S> std::fmt::Debug for Descendants<'_, S> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Descendants").finish_non_exhaustive()
    }
}
