//! `conctype!` turns any tokens into Rust items, which may be errors, and does not panic.

use proc_macro2::TokenStream;
use quote::quote;

/// `input` is the inside of a `conctype!` call.
pub fn check(input: &[u8]) {
    // Each text that is read would otherwise be kept, for its positions.
    proc_macro2::extra::invalidate_current_thread_spans();
    let Ok(Ok(tokens)) = str::from_utf8(input).map(str::parse::<TokenStream>) else { return };
    let expansion = crate::declare::expand(quote!([::conctype] #tokens));
    assert!(!expansion.is_empty());

    // Attributes and visibilities pass through unread, so a mistake in one is for the compiler to report.
    let text = tokens.to_string();
    if !text.contains("# [") && !text.contains("pub (") {
        if let Err(error) = syn::parse2::<syn::File>(expansion.clone()) {
            panic!("{error} in {expansion}");
        }
    }
}
