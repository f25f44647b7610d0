//! Lowers a Rust pattern that has quotations in it.

use super::case::{self, Case, Step};
use super::{Lowering, Quotations, Stop, shape};
use crate::tokens::{Extent, generated_at};
use expr_core::coverage::Pattern;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::Pat;

impl Quotations {
    /// The macro of the first quotation in `pattern`.
    pub fn first_in(&self, pattern: &mut Pat) -> Option<syn::Path> {
        match pattern {
            Pat::Macro(call) => self.has(&call.mac.path).then(|| call.mac.path.clone()),
            _ => shape::children(pattern).into_iter().find_map(|inner| self.first_in(inner)),
        }
    }
}

impl Lowering<'_> {
    /// A name that no other part of the same case has.
    pub(super) fn local(&mut self, span: Span) -> Ident {
        self.locals += 1;
        Ident::new(&format!("__{}", self.locals), generated_at(span))
    }

    pub(super) fn rust(&mut self, mut pattern: Pat) -> Result<Vec<Case>, Stop> {
        if self.request.quotations.first_in(&mut pattern).is_none() {
            let names = shape::names(&mut pattern);
            self.assumed_bindings.extend(names.iter().map(|name| name.ident.clone()));
            let shape = shape::of(&mut pattern);
            return Ok(vec![Case::new(pattern, names.into_iter().map(Step::Rust).collect(), shape)]);
        }
        let extent = Extent::of(&pattern);
        match pattern {
            Pat::Paren(paren) => self.rust(*paren.pat),
            Pat::Or(or) => self.alternatives(or, Self::rust),
            Pat::Macro(call) => {
                let local = self.local(extent.first);
                let skeleton = syn::parse_quote_spanned!(local.span()=> ref #local);
                let cases = self.quotation(&call.mac, quote!(#local))?;
                Ok(cases.into_iter().map(|case| Case::new(Pat::clone(&skeleton), case.steps, case.shape)).collect())
            }
            Pat::Ident(mut binding) => {
                let (_, inner) = binding.subpat.take().expect("a quotation is in it");
                self.binding(binding, *inner)
            }
            mut pattern => {
                let parts = shape::children(&mut pattern).into_iter().map(|inner| self.rust(inner.clone()));
                let choices = case::product(parts.collect::<Result<_, _>>()?, extent)?;
                let case = |(skeletons, shapes, steps): case::Choice<Pat>| {
                    let mut skeleton = pattern.clone();
                    shape::children(&mut skeleton).into_iter().zip(skeletons).for_each(|(place, inner)| *place = inner);
                    Case::new(skeleton, steps, shape::around(&pattern, shapes))
                };
                Ok(choices.into_iter().map(case).collect())
            }
        }
    }

    /// Each alternative numbers its locals from the same start, so that equal skeletons can merge.
    pub(super) fn alternatives<T>(
        &mut self,
        or: syn::PatOr,
        mut lower: impl FnMut(&mut Self, Pat) -> Result<Vec<Case<T>>, Stop>,
    ) -> Result<Vec<Case<T>>, Stop> {
        let (extent, start, mut most, mut cases) = (Extent::of(&or), self.locals, self.locals, Vec::new());
        for alternative in or.cases {
            self.locals = start;
            cases.extend(lower(self, alternative)?);
            most = most.max(self.locals);
            case::within_limit(cases.len(), extent)?;
        }
        self.locals = most;
        Ok(cases)
    }

    /// `name @ inner`. Right before a quotation the name takes its place, so that it may move.
    fn binding(&mut self, binding: syn::PatIdent, inner: Pat) -> Result<Vec<Case>, Stop> {
        let (name, here) = (&binding.ident, generated_at(binding.ident.span()));
        let mut cases = match inner {
            Pat::Paren(paren) => return self.binding(binding, *paren.pat),
            Pat::Or(or) => return self.alternatives(or, |this, inner| this.binding(binding.clone(), inner)),
            Pat::Macro(call) if self.request.quotations.has(&call.mac.path) => {
                let cases = self.quotation(&call.mac, quote_spanned!(here=> &#name))?.into_iter();
                cases.map(|case| Case::new(Pat::Ident(binding.clone()), case.steps, case.shape)).collect()
            }
            inner => {
                let mut cases = self.rust(inner)?;
                for case in &mut cases {
                    let subpat = Some((Default::default(), Box::new(case.skeleton.clone())));
                    case.skeleton = Pat::Ident(syn::PatIdent { subpat, ..binding.clone() });
                }
                cases
            }
        };
        self.assumed_bindings.push(name.clone());
        cases.iter_mut().for_each(|case: &mut Case| case.steps.insert(0, Step::Rust(shape::name(&binding))));
        Ok(cases)
    }

    /// The Rust pattern of an antiquotation, against a reference to `place`, or else against that value.
    pub(super) fn against(
        &mut self,
        mut pattern: Pat,
        place: &TokenStream,
        is_place: bool,
        span: Span,
    ) -> Result<Vec<Case<()>>, Stop> {
        let here = generated_at(span);
        if let Pat::Macro(call) = &pattern {
            if self.request.quotations.has(&call.mac.path) {
                return self.quotation(&call.mac, quote_spanned!(here=> &#place));
            }
        }
        let is_plain =
            self.request.quotations.first_in(&mut pattern).is_none() && shape::names(&mut pattern).is_empty();
        // A constant does not match through a reference.
        let subject = match &pattern {
            _ if !is_place => place.clone(),
            _ if needs_deref(&pattern) => quote_spanned!(here=> &*#place),
            Pat::Reference(_) => quote_spanned!(here=> &#place),
            _ if is_plain => place.clone(),
            _ => quote_spanned!(here=> &#place),
        };
        let test = |Case { skeleton, mut steps, shape }: Case| {
            if shape != Pattern::Any || !steps.is_empty() {
                steps.insert(0, Step::Test(quote_spanned!(here=> let #skeleton = #subject)));
            }
            Case::new((), steps, shape)
        };
        Ok(self.rust(pattern)?.into_iter().map(test).collect())
    }
}

/// Whether the pattern is made of string or float literals, which match what a token derefs to.
fn needs_deref(pattern: &Pat) -> bool {
    let is_literal = |literal: &syn::Lit| matches!(literal, syn::Lit::Str(_) | syn::Lit::Float(_));
    match pattern {
        Pat::Lit(literal) => is_literal(&literal.lit),
        Pat::Range(range) => [&range.start, &range.end]
            .into_iter()
            .flatten()
            .any(|end| matches!(&**end, syn::Expr::Lit(end) if is_literal(&end.lit))),
        Pat::Or(or) => or.cases.iter().any(needs_deref),
        Pat::Paren(paren) => needs_deref(&paren.pat),
        _ => false,
    }
}
