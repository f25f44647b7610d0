//! Writes each construct that takes a pattern as a `match`, whose guards can chain in any edition.

use super::arms::mentions;
use super::extraction::Extraction;
use super::lowered::{Lowered, Row};
use super::{Arm, Construct, Lowering, Part, Statement};
use crate::tokens::{self, SpanRange};
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use std::slice;

/// The code, or a macro that the request has yet to go through.
type Expansion = Result<TokenStream, syn::Path>;

impl Lowering<'_> {
    pub(super) fn construct(&mut self, construct: &Construct) -> Expansion {
        match construct {
            Construct::Match(scrutinee, arms) => {
                let (written, closing) = self.all_arms(arms, Some(SpanRange::of(scrutinee)))?;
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

    /// Returns the arms, and then the closing arms. There are closing arms only if `scrutinee` is given, where
    /// missing cases are reported.
    fn all_arms(
        &mut self,
        arms: &[Arm],
        scrutinee: Option<SpanRange>,
    ) -> Result<(TokenStream, TokenStream), syn::Path> {
        let mut rows = Vec::new();
        for arm in arms {
            let is_conditional = !arm.guard.is_empty() || tokens::has_word(&arm.attributes, "cfg");
            rows.push(Row { lowered: self.lower(&arm.pattern)?, is_conditional });
        }
        let mut guards = Vec::new();
        for arm in arms {
            guards.push(self.template(&arm.guard)?);
        }
        // With quotations only in guards, the compiler's own checks are exact.
        let is_ours = rows.iter().any(|row| row.lowered.has_quotation);
        let unreachable = if is_ours { self.warnings(&rows) } else { Vec::new() };
        let mut written = TokenStream::new();
        for (index, Arm { attributes, body, .. }) in arms.iter().enumerate() {
            let (lowered, guard) = (&rows[index].lowered, &guards[index]);
            let mut warnings = if is_ours { unreachable[index].clone() } else { TokenStream::new() };
            warnings.extend(unused_wholes(lowered, guard, body));
            let body = if warnings.is_empty() { body.clone() } else { quote!({ #warnings #body }) };
            written.extend(self.arms(lowered, attributes, guard, &body));
        }
        let closing = match (scrutinee, arms) {
            (Some(at), [.., last]) if is_ours => self.closing_arms(&rows, at, SpanRange::of(&last.body).last, ""),
            _ => TokenStream::new(),
        };
        Ok((written, closing))
    }

    fn template(&mut self, parts: &[Part]) -> Expansion {
        let mut code = TokenStream::new();
        for part in parts {
            code.extend(match part {
                Part::Verbatim(verbatim) => verbatim.clone(),
                Part::Let(pattern, expression) => {
                    let extraction = self.extraction(pattern, true)?;
                    let value = self.attempt(&extraction, expression);
                    let names = &extraction.names;
                    // The user's edition must decide whether this `let` may be chained, so its first and last
                    // token have the user's span. The tuples are there because bare parentheses with that span
                    // would draw a warning.
                    quote_spanned!(extraction.row.lowered.spans.first=> let (#names,) = (#value,))
                }
            });
        }
        Ok(code)
    }

    fn statement(&mut self, Statement { attributes, pattern, value, otherwise }: &Statement) -> Expansion {
        let here = Span::mixed_site();
        let extraction = self.extraction(pattern, !otherwise.is_empty())?;
        let Extraction { row, names, arms } = &extraction;
        if !otherwise.is_empty() {
            let value = self.attempt(&extraction, value);
            return Ok(quote_spanned!(here=> #attributes let #names = (#value) else #otherwise;));
        }
        let at = row.lowered.spans;
        let closing = self.closing_arms(slice::from_ref(row), at, at.last, "; use `let … else`, or a `match`");
        Ok(quote_spanned!(here=> #attributes let #names = match #value { #arms #closing };))
    }

    /// The tuple of names, if the pattern matches.
    fn attempt(&mut self, Extraction { row, arms, .. }: &Extraction, scrutinee: &TokenStream) -> TokenStream {
        let warnings = self.warnings(slice::from_ref(row));
        let otherwise = quote_spanned!(Span::mixed_site()=> { #(#warnings)* ::core::ops::ControlFlow::Continue(()) });
        quote_spanned!(Span::mixed_site()=> match #scrutinee { #arms _ => #otherwise })
    }
}

/// Statements that restore the warning for an unused `e` in `e @ expr!(…)`. The generated guard uses `e`, which
/// would hide it.
fn unused_wholes(lowered: &Lowered, guard: &TokenStream, body: &TokenStream) -> TokenStream {
    let mut statements = TokenStream::new();
    for name in &lowered.cases[0].names {
        let ident = &name.ident;
        if name.is_whole && !name.is_marked_unused() && !mentions(guard, ident) && !mentions(body, ident) {
            statements.extend(quote!(let #ident = ();));
        }
    }
    statements
}
