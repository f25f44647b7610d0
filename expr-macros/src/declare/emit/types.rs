//! The enums, aliases and token types.

use super::{Emitter, Field, docs};
use crate::declare::{Item, ItemKind, Variant};
use crate::tokens;
use expr_core::grammar::Atom;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

impl Emitter<'_> {
    pub(super) fn type_item(&self, item: &Item) -> TokenStream {
        let Item { name, attributes, visibility, .. } = item;
        let (krate, declaration) = (self.krate, &self.source.declaration);
        match &item.kind {
            ItemKind::Sort(sort, variants) => {
                let doc = docs::after(attributes, &docs::sort(&declaration.sorts[*sort]));
                let generics = self.generics(*sort, quote!());
                let variants = variants.iter().enumerate().map(|(index, rust)| self.variant_item(*sort, index, rust));
                let keywords = keywords(item, "enum");
                quote!(#(#attributes)* #doc #keywords #name #generics { #(#variants,)* })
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
                let regex = token.map_or("", |token| &token.regex.text);
                let doc = docs::after(
                    attributes,
                    &format!("A token that keeps its text, which matches {}.", docs::code(regex)),
                );
                let keywords = keywords(item, "struct");
                quote! {
                    #(#attributes)* #doc
                    #[derive(::core::clone::Clone, ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
                    #keywords #name(#krate::__private::Text);
                }
            }
            _ => TokenStream::new(),
        }
    }

    /// The sort that a `type` item names.
    pub(super) fn aliased(&self, alias: usize) -> usize {
        match self.resolved.find(&self.source.declaration.aliases[alias].target, None) {
            Some(Atom::Sort(sort)) => sort,
            _ => unreachable!("a `type` item was checked to name a sort"),
        }
    }

    fn variant_item(&self, sort: usize, variant: usize, rust: &Variant) -> TokenStream {
        let attributes = &rust.attributes;
        let (krate, declared) = (self.krate, &self.source.declaration.sorts[sort]);
        let written = declared.productions.iter().filter(|production| !production.is_forgotten()).nth(variant);
        let written = written.expect("each variant was declared");
        let (name, doc) =
            (self.source.ident(&written.name), docs::after(attributes, &docs::variant(declared, written)));
        let fields = self.fields(self.grammar.sorts[sort].variants[variant]);
        let types = fields.iter().map(|field| self.field_type(field));
        let span = self.grammar.spans.then(|| quote!(#krate::Span)).into_iter();
        let labels: Vec<_> = written.labels.iter().flatten().map(|label| self.source.ident(label)).collect();
        let body = if !labels.is_empty() {
            let attributes = fields.iter().zip(&rust.fields).map(|(field, attributes)| {
                let text = format!("The `{}` in this place.", self.grammar.name(field.kind.atom));
                let doc = docs::after(attributes, &text);
                quote!(#(#attributes)* #doc)
            });
            quote!({ #(#attributes #labels: #types,)* #(#[doc = "Its bytes in the parsed text."] span: #span,)* })
        } else if !fields.is_empty() || self.grammar.spans {
            let attributes = &rust.fields;
            quote!((#(#(#attributes)* #types,)* #(#span)*))
        } else {
            TokenStream::new()
        };
        quote!(#(#attributes)* #doc #name #body)
    }

    pub(super) fn field_type(&self, field: &Field) -> TokenStream {
        let (krate, value) = (self.krate, self.rust_type(field.kind.atom));
        let inner = match field {
            _ if field.kind.sequence => quote!(#krate::Seq<#value>),
            Field { is_node: true, .. } => quote!(#krate::Node<#value>),
            _ => value,
        };
        (0..field.kind.options).fold(inner, |inner, _| quote!(::core::option::Option<#inner>))
    }
}

/// The visibility and `keyword` of a type, placed so that the compiler's notes mark its name, and not the whole call.
fn keywords(item: &Item, keyword: &str) -> TokenStream {
    let mut words = Vec::from_iter(item.visibility.clone());
    words.push(Ident::new(keyword, item.name.span()).into());
    words[0].set_span(tokens::generated_at(item.name.span()));
    words.into_iter().collect()
}
