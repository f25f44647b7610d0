//! Makes the compiler warn of the arms and alternatives that can never match.
//!
//! A stable macro cannot warn. But it can write a small `match` with an arm that is unreachable, and
//! give that arm the span of the user's pattern.

use super::case::{Alternative, Settled};
use super::lowered::{Lowered, Row};
use super::{Lowering, outline};
use crate::tokens::{self, SpanRange};
use expr_core::compile_time::coverage::{Coverage, Pattern};
use proc_macro2::{Delimiter, TokenStream};
use quote::quote;

/// A case that is sure to match the values of its outline.
struct Earlier<'a> {
    outline: &'a Pattern,
    spans: SpanRange,
    /// Whether it has no guard, so that the compiler knows what it covers.
    is_plain: bool,
}

impl Lowering<'_> {
    /// For each row, statements that draw its warnings. Past the work limit there are none.
    pub(super) fn warnings(&mut self, rows: &[Row]) -> Vec<TokenStream> {
        let mut splits = Vec::new();
        for row in rows {
            splits.push(self.split(&row.lowered));
        }
        let grammars = self.grammars();
        let mut check =
            Check { coverage: Coverage::new(&grammars), blame: Coverage::new(&grammars), earlier: Vec::new() };
        let mut warnings = Vec::new();
        for (index, row) in rows.iter().enumerate() {
            warnings.push(check.row(row, splits[index].as_ref().unwrap_or(&row.lowered)));
        }
        warnings
    }

    /// The same pattern with a case for each side of every `|`, if that makes more cases.
    fn split(&mut self, lowered: &Lowered) -> Option<Lowered> {
        fn has_or(outline: &Pattern) -> bool {
            match outline {
                Pattern::Case(_, parts) => parts.iter().any(|(_, part)| has_or(part)),
                other => matches!(other, Pattern::Or(_)),
            }
        }
        if !lowered.cases.iter().any(|case| has_or(&case.outline)) {
            return None;
        }
        self.splits_all = true;
        let split = self.lower(&lowered.written);
        self.splits_all = false;
        match split {
            Ok(split) if !split.is_broken => Some(split),
            _ => None,
        }
    }
}

struct Check<'a> {
    coverage: Coverage<'a>,
    /// This check finds the earlier patterns that are to blame. It has a work limit of its own.
    blame: Coverage<'a>,
    earlier: Vec<Earlier<'a>>,
}

/// Why a case can never match.
struct Shadow {
    /// Earlier patterns that leave it nothing.
    culprits: Vec<SpanRange>,
    /// Whether the compiler warns of it anyway.
    is_reported: bool,
}

impl<'a> Check<'a> {
    /// `lowered` is the pattern of `row`, with all its alternatives split.
    fn row(&mut self, row: &Row, lowered: &'a Lowered) -> TokenStream {
        if lowered.is_broken {
            return TokenStream::new();
        }
        let mut shadows = Vec::new();
        for case in &lowered.cases {
            shadows.push(self.shadow(case));
            if row.is_sure_of(case) {
                let spans = case.alternatives.first().map_or(lowered.spans, |alternative| alternative.spans);
                self.earlier.push(Earlier { outline: &case.outline, spans, is_plain: case.conditions.is_empty() });
            }
        }
        match shadow_on(None, &lowered.cases, &shadows) {
            Some(shadow) => warning(&shadow, lowered.spans),
            None => warn_of_alternatives(&lowered.cases, &shadows),
        }
    }

    fn shadow(&mut self, case: &Settled) -> Option<Shadow> {
        let (mut outlines, mut plain) = (Vec::new(), Vec::new());
        for earlier in &self.earlier {
            outlines.push(earlier.outline);
            if earlier.is_plain {
                plain.push(earlier.outline);
            }
        }
        if self.coverage.covers(&outlines, &case.outline) != Ok(true) {
            return None;
        }
        // The compiler says nothing about a pattern that is all generated.
        let is_generated = matches!(&case.skeleton, syn::Pat::Ident(name) if name.ident.to_string().starts_with("__"));
        let is_reported =
            !is_generated && self.coverage.covers(&plain, &outline::of(&mut case.skeleton.clone())) == Ok(true);
        let mut culprits = Vec::new();
        for index in (0..outlines.len()).rev() {
            let spared = outlines.remove(index);
            if self.blame.covers(&outlines, &case.outline) != Ok(true) {
                outlines.insert(index, spared);
                culprits.insert(0, self.earlier[index].spans);
            }
        }
        Some(Shadow { culprits, is_reported })
    }
}

/// The shadow on all the cases that go through `part`, or on all of the arm. `shadows` has that of each case.
fn shadow_on(part: Option<&Alternative>, cases: &[Settled], shadows: &[Option<Shadow>]) -> Option<Shadow> {
    let mut whole = Shadow { culprits: Vec::new(), is_reported: false };
    for (index, case) in cases.iter().enumerate() {
        if part.is_none_or(|part| case.alternatives.iter().any(|own| own.id == part.id)) {
            let own = shadows[index].as_ref()?;
            whole.culprits.extend_from_slice(&own.culprits);
            whole.is_reported |= own.is_reported;
        }
    }
    Some(whole)
}

fn warn_of_alternatives(cases: &[Settled], shadows: &[Option<Shadow>]) -> TokenStream {
    let mut warned = Vec::new();
    let mut warnings = TokenStream::new();
    for (index, case) in cases.iter().enumerate() {
        // What lies inside an alternative that is reported is not reported again.
        let mut reported_depth = usize::MAX;
        for alternative in &case.alternatives {
            if shadows[index].is_none() || alternative.depth > reported_depth {
                continue;
            }
            reported_depth = usize::MAX;
            let Some(shadow) = shadow_on(Some(alternative), cases, shadows) else { continue };
            reported_depth = alternative.depth;
            if !warned.contains(&alternative.id) {
                warned.push(alternative.id);
                warnings.extend(warning(&shadow, alternative.spans));
            }
        }
    }
    warnings
}

/// A `match` on numbers that draws the warning. Each culprit's span gets an arm for one number, and then the
/// victim's span gets an arm for all of those.
fn warning(shadow: &Shadow, victim: SpanRange) -> TokenStream {
    if shadow.is_reported || shadow.culprits.is_empty() {
        return TokenStream::new();
    }
    let last = shadow.culprits.len() - 1;
    let mut culprits = Vec::new();
    for index in 0..shadow.culprits.len() {
        culprits.push(stand_in(&quote!(#index), shadow.culprits[index]));
    }
    let victim = stand_in(&quote!(0..=#last), victim);
    quote!(match &(0_usize,) { #(#culprits => {})* #victim => {} _ => {} };)
}

/// The pattern `&(inner,)`, with the span of another.
fn stand_in(inner: &TokenStream, spans: SpanRange) -> TokenStream {
    let tuple = tokens::group(Delimiter::Parenthesis, quote!(#inner,), spans.last);
    tokens::stream(&[tokens::punct('&', spans.first), tuple])
}
