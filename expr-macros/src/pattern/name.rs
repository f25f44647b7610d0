//! A name that a pattern binds.

use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;

#[derive(Clone)]
pub struct Name {
    pub ident: Ident,
    pub is_mut: bool,
    /// Whether it is the `e` of `e @ expr!(…)`.
    pub is_whole: bool,
}

impl Name {
    pub fn new(ident: Ident) -> Self {
        Self { ident, is_mut: false, is_whole: false }
    }

    pub fn is_marked_unused(&self) -> bool {
        self.ident.to_string().starts_with('_')
    }
}

/// The one of `names` that is spelt as `wanted`.
pub fn find<'a>(names: &'a [Name], wanted: &Ident) -> Option<&'a Name> {
    names.iter().find(|name| name.ident == *wanted)
}

impl ToTokens for Name {
    fn to_tokens(&self, out: &mut TokenStream) {
        if self.is_mut {
            syn::Token![mut](self.ident.span()).to_tokens(out);
        }
        self.ident.to_tokens(out);
    }
}
