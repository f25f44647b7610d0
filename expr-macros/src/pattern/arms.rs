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
    pub extent: Extent,
    pub has_quotation: bool,
    /// Whether it has an error, which its one case reports.
    pub is_broken: bool,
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
        match cases {
            Ok(cases) => Ok(Lowered { cases, extent, has_quotation, is_broken: false }),
            Err(Stop::Needs(path)) => Err(path),
            Err(Stop::Broken(error)) => {
                Ok(Lowered { cases: vec![broken(parsed.ok(), error)], extent, has_quotation, is_broken: true })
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
                let tries = cases.iter().map(|case| {
                    let (condition, values) = (condition(case), inner.iter().map(|name| case.name(&name.ident)));
                    quote_spanned!(here=> () #condition => #runtime::Some((#(#values,)*)),)
                });
                let (tries, uses): (TokenStream, _) = (tries.collect(), uses(&inner, guard));
                Some(
                    quote_spanned!(here=> if let #runtime::Some((#(#inner,)*)) = match () { #tries _ => #runtime::None } #uses),
                )
            };
            arms.extend(quote_spanned!(here=> #attributes #skeleton #condition => #body,));
        }
        arms
    }
}

/// Keeps a name that only the guard uses from being reported as unused.
fn uses(names: &[&Name], guard: &TokenStream) -> TokenStream {
    let is_in_guard = |name: &&Ident| {
        tokens::deep(guard.clone()).any(|token| matches!(&token, TokenTree::Ident(word) if word == *name))
    };
    let used = names.iter().map(|name| &name.ident).filter(is_in_guard);
    quote!(#(&& let _ = &#used)*)
}

impl Settled {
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

fn check_names(cases: &[Settled]) -> syn::Result<()> {
    let is_everywhere =
        |name: &&Name| cases.iter().all(|case| case.names.iter().any(|other| other.ident == name.ident));
    match cases.iter().flat_map(|case| &case.names).find(|name| !is_everywhere(name)) {
        Some(Name { ident, .. }) => {
            Err(syn::Error::new(ident.span(), format!("`{ident}` is not bound in all alternatives")))
        }
        None => Ok(()),
    }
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
            names.push(Name { ident, is_mut: false });
        }
    }
    let conditions = vec![quote!(let (#(#names,)*) = #error)];
    Settled { skeleton: syn::parse_quote!(_), conditions, names, shape: Pattern::Any, may_fail: true }
}

fn collect_words(pattern: &mut Pat, words: &mut Vec<Ident>) {
    match pattern {
        Pat::Macro(call) => words.extend(possible_names(&Vec::from_iter(call.mac.tokens.clone()))),
        Pat::Ident(binding) => words.push(binding.ident.clone()),
        _ => {}
    }
    shape::children(pattern).into_iter().for_each(|inner| collect_words(inner, words));
}
