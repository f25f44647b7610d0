//! Tells quotations from the other macros in a pattern.

use super::syntax::children;
use proc_macro2::Ident;
use syn::Pat;

/// The macros that are taken for quotations: all, if there are no names.
#[derive(Clone, Default)]
pub struct Quotations(pub Vec<Ident>);

impl Quotations {
    pub fn has(&self, path: &syn::Path) -> bool {
        self.0.is_empty() || matches!(path.segments.last(), Some(last) if self.0.contains(&last.ident))
    }

    /// The macro of the first quotation in `pattern`.
    pub fn first_in(&self, pattern: &mut Pat) -> Option<syn::Path> {
        if let Pat::Macro(call) = pattern {
            return self.has(&call.mac.path).then(|| call.mac.path.clone());
        }
        for inner in children(pattern) {
            if let Some(path) = self.first_in(inner) {
                return Some(path);
            }
        }
        None
    }
}
