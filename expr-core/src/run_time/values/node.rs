//! A shared subtree.

use super::drop::{self, Exit};
use std::borrow::Borrow;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::Arc;

/// A subtree: shared, copied on write, and safe to drop at any depth.
///
/// It derefs to `T`, and compares, hashes and prints as `T` does. A clone takes constant time.
pub struct Node<T: 'static> {
    pub(crate) shared: Arc<T>,
    _exit: Exit,
}

impl<T> Node<T> {
    /// Puts `value` on the heap.
    #[inline]
    pub fn new(value: T) -> Self {
        Self { shared: Arc::new(value), _exit: Exit }
    }

    /// Whether two nodes are one allocation.
    pub fn ptr_eq(a: &Self, b: &Self) -> bool {
        Arc::ptr_eq(&a.shared, &b.shared)
    }
}

impl<T: Clone> Node<T> {
    /// The value, to change in place. If it is shared, `this` first gets a clone of its own, as with [`Arc::make_mut`].
    pub fn make_mut(this: &mut Self) -> &mut T {
        Arc::make_mut(&mut this.shared)
    }

    /// The value itself if nothing shares it, and otherwise a clone, as with [`Arc::unwrap_or_clone`].
    pub fn unwrap_or_clone(this: Self) -> T {
        // A type with `Drop` cannot give a field away.
        let shared = Arc::clone(&this.shared);
        std::mem::drop(this);
        Arc::unwrap_or_clone(shared)
    }
}

impl<T> Drop for Node<T> {
    #[inline]
    fn drop(&mut self) {
        if drop::enter() {
            drop::put_off(Box::new(Arc::clone(&self.shared)));
        }
    }
}

impl<T> Clone for Node<T> {
    #[inline]
    fn clone(&self) -> Self {
        Self { shared: Arc::clone(&self.shared), _exit: Exit }
    }
}

impl<T> From<T> for Node<T> {
    #[inline]
    fn from(value: T) -> Self {
        Self::new(value)
    }
}

impl<T> Deref for Node<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        &self.shared
    }
}

impl<T> AsRef<T> for Node<T> {
    fn as_ref(&self) -> &T {
        self
    }
}

impl<T> Borrow<T> for Node<T> {
    fn borrow(&self) -> &T {
        self
    }
}

impl<T: Default> Default for Node<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T: PartialEq> PartialEq for Node<T> {
    fn eq(&self, other: &Self) -> bool {
        self.shared == other.shared
    }
}

impl<T: Eq> Eq for Node<T> {}

impl<T: PartialOrd> PartialOrd for Node<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.shared.partial_cmp(&other.shared)
    }
}

impl<T: Ord> Ord for Node<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.shared.cmp(&other.shared)
    }
}

impl<T: Hash> Hash for Node<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.shared.hash(state);
    }
}

impl<T: fmt::Debug> fmt::Debug for Node<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.shared.fmt(f)
    }
}

impl<T: fmt::Display> fmt::Display for Node<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.shared.fmt(f)
    }
}
