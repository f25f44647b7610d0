//! Writes the items of a checked language. They are thin: types, tables and glue to `expr-core`.
//!
//! All impls stand in one `const _`, where `__p` is the hidden module of `conctype`.

mod binders;
mod constructors;
mod data;
mod docs;
mod externs;
mod lifts;
mod macros;
mod order;
mod parser;
mod reflect;
mod serde;
mod traits;
mod types;
mod warnings;

pub(super) use macros::stubs;

use super::{Item, ItemKind, Source};
use crate::language::type_name;
use crate::tokens;
use expr_core::compile_time::binders::Binders;
use expr_core::compile_time::declaration::Resolved;
use expr_core::engine::lr::Tables;
use expr_core::grammar::{Atom, FieldType, Grammar, ProductionId, SortId, TokenId, TokenKind};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote};

struct Emitter<'a> {
    krate: &'a TokenStream,
    source: &'a Source,
    resolved: &'a Resolved,
    grammar: &'a Grammar,
    binders: Option<&'a Binders>,
}

/// One field of a variant.
#[derive(Clone)]
struct Field {
    /// Its label or index.
    member: TokenStream,
    /// The local that holds it.
    local: Ident,
    kind: FieldType,
    is_node: bool,
}

pub(super) fn language(
    krate: &TokenStream,
    source: &Source,
    resolved: &Resolved,
    tables: &Tables,
    binders: Option<&Binders>,
) -> TokenStream {
    let emitter = Emitter { krate, source, resolved, grammar: &resolved.grammar, binders };
    let mut items = macros::quotation_macros(krate, source, true);
    let mut impls = emitter.parser(tables);
    let (mut lints, mut lifts) = (TokenStream::new(), TokenStream::new());
    if source.declaration.is_extern {
        items.extend(emitter.extern_types());
        impls.extend(emitter.extern_impls());
        lints = externs::lints();
    } else {
        for item in &source.items {
            items.extend(emitter.type_item(item));
            impls.extend(emitter.impls(item));
        }
        lifts = emitter.lifts();
    }
    let module = emitter.module_check();
    items.extend(quote! {
            #[allow(deprecated, non_snake_case, unreachable_patterns)]
            #lints
    const _: () = {
                use #krate::__private as __p;
                #impls #lifts #module
            };
        });
    items.extend(warnings::warnings(source, &expr_core::compile_time::traps::find(resolved)));
    items
}

impl Emitter<'_> {
    fn impls(&self, item: &Item) -> TokenStream {
        match item.kind {
            ItemKind::Sort(sort, _) => {
                let mut impls = self.reflect(sort);
                impls.extend(self.traits(sort));
                impls.extend(self.constructors(sort));
                impls.extend(self.binding(sort));
                impls.extend(item.orders.iter().map(|(order, written)| self.order(sort, *order, written)));
                impls
            }
            ItemKind::Token if let Some(token) = self.declared_token(item) => self.token_traits(item, token),
            _ => TokenStream::new(),
        }
    }

    /// The token that `item` declares; `None` if it respells a built-in token.
    fn declared_token(&self, item: &Item) -> Option<TokenId> {
        let name = tokens::unraw(&item.name);
        self.grammar.tokens.position(|token| token.kind == TokenKind::Declared && token.name == name)
    }

    /// Code that fails to compile unless the path in `#![module]` leads to this declaration.
    fn module_check(&self) -> Option<TokenStream> {
        let path = &self.source.module;
        let sort = &self.source.declaration.sorts[SortId::new(0)];
        let mut name = self.sort_name(SortId::new(0));
        name.set_span(Span::call_site().located_at(path.last()?.span()));
        let mut units = Vec::new();
        for _ in &sort.params {
            units.push(quote!(()));
        }
        let own = quote!(#name<#(#units),*>);
        Some(quote!(let _: fn(#own) -> #(#path::)* #own = |here| here;))
    }

    /// The name of the type that is declared for `sort`.
    fn sort_name(&self, sort: SortId) -> Ident {
        let declaration = &self.source.declaration;
        let name = &declaration.sorts[self.grammar.sorts[sort].declared].name.text;
        tokens::name(&type_name(name, declaration.is_extern), Span::call_site())
    }

    /// The path `Sort::Variant`.
    fn variant(&self, production: ProductionId) -> TokenStream {
        let production = &self.grammar.productions[production];
        let (sort, variant) = (self.sort_name(production.sort), tokens::name(&production.name, Span::call_site()));
        quote!(#sort::#variant)
    }

    fn rust_type(&self, atom: Atom) -> TokenStream {
        let krate = self.krate;
        let token = match atom {
            Atom::FLAG => return quote!(::core::primitive::bool),
            _ if self.source.declaration.is_extern => return self.own_type(atom),
            Atom::Token(token) => &self.grammar.tokens[token],
            Atom::Sort(sort) if self.grammar.sorts[sort].args.is_empty() => {
                return self.sort_name(sort).into_token_stream();
            }
            Atom::Sort(sort) => {
                let name = self.sort_name(sort);
                let args = self.rust_types(&self.grammar.sorts[sort].args);
                return quote!(#name<#(#args),*>);
            }
        };
        let name = tokens::name(&token.name, Span::call_site());
        let opaque = |item: &Item| match &item.kind {
            ItemKind::Opaque(rust_type) if tokens::unraw(&item.name) == token.name => Some(rust_type.clone()),
            _ => None,
        };
        match token.kind {
            TokenKind::Int => quote!(::core::primitive::i64),
            TokenKind::Bool => quote!(::core::primitive::bool),
            TokenKind::Ident | TokenKind::Str | TokenKind::Float => quote!(#krate::#name),
            TokenKind::Opaque => self.source.items.iter().find_map(opaque).unwrap_or_default(),
            _ => name.into_token_stream(),
        }
    }

    fn rust_types(&self, atoms: &[Atom]) -> Vec<TokenStream> {
        let mut types = Vec::new();
        for &atom in atoms {
            types.push(self.rust_type(atom));
        }
        types
    }

    /// The parameters of a generic sort, each with `bound`.
    fn generics(&self, sort: SortId, bound: TokenStream) -> TokenStream {
        if !self.grammar.sorts[sort].generic {
            return TokenStream::new();
        }
        let params = self.params(sort);
        quote!(<#(#params: 'static + #bound),*>)
    }

    fn params(&self, sort: SortId) -> Vec<Ident> {
        let mut params = Vec::new();
        for param in &self.source.declaration.sorts[self.grammar.sorts[sort].declared].params {
            params.push(self.source.ident(param));
        }
        params
    }

    fn fields(&self, production: ProductionId) -> Vec<Field> {
        let labels = &self.grammar.productions[production].labels;
        let mut fields = Vec::new();
        for (index, kind) in self.grammar.productions[production].fields().enumerate() {
            let member = match labels.get(index) {
                Some(label) => tokens::name(label, Span::call_site()).to_token_stream(),
                None => Literal::usize_unsuffixed(index).to_token_stream(),
            };
            let local = Ident::new(&format!("__{index}"), Span::call_site());
            fields.push(Field { member, local, kind, is_node: self.grammar.is_node(production, index) });
        }
        fields
    }

    /// The member that holds a variant's span, under `#![spans]`.
    fn span_member(&self, production: ProductionId) -> Option<TokenStream> {
        let production = &self.grammar.productions[production];
        self.grammar.spans.then(|| match production.labels.is_empty() {
            true => Literal::usize_unsuffixed(production.fields().count()).into_token_stream(),
            false => quote!(span),
        })
    }
}
