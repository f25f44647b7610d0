//! The functions of each production of an extern sort: one that builds, one that views, and the constructors that
//! quotations call.

use super::super::Emitter;
use super::templates::{Builder, destructure, field_names};
use super::{build_function, in_options, owned_type, takes};
use crate::declare::read::SPAN;
use crate::declare::template::{Extern, Meaning, Via};
use crate::expression::{Constructor, takes_literal, view_function};
use crate::tokens::generated_at;
use expr_core::grammar::{Atom, FieldType, ProductionId, SortId};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

/// One field of a production.
struct Field {
    kind: FieldType,
    is_indexed: bool,
    /// The user's type for one value in it.
    one: TokenStream,
}

impl Field {
    /// The trait of the field's innermost place. With the span `at`, an error underlines the label.
    fn place(&self, at: Span) -> TokenStream {
        let one = &self.one;
        match (self.kind.sequence, self.is_indexed) {
            (true, true) => quote_spanned!(at=> __p::HoldsIndexed::<#one>),
            (true, false) => quote_spanned!(at=> __p::HoldsSlice::<#one>),
            (false, _) => quote_spanned!(at=> __p::Holds::<#one>),
        }
    }

    /// Code that puts the value `name` into its place.
    fn put(&self, name: &Ident) -> TokenStream {
        let at = generated_at(name.span());
        let place = self.place(at);
        let mut code = quote_spanned!(at=> #place::put(#name));
        for _ in 0..self.kind.options {
            code = quote_spanned!(at=> __p::HoldsOption::put(#name.map(|#name| #code)));
        }
        code
    }

    /// Code that views the place which `name` refers to.
    fn get(&self, name: &Ident) -> TokenStream {
        let at = generated_at(name.span());
        let place = self.place(at);
        let mut code = match self.is_indexed {
            true => quote_spanned!(at=> #place::get(#name, #name.len())),
            false if self.kind.is_flag() => quote_spanned!(at=> *#place::get(#name)),
            false => quote_spanned!(at=> #place::get(#name)),
        };
        for _ in 0..self.kind.options {
            code = quote_spanned!(at=> __p::HoldsOption::get(#name).map(|#name| #code));
        }
        code
    }

    /// What a pattern sees of it.
    fn view_type(&self, krate: &TokenStream) -> TokenStream {
        let one = &self.one;
        in_options(
            self.kind,
            match (self.kind.sequence, self.is_indexed) {
                _ if self.kind.is_flag() => one.clone(),
                (true, true) => quote!(#krate::Elements<'__a, #one>),
                (true, false) => quote!(&'__a [#one]),
                (false, _) => quote!(&'__a #one),
            },
        )
    }
}

impl Emitter<'_> {
    pub(super) fn functions(&self, sort: SortId, own: &Extern) -> TokenStream {
        let (mut free, mut hidden) = (TokenStream::new(), self.token_tests());
        for (&production, meaning) in self.grammar.sorts[sort].variants.iter().zip(&own.meanings) {
            let mut fields = Vec::new();
            for (index, kind) in self.grammar.productions[production].fields().enumerate() {
                fields.push(Field {
                    kind,
                    is_indexed: self.resolved.is_indexed(production, index),
                    one: self.own_type(kind.atom),
                });
            }
            free.extend(self.build(production, &fields, meaning, &own.rust_type));
            hidden.extend(self.view(production, &fields, meaning, &own.rust_type));
            for &kind in &Constructor::ALL {
                if kind.exists(self.resolved, production) {
                    hidden.extend(self.extern_constructor(production, kind));
                }
            }
        }
        let (name, rust_type) = (self.sort_name(sort), &own.rust_type);
        quote! {
            #free
            #[doc(hidden)]
            impl #name {
                #[inline(always)]
                pub fn __view(__tree: &#rust_type) -> &#rust_type { __tree }
                #hidden
            }
        }
    }

    fn build(&self, production: ProductionId, fields: &[Field], meaning: &Meaning, own: &TokenStream) -> TokenStream {
        let types: Vec<TokenStream> = fields.iter().map(|field| owned_type(field.kind, &field.one)).collect();
        let (names, body) = match meaning {
            Meaning::Template(template) => {
                let names = field_names(template, fields.len());
                let mut builder =
                    Builder { names: &names, put: &|index, name| fields[index].put(name), early: Vec::new() };
                let (value, early) = (builder.expression(template), builder.early);
                (names, quote!(#(#early)* #value))
            }
            Meaning::Via(Via { build, .. }) => {
                let names: Vec<Ident> = self.fields(production).into_iter().map(|field| field.local).collect();
                let body = quote!(let __build: fn(#(#types),*) -> #own = #build; __build(#(#names),*));
                (names, body)
            }
        };
        let (function, span) = (build_function(production), Ident::new(SPAN, Span::call_site()));
        // Its callers are few, and they decide whether a quotation is inlined.
        let inline = Constructor::Inlined.inline();
        quote! {
            #[#inline]
            fn #function(#(#names: #types,)* #span: __p::Range<__p::usize>) -> #own { #body }
        }
    }

    fn view(&self, production: ProductionId, fields: &[Field], meaning: &Meaning, own: &TokenStream) -> TokenStream {
        let types: Vec<TokenStream> = fields.iter().map(|field| field.view_type(self.krate)).collect();
        let body = match meaning {
            Meaning::Template(template) => {
                let (statements, names) = (destructure(template), field_names(template, fields.len()));
                let values = fields.iter().zip(&names).map(|(field, name)| field.get(name));
                let has_operator = !self.grammar.productions[production].limits.is_empty();
                let barrier = has_operator.then(|| quote!(__p::keep_branch();));
                quote!(#statements #barrier __p::Some((#(#values,)*)))
            }
            // One field needs no tuple.
            Meaning::Via(Via { view, .. }) => {
                let (parts, result) = if let [only] = &types[..] {
                    (quote!(#only), quote!((__parts,)))
                } else {
                    (quote!((#(#types),*)), quote!(__parts))
                };
                quote!(let __view: fn(&'__a #own) -> __p::Option<#parts> = #view; __view(__tree).map(|__parts| #result))
            }
        };
        let function = Ident::new(&view_function(&self.grammar.productions[production]), Span::call_site());
        quote! {
            #[inline(always)]
            pub fn #function<'__a>(__tree: &'__a #own) -> __p::Option<(#(#types,)*)> { #body }
        }
    }

    fn extern_constructor(&self, production: ProductionId, kind: Constructor) -> TokenStream {
        let (mut parameters, mut arguments) = (TokenStream::new(), TokenStream::new());
        for (index, field) in self.fields(production).iter().enumerate() {
            let local = &field.local;
            let (rust_type, value) = match field.kind.atom {
                Atom::Token(token)
                    if kind == Constructor::FromText && takes_literal(self.resolved, production, index) =>
                {
                    (self.literal_type(token), self.token_value(token, quote!(#local)))
                }
                atom => (owned_type(field.kind, &self.wrapper(atom)), unwrapped(field.kind, local)),
            };
            parameters.extend(quote!(#local: #rust_type,));
            arguments.extend(quote!(#value,));
        }
        let (name, inline, build) =
            (self.constructor_ident(production, kind), kind.inline(), build_function(production));
        quote! {
            #[#inline]
            pub fn #name(#parameters) -> Self { Self(#build(#arguments 0..0)) }
        }
    }

    /// Lets a value of the sort's own type stand for it in an antiquotation, and any that reaches it by one chain.
    pub(super) fn conversions(&self, sort: SortId) -> TokenStream {
        let mut chains = self.grammar.chains(sort);
        chains.insert(0, (Atom::Sort(sort), Vec::new()));
        // Each is a type, its spelling, and the code that makes the sort's wrapper from a `__value` of it.
        let mut sources = Vec::new();
        for (atom, chain) in &chains {
            let (own, wrapper, wrapped) = (self.own_type(*atom), self.wrapper(*atom), self.wrapped(chain));
            let spelling = own.to_string().replace("__p :: ", "").replace(":: core :: primitive :: ", "");
            sources.push((own, spelling, quote!(let __value = #wrapper(__value); #wrapped)));
            let Atom::Token(token) = *atom else { continue };
            for (from, spelling) in &self.text_sources(token) {
                let text = self.wrapped_text(token);
                sources.push((from.clone(), (*spelling).to_owned(), quote!(let __value = #text; #wrapped)));
            }
        }
        let (name, mut impls) = (self.sort_name(sort), TokenStream::new());
        for (number, (from, spelling, code)) in sources.iter().enumerate() {
            // A type that two sources have stands for the sort itself, or else for neither.
            if number == 0 || sources.iter().filter(|other| other.1 == *spelling).count() == 1 {
                impls.extend(takes(&name, from, number, code));
            }
        }
        impls
    }
}

/// Code that takes the user's values out of the wrappers in `local`.
fn unwrapped(field: FieldType, local: &Ident) -> TokenStream {
    let mut code = match field.sequence {
        _ if field.is_flag() => quote!(#local),
        true => quote!(__p::each(#local, |#local| #local.0)),
        false => quote!(#local.0),
    };
    for _ in 0..field.options {
        code = quote!(#local.map(|#local| #code));
    }
    code
}
