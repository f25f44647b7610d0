//! Rewrites `name!< … >` as `name!( … )`.

use crate::tokens::{self, is_joint, is_punct, is_word};
use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};
use quote::TokenStreamExt;

/// This is deeper than any Rust that people write, and well within the compiler's stack.
const MAX_NESTING: usize = 1000;

pub fn rewrite(input: TokenStream) -> syn::Result<TokenStream> {
    rewrite_level(&tokens::trees(input), 0)
}

fn rewrite_level(input: &[TokenTree], depth: usize) -> syn::Result<TokenStream> {
    let mut output = TokenStream::new();
    let mut index = 0;
    while let Some(token) = input.get(index) {
        output.append(match (quotation_end(input, index)?, token) {
            (Some(end), _) => {
                let inner = antiquotations(&input[index + 1..end], depth + 1)?;
                index = end;
                tokens::group(Delimiter::Parenthesis, inner, input[end].span())
            }
            (None, TokenTree::Group(group)) if depth < MAX_NESTING && has_angle(group) => {
                let inner = rewrite_level(&tokens::trees(group.stream()), depth + 1)?;
                tokens::group(group.delimiter(), inner, group.span())
            }
            _ => token.clone(),
        });
        index += 1;
    }
    Ok(output)
}

/// The `>` of the quotation whose `<` is at `open`, if there is such a quotation.
fn quotation_end(input: &[TokenTree], open: usize) -> syn::Result<Option<usize>> {
    if open < 2 || !opens_quotation(&input[open - 2..]) {
        return Ok(None);
    }
    for end in open + 1..input.len() {
        if closes_quotation(input, open, end) {
            return Ok(Some(end));
        }
    }
    // If there is a blank before the `<` and no end, as in `expr!(n! < 3)`, this is some other macro's syntax.
    if !is_joint(input.get(open - 1), '!') {
        return Ok(None);
    }
    let message = "this quotation never ends; it needs a lone `>` that is followed by \
        `;` `,` `.` `?` `=>` `=` `==` `!=` `|` `if` `{` or a closing bracket, with a blank before a `=`";
    Err(syn::Error::new(input[open].span(), message))
}

/// Rewrites only the antiquotations of a quotation. Elsewhere in it, `n! < 3` is the language's own text.
fn antiquotations(input: &[TokenTree], depth: usize) -> syn::Result<TokenStream> {
    let mut output = TokenStream::new();
    let mut after_sigil = false;
    for token in input {
        output.append(match token {
            TokenTree::Group(group) if depth < MAX_NESTING && has_angle(group) => {
                let rewrite = if after_sigil { rewrite_level } else { antiquotations };
                tokens::group(group.delimiter(), rewrite(&tokens::trees(group.stream()), depth + 1)?, group.span())
            }
            _ => token.clone(),
        });
        let is = |c| is_punct(Some(token), c);
        after_sigil = is('#') || (after_sigil && (is('?') || is('.')));
    }
    Ok(output)
}

/// Whether a group may need rewriting. One that is made anew loses the spans of its brackets, so the others are
/// left alone.
fn has_angle(group: &Group) -> bool {
    tokens::any_after_bang(&group.stream(), |token| is_punct(Some(token), '<'))
}

fn opens_quotation(tokens: &[TokenTree]) -> bool {
    is_punct(tokens.get(1), '!')
        && is_punct(tokens.get(2), '<')
        && matches!(&tokens[0], TokenTree::Ident(name) if !tokens::is_keyword(&name.to_string()))
}

fn closes_quotation(input: &[TokenTree], open: usize, index: usize) -> bool {
    let (next, after) = (input.get(index + 1), input.get(index + 2));
    let ends_anyway = next.is_none() || is_punct(next, ';') || is_punct(next, ',');
    let is_end_of_operator = match &input[index - 1] {
        TokenTree::Punct(before) if index - 1 > open && before.spacing() == Spacing::Joint => {
            !ends_anyway || matches!(before.as_char(), '=' | '-' | '<')
        }
        _ => false,
    };
    let is_start_of_operator = is_joint(input.get(index), '>') && is_punct(next, '=');
    let is_single = |c| is_punct(next, c) && !(is_joint(next, c) && is_punct(after, c));
    let is_followed = ends_anyway
        || is_punct(next, '?')
        || is_punct(next, '=')
        || is_single('.')
        || is_single('|')
        || (is_joint(next, '!') && is_punct(after, '='))
        || is_word(next, "if")
        || matches!(next, Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace);
    is_punct(input.get(index), '>') && !is_end_of_operator && !is_start_of_operator && is_followed
}
