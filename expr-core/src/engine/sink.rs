//! Where either parser delivers a derivation.

use crate::cfg::RuleSummary;
use crate::lex::Lexeme;
use crate::support::error::Fault;

/// Takes the steps of a derivation, children first. For `1 + 2` they are: shift `1`, reduce `Num`,
/// shift `+`, shift `2`, reduce `Num`, reduce `Add`.
pub(crate) trait Sink {
    fn shift(&mut self, lexeme: Lexeme) -> Result<(), Box<Fault>>;
    fn reduce(&mut self, rule: &RuleSummary) -> Result<(), Box<Fault>>;

    /// Is called after the last step.
    fn finish(&mut self) -> Result<(), Box<Fault>> {
        Ok(())
    }
}
