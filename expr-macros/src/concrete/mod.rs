//! `#[concrete]` and `quoted!`: find the patterns that have quotations, and hand them to `pattern`.

mod angle;
mod arguments;
mod constructs;
mod depth;
mod local;
mod unparsed;
mod visitor;

use crate::editor;
use crate::pattern::Quotations;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};
use syn::visit_mut::VisitMut;
use syn::{Expr, Stmt, Token};
use visitor::Visitor;

pub fn attribute(names: TokenStream, item: TokenStream) -> TokenStream {
    let (quotations, mut output) = match quotations(names) {
        Ok(quotations) => (quotations, TokenStream::new()),
        Err(error) => (Quotations::default(), error.into_compile_error()),
    };
    match depth::check(&item).map(|()| syn::parse2::<syn::Item>(item.clone())) {
        Ok(Ok(mut item)) => {
            Visitor::new(quotations).visit_item_mut(&mut item);
            item.to_tokens(&mut output);
        }
        // The compiler has reported the syntax error before it calls an attribute, and so has an editor.
        Ok(Err(_)) => output.extend(Visitor::new(quotations).salvage(item)),
        Err(error) => {
            output.extend(error.into_compile_error());
            output.extend(item);
        }
    }
    output
}

fn quotations(names: TokenStream) -> syn::Result<Quotations> {
    let paths = |input: ParseStream| {
        let mut quotations = Quotations::default();
        while !input.is_empty() {
            if let Some(last) = input.parse::<syn::Path>()?.segments.last() {
                quotations.0.push(last.ident.clone());
            }
            if !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
        }
        Ok(quotations)
    };
    paths.parse2(names).map_err(|error| {
        syn::Error::new(error.span(), "expected the names of quotation macros, as in `#[concrete(expr, stmt)]`")
    })
}

fn statements(input: TokenStream) -> syn::Result<Vec<Stmt>> {
    match syn::Block::parse_within.parse2(input.clone()) {
        // As a statement, `match x { … } + 1` would end too early.
        Err(_) if let Ok(whole) = syn::parse2(input) => Ok(vec![Stmt::Expr(whole, None)]),
        parsed => parsed,
    }
}

pub fn quoted(input: TokenStream) -> TokenStream {
    let input = match angle::rewrite(input).and_then(|input| depth::check(&input).map(|()| input)) {
        Ok(input) => input,
        Err(error) => return error.into_compile_error(),
    };
    let mut statements = match statements(input.clone()) {
        Ok(statements) => statements,
        // An editor reports no syntax errors in a macro's arguments, but can complete names in what is lowered.
        Err(_) if editor::is_running() => return Visitor::new(Quotations::default()).salvage(input),
        Err(error) => return error.into_compile_error(),
    };
    let is_block = is_block(&statements);
    let mut visitor = Visitor::new(Quotations::default());
    for statement in &mut statements {
        visitor.visit_stmt_mut(statement);
    }
    let code = quote!(#(#statements)*);
    if is_block { quote!({ #code }) } else { code }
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
