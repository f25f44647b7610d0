//! Makes the compiler warn of the arms and alternatives that can never match.
//!
//! A stable macro cannot warn. But it can write a small `match` whose second arm is unreachable, and
//! give that arm the span of the user's pattern.

use super::Lowering;
use super::arms::Row;
use super::case::{Alternative, Settled};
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
    pub(super) fn warnings(&self, rows: &[Row]) -> Vec<TokenStream> {
        let grammars = self.grammars();
        let mut check = Check { coverage: Coverage::new(&grammars), earlier: Vec::new() };
        rows.iter().map(|row| check.row(row)).collect()
    }
}

struct Check<'a> {
    coverage: Coverage<'a>,
    earlier: Vec<Earlier<'a>>,
}

/// Why a case can never match.
#[derive(Clone, Copy)]
struct Shadow {
    culprit: Extent,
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
            let own = lowered.cases.iter().zip(&shadows).filter(|(case, _)| has(case)).map(|(_, shadow)| *shadow);
            let own: Vec<Shadow> = own.collect::<Option<_>>()?;
            Some(Shadow { is_reported: own.iter().any(|shadow| shadow.is_reported), ..own[0] })
        };
        if let Some(shadow) = shadow_on(None) {
            return warning(shadow, lowered.extent);
        }
        let (mut warned, mut warnings) = (Vec::new(), TokenStream::new());
        for (case, _) in lowered.cases.iter().zip(&shadows).filter(|(_, shadow)| shadow.is_some()) {
            // What lies inside an alternative that is reported is not reported again.
            let mut outer: Option<&Alternative> = None;
            for alternative in &case.alternatives {
                if outer.is_none_or(|outer| outer.depth >= alternative.depth) {
                    let shadow = shadow_on(Some(alternative));
                    outer = shadow.map(|_| alternative);
                    if let Some(shadow) = shadow.filter(|_| !warned.contains(&alternative.id)) {
                        warned.push(alternative.id);
                        warnings.extend(warning(shadow, alternative.extent));
                    }
                }
            }
        }
        warnings
    }

    fn shadow(&mut self, case: &Settled) -> Option<Shadow> {
        let Self { coverage, earlier } = self;
        let mut covers = |earlier: &mut dyn Iterator<Item = &Earlier>| {
            coverage.covers(&earlier.map(|earlier| earlier.shape).collect::<Vec<_>>(), &case.shape) == Ok(true)
        };
        if !covers(&mut earlier.iter()) {
            return None;
        }
        let culprit = earlier.iter().find(|one| covers(&mut std::iter::once(*one))).map(|one| one.extent);
        // The compiler's label says "matches all the relevant values", which is true of them together.
        let together = Extent { first: earlier.first()?.extent.first, last: earlier.last()?.extent.last };
        let is_generated = matches!(&case.skeleton, syn::Pat::Ident(name) if name.ident.to_string().starts_with("__"));
        let mut skeleton = case.skeleton.clone();
        let plain: Vec<_> = earlier.iter().filter(|earlier| earlier.is_plain).map(|earlier| earlier.shape).collect();
        let is_reported = !is_generated && coverage.covers(&plain, &super::shape::of(&mut skeleton)) == Ok(true);
        Some(Shadow { culprit: culprit.unwrap_or(together), is_reported })
    }
}

fn warning(shadow: Shadow, victim: Extent) -> TokenStream {
    let [culprit, victim] = [shadow.culprit, victim].map(stand_in);
    if shadow.is_reported { TokenStream::new() } else { quote!(match &() { #culprit => {} #victim => {} };) }
}

/// The pattern `&()`, with the span of another.
fn stand_in(extent: Extent) -> TokenStream {
    let unit = tokens::group(Delimiter::Parenthesis, TokenStream::new(), extent.last);
    TokenStream::from_iter([tokens::punct('&', extent.first), unit])
}
