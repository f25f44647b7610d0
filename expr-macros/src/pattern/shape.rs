//! What the coverage check needs to know of a Rust pattern, and which names it binds.

use super::case::Name;
use expr_core::coverage::{Head, Key, Pattern};
use quote::ToTokens;
use syn::Pat;

/// The patterns directly inside `pattern`.
pub fn children(pattern: &mut Pat) -> Vec<&mut Pat> {
    match pattern {
        Pat::Ident(binding) => binding.subpat.iter_mut().map(|(_, inner)| &mut **inner).collect(),
        Pat::Or(or) => or.cases.iter_mut().collect(),
        Pat::Paren(paren) => vec![&mut paren.pat],
        Pat::Reference(reference) => vec![&mut reference.pat],
        Pat::Slice(slice) => slice.elems.iter_mut().collect(),
        Pat::Struct(fields) => fields.fields.iter_mut().map(|field| &mut *field.pat).collect(),
        Pat::Tuple(tuple) => tuple.elems.iter_mut().collect(),
        Pat::TupleStruct(tuple) => tuple.elems.iter_mut().collect(),
        _ => Vec::new(),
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
    let own = if let Pat::Ident(binding) = pattern { binds(binding).then(|| name(binding)) } else { None };
    let wanted = if matches!(pattern, Pat::Or(_)) { 1 } else { usize::MAX };
    own.into_iter().chain(children(pattern).into_iter().take(wanted).flat_map(names)).collect()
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

/// Adds each [`variant`] in a pattern to `paths`.
pub fn variants(pattern: &mut Pat, paths: &mut Vec<syn::Path>) {
    paths.extend(variant(pattern));
    children(pattern).into_iter().for_each(|inner| variants(inner, paths));
}

/// Replaces each binding by what it matches.
pub fn erase_bindings(pattern: &mut Pat) {
    children(pattern).into_iter().for_each(erase_bindings);
    match pattern {
        Pat::Ident(binding) if binds(binding) => {
            *pattern = binding.subpat.take().map_or_else(|| syn::parse_quote!(_), |(_, inner)| *inner);
        }
        Pat::Struct(fields) => fields.fields.iter_mut().for_each(|field| field.colon_token = Some(Default::default())),
        _ => {}
    }
}

/// The shape of a pattern with no quotations.
pub fn of(pattern: &mut Pat) -> Pattern {
    let inner = children(pattern).into_iter().map(of).collect();
    around(pattern, inner)
}

/// The shape of `pattern`, given those of its [`children`].
pub fn around(pattern: &Pat, mut inner: Vec<Pattern>) -> Pattern {
    let leaf = |text: String| Pattern::Case(Head::Named(text), Vec::new());
    match pattern {
        Pat::Ident(name) if !binds(name) => leaf(name.ident.to_string()),
        Pat::Wild(_) | Pat::Rest(_) | Pat::Ident(_) | Pat::Paren(_) | Pat::Reference(_) => {
            inner.pop().unwrap_or(Pattern::Any)
        }
        Pat::Or(_) => Pattern::Or(inner),
        Pat::Path(path) if path.qself.is_none() => leaf(path_text(&path.path)),
        Pat::Tuple(tuple) => {
            let rest = tuple.elems.iter().position(is_rest);
            Pattern::Case(Head::Tuple(rest.is_none().then_some(inner.len())), positions(inner, rest))
        }
        Pat::TupleStruct(tuple) => {
            Pattern::Case(Head::Named(path_text(&tuple.path)), positions(inner, tuple.elems.iter().position(is_rest)))
        }
        Pat::Slice(slice) => sequence(inner, slice.elems.iter().position(is_rest)),
        Pat::Struct(fields) => {
            let keys = fields.fields.iter().map(|field| match &field.member {
                syn::Member::Named(name) => Key::Name(crate::tokens::unraw(name)),
                syn::Member::Unnamed(index) => Key::Index(index.index as usize),
            });
            Pattern::Case(Head::Named(path_text(&fields.path)), keys.zip(inner).collect())
        }
        Pat::Lit(literal) if let Some(value) = integer_value(&literal.lit) => integer(value),
        Pat::Lit(syn::ExprLit { lit: syn::Lit::Str(string), .. }) => text(&string.value()),
        Pat::Range(range) if let Some((first, last)) = bounds(range) => {
            Pattern::Case(Head::Range(first, last), Vec::new())
        }
        other => leaf(other.to_token_stream().to_string()),
    }
}

pub fn integer(value: i128) -> Pattern {
    Pattern::Case(Head::Range(value, value), Vec::new())
}

pub fn float(value: f64) -> Pattern {
    Pattern::Case(Head::Named(format!("{value:?}")), Vec::new())
}

/// In quotes, so that the name `true` or `None` of a language is not taken for Rust's.
pub fn text(text: &str) -> Pattern {
    Pattern::Case(Head::Named(format!("{text:?}")), Vec::new())
}

fn integer_value(literal: &syn::Lit) -> Option<i128> {
    if let syn::Lit::Int(number) = literal { number.base10_parse().ok() } else { None }
}

/// The first and last integer of a range, if its ends are literals.
fn bounds(range: &syn::PatRange) -> Option<(i128, i128)> {
    let value = |end: &syn::Expr| if let syn::Expr::Lit(end) = end { integer_value(&end.lit) } else { None };
    let first = range.start.as_deref().map_or(Some(i128::MIN), value)?;
    let last = match (range.end.as_deref(), range.limits) {
        (None, _) => i128::MAX,
        (Some(end), syn::RangeLimits::Closed(_)) => value(end)?,
        (Some(end), syn::RangeLimits::HalfOpen(_)) => value(end)?.checked_sub(1)?,
    };
    (first <= last).then_some((first, last))
}

/// The shape of a slice, of which the element at `rest` stands for any number.
pub fn sequence(elements: Vec<Pattern>, rest: Option<usize>) -> Pattern {
    let head = Head::Slice(rest.unwrap_or(elements.len()), rest.map(|rest| elements.len() - rest - 1));
    Pattern::Case(head, positions(elements, rest))
}

fn positions(elements: Vec<Pattern>, rest: Option<usize>) -> Vec<(Key, Pattern)> {
    let (count, rest) = (elements.len(), rest.unwrap_or(usize::MAX));
    let key = |index: usize| if index < rest { Key::Index(index) } else { Key::FromEnd(count - index - 1) };
    elements
        .into_iter()
        .enumerate()
        .filter(|(index, _)| *index != rest)
        .map(|(index, shape)| (key(index), shape))
        .collect()
}

fn is_rest(pattern: &Pat) -> bool {
    match pattern {
        Pat::Ident(binding) => binding.subpat.as_ref().is_some_and(|(_, inner)| is_rest(inner)),
        other => matches!(other, Pat::Rest(_)),
    }
}

pub fn path_text(path: &syn::Path) -> String {
    let segments: Vec<String> = path.segments.iter().map(|segment| crate::tokens::unraw(&segment.ident)).collect();
    match &segments[..] {
        [.., owner, variant] if owner == "Option" || owner == "Result" => variant.clone(),
        _ if path.segments.iter().any(|segment| !segment.arguments.is_none()) => {
            path.to_token_stream().to_string().replace(' ', "")
        }
        _ => segments.join("::"),
    }
}
