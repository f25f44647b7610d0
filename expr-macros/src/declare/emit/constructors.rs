//! The inherent functions of a sort: `span`, and those that quotations expand to.

use super::{Emitter, Field};
use crate::expression::{Constructor, is_plain_text};
use expr_core::grammar::Atom;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

impl Emitter<'_> {
    pub(super) fn constructors(&self, sort: usize) -> TokenStream {
        let (generics, own) = (self.generics(sort, quote!()), self.rust_type(Atom::Sort(sort)));
        let variants = &self.grammar.sorts[sort].variants;
        let mut constructors = TokenStream::new();
        for &production in variants {
            for kind in [Constructor::Plain, Constructor::FromText, Constructor::Inlined] {
                if kind.exists(self.grammar, production) {
                    constructors.extend(self.constructor(production, kind));
                }
            }
        }
        let span = self.grammar.spans.then(|| {
            let krate = self.krate;
            let (members, variants) =
                (variants.iter().map(|&id| self.span_member(id)), variants.iter().map(|&id| self.variant(id)));
            quote! {
                /// The bytes of this node in the text that it was parsed from; `0..0` if it was quoted.
                #[must_use]
                pub fn span(&self) -> __p::Range<__p::usize> {
                    match self { #(#variants { #members: __span, .. })|* => #krate::Span::range(*__span) }
                }
            }
        });
        quote! {
            #[allow(dead_code)]
            impl #generics #own { #span }
            #[doc(hidden)]
            impl #generics #own {
                #[inline(always)]
                pub fn __view(__tree: &Self) -> &Self { __tree }
                #constructors
            }
        }
    }

    fn constructor(&self, production: usize, kind: Constructor) -> TokenStream {
        let fields = self.fields(production);
        let takes_text = |index: usize| kind == Constructor::FromText && is_plain_text(self.grammar, production, index);
        let parameter = |(index, field): (usize, &Field)| {
            let local = &field.local;
            match field {
                _ if takes_text(index) => (quote!(&__p::str), quote!(__p::Leaf::leaf(#local))),
                Field { is_node: true, kind, .. } if kind.options == 0 => {
                    (self.rust_type(kind.atom), quote!(__p::Node::new(#local)))
                }
                _ => (self.field_type(field), quote!(#local)),
            }
        };
        let (types, values): (Vec<_>, Vec<_>) = fields.iter().enumerate().map(parameter).unzip();
        let (members, locals) = (fields.iter().map(|field| &field.member), fields.iter().map(|field| &field.local));
        let (name, variant) = (self.constructor_ident(production, kind), self.variant(production));
        let span = self.span_member(production).into_iter();
        let inline = match kind {
            Constructor::Inlined => quote!(cfg_attr(not(debug_assertions), inline(always))),
            _ => quote!(inline),
        };
        quote! {
            #[#inline]
            pub fn #name(#(#locals: #types),*) -> Self { #variant { #(#members: #values,)* #(#span: __p::Default::default())* } }
        }
    }

    pub(super) fn constructor_ident(&self, production: usize, kind: Constructor) -> Ident {
        Ident::new(&kind.name(&self.grammar.productions[production]), Span::call_site())
    }
}
