//! The inherent functions of a sort: `span`, and those that quotations expand to.

use super::{Emitter, Field};
use crate::expression::{constructor_name, is_plain_text};
use expr_core::grammar::Atom;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

impl Emitter<'_> {
    pub(super) fn constructors(&self, sort: usize) -> TokenStream {
        let (generics, own) = (self.generics(sort, quote!()), self.rust_type(Atom::Sort(sort)));
        let variants = &self.grammar.sorts[sort].variants;
        let constructors = variants.iter().flat_map(|&id| [self.constructor(id, false), self.constructor(id, true)]);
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
                #(#constructors)*
            }
        }
    }

    /// One that is `from_text` takes `&str` for its names and strings, if it has any.
    fn constructor(&self, production: usize, from_text: bool) -> Option<TokenStream> {
        let fields = self.fields(production);
        let takes_text = |index: usize| from_text && is_plain_text(self.grammar, production, index);
        if from_text && !(0..fields.len()).any(takes_text) {
            return None;
        }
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
        let (name, variant) = (self.constructor_ident(production, from_text), self.variant(production));
        let span = self.span_member(production).into_iter();
        Some(quote! {
            #[inline]
            pub fn #name(#(#locals: #types),*) -> Self { #variant { #(#members: #values,)* #(#span: __p::Default::default())* } }
        })
    }

    pub(super) fn constructor_ident(&self, production: usize, from_text: bool) -> Ident {
        Ident::new(&constructor_name(&self.grammar.productions[production], from_text), Span::call_site())
    }
}
