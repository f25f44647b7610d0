//! The enums, aliases and token types.

use super::{Emitter, Field, docs, serde};
use crate::declare::{Item, ItemKind, Variant};
use crate::tokens;
use expr_core::grammar::{Atom, SortId};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

impl Emitter<'_> {
    pub(super) fn type_item(&self, item: &Item) -> TokenStream {
        let Item { name, attributes, visibility, .. } = item;
        let krate = self.krate;
        let declaration = &self.source.declaration;
        match &item.kind {
            ItemKind::Sort(sort, variants) => {
                let doc = docs::after(attributes, &docs::sort(&declaration.sorts[*sort]));
                let generics = self.generics(*sort, quote!());
                let mut body = TokenStream::new();
                for (index, variant) in variants.iter().enumerate() {
                    body.extend(self.variant_item(*sort, index, variant));
                }
                let keywords = keywords(item, "enum");
                quote!(#(#attributes)* #doc #keywords #name #generics { #body })
            }
            ItemKind::Alias(alias) => {
                let sort = self.aliased(*alias);
                let doc =
                    docs::after(attributes, &format!("The sort `{}`, with a parser.", self.grammar.sorts[sort].name));
                let target = self.rust_type(Atom::Sort(sort));
                quote!(#(#attributes)* #doc #[allow(dead_code)] #visibility type #name = #target;)
            }
            ItemKind::Token if self.declared_token(item).is_some() => {
                let token = declaration.tokens.iter().find(|token| self.source.ident(&token.name) == *name);
                let regex = token.and_then(|token| token.regex.as_ref()).map_or("", |regex| &regex.text);
                let doc = docs::after(
                    attributes,
                    &format!("A token that keeps its text, which matches {}.", docs::code(regex)),
                );
                let keywords = keywords(item, "struct");
                let head = quote! {
                    #(#attributes)* #doc
                    #[derive(::core::clone::Clone, ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
                    #keywords #name
                };
                let (text, serde) = (quote!(#krate::__private::Text), serde::field_attributes(item));
                match serde.is_empty() {
                    true => quote!(#head(#text);),
                    false => quote!(#krate::__private::with_serde! { { #head(#serde #text); } else { #head(#text); } }),
                }
            }
            _ => TokenStream::new(),
        }
    }

    /// The sort that a `type` item names.
    pub(super) fn aliased(&self, alias: usize) -> SortId {
        match self.resolved.find(&self.source.declaration.aliases[alias].target, None) {
            Some(Atom::Sort(sort)) => sort,
            _ => unreachable!("a `type` item was checked to name a sort"),
        }
    }

    fn variant_item(&self, sort: SortId, variant: usize, rust: &Variant) -> TokenStream {
        let declared = &self.source.declaration.sorts[sort];
        let written = &declared.productions[rust.production];
        let mut fields = TokenStream::new();
        for (index, field) in self.fields(self.grammar.sorts[sort].variants[variant]).iter().enumerate() {
            let attributes = &rust.fields[index];
            let label = written.labels[index].as_ref().map(|label| {
                let doc =
                    docs::after(attributes, &format!("The `{}` in this place.", self.grammar.name(field.kind.atom)));
                let label = self.source.ident(label);
                quote!(#doc #label:)
            });
            let rust_type = self.field_type(field);
            fields.extend(quote!(#(#attributes)* #label #rust_type,));
        }
        let krate = self.krate;
        let has_labels = matches!(written.labels.first(), Some(Some(_)));
        if self.grammar.spans {
            let label = has_labels.then(|| quote!(#[doc = "Its bytes in the parsed text."] span:));
            fields.extend(quote!(#label #krate::Span,));
        }
        if let Some(rust_type) = self.data_type(sort) {
            let label = has_labels.then(|| quote!(#[doc = "What a pass has stored in it."] data:));
            fields.extend(quote!(#label #rust_type,));
        }
        let body = match has_labels {
            _ if fields.is_empty() => fields,
            true => quote!({ #fields }),
            false => quote!((#fields)),
        };
        let attributes = &rust.attributes;
        let doc = docs::after(attributes, &docs::variant(declared, &written.name.text));
        let name = self.source.ident(&written.name);
        quote!(#(#attributes)* #doc #name #body,)
    }

    pub(super) fn field_type(&self, field: &Field) -> TokenStream {
        let krate = self.krate;
        let value = self.rust_type(field.kind.atom);
        let mut rust_type = match field {
            _ if field.kind.sequence => quote!(#krate::Seq<#value>),
            Field { is_node: true, .. } => quote!(#krate::Node<#value>),
            _ => value,
        };
        for _ in 0..field.kind.options {
            rust_type = quote!(::core::option::Option<#rust_type>);
        }
        rust_type
    }
}

/// The visibility and `keyword` of a type, placed so that the compiler's notes mark its name, and not the whole call.
pub(super) fn keywords(item: &Item, keyword: &str) -> TokenStream {
    let mut words = tokens::trees(item.visibility.clone());
    words.push(Ident::new(keyword, item.name.span()).into());
    words[0].set_span(tokens::generated_at(item.name.span()));
    tokens::stream(&words)
}
