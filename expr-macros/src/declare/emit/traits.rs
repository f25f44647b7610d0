//! The standard traits of sorts and tokens.

use super::{Emitter, Field, serde};
use crate::declare::Item;
use expr_core::grammar::{Atom, ProductionId, SortId, TokenId};
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    pub(super) fn traits(&self, sort: SortId) -> TokenStream {
        let own = self.rust_type(Atom::Sort(sort));
        let params = self.params(sort);
        let plain = self.generics(sort, quote!());
        let partial_eq = self.generics(sort, quote!(__p::PartialEq));
        let eq = self.generics(sort, quote!(__p::Eq));
        let hash = self.generics(sort, quote!(__p::Hash));
        let debug = self.generics(sort, quote!(__p::Debug));
        let display = self.generics(sort, quote!(__p::Display));
        let mut clones = TokenStream::new();
        for &production in &self.grammar.sorts[sort].variants {
            clones.extend(self.clone_arm(production));
        }
        quote! {
            #[automatically_derived]
            impl #plain __p::Clone for #own {
                #[inline]
                fn clone(&self) -> Self { match self { #clones } }
            }
            #[automatically_derived]
            impl #partial_eq __p::PartialEq for #own {
                fn eq(&self, __other: &Self) -> __p::bool { __p::eq(self, __other, &[#(__p::foreign_eq::<#params>),*]) }
            }
            #[automatically_derived]
            impl #eq __p::Eq for #own {}
            #[automatically_derived]
            impl #hash __p::Hash for #own {
                fn hash<__H: __p::Hasher>(&self, __state: &mut __H) {
                    __p::hash(self, __state, &[#(__p::foreign_hash::<#params>),*]);
                }
            }
            #[automatically_derived]
            impl #debug __p::Debug for #own {
                fn fmt(&self, __f: &mut __p::Formatter<'_>) -> __p::FmtResult {
                    __p::debug(self, __f, &[#(__p::foreign_debug::<#params>),*])
                }
            }
            impl #display __p::Display for #own {
                fn fmt(&self, __f: &mut __p::Formatter<'_>) -> __p::FmtResult {
                    __p::display(self, __f, <Self as __p::Print>::__FOREIGN)
                }
            }
            impl #display __p::Print for #own {
                const __FOREIGN: &'static [__p::ForeignDisplay] = &[#(__p::foreign_display::<#params>),*];
            }
        }
    }

    fn clone_arm(&self, production: ProductionId) -> TokenStream {
        let (mut pattern, mut copy) = (TokenStream::new(), TokenStream::new());
        for Field { member, local, .. } in &self.fields(production) {
            pattern.extend(quote!(#member: #local,));
            copy.extend(quote!(#member: __p::Clone::clone(#local),));
        }
        if let Some(span) = self.span_member(production) {
            pattern.extend(quote!(#span: __span,));
            copy.extend(quote!(#span: *__span,));
        }
        if let Some((member, data)) = self.data_member(production) {
            pattern.extend(quote!(#member: __data));
            copy.extend(quote!(#member: #data::copy(__data)));
        }
        let variant = self.variant(production);
        quote!(#variant { #pattern } => #variant { #copy },)
    }

    pub(super) fn token_traits(&self, item: &Item, token: TokenId) -> TokenStream {
        let (name, token) = (&item.name, token.index());
        let serde = serde::functions(item);
        quote! {
            __p::text_type!(#name);
            #serde
            impl __p::Subterm for #name {}
            impl __p::Value for #name {
                fn item(&self) -> __p::ValueRef<'_> { __p::ValueRef::Text(&self.0) }
            }
            impl __p::Leaf for #name {
                fn leaf(__text: &__p::str) -> Self { Self(__p::From::from(__text)) }
            }
            impl __p::FromStr for #name {
                type Err = __p::ParseError;
                fn from_str(__text: &__p::str) -> __p::Result<Self, __p::ParseError> {
                    __LANGUAGE.check_token(#token, __text).map(Self)
                }
            }
        }
    }
}
