//! Random trees for proptest, and how they shrink.
//!
//! A tree is drawn as `sample` draws it, but as a `draft`, which has no type and can be edited. `edits` lists what
//! could stand in the place of one node. The search here is greedy: it takes each edit that leaves a simpler tree
//! with a text on which the test still fails, until there is none.

mod draft;
mod edits;

use crate::grammar::SortId;
use crate::run_time::entry::Sort;
use crate::run_time::own_types::{ExternSort, Open};
use crate::run_time::print::print;
use crate::run_time::reflection::Language;
use crate::run_time::tools::sample::draw_into;
use draft::{Complexity, Draft, Path};
use edits::{Editor, Stage};
use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use std::collections::HashSet;
use std::fmt::{self, Debug};
use std::sync::Arc;

/// A proptest strategy for trees of up to about `size` nodes. It needs the feature `proptest`.
///
/// The trees are those of [`sample`](crate::sample). A failing one shrinks until no single step leaves a simpler tree
/// that fails too. Each step keeps the tree one that prints and parses back.
pub fn strategy<T: Sort>(size: usize) -> impl Strategy<Value = T> + Clone + Send + Sync {
    const { assert!(T::__HAS_TEXT, "`strategy` cannot make this sort: every tree of it holds an opaque value") };
    Trees { language: T::__home(), sort: T::__ID, size, prints: Arc::new(|tree| print(tree).is_ok()) }
}

/// The strategy of one sort.
pub struct Trees<T> {
    language: &'static Language,
    sort: SortId,
    size: usize,
    prints: Arc<dyn Fn(&T) -> bool + Send + Sync>,
}

impl<T: 'static> Trees<T> {
    /// The strategy of an extern sort.
    pub fn of_extern(sort: ExternSort, open: Open, size: usize) -> Self {
        let prints = Arc::new(move |tree: &T| sort.print(tree, open, None).is_ok());
        Self { language: sort.language, sort: SortId::new(sort.index), size, prints }
    }

    fn has_text(&self, draft: &Draft) -> bool {
        (self.prints)(&draft.build(self.language))
    }
}

impl<T> Clone for Trees<T> {
    fn clone(&self) -> Self {
        Self { prints: Arc::clone(&self.prints), ..*self }
    }
}

impl<T> Debug for Trees<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Trees").field("size", &self.size).finish_non_exhaustive()
    }
}

impl<T: Debug + 'static> Strategy for Trees<T> {
    type Tree = Shrinking<T>;
    type Value = T;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let (seed, size) = (proptest::num::u64::ANY, 0..=self.size).new_tree(runner)?.current();
        let Self { language, sort, .. } = *self;
        let best = draw_into(language, sort, seed, size, &|| draft::builder(language), &|draft| self.has_text(draft));
        Ok(Shrinking { trees: self.clone(), best, trial: None, search: None })
    }
}

/// One tree of a strategy, on its way to a smallest one.
pub struct Shrinking<T> {
    trees: Trees<T>,
    /// The simplest tree that is known to fail.
    best: Draft,
    /// The tree that the test is asked about, if that is not `best`.
    trial: Option<Draft>,
    /// Most trees pass, and never need this.
    search: Option<Search>,
}

/// How far the search for a tree simpler than the best has come.
struct Search {
    editor: Editor,
    stage: Stage,
    /// The number of the node that is being edited, parents first.
    node: usize,
    /// The way to that node, and what has not yet been tried in its place. The next is last.
    untried: Option<(Path, Vec<Draft>)>,
    /// Whether the best has changed since the first stage last began.
    has_progressed: bool,
    is_over: bool,
    /// The trees that have been tried, each of which its complexity identifies.
    seen: HashSet<Complexity>,
}

impl Search {
    /// The next tree that is simpler than `best`, whether or not it has a text.
    #[inline]
    fn next(&mut self, best: &Draft) -> Option<Draft> {
        let bound = best.complexity();
        while !self.is_over {
            let Some((path, untried)) = &mut self.untried else {
                self.turn_to_node(best);
                continue;
            };
            let Some(replacement) = untried.pop() else {
                (self.node, self.untried) = (self.node + 1, None);
                continue;
            };
            let tree = best.with(path, replacement);
            let complexity = tree.complexity();
            if complexity < bound && self.seen.insert(complexity) {
                return Some(tree);
            }
        }
        None
    }

    /// Lists the edits of the current node. Past the last node, it starts the next stage.
    #[inline]
    fn turn_to_node(&mut self, best: &Draft) {
        if let Some((path, node)) = best.nth(self.node) {
            let mut edits = self.editor.edits(node, self.stage);
            edits.reverse();
            self.untried = Some((path, edits));
            return;
        }
        self.node = 0;
        self.stage = self.stage.next().unwrap_or_else(|| {
            self.is_over = !std::mem::take(&mut self.has_progressed);
            Stage::FIRST
        });
    }
}

impl<T: 'static> Shrinking<T> {
    fn next_trial(&mut self) {
        let Self { trees, best, .. } = self;
        let search = self.search.get_or_insert_with(|| Search {
            editor: Editor::new(&trees.language.parser().grammar, best),
            stage: Stage::FIRST,
            node: 0,
            untried: None,
            has_progressed: false,
            is_over: false,
            seen: HashSet::new(),
        });
        self.trial = std::iter::from_fn(|| search.next(best)).find(|tree| trees.has_text(tree));
    }
}

impl<T: Debug + 'static> ValueTree for Shrinking<T> {
    type Value = T;

    fn current(&self) -> T {
        self.trial.as_ref().unwrap_or(&self.best).build(self.trees.language)
    }

    /// proptest calls this when the current tree fails.
    fn simplify(&mut self) -> bool {
        if let (Some(trial), Some(search)) = (self.trial.take(), &mut self.search) {
            (self.best, search.untried, search.has_progressed) = (trial, None, true);
        }
        self.next_trial();
        self.trial.is_some()
    }

    /// proptest calls this when the current tree passes. After the last trial, the best is current again.
    fn complicate(&mut self) -> bool {
        let had_trial = self.trial.is_some();
        if had_trial {
            self.next_trial();
        }
        had_trial
    }
}
