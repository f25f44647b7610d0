//! Evaluates the antiquotations of an expression into the locals `__h0`, `__h1` and so on.

use super::code::Type;
use super::names::Names;
use super::param_chain;
use crate::quotation::{Filler, Hole, Quotation};
use crate::tokens::{self, generated_at, is_punct, lex_generated};
use expr_core::compile_time::quotation::{Content, Filling, HoleKind, Phrase};
use expr_core::grammar::{Atom, TokenKind};
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};

/// How many antiquotations share one `let`. Each `let` opens a scope, and the compiler recurses on scopes.
const PER_STATEMENT: usize = 64;
/// syn recurses with no limit of its own, so an antiquotation with more tokens is left to the compiler.
const MAX_CHECKED: usize = 100;

/// What an antiquotation stands for.
enum Target {
    /// A sort or token, for which traits choose the conversion.
    Known,
    /// An extern sort, or a token of one.
    Extern,
    /// The `bool` of a flag.
    Flag,
    /// A type parameter.
    Param,
    /// A sort of this type, which its type parameter reaches.
    Chained(TokenStream),
}

/// One `let` of a tuple.
#[derive(Default)]
struct Statement {
    locals: String,
    types: String,
    values: Vec<TokenStream>,
}

impl Statement {
    /// Writes it, unless it is empty, and starts the next.
    fn flush(&mut self, out: &mut TokenStream) {
        let Self { locals, types, values } = std::mem::take(self);
        if !values.is_empty() {
            lex_generated(&format!("let({locals}):({types})=")).to_tokens(out);
            quote!((#(#values,)*);).to_tokens(out);
        }
    }
}

pub fn locals(quotation: &Quotation, names: &mut Names) -> syn::Result<TokenStream> {
    // With many antiquotations their types are spelt out, since the compiler goes over all unknown types again
    // for each one that it learns.
    let is_crowded = quotation.holes.len() > PER_STATEMENT;
    let containers = containers(quotation);
    let mut statements = TokenStream::new();
    let mut pending = Statement::default();
    for (index, phrase) in quotation.phrases.iter().enumerate() {
        let &Phrase::Hole(number, kind, atom) = phrase else { continue };
        let target = match atom {
            _ if quotation.dialect.is_extern() => Target::Extern,
            Atom::FLAG if containers.contains(&index) => Target::Flag,
            _ if containers.contains(&index) => Target::Known,
            Atom::Token(token) if quotation.grammar().tokens[token].kind == TokenKind::Param => Target::Param,
            Atom::Sort(sort) if param_chain(quotation.grammar(), sort).is_some() => {
                Target::Chained(lex_generated(&names.rust_type(atom)))
            }
            _ => Target::Known,
        };
        let is_root = quotation.phrases.len() == 1;
        let is_instance = matches!(atom, Atom::Sort(sort) if !quotation.grammar().sorts[sort].args.is_empty());
        let needs_type = is_crowded || is_root || is_instance || names.is_type_argument(atom);
        let rust_type = if needs_type { Type::of_hole(kind, atom) } else { Type::Inferred }.spell(names);
        names.uses_runtime = true;
        pending.locals += &format!("__h{number},");
        pending.types += &(rust_type + ",");
        pending.values.push(value(&quotation.holes[number], &target)?);
        if pending.values.len() == PER_STATEMENT {
            pending.flush(&mut statements);
        }
    }
    pending.flush(&mut statements);
    Ok(statements)
}

/// The phrases of each `#?x` that is a flag, or whose `Option` holds a sequence or another `Option`.
fn containers(quotation: &Quotation) -> Vec<usize> {
    let mut found = Vec::new();
    if quotation.holes.iter().any(|hole| hole.kind == HoleKind::Optional) {
        for phrase in &quotation.phrases {
            let Phrase::Node(production, fillings) = phrase else { continue };
            for (index, field) in quotation.grammar().productions[*production].fields().enumerate() {
                let Filling { present, content: Content::One(inner) } = fillings[index] else { continue };
                let is_container = if field.is_flag() {
                    field.options == present
                } else {
                    field.sequence || field.options > present + 1
                };
                if is_container {
                    found.push(inner);
                }
            }
        }
    }
    found
}

fn value(hole: &Hole, target: &Target) -> syn::Result<TokenStream> {
    let (span, reference, moved) = match &hole.filler {
        Filler::Wild => return Err(wildcard(hole)),
        // With the user's span on `&`, a type error underlines just the name.
        Filler::Name(name) => (name.span(), quote_spanned!(name.span()=> &#name), None),
        Filler::Rust(code, span) => {
            check(hole, code, *span)?;
            let whole = tokens::group(Delimiter::Parenthesis, tokens::stream(code), *span);
            // A type argument need not be `Clone`, and then `#(x)` is the way to give it away.
            let gives_away = matches!((target, &code[..], &hole.stated), (Target::Param, [TokenTree::Ident(_)], None));
            // Nor need the type of an extern sort be.
            let gives_away = gives_away || matches!((target, &code[..]), (Target::Extern, [TokenTree::Ident(_)]));
            let moves = hole.kind == HoleKind::Elements || gives_away || !may_be_place(code);
            (*span, quote_spanned!(*span=> &#whole), moves.then(|| tokens::stream(code)))
        }
    };
    let here = generated_at(span);
    match (target, hole.kind, &moved) {
        (Target::Flag, ..) => return Ok(quote_spanned!(here=> __p::borrowed::<__p::bool, _, _>(#reference))),
        (Target::Extern, HoleKind::Elements, None) => {
            return Ok(quote_spanned!(here=> __p::own::elements(__p::Collection::items(#reference))));
        }
        (Target::Extern, HoleKind::Elements, Some(moved)) => {
            return Ok(quote_spanned!(here=> __p::own::elements(#moved)));
        }
        (Target::Extern, _, Some(moved)) => return Ok(quote_spanned!(here=> __p::own::moved(#moved))),
        (Target::Extern, _, None) => return Ok(quote_spanned!(here=> __p::own::cloned(#reference))),
        _ => {}
    }
    let argument = match (hole.kind, &moved) {
        (HoleKind::Optional, _) => quote_spanned!(here=> __p::Optional::inner(#reference)),
        (_, Some(moved)) => moved.clone(),
        (HoleKind::Elements, None) => quote_spanned!(here=> __p::Collection::items(#reference)),
        (HoleKind::Single, None) => reference,
    };
    let looked_up = |value: TokenStream| match target {
        Target::Chained(sort) => {
            quote_spanned!(here=> __p::chained::<#sort, _, _>(__p::param(#value).value()).value())
        }
        _ => quote_spanned!(here=> __p::param(#value).value()),
    };
    let each = (!matches!(target, Target::Known)).then(|| looked_up(quote_spanned!(here=> __value)));
    Ok(match (hole.kind, each) {
        (HoleKind::Single, None) if moved.is_some() => quote_spanned!(here=> __p::moved(#argument)),
        (HoleKind::Single, None) => quote_spanned!(here=> __p::borrowed(#argument)),
        (HoleKind::Elements, None) => quote_spanned!(here=> __p::elements(#argument)),
        (HoleKind::Optional, None) => quote_spanned!(here=> __p::optional(#argument)),
        (HoleKind::Single, Some(_)) if moved.is_some() => looked_up(argument),
        (HoleKind::Single, Some(_)) => looked_up(quote_spanned!(here=> __p::Clone::clone(#argument))),
        (HoleKind::Elements, Some(each)) => {
            quote_spanned!(here=> __p::IntoIterator::into_iter(#argument).map(|__value| #each).collect::<__p::Vec<_>>())
        }
        (HoleKind::Optional, Some(each)) => quote_spanned!(here=> #argument.map(|__value| #each)),
    })
}

fn wildcard(hole: &Hole) -> syn::Error {
    let message = format!(
        "`{}_` matches anything, so it cannot stand in an expression; \
         if this is a pattern, put `#[concrete]` on the function",
        hole.kind.sigil()
    );
    hole.error_at(hole.spans, &message)
}

/// Finds the mistakes that the compiler would otherwise report in terms of the generated call.
fn check(hole: &Hole, code: &[TokenTree], span: Span) -> syn::Result<()> {
    let is_list = || {
        let code = tokens::stream(code);
        !tokens::is_longer_than(&code, MAX_CHECKED) && syn::parse2::<syn::Expr>(code).is_err()
    };
    match code {
        [] => Err(hole.error_at(span.into(), "expected a Rust expression in this antiquotation")),
        [only] if tokens::is_word(Some(only), "_") => Err(wildcard(hole)),
        _ if code.iter().any(|token| is_punct(Some(token), ',')) && is_list() => {
            let message = "an antiquotation holds one Rust expression; to splice several values, use `#..`";
            Err(hole.error_at(span.into(), message))
        }
        _ => Ok(()),
    }
}

/// Whether `code` may be a place expression, which must be borrowed. A wrong yes costs a clone, but a wrong no
/// would move the user's value.
fn may_be_place(code: &[TokenTree]) -> bool {
    is_punct(code.first(), '*')
        || match code {
            [TokenTree::Group(group)] => group.delimiter() != Delimiter::Brace,
            [.., TokenTree::Group(group)] => matches!(group.delimiter(), Delimiter::Bracket | Delimiter::None),
            [.., dot, TokenTree::Literal(_)] => is_punct(Some(dot), '.'),
            // `Unit` is a value, while `local` and `STATIC` are places.
            [.., TokenTree::Ident(name)] => {
                let name = name.to_string();
                !(name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase))
            }
            _ => false,
        }
}
