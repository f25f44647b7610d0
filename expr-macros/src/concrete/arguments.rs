//! Looks for patterns in the arguments of other macros, whose syntax is not known.

use super::Visitor;
use super::constructs::is_named;
use crate::tokens::{self, is_punct};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::{Parse, ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::visit_mut::VisitMut;
use syn::{Expr, Stmt};

/// Deeper brackets are those of a quotation, and not of Rust.
const MAX_NESTING: usize = 200;

impl Visitor {
    pub(super) fn visit_arguments(&mut self, call: &mut syn::Macro) {
        if is_named(&call.path, "stringify") {
            return;
        }
        let Some(mut rewritten) = self.scan(call.tokens.clone(), 0) else { return };
        let is_assertion = is_named(&call.path, "assert") || is_named(&call.path, "debug_assert");
        let arguments = Punctuated::<Expr, syn::Token![,]>::parse_terminated;
        if let Some(arguments) = call.parse_body_with(arguments).ok().filter(|all| is_assertion && all.len() == 1) {
            // Otherwise the message would show the generated code.
            let text = call.delimiter.span().join().source_text();
            let text = text.and_then(|text| Some(text.get(1..text.len() - 1)?.trim().to_owned()));
            let text = text.unwrap_or_else(|| call.tokens.to_string());
            let (comma, text) = ((!arguments.trailing_punct()).then(|| quote!(,)), text.trim_end_matches(','));
            rewritten.extend(quote!(#comma "assertion failed: {}", #text));
        }
        call.tokens = rewritten;
    }

    /// The tokens with their constructs rewritten; `None` if there are none to rewrite.
    fn scan(&mut self, input: TokenStream, depth: usize) -> Option<TokenStream> {
        if depth > MAX_NESTING || !has_macro_call(input.clone()) {
            return None;
        }
        let before = self.rewritten;
        let scan = |input: ParseStream| {
            let (mut output, mut follows_operand) = (TokenStream::new(), false);
            while !input.is_empty() {
                if let Some(code) = self.construct(input, follows_operand) {
                    output.extend(code);
                    follows_operand = true;
                    continue;
                }
                let token = input.parse()?;
                follows_operand = match &token {
                    TokenTree::Ident(word) => !["move", "async", "return"].iter().any(|before| word == before),
                    TokenTree::Punct(punct) => "?|".contains(punct.as_char()),
                    _ => true,
                };
                output.extend([match token {
                    TokenTree::Group(group) if let Some(inner) = self.scan(group.stream(), depth + 1) => {
                        tokens::group(group.delimiter(), inner, group.span())
                    }
                    token => token,
                }]);
            }
            Ok(output)
        };
        scan.parse2(input).ok().filter(|_| self.rewritten > before)
    }

    /// Takes the construct or macro call at the front of `input`, if there is one, and rewrites it.
    fn construct(&mut self, input: ParseStream, follows_operand: bool) -> Option<TokenStream> {
        let (fork, before) = (input.fork(), self.rewritten);
        let word = input.cursor().ident().map(|(word, _)| word.to_string());
        let is_labelled = input.peek(syn::Lifetime) && input.peek3(syn::Token![while]);
        let is_closure = !follows_operand && input.peek(syn::Token![|]) && !input.peek(syn::Token![||]);
        let mut statement = match word.as_deref() {
            Some("let") => Stmt::parse(&fork).ok()?,
            Some("match") => Stmt::Expr(Expr::Match(fork.parse().ok()?), None),
            Some("if") => Stmt::Expr(Expr::If(fork.parse().ok()?), None),
            Some("for") => Stmt::Expr(Expr::ForLoop(fork.parse().ok()?), None),
            word if word == Some("while") || is_labelled => Stmt::Expr(Expr::While(fork.parse().ok()?), None),
            _ if is_closure => Stmt::Expr(Expr::Closure(fork.parse().ok()?), None),
            _ if word.is_some() || input.peek(syn::Token![::]) => Stmt::Expr(Expr::Macro(fork.parse().ok()?), None),
            _ => return None,
        };
        self.visit_stmt_mut(&mut statement);
        // What has been looked through is not looked through again, and stays as it was written.
        let mut written = TokenStream::new();
        while input.cursor() < fork.cursor() {
            written.extend([input.parse::<TokenTree>().ok()?]);
        }
        Some(if self.rewritten > before { statement.into_token_stream() } else { written })
    }
}

fn has_macro_call(input: TokenStream) -> bool {
    let mut after_bang = false;
    tokens::deep(input).any(|token| {
        let is_group = matches!(&token, TokenTree::Group(group) if group.delimiter() != Delimiter::None);
        std::mem::replace(&mut after_bang, is_punct(Some(&token), '!')) && is_group
    })
}
