//! The quotation macros, and the stand-ins for a declaration with errors.

use crate::declare::{Item, ItemKind, Source};
use crate::language::{Header, stable_hash};
use crate::tokens;
use expr_core::compile_time::declaration::is_built_in;
use proc_macro2::{Ident, LineColumn, Span, TokenStream};
use quote::quote;

/// A hash that tells this declaration from all others in its crate.
fn fingerprint(source: &Source) -> String {
    let mut text = String::new();
    for segment in &source.module {
        text += &format!("{segment}::");
    }
    for Item { name, .. } in &source.items {
        let LineColumn { line, column } = name.span().start();
        text += &format!("{name} {line} {column} ");
    }
    stable_hash(&text)
}

pub fn quotation_macros(krate: &TokenStream, source: &Source, is_sound: bool) -> TokenStream {
    let language = Header::pack(is_sound.then_some(&source.declaration));
    let fingerprint = fingerprint(source);
    // `$crate` means the crate that its `crate` token comes from.
    let module = source.module.split_first().map(|(root, rest)| {
        let dollar = (root == "crate").then(|| tokens::punct('$', root.span()));
        quote!(#dollar #root:: #(#rest::)*)
    });
    let mut macros = TokenStream::new();
    for item in &source.items {
        let Item { name, quote: Some(quote), .. } = item else { continue };
        // The macro of a broken declaration needs only the name of the stand-in.
        let name = if is_sound { name.clone() } else { item.type_name() };
        let unique = Ident::new(&format!("__conctype_{}_{fingerprint}", tokens::unraw(quote)), Span::call_site());
        let is_exported = module.is_some() && item.visibility.to_string() == "pub";
        let (export, visibility) = match is_exported {
            true => (quote!(#[macro_export]), quote!(pub)),
            false => (quote!(), quote!(pub(crate))),
        };
        let doc = format!("Quotes `{name}` in its own syntax: as an expression, or as a pattern under `#[concrete]`.");
        macros.extend(quote! {
            #[doc(hidden)]
            #[allow(unused_macros)]
            #export
            macro_rules! #unique {
                ($($token:tt)*) => { #krate::__private::quotation! { [#krate] [#module] #name #language $($token)* } };
            }
            #[doc = #doc]
            #[doc(inline)]
            #[allow(unused_imports)]
            #visibility use #unique as #quote;
        });
    }
    macros
}

/// The expansion of a declaration with errors. Each declared name becomes an import that fails, because the
/// compiler says nothing about the uses of such a name.
///
/// It does not report the imports either, since they come from a module with a `compile_error!`.
pub fn stubs(krate: &TokenStream, source: &Source, errors: &[syn::Error]) -> TokenStream {
    let broken = Ident::new(&format!("__broken_{}", fingerprint(source)), Span::call_site());
    let mut reports = TokenStream::new();
    for error in errors {
        reports.extend(error.to_compile_error());
    }
    let mut items = quote!(mod #broken { #reports });
    for (index, item @ Item { visibility, kind, .. }) in source.items.iter().enumerate() {
        let name = &item.type_name();
        let is_type = match kind {
            ItemKind::Opaque(_) => false,
            // Beside extern sorts, the user's own type may have this name.
            _ if source.declaration.is_extern => item.is_extern,
            ItemKind::Token | ItemKind::Broken if is_built_in(&name.to_string()) && item.quote.is_none() => false,
            _ => true,
        };
        if is_type && source.items[..index].iter().all(|earlier| earlier.type_name() != *name) {
            items.extend(quote!(#[allow(unused_imports)] #visibility use #broken::#name;));
        }
    }
    items.extend(quotation_macros(krate, source, false));
    items
}
