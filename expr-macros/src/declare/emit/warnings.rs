//! Makes the compiler warn of the traps in a grammar.
//!
//! A stable macro cannot warn. But it can use a deprecated constant, with the warning as its note, and give
//! that use the span of the token at fault. `#[allow(deprecated)]` silences it.

use crate::declare::Source;
use expr_core::compile_time::traps::Trap;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

pub fn warnings(source: &Source, traps: &[Trap]) -> TokenStream {
    let warning = |Trap { name, place, message }: &Trap| {
        let (declared, used) = (Ident::new(name, Span::call_site()), source.spans[*place]);
        let used = Ident::new(name, Span::call_site().located_at(used));
        // Of two lint levels the later counts, so they go from the outside in.
        let around = source.lint_levels.iter().rev().filter(|(places, _)| places.contains(place));
        let levels = around.map(|(_, attribute)| attribute);
        quote! {
            #(#levels)*
            const _: () = {
                #[deprecated = #message]
                #[allow(non_upper_case_globals)]
                const #declared: () = ();
                #used
            };
        }
    };
    traps.iter().map(warning).collect()
}
