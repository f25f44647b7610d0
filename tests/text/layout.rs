//! `pretty`.

use crate::{Expr, expr, parse};
use conctype::{pretty, sample};

#[test]
fn a_production_breaks_only_if_it_does_not_fit() {
    let tree = expr!(let a = 1 in let b = 2 in a + b);
    assert_eq!(pretty(&tree, 31), "let a = 1 in let b = 2 in a + b");
    assert_eq!(pretty(&tree, 30), "let a = 1 in\n    let b = 2 in a + b");
    assert_eq!(pretty(&tree, 21), "let a = 1 in\n    let b = 2 in\n        a + b");
}

#[test]
fn a_sequence_breaks_at_all_its_separators() {
    assert_eq!(pretty(&expr!([1, [2, 3], 4]), 12), "[1,\n    [2, 3],\n    4]");
}

#[test]
fn the_text_that_trails_a_production_counts() {
    let tree = expr!([1, 2] + 345);
    assert_eq!(pretty(&tree, 12), "[1, 2] + 345");
    assert_eq!(pretty(&tree, 11), "[1,\n    2] + 345");
}

#[test]
fn indentation_stops_at_1024_columns() {
    let text = pretty(&(0..300).fold(expr!(x), |e, _| expr!(let x = 1 in #e)), 0);
    let indents: Vec<usize> = text.lines().map(|line| line.len() - line.trim_start().len()).collect();
    assert_eq!(indents, Vec::from_iter((0..=300).map(|depth| 1024.min(4 * depth))));
}

#[test]
fn layout_never_changes_the_tree() {
    for seed in 0..200 {
        let tree: Expr = sample(seed, 30);
        assert_eq!(pretty(&tree, usize::MAX), tree.to_string());
        for width in [0, 20, 60] {
            assert_eq!(parse(&pretty(&tree, width)), tree);
        }
    }
}
