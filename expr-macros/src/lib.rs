//! The procedural macros behind the crate `conctype`. Depend on that crate, which documents them.

mod choices;
mod concrete;
mod declare;
mod editor;
mod expression;
mod language;
mod manual;
mod pattern;
mod quotation;
#[cfg(test)]
mod tests;
mod tokens;

use proc_macro::TokenStream;

/// What `conctype!` calls, with the path of its crate in front.
#[doc(hidden)]
#[proc_macro]
pub fn declare(input: TokenStream) -> TokenStream {
    declare::expand(input.into()).into()
}

/// What each quotation macro calls, with its language in front.
#[doc(hidden)]
#[proc_macro]
pub fn quotation(input: TokenStream) -> TokenStream {
    expand_quotation(input.into()).into()
}

/// A page of `conctype`'s manual, for its API documentation.
#[doc(hidden)]
#[proc_macro]
pub fn manual_page(name: TokenStream) -> TokenStream {
    manual::page(&name.into()).into()
}

#[allow(missing_docs, reason = "documented where `conctype` re-exports it")]
#[proc_macro_attribute]
pub fn concrete(names: TokenStream, item: TokenStream) -> TokenStream {
    concrete::attribute(names.into(), item.into()).into()
}

#[allow(missing_docs, reason = "documented where `conctype` re-exports it")]
#[proc_macro]
pub fn quoted(input: TokenStream) -> TokenStream {
    concrete::quoted(input.into()).into()
}

fn expand_quotation(input: proc_macro2::TokenStream) -> proc_macro2::TokenStream {
    let mut header = tokens::trees(input);
    let body = header.split_off(language::Header::LENGTH.min(header.len()));
    let expansion = language::Header::read(&header).and_then(|header| match pattern::Request::is_request(&body) {
        true => pattern::answer(header, body),
        false => expression::expand(&header, body),
    });
    expansion.unwrap_or_else(syn::Error::into_compile_error)
}
