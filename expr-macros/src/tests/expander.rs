//! Does the compiler's part: finds the calls of quotation macros, and expands them.

use crate::tokens::{self, is_punct, is_word};
use proc_macro2::{Group, TokenStream, TokenTree};
use quote::quote;
use std::collections::HashMap;

/// The compiler's default `recursion_limit`.
const MAX_RECURSION: usize = 128;

pub fn declare(declaration: TokenStream) -> TokenStream {
    crate::declare::expand(quote!([::conctype] #declaration))
}

pub fn has_error(code: &TokenStream) -> bool {
    tokens::deep(code.clone()).any(|token| is_word(Some(&token), "compile_error"))
}

/// What each quotation macro puts before the user's tokens.
pub struct Expander(HashMap<String, TokenStream>);

impl Expander {
    pub fn new(declarations: &[&str]) -> Self {
        let mut headers = HashMap::new();
        for declaration in declarations {
            let items = syn::parse2::<syn::File>(declare(super::lex(declaration))).unwrap().items;
            for pair in items.windows(2) {
                let [syn::Item::Macro(rules), syn::Item::Use(import)] = pair else { continue };
                let syn::UseTree::Rename(import) = &import.tree else { continue };
                let call = last_group(last_group(rules.mac.tokens.clone()));
                headers.insert(
                    import.rename.to_string(),
                    call.into_iter().take(crate::language::Header::LENGTH).collect(),
                );
            }
        }
        Self(headers)
    }

    /// What the macro `name` hands to the procedural macro.
    pub fn call(&self, name: &str, body: TokenStream) -> Option<TokenStream> {
        self.0.get(name).map(|header| quote!(#header #body))
    }

    pub fn expand(&self, code: TokenStream) -> TokenStream {
        self.expand_within(code, MAX_RECURSION)
    }

    fn expand_within(&self, code: TokenStream, recursion: usize) -> TokenStream {
        let mut done: Vec<TokenTree> = Vec::new();
        for token in code {
            let TokenTree::Group(group) = token else {
                done.push(token);
                continue;
            };
            let call = match &done[..] {
                [.., TokenTree::Ident(name), bang] if is_punct(Some(bang), '!') => {
                    self.call(&name.to_string(), group.stream())
                }
                _ => None,
            };
            let inner = match call {
                Some(call) => {
                    done.truncate(done.len() - 2);
                    self.expand_within(crate::expand_quotation(call), recursion.checked_sub(1).expect("expansion ends"))
                }
                None => self.expand_within(group.stream(), recursion),
            };
            done.push(Group::new(group.delimiter(), inner).into());
        }
        done.into_iter().collect()
    }
}

fn last_group(code: TokenStream) -> TokenStream {
    let contents = |token| if let TokenTree::Group(group) = token { Some(group.stream()) } else { None };
    code.into_iter().filter_map(contents).last().unwrap()
}
