//! Lowers an antiquotation: a name to bind, or a Rust pattern.

use super::case::{self, Binding, Step};
use super::phrase::{Cases, Site, one};
use super::{Lowering, Stop, parse_pattern, syntax};
use crate::quotation::{Filler, Hole};
use crate::tokens::{self, generated_at};
use expr_core::compile_time::coverage::Pattern;
use expr_core::compile_time::quotation::HoleKind;
use expr_core::grammar::{Atom, Grammar, TokenKind};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote_spanned;
use syn::{Lit, Pat};

/// What the pattern of an antiquotation is matched against.
#[derive(Clone, Copy, PartialEq)]
enum Subject {
    Place,
    /// A token that derefs to `str`, where the pattern is made of constants.
    Text,
    /// The same in an extern sort, where the token has `AsRef<str>`.
    OwnText,
    /// A `Float`, where the pattern is made of constants.
    Float,
    /// A value that is no place, such as the `Option` of `#?x`.
    Value,
}

impl Lowering<'_> {
    /// The cases of an antiquotation. If `value` is a place expression, it is bound by reference.
    pub(super) fn hole(
        &mut self,
        site: &Site,
        hole: &Hole,
        atom: Atom,
        value: &TokenStream,
        is_place: bool,
    ) -> Result<Cases, Stop> {
        let grammar = site.quotation.grammar();
        let bind = |name: &Ident| {
            let noun = format!("`{}`", grammar.name(atom));

            let description = (!grammar.is_generic(atom)).then(|| match hole.kind {
                HoleKind::Single => noun,
                HoleKind::Elements => format!("a sequence of {noun}"),
                HoleKind::Optional if atom == Atom::FLAG => "a flag".to_owned(),
                HoleKind::Optional => format!("an optional {noun}"),
            });
            Step::Hole(Binding { name: name.clone(), value: value.clone(), is_place, description })
        };
        let (mut pattern, span) = match &hole.filler {
            Filler::Wild => return Ok(one(Vec::new(), Pattern::Any)),
            Filler::Name(name) if name == "self" => {
                return Err(hole.error_at(hole.spans, "a pattern cannot bind `self`; choose another name").into());
            }
            Filler::Name(name) => return Ok(one(vec![bind(name)], Pattern::Any)),
            Filler::Rust(code, span) => {
                let message = "expected a Rust pattern in this antiquotation; to compare with a value, use a guard";
                let pattern = parse_pattern(&tokens::stream(code));
                (pattern.map_err(|_| hole.error_at((*span).into(), message))?, *span)
            }
        };
        let mut bound = None;
        if let Pat::Ident(name) = &mut pattern {
            if name.by_ref.is_some() && name.mutability.is_some() {
                let message = "trees are immutable, so `ref mut` cannot borrow from one; build a new tree instead";
                return Err(hole.error_at(hole.spans, message).into());
            } else if name.mutability.is_none() && syntax::binds(name) {
                bound = Some(bind(&name.ident));
                pattern = syntax::take_subpattern(name);
                // The compiler would warn of these parentheses, now that the name before them is gone.
                if let Pat::Paren(paren) = pattern {
                    pattern = *paren.pat;
                }
            }
        }
        let subject = match (subject(grammar, hole, atom, &pattern)?, atom) {
            _ if !is_place => Subject::Value,
            (Subject::Text, Atom::Token(token)) if site.is_extern() && !site.has_via(token) => Subject::OwnText,
            _ if site.is_extern() => Subject::Place,
            (subject, _) => subject,
        };
        let mut cases = self.against(pattern, value, subject, span)?;
        if let Some(bound) = &bound {
            case::prepend(&mut cases, bound);
        }
        Ok(cases)
    }

    fn against(&mut self, mut pattern: Pat, place: &TokenStream, subject: Subject, at: Span) -> Result<Cases, Stop> {
        let here = generated_at(at);
        if let Pat::Macro(call) = &pattern {
            if self.request.quotations.has(&call.mac.path) {
                return self.quotation(&call.mac, &quote_spanned!(here=> &#place));
            }
        }
        let is_plain =
            self.request.quotations.first_in(&mut pattern).is_none() && syntax::names(&mut pattern).is_empty();
        let subject = match subject {
            Subject::Value => place.clone(),
            Subject::Text => quote_spanned!(here=> &*#place),
            Subject::OwnText => {
                let runtime = &self.runtime;
                quote_spanned!(here=> #runtime::TokenText::text(&#place))
            }
            Subject::Float => quote_spanned!(here=> *#place),
            // A constant does not match through a reference.
            Subject::Place if is_plain && !matches!(pattern, Pat::Reference(_)) => place.clone(),
            Subject::Place => quote_spanned!(here=> &#place),
        };
        let mut cases = self.rust(pattern)?;
        for case in &mut cases {
            let skeleton = std::mem::replace(&mut case.skeleton, syntax::wild());
            if !matches!(skeleton, Pat::Wild(_)) {
                case.steps.insert(0, Step::Test(quote_spanned!(here=> let #skeleton = #subject)));
            }
        }
        Ok(cases)
    }
}

fn subject(grammar: &Grammar, hole: &Hole, atom: Atom, pattern: &Pat) -> syn::Result<Subject> {
    let literal = literal(pattern);
    match (hole.kind, atom) {
        (HoleKind::Optional, _) => Ok(Subject::Value),
        (HoleKind::Elements, _) => Ok(Subject::Place),
        (HoleKind::Single, Atom::Sort(sort)) => {
            let Some(literal) = literal else { return Ok(Subject::Place) };
            let fits = |atom| matches!(atom, Atom::Token(id) if spells(literal, grammar.tokens[id].kind));
            let cure = match grammar.chains(sort).iter().find(|(atom, _)| fits(*atom)) {
                Some(&(token, _)) => format!("say which token it is, as in `#(…: {})`", grammar.name(token)),
                None => "write the pattern in the language's own syntax".to_owned(),
            };
            let noun = grammar.describe(atom);
            Err(hole.error_at(hole.spans, &format!("this stands for {noun}, which no Rust literal can match; {cure}")))
        }
        (HoleKind::Single, Atom::Token(token)) => Ok(match (grammar.tokens[token].kind, literal) {
            (TokenKind::Ident | TokenKind::Str | TokenKind::Declared, _) if is_constant(pattern) => Subject::Text,
            (TokenKind::Float, _) if is_constant(pattern) => Subject::Float,
            (_, Some(Lit::Str(_))) => Subject::Text,
            (_, Some(Lit::Float(_))) if grammar.is_generic(atom) => Subject::Float,
            _ => Subject::Place,
        }),
    }
}

fn spells(literal: &Lit, kind: TokenKind) -> bool {
    matches!(
        (literal, kind),
        (Lit::Int(_), TokenKind::Int)
            | (Lit::Bool(_), TokenKind::Bool)
            | (Lit::Float(_), TokenKind::Float)
            | (Lit::Str(_), TokenKind::Ident | TokenKind::Str | TokenKind::Declared)
    )
}

/// The first literal that stands for the whole value.
fn literal(pattern: &Pat) -> Option<&Lit> {
    match pattern {
        Pat::Lit(literal) => Some(&literal.lit),
        Pat::Range(range) => match (range.start.as_deref(), range.end.as_deref()) {
            (Some(syn::Expr::Lit(end)), _) | (_, Some(syn::Expr::Lit(end))) => Some(&end.lit),
            _ => None,
        },
        Pat::Or(or) => or.cases.iter().find_map(literal),
        Pat::Paren(paren) => literal(&paren.pat),
        _ => None,
    }
}

/// Whether the pattern is made of literals, ranges and named constants.
fn is_constant(pattern: &Pat) -> bool {
    match pattern {
        Pat::Lit(_) | Pat::Range(_) | Pat::Path(_) | Pat::Macro(_) => true,
        Pat::Ident(name) => !syntax::binds(name),
        Pat::Or(or) => or.cases.iter().any(is_constant),
        Pat::Paren(paren) => is_constant(&paren.pat),
        _ => false,
    }
}
