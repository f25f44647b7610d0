//! The view of a sequence that is no slice.

use super::place::Holds;
use std::fmt;
use std::iter::FusedIterator;
use std::ops::{Index, Range};

/// An iterator over some elements of an `#[indexed]` sequence, in an extern sort.
///
/// A pattern binds one with `#..xs`, where it would bind a slice if the sequence had one. `#..xs` splices it too.
pub struct Elements<'a, T> {
    source: &'a dyn Source<T>,
    indices: Range<usize>,
}

trait Source<T> {
    fn at(&self, index: usize) -> &T;
}

impl<T, C: Index<usize, Output: Holds<T> + 'static>> Source<T> for C {
    fn at(&self, index: usize) -> &T {
        self[index].get()
    }
}

impl<'a, T> Elements<'a, T> {
    /// The first `len` elements of `collection`, each seen through its `Box`, `Rc` or `Arc` if it has one.
    ///
    /// The view function of a `#[via]` production needs this for an `#[indexed]` field.
    pub fn new<C: Index<usize, Output: Holds<T> + 'static>>(collection: &'a C, len: usize) -> Self {
        Self { source: collection, indices: 0..len }
    }

    /// The first `N` elements, the last `M`, and those between them; `None` if there are too few.
    #[doc(hidden)]
    pub fn __split<const N: usize, const M: usize>(&self) -> Option<([&'a T; N], Self, [&'a T; M])> {
        let (source, Range { start, end }) = (self.source, self.indices.clone());
        let between = Self { source, indices: start + N..end.checked_sub(M).filter(|&last| last >= start + N)? };
        Some((std::array::from_fn(|i| source.at(start + i)), between, std::array::from_fn(|i| source.at(end - M + i))))
    }

    /// The elements, if there are just `N`.
    #[doc(hidden)]
    pub fn __exactly<const N: usize>(&self) -> Option<[&'a T; N]> {
        self.__split::<N, 0>().filter(|_| self.len() == N).map(|(all, ..)| all)
    }
}

impl<'a, T> Iterator for Elements<'a, T> {
    type Item = &'a T;

    fn next(&mut self) -> Option<&'a T> {
        self.indices.next().map(|index| self.source.at(index))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }
}

impl<T> DoubleEndedIterator for Elements<'_, T> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.indices.next_back().map(|index| self.source.at(index))
    }
}

impl<T> ExactSizeIterator for Elements<'_, T> {}

impl<T> FusedIterator for Elements<'_, T> {}

impl<'a, T> IntoIterator for &Elements<'a, T> {
    type Item = &'a T;
    type IntoIter = Elements<'a, T>;

    fn into_iter(self) -> Elements<'a, T> {
        self.clone()
    }
}

impl<T> Clone for Elements<'_, T> {
    fn clone(&self) -> Self {
        Self { source: self.source, indices: self.indices.clone() }
    }
}

impl<T: PartialEq> PartialEq for Elements<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        self.clone().eq(other)
    }
}

impl<T: fmt::Debug> fmt::Debug for Elements<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_list().entries(self).finish()
    }
}
