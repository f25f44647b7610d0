//! The conversions that antiquotations use.

use super::Emitter;
use crate::expression::{Constructor, param_chain};
use expr_core::grammar::{Atom, ProductionId, SortId, TokenKind};
use proc_macro2::TokenStream;
use quote::quote;

/// A sort or token, and the productions by which it reaches a sort.
type Chain = (Atom, Vec<ProductionId>);

impl Emitter<'_> {
    /// Lets a value stand for each sort that it reaches by one chain of one-field productions.
    pub(super) fn lifts(&self) -> TokenStream {
        let mut impls = TokenStream::new();
        for (sort, own) in self.grammar.sorts.entries() {
            let is_declared = own.declared == sort;
            if is_declared || !own.generic {
                impls.extend(self.lifts_into(sort));
            }
            if is_declared {
                let Some((param, chain)) = param_chain(self.grammar, sort) else { continue };
                impls.extend(self.lift_param(sort, param, &chain));
            }
        }
        impls
    }

    /// The conversions into `sort`. An instance gets only those that its polymorphic sort does not already give
    /// it.
    fn lifts_into(&self, sort: SortId) -> TokenStream {
        let declared = self.grammar.sorts[sort].declared;
        let chains = self.grammar.chains(sort);
        let shared = if declared == sort { Vec::new() } else { self.grammar.chains(declared) };
        let takes_text = self.has(&chains, TokenKind::Ident) != self.has(&chains, TokenKind::Str)
            && !self.has(&shared, TokenKind::Ident)
            && !self.has(&shared, TokenKind::Str);
        let mut impls = TokenStream::new();
        for (atom, chain) in &chains {
            let is_shared =
                |(other, route): &Chain| self.is_same_route(chain, route) && self.is_distinct(*other, &shared);
            if self.is_distinct(*atom, &chains) && !shared.iter().any(is_shared) {
                impls.extend(self.lift(sort, *atom, chain, takes_text));
            }
        }
        impls
    }

    fn has(&self, chains: &[Chain], kind: TokenKind) -> bool {
        chains.iter().any(|(atom, _)| self.token_kind(*atom) == Some(kind))
    }

    /// Whether two chains go through the same variants, in whichever instances.
    fn is_same_route(&self, a: &[ProductionId], b: &[ProductionId]) -> bool {
        a.len() == b.len() && (0..a.len()).all(|step| self.grammar.variant(a[step]) == self.grammar.variant(b[step]))
    }

    fn token_kind(&self, atom: Atom) -> Option<TokenKind> {
        if let Atom::Token(token) = atom { Some(self.grammar.tokens[token].kind) } else { None }
    }

    /// Whether the impl for `atom` neither overlaps with another, nor keeps Rust from inferring a type parameter.
    fn is_distinct(&self, atom: Atom, chains: &[Chain]) -> bool {
        self.token_kind(atom) != Some(TokenKind::Param)
            && !chains.iter().any(|&(other, _)| other != atom && self.may_overlap(atom, other))
    }

    fn may_overlap(&self, a: Atom, b: Atom) -> bool {
        if let (Atom::Sort(a), Atom::Sort(b)) = (a, b) {
            let (a, b) = (&self.grammar.sorts[a], &self.grammar.sorts[b]);
            return a.declared == b.declared && (a.generic || b.generic);
        }
        let is_opaque = |atom| self.token_kind(atom) == Some(TokenKind::Opaque);
        let spelling = |atom| self.rust_type(atom).to_string().replace(":: core :: primitive :: ", "");
        (is_opaque(a) || is_opaque(b)) && spelling(a) == spelling(b)
    }

    /// Code that wraps `__value` in each production of `chain`.
    pub(super) fn wrapped(&self, chain: &[ProductionId]) -> TokenStream {
        let mut value = quote!(__value);
        for &production in chain.iter().rev() {
            let sort = self.sort_name(self.grammar.productions[production].sort);
            let constructor = self.constructor_ident(production, Constructor::Plain);
            value = quote!(#sort::#constructor(#value));
        }
        value
    }

    fn lift_param(&self, sort: SortId, param: Atom, chain: &[ProductionId]) -> TokenStream {
        let generics = self.generics(sort, quote!());
        let own = self.rust_type(Atom::Sort(sort));
        let param = self.rust_type(param);
        let value = self.wrapped(chain);
        quote! {
            impl #generics __p::FromParam<#param> for #own {
                #[inline]
                fn from_param(__value: #param) -> Self { #value }
            }
        }
    }

    fn lift(&self, sort: SortId, atom: Atom, chain: &[ProductionId], takes_text: bool) -> TokenStream {
        let generics = self.generics(sort, quote!());
        let own = self.rust_type(Atom::Sort(sort));
        let from = self.rust_type(atom);
        let value = self.wrapped(chain);
        let conversion = match self.token_kind(atom) {
            Some(TokenKind::Int) => Some((quote!(FromInt), quote!(from_int), quote!(__p::i64))),
            Some(TokenKind::Float) => Some((quote!(FromFloat), quote!(from_float), quote!(__p::f64))),
            Some(TokenKind::Ident | TokenKind::Str) if takes_text => {
                Some((quote!(FromText), quote!(from_text), quote!(&__p::str)))
            }
            _ => None,
        };
        let conversion = conversion.map(|(name, method, plain)| quote! {
            impl #generics __p::#name for #own {
                #[inline]
                fn #method(__value: #plain) -> Self { <Self as __p::Lift<#from>>::lift(__p::#name::#method(__value)) }
            }
        });
        quote! {
            impl #generics __p::Lift<#from> for #own {
                #[inline]
                fn lift(__value: #from) -> Self { #value }
            }
            #conversion
        }
    }
}
