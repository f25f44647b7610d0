//! Reports the cases that a `match` misses, or shows the compiler that it misses none.

use super::arms::{Lowered, Row};
use super::{Lowering, shape};
use crate::tokens::{self, Extent, generated_at};
use expr_core::coverage::{Assume, Coverage, Head, Key, Notation, Pattern, TooComplex};
use expr_core::wording;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

const SHOWN_CASES: usize = 6;

enum Verdict {
    /// The rows match every value of these Rust patterns. The compiler checks that no more are needed.
    Covered(Vec<TokenStream>),
    Missing(Vec<Pattern>),
}

impl Lowering<'_> {
    /// The last arms of a `match`: those that show the compiler what `rows` cover, or an error `at`.
    /// They stand at `end`, where the compiler proposes to add an arm.
    pub(super) fn closing_arms(&self, rows: &[Row], at: Extent, end: Span, cure: &str) -> TokenStream {
        let runtime = &self.runtime;
        if rows.iter().any(|row| row.lowered.is_broken) {
            return quote!(_ => #runtime::uncovered(),);
        }
        let message = match self.verdict(rows) {
            Ok(Verdict::Covered(skeletons)) => {
                let assumptions = self.assumptions();
                let body = quote_spanned!(generated_at(end)=> { #assumptions #runtime::uncovered() });
                // The compiler reports nothing about `_`, since that is no user's token.
                let allowance = (skeletons.iter().any(|skeleton| skeleton.to_string() != "_"))
                    .then(|| quote!(#[allow(unreachable_patterns)]));
                return quote!(#(#allowance #skeletons => #body)*);
            }
            Ok(Verdict::Missing(cases)) => format!("not covered: {}{cure}{}", self.list(&cases), note(rows)),
            Err(TooComplex) => "these patterns are too complex to check for missing cases; \
                end with a `_` arm, or split the `match` into nested ones"
                .to_owned(),
        };
        let error = at.error(message).into_compile_error();
        quote!(_ => #error,)
    }

    fn verdict(&self, rows: &[Row]) -> Result<Verdict, TooComplex> {
        let plain = rows.iter().filter(|row| !row.lowered.has_quotation);
        if plain.flat_map(Row::sure_shapes).any(|shape| *shape == Pattern::Any) {
            return Ok(Verdict::Covered(Vec::new()));
        }
        let (grammars, shapes) = (self.grammars(), rows.iter().flat_map(Row::sure_shapes).collect::<Vec<_>>());
        let mut coverage = Coverage::new(&grammars);
        if coverage.covers(&shapes, &Pattern::Any)? {
            return Ok(Verdict::Covered(vec![quote!(_)]));
        }
        let missing = coverage.missing(&shapes, Assume::NoMoreValues, SHOWN_CASES + 1)?;
        if missing == [Pattern::Any] {
            return Ok(Verdict::Missing(every_case(&mut coverage, rows)?));
        } else if !missing.is_empty() {
            return Ok(Verdict::Missing(missing));
        }
        // Only the compiler knows whether the Rust patterns name all values of their types.
        let (mut tried, mut covered) = (Vec::new(), Vec::new());
        for case in rows.iter().filter(|row| row.lowered.has_quotation).flat_map(|row| &row.lowered.cases) {
            let mut skeleton = case.skeleton.clone();
            shape::erase_bindings(&mut skeleton);
            let shape = shape::of(&mut skeleton);
            if !tried.contains(&shape) && coverage.covers(&shapes, &shape)? {
                covered.push(skeleton.into_token_stream());
            }
            tried.push(shape);
        }
        Ok(Verdict::Covered(covered))
    }

    /// Statements that fail to compile if the check has taken a name for what it is not.
    fn assumptions(&self) -> TokenStream {
        let (runtime, here) = (&self.runtime, Span::mixed_site());
        let bindings = self.assumed_bindings.iter();
        let bindings = bindings.map(|name| tokens::name(&tokens::unraw(name), generated_at(name.span())));
        let mut statements = quote_spanned!(here=> #(let ref #bindings = ();)*);
        let spelt = |name| self.variants.iter().filter(move |path| shape::path_text(path) == name);
        let standard =
            [("Some", "None", quote!(#runtime::None::<()>)), ("Ok", "Err", quote!(#runtime::Result::<(), ()>::Ok(())))];
        for (one, other, value) in standard {
            for path in spelt(one).filter(|_| spelt(other).next().is_some()) {
                let segments = path.segments.iter().map(|segment| &segment.ident);
                let root = path.leading_colon;
                statements.extend(quote_spanned!(here=> if let #root #(#segments)::* { .. } = #value {}));
            }
        }
        statements
    }

    fn list(&self, cases: &[Pattern]) -> String {
        let dialects = self.languages.iter().map(|language| &language.declared);
        let notation = Notation {
            languages: dialects.map(|dialect| (dialect.grammar(), &dialect.quoter)).collect(),
            macro_name: &|language, sort| self.macro_name(language, sort),
        };
        let shown = cases.iter().take(SHOWN_CASES).map(|case| format!("`{}`", notation.show(case)));
        let more = (cases.len() > SHOWN_CASES).then(|| "more".to_owned());
        wording::list(&shown.chain(more).collect::<Vec<_>>(), "and")
    }

    /// As the patterns spell it, or else as it is unless `#[quote(…)]` has renamed it.
    fn macro_name(&self, language: usize, sort: usize) -> String {
        let language = &self.languages[language];
        let resolved = &language.declared.resolved;
        let name = &resolved.declaration.sorts[resolved.grammar.sorts[sort].declared].name.text;
        let known = self.request.known.iter().find(|(_, header)| {
            header.name == *name && header.language.as_ref().is_some_and(|own| std::sync::Arc::ptr_eq(own, language))
        });
        known.map_or_else(|| wording::snake_case(name), |(path, _)| path.replace(' ', ""))
    }
}

/// What is missing where no row is sure to match, in the terms of their outermost productions.
fn every_case(coverage: &mut Coverage, rows: &[Row]) -> Result<Vec<Pattern>, TooComplex> {
    fn outline(shape: &Pattern) -> Pattern {
        match shape {
            Pattern::Case(head @ Head::Production { .. }, _) => Pattern::Case(head.clone(), Vec::new()),
            Pattern::Case(head, parts) => {
                Pattern::Case(head.clone(), parts.iter().map(|(key, part)| (key.clone(), outline(part))).collect())
            }
            _ => Pattern::Any,
        }
    }
    // Paired with the outcome of its guard, a row guides the search and covers no case.
    let guarded = |shape| {
        let outcome = Pattern::Case(Head::Named("true".to_owned()), Vec::new());
        Pattern::Case(Head::Tuple(Some(2)), vec![(Key::Index(0), outline(shape)), (Key::Index(1), outcome)])
    };
    let shapes: Vec<Pattern> =
        rows.iter().flat_map(|row| &row.lowered.cases).map(|case| guarded(&case.shape)).collect();
    let pairs = coverage.missing(&Vec::from_iter(&shapes), Assume::NoMoreValues, SHOWN_CASES + 1)?;
    let first = |pair| match pair {
        Pattern::Case(_, mut parts) if parts.len() == 2 => parts.swap_remove(0).1,
        _ => Pattern::Any,
    };
    Ok(pairs.into_iter().map(first).collect())
}

/// Why an arm that seems to cover a case does not.
fn note(rows: &[Row]) -> &'static str {
    let may_fail = |lowered: &Lowered| lowered.cases.iter().any(|case| case.may_fail);
    match (rows.iter().any(|row| row.is_conditional), rows.iter().any(|row| may_fail(row.lowered))) {
        (false, false) => "",
        (true, false) => "; an arm with a guard or `#[cfg]` covers nothing",
        (false, true) => "; a pattern that repeats a name, or looks inside `#..`, covers nothing",
        (true, true) => "; an arm with a guard or a repeated name covers nothing",
    }
}
