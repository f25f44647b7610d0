//! Quotations as patterns.
//!
//! Rust's patterns do not see through a `Node`. So a pattern is lowered to one or more *cases*. Each has a
//! *skeleton*, which is the Rust pattern with a binding in the place of each quotation, and *steps*, which
//! become an `if let` guard.
//!
//! # Example
//!
//! ```text
//! #[concrete]
//! fn f(e: &Expr) -> &Expr {
//!     match e { expr!(#a + 0) => a, _ => e }
//! }
//! ```
//!
//! `#[concrete]` cannot see the grammar. It replaces the `match` by a [`Request`], which is a call of `expr!`
//! that holds the whole `match`. That macro adds its language, and [`answer`] then writes:
//!
//! ```text
//! match e {
//!     ref __1                                                   // the skeleton
//!         if let Expr::Add { 0: __2, 1: __3, .. } = &*Expr::__view(__1)
//!             && let ref a = **__2                              // the step for `#a`
//!             && let Expr::Num { 0: __4, .. } = &**__3
//!             && let 0i64 = *__4 => a,
//!     _ => e,
//! }
//! ```
//!
//! `__view` only takes a `&Expr`, so that a `Node` or `Box` in the scrutinee is coerced. The exact text of
//! this and other expansions is pinned in `src/tests/snapshots`.
//!
//! The compiler does not count a guarded arm as covering anything. So `missing` runs the coverage check on
//! the *outline* of each case, and adds a last arm for what the quotations cover. `unreachable` draws the
//! warnings that the compiler can no longer give.

mod antiquotation;
mod arms;
mod case;
mod construct;
mod extraction;
mod lowered;
mod missing;
mod name;
mod outline;
mod phrase;
mod quotations;
mod repeated;
mod request;
mod rust;
mod syntax;
mod unreachable;

pub use quotations::Quotations;
pub use request::{Arm, Construct, Part, Request, Statement, Template};
pub use syntax::{binding, parse_pattern};

use crate::language::{Header, Language};
use expr_core::grammar::Grammar;
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use std::sync::Arc;

/// Lowers the patterns of one request.
struct Lowering<'a> {
    request: &'a Request,
    /// The hidden module of `conctype`.
    runtime: TokenStream,
    /// Those that `Head::Production` refers to.
    languages: Vec<Arc<Language>>,
    /// The locals in use by the case that is being lowered.
    locals: usize,
    /// How many sides of a `|` have been seen.
    alternatives: usize,
    /// How many of them are around the current pattern.
    depth: usize,
    /// Whether each side of a `|` becomes a case even if it has no quotation.
    splits_all: bool,
    /// Whether an editor may have read some quotation otherwise than the compiler will.
    has_guess: bool,
    /// The lower-case names in Rust patterns, which the coverage check takes for bindings.
    assumed_bindings: Vec<proc_macro2::Ident>,
    /// The paths in Rust patterns, of which it takes `Some` and `Ok` for the standard ones.
    variants: Vec<syn::Path>,
}

impl Lowering<'_> {
    fn grammars(&self) -> Vec<&Grammar> {
        let mut grammars = Vec::new();
        for language in &self.languages {
            grammars.push(language.declared.grammar());
        }
        grammars
    }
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
    let Some(request) = Request::receive(header, &body) else {
        return Err(syn::Error::new(Span::call_site(), "only `#[concrete]` can write this"));
    };
    let runtime = quote!(#krate::__private);
    let mut lowering = Lowering {
        request: &request,
        runtime,
        languages: Vec::new(),
        locals: 0,
        alternatives: 0,
        depth: 0,
        splits_all: false,
        has_guess: false,
        assumed_bindings: Vec::new(),
        variants: Vec::new(),
    };
    Ok(lowering.construct(&request.construct).unwrap_or_else(|path| request.send(&path).into_token_stream()))
}
