//! Makes a page of the manual fit for rustdoc, where each page is a module and not a file.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

/// The text of `docs/NAME.md`, in the crate that is being documented, as a string literal.
pub(crate) fn page(name: &TokenStream) -> TokenStream {
    let path = format!("{}/docs/{name}.md", std::env::var("CARGO_MANIFEST_DIR").unwrap_or_default());
    match std::fs::read_to_string(&path) {
        Ok(text) => Literal::string(&with_module_links(&text)).into_token_stream(),
        Err(error) => {
            let message = format!("cannot read {path}: {error}");
            quote!(::core::compile_error!(#message))
        }
    }
}

/// Turns each `[…](text.md#spans)` into `[…](crate::manual::text#spans)`.
fn with_module_links(mut rest: &str) -> String {
    let mut text = String::new();
    while let Some(start) = rest.find("](") {
        text += &rest[..start + 2];
        rest = &rest[start + 2..];
        let name = rest.len() - rest.trim_start_matches(|c: char| c.is_ascii_lowercase() || c == '_').len();
        if let Some(after) = rest[name..].strip_prefix(".md") {
            text += "crate::manual::";
            text += &rest[..name];
            rest = after;
        }
    }
    text + rest
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_links_to_pages_change() {
        assert_eq!(
            super::with_module_links("[a](own_types.md#via), [b](#here), fs[0](x), [c](text.md)"),
            "[a](crate::manual::own_types#via), [b](#here), fs[0](x), [c](crate::manual::text)"
        );
    }
}
