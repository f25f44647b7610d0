//! A type for each kind of index, and a vector that only its own kind can index.
//!
//! The accessors are `#[inline(always)]`, which also takes effect in the unoptimised build of the macros.

use super::wire::Wire;
use std::marker::PhantomData;
use std::ops::{Deref, Index, IndexMut};

/// An index of one kind.
pub trait Id: Copy + Eq {
    /// The id at this position.
    fn new(index: usize) -> Self;

    /// Its position, from 0.
    fn index(self) -> usize;
}

/// Declares types that implement [`Id`].
macro_rules! id_types {
    ($($(#[$doc:meta])* $visibility:vis struct $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        $visibility struct $name(u32);

        impl $name {
            /// The id at this position.
            #[inline(always)]
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// Its position, from 0.
            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl $crate::support::ids::Id for $name {
            #[inline(always)]
            fn new(index: usize) -> Self {
                Self::new(index)
            }

            #[inline(always)]
            fn index(self) -> usize {
                self.index()
            }
        }
    )*};
}
pub(crate) use id_types;

/// A `Vec<T>` that is indexed by `I`. It derefs to a slice, for iteration.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IdVec<I, T> {
    values: Vec<T>,
    id: PhantomData<I>,
}

/// The ids below some number, in order.
#[derive(Clone, Debug)]
pub struct Ids<I> {
    next: usize,
    end: usize,
    id: PhantomData<I>,
}

impl<I: Id> Ids<I> {
    /// The first `count` ids.
    #[inline(always)]
    pub fn first(count: usize) -> Self {
        Self { next: 0, end: count, id: PhantomData }
    }
}

impl<I: Id> Iterator for Ids<I> {
    type Item = I;

    #[inline(always)]
    fn next(&mut self) -> Option<I> {
        if self.next == self.end {
            return None;
        }
        self.next += 1;
        Some(I::new(self.next - 1))
    }
}

impl<I: Id> DoubleEndedIterator for Ids<I> {
    #[inline(always)]
    fn next_back(&mut self) -> Option<I> {
        if self.next == self.end {
            return None;
        }
        self.end -= 1;
        Some(I::new(self.end))
    }
}

impl<I: Id, T> IdVec<I, T> {
    /// An empty vector.
    pub fn new() -> Self {
        Vec::new().into()
    }

    /// The id that the next value will get.
    pub fn next_id(&self) -> I {
        I::new(self.values.len())
    }

    /// Appends `value`, and returns its id.
    pub fn push(&mut self, value: T) -> I {
        self.values.push(value);
        I::new(self.values.len() - 1)
    }

    /// Keeps only the first `count` values.
    pub fn truncate(&mut self, count: usize) {
        self.values.truncate(count);
    }

    /// The value of `id`, unless that is past the end.
    #[inline(always)]
    pub fn get(&self, id: I) -> Option<&T> {
        self.values.get(id.index())
    }

    /// The ids of all values.
    pub fn ids(&self) -> Ids<I> {
        Ids::first(self.values.len())
    }

    /// Each value with its id.
    pub fn entries(&self) -> impl Iterator<Item = (I, &T)> {
        self.ids().zip(&self.values)
    }

    /// The id of the first value that `is_wanted`.
    pub fn position(&self, is_wanted: impl FnMut(&T) -> bool) -> Option<I> {
        Some(I::new(self.values.iter().position(is_wanted)?))
    }

    /// A vector with the same ids, and `value` for each.
    pub fn table<U: Clone>(&self, value: U) -> IdVec<I, U> {
        vec![value; self.values.len()].into()
    }
}

impl<I: Id, T> Default for IdVec<I, T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<I, T> From<Vec<T>> for IdVec<I, T> {
    fn from(values: Vec<T>) -> Self {
        Self { values, id: PhantomData }
    }
}

impl<I, T> Deref for IdVec<I, T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        self.values.as_slice()
    }
}

impl<I: Id, T> Index<I> for IdVec<I, T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, id: I) -> &T {
        &self.values.as_slice()[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for IdVec<I, T> {
    #[inline(always)]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.values.as_mut_slice()[id.index()]
    }
}

impl<'a, I, T> IntoIterator for &'a IdVec<I, T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.values.iter()
    }
}

impl<'a, I, T> IntoIterator for &'a mut IdVec<I, T> {
    type Item = &'a mut T;
    type IntoIter = std::slice::IterMut<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.values.iter_mut()
    }
}

impl<I, T: Wire> Wire for IdVec<I, T> {
    #[cfg(feature = "compile-time")]
    fn write(&self, out: &mut String) {
        self.values.write(out);
    }

    fn read(input: &mut &[u8]) -> Option<Self> {
        Some(Vec::read(input)?.into())
    }
}
