//! Expands a quotation that is an expression. Its antiquotations are evaluated into locals, from left to right,
//! and then constructors build the tree.

mod code;
mod constructor;
mod names;
mod splice;
mod tree;

pub use constructor::{Constructor, param_chain, takes_literal, token_test, view_function};

use crate::language::{Header, type_name};
use crate::quotation::{Filler, Hole, Quotation, Unread};
use crate::tokens::{self, lex_generated};
use names::Names;
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt, quote};

/// The expansion is a block with this label. If a quotation is used as a pattern without `#[concrete]`, Rust's
/// parser quotes the label in its error, which is the only way to show the cure.
const LABEL: &str = "'a_quotation_as_a_pattern_needs_the_concrete_attribute:";

pub fn expand(header: &Header, body: Vec<TokenTree>) -> syn::Result<TokenStream> {
    let Some(language) = &header.language else { return Ok(header.silent_error()) };
    let quotation = match Quotation::parse(language, &header.name, body, Span::call_site()) {
        Ok(quotation) => quotation,
        Err(Unread::Error(error)) => return Err(error),
        Err(Unread::InEditor(holes, error)) => return Ok(stand_in(header, &holes, error)),
    };
    let mut names = Names::new(&quotation, header);
    let splices = splice::locals(&quotation, &mut names)?;
    let tree = tree::write(&quotation, &mut names);
    let mut block = names.imports();
    splices.to_tokens(&mut block);
    lex_generated(&tree).to_tokens(&mut block);
    let mut expression = if may_jump(&quotation) { TokenStream::new() } else { lex_generated(LABEL) };
    expression.append(Group::new(Delimiter::Brace, block));
    Ok(expression)
}

/// A value of the quotation's type, in which an editor still finds the Rust of the antiquotations.
fn stand_in(header: &Header, holes: &[Hole], error: Option<syn::Error>) -> TokenStream {
    let error = error.map(syn::Error::into_compile_error);
    let (krate, module) = (header.krate(), header.module());
    let is_extern = header.language.as_ref().is_some_and(|language| language.declared.is_extern());
    let sort = tokens::name(&type_name(&header.name, is_extern), Span::call_site());
    let value = match is_extern {
        true => quote!(#krate::__private::unread::<#module #sort>().0),
        false => quote!(#krate::__private::Clone::clone(#module #sort::__view(#krate::__private::unread()))),
    };
    let values = holes.iter().map(|hole| match &hole.filler {
        Filler::Name(name) => name.to_token_stream(),
        Filler::Wild => TokenStream::new(),
        Filler::Rust(code, _) => tokens::stream(code),
    });
    quote!({
        #error
        #(let _ = &(#values);)*
        #value
    })
}

/// Whether an antiquotation may hold a `break` or `continue`, perhaps inside a macro. Those cannot leave a
/// block that has a label.
fn may_jump(quotation: &Quotation) -> bool {
    quotation.holes.iter().any(|hole| {
        let Filler::Rust(code, _) = &hole.filler else { return false };
        tokens::any(&tokens::stream(code), &mut |token| match token {
            TokenTree::Ident(word) => word == "break" || word == "continue",
            other => tokens::is_punct(Some(other), '!'),
        })
    })
}
