//! Limited fields, such as `Op::{Mul, Div}`.

use super::Production;
use crate::support::wire::wire;

/// Says which productions can be at the root of a field's phrase. Variants are given by their indices.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Limit {
    /// The variants that are allowed by name.
    pub named: Vec<usize>,
    /// The loosest level that is allowed as a whole. It is `usize::MAX` for "all but these".
    pub up_to: Option<usize>,
    /// The variants that are excluded in any case.
    pub except: Vec<usize>,
    /// Whether brackets and antiquotations fit. They do unless a [joint](Production::joins) production takes them.
    pub takes_closed: bool,
}

impl Limit {
    /// The limit that only brackets and antiquotations fit.
    pub const CLOSED: Self = Self { named: Vec::new(), up_to: None, except: Vec::new(), takes_closed: true };

    /// Whether a phrase of `production` fits.
    pub fn allows(&self, production: &Production) -> bool {
        let Some(variant) = production.variant else { return self.takes_closed };
        !self.except.contains(&variant)
            && (self.named.contains(&variant) || self.up_to.is_some_and(|level| production.level <= level))
    }
}

wire!(struct Limit { named, up_to, except, takes_closed });
