//! The inherent functions of a sort: `span`, `data`, and those that quotations expand to.

use super::{Emitter, Field};
use crate::expression::{Constructor, takes_literal};
use expr_core::grammar::{Atom, ProductionId, SortId};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

impl Emitter<'_> {
    pub(super) fn constructors(&self, sort: SortId) -> TokenStream {
        let generics = self.generics(sort, quote!());
        let own = self.rust_type(Atom::Sort(sort));
        let variants = &self.grammar.sorts[sort].variants;
        let mut constructors = TokenStream::new();
        for &production in variants {
            for &kind in &Constructor::ALL {
                if kind.exists(self.resolved, production) {
                    constructors.extend(self.constructor(production, kind));
                }
            }
        }
        let span = self.grammar.spans.then(|| {
            let krate = self.krate;
            let mut patterns = Vec::new();
            for &production in variants {
                let (variant, member) = (self.variant(production), self.span_member(production));
                patterns.push(quote!(#variant { #member: __span, .. }));
            }
            quote! {
                /// The bytes of this node in the text that it was parsed from; `0..0` if it was quoted.
                #[must_use]
                pub fn span(&self) -> __p::Range<__p::usize> {
                    match self { #(#patterns)|* => #krate::Span::range(*__span) }
                }
            }
        });
        let data = self.data_methods(sort);
        quote! {
            #[allow(dead_code)]
            impl #generics #own { #span #data }
            #[doc(hidden)]
            impl #generics #own {
                #[inline(always)]
                pub fn __view(__tree: &Self) -> &Self { __tree }
                #constructors
            }
        }
    }

    fn constructor(&self, production: ProductionId, kind: Constructor) -> TokenStream {
        let mut parameters = Vec::new();
        let mut members = TokenStream::new();
        let mut constness = Some(quote!(const));
        for (index, field) in self.fields(production).iter().enumerate() {
            let Field { member, local, .. } = field;
            let (rust_type, value) = if kind == Constructor::FromText && takes_literal(self.resolved, production, index)
            {
                constness = None;
                (quote!(&__p::str), quote!(__p::Leaf::leaf(#local)))
            } else if field.is_node && field.kind.options == 0 {
                constness = None;
                (self.rust_type(field.kind.atom), quote!(__p::Node::new(#local)))
            } else {
                (self.field_type(field), quote!(#local))
            };
            parameters.push(quote!(#local: #rust_type));
            members.extend(quote!(#member: #value,));
        }
        if let Some(span) = self.span_member(production) {
            members.extend(quote!(#span: __p::NO_SPAN,));
        }
        if let Some(data) = self.blank_data(production) {
            constness = None;
            members.extend(data);
        }
        let name = self.constructor_ident(production, kind);
        let variant = self.variant(production);
        let inline = kind.inline();
        quote! {
            #[#inline]
            pub #constness fn #name(#(#parameters),*) -> Self { #variant { #members } }
        }
    }

    pub(super) fn constructor_ident(&self, production: ProductionId, kind: Constructor) -> Ident {
        Ident::new(&kind.name(&self.grammar.productions[production]), Span::call_site())
    }
}
