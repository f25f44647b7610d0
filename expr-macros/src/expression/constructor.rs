//! The hidden functions that `conctype!` declares and quotations call.
//!
//! Each makes one variant, and puts its subtrees in `Node`s. The compiler checks a call of one much
//! faster than the variant written out.

use expr_core::grammar::{Atom, Grammar, Production, ProductionId, SortId, TokenKind};

#[derive(Clone, Copy, PartialEq)]
pub enum Constructor {
    /// Every variant has this one.
    Plain,
    /// This one takes a `&str` for each field that [`is_plain_text`]. Only variants with such a field have it.
    FromText,
    /// This one is always inlined in optimised code. It serves the small quotations of rewrite rules, since in
    /// large ones inlining would triple the compile time. Only variants with a `Node` have it.
    Inlined,
}

impl Constructor {
    pub fn name(self, production: &Production) -> String {
        let prefix = match self {
            Self::Plain => "__new_",
            Self::FromText => "__text_",
            Self::Inlined => "__inline_",
        };
        prefix.to_owned() + &production.name
    }

    pub fn exists(self, grammar: &Grammar, production: ProductionId) -> bool {
        let mut fields = 0..grammar.productions[production].fields().count();
        match self {
            Self::Plain => true,
            Self::FromText => fields.any(|index| is_plain_text(grammar, production, index)),
            Self::Inlined => fields.any(|index| grammar.is_node(production, index)),
        }
    }
}

/// Whether a field is just one token that keeps its text.
pub fn is_plain_text(grammar: &Grammar, production: ProductionId, index: usize) -> bool {
    grammar.productions[production].fields().nth(index).is_some_and(|field| {
        let Atom::Token(token) = field.atom else { return false };
        matches!(grammar.tokens[token].kind, TokenKind::Ident | TokenKind::Str | TokenKind::Declared)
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
