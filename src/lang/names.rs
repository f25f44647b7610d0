//! Free names, and substitution: the methods of [`Binding`], as functions.
//!
//! They are `#[inline]` so that only a program that calls them pays for compiling them.

use super::Expr;
use crate::{Binding, Ident};
use std::collections::BTreeSet;

/// The names that `e` uses and does not bind.
#[inline]
pub fn free_vars(e: &Expr) -> BTreeSet<Ident> {
    e.free_vars::<Expr>()
}

/// Whether `e` has no free names.
#[inline]
pub fn is_closed(e: &Expr) -> bool {
    free_vars(e).is_empty()
}

/// `e` with `value` in the place of each free `name`.
///
/// A binder that would capture a name of `value` is renamed, by a suffix such as `_1`.
#[inline]
pub fn substitute(e: &Expr, name: &Ident, value: &Expr) -> Expr {
    e.substitute(name, value)
}
