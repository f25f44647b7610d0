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

/// The errors, and items of the declared names about which the compiler reports nothing more.
pub fn stubs(krate: &TokenStream, source: &Source, errors: Vec<syn::Error>) -> TokenStream {
    let broken = format_ident!("__Broken_{}", fingerprint(source));
    let mut errors = errors.into_iter().flatten().map(syn::Error::into_compile_error);
    let first = errors.next();
    let mut items = quote!(#[doc(hidden)] pub type #broken = #first; #(#errors)*);
    for (index, item) in source.items.iter().enumerate() {
        let Item { name, visibility, .. } = item;
        let params = match item.kind {
            ItemKind::Sort(sort, _) => source.declaration.sorts[sort].params.len(),
            ItemKind::Opaque(_) => continue,
            ItemKind::Token if ["Int", "Bool", "Ident", "Str", "Float"].iter().any(|built_in| name == built_in) => {
                continue;
            }
            _ => 0,
        };
        if source.items[..index].iter().all(|earlier| earlier.name != *name) {
            let params = (0..params).map(|index| format_ident!("T{index}"));
            items.extend(quote!(#[doc(hidden)] #visibility type #name<#(#params),*> = #broken;));
        }
    }
    items.extend(quotation_macros(krate, source, false));
    items
}
