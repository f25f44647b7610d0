//! Carries the names of a `let` out of the `match` that tests its pattern, in a tuple.

use super::lowered::Row;
use super::name::Name;
use super::{Lowering, Quotations, arms, parse_pattern, syntax};
use crate::editor;
use crate::tokens::{self, generated_at};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::Pat;

pub struct Extraction {
    pub row: Row,
    /// The pattern that takes the tuple apart.
    pub names: TokenStream,
    /// The arms that make the tuple.
    pub arms: TokenStream,
}

impl Lowering<'_> {
    /// Lowers the pattern of a `let`. If that can fail, the tuple is wrapped in `ControlFlow::Break`, since a
    /// `Some` would draw Clippy's advice on `Option`s.
    pub(super) fn extraction(&mut self, pattern: &TokenStream, can_fail: bool) -> Result<Extraction, syn::Path> {
        let here = Span::mixed_site();
        let quotations = &self.request.quotations;
        let mut pattern = pattern.clone();
        let mut put_off = Vec::new();
        if can_fail && !quotations.0.is_empty() {
            if let Ok(mut parsed) = parse_pattern(&pattern) {
                quotations.put_off_macros(&mut parsed, &mut put_off);
                pattern = parsed.to_token_stream();
            }
        }
        let lowered = self.lower(&pattern)?;
        let bound = &lowered.cases[0].names;
        let (mut names, mut values) = (Vec::new(), Vec::new());
        for name in bound {
            let value = &name.ident;
            if let Some((_, call)) = put_off.iter().find(|(local, _)| local == value) {
                names.push(call.to_token_stream());
                values.push(value.to_token_stream());
            } else if editor::is_running() {
                // An or-pattern gives the variable the span of every mention, so that a rename reaches all.
                let mentions =
                    arms::mentions_of(value, &lowered).map(|ident| Name { ident: ident.clone(), ..name.clone() });
                names.push(quote_spanned!(here=> (#(#mentions)|*)));
                values.push(value.to_token_stream());
            } else if arms::is_repeated(value, &lowered.cases) {
                // A repeated name counts as used. Of the parts of a pattern only a field takes attributes,
                // hence the struct.
                names.push(quote_spanned!(here=> ::core::num::Wrapping { #[allow(unused_variables)] 0: #name }));
                values.push(quote_spanned!(here=> ::core::num::Wrapping(#value)));
            } else {
                names.push(name.to_token_stream());
                values.push(value.to_token_stream());
            }
        }
        let wrap = |parts: Vec<TokenStream>| {
            let tuple = quote_spanned!(here=> (#(#parts,)*));
            if can_fail { quote_spanned!(here=> ::core::ops::ControlFlow::Break(#tuple)) } else { tuple }
        };
        let arms = self.arms(&lowered, &arms::allowance(bound), &TokenStream::new(), &wrap(values));
        // Clippy takes `()` for a constant, and asks for `==`.
        let names = if names.is_empty() { vec![quote!(..)] } else { names };
        Ok(Extraction { names: wrap(names), arms, row: Row { lowered, is_conditional: false } })
    }
}

impl Quotations {
    /// Replaces each pattern macro of the user's by a local, and adds the pair to `put_off`. The names that
    /// such a macro binds cannot be seen, so it is matched later, against that local's place in the tuple.
    fn put_off_macros(&self, pattern: &mut Pat, put_off: &mut Vec<(Ident, Pat)>) {
        match pattern {
            Pat::Macro(call) if !self.has(&call.mac.path) && may_bind(&call.mac) => {
                let local = format!("__macro_{}", put_off.len());
                let local = Ident::new(&local, generated_at(call.mac.bang_token.span));
                put_off.push((local.clone(), std::mem::replace(pattern, Pat::Ident(syntax::binding(local)))));
            }
            Pat::Or(_) => {}
            _ => {
                for inner in syntax::children(pattern) {
                    self.put_off_macros(inner, put_off);
                }
            }
        }
    }
}

/// Hygiene lets a macro bind only the names that it is given.
fn may_bind(call: &syn::Macro) -> bool {
    tokens::any(&call.tokens, &mut |token| matches!(token, TokenTree::Ident(word) if word != "_"))
}
