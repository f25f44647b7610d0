//! Lowers a whole pattern, and stands in for one that has an error.

use super::case::Settled;
use super::name::{Name, find};
use super::{Lowering, Stop, parse_pattern, syntax};
use crate::quotation::add_possible_names;
use crate::tokens::{self, SpanRange};
use expr_core::compile_time::coverage::Pattern;
use proc_macro2::TokenStream;
use quote::quote;
use syn::Pat;

/// A whole pattern.
pub struct Lowered {
    /// There is at least one.
    pub cases: Vec<Settled>,
    pub written: TokenStream,
    pub spans: SpanRange,
    pub has_quotation: bool,
    /// Whether it has an error, which its one case reports.
    pub is_broken: bool,
}

/// An arm, as the coverage check sees it.
pub struct Row {
    pub lowered: Lowered,
    /// Whether a guard or `#[cfg]` may keep it from matching.
    pub is_conditional: bool,
}

impl Row {
    /// Whether it matches every value of the outline of `case`.
    pub fn is_sure_of(&self, case: &Settled) -> bool {
        !self.is_conditional && !case.may_fail
    }
}

impl Lowering<'_> {
    /// # Errors
    /// With a macro that the request has yet to go through.
    pub(super) fn lower(&mut self, written: &TokenStream) -> Result<Lowered, syn::Path> {
        self.locals = 0;
        let (mut pattern, cases) = match parse_pattern(written) {
            Ok(pattern) => (pattern.clone(), self.settled_cases(pattern)),
            Err(error) => (syntax::wild(), Err(error.into())),
        };
        let (cases, is_broken) = match cases {
            Ok(cases) => (cases, false),
            Err(Stop::Needs(path)) => return Err(path),
            Err(Stop::Broken(error)) => (vec![broken(&mut pattern, &error)], true),
        };
        let has_quotation = self.request.quotations.first_in(&mut pattern).is_some();
        Ok(Lowered { cases, written: written.clone(), spans: SpanRange::of(written), has_quotation, is_broken })
    }

    fn settled_cases(&mut self, pattern: Pat) -> Result<Vec<Settled>, Stop> {
        let mut cases = Vec::new();
        for case in self.rust(pattern)? {
            cases.push(case.settle(&self.runtime)?);
        }
        if let [first, others @ ..] = &cases[..] {
            for other in others {
                check_names(other, first)?;
                check_names(first, other)?;
            }
        }
        Ok(cases)
    }
}

/// All alternatives must bind the same names, to the same kinds of value.
fn check_names(one: &Settled, other: &Settled) -> syn::Result<()> {
    for Name { ident, .. } in &one.names {
        if find(&other.names, ident).is_none() {
            let message = format!("`{ident}` is not bound in all alternatives; bind it in each, or write `#_` here");
            return Err(syn::Error::new(ident.span(), message));
        }
    }
    for hole in &one.holes {
        let name = &hole.name;
        let Some(twin) = other.hole(name) else { continue };
        if let Some((own, other)) = hole.differs(twin) {
            let message = format!(
                "`{name}` is {own} here and {other} in another alternative; \
                 say which it is with `#({name}: Sort)`, or use two arms"
            );
            return Err(syn::Error::new(name.span(), message));
        }
    }
    Ok(())
}

/// The one case of a pattern that has an error. It binds every name that the pattern might have bound, so that
/// the arm's body adds no further errors.
fn broken(pattern: &mut Pat, error: &TokenStream) -> Settled {
    let mut words = Vec::new();
    syntax::walk(pattern, &mut |inner| match inner {
        Pat::Macro(call) => add_possible_names(&call.mac.tokens, &mut words),
        Pat::Ident(binding) => words.push(binding.ident.clone()),
        _ => {}
    });
    let mut names = Vec::new();
    for ident in &words {
        let word = ident.to_string();
        let can_bind = word != "_"
            && !tokens::is_keyword(&word)
            && !word.starts_with(char::is_uppercase)
            && !word.starts_with('$');
        if can_bind && find(&names, ident).is_none() {
            names.push(Name::new(ident.clone()));
        }
    }
    let conditions = vec![quote!(let (#(#names,)*) = #error)];
    Settled { conditions, names, may_fail: true, ..Settled::new(syntax::wild(), Pattern::Any) }
}
