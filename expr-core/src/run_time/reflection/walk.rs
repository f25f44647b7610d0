//! The walk that rebuilds a tree, on an explicit stack.
//!
//! Each frame owns a shallow clone of its node, so that the walk can go on into what a pass has
//! just made. A field is replaced only if something in it changed.
//!
//! The functions are `#[inline]` so that only a program that rewrites compiles them.

use super::reflect::{Field, Reflect, SharedField, Views};
use std::collections::HashSet;

/// Ends a walk early. The pass knows why.
pub(super) struct Stop;

/// What becomes of a node that the walk has come to.
pub(super) enum Arrival {
    Enter,
    /// The walk goes on into this, in the place of the node.
    EnterInstead(Box<dyn Reflect>),
    Skip,
    /// This takes the place of the node, and is not entered.
    Replace(Box<dyn Reflect>),
}

/// What a walk does to a tree.
pub(super) trait Pass {
    /// Called for each node below the root, before those under it.
    fn arrive(&mut self, node: &dyn Reflect) -> Result<Arrival, Stop>;

    /// Called for each field of a node that is entered. It tells whether it has changed a token there.
    fn tokens(&mut self, _node: &mut dyn Reflect, _field: usize) -> Result<bool, Stop> {
        Ok(false)
    }

    /// Called for each node that is entered, after those under it. It may give a replacement.
    fn leave(&mut self, _node: &dyn Reflect) -> Result<Option<Box<dyn Reflect>>, Stop> {
        Ok(None)
    }
}

/// The subtrees that are known to be normal, so that a step costs only as much as it builds.
pub(super) struct Normal {
    addresses: HashSet<usize>,
    /// A reference to each of those subtrees, so that their addresses are not used again.
    kept: Vec<Box<dyn SharedField>>,
    purge_at: usize,
}

impl Normal {
    #[inline]
    pub fn new() -> Self {
        Self { addresses: HashSet::new(), kept: Vec::new(), purge_at: 0 }
    }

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

    /// The next child to enter. Fields that are done are put in place on the way.
    #[inline]
    fn next_child(
        &mut self,
        views: &Views,
        pass: &mut dyn Pass,
        mut normal: Option<&mut Normal>,
    ) -> Result<Option<Self>, Stop> {
        while !matches!(self.node.__field(self.field), Field::End) {
            let address = self.node.__shared_field(self.field).map(|shared| shared.address());
            if address.is_some_and(|address| normal.as_ref().is_none_or(|normal| !normal.addresses.contains(&address)))
                && let Some(item) = self.node.__field(self.field).get(self.values.len())
                && let Some(child) = views.child(&*self.node, item)
            {
                match pass.arrive(child)? {
                    Arrival::Enter => return Ok(Some(Self::new(child.__boxed(), false))),
                    Arrival::EnterInstead(other) => return Ok(Some(Self::new(other, true))),
                    Arrival::Skip => self.values.push(child.__boxed()),
                    Arrival::Replace(other) => {
                        self.values.push(other);
                        self.field_changed = true;
                    }
                }
                continue;
            }
            self.changed |= pass.tokens(&mut *self.node, self.field)?;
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
        Ok(None)
    }
}

/// Runs `pass` over a tree. With `normal`, what [`Pass::leave`] makes is walked in turn.
#[inline]
pub(super) fn walk(
    root: Box<dyn Reflect>,
    views: Views,
    pass: &mut dyn Pass,
    mut normal: Option<Normal>,
) -> Result<Box<dyn Reflect>, Stop> {
    let (mut frame, mut parents) = (Frame::new(root, false), Vec::new());
    loop {
        if let Some(child) = frame.next_child(&views, pass, normal.as_mut())? {
            parents.push(std::mem::replace(&mut frame, child));
            continue;
        }
        if let Some(replacement) = pass.leave(&*frame.node)? {
            frame = Frame::new(replacement, true);
            if normal.is_some() {
                continue;
            }
        }
        let Some(mut parent) = parents.pop() else { return Ok(frame.node) };
        parent.field_changed |= frame.changed;
        parent.values.push(frame.node);
        frame = parent;
    }
}
