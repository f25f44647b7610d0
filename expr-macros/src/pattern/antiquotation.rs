//! Lowers an antiquotation: a name to bind, or a Rust pattern.

use super::case::{Binding, Case, Step};
use super::phrase::{Cases, Site, one};
use super::{Lowering, Stop, parse_pattern, shape};
use crate::quotation::{Filler, Hole, Quotation};
use crate::tokens::generated_at;
use expr_core::coverage::Pattern;
use expr_core::grammar::{Atom, Grammar, TokenKind};
use expr_core::quotation::{Content, Filling, HoleKind, Phrase};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote_spanned;
use syn::{Lit, Pat};

/// What the pattern of an antiquotation is matched against.
#[derive(Clone, Copy, PartialEq)]
enum Subject {
    Place,
    /// A token that derefs to `str`, against constants.
    Text,
    /// A `Float`, against constants.
    Float,
    /// The `Option` of `#?x`, which is no place.
    Value,
}

impl Lowering<'_> {
    /// `value` is a place, or for `#?x` an `Option`.
    pub(super) fn hole(&mut self, site: &Site, hole: &Hole, atom: Atom, value: &TokenStream) -> Result<Cases, Stop> {
        let grammar = site.quotation.grammar();
        let bind = |name: &Ident| {
            let (noun, is_place) = (format!("`{}`", grammar.name(atom)), hole.kind != HoleKind::Optional);
            let description = (!grammar.is_generic(atom)).then(|| match hole.kind {
                HoleKind::Single => noun,
                HoleKind::Elements => format!("a sequence of {noun}"),
                HoleKind::Optional => format!("an optional {noun}"),
            });
            Step::Hole(Binding { name: name.clone(), value: value.clone(), is_place, description })
        };
        let (mut pattern, span) = match &hole.filler {
            Filler::Wild => return Ok(one(Vec::new(), Pattern::Any)),
            Filler::Name(name) if name == "self" => {
                return Err(hole.error_at(hole.extent, "a pattern cannot bind `self`; choose another name").into());
            }
            Filler::Name(name) => return Ok(one(vec![bind(name)], Pattern::Any)),
            Filler::Rust(code, span) => {
                let message = "expected a Rust pattern in this antiquotation; to compare with a value, use a guard";
                let pattern = parse_pattern(&code.iter().cloned().collect());
                (pattern.map_err(|_| hole.error_at((*span).into(), message))?, *span)
            }
        };
        let mut bound = None;
        if let Pat::Ident(name) = &mut pattern {
            if name.by_ref.is_some() && name.mutability.is_some() {
                let message = "trees are immutable, so `ref mut` cannot borrow from one; build a new tree instead";
                return Err(hole.error_at(hole.extent, message).into());
            } else if name.mutability.is_none() && shape::binds(name) {
                bound = Some(bind(&name.ident));
                pattern = name.subpat.take().map_or_else(|| syn::parse_quote!(_), |(_, inner)| *inner);
                // The compiler would find them needless, now that the name is gone.
                if let Pat::Paren(paren) = pattern {
                    pattern = *paren.pat;
                }
            }
        }
        let subject = subject(grammar, hole, atom, &pattern)?;
        let mut cases = self.against(pattern, value, subject, span)?;
        cases.iter_mut().for_each(|case| case.steps.splice(0..0, bound.clone()).for_each(drop));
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
            self.request.quotations.first_in(&mut pattern).is_none() && shape::names(&mut pattern).is_empty();
        let subject = match subject {
            Subject::Value => place.clone(),
            Subject::Text => quote_spanned!(here=> &*#place),
            Subject::Float => quote_spanned!(here=> *#place),
            // A constant does not match through a reference.
            Subject::Place if is_plain && !matches!(pattern, Pat::Reference(_)) => place.clone(),
            Subject::Place => quote_spanned!(here=> &#place),
        };
        let test = |Case { skeleton, mut steps, shape }: Case| {
            if !matches!(skeleton, Pat::Wild(_)) {
                steps.insert(0, Step::Test(quote_spanned!(here=> let #skeleton = #subject)));
            }
            Case::new((), steps, shape)
        };
        Ok(self.rust(pattern)?.into_iter().map(test).collect())
    }
}

fn subject(grammar: &Grammar, hole: &Hole, atom: Atom, pattern: &Pat) -> syn::Result<Subject> {
    let literal = literal(pattern);
    match (hole.kind, atom) {
        (HoleKind::Optional, _) => Ok(Subject::Value),
        (HoleKind::Elements, _) => Ok(Subject::Place),
        (HoleKind::Single, Atom::Sort(sort)) => {
            let Some(literal) = literal else { return Ok(Subject::Place) };
            let fits =
                |&(atom, _): &(Atom, _)| matches!(atom, Atom::Token(id) if spells(literal, grammar.tokens[id].kind));
            let cure = match grammar.chains(sort).into_iter().find(fits) {
                Some((token, _)) => format!("say which token it is, as in `#(…: {})`", grammar.name(token)),
                None => "write the pattern in the language's own syntax".to_owned(),
            };
            let noun = grammar.describe(atom);
            Err(hole.error_at(hole.extent, format!("this stands for {noun}, which no Rust literal can match; {cure}")))
        }
        (HoleKind::Single, Atom::Token(token)) => {
            let by_token = match grammar.tokens[token].kind {
                TokenKind::Ident | TokenKind::Str | TokenKind::Declared => Some(Subject::Text),
                TokenKind::Float => Some(Subject::Float),
                _ => None,
            };
            let by_literal = match literal {
                Some(Lit::Str(_)) => Some(Subject::Text),
                Some(Lit::Float(_)) if grammar.is_generic(atom) => Some(Subject::Float),
                _ => None,
            };
            Ok(by_token.filter(|_| is_constant(pattern)).or(by_literal).unwrap_or(Subject::Place))
        }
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
        Pat::Range(range) => [&range.start, &range.end].into_iter().flatten().find_map(|end| match &**end {
            syn::Expr::Lit(end) => Some(&end.lit),
            _ => None,
        }),
        Pat::Or(or) => or.cases.iter().find_map(literal),
        Pat::Paren(paren) => literal(&paren.pat),
        _ => None,
    }
}

/// Whether the pattern is made of literals, ranges and named constants.
fn is_constant(pattern: &Pat) -> bool {
    match pattern {
        Pat::Lit(_) | Pat::Range(_) | Pat::Path(_) | Pat::Macro(_) => true,
        Pat::Ident(name) => !shape::binds(name),
        Pat::Or(or) => or.cases.iter().any(is_constant),
        Pat::Paren(paren) => is_constant(&paren.pat),
        _ => false,
    }
}

/// Makes a repeated name stand for the narrowest of what it stands for anywhere, so that the second
/// `#x` of `let #x = 1 in #x` is a variable with that name. New phrases go last.
pub fn narrow_repeated_names(quotation: &mut Quotation) {
    let name = |phrase: &Phrase| {
        let &Phrase::Hole(number, HoleKind::Single, atom) = phrase else { return None };
        let hole = &quotation.holes[number];
        let name = match &hole.filler {
            Filler::Name(name) => name,
            Filler::Rust(code, _) if let [proc_macro2::TokenTree::Ident(name)] = &code[..] => name,
            _ => return None,
        };
        Some((name.to_string(), number, atom, hole.stated.is_none())).filter(|(name, ..)| name != "_")
    };
    let named: Vec<_> = quotation.phrases.iter().enumerate().filter_map(|(at, own)| Some((at, name(own)?))).collect();
    for (at, (name, number, atom, is_open)) in &named {
        let (&Atom::Sort(sort), true) = (atom, is_open) else { continue };
        let mut others = named.iter().filter(|(_, other)| other.0 == *name && other.2 != *atom).peekable();
        if others.peek().is_none() {
            continue;
        }
        let others: Vec<Atom> = others.map(|(_, other)| other.2).collect();
        let chains = quotation.grammar().chains(sort).into_iter().filter(|(inner, _)| others.contains(inner));
        let Some((inner, chain)) = chains.max_by_key(|(_, chain)| chain.len()) else { continue };
        let mut phrase = Phrase::Hole(*number, HoleKind::Single, inner);
        for &production in chain.iter().rev() {
            quotation.phrases.push(phrase);
            let content = Content::One(quotation.phrases.len() - 1);
            phrase = Phrase::Node(production, vec![Filling { present: 0, content }]);
        }
        quotation.phrases[*at] = phrase;
    }
}
