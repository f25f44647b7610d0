//! Parse errors as diagnostics.

use crate::run_time::parse::ParseError;
use miette::{Diagnostic, LabeledSpan};

/// Needs the feature `miette`. The error does not hold the text: add that with `Report::with_source_code`.
impl Diagnostic for ParseError {
    fn help(&self) -> Option<Box<dyn std::fmt::Display + '_>> {
        Some(Box::new(self.repair()?))
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(std::iter::once(LabeledSpan::new_primary_with_span(Some("here".to_owned()), self.span()))))
    }
}
