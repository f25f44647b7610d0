//! The function with which the printer takes the values of extern sorts apart.

use super::super::Emitter;
use crate::expression::view_function;
use expr_core::grammar::{Atom, FieldType, TokenKind};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

impl Emitter<'_> {
    /// An `Open` for the whole language. It tries the productions of a sort in order.
    pub(super) fn open_function(&self) -> TokenStream {
        let mut arms = TokenStream::new();
        for (sort, own) in self.grammar.sorts.entries() {
            let (name, rust_type, index) = (self.sort_name(sort), self.own_type(Atom::Sort(sort)), sort.index());
            let mut tries = TokenStream::new();
            for &production in &own.variants {
                let view = Ident::new(&view_function(&self.grammar.productions[production]), Span::call_site());
                let (fields, number) = (self.fields(production), production.index());
                let locals = fields.iter().map(|field| &field.local);
                let parts = fields.iter().map(|field| self.parts(field.kind, &field.local));
                tries.extend(quote! {
                    if let __p::Some((#(#locals,)*)) = #name::#view(__tree) { #(#parts)* return __p::Some(#number); }
                });
            }
            arms.extend(quote!(#index => { let __tree = __p::downcast::<#rust_type>(__tree); #tries }));
        }
        quote! {
            #[inline]
            fn __open<'__a>(__sort: __p::usize, __tree: &'__a dyn __p::Any, __parts: &mut __p::Parts<'__a>) -> __p::Option<__p::usize> {
                match __sort { #arms _ => {} }
                __p::None
            }
        }
    }

    /// Statements that add the field in `local` to `__parts`.
    fn parts(&self, field: FieldType, local: &Ident) -> TokenStream {
        let one = match field.atom {
            Atom::FLAG => quote!(),
            Atom::Sort(sort) => {
                let index = sort.index();
                quote!(__parts.tree(#local, #index);)
            }
            Atom::Token(token) => {
                let method = match self.grammar.tokens[token].kind {
                    TokenKind::Int => quote!(int),
                    TokenKind::Float => quote!(float),
                    TokenKind::Bool => quote!(bool),
                    _ => quote!(text),
                };
                let (wrapper, index) = (self.token_wrapper(token), token.index());
                quote!(__parts.#method(#wrapper::__read(#local), #index);)
            }
        };
        let layers = field.options;
        let mut code = match field.sequence {
            true => quote! {
                let #local = __p::IntoIterator::into_iter(#local);
                __parts.size(#layers + __p::ExactSizeIterator::len(&#local));
                for #local in #local { #one }
            },
            false if field.is_flag() => quote!(__parts.size(#layers + #local as __p::usize);),
            false if layers > 0 => quote!(__parts.size(#layers); #one),
            false => one,
        };
        for layer in (0..layers).rev() {
            code = quote!(match #local { __p::Some(#local) => { #code } __p::None => __parts.size(#layer) });
        }
        code
    }
}
