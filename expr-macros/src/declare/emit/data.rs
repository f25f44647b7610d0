//! The field that `#[data]` adds to each variant of a sort.

use super::Emitter;
use crate::tokens::SpanRange;
use expr_core::grammar::{ProductionId, SortId};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

impl Emitter<'_> {
    pub(super) fn data_type(&self, sort: SortId) -> Option<&TokenStream> {
        let declared = self.grammar.sorts[sort].declared;
        self.source.data.iter().find(|(own, _)| *own == declared).map(|(_, rust_type)| rust_type)
    }

    /// The member that holds a variant's data, and the path of the trait `Data` for its type.
    ///
    /// The path stands at the user's type, so a type that lacks a trait is reported there, once.
    pub(super) fn data_member(&self, production: ProductionId) -> Option<(TokenStream, TokenStream)> {
        let production = &self.grammar.productions[production];
        let rust_type = self.data_type(production.sort)?;
        let index = production.fields().count() + usize::from(self.grammar.spans);
        let member = if production.labels.is_empty() {
            Literal::usize_unsuffixed(index).into_token_stream()
        } else {
            quote!(data)
        };
        Some((member, quote_spanned!(SpanRange::of(rust_type).first=> <#rust_type as __p::Data>)))
    }

    /// The data of a new node, as a member of a struct expression.
    pub(super) fn blank_data(&self, production: ProductionId) -> Option<TokenStream> {
        self.data_member(production).map(|(member, data)| quote!(#member: #data::blank(),))
    }

    /// `data` and `with_data`.
    pub(super) fn data_methods(&self, sort: SortId) -> Option<TokenStream> {
        let rust_type = self.data_type(sort)?;
        let mut patterns = Vec::new();
        for &production in &self.grammar.sorts[sort].variants {
            let (variant, (member, _)) = (self.variant(production), self.data_member(production)?);
            patterns.push(quote!(#variant { #member: __data, .. }));
        }
        Some(quote! {
            /// The data of this node; the default, if it was parsed or quoted.
            #[must_use]
            pub fn data(&self) -> &#rust_type {
                match self { #(#patterns)|* => __data }
            }
            /// This node with other data. Its children stay shared.
            #[must_use]
            pub fn with_data(&self, __info: #rust_type) -> Self {
                let mut __copy = __p::Clone::clone(self);
                match &mut __copy { #(#patterns)|* => *__data = __info }
                __copy
            }
        })
    }

    /// `Reflect::__data`.
    pub(super) fn data_view(&self, sort: SortId) -> Option<TokenStream> {
        let (_, data) = self.data_member(self.grammar.sorts[sort].variants[0])?;
        Some(quote!(fn __data(&self) -> __p::Option<&dyn __p::Debug> { __p::Some(#data::shown(Self::data(self))) }))
    }
}
