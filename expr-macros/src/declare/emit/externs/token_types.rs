//! The tokens of extern sorts. Each converts between the user's type and a *literal*: an `i128`, the bits of an
//! `f64`, a `bool` or a `&str`.

use super::super::Emitter;
use super::takes;
use crate::declare::template::{TokenType, Via};
use crate::expression::token_test;
use crate::language::type_name;
use crate::tokens::{self, SpanRange, generated_at};
use expr_core::grammar::{TokenId, TokenKind};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

impl Emitter<'_> {
    fn token_item(&self, token: TokenId) -> Option<&TokenType> {
        self.source.token_types.iter().find(|item| tokens::unraw(&item.name) == self.grammar.tokens[token].name)
    }

    pub(super) fn token_wrapper(&self, token: TokenId) -> Ident {
        tokens::name(&type_name(&self.grammar.tokens[token].name, true), Span::call_site())
    }

    pub(super) fn own_token_type(&self, token: TokenId) -> TokenStream {
        match (self.token_item(token), self.grammar.tokens[token].kind) {
            (Some(item), _) => item.rust_type.clone(),
            (None, TokenKind::Int) => quote!(::core::primitive::i64),
            (None, TokenKind::Float) => quote!(::core::primitive::f64),
            (None, TokenKind::Bool) => quote!(::core::primitive::bool),
            (None, _) => quote!(__p::String),
        }
    }

    pub(super) fn literal_type(&self, token: TokenId) -> TokenStream {
        match self.grammar.tokens[token].kind {
            TokenKind::Int => quote!(__p::i128),
            TokenKind::Float => quote!(__p::u64),
            TokenKind::Bool => quote!(__p::bool),
            _ => quote!(&__p::str),
        }
    }

    /// Whether the literal of the token is a `&str`.
    pub(super) fn takes_text(&self, token: TokenId) -> bool {
        matches!(self.grammar.tokens[token].kind, TokenKind::Ident | TokenKind::Str | TokenKind::Declared)
    }

    /// The types other than its own that can be spliced for the token, each with its plain spelling.
    pub(super) fn text_sources(&self, token: TokenId) -> Vec<(TokenStream, &'static str)> {
        let mut sources = Vec::new();
        if self.takes_text(token) {
            sources.push((quote!(&__p::str), "& str"));
        }
        if let Some(TokenType { rust_type, .. }) =
            self.token_item(token).filter(|item| self.takes_text(token) && item.rust_type.to_string() != "String")
        {
            let is_string = quote!({ #[allow(unused_imports)] use __p::own::NoString as _; __p::own::Probe::<#rust_type>::IS_STRING });
            sources.push((quote!(<() as __p::own::OwnedText<#is_string>>::Type), "String"));
        }
        sources
    }

    /// Code that wraps the text in `__value` as the token.
    pub(super) fn wrapped_text(&self, token: TokenId) -> TokenStream {
        let wrapper = self.token_wrapper(token);
        quote!(#wrapper(#wrapper::__make(__p::AsRef::<__p::str>::as_ref(&__value))))
    }

    /// Code that makes the user's value from `literal`.
    pub(super) fn token_value(&self, token: TokenId, literal: TokenStream) -> TokenStream {
        let wrapper = self.token_wrapper(token);
        quote!(#wrapper::__make(#literal))
    }

    pub fn pop_own_token(&self, token: TokenId) -> TokenStream {
        self.token_value(
            token,
            match self.grammar.tokens[token].kind {
                TokenKind::Int => quote!(__leaves.wide_int()),
                TokenKind::Float => quote!(__p::f64::to_bits(*__leaves.float())),
                TokenKind::Bool => quote!(__leaves.bool()),
                _ => quote!(&__leaves.text()),
            },
        )
    }

    fn value_tokens(&self) -> impl Iterator<Item = TokenId> + '_ {
        let tokens = &self.grammar.tokens;
        tokens.ids().filter(|&token| tokens[token].kind != TokenKind::Terminal)
    }

    pub(super) fn token_wrappers(&self) -> TokenStream {
        let mut items = TokenStream::new();
        for token in self.value_tokens() {
            let (name, own, literal) =
                (self.token_wrapper(token), self.own_token_type(token), self.literal_type(token));
            let (make, read) = self.token_conversions(token, &own);
            let read_type =
                if self.takes_text(token) { quote!(impl __p::AsRef<__p::str> + '_) } else { literal.clone() };
            items.extend(quote! {
                #[doc(hidden)]
                pub struct #name(#own);
                impl #name {
                    #[inline]
                    fn __make(__value: #literal) -> #own { #make }
                    #[inline]
                    fn __read(__value: &#own) -> __p::Option<#read_type> { #read }
                }
                impl __p::own::Quoted<#literal> for #name {
                    #[inline]
                    fn quoted(__value: #literal) -> Self { Self(Self::__make(__value)) }
                }
            });
            items.extend(takes(&name, &own, 0, &quote!(Self(__value))));
            for (number, (from, _)) in (1usize..).zip(self.text_sources(token)) {
                items.extend(takes(&name, &from, number, &self.wrapped_text(token)));
            }
        }
        items
    }

    /// The code from the literal `__value` to the user's type `own`, and back from a reference to that.
    fn token_conversions(&self, token: TokenId, own: &TokenStream) -> (TokenStream, TokenStream) {
        let kind = self.grammar.tokens[token].kind;
        let Some(Via { build, view }) = self.token_item(token).and_then(|item| item.via.as_ref()) else {
            let at = generated_at(SpanRange::of(own).first);
            return match kind {
                TokenKind::Int => (quote!(__value as #own), quote!(__p::Some(*__value as __p::i128))),
                TokenKind::Float => {
                    (quote!(__p::f64::from_bits(__value) as #own), quote!(__p::Some((*__value as __p::f64).to_bits())))
                }
                TokenKind::Bool => (quote!(__value), quote!(__p::Some(*__value))),
                _ => {
                    let (text, value) = (quote_spanned!(at=> <#own as __p::TokenText>), quote!(__value));
                    (quote!(#text::from_text(#value)), quote!(__p::Some(#text::text(#value))))
                }
            };
        };
        let (plain, argument, back) = match kind {
            TokenKind::Int => {
                (quote!(__p::i64), quote!(__value as __p::i64), quote!(.map(<__p::i128 as __p::From<__p::i64>>::from)))
            }
            TokenKind::Float => {
                (quote!(__p::f64), quote!(__p::f64::from_bits(__value)), quote!(.map(__p::f64::to_bits)))
            }
            _ => (self.literal_type(token), quote!(__value), quote!()),
        };
        let make = quote!({ let __build: fn(#plain) -> #own = #build; __build(#argument) });
        // A text may come back borrowed or owned.
        match self.takes_text(token) {
            true => (make, quote!(__p::view_text(#view, __value))),
            false => (make, quote!({ let __view: fn(&#own) -> __p::Option<#plain> = #view; __view(__value) #back })),
        }
    }

    /// The functions with which a pattern compares a quoted token, where only `#[via]` can read its value.
    pub(super) fn token_tests(&self) -> TokenStream {
        let mut functions = TokenStream::new();
        for token in self.value_tokens().filter(|&token| self.token_item(token).is_some_and(|item| item.via.is_some()))
        {
            let (name, wrapper) = (Ident::new(&token_test(token), Span::call_site()), self.token_wrapper(token));
            let (own, literal) = (self.own_token_type(token), self.literal_type(token));
            let read =
                if self.takes_text(token) { quote!(__p::AsRef::<__p::str>::as_ref(&__read)) } else { quote!(__read) };
            functions.extend(quote! {
                #[inline]
                pub fn #name(__value: &#own, __literal: #literal) -> __p::bool {
                    #wrapper::__read(__value).is_some_and(|__read| #read == __literal)
                }
            });
        }
        functions
    }
}
