//! Writes the Rust arms for one arm that has quotations.

use super::case::{Name, Settled};
use super::{Lowering, Stop, parse_pattern, shape};
use crate::quotation::possible_names;
use crate::tokens::{self, Extent};
use expr_core::coverage::Pattern;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::Pat;

/// A whole pattern.
pub struct Lowered {
    /// At least one.
    pub cases: Vec<Settled>,
    pub written: TokenStream,
    pub extent: Extent,
    pub has_quotation: bool,
    /// Whether it has an error, which its one case reports.
    pub is_broken: bool,
}

/// An arm, as the coverage check sees it.
pub struct Row<'a> {
    pub lowered: &'a Lowered,
    /// Whether a guard or `#[cfg]` may keep it from matching.
    pub is_conditional: bool,
}

impl<'a> Row<'a> {
    /// The shapes of which it matches every value.
    pub fn sure_shapes(&self) -> impl Iterator<Item = &'a Pattern> + use<'a, '_> {
        self.lowered.cases.iter().filter(|case| !self.is_conditional && !case.may_fail).map(|case| &case.shape)
    }
}

impl Lowering<'_> {
    /// # Errors
    /// With a macro that the request has yet to go through.
    pub(super) fn lower(&mut self, written: &TokenStream) -> Result<Lowered, syn::Path> {
        self.locals = 0;
        let (extent, parsed) = (Extent::of(written), parse_pattern(written));
        let has_quotation =
            parsed.clone().is_ok_and(|mut pattern| self.request.quotations.first_in(&mut pattern).is_some());
        let cases = parsed.clone().map_err(Stop::from).and_then(|pattern| self.rust(pattern)).and_then(|cases| {
            let cases = cases.into_iter().map(|case| case.settle(&self.runtime)).collect::<syn::Result<Vec<_>>>()?;
            check_names(&cases)?;
            Ok(cases)
        });
        let written = written.clone();
        match cases {
            Ok(cases) => Ok(Lowered { cases, written, extent, has_quotation, is_broken: false }),
            Err(Stop::Needs(path)) => Err(path),
            Err(Stop::Broken(error)) => {
                Ok(Lowered { cases: vec![broken(parsed.ok(), error)], written, extent, has_quotation, is_broken: true })
            }
        }
    }

    /// The arms, to be tried in order. Cases with one skeleton share one copy of `body`, unless the
    /// guard binds names of its own.
    pub(super) fn arms(
        &self,
        lowered: &Lowered,
        attributes: &TokenStream,
        guard: &TokenStream,
        body: &TokenStream,
    ) -> TokenStream {
        let (runtime, here) = (&self.runtime, Span::mixed_site());
        let guard_binds = guard.clone().into_iter().any(|token| tokens::is_word(Some(&token), "let"));
        let condition = |case: &Settled| {
            let own = match guard_binds || case.conditions.is_empty() {
                true => guard.clone(),
                false => quote_spanned!(here=> (#guard)),
            };
            let conditions: Vec<_> = case.conditions.iter().chain((!guard.is_empty()).then_some(&own)).collect();
            (!conditions.is_empty()).then(|| quote_spanned!(here=> if #(#conditions)&&*))
        };
        let text = |case: &Settled| case.skeleton.to_token_stream().to_string();
        let mut arms = TokenStream::new();
        for cases in lowered.cases.chunk_by(|a, b| !guard_binds && text(a) == text(b)) {
            let (first, skeleton) = (&cases[0], &cases[0].skeleton);
            let condition = if cases.len() == 1 {
                condition(first)
            } else {
                let outer = shape::names(&mut skeleton.clone());
                let inner: Vec<&Name> =
                    first.names.iter().filter(|name| outer.iter().all(|known| known.ident != name.ident)).collect();
                let allowance = allowance(inner.iter().copied());
                let tries = cases.iter().map(|case| {
                    let (condition, values) = (condition(case), inner.iter().map(|name| case.name(&name.ident)));
                    quote_spanned!(here=> #allowance () #condition => #runtime::Some((#(#values,)*)),)
                });
                let (tries, uses): (TokenStream, _) = (tries.collect(), uses(inner.iter().copied(), cases, guard));
                Some(
                    quote_spanned!(here=> if let #runtime::Some((#(#inner,)*)) = match () { #tries _ => #runtime::None } #uses),
                )
            };
            arms.extend(quote_spanned!(here=> #attributes #skeleton #condition => #body,));
        }
        arms
    }
}

/// Conditions that use those of `names` which their cases repeat or the guard mentions. Such a name is
/// bound again for the arm's body, and must not be reported as unused there.
fn uses<'a>(names: impl Iterator<Item = &'a Name>, cases: &[Settled], guard: &TokenStream) -> TokenStream {
    let used = names.map(|name| &name.ident).filter(|name| is_repeated(name, cases) || mentions(guard, name));
    quote!(#(&& let _ = &#used)*)
}

pub fn is_repeated(name: &Ident, cases: &[Settled]) -> bool {
    cases.iter().any(|case| case.repeated.contains(name))
}

pub fn mentions(code: &TokenStream, name: &Ident) -> bool {
    tokens::deep(code.clone()).any(|token| match token {
        TokenTree::Ident(word) => word == *name,
        TokenTree::Literal(literal) => {
            let text = literal.to_string();
            // As in `format!("{x}")`, or in the text form of a quotation.
            ["{", "#", "#(", "#..", "#?"].iter().any(|before| text.contains(&format!("{before}{name}")))
        }
        _ => false,
    })
}

/// For an arm that only hands `names` on, to be bound again.
pub fn allowance<'a>(names: impl Iterator<Item = &'a Name> + Clone) -> TokenStream {
    let unused_mut = names.clone().any(|name| name.is_mut).then(|| quote!(#[allow(unused_mut)]));
    let is_marked_unused = names.into_iter().any(|name| name.ident.to_string().starts_with('_'));
    let underscore = is_marked_unused.then(|| quote!(#[allow(clippy::used_underscore_binding)]));
    quote!(#unused_mut #underscore)
}

impl Settled {
    fn binds(&self, wanted: &Ident) -> bool {
        self.names.iter().any(|name| name.ident == *wanted)
    }

    /// This case's own token for a name, which another case may write elsewhere.
    pub fn name<'a>(&'a self, wanted: &'a Ident) -> &'a Ident {
        self.names.iter().map(|name| &name.ident).find(|ident| *ident == wanted).unwrap_or(wanted)
    }
}

impl ToTokens for Name {
    fn to_tokens(&self, out: &mut TokenStream) {
        let (ident, mutability) = (&self.ident, self.is_mut.then(|| quote_spanned!(self.ident.span()=> mut)));
        out.extend(quote!(#mutability #ident));
    }
}

/// All alternatives must bind the same names, to the same kinds of value.
fn check_names(cases: &[Settled]) -> syn::Result<()> {
    let [first, others @ ..] = cases else { return Ok(()) };
    for (one, other) in others.iter().flat_map(|other| [(other, first), (first, other)]) {
        if let Some(Name { ident, .. }) = one.names.iter().find(|name| !other.binds(&name.ident)) {
            let message = format!("`{ident}` is not bound in all alternatives; bind it in each, or write `#_` here");
            return Err(syn::Error::new(ident.span(), message));
        }
        for hole in &one.holes {
            let (name, twin) = (&hole.name, other.holes.iter().find(|twin| twin.name == hole.name));
            if let Some((own, other)) = twin.and_then(|twin| hole.differs(twin)) {
                let message = format!(
                    "`{name}` is {own} here and {other} in another alternative; \
                     say which it is with `#({name}: Sort)`, or use two arms"
                );
                return Err(syn::Error::new(name.span(), message));
            }
        }
    }
    Ok(())
}

/// Binds every name that the pattern might to the error, so that the arm's body adds no other.
fn broken(pattern: Option<Pat>, error: TokenStream) -> Settled {
    let mut words = Vec::new();
    pattern.into_iter().for_each(|mut pattern| collect_words(&mut pattern, &mut words));
    let mut names: Vec<Name> = Vec::new();
    for ident in words {
        let word = ident.to_string();
        let can_bind =
            word != "_" && !tokens::is_keyword(&word) && !word.starts_with(|c: char| c.is_uppercase() || c == '$');
        if can_bind && names.iter().all(|name| name.ident != ident) {
            names.push(Name::new(ident));
        }
    }
    let conditions = vec![quote!(let (#(#names,)*) = #error)];
    Settled { conditions, names, may_fail: true, ..Settled::new(syn::parse_quote!(_), Pattern::Any) }
}

fn collect_words(pattern: &mut Pat, words: &mut Vec<Ident>) {
    match pattern {
        Pat::Macro(call) => words.extend(possible_names(&Vec::from_iter(call.mac.tokens.clone()))),
        Pat::Ident(binding) => words.push(binding.ident.clone()),
        _ => {}
    }
    shape::children(pattern).into_iter().for_each(|inner| collect_words(inner, words));
}
