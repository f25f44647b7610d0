//! The standard traits of sorts and errors.

use crate::{Expr, expr, parse, refusal};
use conctype::{Node, ParseError, PrintError, Seq};
use std::collections::HashSet;

#[test]
fn debug_is_that_of_a_derive() {
    #[derive(Debug)]
    #[allow(dead_code, reason = "only `Debug` reads the fields")]
    enum Plain {
        Num(i64),
        Var(&'static str),
        List(Vec<Plain>),
        Add(Box<Plain>, Box<Plain>),
    }
    let plain = Plain::Add(Plain::Num(10).into(), Plain::List(vec![Plain::Var("x"), Plain::List(vec![])]).into());
    let tree = expr!(10 + [x, []]);
    assert_eq!(format!("{tree:?} {tree:#?} {tree:x?}"), format!("{plain:?} {plain:#?} {plain:x?}"));
}

#[test]
fn equal_trees_hash_alike_and_others_differ() {
    let texts = ["[[1], 2]", "[[1, 2]]", "[1, 2]", "[2, 1]", "1 + 2", "1 - 2", "a", "\"a\""];
    let set: HashSet<Expr> = texts.iter().chain(&texts).map(|text| parse(text)).collect();
    assert_eq!(set.len(), texts.len());
}

#[test]
fn a_clone_shares_its_subtrees() {
    let tree = expr!(-(1 + 2));
    let (Expr::Neg(clone), Expr::Neg(original)) = (tree.clone(), tree) else { panic!("both are negations") };
    assert!(Node::ptr_eq(&clone, &original));
}

#[test]
fn trees_and_errors_cross_threads() {
    fn is_shareable<T: Send + Sync + 'static>() {}
    is_shareable::<(Expr, Node<Expr>, Seq<Expr>, ParseError, PrintError)>();

    let (shared, error) = (parse("1 + 2"), Box::<dyn std::error::Error + Send + Sync>::from(refusal("]")));
    std::thread::scope(|scope| {
        for n in 0..4 {
            let (shared, error) = (&shared, &error);
            scope.spawn(move || {
                assert_eq!(parse(&format!("({shared}) * {n}")), expr!(#shared * #n));
                assert!(error.to_string().starts_with("1:1: "));
            });
        }
    });
}
