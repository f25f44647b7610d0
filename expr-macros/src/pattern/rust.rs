//! Lowers a Rust pattern that has quotations in it.

use super::case::{self, Alternative, Case, Name, Step};
use super::{Lowering, Quotations, Stop, shape};
use crate::tokens::{Extent, generated_at};
use proc_macro2::{Ident, Span};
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

fn has_alternatives(pattern: &mut Pat) -> bool {
    matches!(pattern, Pat::Or(_)) || shape::children(pattern).into_iter().any(has_alternatives)
}

impl Lowering<'_> {
    /// A name that no other part of the same case has.
    pub(super) fn local(&mut self, span: Span) -> Ident {
        self.locals += 1;
        Ident::new(&format!("__{}", self.locals), generated_at(span))
    }

    pub(super) fn rust(&mut self, mut pattern: Pat) -> Result<Vec<Case>, Stop> {
        if self.request.quotations.first_in(&mut pattern).is_none()
            && !(self.splits_all && has_alternatives(&mut pattern))
        {
            shape::variants(&mut pattern, &mut self.variants);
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
                let cases = self.quotation(&call.mac, &quote!(#local))?;
                Ok(cases.into_iter().map(|case| Case::new(Pat::clone(&skeleton), case.steps, case.shape)).collect())
            }
            Pat::Ident(mut binding) => {
                let (_, inner) = binding.subpat.take().expect("a quotation or `|` is in it");
                self.binding(binding, *inner)
            }
            mut pattern => {
                self.variants.extend(shape::variant(&pattern));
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
            let (id, depth) = self.alternatives;
            let mark = Step::Alternative(Alternative { id, depth, extent: Extent::of(&alternative) });
            self.alternatives = (id + 1, depth + 1);
            let own = lower(self, alternative);
            self.alternatives.1 = depth;
            for mut case in own? {
                case.steps.insert(0, mark.clone());
                cases.push(case);
            }
            most = most.max(self.locals);
            case::within_limit(cases.len(), extent)?;
        }
        self.locals = most;
        Ok(cases)
    }

    /// `name @ inner`. Right before a quotation the name takes its place, so that it may move.
    fn binding(&mut self, binding: syn::PatIdent, inner: Pat) -> Result<Vec<Case>, Stop> {
        let (name, here) = (&binding.ident, generated_at(binding.ident.span()));
        let bound = Name { is_whole: matches!(inner, Pat::Macro(_)), ..shape::name(&binding) };
        let mut cases = match inner {
            Pat::Paren(paren) => return self.binding(binding, *paren.pat),
            Pat::Or(or) => return self.alternatives(or, |this, inner| this.binding(binding.clone(), inner)),
            Pat::Macro(call) if self.request.quotations.has(&call.mac.path) => {
                let cases = self.quotation(&call.mac, &quote_spanned!(here=> &#name))?.into_iter();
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
        cases.iter_mut().for_each(|case: &mut Case| case.steps.insert(0, Step::Rust(bound.clone())));
        Ok(cases)
    }
}
