//! What can be matched, and how it is borrowed.

use crate::languages::{Expr, Nat, expr, nat};
use conctype::{Node, concrete};
use std::cell::{Cell, RefCell};
use std::rc::Rc;

#[test]
#[concrete]
fn a_sort_behind_any_pointers() {
    let mut e = expr!(-1);
    let (node, boxed, counted) = (Node::new(e.clone()), Box::new(e.clone()), Rc::new(e.clone()));
    assert!(matches!(e, expr!(-1)) && matches!(&e, expr!(-1)) && matches!(&&e, expr!(-1)));
    assert!(matches!(&mut e, expr!(-1)) && matches!(&e, &expr!(-1)));
    assert!(matches!(node, expr!(-1)) && matches!(&node, expr!(-1)) && matches!(*node, expr!(-1)));
    assert!(matches!(boxed, expr!(-1)) && matches!(&counted, expr!(-1)));
    assert!(matches!(RefCell::new(e.clone()).borrow(), expr!(-1)));
    assert!(matches!((&e, node, &boxed), (expr!(-1), expr!(-#_), expr!(#_))));
    assert!(matches!("-1".parse(), Ok(expr!(-1))));
}

#[test]
#[concrete]
fn a_call_is_made_once() {
    let calls = Cell::new(0);
    let next = || {
        calls.set(calls.get() + 1);
        expr!(1 + 2)
    };
    let right = match next() {
        expr!(#_ * #b) | expr!(0 + #b) => b.to_string(),
        expr!(#a + #a) => a.to_string(),
        expr!(#_ + #b) => format!("right {b}"),
        _ => String::new(),
    };
    assert_eq!((right.as_str(), calls.get()), ("right 2", 1));
    if let expr!(0 + #a) | expr!(#a + 2) = next() {
        assert_eq!(*a, expr!(1));
    }
    let (expr!(0 + #_) | expr!(#_ + 2)): Expr = [next()][next().to_string().len() - 5] else { panic!() };
    assert_eq!(calls.get(), 4);
}

#[concrete]
#[expect(clippy::trivially_copy_pass_by_ref)]
fn leftmost<'a>(e: &&'a Expr, other: &'a Node<Expr>) -> &'a Expr {
    if let expr!(-#a) = other {
        return a;
    }
    let (expr!(#a + #_) | expr!(#a * #_)) = e else { return e };
    match (a, Some(other)) {
        (whole @ expr!(#_ + #_), Some(expr!(0))) => leftmost(&whole, other),
        (expr!(f(#first, #.._)), _) | (_, Some(expr!(#first!))) => first,
        _ => a,
    }
}

#[test]
fn borrows_live_as_long_as_the_tree() {
    let (e, zero) = (expr!(f(x, y) + 2 + 3), Node::new(expr!(0)));
    let found = leftmost(&&e, &zero);
    assert_eq!(*found, expr!(x));
}

#[concrete]
fn strip(e: &mut Expr) {
    while let expr!(--#a) = e {
        *e = a.clone();
    }
    match e {
        expr!(#a + 0) => *e = a.clone(),
        Expr::Num(n) => *n += 1,
        whole @ expr!(#_ * 0) => *whole = expr!(0),
        _ => {}
    }
}

#[test]
fn a_mutable_scrutinee_can_be_assigned() {
    let mut all = [expr!(----x), expr!(--(y + 0)), expr!(4), expr!(x * 0)];
    all.iter_mut().for_each(strip);
    assert_eq!(all, [expr!(x), expr!(y), expr!(5), expr!(0)]);
}

#[test]
#[concrete]
fn an_owned_scrutinee_can_be_moved() {
    let keep = |pair: (String, Expr)| match pair {
        (name, expr!(0)) => name,
        (_, whole @ expr!(#_ + #_)) => Node::new(whole).to_string(),
        (mut name, expr!(-#a) | expr!(#a!)) => {
            name += &a.to_string();
            name
        }
        (ref name, ref other @ expr!(1)) => format!("{name}{other}"),
        (_, other) => other.to_string(),
    };
    let all = [expr!(0), expr!(1 + 2), expr!(3!), expr!(1), expr!(y)].map(|e| keep(("n".to_owned(), e)));
    assert_eq!(all, ["n", "1 + 2", "n3", "n1", "y"]);

    let mut pair = (1, expr!(-x));
    if let (ref mut count, expr!(-#_)) = pair {
        *count += 1;
    }
    let (mut count, expr!(-#_)) = pair else { panic!() };
    count += 1;
    assert_eq!((count, pair.0), (3, 2));
}

struct Rule {
    name: &'static str,
    left: Expr,
    weight: Option<Box<Nat>>,
}

enum Step<'a> {
    Apply(&'a Rule, Nat),
    Many { all: &'a [Expr] },
}

#[concrete]
fn describe(step: &Step) -> String {
    match step {
        Step::Apply(Rule { name, left: expr!(-#a), weight: Some(nat!(z)) }, nat!(s #n)) => format!("{name} {a} {n}"),
        Step::Apply(Rule { left: expr!(#a), .. }, ..) => a.to_string(),
        Step::Many { all: [expr!(#a + #_), rest @ .., expr!(#a)] } => format!("{a} {}", rest.len()),
        Step::Many { all: [] | [expr!(0)] } => "nothing".to_owned(),
        Step::Many { .. } => "many".to_owned(),
    }
}

#[test]
fn structs_enums_and_slices() {
    let rule = Rule { name: "r", left: expr!(-x), weight: Some(Box::new(nat!(z))) };
    assert_eq!(describe(&Step::Apply(&rule, nat!(s z))), "r x z");
    assert_eq!(describe(&Step::Apply(&rule, nat!(z))), "-x");
    assert_eq!(describe(&Step::Many { all: &[expr!(y + 1), expr!(2), expr!(y)] }), "y 1");
    assert_eq!(describe(&Step::Many { all: &[expr!(y + 1), expr!(x)] }), "many");
    assert_eq!(describe(&Step::Many { all: &[expr!(0)] }), "nothing");
}

#[test]
#[concrete]
fn names_refer_into_the_tree_itself() {
    let e = expr!(f(1, 2) + x);
    let Expr::Add(left, right) = &e else { panic!() };
    let Expr::Call(_, arguments) = &**left else { panic!() };
    let expr!(f(#_, #..rest) + #b) = &e else { panic!() };
    assert!(std::ptr::eq(b, &raw const **right) && std::ptr::eq(rest, &raw const arguments[1..]));
}

#[test]
#[concrete]
fn temporaries_end_where_they_always_do() {
    let cell = RefCell::new(expr!(1));
    if let expr!(-#a) = cell.borrow() {
        panic!("{a}");
    } else {
        *cell.borrow_mut() = expr!(-2);
    }
    let owned = match expr!(-3) {
        ref whole @ expr!(-#a) => &format!("{whole} {a}"),
        _ => &String::new(),
    };
    assert_eq!(owned, "-3 3");
    match *cell.borrow() {
        expr!(-#a) => assert_eq!(*a, expr!(2)),
        _ => panic!(),
    }
}
