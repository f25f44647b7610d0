//! Shrinking, in random grammars.

use crate::support::grammars;
use crate::support::language::Dynamic;
use crate::support::rng::{Rng, seeds};
use crate::support::tree::Tree;
use expr_core::run_time::reflection::reflect::Reflect;
use expr_core::{Term, print, strategy};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;

fn size(tree: &Tree) -> usize {
    tree.descendants::<Tree>().count()
}

/// Shrinks a tree of each grammar, for a test that fails on the trees that have the production of its last node.
fn survey(grammar: impl Fn(&mut Rng) -> &'static Dynamic) {
    let (mut runner, mut shrunk) = (TestRunner::deterministic(), 0);
    for seed in seeds(25) {
        let source = &grammar(&mut Rng::new(seed)).source;
        let mut value = strategy::<Tree>(20).new_tree(&mut runner).unwrap();
        let first = value.current();
        let culprit = first.descendants::<Tree>().last().unwrap().production;
        let fails = |tree: &Tree| tree.descendants::<Tree>().any(|node| node.production == culprit);
        let mut goes_on = value.simplify();
        while goes_on {
            let trial = value.current();
            assert!(print(&trial).is_ok() && size(&trial) <= size(&first), "{trial:?} in\n{source}");
            goes_on = if fails(&trial) { value.simplify() } else { value.complicate() };
        }
        let last = value.current();
        let could_stand_in = |node: &&Tree| node.__sort() == last.__sort() && print(*node).is_ok();
        assert!(fails(&last), "{last:?} in\n{source}");
        assert!(!last.descendants::<Tree>().skip(1).filter(could_stand_in).any(fails), "{last:?} in\n{source}");
        shrunk += usize::from(size(&last) < size(&first));
    }
    assert!(shrunk > 5, "{shrunk}");
}

#[test]
fn every_trial_has_a_text_and_no_subtree_of_the_last_fails() {
    survey(grammars::any_distfix);
    survey(grammars::many_sorted);
    survey(grammars::free_form);
    survey(grammars::limited);
    survey(grammars::decorated);
}
