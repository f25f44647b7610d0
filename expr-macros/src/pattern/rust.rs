//! Lowers a Rust pattern that has quotations in it.

use super::case::{self, Alternative, Case, Step};
use super::name::Name;
use super::{Lowering, Stop, outline, syntax};
use crate::tokens::{SpanRange, generated_at};
use proc_macro2::{Ident, Span};
use quote::{quote, quote_spanned};
use syn::Pat;

/// Gives the cases of one side of a `|`.
type Lower<'a, L> = dyn Fn(&mut L, Pat) -> Result<Vec<Case>, Stop> + 'a;

fn has_alternatives(pattern: &mut Pat) -> bool {
    let mut found = false;
    syntax::walk(pattern, &mut |inner| found |= matches!(inner, Pat::Or(_)));
    found
}

impl Lowering<'_> {
    /// A name that no other part of the same case has.
    pub(super) fn local(&mut self, span: Span) -> Ident {
        self.locals += 1;
        Ident::new(&format!("__{}", self.locals), generated_at(span))
    }

    pub(super) fn rust(&mut self, mut pattern: Pat) -> Result<Vec<Case>, Stop> {
        let must_split = self.splits_all && has_alternatives(&mut pattern);
        if !must_split && self.request.quotations.first_in(&mut pattern).is_none() {
            return Ok(vec![self.plain(pattern)]);
        }
        let spans = SpanRange::of(&pattern);
        match pattern {
            Pat::Paren(paren) => self.rust(*paren.pat),
            Pat::Or(or) => self.alternatives(&or, &Self::rust),
            Pat::Macro(call) => {
                let local = self.local(spans.first);
                let mut cases = self.quotation(&call.mac, &quote!(#local))?;
                let by_ref = Some(syn::Token![ref](local.span()));
                for case in &mut cases {
                    case.skeleton = Pat::Ident(syn::PatIdent { by_ref, ..syntax::binding(local.clone()) });
                }
                Ok(cases)
            }
            Pat::Ident(mut binding) => {
                let inner = syntax::take_subpattern(&mut binding);
                self.binding(&binding, inner)
            }
            pattern => self.compound(pattern, spans),
        }
    }

    /// The case of a pattern that has no quotation, and so is its own skeleton.
    fn plain(&mut self, mut pattern: Pat) -> Case {
        syntax::walk(&mut pattern, &mut |inner| self.note_variant(inner));
        let mut steps = Vec::new();
        for name in &syntax::names(&mut pattern) {
            self.assumed_bindings.push(name.ident.clone());
            steps.push(Step::Rust(name.clone()));
        }
        Case { outline: outline::of(&mut pattern), skeleton: pattern, steps }
    }

    fn note_variant(&mut self, pattern: &Pat) {
        if let Some(path) = syntax::variant(pattern) {
            self.variants.push(path);
        }
    }

    /// A tuple, slice, struct or reference.
    fn compound(&mut self, mut pattern: Pat, spans: SpanRange) -> Result<Vec<Case>, Stop> {
        self.note_variant(&pattern);
        let mut parts = Vec::new();
        for inner in syntax::children(&mut pattern) {
            parts.push(self.rust(inner.clone())?);
        }
        let mut cases = Vec::new();
        for mut choice in case::product(&parts, spans)? {
            let mut skeleton = pattern.clone();
            for place in syntax::children(&mut skeleton) {
                *place = choice.skeletons.remove(0);
            }
            cases.push(Case { skeleton, steps: choice.steps, outline: outline::around(&pattern, choice.outlines) });
        }
        Ok(cases)
    }

    /// The cases of all sides of a `|`. Each side numbers its locals from the same start, so that equal
    /// skeletons can share an arm.
    fn alternatives(&mut self, or: &syn::PatOr, lower: &Lower<Self>) -> Result<Vec<Case>, Stop> {
        let spans = SpanRange::of(or);
        let (start, mut most) = (self.locals, self.locals);
        let mut cases = Vec::new();
        for side in &or.cases {
            let mark = Alternative { id: self.alternatives, depth: self.depth, spans: SpanRange::of(side) };
            self.locals = start;
            self.alternatives += 1;
            self.depth += 1;
            let own = lower(self, side.clone());
            self.depth -= 1;
            let mut own = own?;
            case::prepend(&mut own, &Step::Alternative(mark));
            cases.append(&mut own);
            most = most.max(self.locals);
            case::within_limit(cases.len(), spans)?;
        }
        self.locals = most;
        Ok(cases)
    }

    /// The cases of `name @ inner`. If `inner` is a quotation, the name takes its place in the skeleton, so
    /// that it may move the value.
    fn binding(&mut self, binding: &syn::PatIdent, inner: Pat) -> Result<Vec<Case>, Stop> {
        let name = &binding.ident;
        let bound = Name { is_whole: matches!(inner, Pat::Macro(_)), ..syntax::name(binding) };
        let (mut cases, keeps_inner) = match inner {
            Pat::Paren(paren) => return self.binding(binding, *paren.pat),
            Pat::Or(or) => return self.alternatives(&or, &|this, inner| this.binding(binding, inner)),
            Pat::Macro(call) if self.request.quotations.has(&call.mac.path) => {
                (self.quotation(&call.mac, &quote_spanned!(generated_at(name.span())=> &#name))?, false)
            }
            inner => (self.rust(inner)?, true),
        };
        for case in &mut cases {
            let subpat = keeps_inner.then(|| (Default::default(), Box::new(case.skeleton.clone())));
            case.skeleton = Pat::Ident(syn::PatIdent { subpat, ..binding.clone() });
        }
        self.assumed_bindings.push(name.clone());
        case::prepend(&mut cases, &Step::Rust(bound));
        Ok(cases)
    }
}
