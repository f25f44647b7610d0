//! A tree as a list of its nodes and names, parents first, so that each has a number.
//!
//! An address would not do for that: a shared subtree stands in several places, under different binders.

use crate::grammar::binders::Namespaces;
use crate::run_time::reflection::Language;
use crate::run_time::reflection::marks::NameToken;
use crate::run_time::reflection::reflect::{Field, Reflect, ValueRef, Views};
use std::collections::HashMap;

/// A name in a namespace.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Variable<'a> {
    /// The address of the language. A type argument may be a sort of another one.
    language: usize,
    namespace: usize,
    pub text: &'a str,
}

impl<'a> Variable<'a> {
    #[inline]
    pub fn new((language, namespace): (&'static Language, usize), text: &'a str) -> Self {
        Self { language: std::ptr::from_ref(language).addr(), namespace, text }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Name {
    /// An index into [`Listing::variables`].
    pub variable: usize,
    pub token: &'static NameToken,
}

#[derive(Clone, Copy)]
pub(super) enum Content<'a> {
    Node(&'a dyn Reflect),
    Name(Name),
}

pub(super) struct Entry<'a> {
    pub content: Content<'a>,
    /// The root is its own parent.
    pub parent: usize,
    /// The field of the parent that holds it.
    pub field: usize,
    /// The number of the first entry after it that is not under it.
    end: usize,
}

pub(super) struct Listing<'a> {
    pub entries: Vec<Entry<'a>>,
    /// Each different variable that a name stands for.
    pub variables: Vec<Variable<'a>>,
    views: Views,
}

/// The numbers of some neighbours under one parent.
#[derive(Clone, Copy)]
pub(super) struct Siblings<'a> {
    entries: &'a [Entry<'a>],
    next: usize,
    end: usize,
}

impl Siblings<'_> {
    #[inline]
    pub fn are_several(self) -> bool {
        self.next < self.end && self.entries[self.next].end < self.end
    }
}

impl Iterator for Siblings<'_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        let entry = self.next;
        if entry == self.end {
            return None;
        }
        self.next = self.entries[entry].end;
        Some(entry)
    }
}

impl<'a> Listing<'a> {
    #[inline]
    pub fn new(root: &'a dyn Reflect, views: Views) -> Self {
        let mut listing = Self { entries: Vec::new(), variables: Vec::new(), views };
        let mut numbers = HashMap::new();
        // Each entry waits with the namespace that the marks around it give to the names that it exports.
        let mut todo = vec![(Entry { content: Content::Node(root), parent: 0, field: 0, end: 0 }, None)];
        while let Some((entry, outer)) = todo.pop() {
            let (parent, first, content) = (listing.entries.len(), todo.len(), entry.content);
            listing.entries.push(Entry { end: parent + 1, ..entry });
            let Content::Node(node) = content else { continue };
            let marks = node.__marks();
            for field in 0.. {
                let values = node.__field(field);
                if let Field::End = values {
                    break;
                }
                let (mut namespace, mut token) = (None, None);
                if let Some(marks) = marks
                    && let Some(own) = marks.fields.iter().find(|own| own.field == field)
                {
                    let is_exported = |_: &usize| marks.exports.iter().any(|selection| selection.0 == field);
                    namespace = own.namespace.or(outer.filter(is_exported));
                    token = own.tokens.iter().find(|token| node.__leaf(field).is_some_and(token.is_in));
                }
                let mut index = 0;
                while let Some(value) = values.get(index) {
                    index += 1;
                    let content = match (views.inside(node, value), namespace, token) {
                        (ValueRef::Tree(child), ..) => Content::Node(child),
                        (ValueRef::Text(text), Some(namespace), Some(token)) => {
                            let variable = Variable::new((node.__language(), namespace), text);
                            let variable = *numbers.entry(variable).or_insert_with(|| {
                                listing.variables.push(variable);
                                listing.variables.len() - 1
                            });
                            Content::Name(Name { variable, token })
                        }
                        _ => continue,
                    };
                    todo.push((Entry { content, parent, field, end: 0 }, namespace));
                }
            }
            todo[first..].reverse();
        }
        for index in (1..listing.entries.len()).rev() {
            let Entry { parent, end, .. } = listing.entries[index];
            listing.entries[parent].end = listing.entries[parent].end.max(end);
        }
        listing
    }

    /// The entries right under `parent`, left to right.
    #[inline]
    pub fn children(&self, parent: usize) -> Siblings<'_> {
        Siblings { entries: &self.entries, next: parent + 1, end: self.entries[parent].end }
    }

    /// Those of the [`children`](Self::children) that are in one field.
    #[inline]
    pub fn in_field(&self, parent: usize, field: usize) -> Siblings<'_> {
        let Siblings { entries, mut next, end: last } = self.children(parent);
        while next < last && entries[next].field < field {
            next = entries[next].end;
        }
        let mut end = next;
        while end < last && entries[end].field == field {
            end = entries[end].end;
        }
        Siblings { entries, next, end }
    }

    #[inline]
    pub fn node(&self, entry: usize) -> &'a dyn Reflect {
        let Content::Node(node) = self.entries[entry].content else { unreachable!("a name has nothing under it") };
        node
    }

    #[inline]
    pub fn name(&self, entry: usize) -> Name {
        let Content::Name(name) = self.entries[entry].content else { unreachable!("only a name binds or is bound") };
        name
    }

    #[inline]
    pub fn variable(&self, name: usize) -> Variable<'a> {
        self.variables[self.name(name).variable]
    }

    #[inline]
    pub fn language(&self, name: usize) -> &'static Language {
        self.node(self.entries[name].parent).__language()
    }

    /// Calls `found` with each name in `namespaces` that `entry` offers, left to right: itself, or those that it exports.
    #[inline]
    pub fn offered(&self, entry: usize, namespaces: Namespaces, found: &mut dyn FnMut(usize)) {
        let (mut next, mut todo) = (Some((entry, namespaces)), Vec::new());
        while let Some((entry, wanted)) = next {
            match self.entries[entry].content {
                Content::Name(name) if wanted >> self.variables[name.variable].namespace & 1 == 0 => {}
                Content::Name(_) => found(entry),
                Content::Node(node) => {
                    let first = todo.len();
                    for &(field, exported) in node.__marks().map_or(&[][..], |marks| marks.exports) {
                        todo.extend(self.in_field(entry, field).map(|child| (child, wanted & exported)));
                    }
                    todo[first..].reverse();
                }
            }
            next = todo.pop();
        }
    }

    /// The text of every token in the tree, whether or not a mark makes it a name.
    #[inline]
    pub fn texts(&self) -> impl Iterator<Item = &'a str> {
        let nodes = self.entries.iter().filter_map(|entry| match entry.content {
            Content::Node(node) => Some(node),
            Content::Name(_) => None,
        });
        let views = self.views;
        let values = nodes.flat_map(move |node| {
            node.fields().flat_map(|field| field.items()).map(move |value| views.inside(node, value))
        });
        values.filter_map(|value| if let ValueRef::Text(text) = value { Some(text) } else { None })
    }
}
