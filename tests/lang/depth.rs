//! Trees and values 1,000,000 deep, on a 2 MiB thread.

use crate::stack::on_small_stack;
use conctype::Ident;
use conctype::lang::{Expr, Value, eval, expr, free_vars, is_closed, substitute};

const DEPTH: usize = 1_000_000;

/// Nests `leaf` in left operands, right operands, conditions and the bodies of binders, by turns. It adds 1 for every
/// four levels.
fn tower(leaf: Expr, binder: &Ident) -> Expr {
    let (zero, one) = (expr!(0), expr!(1));
    (0..DEPTH / 4).fold(leaf, |e, _| expr!(let #binder = #zero in if true then #one + (#e - #zero) else #zero))
}

#[test]
fn eval_of_a_deep_tree() {
    on_small_stack(|| assert_eq!(eval(&tower(expr!(y + 7), &"y".into())), Ok(Value::Int(DEPTH as i64 / 4 + 7))));
}

#[test]
fn free_names_of_a_deep_tree() {
    on_small_stack(|| {
        assert_eq!(free_vars(&tower(expr!(x + y), &"y".into())), ["x".into()].into());
        assert!(is_closed(&(0..DEPTH).fold(expr!(1), |e, _| expr!(-#e))));
    });
}

#[test]
fn substitution_in_a_deep_tree() {
    on_small_stack(|| {
        let z = Ident::from("z");
        let [before, after] = [expr!(x + y), expr!(y + y_1)].map(|leaf| tower(leaf, &z));
        assert!(substitute(&expr!(fn y => #before), &"x".into(), &expr!(y)) == expr!(fn y_1 => #after));
    });
}

#[test]
fn a_function_that_closes_over_a_chain_of_functions_is_dropped() {
    on_small_stack(|| {
        let (f, wrapper) = (Ident::from("f"), expr!(fn y => f));
        // Each `f` is reached only through the value of the next.
        let program = (0..DEPTH).fold(expr!(0), |e, _| expr!(let #f = #e in #wrapper));
        assert_eq!(eval(&program).unwrap().to_string(), "<fn y>");
    });
}
