//! What expressions evaluate to.

use super::Expr;
use super::scope::Scope;
use crate::{Ident, Node};
use std::fmt;

/// The result of [`eval`](super::eval).
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    /// An integer.
    Int(i64),
    /// `true` or `false`.
    Bool(bool),
    /// A function, which displays as `<fn x>`.
    Function(Function),
}

/// A function with the names that it closes over. It is equal only to its own clones.
#[derive(Clone)]
pub struct Function(pub(super) Node<Closure>);

pub(super) struct Closure {
    /// The name by which a recursive function calls itself.
    pub name: Option<Ident>,
    pub parameter: Ident,
    pub body: Expr,
    pub scope: Scope,
}

impl PartialEq for Function {
    fn eq(&self, other: &Self) -> bool {
        Node::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Function {}

impl fmt::Debug for Function {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "<fn {}>", self.0.parameter)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Int(value) => value.fmt(f),
            Self::Bool(value) => value.fmt(f),
            Self::Function(function) => f.pad(&format!("{function:?}")),
        }
    }
}
