//! Finds the binder of each name.
//!
//! The binders in force are on a stack, in *groups*: one for each field whose names are bound. From one field of a
//! node to the next, the groups that both need stay, the others are closed, and the missing ones are opened.
//!
//! Opening a group searches its field for the names that it exports. For `#[bind(a in b)] #[export(a, b)]`, nested on
//! the left, that would search each `a` once for every node above it. So where a field's names are needed right after
//! it, its visit *keeps* them on the stack, and no search is made.

use super::listing::{Content, Listing, Variable};
use crate::grammar::binders::{ALL, Namespaces, Role};
use crate::run_time::reflection::marks::{Marks, Selection};
use std::any::{Any, TypeId};
use std::collections::HashSet;

/// What the names of one tree refer to. All numbers are those of its listing.
pub(super) struct Scopes {
    /// For each name, its binder. That of a binder is itself.
    binders: Vec<Option<usize>>,
    /// The references that have no binder.
    free: Vec<usize>,
    /// The nodes that are the wanted variable, and free.
    pub replaced: Vec<usize>,
    /// The binders that have one of those in their scope, each once, in the order in which their scopes end.
    pub around_replaced: Vec<usize>,
}

enum Task {
    /// Visit an entry, and keep what it exports on the stack, or not.
    Visit(usize, bool),
    /// Put the names that an entry offers on the stack.
    Bind(usize, Namespaces),
    /// Look up the names that an entry offers.
    Refer(usize, Role),
    Open,
    /// Take the last group off the stack.
    Close,
    /// Make the last group a part of the one before it.
    Merge,
}

/// A binder in force.
struct InForce {
    binder: usize,
    /// The binder of the same variable that it hides.
    hidden: Option<usize>,
    /// How many nodes had been replaced when its scope began.
    replaced_before: usize,
}

struct Search<'l, 'a> {
    listing: &'l Listing<'a>,
    /// The variable to replace, and the type of the nodes that stand for it.
    wanted: Option<(Variable<'a>, TypeId)>,
    found: Scopes,
    stack: Vec<InForce>,
    /// Where each group starts on the stack.
    groups: Vec<usize>,
    /// For each variable, its innermost binder in force.
    innermost: Vec<Option<usize>>,
    is_around_replaced: Vec<bool>,
}

impl Scopes {
    #[inline]
    pub fn new<'a>(listing: &Listing<'a>, wanted: Option<(Variable<'a>, TypeId)>) -> Self {
        let count = listing.entries.len();
        let mut search = Search {
            listing,
            wanted,
            found: Self {
                binders: vec![None; count],
                free: Vec::new(),
                replaced: Vec::new(),
                around_replaced: Vec::new(),
            },
            stack: Vec::new(),
            groups: Vec::new(),
            innermost: vec![None; listing.variables.len()],
            is_around_replaced: vec![false; count],
        };
        let mut todo = vec![Task::Visit(0, false)];
        while let Some(task) = todo.pop() {
            let first = todo.len();
            search.run(task, &mut todo);
            if todo.len() > first + 1 {
                todo[first..].reverse();
            }
        }
        search.found
    }

    /// The variables that are referred to and not bound.
    #[inline]
    pub fn free<'a>(&self, listing: &Listing<'a>) -> HashSet<Variable<'a>> {
        self.free.iter().map(|&name| listing.variable(name)).collect()
    }

    /// Each binder and each bound name, with its binder.
    #[inline]
    pub fn bound(&self) -> impl Iterator<Item = (usize, usize)> {
        self.binders.iter().enumerate().filter_map(|(name, binder)| Some((name, (*binder)?)))
    }
}

impl Search<'_, '_> {
    /// Does one task. Those that it gives rise to are added to `tasks`, in order.
    #[inline]
    fn run(&mut self, task: Task, tasks: &mut Vec<Task>) {
        let listing = self.listing;
        match task {
            Task::Visit(entry, keeps) => match listing.entries[entry].content {
                Content::Name(_) if keeps => self.bind(entry),
                Content::Name(_) => {}
                Content::Node(node) => match node.__marks() {
                    Some(marks) => Plan { listing, node: entry, open: Vec::new(), tasks }.visit(marks, keeps),
                    None => {
                        for child in listing.children(entry) {
                            tasks.push(Task::Visit(child, false));
                        }
                    }
                },
            },
            Task::Bind(entry, namespaces) => listing.offered(entry, namespaces, &mut |name| self.bind(name)),
            Task::Refer(entry, role) => {
                let variable_node = (role == Role::Var).then_some(listing.entries[entry].parent);
                listing.offered(entry, ALL, &mut |name| self.refer(name, variable_node));
            }
            Task::Open => self.groups.push(self.stack.len()),
            Task::Close => self.close(),
            Task::Merge => _ = self.groups.pop(),
        }
    }

    #[inline]
    fn bind(&mut self, binder: usize) {
        let hidden = self.innermost[self.listing.name(binder).variable].replace(binder);
        self.found.binders[binder] = Some(binder);
        self.stack.push(InForce { binder, hidden, replaced_before: self.found.replaced.len() });
    }

    #[inline]
    fn refer(&mut self, name: usize, variable_node: Option<usize>) {
        self.found.binders[name] = self.innermost[self.listing.name(name).variable];
        if self.found.binders[name].is_none() {
            self.found.free.push(name);
            let is_wanted = |&node: &usize| {
                self.wanted == Some((self.listing.variable(name), (self.listing.node(node) as &dyn Any).type_id()))
            };
            self.found.replaced.extend(variable_node.filter(is_wanted));
        }
    }

    #[inline]
    fn close(&mut self) {
        let start = self.groups.pop().expect("a group is opened before it is closed");
        for InForce { binder, hidden, replaced_before } in self.stack.drain(start..).rev() {
            self.innermost[self.listing.name(binder).variable] = hidden;
            if self.found.replaced.len() > replaced_before
                && !std::mem::replace(&mut self.is_around_replaced[binder], true)
            {
                self.found.around_replaced.push(binder);
            }
        }
    }
}

/// Lays out the tasks of one node with marks.
struct Plan<'p, 'a> {
    listing: &'p Listing<'a>,
    node: usize,
    /// The node's groups that are on the stack after the tasks so far.
    open: Vec<Selection>,
    tasks: &'p mut Vec<Task>,
}

impl Plan<'_, '_> {
    #[inline]
    fn visit(mut self, marks: &Marks, keeps: bool) {
        let (listing, node) = (self.listing, self.node);
        let at_end = if keeps { marks.exports } else { &[] };
        for (index, own) in marks.fields.iter().enumerate() {
            self.change_to(own.scope);
            let next = marks.fields.get(index + 1).map_or(at_end, |next| next.scope);
            let is_needed_next = next.get(self.open.len()) == Some(&(own.field, ALL)) && next.starts_with(&self.open);
            let children = listing.in_field(node, own.field);
            // The names that each child leaves on the stack. One child alone has no later ones that they could reach.
            let left = if is_needed_next && !children.are_several() { ALL } else { own.sequential };
            if left != 0 {
                self.tasks.push(Task::Open);
            }
            for child in children {
                if own.role != Role::Plain {
                    self.tasks.push(Task::Refer(child, own.role));
                }
                self.tasks.push(Task::Visit(child, left == ALL));
                if left != ALL && left != 0 {
                    self.tasks.push(Task::Bind(child, left));
                }
            }
            if is_needed_next && left == ALL {
                self.open.push((own.field, ALL));
            } else if left != 0 {
                self.tasks.push(Task::Close);
            }
        }
        self.change_to(at_end);
        while self.open.pop().is_some() {
            self.tasks.push(Task::Merge);
        }
    }

    #[inline]
    fn change_to(&mut self, scope: &[Selection]) {
        while !self.open.is_empty() && !scope.starts_with(&self.open) {
            self.open.pop();
            self.tasks.push(Task::Close);
        }
        for &(field, namespaces) in &scope[self.open.len()..] {
            self.open.push((field, namespaces));
            self.tasks.push(Task::Open);
            self.tasks.extend(self.listing.in_field(self.node, field).map(|child| Task::Bind(child, namespaces)));
        }
    }
}
