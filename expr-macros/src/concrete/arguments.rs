//! Looks for patterns in the arguments of other macros, whose syntax is not known.

use super::constructs::is_named;
use super::{Visitor, depth, unparsed};
use crate::tokens;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt, quote};
use syn::parse::{Parse, ParseStream, Parser};
use syn::visit_mut::VisitMut;
use syn::{Expr, Stmt};

/// Brackets that are deeper than this belong to a quotation, and not to Rust.
const MAX_NESTING: usize = 200;

impl Visitor {
    pub(super) fn visit_arguments(&mut self, call: &mut syn::Macro) {
        // Arguments that are too deep to parse are left as written.
        if is_named(&call.path, "stringify") || !has_macro_call(&call.tokens) || depth::check(&call.tokens).is_err() {
            return;
        }
        let Some(mut rewritten) = self.scan(call.tokens.clone(), 0) else { return };
        // Without a message of its own, a failed assertion would show the generated code.
        if is_named(&call.path, "assert") || is_named(&call.path, "debug_assert") {
            rewritten.extend(assertion_message(call).unwrap_or_default());
        }
        call.tokens = rewritten;
    }

    /// `code`, which may have syntax errors, with all the constructs rewritten that can be read.
    pub(super) fn salvage(&mut self, code: TokenStream) -> TokenStream {
        self.is_salvaging = true;
        self.scan(code.clone(), 0).unwrap_or(code)
    }

    /// The tokens with their constructs rewritten; `None` if there are none to rewrite.
    fn scan(&mut self, input: TokenStream, depth: usize) -> Option<TokenStream> {
        if depth > MAX_NESTING || !has_macro_call(&input) {
            return None;
        }
        let before = self.rewritten;
        let scan = |input: ParseStream| {
            let mut output = TokenStream::new();
            let mut follows_operand = false;
            while !input.is_empty() {
                if let Some(code) = self.construct(input, follows_operand) {
                    output.extend(code);
                    follows_operand = true;
                    continue;
                }
                let token = input.parse()?;
                follows_operand = match &token {
                    TokenTree::Ident(word) => word != "move" && word != "async" && word != "return",
                    TokenTree::Punct(punct) => matches!(punct.as_char(), '?' | '|'),
                    _ => true,
                };
                output.append(match token {
                    TokenTree::Group(group) if let Some(inner) = self.scan(group.stream(), depth + 1) => {
                        tokens::group(group.delimiter(), inner, group.span())
                    }
                    token => token,
                });
            }
            Ok(output)
        };
        scan.parse2(input).ok().filter(|_| self.rewritten > before)
    }

    /// Takes the construct or macro call at the front of `input`, if there is one, and rewrites it.
    fn construct(&mut self, input: ParseStream, follows_operand: bool) -> Option<TokenStream> {
        let before = self.rewritten;
        let word = input.cursor().ident().map(|(word, _)| word.to_string());
        let is_labelled = input.peek(syn::Lifetime) && input.peek3(syn::Token![while]);
        let is_closure = !follows_operand && input.peek(syn::Token![|]) && !input.peek(syn::Token![||]);
        let is_salvaging = self.is_salvaging;
        let parse = |input: ParseStream| {
            let expression = match word.as_deref() {
                Some("let") => return Stmt::parse(input),
                Some("fn") if is_salvaging => return Stmt::parse(input),
                Some("match") => Expr::Match(input.parse()?),
                Some("if") => Expr::If(input.parse()?),
                Some("for") => Expr::ForLoop(input.parse()?),
                word if word == Some("while") || is_labelled => Expr::While(input.parse()?),
                _ if is_closure => Expr::Closure(input.parse()?),
                _ => Expr::Macro(input.parse()?),
            };
            Ok(Stmt::Expr(expression, None))
        };
        if word.is_none() && !is_labelled && !is_closure && !input.peek(syn::Token![::]) {
            return None;
        }
        let fork = input.fork();
        let (mut statement, length) = match parse(&fork) {
            Ok(statement) => (statement, tokens_between(input, &fork)),
            Err(_)
                if is_salvaging
                    && (is_closure
                        || matches!(word.as_deref(), Some("let" | "fn" | "match" | "if" | "for" | "while"))) =>
            {
                let rest = tokens::trees(input.cursor().token_stream());
                let parse_start = |mended: ParseStream| Ok((parse(mended)?, tokens::trees(mended.parse()?).len()));
                let (statement, left) = parse_start.parse2(unparsed::with_placeholders(&rest)).ok()?;
                (statement, rest.len() - left)
            }
            Err(_) => return None,
        };
        self.visit_stmt_mut(&mut statement);
        // The construct's tokens are taken either way, so that they are not scanned twice.
        let mut written = TokenStream::new();
        for _ in 0..length {
            written.append(input.parse::<TokenTree>().ok()?);
        }
        Some(if self.rewritten > before { statement.into_token_stream() } else { written })
    }
}

/// How many tokens `ahead`, a fork of `input`, has taken.
fn tokens_between(input: ParseStream, ahead: ParseStream) -> usize {
    let cursors = std::iter::successors(Some(input.cursor()), |cursor| Some(cursor.token_tree()?.1));
    cursors.take_while(|&cursor| cursor < ahead.cursor()).count()
}

/// What to add to an assertion that has no message of its own.
fn assertion_message(call: &syn::Macro) -> Option<TokenStream> {
    let ends_with_comma = |input: ParseStream| {
        input.parse::<Expr>()?;
        Ok(input.parse::<Option<syn::Token![,]>>()?.is_some())
    };
    let comma = if call.parse_body_with(ends_with_comma).ok()? { TokenStream::new() } else { quote!(,) };
    let source = call.delimiter.span().join().source_text().unwrap_or_default();
    let text = match source.get(1..source.len().saturating_sub(1)) {
        Some(inner) => inner.trim().to_owned(),
        None => call.tokens.to_string(),
    };
    let text = text.trim_end_matches(',');
    Some(quote!(#comma "assertion failed: {}", #text))
}

fn has_macro_call(input: &TokenStream) -> bool {
    tokens::any_after_bang(
        input,
        |token| matches!(token, TokenTree::Group(group) if group.delimiter() != Delimiter::None),
    )
}
