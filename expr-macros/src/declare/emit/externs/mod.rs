//! Writes the items of a language of extern sorts. `expr_core::run_time::own_types` shows how they work.
//!
//! Each sort and token has a *wrapper* around the user's type, which quotations pass from one constructor to the next.
//! That of a sort is the public `XSyntax`.

mod functions;
mod printing;
mod templates;
mod token_types;

use super::types::keywords;
use super::{Emitter, docs};
use crate::declare::template::Extern;
use crate::declare::{Item, ItemKind};
use expr_core::grammar::{Atom, FieldType, ProductionId, SortId};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};

/// The lints that generated code would trip, where it has the spans of the user's templates.
pub(super) fn lints() -> TokenStream {
    quote!(#[allow(dead_code, irrefutable_let_patterns, non_shorthand_field_patterns, private_interfaces, trivial_numeric_casts, unreachable_pub, unused_variables, clippy::all, clippy::pedantic)])
}

/// The function that makes a value of a production from its fields and its span.
pub(super) fn build_function(production: ProductionId) -> Ident {
    Ident::new(&format!("__build_{}", production.index()), Span::call_site())
}

/// Lets a `__value` of the type `from` be spliced where `wrapper` is wanted, as `code` converts it. Each such type of one
/// wrapper has its own `number`.
fn takes(wrapper: &Ident, from: &TokenStream, number: usize, code: &TokenStream) -> TokenStream {
    quote! {
        impl __p::own::Takes<#from, #number> for #wrapper {
            #[inline]
            fn take(__value: #from) -> Self { #code }
        }
    }
}

impl Emitter<'_> {
    fn externs(&self) -> impl Iterator<Item = (&Item, SortId, &Extern)> {
        self.source.items.iter().filter_map(|item| {
            if let ItemKind::Extern(sort, own) = &item.kind { Some((item, *sort, own)) } else { None }
        })
    }

    pub(super) fn extern_types(&self) -> TokenStream {
        let mut items = TokenStream::new();
        for (item @ Item { attributes, .. }, sort, Extern { rust_type, .. }) in self.externs() {
            let text =
                format!("Parses and prints an extern sort.\n\n{}", docs::sort(&self.source.declaration.sorts[sort]));
            let (doc, keywords, name) = (docs::after(attributes, &text), keywords(item, "struct"), item.type_name());
            items.extend(quote! {
                #(#attributes)* #doc
                #[allow(dead_code, private_interfaces, missing_debug_implementations, missing_copy_implementations)]
                #keywords #name(#[doc(hidden)] pub #rust_type);
            });
        }
        items
    }

    pub(super) fn extern_impls(&self) -> TokenStream {
        let mut impls = self.token_wrappers();
        for (_, sort, own) in self.externs() {
            impls.extend(self.entry_points_of(sort));
            impls.extend(self.functions(sort, own));
            impls.extend(self.conversions(sort));
            impls.extend(own.complete.map(|at| templates::completeness_check(own, at)));
        }
        impls.extend(self.open_function());
        impls
    }

    /// The user's type for a sort or token.
    pub(super) fn own_type(&self, atom: Atom) -> TokenStream {
        match atom {
            Atom::FLAG => quote!(__p::bool),
            Atom::Sort(sort) => {
                self.externs().find(|own| own.1 == sort).map(|own| own.2.rust_type.clone()).unwrap_or_default()
            }
            Atom::Token(token) => self.own_token_type(token),
        }
    }

    fn wrapper(&self, atom: Atom) -> TokenStream {
        match atom {
            Atom::FLAG => quote!(__p::bool),
            Atom::Sort(sort) => self.sort_name(sort).into_token_stream(),
            Atom::Token(token) => self.token_wrapper(token).into_token_stream(),
        }
    }

    fn entry_points_of(&self, sort: SortId) -> TokenStream {
        let (krate, name, own, index) =
            (self.krate, self.sort_name(sort), self.own_type(Atom::Sort(sort)), sort.index());
        let this = quote!(__p::ExternSort { language: &__LANGUAGE, index: #index });
        let (parsed, printed) =
            (quote!(__p::Result<#own, #krate::ParseError>), quote!(__p::Result<__p::String, #krate::PrintError>));
        quote! {
            impl #name {
                /// The value that `text` denotes, or the first error in it.
                #[inline]
                pub fn parse(__text: &__p::str) -> #parsed { Self::parse_with(__text, &__p::Blank::blank()) }
                /// The same, within limits.
                #[inline]
                pub fn parse_with(__text: &__p::str, __limits: &#krate::Limits) -> #parsed { #this.parse(__text, __limits) }
                /// Every error in `text`, and the value that it denotes once those are repaired.
                #[inline]
                pub fn parse_all(__text: &__p::str) -> (__p::Option<#own>, __p::Vec<#krate::ParseError>) { #this.parse_all(__text) }
                /// A text that parses back to the tree, or the reason why there is none.
                #[inline]
                pub fn print(__tree: &#own) -> #printed { #this.print(__tree, __open, __p::None) }
                /// The same, laid out for lines of this width.
                #[inline]
                pub fn pretty(__tree: &#own, __width: __p::usize) -> #printed { #this.print(__tree, __open, __p::Some(__width)) }
                /// The text laid out for lines of this width, with its comments.
                #[inline]
                pub fn format(__text: &__p::str, __width: __p::usize) -> __p::Result<__p::String, #krate::ParseError> { #this.format(__text, __width) }
                /// A random tree of about this size, the same for the same seed.
                #[inline]
                pub fn sample(__seed: __p::u64, __size: __p::usize) -> #own { #this.sample(__open, __seed, __size) }
                __p::with_proptest! {
                    /// A proptest strategy for trees of up to about this size. The type needs `Debug`.
                    #[inline]
                    pub fn strategy(__size: __p::usize) -> __p::Trees<#own> { __p::Trees::of_extern(#this, __open, __size) }
                }
                /// The sort as a plain context-free grammar.
                #[inline]
                pub fn bnf() -> __p::String { #this.bnf() }
            }
        }
    }
}

/// The type of a field whose values are `one`: in a `Vec` if it is a sequence, and then in its layers of `Option`.
fn owned_type(field: FieldType, one: &TokenStream) -> TokenStream {
    in_options(field, if field.sequence { quote!(__p::Vec<#one>) } else { one.clone() })
}

fn in_options(field: FieldType, mut rust_type: TokenStream) -> TokenStream {
    for _ in 0..field.options {
        rust_type = quote!(__p::Option<#rust_type>);
    }
    rust_type
}
