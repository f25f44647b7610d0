//! Writes each construct that takes a pattern as a `match`, whose guards can chain in any edition.

use super::arms::{self, Lowered, Row};
use super::extraction::Extraction;
use super::{Arm, Construct, Lowering, Part, Statement};
use crate::tokens::{self, Extent};
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

/// The code, or a macro that the request has yet to go through.
type Expansion = Result<TokenStream, syn::Path>;

impl Lowering<'_> {
    pub(super) fn construct(&mut self, construct: &Construct) -> Expansion {
        match construct {
            Construct::Match(scrutinee, arms) => {
                let (written, closing) = self.all_arms(arms, Some(Extent::of(scrutinee)))?;
                Ok(quote_spanned!(Span::mixed_site()=> match #scrutinee { #written #closing }))
            }
            Construct::Matches(scrutinee, arms) => {
                let (written, _) = self.all_arms(arms, None)?;
                Ok(quote_spanned!(Span::mixed_site()=> match #scrutinee { #written _ => false }))
            }
            Construct::Conditional(parts) => self.template(parts),
            Construct::Let(statement) => self.statement(statement),
        }
    }

    /// The arms, and those that close them if missing cases are to be reported at `scrutinee`.
    fn all_arms(&mut self, arms: &[Arm], scrutinee: Option<Extent>) -> Result<(TokenStream, TokenStream), syn::Path> {
        let lowered = arms.iter().map(|arm| self.lower(&arm.pattern)).collect::<Result<Vec<_>, _>>()?;
        let guards = arms.iter().map(|arm| self.template(&arm.guard)).collect::<Result<Vec<_>, _>>()?;
        let row = |(lowered, arm): (_, &Arm)| {
            let has_cfg = tokens::deep(arm.attributes.clone()).any(|token| tokens::is_word(Some(&token), "cfg"));
            Row { lowered, is_conditional: has_cfg || !arm.guard.is_empty() }
        };
        let rows: Vec<Row> = lowered.iter().zip(arms).map(row).collect();
        // With quotations only in guards, the compiler's own checks are exact.
        let is_ours = lowered.iter().any(|lowered| lowered.has_quotation);
        let warnings = if is_ours { self.warnings(&rows) } else { vec![TokenStream::new(); rows.len()] };
        let mut written = TokenStream::new();
        for (((arm, lowered), guard), mut warnings) in arms.iter().zip(&lowered).zip(guards).zip(warnings) {
            warnings.extend(unused_wholes(lowered, &guard, &arm.body));
            let body = &arm.body;
            let body = if warnings.is_empty() { body.clone() } else { quote!({ #warnings #body }) };
            written.extend(self.arms(lowered, &arm.attributes, &guard, &body));
        }
        let end = Extent::of(arms.last().map(|arm| &arm.body)).last;
        let closing = scrutinee.filter(|_| is_ours).map(|at| self.closing_arms(&rows, at, end, ""));
        Ok((written, closing.unwrap_or_default()))
    }

    fn template(&mut self, parts: &[Part]) -> Expansion {
        let mut code = TokenStream::new();
        for part in parts {
            code.extend(match part {
                Part::Verbatim(verbatim) => verbatim.clone(),
                Part::Let(pattern, expression) => {
                    let extraction = self.extraction(pattern, true)?;
                    let (value, names) = (self.attempt(&extraction, expression), &extraction.names);
                    // The user's edition decides whether it may be chained, so both its ends have the user's
                    // span. Bare parentheses with that span would draw a warning.
                    quote_spanned!(extraction.lowered.extent.first=> let (#names,) = (#value,))
                }
            });
        }
        Ok(code)
    }

    fn statement(&mut self, Statement { attributes, pattern, value, otherwise }: &Statement) -> Expansion {
        let (extraction, here) = (self.extraction(pattern, !otherwise.is_empty())?, Span::mixed_site());
        let Extraction { lowered, names, arms } = &extraction;
        if !otherwise.is_empty() {
            let value = self.attempt(&extraction, value);
            return Ok(quote_spanned!(here=> #attributes let #names = (#value) else #otherwise;));
        }
        let rows = [Row { lowered, is_conditional: false }];
        let closing = self.closing_arms(&rows, lowered.extent, lowered.extent.last, "; use `let … else`, or a `match`");
        Ok(quote_spanned!(here=> #attributes let #names = match #value { #arms #closing };))
    }

    /// The tuple of names, if the pattern matches.
    fn attempt(&mut self, Extraction { lowered, arms, .. }: &Extraction, scrutinee: &TokenStream) -> TokenStream {
        let warnings = self.warnings(&[Row { lowered, is_conditional: false }]);
        let otherwise = quote_spanned!(Span::mixed_site()=> { #(#warnings)* ::core::ops::ControlFlow::Continue(()) });
        quote_spanned!(Span::mixed_site()=> match #scrutinee { #arms _ => #otherwise })
    }
}

/// The guard uses the `e` of `e @ expr!(…)`. If nothing else does, a `let` of it draws the warning.
fn unused_wholes(lowered: &Lowered, guard: &TokenStream, body: &TokenStream) -> TokenStream {
    let wholes = lowered.cases[0].names.iter().filter(|name| name.is_whole).map(|name| &name.ident);
    let unused = wholes.filter(|name| ![guard, body].iter().any(|code| arms::mentions(code, name)));
    let unused = unused.filter(|name| !name.to_string().starts_with('_'));
    quote!(#(let #unused = ();)*)
}
