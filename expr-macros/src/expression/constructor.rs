//! The hidden functions that `conctype!` declares and quotations call.
//!
//! Each makes one variant, and puts its subtrees in `Node`s. The compiler checks a call of one much
//! faster than the variant written out.

use expr_core::compile_time::declaration::Resolved;
use expr_core::grammar::{Atom, Grammar, Production, ProductionId, SortId, TokenId, TokenKind};
use proc_macro2::TokenStream;
use quote::quote;

#[derive(Clone, Copy, PartialEq)]
pub enum Constructor {
    /// Every variant has this one.
    Plain,
    /// This one takes a Rust literal for each field that [`takes_literal`]. Only variants with such a field have it.
    FromText,
    /// This one is always inlined in optimised code. It serves the small quotations of rewrite rules, since in
    /// large ones inlining would triple the compile time. Only variants with a `Node` have it.
    Inlined,
}

impl Constructor {
    pub const ALL: [Self; 3] = [Self::Plain, Self::FromText, Self::Inlined];
    pub fn name(self, production: &Production) -> String {
        let prefix = match self {
            Self::Plain => "__new_",
            Self::FromText => "__text_",
            Self::Inlined => "__inline_",
        };
        prefix.to_owned() + &production.name
    }

    /// The inside of its attribute.
    pub fn inline(self) -> TokenStream {
        match self {
            Self::Inlined => quote!(cfg_attr(not(debug_assertions), inline(always))),
            Self::Plain | Self::FromText => quote!(inline),
        }
    }

    pub fn exists(self, resolved: &Resolved, production: ProductionId) -> bool {
        let grammar = &resolved.grammar;
        let mut fields = 0..grammar.productions[production].fields().count();
        match self {
            Self::Plain => true,
            Self::FromText => fields.any(|index| takes_literal(resolved, production, index)),
            Self::Inlined => fields.any(|index| grammar.is_node(production, index)),
        }
    }
}

/// The function of an extern sort that views a value as the fields of `production`.
pub fn view_function(production: &Production) -> String {
    format!("__as_{}", production.name)
}

/// The function of an extern sort that compares a value of a `#[via]` token with a literal.
pub fn token_test(token: TokenId) -> String {
    format!("__is_{}", token.index())
}

/// Whether a field is just one token whose type is not that of a Rust literal.
pub fn takes_literal(resolved: &Resolved, production: ProductionId, index: usize) -> bool {
    let grammar = &resolved.grammar;
    grammar.productions[production].fields().nth(index).is_some_and(|field| {
        let (Atom::Token(token), false) = (field.atom, field.is_flag()) else { return false };
        (resolved.declaration.is_extern
            || matches!(grammar.tokens[token].kind, TokenKind::Ident | TokenKind::Str | TokenKind::Declared))
            && !field.sequence
            && field.options == 0
            && !grammar.is_node(production, index)
    })
}

/// The type parameter that reaches a sort by a chain of one-field productions, if just one does, and that chain.
pub fn param_chain(grammar: &Grammar, sort: SortId) -> Option<(Atom, Vec<ProductionId>)> {
    let declared = grammar.sorts[sort].declared;
    if !grammar.sorts[declared].generic {
        return None;
    }
    let mut found = None;
    for chain in &grammar.chains(declared) {
        if grammar.sorts[declared].args.contains(&chain.0) && found.replace(chain.clone()).is_some() {
            return None;
        }
    }
    found
}
