//! `#[derive(PartialOrd, Ord)]` on a sort. The real derives would recurse on a deep tree.

use super::{Emitter, Field};
use crate::declare::{ItemKind, Order};
use crate::tokens;
use expr_core::grammar::{Atom, ProductionId, SortId, TokenKind};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

/// The order that is being implemented.
#[derive(Clone, Copy)]
struct Derive {
    order: Order,
    /// Where the user asked for it. A field whose type has no order is reported there.
    span: Span,
}

impl Derive {
    fn kind(self) -> TokenStream {
        match self.order {
            Order::Partial => quote!(__p::order::Partial),
            Order::Total => quote!(__p::order::Total),
        }
    }

    /// Compares `__a` and `__b` by their own order.
    fn plain(self) -> TokenStream {
        match self.order {
            Order::Partial => quote_spanned!(self.span=> __p::PartialOrd::partial_cmp(__a, __b)),
            Order::Total => quote_spanned!(self.span=> __p::Some(__p::Ord::cmp(__a, __b))),
        }
    }
}

impl Emitter<'_> {
    pub(super) fn order(&self, sort: SortId, order: Order, written: &Ident) -> TokenStream {
        let derive = Derive { order, span: Span::call_site().located_at(written.span()) };
        let name = tokens::name(order.trait_name(), derive.span);
        let (own, kind) = (self.rust_type(Atom::Sort(sort)), derive.kind());
        let generics = self.generics(sort, quote!(__p::#name));
        let arms = self.grammar.sorts[sort].variants.iter().map(|&production| self.order_arm(production, derive));
        let method = match order {
            Order::Partial => quote! {
                fn partial_cmp(&self, __other: &Self) -> __p::Option<__p::Ordering> {
                    __p::order::compare::<#kind, Self>(self, __other)
                }
            },
            Order::Total => quote! {
                fn cmp(&self, __other: &Self) -> __p::Ordering {
                    __p::order::compare::<#kind, Self>(self, __other).unwrap_or(__p::Ordering::Equal)
                }
            },
        };
        quote! {
            #[automatically_derived]
            impl #generics __p::#name for #own { #method }
            impl #generics __p::order::Derived<#kind> for #own {
                fn compare<'a>(
                    &'a self,
                    __other: &'a Self,
                    __c: &mut __p::order::Comparison<'a, #kind>,
                ) -> __p::Option<__p::Ordering> {
                    match (self, __other) {
                        #(#arms)*
                        _ => __p::PartialOrd::partial_cmp(&__p::Reflect::__variant(self), &__p::Reflect::__variant(__other)),
                    }
                }
            }
        }
    }

    fn order_arm(&self, production: ProductionId, derive: Derive) -> TokenStream {
        let variant = self.variant(production);
        let (mut left, mut right, mut steps) = (TokenStream::new(), TokenStream::new(), TokenStream::new());
        for field in &self.fields(production) {
            let Field { member, local, .. } = field;
            let other = quote::format_ident!("{local}_other");
            left.extend(quote!(#member: #local,));
            right.extend(quote!(#member: #other,));
            let comparison = self.compare_field(field, derive);
            steps.extend(quote! {
                let (__a, __b) = (#local, #other);
                let __order = #comparison;
                if __order != __p::Some(__p::Ordering::Equal) { return __order; }
            });
        }
        quote!((#variant { #left .. }, #variant { #right .. }) => { #steps __p::Some(__p::Ordering::Equal) })
    }

    /// Compares the fields that `__a` and `__b` refer to.
    fn compare_field(&self, field: &Field, derive: Derive) -> TokenStream {
        let plain = derive.plain();
        let mut code = match field.kind.atom {
            Atom::Sort(sort) if self.derives(sort, derive.order) => {
                let expected = self.rust_types(&self.derived_arguments(sort, derive.order));
                quote_spanned!(derive.span=> { #(__c.expect::<#expected>();)* __c.subtree(__a, __b) })
            }
            Atom::Token(token) if self.grammar.tokens[token].kind == TokenKind::Param => {
                quote!(__c.argument(__a, __b, |__a, __b| #plain))
            }
            _ => return plain,
        };
        code = match field.kind.sequence {
            true => quote!(__c.sequence(__a, __b, |__c, __a, __b| #code)),
            false => quote!({ let (__a, __b) = (&**__a, &**__b); #code }),
        };
        for _ in 0..field.kind.options {
            code = quote! {
                match (__a, __b) {
                    (__p::Some(__a), __p::Some(__b)) => #code,
                    _ => __p::PartialOrd::partial_cmp(&__a.is_some(), &__b.is_some()),
                }
            };
        }
        code
    }

    fn derives(&self, sort: SortId, order: Order) -> bool {
        let declared = self.grammar.sorts[sort].declared;
        self.source.items.iter().any(|item| {
            matches!(item.kind, ItemKind::Sort(own, _) if own == declared)
                && item.orders.iter().any(|own| own.0 == order)
        })
    }

    /// The type arguments of `sort` that derive `order`, with their own arguments in turn.
    fn derived_arguments(&self, sort: SortId, order: Order) -> Vec<Atom> {
        let mut found = Vec::new();
        for &argument in &self.grammar.sorts[sort].args {
            match argument {
                Atom::Sort(inner) if self.derives(inner, order) => {
                    found.push(argument);
                    found.extend(self.derived_arguments(inner, order));
                }
                _ => {}
            }
        }
        found
    }
}
