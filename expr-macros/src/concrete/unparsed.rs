//! Lowers what it can of code that has a syntax error, so that an editor still knows the types of
//! bindings while the user is typing.
//!
//! Such code is scanned like the arguments of an unknown macro. A construct that does not parse is tried
//! again with its blocks and arms wrapped in a placeholder macro, which syn does not look into. The
//! visitor scans the contents of each placeholder in turn, and puts them back as they are.

use crate::tokens::{self, is_joint, is_punct, is_word};
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::quote;
use syn::parse::Parser;

const PLACEHOLDER: &str = "__conctype_unparsed";

pub(super) fn is_placeholder(call: &syn::Macro) -> bool {
    call.path.is_ident(PLACEHOLDER)
}

fn placeholder(code: &[TokenTree]) -> TokenStream {
    let (name, code) = (Ident::new(PLACEHOLDER, Span::call_site()), tokens::stream(code));
    quote!(#name! { #code })
}

/// The same number of tokens, in which the blocks are sure to parse.
pub(super) fn with_placeholders(code: &[TokenTree]) -> TokenStream {
    let (mut is_pattern, mut is_scrutinee) = (false, false);
    let mut mended = Vec::new();
    for (index, token) in code.iter().enumerate() {
        let is = |word| is_word(Some(token), word);
        is_pattern = is("let") || is("for") || (is_pattern && !is("in") && !is_punct(Some(token), '='));
        is_scrutinee |= is("match");
        // rust-analyzer hides a block that has an error behind this word, and later puts the block back.
        if is("__ra_fixup") && !matches!(code[..index].last(), Some(TokenTree::Punct(_))) && !is_scrutinee {
            mended.push(tokens::group(Delimiter::Brace, token.clone().into(), Span::call_site()));
            continue;
        }
        let TokenTree::Group(group) = token else {
            mended.push(token.clone());
            continue;
        };
        let is_macro_call = is_punct(code[..index].last(), '!');
        let inner = tokens::trees(group.stream());
        let inner = match group.delimiter() {
            _ if is_pattern || is_macro_call => None,
            Delimiter::Brace if std::mem::take(&mut is_scrutinee) => Some(arms(&inner)),
            Delimiter::Brace => Some(placeholder(&inner)),
            Delimiter::Parenthesis | Delimiter::Bracket if !is_word(code.first(), "fn") => Some(expression(&inner)),
            _ => None,
        };
        mended.push(inner.map_or_else(|| token.clone(), |inner| tokens::group(group.delimiter(), inner, group.span())));
    }
    tokens::stream(&mended)
}

/// `code` if it is an expression, or else a placeholder.
fn expression(code: &[TokenTree]) -> TokenStream {
    let written = tokens::stream(code);
    if code.is_empty() || syn::parse2::<syn::Expr>(written.clone()).is_ok() { written } else { placeholder(code) }
}

/// The arms of a `match`, with a placeholder for each body. What stands before a pattern that has no
/// arrow yet goes into the body before it, or into an arm of its own if it comes first.
fn arms(code: &[TokenTree]) -> TokenStream {
    let is_arrow = |&index: &usize| is_joint(code.get(index), '=') && is_punct(code.get(index + 1), '>');
    let (mut mended, mut start) = (TokenStream::new(), 0);
    for arrow in (0..code.len()).filter(is_arrow).chain([code.len()]) {
        let between = &code[start.min(arrow)..arrow];
        let head = if arrow < code.len() { arm_head(between, start > 0) } else { None };
        let (body, head) = head.map_or((between, None), |(first, head)| (&between[..first], Some(head)));
        let body = if is_punct(body.last(), ',') { &body[..body.len() - 1] } else { body };
        let wrapped = placeholder(body);
        if start > 0 {
            mended.extend(quote!({ #wrapped }));
        } else if !body.is_empty() {
            mended.extend(quote!(_ if false => { #wrapped }));
        }
        if arrow < code.len() {
            let head = head.unwrap_or_else(|| quote!(_ if false));
            mended.extend(quote!(#head =>));
        }
        start = arrow + 2;
    }
    mended
}

/// Where the pattern of an arm starts among the tokens before its arrow, and that pattern with its guard.
fn arm_head(code: &[TokenTree], follows_body: bool) -> Option<(usize, TokenStream)> {
    let has_block = matches!(code.first(), Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace);
    let after_comma = code.iter().rposition(|token| is_punct(Some(token), ',')).map_or(0, |comma| comma + 1);
    let earliest = after_comma.max(usize::from(follows_body && has_block));
    (earliest..code.len()).find_map(|first| {
        let guard = code[first..].iter().position(|token| is_word(Some(token), "if")).map(|guard| first + guard);
        let pattern = tokens::stream(&code[first..guard.unwrap_or(code.len())]);
        let attributed = |input: syn::parse::ParseStream| {
            input.call(syn::Attribute::parse_outer)?;
            syn::Pat::parse_multi_with_leading_vert(input)
        };
        attributed.parse2(pattern.clone()).ok()?;
        let condition =
            guard.map(|guard| if guard + 1 < code.len() { expression(&code[guard + 1..]) } else { placeholder(&[]) });
        let condition = condition.into_iter();
        Some((first, quote!(#pattern #(if #condition)*)))
    })
}
