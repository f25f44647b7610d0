//! Drops a tree of any depth on a bounded stack.
//!
//! [`Node`](super::Node) and [`Seq`](super::Seq) call [`enter`] before their contents are dropped, and their
//! last field, an [`Exit`], is dropped afterwards. Together these count how deeply drops are nested. Past
//! [`MAX_DEPTH`], a node puts a second reference to its contents on a list, so the recursion stops there. The
//! outermost `Exit` then drops what is on the list.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;

const MAX_DEPTH: usize = 64;
/// This bit of the depth is set while the list is not empty.
const PUT_OFF: usize = 1 << 31;

// Neither has a destructor, so both still work while other thread-locals are dropped.
thread_local! {
    static DEPTH: Cell<usize> = const { Cell::new(0) };
    static LATER: RefCell<ManuallyDrop<Vec<Box<dyn Any>>>> = const { RefCell::new(ManuallyDrop::new(Vec::new())) };
}

/// Counts one more drop in progress, and tells whether it should be put off.
#[inline]
pub(super) fn enter() -> bool {
    let depth = DEPTH.get() + 1;
    DEPTH.set(depth);
    depth & !PUT_OFF > MAX_DEPTH
}

#[cold]
pub(super) fn put_off(reference: Box<dyn Any>) {
    DEPTH.set(DEPTH.get() | PUT_OFF);
    LATER.with_borrow_mut(|later| later.push(reference));
}

pub(super) struct Exit;

impl Drop for Exit {
    #[inline]
    fn drop(&mut self) {
        match DEPTH.get() {
            depth if depth == PUT_OFF + 1 => catch_up(),
            depth => DEPTH.set(depth - 1),
        }
    }
}

#[cold]
fn catch_up() {
    struct Done;
    impl Drop for Done {
        fn drop(&mut self) {
            // If some value's drop panicked, the rest waits for the next outermost drop.
            let emptied = LATER.with_borrow_mut(|later| later.is_empty().then(|| std::mem::take(&mut **later)));
            DEPTH.set(if emptied.is_some() { 0 } else { PUT_OFF });
        }
    }
    let _done = Done;
    while let Some(reference) = LATER.with_borrow_mut(|later| later.pop()) {
        drop(reference);
    }
}
