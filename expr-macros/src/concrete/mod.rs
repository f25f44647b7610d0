//! `#[concrete]` and `quoted!`: find the patterns that have quotations, and hand them to `pattern`.

mod angle;
mod arguments;
mod visitor;

use crate::pattern::Quotations;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::visit_mut::VisitMut;
use syn::{Expr, Stmt, Token};
use visitor::Visitor;

pub fn attribute(names: TokenStream, item: TokenStream) -> TokenStream {
    let (quotations, mut output) = match quotations(names) {
        Ok(quotations) => (quotations, TokenStream::new()),
        Err(error) => (Quotations::default(), error.into_compile_error()),
    };
    match syn::parse2::<syn::Item>(item.clone()) {
        Ok(mut item) => {
            Visitor::new(quotations).visit_item_mut(&mut item);
            item.to_tokens(&mut output);
        }
        // An editor still needs the item, while it is half typed.
        Err(error) => output.extend([error.into_compile_error(), item]),
    }
    output
}

fn quotations(names: TokenStream) -> syn::Result<Quotations> {
    let paths = Punctuated::<syn::Path, Token![,]>::parse_terminated.parse2(names).map_err(|error| {
        syn::Error::new(error.span(), "expected the names of quotation macros, as in `#[concrete(expr, stmt)]`")
    })?;
    Ok(Quotations(paths.into_iter().filter_map(|path| Some(path.segments.last()?.ident.clone())).collect()))
}

pub fn quoted(input: TokenStream) -> TokenStream {
    let mut statements = match angle::rewrite(input).and_then(|input| syn::Block::parse_within.parse2(input)) {
        Ok(statements) => statements,
        Err(error) => return error.into_compile_error(),
    };
    let has_value = match &statements[..] {
        [] | [_] | [.., Stmt::Expr(Expr::ForLoop(_) | Expr::While(_), _)] => false,
        [.., Stmt::Expr(_, None)] => true,
        [earlier @ .., Stmt::Macro(last)] => {
            last.semi_token.is_none()
                && earlier.iter().any(|statement| matches!(statement, Stmt::Local(_) | Stmt::Expr(..)))
        }
        _ => false,
    };
    let mut visitor = Visitor::new(Quotations::default());
    statements.iter_mut().for_each(|statement| visitor.visit_stmt_mut(statement));
    if has_value { quote!({ #(#statements)* }) } else { quote!(#(#statements)*) }
}
