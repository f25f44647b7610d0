//! Lets serde's derives work on a declared token, and makes them check the text that they read.

use crate::declare::Item;
use crate::tokens;
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

/// Each derive, the option that names its function, and that function.
const DERIVES: [[&str; 3]; 2] =
    [["Serialize", "serialize_with", "__serialize"], ["Deserialize", "deserialize_with", "__deserialize"]];

/// The attributes for the field of a token that has such a derive. Each has the condition of its derive.
pub fn field_attributes(item: &Item) -> TokenStream {
    let mut attributes = TokenStream::new();
    for attribute in &item.attributes {
        let trees: Vec<TokenTree> = tokens::deep(attribute.clone()).collect();
        for [derive, option, function] in DERIVES {
            let Some(at) = trees.iter().position(|tree| tokens::is_word(Some(tree), derive)) else { continue };
            let is_serdes = |tree: &TokenTree| tree.to_string().contains("serde");
            // Other crates have derives with these names too.
            if !tokens::has_word(attribute, "derive")
                || (tokens::is_punct(trees.get(at - 1), ':') && !is_serdes(&trees[at - 3]))
            {
                continue;
            }
            let (option, path) = (tokens::name(option, item.name.span()), format!("{}::{function}", item.name));
            let setting = quote!(serde(#option = #path));
            attributes.extend(match &trees[2..] {
                [TokenTree::Ident(name), TokenTree::Group(arguments), ..] if name == "cfg_attr" => {
                    let arguments = tokens::trees(arguments.stream());
                    let condition =
                        arguments.split(|tree| tokens::is_punct(Some(tree), ',')).next().map(tokens::stream);
                    quote!(#[cfg_attr(#condition, #setting)])
                }
                _ => quote!(#[#setting]),
            });
        }
    }
    attributes
}

/// The functions that those attributes name.
pub fn functions(item: &Item) -> Option<TokenStream> {
    let name = &item.name;
    (!field_attributes(item).is_empty()).then(|| {
        quote! {
            __p::with_serde! {{
                #[allow(dead_code)]
                impl #name {
                    fn __serialize<__S: __p::Serializer>(__text: &__p::str, __to: __S) -> __p::Result<__S::Ok, __S::Error> {
                        __p::Serializer::serialize_str(__to, __text)
                    }
                    fn __deserialize<'de, __D: __p::Deserializer<'de>>(__from: __D) -> __p::Result<__p::Text, __D::Error> {
                        __p::deserialize_token::<Self, __D>(__from).map(|__token| __token.0)
                    }
                }
            } else {}}
        }
    })
}
