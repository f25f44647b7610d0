//! The marks of each variant as constants, and the traits that they give.

use super::Emitter;
use expr_core::compile_time::binders::{Binders, MarkedField};
use expr_core::grammar::binders::{Namespaces, Role};
use expr_core::grammar::{Atom, ProductionId, SortId, TokenKind};
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    /// `Binding`, and `Namespace` for a sort with a `#[var]`.
    pub(super) fn binding(&self, sort: SortId) -> Option<TokenStream> {
        let binders = self.binders?;
        let (generics, own) = (self.generics(sort, quote!()), self.rust_type(Atom::Sort(sort)));
        let mut tokens = Vec::new();
        for (id, token) in self.grammar.tokens.entries() {
            if token.kind == TokenKind::Ident {
                tokens.insert(0, id.index());
            } else if binders.tokens.contains(&id) {
                tokens.push(id.index());
            }
        }
        let mut impls = quote! {
            impl #generics __p::Binding for #own {
                const __NAME_TOKENS: &'static [__p::usize] = &[#(#tokens),*];
            }
        };
        if let Some(namespace) = binders.namespaces.iter().position(|&known| known == sort) {
            impls.extend(quote! {
                impl #generics __p::Namespace for #own {
                    fn __namespace() -> (&'static __p::Language, __p::usize) { (&__LANGUAGE, #namespace) }
                }
            });
        }
        Some(impls)
    }

    /// `Reflect::__marks`, for a sort that has some.
    pub(super) fn marks(&self, sort: SortId) -> Option<TokenStream> {
        let (binders, mut arms) = (self.binders?, TokenStream::new());
        for &production in &self.grammar.sorts[sort].variants {
            let fields = &binders.fields[production];
            if fields.is_empty() {
                continue;
            }
            let (mut marks, mut exported) = (Vec::new(), Vec::new());
            for index in visiting_order(fields) {
                marks.push(self.field_marks(binders, production, index));
            }
            for field in fields {
                exported.push(field.exported);
            }
            let (variant, exports) = (self.variant(production), selections(&exported));
            arms.extend(quote! {
                #variant { .. } => __p::Some(const { &__p::Marks { fields: &[#(#marks),*], exports: #exports } }),
            });
        }
        (!arms.is_empty()).then(
            || quote!(fn __marks(&self) -> __p::Option<&'static __p::Marks> { match self { #arms _ => __p::None } }),
        )
    }

    fn field_marks(&self, binders: &Binders, production: ProductionId, index: usize) -> TokenStream {
        let MarkedField { role, has_names, namespace, sequential, scope, .. } = &binders.fields[production][index];
        let role = match role {
            Role::Plain => quote!(Plain),
            Role::Uses => quote!(Uses),
            Role::Var => quote!(Var),
        };
        let namespace = namespace.map_or(quote!(None), |namespace| quote!(Some(#namespace)));
        let mut tokens = TokenStream::new();
        if let (true, Atom::Token(own)) = (*has_names, self.fields(production)[index].kind.atom) {
            let is_param = self.grammar.tokens[own].kind == TokenKind::Param;
            for &token in if is_param { &binders.tokens[..] } else { std::slice::from_ref(&own) } {
                let (rust_type, token) = (self.rust_type(Atom::Token(token)), token.index());
                tokens.extend(quote!(__p::NameToken::new::<#rust_type>(#token),));
            }
        }
        let scope = selections(scope);
        quote! {
            __p::FieldMarks {
                field: #index, role: __p::Role::#role, namespace: __p::#namespace,
                sequential: #sequential, scope: #scope, tokens: &[#tokens],
            }
        }
    }
}

/// Left to right, unless the variant exports names. Then a field is best visited just before those in its scope, so
/// that its own visit can leave its names in force.
fn visiting_order(fields: &[MarkedField]) -> Vec<usize> {
    let exports = fields.iter().any(|field| field.exported != 0);
    let rank = |index: usize| {
        let is_bound = fields.iter().any(|field| field.scope[index] != 0);
        let depth = fields[index].scope.iter().filter(|&&names| names != 0).count();
        if exports { 2 * depth + usize::from(is_bound || fields[index].exported != 0) } else { 0 }
    };
    let mut order: Vec<usize> = Vec::new();
    for index in 0..fields.len() {
        order.insert(order.partition_point(|&earlier| rank(earlier) <= rank(index)), index);
    }
    order
}

/// The fields of which some names are selected, given the selected namespaces of each.
fn selections(by_field: &[Namespaces]) -> TokenStream {
    let mut pairs = TokenStream::new();
    for (field, namespaces) in by_field.iter().enumerate() {
        if *namespaces != 0 {
            pairs.extend(quote!((#field, #namespaces),));
        }
    }
    quote!(&[#pairs])
}
