//! Reads and changes the tokens in a field whose type is not known. It is the token itself, a sequence of it, or the
//! `Node` of a type parameter.

use super::{Node, Seq};
use std::any::Any;

/// The values in a field; none, if they are of another type.
pub(crate) fn tokens<T: Any>(field: &dyn Any) -> &[T] {
    let one = field.downcast_ref().or_else(|| field.downcast_ref::<Node<T>>().map(Node::as_ref));
    one.map(std::slice::from_ref).or_else(|| field.downcast_ref().map(Seq::as_slice)).unwrap_or_default()
}

/// Replaces one of the [`tokens`] of a field.
pub(crate) fn set_token<T: Any + Clone>(field: &mut dyn Any, index: usize, value: T) {
    if let Some(sequence) = field.downcast_mut::<Seq<T>>() {
        Seq::make_mut(sequence)[index] = value;
    } else if let Some(node) = field.downcast_mut::<Node<T>>() {
        *node = Node::new(value);
    } else {
        *field.downcast_mut().expect("the field holds this token") = value;
    }
}
