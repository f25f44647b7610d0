//! The conversions that antiquotations use.

use super::Emitter;
use crate::expression::{Constructor, param_chain};
use expr_core::grammar::{Atom, TokenKind};
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    /// Lets a value stand for each sort that it reaches by one chain of one-field productions.
    pub(super) fn lifts(&self) -> TokenStream {
        let (grammar, mut impls) = (self.grammar, TokenStream::new());
        let route = |chain: &[usize]| -> Vec<_> { chain.iter().map(|&id| grammar.variant(id)).collect() };
        // For each declared sort, the routes that all its instances already have.
        let mut shared: Vec<Vec<Vec<usize>>> = Vec::new();
        for (sort, own) in grammar.sorts.iter().enumerate().filter(|(sort, own)| !own.generic || own.declared == *sort)
        {
            let mut chains = self.distinct_chains(sort);
            match shared.get(own.declared) {
                Some(known) => chains.retain(|(_, chain)| !known.contains(&route(chain))),
                None => shared.push(chains.iter().map(|(_, chain)| route(chain)).collect()),
            }
            let has = |kind| grammar.chains(sort).iter().any(|(atom, _)| self.token_kind(*atom) == Some(kind));
            let has_one_text = has(TokenKind::Ident) != has(TokenKind::Str);
            let takes_text = has_one_text && (own.declared == sort || !self.shares_text(own.declared));
            impls.extend(chains.iter().map(|(atom, chain)| self.lift(sort, *atom, chain, takes_text)));
            impls.extend(
                param_chain(grammar, sort)
                    .filter(|_| own.declared == sort)
                    .map(|(param, chain)| self.lift_param(sort, param, &chain)),
            );
        }
        impls
    }

    fn shares_text(&self, declared: usize) -> bool {
        self.grammar
            .chains(declared)
            .iter()
            .any(|(atom, _)| matches!(self.token_kind(*atom), Some(TokenKind::Ident | TokenKind::Str)))
    }

    fn token_kind(&self, atom: Atom) -> Option<TokenKind> {
        if let Atom::Token(token) = atom { Some(self.grammar.tokens[token].kind) } else { None }
    }

    /// The chains of `sort` whose impls cannot overlap, or keep Rust from inferring a type parameter.
    fn distinct_chains(&self, sort: usize) -> Vec<(Atom, Vec<usize>)> {
        let (grammar, chains) = (self.grammar, self.grammar.chains(sort));
        let spelling = |atom| self.rust_type(atom).to_string().replace(":: core :: primitive :: ", "");
        let may_overlap = |a: Atom, b: Atom| match (a, b) {
            (Atom::Sort(a), Atom::Sort(b)) => {
                let (a, b) = (&grammar.sorts[a], &grammar.sorts[b]);
                a.declared == b.declared && (a.generic || b.generic)
            }
            _ => {
                [a, b].iter().any(|&atom| self.token_kind(atom) == Some(TokenKind::Opaque))
                    && spelling(a) == spelling(b)
            }
        };
        let is_distinct = |(atom, _): &&(Atom, Vec<usize>)| {
            self.token_kind(*atom) != Some(TokenKind::Param)
                && !chains.iter().any(|(other, _)| other != atom && may_overlap(*atom, *other))
        };
        chains.iter().filter(is_distinct).cloned().collect()
    }

    /// `__value`, inside each production of `chain`.
    fn wrapped(&self, chain: &[usize]) -> TokenStream {
        chain.iter().rev().fold(quote!(__value), |inner, &id| {
            let (sort, name) =
                (self.sort_name(self.grammar.productions[id].sort), self.constructor_ident(id, Constructor::Plain));
            quote!(#sort::#name(#inner))
        })
    }

    fn lift_param(&self, sort: usize, param: Atom, chain: &[usize]) -> TokenStream {
        let (generics, own) = (self.generics(sort, quote!()), self.rust_type(Atom::Sort(sort)));
        let (param, value) = (self.rust_type(param), self.wrapped(chain));
        quote! {
            impl #generics __p::FromParam<#param> for #own {
                #[inline]
                fn from_param(__value: #param) -> Self { #value }
            }
        }
    }

    fn lift(&self, sort: usize, atom: Atom, chain: &[usize], takes_text: bool) -> TokenStream {
        let (generics, own, from) =
            (self.generics(sort, quote!()), self.rust_type(Atom::Sort(sort)), self.rust_type(atom));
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
