//! What the marks on a production, such as `#[bind]`, say about its fields. `conctype!` writes them as constants.

use crate::grammar::TokenId;
use crate::grammar::binders::{Namespaces, Role};
use crate::run_time::values::splice::Leaf;
use crate::run_time::values::token_field::{set_token, tokens};
use std::any::Any;

/// Those names of the field with this index that are in these namespaces.
pub type Selection = (usize, Namespaces);

/// The marks of one variant.
pub struct Marks {
    /// All its fields, in the order in which to visit them.
    pub fields: &'static [FieldMarks],
    /// The names that it exports, left to right.
    pub exports: &'static [Selection],
}

/// The marks that concern one field.
pub struct FieldMarks {
    /// Its index.
    pub field: usize,
    /// What its names are.
    pub role: Role,
    /// The namespace of those of its names that have none from a mark further in.
    pub namespace: Option<usize>,
    /// The names that each of its elements binds in the later ones.
    pub sequential: Namespaces,
    /// The names that are bound in it, left to right.
    pub scope: &'static [Selection],
    /// The tokens that count as names, if the field itself holds them.
    pub tokens: &'static [NameToken],
}

/// A token that names are written with.
pub struct NameToken {
    pub(crate) id: TokenId,
    /// Whether a field holds this token.
    pub(crate) is_in: fn(&dyn Any) -> bool,
    /// Gives a new text to the token with this index in a field.
    pub(crate) rename: fn(&mut dyn Any, usize, &str),
}

impl NameToken {
    /// The token with this index, whose type is `T`.
    pub const fn new<T: Leaf + Any + Clone>(index: usize) -> Self {
        Self {
            id: TokenId::new(index),
            is_in: |field| !tokens::<T>(field).is_empty(),
            rename: |field, index, text| set_token(field, index, T::leaf(text)),
        }
    }
}
