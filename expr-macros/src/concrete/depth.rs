//! Refuses code that is nested so deeply that parsing it would overflow the compiler's stack.

use crate::tokens::{self, is_punct};
use proc_macro2::{TokenStream, TokenTree};

const MAX_DEPTH: usize = 200;

/// Brackets and prefix operators count. What is inside a macro call does not, as it may be a quotation.
pub fn check(code: &TokenStream) -> syn::Result<()> {
    let mut todo = vec![(code.clone(), 0)];
    while let Some((code, outer)) = todo.pop() {
        let (level, mut depth) = (Vec::from_iter(code), outer);
        for (index, token) in level.iter().enumerate() {
            if depth > MAX_DEPTH {
                let message = format!("this is nested more than {MAX_DEPTH} deep; move a part of it into a function");
                return Err(syn::Error::new(token.span(), message));
            }
            depth = match token {
                TokenTree::Punct(punct) if "-!*&".contains(punct.as_char()) => depth + 1,
                TokenTree::Group(group) if !ends_with_macro_name(&level[..index]) => {
                    todo.push((group.stream(), depth + 1));
                    outer
                }
                _ => outer,
            };
        }
    }
    Ok(())
}

fn ends_with_macro_name(before: &[TokenTree]) -> bool {
    matches!(before, [.., TokenTree::Ident(name), bang] if is_punct(Some(bang), '!') && !tokens::is_keyword(&name.to_string()))
}
