//! The words in which both halves of the crate speak of binders.

/// A set of namespaces, with one bit for each. They are numbered in the order of the sorts that have a `#[var]`.
pub type Namespaces = u64;

/// Every namespace.
pub const ALL: Namespaces = Namespaces::MAX;

/// What the names in a field are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Binders if a mark binds them, and otherwise mere text.
    Plain,
    /// References to variables, by `#[uses]`.
    Uses,
    /// The name of a variable that substitution replaces, by `#[var]`.
    Var,
}
