//! Reads a `let` whose pattern has quotations. The names that it binds borrow from the value, so a temporary
//! value is first put into a variable of its own.

use super::constructs::Found;
use crate::pattern::{Construct, Quotations, Statement};
use crate::tokens::{SpanRange, generated_at};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Expr, Pat, Type};

impl Quotations {
    /// The statements that must come first, and the `let`.
    pub(super) fn local(&self, local: &mut syn::Local) -> Option<(TokenStream, Found)> {
        let (pattern, annotation) = match &mut local.pat {
            Pat::Type(syn::PatType { pat, ty, .. }) => (&mut **pat, Some(&**ty)),
            pattern => (pattern, None),
        };
        let first = self.first_in(pattern)?;
        let init = local.init.as_ref()?;
        let attributes = repeatable(&mut local.attrs);
        let mut value = (*init.expr).clone();
        let here = generated_at(SpanRange::of(&value).first);
        let name = Ident::new("__value", here);
        let mut before = TokenStream::new();
        let mut keep = |place: &mut Expr, annotation: Option<&Type>| {
            let annotation = annotation.map(|stated| quote_spanned!(here=> : #stated));
            before.extend(quote_spanned!(here=> #attributes let mut #name #annotation = #place;));
            *place = Expr::Verbatim(name.to_token_stream());
        };
        // A reference may have to be coerced to its annotation, which makes a new value.
        if matches!(annotation, Some(Type::Reference(_))) || !is_place(&mut value) {
            keep(&mut value, annotation);
        } else {
            match root(&mut value) {
                Expr::Path(path) if is_variable(&path.path) => {}
                // The name may be a constant, which is a temporary, or a static, which cannot be moved. A
                // reference serves both.
                named @ Expr::Path(_) => {
                    *named = Expr::Verbatim(quote_spanned!(here=> &#named));
                    keep(named, None);
                    *named = Expr::Verbatim(quote_spanned!(here=> (*#named)));
                }
                temporary => keep(temporary, None),
            }
            // This checks the type, and neither moves nor evaluates.
            if let Some(stated) = annotation {
                before.extend(quote_spanned!(here=> #attributes let () = if false { let _: #stated = #value; };));
            }
        }
        let otherwise = if let Some((_, block)) = &init.diverge { block.to_token_stream() } else { TokenStream::new() };
        let (pattern, value) = (pattern.to_token_stream(), value.to_token_stream());
        Some((before, Some((Construct::Let(Statement { attributes, pattern, value, otherwise }), first))))
    }
}

/// The attributes for each of the generated statements. Only one of those could fulfil an `expect`, so it
/// becomes `allow`.
fn repeatable(attributes: &mut [syn::Attribute]) -> TokenStream {
    for attribute in &mut *attributes {
        match &mut attribute.meta {
            syn::Meta::List(list) if list.path.is_ident("expect") => {
                list.path = Ident::new("allow", SpanRange::of(&list.path).first).into();
            }
            _ => {}
        }
    }
    quote!(#(#attributes)*)
}

/// A macro cannot look a name up, so this goes by Rust's naming rules.
fn is_variable(path: &syn::Path) -> bool {
    path.segments.last().is_some_and(|last| !last.ident.to_string().starts_with(char::is_uppercase))
}

/// What a field, index or dereference is taken from.
fn owner(expression: &mut Expr) -> Option<&mut Expr> {
    match expression {
        Expr::Unary(syn::ExprUnary { op: syn::UnOp::Deref(_), expr, .. })
        | Expr::Field(syn::ExprField { base: expr, .. })
        | Expr::Index(syn::ExprIndex { expr, .. })
        | Expr::Paren(syn::ExprParen { expr, .. })
        | Expr::Group(syn::ExprGroup { expr, .. }) => Some(expr),
        _ => None,
    }
}

fn is_place(expression: &mut Expr) -> bool {
    match expression {
        Expr::Paren(syn::ExprParen { expr, .. }) | Expr::Group(syn::ExprGroup { expr, .. }) => is_place(expr),
        other => matches!(other, Expr::Path(_)) || owner(other).is_some(),
    }
}

/// The expression that a chain of fields, indices and dereferences starts from.
fn root(expression: &mut Expr) -> &mut Expr {
    if owner(expression).is_none() {
        return expression;
    }
    root(owner(expression).expect("it has one"))
}
