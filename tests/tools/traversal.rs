//! `descendants`, `rewrite` and `normalize`.

use crate::languages::imperative::{Expr, Stmt, expr, stmt};
use crate::languages::trees::{Bit, BitRose, Forest, List, Rose, Tree};
use crate::stack::on_small_stack;
use conctype::{Node, Term, concrete, sample};

const MILLION: usize = 1_000_000;

#[concrete]
fn fold(e: &Expr) -> Option<Expr> {
    match e {
        expr!(#(a: Int) + #(b: Int)) => Some(expr!(#(a.wrapping_add(*b)))),
        expr!(#a * 1) | expr!(--#a) => Some(a.clone()),
        _ => None,
    }
}

#[concrete]
fn distribute(e: &Expr) -> Option<Expr> {
    match e {
        expr!(#a * (#b + #c)) => Some(expr!(#a * #b + #a * #c)),
        _ => None,
    }
}

fn flip(bit: &Bit) -> Option<Bit> {
    Some(if *bit == Bit::On { Bit::Off } else { Bit::On })
}

fn texts<'a, T: ToString + 'a>(trees: impl Iterator<Item = &'a T>) -> Vec<String> {
    trees.map(T::to_string).collect()
}

#[test]
fn descendants_come_parents_first_through_other_sorts_sequences_and_optional_parts() {
    let program = stmt!({ a := 1 + do b := 2 done; if c then return else return(3, -4) end });
    let expressions = ["1 + do b := 2 done", "1", "do b := 2 done", "2", "c", "3", "-4", "4"];
    assert_eq!(texts(program.descendants::<Expr>()), expressions);
    assert_eq!(program.descendants::<Stmt>().count(), 6);
    assert!(std::ptr::eq(program.descendants::<Stmt>().next().unwrap(), &program));
    assert_eq!(program.descendants::<Bit>().count(), 0);
}

#[test]
fn rewrite_visits_each_node_once_children_first() {
    let mut visited = Vec::new();
    let result = stmt!(if (1 + 2) + 3 then {} else return(x * 1) end).rewrite(|e: &Expr| {
        visited.push(e.to_string());
        fold(e)
    });
    assert_eq!(result, stmt!(if 6 then {} else return(x) end));
    assert_eq!(visited, ["1", "2", "1 + 2", "3", "3 + 3", "x", "1", "x * 1"]);
}

#[test]
fn rewrite_leaves_what_a_rule_made_and_normalize_goes_on_into_it() {
    let program = stmt!({ r := k * (a + (b + c)) });
    assert_eq!(program.rewrite(distribute), stmt!({ r := k * a + k * (b + c) }));
    assert_eq!(program.normalize(2, distribute), Ok(stmt!({ r := k * a + (k * b + k * c) })));
    let error = program.normalize(1, distribute).unwrap_err();
    assert_eq!(error.to_string(), "no normal form within the limit of 1 rewrite step");
    assert_eq!(program.normalize(0, fold), Ok(program));
}

#[test]
fn normalize_agrees_with_rewriting_until_nothing_changes() {
    let mut changed = 0;
    for seed in 0..300 {
        let program: Stmt = sample(seed, 40);
        let rule = |e: &Expr| fold(e).or_else(|| distribute(e));
        let normal = program.normalize(100_000, rule).unwrap();
        assert!(normal.descendants::<Expr>().all(|e| rule(e).is_none()), "{program}");
        // `fold` makes no new subtrees, so one pass finds its normal form.
        assert_eq!(program.normalize(100, fold), Ok(program.rewrite(fold)), "{program}");
        changed += usize::from(normal != program);
    }
    assert!(changed > 100, "{changed}");
}

#[test]
fn what_is_untouched_stays_shared_and_keeps_its_span() {
    let text = "{ a := x + y; b := (u + v) * (1 + 2); return(z) }";
    let before: Stmt = text.parse().unwrap();
    for after in [before.rewrite(fold), before.normalize(10, fold).unwrap()] {
        assert_eq!(after, stmt!({ a := x + y; b := (u + v) * 3; return(z) }));
        let is_shared = |e: &&Expr| before.descendants::<Expr>().any(|old| std::ptr::eq(old, *e));
        assert_eq!(texts(after.descendants::<Expr>().filter(is_shared)), ["x + y", "x", "y", "u + v", "u", "v", "z"]);
        let spans: Vec<&str> = after.descendants::<Expr>().map(|e| &text[e.span()]).collect();
        assert_eq!(spans, ["x + y", "x", "y", "(u + v) * (1 + 2)", "u + v", "u", "v", "1 + 2", "z"]);
        assert_eq!(&text[after.span()], text);
    }

    let same = before.rewrite(|_: &Expr| None);
    assert!(same.descendants::<Stmt>().zip(before.descendants::<Stmt>()).skip(1).all(|(a, b)| std::ptr::eq(a, b)));
}

#[test]
fn polymorphic_sorts_are_passed_through() {
    let forest: Forest = "forest [.o ^ .i, .i] and .7".parse().unwrap();
    assert_eq!(texts(forest.descendants::<Bit>()), ["o", "i", "i"]);
    assert_eq!(texts(forest.descendants::<Tree<Bit>>()), [".o ^ .i", ".o", ".i", ".i"]);
    assert_eq!(texts(forest.descendants::<Tree<i64>>()), [".7"]);
    assert_eq!(forest.rewrite(flip).to_string(), "forest [.i ^ .o, .o] and .7");

    let rose: BitRose = "o [i [], i [o []]]".parse().unwrap();
    assert_eq!(rose.descendants::<BitRose>().count(), 4);
    assert_eq!(rose.rewrite(flip), "i [o [], o [i []]]".parse().unwrap());
}

#[test]
fn a_type_argument_from_outside_the_language_is_a_leaf() {
    let rose = |label: char, children: Vec<Rose<char>>| Rose::Rose(label.into(), List::Of(children.into()).into());
    let tree = rose('a', vec![rose('b', vec![rose('c', vec![])])]);
    let upper = tree.rewrite(|Rose::Rose(label, children): &Rose<char>| {
        Some(Rose::Rose(label.to_ascii_uppercase().into(), children.clone()))
    });
    assert_eq!(upper.descendants().map(|Rose::<char>::Rose(label, _)| **label).collect::<String>(), "ABC");
}

#[test]
fn a_sort_of_another_language_is_found_as_a_type_argument() {
    let list = List::Of([expr!(1 + 2), expr!(do x := 3 + 4 done)].into());
    assert_eq!(list.descendants::<Expr>().count(), 7);
    assert_eq!(list.rewrite(fold), List::Of([expr!(3), expr!(do x := 7 done)].into()));
}

#[test]
fn the_polymorphic_sorts_of_that_language_are_passed_through_too() {
    conctype::conctype! {
        sort Outer { Nil = "nil"; Of = Boxed<Inner>; }
        sort Inner { In = "in " Outer; }
        sort Boxed<T> { Boxed = "box " T; }
    }
    let list = List::Of([outer!(box in box in nil)].into());
    assert_eq!(list.descendants::<Outer>().count(), 3);
    let deeper = list.rewrite(|outer: &Outer| (*outer == Outer::Nil).then(|| outer!(box in nil)));
    assert_eq!(deeper.descendants::<Outer>().count(), 4);
}

#[test]
fn an_opaque_value_is_not_entered() {
    conctype::conctype! {
        opaque Foreign = Expr;
        sort Note { Note = "note " Foreign Foreign* Int*; }
    }
    let note = Note::Note(expr!(1 + 2), [expr!(3)].into(), [4].into());
    assert_eq!(note.descendants::<Expr>().count(), 0);
    assert_eq!(note.rewrite(fold), note);
}

#[test]
fn a_million_levels_need_no_stack() {
    on_small_stack(|| {
        let deep = (0..MILLION).fold(expr!(x), |e, _| expr!(-#e));
        assert_eq!(deep.descendants::<Expr>().count(), MILLION + 1);
        let renamed = deep.rewrite(|e: &Expr| matches!(e, Expr::Var(..)).then(|| expr!(y)));
        assert_eq!(renamed.descendants::<Expr>().last(), Some(&expr!(y)));
        assert_eq!(deep.normalize(MILLION / 2, fold), Ok(expr!(x)));
    });
}

#[test]
fn a_million_levels_of_sequences_and_optional_parts_need_no_stack() {
    on_small_stack(|| {
        let deep = (0..MILLION / 4).fold(expr!(1 + 2), |e, _| expr!(do { return(#e) } done * x));
        assert_eq!(deep.descendants::<Stmt>().count(), MILLION / 2);
        let folded = deep.normalize(1, fold).unwrap();
        assert_eq!(folded.descendants::<Expr>().find(|e| matches!(e, Expr::Num(..))), Some(&expr!(3)));
    });
}

#[test]
fn a_rule_that_digs_without_end_is_stopped() {
    on_small_stack(|| {
        let dig = |e: &Expr| matches!(e, Expr::Var(..)).then(|| expr!(-#e));
        assert!(expr!(x).normalize(MILLION, dig).is_err());
    });
}

#[test]
fn a_step_does_not_visit_again_what_is_already_normal() {
    let terms = 2000;
    let sum = (0..terms).fold(expr!(x), |sum, _| expr!(x + #sum));
    let mut visits = 0;
    let result = expr!(k * #sum).normalize(terms, |e: &Expr| {
        visits += 1;
        distribute(e)
    });
    assert_eq!(result.unwrap().descendants::<Expr>().count(), 4 * terms + 3);
    assert!(visits < 12 * terms, "{visits}");
}

#[test]
fn a_node_offers_the_same_methods() {
    let node = Node::new(expr!(1 + 2));
    assert_eq!((node.rewrite(fold), node.descendants::<Expr>().count()), (expr!(3), 3));
}
