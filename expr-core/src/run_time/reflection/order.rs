//! `PartialOrd` and `Ord`, with the results of the derives and none of their recursion.
//!
//! Unlike `==`, this does not go through the untyped view, because a field's type may have an order
//! that the user wrote. Generated code compares the fields of two nodes, and calls back here for each
//! field whose sort also derives its order.
//!
//! Past a fixed depth, two subtrees are put off and count as equal for now. The first difference
//! decides, so the pairs that were put off are then compared in turn, before the result is believed.

use std::any::{Any, TypeId};
use std::cmp::Ordering;

const MAX_DEPTH: usize = 64;
const EQUAL: Option<Ordering> = Some(Ordering::Equal);

/// Stands for `PartialOrd`.
pub struct Partial;

/// Stands for `Ord`.
pub struct Total;

/// A sort that derives the order `Kind`.
#[doc(hidden)]
pub trait Derived<Kind>: Any {
    /// Compares the variants, and then the fields from left to right.
    fn compare<'a>(&'a self, other: &'a Self, comparison: &mut Comparison<'a, Kind>) -> Option<Ordering>;
}

type Erased<Kind> = for<'a> fn(&'a dyn Any, &'a dyn Any, &mut Comparison<'a, Kind>) -> Option<Ordering>;

fn erased<'a, Kind, T: Derived<Kind>>(
    a: &'a dyn Any,
    b: &'a dyn Any,
    comparison: &mut Comparison<'a, Kind>,
) -> Option<Ordering> {
    T::compare(a.downcast_ref()?, b.downcast_ref()?, comparison)
}

enum Pending<'a, Kind> {
    Pair(&'a dyn Any, &'a dyn Any, Erased<Kind>),
    /// The result if all the pairs before this are equal.
    Result(Option<Ordering>),
}

/// One comparison of two trees.
pub struct Comparison<'a, Kind> {
    depth: usize,
    /// What has been put off in this round, from left to right.
    put_off: Vec<Pending<'a, Kind>>,
    /// The sorts that derive their order and may stand for a type parameter.
    arguments: Vec<(TypeId, Erased<Kind>)>,
}

/// The `partial_cmp` or `cmp` of a sort that derives it.
pub fn compare<Kind, T: Derived<Kind>>(a: &T, b: &T) -> Option<Ordering> {
    let mut comparison = Comparison { depth: 0, put_off: Vec::new(), arguments: Vec::new() };
    let (mut result, mut todo) = (a.compare(b, &mut comparison), Vec::new());
    loop {
        if !comparison.put_off.is_empty() {
            todo.push(Pending::Result(std::mem::replace(&mut result, EQUAL)));
            todo.extend(comparison.put_off.drain(..).rev());
        }
        result = match todo.pop().filter(|_| result == EQUAL) {
            None => return result,
            Some(Pending::Result(later)) => later,
            Some(Pending::Pair(a, b, compare)) => compare(a, b, &mut comparison),
        };
    }
}

impl<'a, Kind> Comparison<'a, Kind> {
    fn nested(&mut self, a: &'a dyn Any, b: &'a dyn Any, compare: Erased<Kind>) -> Option<Ordering> {
        if self.depth == MAX_DEPTH {
            self.put_off.push(Pending::Pair(a, b, compare));
            return EQUAL;
        }
        self.depth += 1;
        let result = compare(a, b, self);
        self.depth -= 1;
        result
    }

    /// Says that `T` is a type argument of the field that is compared next.
    pub fn expect<T: Derived<Kind>>(&mut self) {
        if self.arguments.iter().all(|(known, _)| *known != TypeId::of::<T>()) {
            self.arguments.push((TypeId::of::<T>(), erased::<Kind, T>));
        }
    }

    /// Compares two values of a type parameter: without recursion if it is an expected sort, and else by `plain`.
    pub fn argument<T: Any>(&mut self, a: &'a T, b: &'a T, plain: fn(&T, &T) -> Option<Ordering>) -> Option<Ordering> {
        match self.arguments.iter().find(|(known, _)| *known == TypeId::of::<T>()) {
            Some(&(_, compare)) => self.nested(a, b, compare),
            None => plain(a, b),
        }
    }

    /// Compares two sequences as slices are compared, with `element` for their elements.
    pub fn sequence<T>(
        &mut self,
        a: &'a [T],
        b: &'a [T],
        element: fn(&mut Self, &'a T, &'a T) -> Option<Ordering>,
    ) -> Option<Ordering> {
        let difference = a.iter().zip(b).map(|(a, b)| element(self, a, b)).find(|result| *result != EQUAL);
        difference.unwrap_or(Some(a.len().cmp(&b.len())))
    }

    /// Compares two subtrees.
    pub fn subtree<T: Derived<Kind>>(&mut self, a: &'a T, b: &'a T) -> Option<Ordering> {
        self.nested(a, b, erased::<Kind, T>)
    }
}
