//! Each kind of field in each kind of place, and what can be spliced there.

use conctype::{concrete, conctype};
use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq)]
#[allow(clippy::vec_box)]
enum Tree {
    Leaf(i64),
    Name(String),
    Pointers(Box<Tree>, Rc<Tree>, Arc<Tree>),
    Slices(Vec<Tree>, Box<[i64]>, Rc<[String]>),
    Boxes(Vec<Box<Tree>>),
    Queue(Option<VecDeque<Tree>>),
    Options(Option<Box<Tree>>, Option<i64>, Option<Vec<Tree>>),
    Flags(bool, Option<bool>),
}

conctype! {
    #[complete]
    extern sort Tree {
        Leaf = Int;
        Name = Ident;
        Pointers = "<" Tree ", " Tree ", " Tree ">";
        Slices = "[" {Tree ", "}* "; " Int* (" ." Ident)+ "]";
        Boxes = "{" #[indexed] {Tree ", "}* "}";
        Queue = "queue" ("(" #[indexed] {Tree ", "}+ ")")?;
        Options = "if" (" a " Tree)? (" b " Int)? (" c " {Tree ", "}*)? " end";
        Flags = "pub "? "fn" ("(" "mut"? ")")?;
    }
}

#[concrete]
fn total(tree: &Tree) -> i64 {
    match tree {
        tree!(#(n: Int)) => *n,
        tree!(#(name: Ident)) => name.len() as i64,
        tree!(<#a, #b, #c>) => total(a) + total(b) + total(c),
        tree!([#..trees; #..(numbers: Int) #..(names: Ident)]) => {
            trees.iter().map(total).sum::<i64>() + numbers.iter().sum::<i64>() + names.len() as i64
        }
        tree!({}) => 0,
        tree!({#only}) => total(only),
        tree!({#first, #..between, #last}) => total(first) + 10 * between.map(total).sum::<i64>() + 100 * total(last),
        tree!(queue #?all) => all.map_or(-1, |all| all.len() as i64),
        tree!(if #?a #?(b: Int) c #..c end) => a.map_or(0, total) + b.unwrap_or(&0) + c.len() as i64,
        tree!(if a #_ #?(_: Int) end) | tree!(if #?(_: Int) end) => -2,
        tree!(#?public fn #?inner) => i64::from(public) + inner.map_or(0, |is_mut| 2 + 2 * i64::from(is_mut)),
    }
}

#[test]
fn text_quotations_and_patterns_agree() {
    let cases = [
        (tree!(<1, two, <3, 4, 5>>), "<1, two, <3, 4, 5>>", 16),
        (tree!([1, 2; 3 4 .x .y]), "[1, 2; 3 4 .x .y]", 12),
        (tree!({1, 2, 3, {4}}), "{1, 2, 3, {4}}", 451),
        (tree!(queue(1, queue)), "queue(1, queue)", 2),
        (tree!(if a 1 b 2 c x, y end), "if a 1 b 2 c x, y end", 5),
        (tree!(if end), "if end", -2),
        (tree!(pub fn (mut)), "pub fn(mut)", 5),
    ];
    for (tree, text, wanted) in cases {
        assert_eq!((TreeSyntax::parse(text).as_ref(), total(&tree)), (Ok(&tree), wanted), "{text}");
        assert_eq!(TreeSyntax::print(&tree).as_deref(), Ok(text));
    }
}

#[test]
#[concrete]
fn what_a_pattern_binds_can_be_spliced() {
    for seed in 0..300 {
        let tree = TreeSyntax::sample(seed, 6);
        let again = match &tree {
            tree!(#(n: Int)) => tree!(#n),
            tree!(#(name: Ident)) => tree!(#name),
            tree!(<#a, #b, #c>) => tree!(<#a, #(b), #(c.clone())>),
            tree!([#..a; #..(b: Int) #..(c: Ident)]) => tree!([#..a; #..(b: Int) #..(c: Ident)]),
            tree!({#..all}) => tree!({#..all}),
            tree!(queue #?all) => tree!(queue #?all),
            tree!(if #?a #?(b: Int) #?c end) => tree!(if #?a #?(b: Int) #?c end),
            tree!(#?public fn #?inner) => tree!(#?public fn #?inner),
        };
        assert_eq!(again, tree);
    }
}

#[test]
fn a_value_is_spliced_through_pointers_and_chains() {
    let (boxed, shared, word) = (Box::new(tree!(1)), &Rc::new(tree!(2)), String::from("w"));
    assert_eq!(tree!(<#boxed, #shared, #(boxed)>), tree!(<1, 2, 1>));
    assert_eq!(tree!({#word, #("x"), #(1 + 2), #..(4..6)}), tree!({w, x, 3, 4, 5}));
}

#[test]
#[concrete]
fn an_indexed_sequence_can_be_repeated_and_reversed() {
    assert!(matches!(tree!(<{1, 2}, {0, 1, 2}, x>), tree!(<{#..a}, {0, #..a}, #_>)));
    let tree!({#_, #..rest}) = &tree!({1, 2, 3}) else { panic!("it has a first element") };
    assert_eq!(format!("{rest:?}"), "[Leaf(2), Leaf(3)]");
    assert_eq!(tree!({#..(rest.rev())}), tree!({3, 2}));
}

#[test]
#[should_panic = "leaves the `+` sequence of `Tree::Queue` with no element"]
fn an_empty_splice_cannot_fill_a_sequence_that_needs_an_element() {
    let none: Vec<Tree> = Vec::new();
    tree!(queue(#..none));
}

#[test]
fn a_long_quotation_is_built_in_parts() {
    let (x, n) = (tree!(1), 1);
    let long = tree! {{
        {{1, 1, 1, 1, 1, 1, 1, 1, 1, #x}, {1, 1, 1, 1, 1, 1, 1, 1, 1, #(n: Int)}, {1, 1, 1, 1, 1, 1, 1, 1, 1, 1}, {1}},
        {{1, 1, 1, 1, 1, 1, 1, 1, 1, #x}, {1, 1, 1, 1, 1, 1, 1, 1, 1, 1}, {1, 1, 1, 1, 1, 1, 1, 1, 1, 1}, {1}}
    }};
    assert_eq!(TreeSyntax::print(&long).unwrap().matches('1').count(), 62);
}
