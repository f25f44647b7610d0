//! Evaluates the antiquotations of an expression into the locals `__h0`, `__h1` and so on.

use super::tree::Writer;
use crate::quotation::{Filler, Hole, Quotation};
use crate::tokens::{self, generated_at, is_punct, lex_generated};
use expr_core::grammar::{Atom, TokenKind};
use expr_core::quotation::{HoleKind, Phrase};
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

/// Each `let` opens a scope, and the compiler recurses on scopes.
const PER_STATEMENT: usize = 64;

pub fn locals(quotation: &Quotation, writer: &mut Writer) -> syn::Result<TokenStream> {
    // The compiler goes over all unknown types again for each one that it learns.
    let (is_crowded, mut splices) = (quotation.holes.len() > PER_STATEMENT, Vec::new());
    for phrase in &quotation.phrases {
        let &Phrase::Hole(number, kind, atom) = phrase else { continue };
        let is_param = matches!(atom, Atom::Token(token) if quotation.grammar().tokens[token].kind == TokenKind::Param);
        let is_root = quotation.phrases.len() == 1;
        let is_instance = matches!(atom, Atom::Sort(sort) if !quotation.grammar().sorts[sort].args.is_empty());
        let needs_type = is_crowded || is_root || is_instance || writer.is_type_argument(atom);
        let rust_type = match kind {
            HoleKind::Single if needs_type => writer.rust_type(atom),
            HoleKind::Elements if needs_type => format!("__p::Vec<{}>", writer.rust_type(atom)),
            _ => "_".to_owned(),
        };
        splices.push((number, rust_type, value(&quotation.holes[number], is_param)?));
        writer.uses_runtime = true;
    }
    let mut statements = TokenStream::new();
    for chunk in splices.chunks(PER_STATEMENT) {
        let names: String = chunk.iter().map(|(number, ..)| format!("__h{number},")).collect();
        let types: String = chunk.iter().map(|(_, rust_type, _)| format!("{rust_type},")).collect();
        let values = chunk.iter().map(|(.., value)| value);
        statements.extend([lex_generated(&format!("let({names}):({types})=")), quote!((#(#values,)*);)]);
    }
    Ok(statements)
}

fn value(hole: &Hole, is_param: bool) -> syn::Result<TokenStream> {
    let (span, reference, moved) = match &hole.filler {
        Filler::Wild => return Err(wildcard(hole)),
        // With the user's span on `&`, a type error underlines just the name.
        Filler::Name(name) => (name.span(), quote_spanned!(name.span()=> &#name), None),
        Filler::Rust(code, span) => {
            check(hole, code, *span)?;
            let whole = tokens::group(Delimiter::Parenthesis, code.iter().cloned().collect(), *span);
            let moves = hole.kind == HoleKind::Elements || !may_be_place(code);
            (*span, quote_spanned!(*span=> &#whole), moves.then(|| TokenStream::from_iter(code.iter().cloned())))
        }
    };
    let here = generated_at(span);
    let argument = match (hole.kind, &moved) {
        (HoleKind::Optional, _) => quote_spanned!(here=> __p::Optional::inner(#reference)),
        (_, Some(moved)) => moved.clone(),
        (HoleKind::Elements, None) => quote_spanned!(here=> __p::Collection::items(#reference)),
        (HoleKind::Single, None) => reference,
    };
    let each = || quote_spanned!(here=> map(|__value| __p::param(__value).value()));
    Ok(match (hole.kind, is_param.then(each)) {
        (HoleKind::Single, None) if moved.is_some() => quote_spanned!(here=> __p::moved(#argument)),
        (HoleKind::Single, None) => quote_spanned!(here=> __p::borrowed(#argument)),
        (HoleKind::Elements, None) => quote_spanned!(here=> __p::elements(#argument)),
        (HoleKind::Optional, None) => quote_spanned!(here=> __p::optional(#argument)),
        (HoleKind::Single, Some(_)) if moved.is_some() => quote_spanned!(here=> __p::param(#argument).value()),
        (HoleKind::Single, Some(_)) => quote_spanned!(here=> __p::param(__p::Clone::clone(#argument)).value()),
        (HoleKind::Elements, Some(each)) => {
            quote_spanned!(here=> __p::IntoIterator::into_iter(#argument).#each.collect::<__p::Vec<_>>())
        }
        (HoleKind::Optional, Some(each)) => quote_spanned!(here=> #argument.#each),
    })
}

fn wildcard(hole: &Hole) -> syn::Error {
    hole.extent.error(format!(
        "`{}_` matches anything, so it cannot stand in an expression; \
         if this is a pattern, put `#[concrete]` on the function",
        hole.sigil()
    ))
}

/// Finds what the compiler would report in terms of the generated call.
fn check(hole: &Hole, code: &[TokenTree], span: Span) -> syn::Result<()> {
    let has_comma = code.iter().any(|token| is_punct(Some(token), ','));
    match code {
        [] => Err(syn::Error::new(span, "expected a Rust expression in this antiquotation")),
        [only] if tokens::is_word(Some(only), "_") => Err(wildcard(hole)),
        _ if has_comma && syn::parse2::<syn::Expr>(code.iter().cloned().collect()).is_err() => Err(syn::Error::new(
            span,
            "an antiquotation holds one Rust expression; to splice several values, use `#..`",
        )),
        _ => Ok(()),
    }
}

/// To borrow what is no place costs a clone, but to move a place would take the user's value away.
fn may_be_place(code: &[TokenTree]) -> bool {
    is_punct(code.first(), '*')
        || match code {
            [TokenTree::Group(group)] => group.delimiter() != Delimiter::Brace,
            [.., TokenTree::Group(group)] => matches!(group.delimiter(), Delimiter::Bracket | Delimiter::None),
            [.., dot, TokenTree::Literal(_)] => is_punct(Some(dot), '.'),
            [.., TokenTree::Ident(_)] => true,
            _ => false,
        }
}
