//! Rewriting, children first, on an explicit stack.
//!
//! Each frame owns a shallow clone of its node, so that the walk can go on into what a rule has
//! just made. A field is replaced only if something in it changed.
//!
//! The functions are `#[inline]` so that only a program that rewrites compiles them.

use super::reflect::{Field, Reflect, SharedField, Views, unbox};
use super::{Term, child_of};
use std::any::Any;
use std::collections::HashSet;

/// The error of [`Term::normalize`]: the rule still applied after the last step allowed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("no normal form within the limit of {max_steps} rewrite step{}", if *max_steps == 1 { "" } else { "s" })]
pub struct NormalizeError {
    max_steps: usize,
}

type Rule<'a> = dyn FnMut(&dyn Any) -> Option<Box<dyn Reflect>> + 'a;

pub(super) fn once<T: Term, S: Term>(root: &T, rule: &mut dyn FnMut(&S) -> Option<S>) -> T {
    let tree = walk(root, Views::of(root).with::<S>(), &mut erase(rule), None);
    unbox(tree.expect("a single pass has no limit"))
}

pub(super) fn to_normal_form<T: Term, S: Term>(
    root: &T,
    max_steps: usize,
    rule: &mut dyn FnMut(&S) -> Option<S>,
) -> Result<T, NormalizeError> {
    let normal = Normal { steps_left: max_steps, addresses: HashSet::new(), kept: Vec::new(), purge_at: 0 };
    let tree = walk(root, Views::of(root).with::<S>(), &mut erase(rule), Some(normal));
    tree.map(unbox).ok_or(NormalizeError { max_steps })
}

fn erase<S: Term>(rule: &mut dyn FnMut(&S) -> Option<S>) -> impl FnMut(&dyn Any) -> Option<Box<dyn Reflect>> {
    |node| Some(Box::new(rule(node.downcast_ref()?)?))
}

/// The subtrees that are known to be normal, so that a step costs only as much as it builds.
struct Normal {
    steps_left: usize,
    addresses: HashSet<usize>,
    /// A reference to each of those subtrees, so that their addresses are not used again.
    kept: Vec<Box<dyn SharedField>>,
    purge_at: usize,
}

impl Normal {
    #[inline]
    fn add(&mut self, shared: &dyn SharedField) {
        if self.addresses.insert(shared.address()) {
            self.kept.push(shared.keep());
        }
        if self.kept.len() > self.purge_at {
            // Parents come after their children, so going backwards frees whole subtrees.
            let newest_first = std::mem::take(&mut self.kept).into_iter().rev();
            self.kept =
                newest_first.filter(|shared| !(shared.is_last() && self.addresses.remove(&shared.address()))).collect();
            self.kept.reverse();
            self.purge_at = 2 * self.kept.len() + 1024;
        }
    }
}

struct Frame {
    node: Box<dyn Reflect>,
    changed: bool,
    field: usize,
    /// What the values of that field have become, so far.
    values: Vec<Box<dyn Reflect>>,
    field_changed: bool,
}

impl Frame {
    #[inline]
    fn new(node: Box<dyn Reflect>, changed: bool) -> Self {
        Self { node, changed, field: 0, values: Vec::new(), field_changed: false }
    }

    /// The next child to visit. Fields that are done are put in place on the way.
    #[inline]
    fn next_child(&mut self, views: &Views, mut normal: Option<&mut Normal>) -> Option<Box<dyn Reflect>> {
        while !matches!(self.node.__field(self.field), Field::End) {
            let address = self.node.__shared_field(self.field).map(|shared| shared.address());
            if address.is_some_and(|address| normal.as_ref().is_none_or(|normal| !normal.addresses.contains(&address)))
                && let Some(item) = self.node.__field(self.field).get(self.values.len())
                && let Some(child) = child_of(&*self.node, item, views)
            {
                return Some(child.__boxed());
            }
            if let Some(shared) = self.node.__shared_field(self.field) {
                if std::mem::take(&mut self.field_changed) {
                    shared.set(std::mem::take(&mut self.values));
                    self.changed = true;
                }
                normal.iter_mut().for_each(|normal| normal.add(shared));
            }
            self.values.clear();
            self.field += 1;
        }
        None
    }
}

/// Applies `rule` to every node, children first. With `normal`, what the rule makes is walked in turn, and the
/// result is `None` if that takes too many steps.
#[inline]
fn walk(root: &dyn Reflect, views: Views, rule: &mut Rule, mut normal: Option<Normal>) -> Option<Box<dyn Reflect>> {
    let (mut frame, mut parents) = (Frame::new(root.__boxed(), false), Vec::new());
    loop {
        if let Some(child) = frame.next_child(&views, normal.as_mut()) {
            parents.push(std::mem::replace(&mut frame, Frame::new(child, false)));
            continue;
        }
        if let Some(replacement) = rule(&*frame.node) {
            frame = Frame::new(replacement, true);
            if let Some(normal) = &mut normal {
                normal.steps_left = normal.steps_left.checked_sub(1)?;
                continue;
            }
        }
        let Some(mut parent) = parents.pop() else { return Some(frame.node) };
        parent.field_changed |= frame.changed;
        parent.values.push(frame.node);
        frame = parent;
    }
}
