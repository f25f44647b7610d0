//! Samples of generated types.

use crate::languages::imperative::{Expr, Stmt};
use crate::languages::trees::{BitRose, BitTree, Forest};
use crate::stack::on_small_stack;
use conctype::{Sort, Term, print, sample};
use std::collections::HashSet;
use std::mem::discriminant;

/// Samples, each checked to print and parse back.
fn samples<T: Sort>(size: usize) -> Vec<T> {
    let trees: Vec<T> = (0..100).map(|seed| sample(seed, size)).collect();
    for tree in &trees {
        assert_eq!(print(tree).unwrap().parse().as_ref(), Ok(tree));
    }
    trees
}

fn variants<S: Term>(trees: &[impl Term]) -> usize {
    trees.iter().flat_map(Term::descendants::<S>).map(discriminant).collect::<HashSet<_>>().len()
}

#[test]
fn every_variant_of_every_sort_turns_up() {
    let programs = samples::<Stmt>(20);
    assert_eq!((variants::<Stmt>(&programs), variants::<Expr>(&programs)), (4, 6));
    let statements = || programs.iter().flat_map(Term::descendants::<Stmt>);
    assert!(statements().any(|s| matches!(s, Stmt::If(_, _, None, _))));
    assert!(statements().any(|s| matches!(s, Stmt::If(_, _, Some(_), _))));
    assert!(statements().any(|s| matches!(s, Stmt::Block(body, _) if body.is_empty())));
    assert!(statements().any(|s| matches!(s, Stmt::Return(Some(values), _) if values.len() > 2)));
}

#[test]
fn instances_of_polymorphic_sorts_have_samples() {
    assert_eq!(variants::<BitTree>(&samples::<BitTree>(15)), 2);
    assert_eq!(variants::<BitTree>(&samples::<Forest>(15)), 2);
    assert!(samples::<BitRose>(30).iter().collect::<HashSet<_>>().len() > 90);
}

#[test]
fn a_sample_has_the_spans_of_a_quotation() {
    assert!(sample::<Stmt>(1, 50).descendants::<Expr>().all(|e| e.span() == (0..0)));
}

#[test]
fn declared_tokens_get_valid_texts() {
    conctype::conctype! {
        token Colour = r"#[0-9a-f]{6}";
        sort Palette { Palette = {Colour " "}+; }
    }
    for Palette::Palette(colours) in samples::<Palette>(5) {
        assert!(colours.iter().all(|colour| colour.len() == 7 && u32::from_str_radix(&colour[1..], 16).is_ok()));
    }
}

#[test]
fn a_deep_sample_needs_no_stack() {
    conctype::conctype! {
        sort Nat { Zero = "z"; Succ = "s " Nat; }
    }
    on_small_stack(|| assert!((90_000..110_000).contains(&sample::<Nat>(0, 100_000).descendants::<Nat>().count())));
}
