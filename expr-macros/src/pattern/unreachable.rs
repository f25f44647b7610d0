//! Makes the compiler warn of the arms and alternatives that can never match.
//!
//! A stable macro cannot warn. But it can write a small `match` with an arm that is unreachable, and
//! give that arm the span of the user's pattern.

use super::arms::{Lowered, Row};
use super::case::{Alternative, Settled};
use super::{Lowering, shape};
use crate::tokens::{self, Extent};
use expr_core::coverage::{Coverage, Pattern};
use proc_macro2::{Delimiter, TokenStream};
use quote::quote;

/// A case that is sure to match the values of its shape.
struct Earlier<'a> {
    shape: &'a Pattern,
    extent: Extent,
    /// Whether the compiler sees that too.
    is_plain: bool,
}

impl Lowering<'_> {
    /// For each row, statements that draw its warnings. Past the work limit there are none.
    pub(super) fn warnings(&mut self, rows: &[Row]) -> Vec<TokenStream> {
        let split: Vec<Option<Lowered>> = rows.iter().map(|row| self.split(row.lowered)).collect();
        let grammars = self.grammars();
        let mut check =
            Check { coverage: Coverage::new(&grammars), blame: Coverage::new(&grammars), earlier: Vec::new() };
        let rows =
            rows.iter().zip(&split).map(|(row, split)| Row { lowered: split.as_ref().unwrap_or(row.lowered), ..*row });
        rows.map(|row| check.row(&row)).collect()
    }

    /// The same pattern with a case for each side of every `|`, if that makes more cases.
    fn split(&mut self, lowered: &Lowered) -> Option<Lowered> {
        fn has_or(shape: &Pattern) -> bool {
            match shape {
                Pattern::Case(_, parts) => parts.iter().any(|(_, part)| has_or(part)),
                other => matches!(other, Pattern::Or(_)),
            }
        }
        self.splits_all = true;
        let split = lowered.cases.iter().any(|case| has_or(&case.shape)).then(|| self.lower(&lowered.written));
        self.splits_all = false;
        split?.ok().filter(|split| !split.is_broken)
    }
}

struct Check<'a> {
    coverage: Coverage<'a>,
    /// For finding culprits, with a work limit of its own.
    blame: Coverage<'a>,
    earlier: Vec<Earlier<'a>>,
}

/// Why a case can never match.
struct Shadow {
    /// Earlier patterns that leave it nothing.
    culprits: Vec<Extent>,
    /// Whether the compiler warns of it anyway.
    is_reported: bool,
}

impl<'a> Check<'a> {
    fn row(&mut self, row: &Row<'a>) -> TokenStream {
        let lowered = row.lowered;
        if lowered.is_broken {
            return TokenStream::new();
        }
        let mut shadows = Vec::new();
        for case in &lowered.cases {
            shadows.push(self.shadow(case));
            if !row.is_conditional && !case.may_fail {
                let extent = case.alternatives.first().map_or(lowered.extent, |alternative| alternative.extent);
                self.earlier.push(Earlier { shape: &case.shape, extent, is_plain: case.conditions.is_empty() });
            }
        }
        // The shadow on all the cases that go through an alternative, or on all of the arm.
        let shadow_on = |part: Option<&Alternative>| {
            let has = |case: &Settled| part.is_none_or(|part| case.alternatives.iter().any(|own| own.id == part.id));
            let own = lowered.cases.iter().zip(&shadows).filter(|(case, _)| has(case)).map(|(_, own)| own.as_ref());
            let own: Vec<&Shadow> = own.collect::<Option<_>>()?;
            let culprits = own.iter().flat_map(|shadow| &shadow.culprits).copied().collect();
            Some(Shadow { culprits, is_reported: own.iter().any(|shadow| shadow.is_reported) })
        };
        if let Some(shadow) = shadow_on(None) {
            return warning(&shadow, lowered.extent);
        }
        let (mut warned, mut warnings) = (Vec::new(), TokenStream::new());
        for (case, _) in lowered.cases.iter().zip(&shadows).filter(|(_, shadow)| shadow.is_some()) {
            // What lies inside an alternative that is reported is not reported again.
            let mut outer: Option<&Alternative> = None;
            for alternative in &case.alternatives {
                if outer.is_none_or(|outer| outer.depth >= alternative.depth) {
                    let shadow = shadow_on(Some(alternative));
                    outer = shadow.as_ref().map(|_| alternative);
                    if let Some(shadow) = shadow.filter(|_| !warned.contains(&alternative.id)) {
                        warned.push(alternative.id);
                        warnings.extend(warning(&shadow, alternative.extent));
                    }
                }
            }
        }
        warnings
    }

    fn shadow(&mut self, case: &Settled) -> Option<Shadow> {
        let covers = |coverage: &mut Coverage, earlier: &[&Earlier], shape: &Pattern| {
            coverage.covers(&earlier.iter().map(|earlier| earlier.shape).collect::<Vec<_>>(), shape) == Ok(true)
        };
        let mut culprits: Vec<&Earlier> = self.earlier.iter().collect();
        if !covers(&mut self.coverage, &culprits, &case.shape) {
            return None;
        }
        // The compiler says nothing about a pattern that is all generated.
        let is_generated = matches!(&case.skeleton, syn::Pat::Ident(name) if name.ident.to_string().starts_with("__"));
        let plain: Vec<&Earlier> = self.earlier.iter().filter(|earlier| earlier.is_plain).collect();
        let is_reported = !is_generated && covers(&mut self.coverage, &plain, &shape::of(&mut case.skeleton.clone()));
        for index in (0..culprits.len()).rev() {
            let spared = culprits.remove(index);
            if !covers(&mut self.blame, &culprits, &case.shape) {
                culprits.insert(index, spared);
            }
        }
        Some(Shadow { culprits: culprits.iter().map(|culprit| culprit.extent).collect(), is_reported })
    }
}

/// Each culprit stands for one number, and the victim for all of these.
fn warning(shadow: &Shadow, victim: Extent) -> TokenStream {
    let Some(last) = shadow.culprits.len().checked_sub(1).filter(|_| !shadow.is_reported) else {
        return TokenStream::new();
    };
    let culprits = shadow.culprits.iter().enumerate().map(|(index, culprit)| stand_in(&quote!(#index), *culprit));
    let victim = stand_in(&quote!(0..=#last), victim);
    quote!(match &(0_usize,) { #(#culprits => {})* #victim => {} _ => {} };)
}

/// The pattern `&(inner,)`, with the span of another.
fn stand_in(inner: &TokenStream, extent: Extent) -> TokenStream {
    let tuple = tokens::group(Delimiter::Parenthesis, quote!(#inner,), extent.last);
    TokenStream::from_iter([tokens::punct('&', extent.first), tuple])
}
