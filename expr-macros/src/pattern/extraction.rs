//! Carries the names of a `let` out of the `match` that tests its pattern, in a tuple.

use super::arms::{self, Lowered};
use super::{Lowering, Quotations, parse_pattern, shape};
use crate::tokens::{self, generated_at};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::Pat;

pub struct Extraction {
    pub lowered: Lowered,
    /// The pattern that takes the tuple apart.
    pub names: TokenStream,
    /// The arms that make the tuple.
    pub arms: TokenStream,
}

impl Lowering<'_> {
    /// If the `let` can fail, the tuple is in a `ControlFlow::Break`. In a `Some` it would draw
    /// Clippy's advice on `Option`s.
    pub(super) fn extraction(&mut self, pattern: &TokenStream, can_fail: bool) -> Result<Extraction, syn::Path> {
        let (mut pattern, mut put_off) = (pattern.clone(), Vec::new());
        if let (Ok(mut parsed), true) = (parse_pattern(&pattern), can_fail && !self.request.quotations.0.is_empty()) {
            self.request.quotations.put_off_macros(&mut parsed, &mut put_off);
            pattern = parsed.into_token_stream();
        }
        let (lowered, here) = (self.lower(&pattern)?, Span::mixed_site());
        let bound = &lowered.cases[0].names;
        let (names, values): (Vec<_>, Vec<_>) = (bound.iter())
            .map(|name| match (&name.ident, put_off.iter().find(|(local, _)| *local == name.ident)) {
                (value, Some((_, call))) => (call.to_token_stream(), quote!(#value)),
                // Its repetition is a use. Of the parts of a pattern, only a field takes attributes.
                (value, None) if arms::is_repeated(value, &lowered.cases) => (
                    quote_spanned!(here=> ::core::num::Wrapping { #[allow(unused_variables)] 0: #name }),
                    quote_spanned!(here=> ::core::num::Wrapping(#value)),
                ),
                (value, None) => (quote!(#name), quote!(#value)),
            })
            .unzip();
        let wrap = |parts: Vec<TokenStream>| match can_fail {
            true => quote_spanned!(here=> ::core::ops::ControlFlow::Break((#(#parts,)*))),
            false => quote_spanned!(here=> (#(#parts,)*)),
        };
        let arms = self.arms(&lowered, &arms::allowance(bound.iter()), &TokenStream::new(), &wrap(values));
        // Clippy takes `()` for a constant, and asks for `==`.
        let names = if names.is_empty() { vec![quote!(..)] } else { names };
        Ok(Extraction { names: wrap(names), arms, lowered })
    }
}

impl Quotations {
    /// The names that a user's own macro binds cannot be seen. So a local takes its place, and the
    /// macro is matched against that in the tuple.
    fn put_off_macros(&self, pattern: &mut Pat, put_off: &mut Vec<(Ident, Pat)>) {
        match pattern {
            Pat::Macro(call) if !self.has(&call.mac.path) && may_bind(&call.mac) => {
                let local = format!("__macro_{}", put_off.len());
                let local = Ident::new(&local, generated_at(call.mac.bang_token.span));
                put_off.push((local.clone(), std::mem::replace(pattern, syn::parse_quote!(#local))));
            }
            Pat::Or(_) => {}
            _ => shape::children(pattern).into_iter().for_each(|inner| self.put_off_macros(inner, put_off)),
        }
    }
}

/// Hygiene lets a macro bind only the names that it is given.
fn may_bind(call: &syn::Macro) -> bool {
    tokens::deep(call.tokens.clone()).any(|token| matches!(token, TokenTree::Ident(word) if word != "_"))
}
