//! Bounds on what a parse may cost.

use crate::support::error::{ErrorKind, Fault};

const MAX_INPUT: usize = 1 << 30;

/// Bounds for [`parse_with`](crate::parse_with).
///
/// By default a tree may have any depth, and the general parser may take 10,000,000 steps plus
/// 1,000 for each token, of which it can keep 50 for later. Input over 1 GiB is always refused.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Limits {
    pub(crate) max_depth: usize,
    pub(crate) max_steps: usize,
    pub(crate) general_only: bool,
}

impl Default for Limits {
    fn default() -> Self {
        Self { max_depth: usize::MAX, max_steps: 10_000_000, general_only: false }
    }
}

impl Limits {
    /// Refuses a tree with more than `depth` nodes on a path from its root, so that the caller can
    /// recurse over it. A leaf has depth 1, and brackets add nothing.
    #[must_use]
    pub fn max_depth(self, depth: usize) -> Self {
        Self { max_depth: depth, ..self }
    }

    /// Gives the general parser `steps` steps, plus 1,000 for each token. A text that the
    /// linear-time parser decides takes none of them.
    #[must_use]
    pub fn max_steps(self, steps: usize) -> Self {
        Self { max_steps: steps, ..self }
    }

    /// Passes the linear-time parser by, so that tests can compare the two.
    #[doc(hidden)]
    #[must_use]
    pub fn __general_parser_only(self) -> Self {
        Self { general_only: true, ..self }
    }

    pub(crate) fn check_length(&self, bytes: usize) -> Result<(), Box<Fault>> {
        if bytes <= MAX_INPUT {
            return Ok(());
        }
        Err(Fault::new(
            ErrorKind::Limit,
            0..0,
            format!("the input has {bytes} bytes, which is over the limit of 1 GiB"),
        ))
    }
}
