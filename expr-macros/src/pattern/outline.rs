//! The *outline* of a pattern is what the coverage check needs to know of it: its constructors, without its
//! bindings.

use super::syntax::{binds, children};
use expr_core::compile_time::coverage::{Head, Key, Pattern};
use quote::ToTokens;
use syn::Pat;
use syn::punctuated::Punctuated;

/// The outline of a pattern with no quotations.
pub fn of(pattern: &mut Pat) -> Pattern {
    let mut inner = Vec::new();
    for child in children(pattern) {
        inner.push(of(child));
    }
    around(pattern, inner)
}

/// A variant, constant or literal with no parts.
pub fn leaf(text: String) -> Pattern {
    Pattern::Case(Head::Named(text), Vec::new())
}

pub fn some(inner: Pattern) -> Pattern {
    Pattern::Case(Head::Named("Some".to_owned()), positions(vec![inner], None))
}

/// The outline of `pattern`, given those of its [`children`].
pub fn around(pattern: &Pat, mut inner: Vec<Pattern>) -> Pattern {
    match pattern {
        Pat::Ident(name) if !binds(name) => leaf(name.ident.to_string()),
        Pat::Wild(_) | Pat::Rest(_) | Pat::Ident(_) | Pat::Paren(_) | Pat::Reference(_) => {
            inner.pop().unwrap_or(Pattern::Any)
        }
        Pat::Or(_) => Pattern::Or(inner),
        Pat::Path(path) if path.qself.is_none() => leaf(path_text(&path.path)),
        Pat::Tuple(tuple) => {
            let rest = rest_among(&tuple.elems);
            Pattern::Case(Head::Tuple(rest.is_none().then_some(inner.len())), positions(inner, rest))
        }
        Pat::TupleStruct(tuple) => {
            Pattern::Case(Head::Named(path_text(&tuple.path)), positions(inner, rest_among(&tuple.elems)))
        }
        Pat::Slice(slice) => sequence(inner, rest_among(&slice.elems)),
        Pat::Struct(written) => {
            let mut parts = positions(inner, None);
            for (index, (key, _)) in parts.iter_mut().enumerate() {
                *key = match &written.fields[index].member {
                    syn::Member::Named(name) => Key::Name(crate::tokens::unraw(name)),
                    syn::Member::Unnamed(index) => Key::Index(index.index as usize),
                };
            }
            Pattern::Case(Head::Named(path_text(&written.path)), parts)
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
    leaf(format!("{value:?}"))
}

/// The outline of a token's text. It is in quotes, so that a name such as `None` is not taken for Rust's.
pub fn text(text: &str) -> Pattern {
    leaf(format!("{text:?}"))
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

/// The outline of a slice, of which the element at `rest` stands for any number.
pub fn sequence(elements: Vec<Pattern>, rest: Option<usize>) -> Pattern {
    let head = Head::Slice(rest.unwrap_or(elements.len()), rest.map(|rest| elements.len() - rest - 1));
    Pattern::Case(head, positions(elements, rest))
}

/// Gives each element its key, and leaves out the one at `rest`.
pub fn positions(elements: Vec<Pattern>, rest: Option<usize>) -> Vec<(Key, Pattern)> {
    let count = elements.len();
    let mut parts = Vec::new();
    for (index, outline) in elements.into_iter().enumerate() {
        match rest {
            Some(rest) if index == rest => {}
            Some(rest) if index > rest => parts.push((Key::FromEnd(count - index - 1), outline)),
            _ => parts.push((Key::Index(index), outline)),
        }
    }
    parts
}

fn rest_among(elements: &Punctuated<Pat, syn::Token![,]>) -> Option<usize> {
    elements.iter().position(is_rest)
}

fn is_rest(pattern: &Pat) -> bool {
    match pattern {
        Pat::Ident(binding) => matches!(&binding.subpat, Some((_, inner)) if is_rest(inner)),
        other => matches!(other, Pat::Rest(_)),
    }
}

pub fn path_text(path: &syn::Path) -> String {
    let (mut segments, mut has_arguments) = (Vec::new(), false);
    for segment in &path.segments {
        segments.push(crate::tokens::unraw(&segment.ident));
        has_arguments |= !segment.arguments.is_none();
    }
    match &segments[..] {
        [.., owner, variant] if owner == "Option" || owner == "Result" => variant.clone(),
        _ if has_arguments => path.to_token_stream().to_string().replace(' ', ""),
        _ => segments.join("::"),
    }
}
