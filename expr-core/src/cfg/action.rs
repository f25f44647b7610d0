//! What a parser does when it has recognised a rule.

use super::NonterminalId;
use crate::grammar::{ProductionId, SortId};
use crate::support::wire::wire;

/// What a parser needs to know of a rule in order to reduce it.
#[derive(Clone, Debug)]
pub(crate) struct RuleSummary {
    /// How many parts it has.
    pub length: usize,
    pub lhs: NonterminalId,
    pub action: Action,
    pub production: Option<ProductionId>,
}

/// A rule's share in building the tree. Finished values wait on stacks, and so do the sizes of fields.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    /// Makes a node of the variant whose first production this is. The list has the size of each field that has one.
    Build(ProductionId, Vec<FieldSize>),
    /// Leaves the node inside a forgotten production as it is.
    Group,
    /// Starts to count the elements of a list.
    FirstElement,
    /// Counts one more element.
    NextElement,
    /// Leaves the size, if any, of a symbol that has a nonterminal of its own.
    Measure(Vec<FieldSize>),
    /// Takes an antiquotation for a phrase of this sort.
    Hole(SortId),
    Accept,
}

impl Action {
    /// Applies the action to the stack of sizes.
    #[inline(always)]
    pub fn update_sizes(&self, stack: &mut Vec<usize>) {
        match self {
            Self::Build(_, sizes) | Self::Measure(sizes) => FieldSize::settle(sizes, stack),
            Self::FirstElement => stack.push(1),
            Self::NextElement => *stack.last_mut().expect("the list was started") += 1,
            Self::Group | Self::Hole(_) | Self::Accept => {}
        }
    }
}

/// The *size* of a field is its number of `Some` layers, plus the length of its sequence, or 1 for a flag that is set.
///
/// | field | text | size |
/// |---|---|---|
/// | `("else" Stmt)?` | nothing | 0 |
/// | `("else" Stmt)?` | `else x` | 1 |
/// | `("(" Int* ")")?` | `(7 8)` | 3 |
///
/// A rule knows the layers, and only the parser can count the elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FieldSize {
    pub fixed: usize,
    /// Whether to add the size that a list or an optional part has left on the stack.
    pub is_counted: bool,
}

impl FieldSize {
    pub const COUNTED: Self = Self { fixed: 0, is_counted: true };
    /// Is added to a size where a `#?x` stands for the remaining layers.
    pub const SPLICED: usize = 1 << 30;

    pub fn fixed(fixed: usize) -> Self {
        Self { fixed, is_counted: false }
    }

    /// Replaces the counts on top of `stack` by the values of all of `sizes`, in place.
    #[inline]
    pub fn settle(sizes: &[Self], stack: &mut Vec<usize>) {
        match (sizes, stack.last_mut()) {
            ([], _) => {}
            ([Self { fixed, is_counted: true }], Some(count)) => *count += fixed,
            ([Self { fixed, .. }], _) => stack.push(*fixed),
            _ => Self::settle_several(sizes, stack),
        }
    }

    fn settle_several(sizes: &[Self], stack: &mut Vec<usize>) {
        let mut counted = stack.len();
        for size in sizes {
            if !size.is_counted {
                stack.push(0);
            }
        }
        let (first, mut index) = (stack.len() - sizes.len(), sizes.len());
        while index > 0 {
            index -= 1;
            let size = sizes[index];
            counted -= usize::from(size.is_counted);
            stack[first + index] = size.fixed + if size.is_counted { stack[counted] } else { 0 };
        }
    }
}

wire!(struct RuleSummary { length, lhs, action, production });
wire!(enum Action { 0 Build(a, b), 1 Group, 2 FirstElement, 3 NextElement, 4 Measure(a), 5 Hole(a), 6 Accept });
wire!(struct FieldSize { fixed, is_counted });
