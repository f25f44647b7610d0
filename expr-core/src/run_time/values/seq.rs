//! A shared sequence.

use super::drop::{self, Exit};
use std::borrow::Borrow;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::Arc;

/// The value of a repeated field: shared, copied on write, and safe to drop at any depth.
///
/// It derefs to `[T]`, and is made with `collect` or from a `Vec`, array or slice. A clone takes
/// constant time.
pub struct Seq<T: 'static> {
    pub(crate) shared: Arc<[T]>,
    _exit: Exit,
}

impl<T> Seq<T> {
    fn wrap(shared: Arc<[T]>) -> Self {
        Self { shared, _exit: Exit }
    }

    /// The elements, for a slice pattern.
    #[inline]
    pub fn as_slice(&self) -> &[T] {
        self
    }
}

impl<T: Clone> Seq<T> {
    /// The elements, to change in place. If they are shared, `this` first gets clones of its own, as with
    /// [`Arc::make_mut`].
    pub fn make_mut(this: &mut Self) -> &mut [T] {
        Arc::make_mut(&mut this.shared)
    }
}

impl<T> Drop for Seq<T> {
    #[inline]
    fn drop(&mut self) {
        if drop::enter() {
            drop::put_off(Box::new(Arc::clone(&self.shared)));
        }
    }
}

impl<T> Clone for Seq<T> {
    fn clone(&self) -> Self {
        Self::wrap(Arc::clone(&self.shared))
    }
}

impl<T> Default for Seq<T> {
    fn default() -> Self {
        Self::wrap(Arc::default())
    }
}

impl<T> From<Vec<T>> for Seq<T> {
    fn from(elements: Vec<T>) -> Self {
        Self::wrap(elements.into())
    }
}

impl<T, const N: usize> From<[T; N]> for Seq<T> {
    fn from(elements: [T; N]) -> Self {
        Self::wrap(elements.into())
    }
}

impl<T: Clone> From<&[T]> for Seq<T> {
    fn from(elements: &[T]) -> Self {
        Self::wrap(elements.into())
    }
}

impl<T> FromIterator<T> for Seq<T> {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        Self::wrap(elements.into_iter().collect())
    }
}

impl<'a, T> IntoIterator for &'a Seq<T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<T: Clone> IntoIterator for Seq<T> {
    type Item = T;
    type IntoIter = std::vec::IntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        Vec::from(self.as_slice()).into_iter()
    }
}

impl<T> Deref for Seq<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.shared
    }
}

impl<T> AsRef<[T]> for Seq<T> {
    fn as_ref(&self) -> &[T] {
        self
    }
}

impl<T> Borrow<[T]> for Seq<T> {
    fn borrow(&self) -> &[T] {
        self
    }
}

impl<T: PartialEq> PartialEq for Seq<T> {
    fn eq(&self, other: &Self) -> bool {
        self.shared == other.shared
    }
}

impl<T: Eq> Eq for Seq<T> {}

impl<T: PartialOrd> PartialOrd for Seq<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.shared.partial_cmp(&other.shared)
    }
}

impl<T: Ord> Ord for Seq<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.shared.cmp(&other.shared)
    }
}

impl<T: Hash> Hash for Seq<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.shared.hash(state);
    }
}

impl<T: fmt::Debug> fmt::Debug for Seq<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.shared.fmt(f)
    }
}
