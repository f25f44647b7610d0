//! Writes each construct that takes a pattern as a `match`, whose guards can chain in any edition.

use super::arms::Lowered;
use super::check::Row;
use super::{Arm, Construct, Lowering, Part, Statement};
use crate::tokens::{self, Extent, generated_at};
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

/// The code, or a macro that the request has yet to go through.
type Expansion = Result<TokenStream, syn::Path>;

impl Lowering<'_> {
    pub(super) fn construct(&mut self, construct: &Construct) -> Expansion {
        match construct {
            Construct::Match(scrutinee, arms) => self.full_match(scrutinee, arms),
            Construct::Matches(scrutinee, arms) => {
                let mut tests = TokenStream::new();
                for Arm { attributes, pattern, guard, .. } in arms {
                    let (lowered, guard) = (self.lower(pattern)?, self.template(guard)?);
                    tests.extend(self.arms(&lowered, attributes, &guard, &quote!(true)));
                }
                Ok(quote_spanned!(Span::mixed_site()=> match #scrutinee { #tests _ => false }))
            }
            Construct::Conditional(parts) => self.template(parts),
            Construct::Let(statement) => self.statement(statement),
        }
    }

    fn full_match(&mut self, scrutinee: &TokenStream, arms: &[Arm]) -> Expansion {
        let lowered = arms.iter().map(|arm| self.lower(&arm.pattern)).collect::<Result<Vec<_>, _>>()?;
        let guards = arms.iter().map(|arm| self.template(&arm.guard)).collect::<Result<Vec<_>, _>>()?;
        let is_guarded = |arm: &Arm| {
            !arm.guard.is_empty()
                || tokens::deep(arm.attributes.clone()).any(|token| tokens::is_word(Some(&token), "cfg"))
        };
        let rows: Vec<Row> = lowered.iter().zip(arms.iter().map(is_guarded)).collect();
        // With quotations only in guards, the compiler's own checks are exact.
        let is_ours = lowered.iter().any(|lowered| lowered.has_quotation);
        let warnings = if is_ours { self.warnings(&rows) } else { vec![None; rows.len()] };
        let mut written = TokenStream::new();
        for (((arm, lowered), guard), warning) in arms.iter().zip(&lowered).zip(guards).zip(warnings) {
            let body = &arm.body;
            let body = warning.map_or_else(|| body.clone(), |warning| quote!({ #warning; #body }));
            written.extend(self.arms(lowered, &arm.attributes, &guard, &body));
        }
        let closing = is_ours.then(|| self.closing_arms(&rows, Extent::of(scrutinee), ""));
        Ok(quote_spanned!(Span::mixed_site()=> match #scrutinee { #written #closing }))
    }

    fn template(&mut self, parts: &[Part]) -> Expansion {
        let mut code = TokenStream::new();
        for part in parts {
            code.extend(match part {
                Part::Verbatim(verbatim) => verbatim.clone(),
                Part::Let(pattern, expression) => {
                    let (lowered, runtime) = (self.lower(pattern)?, &self.runtime);
                    let (names, arms) = self.extraction(&lowered, &quote!(#runtime::Some));
                    // The `let` keeps the user's edition, which decides whether it may be chained.
                    let keyword = quote_spanned!(lowered.extent.first=> let);
                    let value = quote_spanned!(Span::mixed_site()=> match #expression { #arms _ => #runtime::None });
                    quote_spanned!(lowered.extent.first=> #keyword #runtime::Some(#names) = (#value))
                }
            });
        }
        Ok(code)
    }

    fn statement(&mut self, statement: &Statement) -> Expansion {
        let Statement { attributes, pattern, annotation, value: expression, is_place, otherwise } = statement;
        let (lowered, here) = (self.lower(pattern)?, Span::mixed_site());
        let runtime = &self.runtime;
        // The names borrow from the value, so it has to outlive the statement.
        let (kept, scrutinee) = match *is_place && annotation.is_empty() {
            true => (TokenStream::new(), expression.clone()),
            false => {
                let local = proc_macro2::Ident::new("__value", generated_at(Extent::of(expression).first));
                (quote_spanned!(here=> #attributes let mut #local #annotation = #expression;), quote!(#local))
            }
        };
        Ok(if otherwise.is_empty() {
            let (names, arms) = self.extraction(&lowered, &TokenStream::new());
            let closing = self.closing_arms(&[(&lowered, false)], lowered.extent, "; use `let … else`, or a `match`");
            quote_spanned!(here=> #kept #attributes let (#names) = match #scrutinee { #arms #closing };)
        } else {
            let (names, arms) = self.extraction(&lowered, &quote!(#runtime::Some));
            quote_spanned! {here=>
                #kept #attributes let #runtime::Some(#names) = (match #scrutinee { #arms _ => #runtime::None }) else #otherwise;
            }
        })
    }

    /// A tuple pattern of the names that a pattern binds, and arms that give `wrapper` of their values.
    fn extraction(&self, lowered: &Lowered, wrapper: &TokenStream) -> (TokenStream, TokenStream) {
        let (names, here) = (&lowered.cases[0].names, Span::mixed_site());
        let values = names.iter().map(|name| &name.ident);
        let allowance = names.iter().any(|name| name.is_mut).then(|| quote!(#[allow(unused_mut)]));
        let body = quote_spanned!(here=> #wrapper((#(#values,)*)));
        (
            quote_spanned!(here=> (#(#names,)*)),
            self.arms(lowered, &allowance.unwrap_or_default(), &TokenStream::new(), &body),
        )
    }
}
