//! Matches that need no `_` arm.

use crate::languages::{Expr, Nat, Stmt, expr, nat, stmt};
use conctype::{Assoc, concrete};

#[concrete]
fn constructors_and_quotations(n: &Nat) -> u8 {
    match n {
        Nat::Zero => 0,
        nat!(s #(Nat::Zero)) => 1,
        Nat::Succ(nat!(s z)) => 2,
        nat!(s s #(Nat::Succ(..))) => 3,
    }
}

#[concrete]
fn standard_types(n: Result<Option<&Nat>, &[Nat]>, flag: bool) -> u8 {
    match (n, flag) {
        (Ok(None), _) => 0,
        (Ok(Some(nat!(z))), true) => 1,
        (Ok(Some(nat!(s #_))), _) => 2,
        (Err([] | [nat!(z), ..]), true) => 3,
        (Err([.., nat!(s #_)] | [nat!(s #_), .., nat!(z)]), true) => 4,
        (_, false) => 5,
    }
}

struct Weighted {
    weight: u8,
    numbers: [Nat; 2],
}

#[concrete]
fn types_that_only_the_compiler_knows(assoc: Assoc, weighted: &Weighted) -> u8 {
    use Assoc::{Left, None, Right};
    match (assoc, weighted) {
        (Left | Right, Weighted { numbers: [nat!(z), _], .. }) => 0,
        (None, Weighted { weight: 0..=9, numbers: [nat!(z), _] }) => 1,
        (None, Weighted { weight: 10..=255, numbers: [nat!(z), _] }) => 2,
        (_, Weighted { numbers: [nat!(s #_), _], .. }) => 3,
    }
}

#[concrete]
fn ranges(s: &Stmt) -> u8 {
    match s {
        stmt!(return #(..0)) => 0,
        stmt!(return 0) | stmt!(return) => 1,
        stmt!(return #(1..=9_223_372_036_854_775_807)) => 2,
        Stmt::Set { value: true, .. } | stmt!(#_ := false) => 3,
        Stmt::Goto(..) | Stmt::If { .. } | Stmt::Use(..) | Stmt::Mark(..) | stmt!({#_; #.._}) => 4,
    }
}

#[test]
fn complete_matches_choose_the_right_arm() {
    let numbers = [nat!(z), nat!(s z), nat!(s s z), nat!(s s s z)];
    assert_eq!(numbers.each_ref().map(constructors_and_quotations), [0, 1, 2, 3]);
    let values = [Ok(None), Ok(Some(&numbers[0])), Ok(Some(&numbers[1])), Err(&numbers[..]), Err(&numbers[1..])];
    assert_eq!(values.map(|value| standard_types(value, true)), [0, 1, 2, 3, 4]);
    let weighted = Weighted { weight: 10, numbers: [nat!(z), nat!(z)] };
    assert_eq!([Assoc::Left, Assoc::None].map(|assoc| types_that_only_the_compiler_knows(assoc, &weighted)), [0, 2]);
    let statements = [stmt!(return #(-1)), stmt!(return), stmt!(return 5), stmt!(x := true), stmt!({use})];
    assert_eq!(statements.each_ref().map(ranges), [0, 1, 2, 3, 4]);
}

/// If these names were taken for Rust's own, the last arms would be reported as unreachable.
#[test]
#[concrete]
fn names_of_the_language_are_not_those_of_rust() {
    let kind = |e: &Expr| match e {
        expr!(true) | expr!(false) => 0,
        expr!(-Some) | expr!(-None) => 1,
        expr!(#(_: Ident)) => 2,
        expr!(-#(_: Ident)) => 3,
        _ => 4,
    };
    assert_eq!([expr!(false), expr!(-None), expr!(x), expr!(-x)].each_ref().map(kind), [0, 1, 2, 3]);
}

#[test]
#[should_panic(expected = "empty `+` sequence")]
fn a_tree_outside_the_language_is_reported() {
    ranges(&Stmt::Block(Vec::new().into(), conctype::Span::default()));
}
