//! `#[concrete]` and `quoted!`: find the patterns that have quotations, and hand them to `pattern`.

mod angle;
mod arguments;
mod constructs;
mod depth;
mod local;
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
    match depth::check(&item).and_then(|()| syn::parse2::<syn::Item>(item.clone())) {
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
    let parse = |input: TokenStream| {
        depth::check(&input)?;
        // As a statement, `match x { … } + 1` would end too early.
        let expression = |error| syn::parse2(input.clone()).map(|whole| vec![Stmt::Expr(whole, None)]).or(Err(error));
        syn::Block::parse_within.parse2(input.clone()).or_else(expression)
    };
    let mut statements = match angle::rewrite(input).and_then(parse) {
        Ok(statements) => statements,
        Err(error) => return error.into_compile_error(),
    };
    let (is_block, mut visitor) = (is_block(&statements), Visitor::new(Quotations::default()));
    statements.iter_mut().for_each(|statement| visitor.visit_stmt_mut(statement));
    if is_block { quote!({ #(#statements)* }) } else { quote!(#(#statements)*) }
}

/// A macro is not told where it stands. Statements that may give a value are made a block, which can
/// stand as an expression; others are left bare, so that their names are seen after the call.
fn is_block(statements: &[Stmt]) -> bool {
    let is_code = |statement: &Stmt| matches!(statement, Stmt::Local(_) | Stmt::Expr(..));
    match statements {
        [] | [_] => false,
        [.., Stmt::Expr(last, None)] => may_have_value(last),
        [earlier @ .., Stmt::Macro(last)] => last.semi_token.is_none() && earlier.iter().any(is_code),
        _ => false,
    }
}

fn may_have_value(expression: &Expr) -> bool {
    let ends_with_value = |block: &syn::Block| match block.stmts.last() {
        Some(Stmt::Expr(last, semicolon)) => semicolon.is_none() && may_have_value(last),
        Some(Stmt::Macro(last)) => last.semi_token.is_none(),
        _ => false,
    };
    match expression {
        Expr::ForLoop(_) | Expr::While(_) | Expr::Assign(_) => false,
        Expr::If(syn::ExprIf { then_branch, else_branch, .. }) => {
            else_branch.as_ref().is_some_and(|(_, rest)| ends_with_value(then_branch) || may_have_value(rest))
        }
        Expr::Match(written) => written.arms.iter().any(|arm| may_have_value(&arm.body)),
        Expr::Block(written) => written.label.is_some() || ends_with_value(&written.block),
        _ => true,
    }
}
