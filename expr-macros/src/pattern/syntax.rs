//! Makes and walks Rust patterns, and finds the names that they bind.

use super::name::Name;
use proc_macro2::{Ident, Span, TokenStream};
use syn::Pat;
use syn::parse::Parser;

pub fn parse_pattern(pattern: &TokenStream) -> syn::Result<Pat> {
    Pat::parse_multi_with_leading_vert.parse2(pattern.clone())
}

/// The pattern `_`.
pub fn wild() -> Pat {
    Pat::Wild(syn::PatWild { attrs: Vec::new(), underscore_token: syn::Token![_](Span::call_site()) })
}

/// The pattern that is just a name.
pub fn binding(ident: Ident) -> syn::PatIdent {
    syn::PatIdent { attrs: Vec::new(), by_ref: None, mutability: None, ident, subpat: None }
}

/// Takes what follows the `@`, which is `_` if there is none.
pub fn take_subpattern(binding: &mut syn::PatIdent) -> Pat {
    if let Some((_, inner)) = binding.subpat.take() { *inner } else { wild() }
}

/// The patterns directly inside `pattern`.
pub fn children(pattern: &mut Pat) -> Vec<&mut Pat> {
    let mut children: Vec<&mut Pat> = Vec::new();
    let mut add = |child| children.push(child);
    match pattern {
        Pat::Ident(syn::PatIdent { subpat: Some((_, pat)), .. })
        | Pat::Paren(syn::PatParen { pat, .. })
        | Pat::Reference(syn::PatReference { pat, .. }) => add(pat),
        Pat::Or(or) => or.cases.iter_mut().for_each(&mut add),
        Pat::Slice(syn::PatSlice { elems, .. })
        | Pat::Tuple(syn::PatTuple { elems, .. })
        | Pat::TupleStruct(syn::PatTupleStruct { elems, .. }) => elems.iter_mut().for_each(&mut add),
        Pat::Struct(written) => {
            for field in &mut written.fields {
                add(&mut field.pat);
            }
        }
        _ => {}
    }
    children
}

/// Calls `visit` with `pattern` and all that is in it, outermost first.
pub fn walk(pattern: &mut Pat, visit: &mut dyn FnMut(&Pat)) {
    visit(pattern);
    for inner in children(pattern) {
        walk(inner, visit);
    }
}

/// Whether a name is a binding. A macro cannot look it up, so it goes by Rust's naming rules.
pub fn binds(name: &syn::PatIdent) -> bool {
    name.by_ref.is_some()
        || name.mutability.is_some()
        || name.subpat.is_some()
        || !crate::tokens::unraw(&name.ident).trim_start_matches('_').starts_with(char::is_uppercase)
}

pub fn name(binding: &syn::PatIdent) -> Name {
    Name { is_mut: binding.mutability.is_some() && binding.by_ref.is_none(), ..Name::new(binding.ident.clone()) }
}

/// The names that a pattern with no quotations binds.
pub fn names(pattern: &mut Pat) -> Vec<Name> {
    let mut found = Vec::new();
    match pattern {
        Pat::Ident(binding) if binds(binding) => found.push(name(binding)),
        // All its sides bind the same.
        Pat::Or(or) => return or.cases.first_mut().map_or(found, names),
        _ => {}
    }
    for inner in children(pattern) {
        found.append(&mut names(inner));
    }
    found
}

/// The path of a pattern that names a variant, a struct or a constant.
pub fn variant(pattern: &Pat) -> Option<syn::Path> {
    match pattern {
        Pat::Ident(name) if !binds(name) => Some(name.ident.clone().into()),
        Pat::Path(syn::PatPath { path, .. })
        | Pat::Struct(syn::PatStruct { path, .. })
        | Pat::TupleStruct(syn::PatTupleStruct { path, .. }) => Some(path.clone()),
        _ => None,
    }
}

/// Replaces each binding by what it matches.
pub fn erase_bindings(pattern: &mut Pat) {
    for inner in children(pattern) {
        erase_bindings(inner);
    }
    match pattern {
        Pat::Ident(binding) if binds(binding) => *pattern = take_subpattern(binding),
        Pat::Struct(written) => {
            for field in &mut written.fields {
                field.colon_token = Some(Default::default());
            }
        }
        _ => {}
    }
}
