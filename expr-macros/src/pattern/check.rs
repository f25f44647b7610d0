//! Finds missing cases and unreachable arms, and tells the compiler.

use super::arms::Lowered;
use super::{Lowering, shape};
use crate::tokens::{self, Extent, generated_at};
use expr_core::coverage::{Assume, Coverage, Pattern, TooComplex};
use expr_core::grammar::Grammar;
use expr_core::wording;
use proc_macro2::{Delimiter, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

const SHOWN_CASES: usize = 6;

/// An arm, and whether a guard or `#[cfg]` may keep it from matching.
pub type Row<'a> = (&'a Lowered, bool);

fn sure_shapes<'a>(rows: &[Row<'a>]) -> Vec<&'a Pattern> {
    let cases = rows.iter().filter(|(_, is_guarded)| !is_guarded).flat_map(|(lowered, _)| &lowered.cases);
    cases.filter(|case| !case.may_fail).map(|case| &case.shape).collect()
}

impl Lowering<'_> {
    fn grammars(&self) -> Vec<&Grammar> {
        self.dialects.iter().map(|dialect| dialect.grammar()).collect()
    }

    /// The last arms of a `match`: those that show the compiler what `rows` cover, or an error.
    pub(super) fn closing_arms(&self, rows: &[Row], at: Extent, cure: &str) -> TokenStream {
        let runtime = &self.runtime;
        if rows.iter().any(|(lowered, _)| lowered.is_broken) {
            return quote!(_ => #runtime::uncovered(),);
        }
        let message = match self.covered_skeletons(rows) {
            Ok(Ok(skeletons)) => {
                // Each fails to compile if the name is really a constant.
                let names = self
                    .assumed_bindings
                    .iter()
                    .map(|name| tokens::name(&tokens::unraw(name), generated_at(name.span())));
                let body = quote_spanned!(Span::mixed_site()=> { #(let ref #names = ();)* #runtime::uncovered() });
                return quote!(#(#[allow(unreachable_patterns)] #skeletons => #body)*);
            }
            Ok(Err(mut missing)) => {
                let has_more = missing.len() > SHOWN_CASES;
                missing.truncate(SHOWN_CASES);
                missing.iter_mut().for_each(|case| *case = format!("`{case}`"));
                missing.extend(has_more.then(|| "more".to_owned()));
                let has_guards = rows
                    .iter()
                    .any(|(lowered, is_guarded)| *is_guarded || lowered.cases.iter().any(|case| case.may_fail));
                let note = if has_guards { "; a guard or a repeated name can fail, so it covers nothing" } else { "" };
                format!("not covered: {}{cure}{note}", wording::list(&missing, "and"))
            }
            Err(TooComplex) => "these patterns are too complex to check for missing cases; add a `_` arm".to_owned(),
        };
        let error = at.error(message).into_compile_error();
        quote!(_ => #error,)
    }

    /// The skeletons of which `rows` match every value, or else the cases that they miss.
    fn covered_skeletons(&self, rows: &[Row]) -> Result<Result<Vec<TokenStream>, Vec<String>>, TooComplex> {
        let plain: Vec<Row> = rows.iter().copied().filter(|(lowered, _)| !lowered.has_quotation).collect();
        if sure_shapes(&plain).contains(&&Pattern::Any) {
            return Ok(Ok(Vec::new()));
        }
        let (grammars, shapes) = (self.grammars(), sure_shapes(rows));
        let mut coverage = Coverage::new(&grammars);
        if coverage.covers(&shapes, &Pattern::Any)? {
            return Ok(Ok(vec![quote!(_)]));
        }
        let missing = coverage.missing(&shapes, Assume::NoMoreValues, SHOWN_CASES + 1)?;
        if !missing.is_empty() {
            return Ok(Err(missing));
        }
        // Only the compiler knows whether the Rust patterns name all values of their types.
        let (mut tried, mut covered) = (Vec::new(), Vec::new());
        for case in rows.iter().filter(|(lowered, _)| lowered.has_quotation).flat_map(|(lowered, _)| &lowered.cases) {
            let mut skeleton = case.skeleton.clone();
            shape::erase_bindings(&mut skeleton);
            let shape = shape::of(&mut skeleton);
            if !tried.contains(&shape) && coverage.covers(&shapes, &shape)? {
                covered.push(skeleton.into_token_stream());
            }
            tried.push(shape);
        }
        Ok(Ok(covered))
    }

    /// For each row, code that makes the compiler warn if the row can never match.
    pub(super) fn warnings(&self, rows: &[Row]) -> Vec<Option<TokenStream>> {
        let grammars = self.grammars();
        let mut coverage = Coverage::new(&grammars);
        let mut covers = |earlier: &[Row], lowered: &Lowered| {
            let shapes = sure_shapes(earlier);
            !lowered.is_broken && lowered.cases.iter().all(|case| coverage.covers(&shapes, &case.shape) == Ok(true))
        };
        let warning = |index: usize| {
            let (earlier, lowered) = (&rows[..index], rows[index].0);
            if !covers(earlier, lowered) {
                return None;
            }
            let plain: Vec<Row> = earlier.iter().copied().filter(|(lowered, _)| !lowered.has_quotation).collect();
            let is_generated = matches!(&lowered.cases[0].skeleton, syn::Pat::Ident(name) if lowered.has_quotation && name.by_ref.is_some());
            if !is_generated && covers(&plain, lowered) {
                return None;
            }
            let culprit = earlier.iter().find(|row| covers(&[**row], lowered));
            let culprit = culprit
                .map(|row| row.0.extent)
                .unwrap_or(Extent { first: earlier.first()?.0.extent.first, last: earlier.last()?.0.extent.first });
            let [culprit, victim] = [culprit, lowered.extent].map(stand_in);
            Some(quote!(match &() { #culprit => {} #victim => {} }))
        };
        (0..rows.len()).map(warning).collect()
    }
}

/// The pattern `&()`, with the span of another.
fn stand_in(extent: Extent) -> TokenStream {
    [tokens::punct('&', extent.first), tokens::group(Delimiter::Parenthesis, TokenStream::new(), extent.last)]
        .into_iter()
        .collect()
}
