//! What a traversal can look for.

use super::reflect::{Reflect, Value};
use crate::run_time::values::{Ident, Str};

/// What the methods of [`Term`](super::Term) can look for: a sort, [`Ident`], [`Str`] or a declared token.
#[diagnostic::on_unimplemented(
    message = "a traversal cannot look for `{Self}`",
    note = "it finds a sort that `conctype!` declares, `Ident`, `Str` or a declared token",
    note = "for a number or a `Bool`, look for the sort that holds it; an extern sort has no traversals"
)]
pub trait Subterm: Value + Clone {
    #[doc(hidden)]
    const __IS_TOKEN: bool = true;

    #[doc(hidden)]
    fn __into_tree(self) -> Option<Box<dyn Reflect>> {
        None
    }
}

#[diagnostic::do_not_recommend]
impl Subterm for Ident {}

#[diagnostic::do_not_recommend]
impl Subterm for Str {}
