//! Reports the cases that a `match` misses, or shows the compiler that it misses none.

use super::lowered::Row;
use super::{Lowering, outline, syntax};
use crate::tokens::{self, SpanRange, generated_at};
use expr_core::compile_time::coverage::{Assume, Coverage, Head, Notation, Pattern, TooComplex};
use expr_core::grammar::SortId;
use expr_core::support::wording;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

const SHOWN_CASES: usize = 6;

enum Verdict {
    /// The rows match every value of these Rust patterns. The compiler checks that no more are needed.
    Covered(Vec<TokenStream>),
    Missing(Vec<Pattern>),
}

impl Lowering<'_> {
    /// The *closing arms* of a `match`. They show the compiler what `rows` cover, or else report an error at
    /// `at`. They have the span `end`, which is where the compiler proposes to add an arm.
    pub(super) fn closing_arms(&self, rows: &[Row], at: SpanRange, end: Span, cure: &str) -> TokenStream {
        let runtime = &self.runtime;
        if self.has_guess || rows.iter().any(|row| row.lowered.is_broken) {
            return quote!(_ => #runtime::uncovered(),);
        }
        let message = match self.verdict(rows) {
            Ok(Verdict::Covered(skeletons)) => {
                let assumptions = self.assumptions();
                let body = quote_spanned!(generated_at(end)=> { #assumptions #runtime::uncovered() });
                // The compiler never reports a generated `_` as unreachable, so that needs no `allow`.
                let allowance = (skeletons.iter().any(|skeleton| skeleton.to_string() != "_"))
                    .then(|| quote!(#[allow(unreachable_patterns)]));
                return quote!(#(#allowance #skeletons => #body)*);
            }
            Ok(Verdict::Missing(cases)) => {
                format!("not covered: {}{cure}{}{}", self.list(&cases), note(rows), self.open_sort_note(rows, &cases))
            }
            Err(TooComplex) => "these patterns are too complex to check for missing cases; \
                end with a `_` arm, or split the `match` into nested ones"
                .to_owned(),
        };
        let error = at.error(&message).into_compile_error();
        quote!(_ => #error,)
    }

    fn verdict(&self, rows: &[Row]) -> Result<Verdict, TooComplex> {
        let mut outlines = Vec::new();
        for row in rows {
            for case in &row.lowered.cases {
                if row.is_sure_of(case) {
                    if case.outline.is_any() && !row.lowered.has_quotation {
                        return Ok(Verdict::Covered(Vec::new()));
                    }
                    outlines.push(&case.outline);
                }
            }
        }
        let grammars = self.grammars();
        let mut coverage = Coverage::new(&grammars);
        if coverage.covers(&outlines, &Pattern::Any)? {
            return Ok(Verdict::Covered(vec![quote!(_)]));
        }
        let missing = coverage.missing(&outlines, Assume::NoMoreValues, SHOWN_CASES + 1)?;
        if matches!(missing[..], [Pattern::Any]) && outlines.iter().all(|outline| self.open_sort(outline).is_none()) {
            return Ok(Verdict::Missing(every_case(&mut coverage, rows)?));
        } else if !missing.is_empty() {
            return Ok(Verdict::Missing(missing));
        }
        // Only the compiler knows whether the Rust patterns name all values of their types.
        let (mut tried, mut covered) = (Vec::new(), Vec::new());
        for Row { lowered, .. } in rows {
            for case in if lowered.has_quotation { &lowered.cases[..] } else { &[] } {
                let mut skeleton = case.skeleton.clone();
                syntax::erase_bindings(&mut skeleton);
                let outline = outline::of(&mut skeleton);
                if !tried.contains(&outline) && coverage.covers(&outlines, &outline)? {
                    covered.push(skeleton.to_token_stream());
                }
                tried.push(outline);
            }
        }
        Ok(Verdict::Covered(covered))
    }

    /// Statements that fail to compile if the check has taken a name for what it is not.
    fn assumptions(&self) -> TokenStream {
        let runtime = &self.runtime;
        let here = Span::mixed_site();
        let mut statements = TokenStream::new();
        for name in &self.assumed_bindings {
            let name = tokens::name(&tokens::unraw(name), generated_at(name.span()));
            statements.extend(quote_spanned!(here=> let ref #name = ();));
        }
        statements.extend(self.assume_standard("Some", "None", quote!(#runtime::None::<()>)));
        statements.extend(self.assume_standard("Ok", "Err", quote!(#runtime::Result::<(), ()>::Ok(()))));
        statements
    }

    /// If the patterns name both variants, matches `value` against each spelling of the first.
    fn assume_standard(&self, one: &str, other: &str, value: TokenStream) -> TokenStream {
        let mut statements = TokenStream::new();
        if self.variants.iter().any(|path| outline::path_text(path) == other) {
            for path in &self.variants {
                if outline::path_text(path) == one {
                    let mut path = path.clone();
                    for segment in &mut path.segments {
                        segment.arguments = syn::PathArguments::None;
                    }
                    statements.extend(quote_spanned!(Span::mixed_site()=> if let #path { .. } = #value {}));
                }
            }
        }
        statements
    }

    /// Says why a case is missing that no quotation can name.
    fn open_sort_note(&self, rows: &[Row], cases: &[Pattern]) -> String {
        let mut open = None;
        for outline in rows.iter().flat_map(|row| &row.lowered.cases).map(|case| &case.outline).chain(cases) {
            open = open.or_else(|| self.open_sort(outline));
        }
        open.map_or(String::new(), |name| {
            format!("; `{name}` may have values with no syntax, which only `_` or `#_` covers, unless it is marked `#[complete]`")
        })
    }

    /// An extern sort that `outline` looks into, and that is not complete.
    fn open_sort(&self, outline: &Pattern) -> Option<&str> {
        let Pattern::Case(head, parts) = outline else { return None };
        if let Head::Production { language, production } = *head {
            let grammar = self.languages[language].declared.grammar();
            let sort = &grammar.sorts[grammar.productions[production].sort];
            if !sort.is_complete {
                return Some(&sort.name);
            }
        }
        parts.iter().find_map(|(_, part)| self.open_sort(part))
    }

    fn list(&self, cases: &[Pattern]) -> String {
        let mut notation =
            Notation { languages: Vec::new(), macro_name: &|language, sort| self.macro_name(language, sort) };
        for language in &self.languages {
            notation.languages.push((language.declared.grammar(), &language.declared.quoter));
        }
        let mut shown = Vec::new();
        for case in &cases[..cases.len().min(SHOWN_CASES)] {
            shown.push(format!("`{}`", notation.show(case)));
        }
        if cases.len() > SHOWN_CASES {
            shown.push("more".to_owned());
        }
        wording::list(&shown, "and")
    }

    /// The name of the quotation macro of `sort`: as the patterns spell it, or else its default name.
    fn macro_name(&self, language: usize, sort: SortId) -> String {
        let language = &self.languages[language];
        let name = language.declared.item_name(sort);
        for (path, header) in &self.request.known {
            if header.name == name && matches!(&header.language, Some(own) if std::sync::Arc::ptr_eq(own, language)) {
                return path.replace(' ', "");
            }
        }
        wording::snake_case(name)
    }
}

/// The missing cases where every row has a guard. The answer `_` would not help, so they are given in terms of
/// the rows' outermost productions.
fn every_case(coverage: &mut Coverage, rows: &[Row]) -> Result<Vec<Pattern>, TooComplex> {
    // Each row is paired with `true`, the outcome of its guard. Then it still guides the search, but covers no
    // case.
    let mut guarded = Vec::new();
    for row in rows {
        for case in &row.lowered.cases {
            let mut top = case.outline.clone();
            keep_top_level(&mut top);
            let pair = outline::positions(vec![top, outline::leaf("true".to_owned())], None);
            guarded.push(Pattern::Case(Head::Tuple(Some(2)), pair));
        }
    }
    let mut outlines = Vec::new();
    for pair in &guarded {
        outlines.push(pair);
    }
    let mut missing = coverage.missing(&outlines, Assume::NoMoreValues, SHOWN_CASES + 1)?;
    for pair in &mut missing {
        *pair = match pair {
            Pattern::Case(_, parts) if parts.len() == 2 => parts[0].1.clone(),
            _ => Pattern::Any,
        };
    }
    Ok(missing)
}

/// Forgets alternatives, and all that is inside the outermost productions.
fn keep_top_level(outline: &mut Pattern) {
    match outline {
        Pattern::Case(Head::Production { .. }, parts) => parts.clear(),
        Pattern::Case(_, parts) => {
            for (_, part) in parts {
                keep_top_level(part);
            }
        }
        _ => *outline = Pattern::Any,
    }
}

/// Why an arm that seems to cover a case does not.
fn note(rows: &[Row]) -> &'static str {
    let (mut is_conditional, mut may_fail) = (false, false);
    for row in rows {
        is_conditional |= row.is_conditional;
        may_fail |= row.lowered.cases.iter().any(|case| case.may_fail);
    }
    match (is_conditional, may_fail) {
        (false, false) => "",
        (true, false) => "; an arm with a guard or `#[cfg]` covers nothing",
        (false, true) => "; a pattern that repeats a name, or looks inside `#..`, covers nothing",
        (true, true) => "; an arm with a guard or a repeated name covers nothing",
    }
}
