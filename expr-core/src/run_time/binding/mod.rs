//! Free variables, substitution and equality up to renaming, for every language that marks its binders.
//!
//! Each operation takes the same steps, none of which recurses:
//!
//! ```text
//! fn y => x + y        with `y` for `x`
//!
//! `listing`    0 Fn   1 y   2 Add   3 Var   4 x   5 Var   6 y     the nodes and names, parents first
//! `scopes`     4 is free, 6 is bound by 1, and 3 is replaced in the scope of 1
//! `fresh`      so 1 would capture, and it and 6 become `y_1`
//! `rebuild`    fn y_1 => y + y_1                                  only the paths to a change are copied
//! ```
//!
//! Every function here is generic or `#[inline]`, so only a program that calls one compiles them.

mod fresh;
mod listing;
mod rebuild;
mod scopes;

use crate::grammar::TokenId;
use crate::grammar::binders::ALL;
use crate::run_time::reflection::reflect::{Reflect, Views, unbox};
use crate::run_time::reflection::{Language, Term};
use crate::run_time::values::Ident;
use fresh::Supply;
use listing::{Listing, Variable};
use rebuild::{Edit, rebuild};
use scopes::Scopes;
use std::any::Any;
use std::collections::{BTreeSet, HashMap, HashSet};

/// A sort with a `#[var]` production. Its variables are apart from those of every other sort.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no variables",
    note = "mark the production of a variable in its `conctype!`, as in `#[var] Var = Ident;`"
)]
pub trait Namespace: Term {
    /// Its language, and its number among the namespaces there.
    #[doc(hidden)]
    fn __namespace() -> (&'static Language, usize);
}

/// What follows from the marks `#[var]`, `#[uses]`, `#[bind]`, `#[export]` and `#[sequential]`. Every sort of a
/// language with a `#[var]` has it.
///
/// Each method takes about linear time, and no call stack for the depth of a tree.
#[diagnostic::on_unimplemented(
    message = "the language of `{Self}` declares no variables",
    note = "mark the production of a variable in its `conctype!`, as in `#[var] Var = Ident;`"
)]
pub trait Binding: Term {
    /// The indices of the tokens that names are written with. `Ident` comes first, if the language has it.
    #[doc(hidden)]
    const __NAME_TOKENS: &'static [usize];

    /// The variables of `S` that the tree refers to and does not bind.
    fn free_vars<S: Namespace>(&self) -> BTreeSet<Ident> {
        free_vars(&Listing::new(self, Views::of(self).with::<S>()), S::__namespace())
    }

    /// The tree with `value` in the place of each free variable of `S` that is called `name`.
    ///
    /// A binder that would capture a variable of `value`, in any namespace, gets a new name such as `y_1`. No other
    /// does. What is unchanged stays shared with `self`, and every node keeps its span and its data.
    #[must_use]
    fn substitute<S: Namespace>(&self, name: &Ident, value: &S) -> Self {
        let listing = Listing::new(self, Views::of(self).with::<S>());
        unbox(substitute(&listing, Variable::new(S::__namespace(), name), value))
    }

    /// Whether the trees are equal, apart from the names of their binders.
    ///
    /// The names that the root exports do count, since the text around it can refer to them.
    fn alpha_eq(&self, other: &Self) -> bool
    where
        Self: PartialEq,
    {
        let listings = [self, other].map(|tree| Listing::new(tree, Views::of(tree)));
        nameless(&listings).is_some_and(|[own, other]| unbox::<Self>(own) == unbox::<Self>(other))
    }

    /// A name that is nowhere in the tree, and that the language reads as a name: `like` itself if that will do, and
    /// otherwise one such as `x_1`.
    ///
    /// If the language's spelling of names has none left, the result is still not in the tree, but does not print.
    fn fresh(&self, like: &str) -> Ident {
        let tokens: Vec<TokenId> = Self::__NAME_TOKENS.iter().map(|&index| TokenId::new(index)).collect();
        Supply::avoiding(&[&Listing::new(self, Views::of(self))]).like(like, self.__language(), &tokens).into()
    }
}

#[inline]
fn free_vars(listing: &Listing, namespace: (&'static Language, usize)) -> BTreeSet<Ident> {
    let free = Scopes::new(listing, None).free(listing);
    free.into_iter().filter(|own| *own == Variable::new(namespace, own.text)).map(|own| own.text.into()).collect()
}

#[inline]
fn substitute(listing: &Listing, variable: Variable, value: &dyn Reflect) -> Box<dyn Reflect> {
    let scopes = Scopes::new(listing, Some((variable, (value as &dyn Any).type_id())));
    let mut edits: Vec<_> = scopes.replaced.iter().map(|&node| (node, Edit::Replace(value))).collect();
    let mut new_names = HashMap::new();
    if !scopes.around_replaced.is_empty() {
        let inside = Listing::new(value, Views::of(value));
        let free: HashSet<Variable> = Scopes::new(&inside, None).free(&inside);
        let mut supply = None;
        for &binder in &scopes.around_replaced {
            let (variable, token) = (listing.variable(binder), listing.name(binder).token.id);
            if free.contains(&variable) {
                let supply = supply.get_or_insert_with(|| Supply::avoiding(&[listing, &inside]));
                new_names.insert(binder, supply.instead_of(variable.text, listing.language(binder), token));
            }
        }
    }
    if !new_names.is_empty() {
        edits.extend(scopes.bound().filter_map(|(name, binder)| Some((name, Edit::Rename(new_names.get(&binder)?)))));
    }
    rebuild(listing, edits)
}

/// The trees with an empty text for each binder and each bound name, if those refer to each other in the same way.
#[inline]
fn nameless(listings: &[Listing; 2]) -> Option<[Box<dyn Reflect>; 2]> {
    let [own, other] = listings.each_ref().map(|listing| {
        let mut exported = HashSet::new();
        listing.offered(0, ALL, &mut |name| _ = exported.insert(name));
        Scopes::new(listing, None).bound().filter(|(_, binder)| !exported.contains(binder)).collect::<Vec<_>>()
    });
    let erased = |listing| rebuild(listing, own.iter().map(|&(name, _)| (name, Edit::Rename(""))).collect());
    (own == other).then(|| listings.each_ref().map(erased))
}
