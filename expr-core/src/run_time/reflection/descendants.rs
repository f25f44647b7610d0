//! Iteration over the values of one sort or token in a tree.

use super::reflect::{Reflect, Views};
use super::subterm::Subterm;
use crate::run_time::values::token_field::tokens;
use std::any::Any;

/// The iterator of [`Term::descendants`](super::Term::descendants).
#[must_use = "iterators are lazy"]
pub struct Descendants<'a, S> {
    views: Views,
    /// The next is last.
    todo: Vec<Pending<'a, S>>,
    /// Whether to go on inside an `S`.
    enters_found: bool,
}

enum Pending<'a, S> {
    Tree(&'a dyn Reflect),
    Token(&'a S),
}

impl<'a, S: Subterm> Descendants<'a, S> {
    pub(super) fn all(root: &'a dyn Reflect) -> Self {
        Self { views: Views::of(root).with::<S>(), todo: vec![Pending::Tree(root)], enters_found: true }
    }

    pub(super) fn nearest(root: &'a dyn Reflect) -> Self {
        let mut nearest = Self { views: Views::of(root).with::<S>(), todo: Vec::new(), enters_found: false };
        nearest.enter(root);
        nearest
    }

    fn enter(&mut self, tree: &'a dyn Reflect) {
        let first = self.todo.len();
        for (index, field) in tree.fields().enumerate() {
            self.todo.extend(field.items().filter_map(|item| self.views.child(tree, item)).map(Pending::Tree));
            if S::__IS_TOKEN
                && let Some(field) = tree.__leaf(index)
            {
                self.todo.extend(tokens(field).iter().map(Pending::Token));
            }
        }
        self.todo[first..].reverse();
    }
}

impl<'a, S: Subterm> Iterator for Descendants<'a, S> {
    type Item = &'a S;

    fn next(&mut self) -> Option<&'a S> {
        loop {
            let tree = match self.todo.pop()? {
                Pending::Tree(tree) => tree,
                Pending::Token(token) => return Some(token),
            };
            let found = (tree as &dyn Any).downcast_ref();
            if found.is_none() || self.enters_found {
                self.enter(tree);
            }
            if found.is_some() {
                return found;
            }
        }
    }
}

impl<S: Subterm> std::iter::FusedIterator for Descendants<'_, S> {}

impl<S> std::fmt::Debug for Descendants<'_, S> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Descendants").finish_non_exhaustive()
    }
}
