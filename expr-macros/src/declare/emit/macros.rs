//! The quotation macros, and the stand-ins for a declaration with errors.

use crate::declare::{Item, ItemKind, Source};
use crate::language::{Header, stable_hash};
use crate::tokens;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

/// Tells this declaration from all others in its crate.
fn fingerprint(source: &Source) -> String {
    let module: Vec<String> = source.module.iter().map(Ident::to_string).collect();
    let names: Vec<_> = source.items.iter().map(|item| (item.name.to_string(), item.name.span().start())).collect();
    stable_hash((module, names))
}

pub fn quotation_macros(krate: &TokenStream, source: &Source, is_sound: bool) -> TokenStream {
    let (language, fingerprint) = (Header::pack(is_sound.then_some(&source.declaration)), fingerprint(source));
    // `$crate` means the crate that its `crate` token comes from.
    let module = source.module.split_first().map(|(root, rest)| {
        let dollar = (root == "crate").then(|| tokens::punct('$', root.span()));
        quote!(#dollar #root:: #(#rest::)*)
    });
    let quotation_macro = |item: &Item| {
        let (name, quote) = (&item.name, item.quote.as_ref()?);
        let unique = format_ident!("__conctype_{}_{fingerprint}", tokens::unraw(quote), span = Span::call_site());
        let is_exported = module.is_some() && item.visibility.to_string() == "pub";
        let (export, visibility) = match is_exported {
            true => (quote!(#[macro_export]), quote!(pub)),
            false => (quote!(), quote!(pub(crate))),
        };
        let doc = format!("Quotes `{name}` in its own syntax: as an expression, or as a pattern under `#[concrete]`.");
        Some(quote! {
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
        })
    };
    source.items.iter().filter_map(quotation_macro).collect()
}

/// The errors, and the declared names as failed imports, about whose uses the compiler says nothing.
///
/// It does not report the imports either, since they come from a module with a `compile_error!`.
pub fn stubs(krate: &TokenStream, source: &Source, errors: Vec<syn::Error>) -> TokenStream {
    let broken = format_ident!("__broken_{}", fingerprint(source));
    let errors = errors.into_iter().map(syn::Error::into_compile_error);
    let mut items = quote!(mod #broken { #(#errors)* });
    for (index, Item { name, visibility, kind, .. }) in source.items.iter().enumerate() {
        let is_type = match kind {
            ItemKind::Opaque(_) => false,
            ItemKind::Token => ["Int", "Bool", "Ident", "Str", "Float"].iter().all(|built_in| name != built_in),
            _ => true,
        };
        if is_type && source.items[..index].iter().all(|earlier| earlier.name != *name) {
            items.extend(quote!(#[allow(unused_imports)] #visibility use #broken::#name;));
        }
    }
    items.extend(quotation_macros(krate, source, false));
    items
}
