//! Rewrites `name!< … >` as `name!( … )`.

use crate::tokens::{self, is_joint, is_punct, is_word};
use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

/// Well past any Rust that people write, and well within the compiler's stack.
const MAX_NESTING: usize = 1000;

pub fn rewrite(input: TokenStream) -> syn::Result<TokenStream> {
    rewrite_level(input.into_iter().collect(), 0)
}

fn rewrite_level(input: Vec<TokenTree>, depth: usize) -> syn::Result<TokenStream> {
    let (mut output, mut index) = (Vec::new(), 0);
    while let Some(token) = input.get(index) {
        let end = (index >= 2 && opens_quotation(&input[index - 2..]))
            .then(|| (index + 1..input.len()).find(|&end| closes_quotation(&input, index, end)));
        // With a blank and no end, as in `expr!(n! < 3)`, it is some other macro's syntax.
        if let Some(end) = end.filter(|end| end.is_some() || is_joint(input.get(index - 1), '!')) {
            let Some(end) = end else {
                let message = "this quotation never ends; it needs a lone `>` that is followed by \
                    `;` `,` `.` `?` `=>` `=` `==` `!=` `|` `if` `{` or a closing bracket";
                return Err(syn::Error::new(token.span(), message));
            };
            let inner = antiquotations(&input[index + 1..end], depth + 1)?;
            output.push(tokens::group(Delimiter::Parenthesis, inner, input[end].span()));
            index = end;
        } else if let (TokenTree::Group(group), true) = (token, depth < MAX_NESTING && has_angle(token)) {
            let inner = rewrite_level(group.stream().into_iter().collect(), depth + 1)?;
            output.push(tokens::group(group.delimiter(), inner, group.span()));
        } else {
            output.push(token.clone());
        }
        index += 1;
    }
    Ok(output.into_iter().collect())
}

/// In a quotation, `n! < 3` is the language's own. Only its antiquotations are Rust.
fn antiquotations(input: &[TokenTree], depth: usize) -> syn::Result<TokenStream> {
    let rewrite = |(index, token): (usize, &TokenTree)| match token {
        TokenTree::Group(group) if depth < MAX_NESTING && has_angle(token) => {
            let inner: Vec<TokenTree> = group.stream().into_iter().collect();
            let sigil = input[..index].iter().rev().find(|&mark| !"?.".chars().any(|c| is_punct(Some(mark), c)));
            let inner = match is_punct(sigil, '#') {
                true => rewrite_level(inner, depth + 1)?,
                false => antiquotations(&inner, depth + 1)?,
            };
            Ok(tokens::group(group.delimiter(), inner, group.span()))
        }
        _ => Ok(token.clone()),
    };
    input.iter().enumerate().map(rewrite).collect()
}

/// A group that is made anew loses the spans of its two brackets, so others are left alone.
fn has_angle(token: &TokenTree) -> bool {
    let mut after_bang = false;
    tokens::deep(token.clone().into())
        .any(|token| std::mem::replace(&mut after_bang, is_punct(Some(&token), '!')) && is_punct(Some(&token), '<'))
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
            !ends_anyway || "=-<".contains(before.as_char())
        }
        _ => false,
    };
    let is_start_of_operator = is_joint(input.get(index), '>') && is_punct(next, '=');
    let is_doubled = |c| is_joint(next, c) && is_punct(after, c);
    let is_followed = ends_anyway
        || ['?', '='].iter().any(|&c| is_punct(next, c))
        || ['.', '|'].iter().any(|&c| is_punct(next, c) && !is_doubled(c))
        || (is_joint(next, '!') && is_punct(after, '='))
        || is_word(next, "if")
        || matches!(next, Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace);
    is_punct(input.get(index), '>') && !is_end_of_operator && !is_start_of_operator && is_followed
}
