//! Sequences and optional parts, with `#..` and `#?`.

use crate::languages::{Expr, Stmt, expr, stmt};
use conctype::{Ident, Node, Seq, conctype};
use std::collections::{BTreeSet, VecDeque};

#[test]
fn sequences_take_text_and_single_elements() {
    let x = expr!(1 + 2);
    assert_eq!(expr!([]), Expr::List(Vec::new().into()));
    assert_eq!(expr!([#x]), Expr::List(vec![x.clone()].into()));
    assert_eq!(expr!([#x, 3,]), Expr::List(vec![x, expr!(3)].into()));
}

#[test]
fn any_collection_is_borrowed() {
    let wanted = expr!([1, 2]);
    let mut vector = vec![expr!(1), expr!(2)];
    let (array, slice, seq) = ([1, 2], &vector[..], Seq::from(vector.clone()));
    let (set, deque, boxed) = (BTreeSet::from([2u8, 1]), VecDeque::from([1i64, 2]), Box::<[_]>::from(slice));
    let (references, nodes) = (Vec::from_iter(slice), Vec::from_iter(slice.iter().cloned().map(Node::new)));
    let (twice, shared) = (&&seq, std::rc::Rc::<[Expr]>::from(slice));
    let trees = [expr!([#..vector]), expr!([#..array]), expr!([#..slice]), expr!([#..seq]), expr!([#..set])];
    assert_eq!(trees, [(); 5].map(|()| wanted.clone()));
    let trees = [expr!([#..deque]), expr!([#..boxed]), expr!([#..references]), expr!([#..nodes]), expr!([#..twice])];
    assert_eq!(trees, [(); 5].map(|()| wanted.clone()));
    assert_eq!(expr!([#..shared]), wanted);

    let (unique, some) = (&mut vector, Some(3));
    assert_eq!(expr!([#..unique, #..some]), expr!([1, 2, 3]));
}

#[test]
fn any_iterable_is_taken() {
    let (xs, x) = (vec![expr!(a), expr!(b)], expr!(c));
    let tree = expr!([#..(1..3), #..(xs.iter().rev()), 0, #..(&xs[1..]), #..([&x]), #..("p q".split(' ')), #..(xs),]);
    assert_eq!(tree.to_string(), "[1, 2, b, a, 0, b, c, p, q, a, b]");
}

#[test]
fn a_sequence_of_tokens_takes_splices() {
    let (names, strings, last) = ([Ident::from("a")], vec!["b".to_owned()], "d");
    assert_eq!(stmt!(use #..names #..strings c #last), stmt!(use a b c d));
    assert_eq!(expr!([#..(names: Expr)]), expr!([a]));
}

#[test]
fn an_empty_splice_leaves_no_separator() {
    let none: [Stmt; 0] = [];
    assert_eq!(stmt!({ #..none; 1; #..none; #..none }), stmt!({ 1 }));
}

#[test]
#[should_panic(expected = "`+` sequence of `Stmt::Block`")]
fn an_empty_plus_sequence_names_its_production() {
    let none: [Stmt; 0] = [];
    let _ = stmt!({ #..none; #..(none.iter()) });
}

#[test]
fn an_option_fills_or_omits_a_part() {
    let one = expr!(1);
    let (owned, borrowed, node, number) = (Some(one.clone()), Some(&one), Some(Node::new(one.clone())), Some(1));
    let (reference, absent) = (&owned, None::<Expr>);
    let filled = [stmt!(return #?owned), stmt!(return #?borrowed), stmt!(return #?node), stmt!(return #?number)];
    assert_eq!(filled, [(); 4].map(|()| stmt!(return 1)));
    assert_eq!([stmt!(return #?reference), stmt!(return #?(number.map(|n| n * n)))], filled[..2]);
    assert_eq!(stmt!(return #?absent), Stmt::Return(None));
    assert_eq!(stmt!(return #one), Stmt::Return(node));
}

conctype! {
    sort Name { Name = Ident; }
    sort Item {
        Nested = "nested" ("(" Name? ")")?;
        Arguments = "call" ("(" {Name ", "}* ")")?;
        Numbers = "numbers" (":" Int+)?;
        Bounds = Int? ".." Int?;
    }
}

#[test]
fn optional_parts_nest() {
    let x = Node::new(name!(x));
    assert_eq!(item!(nested), Item::Nested(None));
    assert_eq!(item!(nested()), Item::Nested(Some(None)));
    assert_eq!(item!(nested(x)), Item::Nested(Some(Some(x.clone()))));
    let inner = Some(name!(x));
    assert_eq!(item!(nested(#?inner)), item!(nested(#x)));
    for outer in [None, Some(None), Some(Some(x))] {
        assert_eq!(item!(nested #?outer), Item::Nested(outer));
    }
}

#[test]
fn a_sequence_is_optional() {
    assert_eq!(item!(call), Item::Arguments(None));
    assert_eq!(item!(call()), Item::Arguments(Some(Vec::new().into())));
    let names = vec![name!(a), name!(b)];
    let (slice, vector, seq) = (Some(&names[..]), Some(names.clone()), Some(Seq::from(names.clone())));
    let trees = [item!(call(#..names)), item!(call #?slice), item!(call #?vector), item!(call #?seq)];
    assert_eq!(trees, [(); 4].map(|()| item!(call(a, b))));
    assert_eq!(item!(numbers #?(Some([1, 2]))), item!(numbers: 1 2));
}

#[test]
#[should_panic(expected = "`+` sequence of `Item::Numbers`")]
fn an_optional_plus_sequence_cannot_be_filled_with_nothing() {
    let _ = item!(numbers #?(Some(Vec::<i64>::new())));
}

#[test]
fn optional_tokens_are_told_apart_by_place() {
    let (low, high) = (None::<i64>, Some(2));
    assert_eq!(item!(#?low .. #?high), Item::Bounds(None, Some(2)));
    assert_eq!(item!(1..), Item::Bounds(Some(1), None));
}
