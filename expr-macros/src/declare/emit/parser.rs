//! The language's one static, the stacks on which its parsers build trees, and `FromStr`.

use super::{Emitter, Field};
use expr_core::grammar::{Atom, TokenKind};
use expr_core::lr::Tables;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

fn stack(sort: usize) -> Ident {
    format_ident!("sort_{sort}")
}

impl Emitter<'_> {
    pub(super) fn parser(&self, tables: &Tables) -> TokenStream {
        let grammar = self.grammar;
        let sorts: Vec<usize> = (0..grammar.sorts.len()).filter(|&sort| !grammar.sorts[sort].generic).collect();
        let stacks: Vec<Ident> = sorts.iter().copied().map(stack).collect();
        let types = sorts.iter().map(|&sort| self.rust_type(Atom::Sort(sort)));
        let reductions = sorts.iter().flat_map(|&sort| &grammar.sorts[sort].variants).map(|&id| self.reduction(id));
        let (packed, views, entry_points) = (tables.pack(grammar), self.views(), self.entry_points());
        quote! {
            static __LANGUAGE: __p::Language = __p::Language::new(#packed, &[#(#views),*], || {
                __p::Box::new(__Stacks { #(#stacks: __p::Vec::new()),* })
            });
            struct __Stacks { #(#stacks: __p::Vec<#types>),* }
            impl __p::Build for __Stacks {
                fn reduce(&mut self, __production: __p::usize, __leaves: &mut __p::Leaves) {
                    match __production { #(#reductions)* _ => __p::no_such_rule() }
                }
                fn stack(&mut self, __sort: __p::usize) -> &mut dyn __p::Any {
                    match __sort { #(#sorts => &mut self.#stacks,)* _ => __p::no_such_rule() }
                }
            }
            #entry_points
        }
    }

    fn reduction(&self, production: usize) -> TokenStream {
        let (variant, stack) = (self.variant(production), stack(self.grammar.productions[production].sort));
        let fields = self.fields(production);
        // A struct expression is evaluated in the order written, which is that of the stacks.
        let (members, values): (Vec<_>, Vec<_>) =
            fields.iter().rev().map(|field| (&field.member, self.pop(field))).unzip();
        let span = self.span_member(production).into_iter();
        quote! {
            #production => {
                let __node = #variant { #(#members: #values,)* #(#span: __leaves.span())* };
                __p::Vec::push(&mut self.#stack, __node);
            }
        }
    }

    fn pop(&self, field: &Field) -> TokenStream {
        let options = field.kind.options;
        let count = if options == 0 { quote!(__extent) } else { quote!(__extent - #options) };
        let value = match (field.kind.atom, field.kind.sequence) {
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
        let value = if field.is_node { quote!(__p::Node::new(#value)) } else { value };
        let value = (0..options)
            .rev()
            .fold(value, |inner, layer| quote!(if __extent > #layer { __p::Some(#inner) } else { __p::None }));
        if options > 0 || field.kind.sequence { quote!({ let __extent = __leaves.extent(); #value }) } else { value }
    }

    fn pop_leaf(&self, token: usize) -> TokenStream {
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

    /// For the sorts with no parameters, and the instances that `type` items name.
    fn entry_points(&self) -> TokenStream {
        let declaration = &self.source.declaration;
        let plain = (0..declaration.sorts.len()).filter(|&sort| !self.grammar.sorts[sort].generic);
        let mut sorts: Vec<usize> =
            plain.chain((0..declaration.aliases.len()).map(|alias| self.aliased(alias))).collect();
        sorts.sort_unstable();
        sorts.dedup();
        let has_text = self.grammar.sorts_with_text();
        let entry_point = |sort: usize| {
            let (own, has_text) = (self.rust_type(Atom::Sort(sort)), has_text[sort]);
            quote! {
                impl __p::Sort for #own {
                    const __INDEX: __p::usize = #sort;
                    const __HAS_TEXT: __p::bool = #has_text;
                    fn __home() -> &'static __p::Language { &__LANGUAGE }
                }
                impl __p::FromStr for #own {
                    type Err = __p::ParseError;
                    fn from_str(__text: &__p::str) -> __p::Result<Self, __p::ParseError> { __p::from_str(__text) }
                }
            }
        };
        sorts.into_iter().map(entry_point).collect()
    }
}
