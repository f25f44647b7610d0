//! The language's one static, the stacks on which its parsers build trees, and `FromStr`.

use super::{Emitter, Field, externs};
use expr_core::engine::lr::Tables;
use expr_core::grammar::{Atom, FieldType, ProductionId, SortId, TokenId, TokenKind};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

fn stack(sort: SortId) -> Ident {
    Ident::new(&format!("sort_{}", sort.index()), Span::call_site())
}

impl Emitter<'_> {
    pub(super) fn parser(&self, tables: &Tables) -> TokenStream {
        let (grammar, is_extern) = (self.grammar, self.source.declaration.is_extern);
        let (mut stacks, mut types) = (Vec::new(), Vec::new());
        let (mut reductions, mut lookups) = (TokenStream::new(), TokenStream::new());
        for (sort, own) in grammar.sorts.entries() {
            if own.generic {
                continue;
            }
            let stack = stack(sort);
            let index = sort.index();
            lookups.extend(quote!(#index => &mut self.#stack,));
            stacks.push(stack);
            types.push(self.rust_type(Atom::Sort(sort)));
            for &production in &own.variants {
                reductions.extend(self.reduction(production));
            }
        }
        let packed = tables.pack(grammar);
        let views = if is_extern { Vec::new() } else { self.views() };
        let entry_points = (!is_extern).then(|| self.entry_points());
        quote! {
            static __LANGUAGE: __p::Language = __p::Language::new(#packed, &[#(#views),*], || {
                __p::Box::new(__Stacks { #(#stacks: __p::Vec::new()),* })
            });
            struct __Stacks { #(#stacks: __p::Vec<#types>),* }
            impl __p::Build for __Stacks {
                fn reduce(&mut self, __production: __p::usize, __leaves: &mut __p::Leaves) {
                    match __production { #reductions _ => __p::no_such_rule() }
                }
                fn stack(&mut self, __sort: __p::usize) -> &mut dyn __p::Any {
                    match __sort { #lookups _ => __p::no_such_rule() }
                }
            }
            #entry_points
        }
    }

    fn reduction(&self, production: ProductionId) -> TokenStream {
        let index = production.index();
        let stack = stack(self.grammar.productions[production].sort);
        let node = if self.source.declaration.is_extern { self.extern_node(production) } else { self.node(production) };
        quote! {
            #index => {
                let __node = #node;
                __p::push(&mut self.#stack, __node);
            }
        }
    }

    fn node(&self, production: ProductionId) -> TokenStream {
        // A struct expression is evaluated in the order written, so the last field comes first, as it does on
        // the stacks.
        let mut members = TokenStream::new();
        for field in self.fields(production).iter().rev() {
            let (member, value) = (&field.member, self.pop(field));
            members.extend(quote!(#member: #value,));
        }
        if let Some(span) = self.span_member(production) {
            members.extend(quote!(#span: __leaves.span(),));
        }
        members.extend(self.blank_data(production));
        let variant = self.variant(production);
        quote!(#variant { #members })
    }

    fn extern_node(&self, production: ProductionId) -> TokenStream {
        let (fields, mut pops) = (self.fields(production), TokenStream::new());
        for field in fields.iter().rev() {
            let (local, value) = (&field.local, self.pop(field));
            pops.extend(quote!(let #local = #value;));
        }
        let krate = self.krate;
        let (build, locals) = (externs::build_function(production), fields.iter().map(|field| &field.local));
        quote!({ #pops #build(#(#locals,)* #krate::Span::range(__leaves.span())) })
    }

    fn pop(&self, field: &Field) -> TokenStream {
        let (options, is_extern) = (field.kind.options, self.source.declaration.is_extern);
        let count = if options == 0 { quote!(__size) } else { quote!(__size - #options) };
        let value = match (field.kind.atom, field.kind.sequence) {
            (Atom::FLAG, _) => quote!(__size > #options),
            (atom, true) if is_extern => {
                let one = self.pop(&Field {
                    kind: FieldType { atom, sequence: false, non_empty: false, options: 0 },
                    ..field.clone()
                });
                quote!(__p::many(#count, || #one))
            }
            (Atom::Token(token), false) if is_extern => self.pop_own_token(token),
            (Atom::Sort(sort), true) => {
                let stack = stack(sort);
                quote!(__p::pop_many(&mut self.#stack, #count))
            }
            (Atom::Sort(sort), false) => {
                let stack = stack(sort);
                quote!(__p::pop(&mut self.#stack))
            }
            (Atom::Token(token), true) => {
                let leaf = self.pop_leaf(token);
                quote!(__leaves.many(#count, |__leaves| #leaf))
            }
            (Atom::Token(token), false) => self.pop_leaf(token),
        };
        let mut value = if field.is_node && !is_extern { quote!(__p::Node::new(#value)) } else { value };
        for layer in (0..options).rev() {
            value = quote!(if __size > #layer { __p::Some(#value) } else { __p::None });
        }
        if field.kind.has_size() { quote!({ let __size = __leaves.size(); #value }) } else { value }
    }

    fn pop_leaf(&self, token: TokenId) -> TokenStream {
        match self.grammar.tokens[token].kind {
            TokenKind::Int => quote!(__leaves.int()),
            TokenKind::Bool => quote!(__leaves.bool()),
            TokenKind::Float => quote!(__leaves.float()),
            TokenKind::Ident => quote!(__leaves.ident()),
            TokenKind::Str => quote!(__leaves.str()),
            TokenKind::Declared => {
                let name = self.rust_type(Atom::Token(token));
                quote!(#name(__leaves.text()))
            }
            _ => quote!(__leaves.opaque()),
        }
    }

    /// Implements `Sort` and `FromStr` for the sorts with no parameters, and for the instances that `type`
    /// items name.
    fn entry_points(&self) -> TokenStream {
        let declaration = &self.source.declaration;
        let mut aliased = Vec::new();
        for alias in 0..declaration.aliases.len() {
            aliased.push(self.aliased(alias));
        }
        let has_text = self.grammar.sorts_with_text();
        let mut impls = TokenStream::new();
        for (sort, own) in self.grammar.sorts.entries() {
            if !own.args.is_empty() && !aliased.contains(&sort) {
                continue;
            }
            let own = self.rust_type(Atom::Sort(sort));
            let (has_text, index) = (has_text[sort], sort.index());
            impls.extend(quote! {
                impl __p::Sort for #own {
                    const __ID: __p::SortId = __p::SortId::new(#index);
                    const __HAS_TEXT: __p::bool = #has_text;
                    fn __home() -> &'static __p::Language { &__LANGUAGE }
                }
                impl __p::FromStr for #own {
                    type Err = __p::ParseError;
                    fn from_str(__text: &__p::str) -> __p::Result<Self, __p::ParseError> { __p::from_str(__text) }
                }
            });
        }
        impls
    }
}
