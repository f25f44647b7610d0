//! Values and errors.

use crate::run;
use conctype::lang::{EvalError, Expr, Value, eval, expr};

fn assert_shows(cases: &[(&str, &str)]) {
    for (program, wanted) in cases {
        let shown = run(program).map_or_else(|error| error.to_string(), |value| value.to_string());
        assert_eq!(shown, *wanted, "{program}");
    }
}

#[test]
fn operators_agree_with_rust() {
    for (a, b) in [-7, -1, 0, 2, 7].into_iter().flat_map(|a| [-2, 2, 7].map(|b: i64| (a, b))) {
        let numbers = [expr!(#a + #b), expr!(#a - #b), expr!(#a * #b), expr!(#a / #b), expr!(-#a)];
        assert_eq!(numbers.map(|e| eval(&e)), [a + b, a - b, a * b, a / b, -a].map(|n| Ok(Value::Int(n))));
        let tests = [expr!(#a = #b), expr!(#a <> #b), expr!(#a < #b), expr!(#a <= #b), expr!(#a > #b), expr!(#a >= #b)];
        assert_eq!(tests.map(|e| eval(&e)), [a == b, a != b, a < b, a <= b, a > b, a >= b].map(|b| Ok(Value::Bool(b))));
    }
    for (a, b) in [(false, false), (false, true), (true, false), (true, true)] {
        let tests = [expr!(#a and #b), expr!(#a or #b), expr!(not #a), expr!(#a = #b), expr!(#a <> #b)];
        assert_eq!(tests.map(|e| eval(&e)), [a && b, a || b, !a, a == b, a != b].map(|b| Ok(Value::Bool(b))));
    }
}

#[test]
fn scope_is_lexical() {
    assert_shows(&[
        ("let x = 1 in let f = fn y => x in let x = 2 in f 0", "1"),
        ("let x = 1 in (let x = x + 1 in x) * 10 + x", "21"),
        ("(fn x => fn y => x - y) 5 3", "2"),
        ("let f = fn x => f x in f 1", "unbound name `f`"),
        ("let rec f = fn f => f + 1 in f 1", "2"),
        ("let rec f = fn x => x in x", "unbound name `x`"),
        ("let rec f = fn n => if n = 0 then 1 else n * f (n - 1) in f 20", "2432902008176640000"),
    ]);
}

#[test]
fn each_of_many_names_has_its_latest_value() {
    let bind =
        |step: usize, factor: usize| (0..3000).step_by(step).map(move |i| format!("let x{i} = {} in ", i * factor));
    let lets: String = bind(1, 1).chain(bind(2, 7)).collect();
    let checks: String = (0..3000).map(|i| format!("x{i} = {} and ", if i % 2 == 0 { i * 7 } else { i })).collect();
    assert_eq!(run(&format!("{lets}{checks}x3000")), Err(EvalError::Unbound("x3000".into())));
}

#[test]
fn evaluation_is_strict_and_left_to_right() {
    assert_shows(&[
        ("(fn x => 1) (1 / 0)", "division by zero"),
        ("let x = 1 / 0 in 1", "division by zero"),
        ("a + b", "unbound name `a`"),
        ("f x", "unbound name `f`"),
    ]);
}

#[test]
fn conditions_short_circuit() {
    assert_shows(&[
        ("false and oops", "false"),
        ("true or oops", "true"),
        ("if true then 1 else oops", "1"),
        ("if false then oops else 2", "2"),
    ]);
}

#[test]
fn each_operand_is_type_checked() {
    let wrong = |expected, found| Err(EvalError::WrongType { expected, found });
    for program in ["true + 1", "1 * true", "-true", "true < 1", "1 = true", "true / 0"] {
        assert_eq!(run(program), wrong("an integer", Value::Bool(true)), "{program}");
    }
    for program in ["not 1", "1 and true", "true and 1", "false or 1", "if 1 then 2 else 3", "true <> 1"] {
        assert_eq!(run(program), wrong("a Boolean", Value::Int(1)), "{program}");
    }
    assert_eq!(run("1 2"), wrong("a function", Value::Int(1)));
    assert_shows(&[("(fn x => x) = 1", "wrong type: expected an integer or a Boolean, found `<fn x>`")]);
}

#[test]
fn arithmetic_errors_are_not_panics() {
    let (min, max) = (i64::MIN, i64::MAX);
    for e in [expr!(#max + 1), expr!(#min - 1), expr!(#max * 2), expr!(#min / -1), expr!(-#min)] {
        assert_eq!(eval(&e), Err(EvalError::Overflow), "{e}");
    }
    assert_eq!(run("0 / 0"), Err(EvalError::DivisionByZero));
    assert_eq!(run("nobody"), Err(EvalError::Unbound("nobody".into())));
}

#[test]
fn a_function_equals_only_its_clones() {
    let identity = run("fn x => x").unwrap();
    assert_eq!(identity, identity.clone());
    assert_ne!(identity, run("fn x => x").unwrap());
    assert_eq!(format!("{identity} {identity:?}"), "<fn x> Function(<fn x>)");
}

#[test]
fn a_recursion_10_000_calls_deep_gives_its_value() {
    assert_shows(&[("let rec sum = fn n => if n = 0 then 0 else n + sum (n - 1) in sum 10000", "50005000")]);
}

#[test]
fn runaway_recursion_is_an_error() {
    assert_eq!(run("let rec f = fn x => 1 + f x in f 0"), Err(EvalError::TooDeep));
    assert_eq!(run("(fn x => x x) (fn x => x x)"), Err(EvalError::TooDeep));
}

#[test]
fn values_and_errors_cross_threads() {
    fn is_shareable<T: Send + Sync + 'static>() {}
    is_shareable::<(Expr, Value)>();
    let error: Box<dyn std::error::Error + Send + Sync> = run("1 / 0").unwrap_err().into();
    assert_eq!(std::thread::spawn(move || error.to_string()).join().unwrap(), "division by zero");
}
