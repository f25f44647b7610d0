//! Quotations as patterns.
//!
//! Rust's patterns do not see through a `Node`. So a pattern is lowered to [`Case`]s: a skeleton,
//! which is a Rust pattern with a binding in each quotation's place, and steps, which become an
//! `if let` guard. The compiler does not count guarded arms as covering, so `check` does.

mod arms;
mod case;
mod check;
mod construct;
mod phrase;
mod request;
mod rust;
mod shape;

pub use request::{Arm, Construct, Part, Quotations, Request, Statement, Template, parse_pattern};

use crate::language::{Dialect, Header};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use std::sync::Arc;

/// Lowers the patterns of one request.
struct Lowering<'a> {
    request: &'a Request,
    /// The hidden module of `conctype`.
    runtime: TokenStream,
    /// Those that `Head::Production` refers to.
    dialects: Vec<Arc<Dialect>>,
    /// The locals in use by the case that is being lowered.
    locals: usize,
    /// The lower-case names in Rust patterns, which the coverage check takes for bindings.
    assumed_bindings: Vec<proc_macro2::Ident>,
}

/// Why a pattern has no cases.
enum Stop {
    /// The request has not been through this macro yet.
    Needs(syn::Path),
    /// An expression that reports the error.
    Broken(TokenStream),
}

impl From<syn::Error> for Stop {
    fn from(error: syn::Error) -> Self {
        let errors = error.into_compile_error();
        Self::Broken(quote!({ #errors }))
    }
}

/// Adds a header to a request, and expands it or passes it on.
pub fn answer(header: Header, body: Vec<TokenTree>) -> syn::Result<TokenStream> {
    let krate = header.krate();
    let request = Request::receive(header, &body);
    let request = request.ok_or_else(|| syn::Error::new(Span::call_site(), "only `#[concrete]` can write this"))?;
    let runtime = quote!(#krate::__private);
    let mut lowering =
        Lowering { request: &request, runtime, dialects: Vec::new(), locals: 0, assumed_bindings: Vec::new() };
    Ok(lowering.construct(&request.construct).unwrap_or_else(|path| request.send(&path).into_token_stream()))
}
