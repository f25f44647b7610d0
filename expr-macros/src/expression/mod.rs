//! A quotation as an expression: antiquotations into locals, left to right, and then constructors.

mod splice;
mod tree;

use crate::language::Header;
use crate::quotation::Quotation;
use crate::tokens::{self, lex_generated};
use expr_core::grammar::{Atom, Grammar, Production, TokenKind};
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::quote;
use tree::Writer;

/// Rust's parser names a label that it finds in a pattern, which is the one way to name the cure.
const LABEL: &str = "'a_quotation_as_a_pattern_needs_the_concrete_attribute:";

/// The hidden function that makes a variant, and puts its subtrees in `Node`s.
pub fn constructor_name(production: &Production, from_text: bool) -> String {
    format!("__{}_{}", if from_text { "text" } else { "new" }, production.name)
}

/// Whether a field is just one token that keeps its text.
pub fn is_plain_text(grammar: &Grammar, production: usize, index: usize) -> bool {
    grammar.productions[production].fields().nth(index).is_some_and(|field| {
        let Atom::Token(token) = field.atom else { return false };
        matches!(grammar.tokens[token].kind, TokenKind::Ident | TokenKind::Str | TokenKind::Declared)
            && !field.sequence
            && field.options == 0
            && !grammar.is_node(production, index)
    })
}

/// The type parameter that reaches a sort by a chain of one-field productions, if just one does, and that chain.
pub fn param_chain(grammar: &Grammar, sort: usize) -> Option<(Atom, Vec<usize>)> {
    let declared = Some(grammar.sorts[sort].declared).filter(|&declared| grammar.sorts[declared].generic)?;
    let mut chains = grammar.chains(declared);
    chains.retain(|(atom, _)| grammar.sorts[declared].args.contains(atom));
    chains.pop().filter(|_| chains.is_empty())
}

pub fn expand(header: &Header, body: Vec<TokenTree>) -> syn::Result<TokenStream> {
    let Some(language) = &header.language else { return Ok(header.silent_error()) };
    let quotation = Quotation::parse(language, &header.name, body, Span::call_site())?;
    let module = header.module();
    let mut writer = Writer::new(&quotation, &header.name, !module.is_empty());
    let tree = writer.tree();
    let splices = splice::locals(&quotation, &mut writer)?;

    let mut block = TokenStream::new();
    if writer.uses_runtime {
        let krate = header.krate();
        block.extend(quote!(use #krate::__private as __p;));
    }
    if !module.is_empty() && !writer.imports.is_empty() {
        let imports = lex_generated(&writer.imports);
        block.extend(quote!(use #module{#imports};));
    }
    block.extend([splices, lex_generated(&tree)]);
    let mut expression = if may_jump(&quotation) { TokenStream::new() } else { lex_generated(LABEL) };
    expression.extend([TokenTree::from(Group::new(Delimiter::Brace, block))]);
    Ok(expression)
}

/// A `break` or `continue`, which a macro may hide, cannot leave a block that has a label.
fn may_jump(quotation: &Quotation) -> bool {
    quotation.holes.iter().any(|hole| {
        let crate::quotation::Filler::Rust(code, _) = &hole.filler else { return false };
        tokens::deep(code.iter().cloned().collect()).any(|token| match token {
            TokenTree::Ident(word) => word == "break" || word == "continue",
            other => tokens::is_punct(Some(&other), '!'),
        })
    })
}
