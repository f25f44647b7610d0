//! Copies a listed tree with some changes, and shares all that they leave alone.

use super::listing::{Content, Listing};
use crate::run_time::reflection::reflect::Reflect;

#[derive(Clone, Copy)]
pub(super) enum Edit<'a> {
    /// Put this in the place of a node.
    Replace(&'a dyn Reflect),
    /// Give a name this text.
    Rename(&'a str),
}

enum Outcome<'a> {
    Same,
    /// Something under the node changes.
    Stale,
    Renamed(&'a str),
    New(Box<dyn Reflect>),
}

/// The tree of `listing`, with each edit made to the entry of its number.
#[inline]
pub(super) fn rebuild(listing: &Listing, edits: Vec<(usize, Edit)>) -> Box<dyn Reflect> {
    let mut outcomes: Vec<Outcome> = listing.entries.iter().map(|_| Outcome::Same).collect();
    for (entry, edit) in edits {
        outcomes[entry] = match edit {
            Edit::Replace(tree) => Outcome::New(tree.__boxed()),
            Edit::Rename(text) => Outcome::Renamed(text),
        };
    }
    // Going backwards, each node comes after all that is under it.
    for entry in (0..outcomes.len()).rev() {
        match outcomes[entry] {
            Outcome::Same => continue,
            Outcome::Stale => outcomes[entry] = Outcome::New(renewed(listing, entry, &mut outcomes)),
            Outcome::Renamed(_) | Outcome::New(_) => {}
        }
        if let parent @ Outcome::Same = &mut outcomes[listing.entries[entry].parent] {
            *parent = Outcome::Stale;
        }
    }
    take(listing, 0, &mut outcomes)
}

#[inline]
fn take(listing: &Listing, node: usize, outcomes: &mut [Outcome]) -> Box<dyn Reflect> {
    match std::mem::replace(&mut outcomes[node], Outcome::Same) {
        Outcome::New(tree) => tree,
        _ => listing.node(node).__boxed(),
    }
}

#[inline]
fn renewed(listing: &Listing, entry: usize, outcomes: &mut [Outcome]) -> Box<dyn Reflect> {
    let mut node = listing.node(entry).__boxed();
    let mut done = None;
    for child in listing.children(entry) {
        let field = listing.entries[child].field;
        if matches!(outcomes[child], Outcome::Same) || done.replace(field) == Some(field) {
            continue;
        }
        let mut trees = Vec::new();
        for (index, value) in listing.in_field(entry, field).enumerate() {
            match (listing.entries[value].content, &outcomes[value]) {
                (Content::Node(_), _) => trees.push(take(listing, value, outcomes)),
                (Content::Name(name), Outcome::Renamed(text)) => {
                    (name.token.rename)(node.__leaf_mut(field).expect("a name is a token"), index, text);
                }
                (Content::Name(_), _) => {}
            }
        }
        if !trees.is_empty() {
            node.__shared_field(field).expect("a field with trees is shared").set(trees);
        }
    }
    node
}
