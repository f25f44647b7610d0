//! Rust patterns inside quotations, alternatives, and repeated names.

use crate::languages::{Expr, expr, nat, stmt};
use conctype::concrete;

const ANSWER: i64 = 42;
const MAIN: &str = "main";
const HALF: f64 = 0.5;

#[concrete]
fn classify(e: &Expr) -> String {
    match e {
        expr!(#(ANSWER | i64::MAX: Int)) => "constant".to_owned(),
        expr!(#(n @ (..0 | 100..): Int)) => format!("far {n}"),
        expr!(#(&n: Int)) => (n + 1).to_string(),
        expr!(#(MAIN: Ident)) => "entry".to_owned(),
        expr!(#(name @ ("a" | "b"): Ident)) => name.to_uppercase(),
        expr!("a\n") => "line".to_owned(),
        expr!(#("": Str)) => "empty".to_owned(),
        expr!(1.5) | expr!(#(HALF | 2.0..3.0: Float)) => "real".to_owned(),
        expr!(-#(Expr::Num(0) | Expr::Var(_))) => "atom".to_owned(),
        expr!(-#(Expr::Add(expr!(0), right))) => format!("right {right}"),
        expr!(#(ref a)!) => Expr::to_string(a),
        _ => "other".to_owned(),
    }
}

#[test]
fn literals_constants_ranges_and_constructors() {
    let cases = [
        (expr!(42), "constant"),
        (expr!(100), "far 100"),
        (Expr::Num(-1), "far -1"),
        (expr!(7), "8"),
        (expr!(main), "entry"),
        (expr!(b), "B"),
        (expr!(c), "other"),
        (expr!("a\u{a}"), "line"),
        (expr!(""), "empty"),
        (expr!(1.50), "real"),
        (expr!(0.5), "real"),
        (expr!(2.5), "real"),
        (expr!(3.0), "other"),
        (expr!(-x), "atom"),
        (expr!(-(0 + y)), "right y"),
        (expr!(y!), "y"),
    ];
    for (e, kind) in cases {
        assert_eq!(classify(&e), kind, "{e}");
    }
}

#[test]
#[concrete]
fn a_guard_is_tried_for_each_alternative_in_order() {
    let mut tried = Vec::new();
    let mut accept = |a: &Expr, b: &Expr| {
        tried.push(format!("{a}{b}"));
        *a == expr!(2) && *b == expr!(3)
    };
    let e = expr!((1 + 2) * (3 + 4));
    let found = match &e {
        expr!(#(expr!(#a + #_) | expr!(#_ + #a)) * #(expr!(#b + #_) | expr!(#_ + #b))) if accept(a, b) => Some((a, b)),
        _ => None,
    };
    assert_eq!(found, Some((&expr!(2), &expr!(3))));
    assert_eq!(tried, ["13", "14", "23"]);
}

#[test]
#[concrete]
fn alternatives_with_different_rust_patterns() {
    let other = |a: &Expr, b: &Expr| match (a, b) {
        (expr!(0), x) | (x, expr!(1)) | (Expr::Real(_), expr!(-#x)) if *x != expr!(y) => x.to_string(),
        _ => "none".to_owned(),
    };
    assert_eq!(other(&expr!(0), &expr!(a)) + &other(&expr!(b), &expr!(1)) + &other(&expr!(1.0), &expr!(-c)), "abc");
    assert_eq!(other(&expr!(y), &expr!(1)), "none");
}

#[test]
#[concrete]
fn a_mutable_name() {
    let innermost = |e: &Expr| match e {
        expr!(#(mut a) + 0) | expr!(0 + #(mut a)) => {
            while let expr!(-#b) = a {
                a = b;
            }
            a.clone()
        }
        _ => e.clone(),
    };
    assert_eq!([expr!(--x + 0), expr!(0 + -y)].each_ref().map(innermost), [expr!(x), expr!(y)]);
}

#[test]
#[concrete]
fn repeated_names() {
    assert!(matches!(expr!(-x + -x * -x), expr!(#a + #a * #a)) && !matches!(expr!(x + x * y), expr!(#a + #a * #a)));
    assert!(matches!(expr!(f(f(1))), expr!(#f(#f(#_)))) && !matches!(expr!(f(g(1))), expr!(#f(#f(#_)))));
    assert!(
        matches!(expr!(2 + 2), expr!(#(n: Int) + #(n: Int))) && !matches!(expr!(2 + 3), expr!(#(n: Int) + #(n: Int)))
    );
    assert!(matches!(expr!(f(1, 2) + g(0, 1, 2)), expr!(f(#..xs) + g(#_, #..xs))));
    assert!(!matches!(expr!(f(1, 2) + g(0, 1)), expr!(f(#..xs) + g(#_, #..xs))));
    assert!(matches!((expr!(-x), Some(expr!(x!))), (expr!(-#a), Some(expr!(#a!)))));
    assert!(!matches!((expr!(-x), Some(expr!(y!))), (expr!(-#a), Some(expr!(#a!)))));
    assert!(matches!(expr!(x + -x), expr!(#a + #(expr!(-#a)))));
    assert!(matches!(stmt! { {return 1; return 1} }, stmt!({return #?n; return #?n})));
    assert!(!matches!(stmt! { {return 1; return} }, stmt!({return #?n; return #?n})));
}

#[test]
#[concrete]
fn a_repeated_name_is_the_narrowest_that_it_stands_for() {
    let name = |e: &Expr| if let expr!(let #x = #_ in #x) = e { x.as_str().to_owned() } else { String::new() };
    assert_eq!(
        [expr!(let y = 1 in y), expr!(let y = 1 in x), expr!(let y = 1 in 2)].each_ref().map(name),
        ["y", "", ""]
    );
    assert!(matches!(expr!(f + f(1)), expr!(#f + #f(#_))));
}

#[test]
#[concrete]
fn the_text_form() {
    let text = |e: &Expr| match e {
        expr!(r"#a + #a") => format!("twice {a}"),
        expr!(r#"f(#(n @ 1..=3: Int), "s", #..rest)"#) => format!("{n} {}", rest.len()),
        expr!(r"#(expr!(-#a) | expr!(#a!)) * #_") => a.to_string(),
        _ => String::new(),
    };
    assert_eq!([expr!(x + x), expr!(f(2, "s", 0, 0)), expr!(y! * 2)].each_ref().map(text), ["twice x", "2 2", "y"]);
}

#[test]
#[concrete]
fn two_languages_and_macros_by_path() {
    let found = match (stmt!(x := true), expr!(x + 1), nat!(s z)) {
        (crate::languages::stmt!(#x := true), self::expr!(#(x: Ident) + #b), nat!(s #n)) => format!("{x} {b} {n}"),
        _ => String::new(),
    };
    assert_eq!(found, "x 1 z");
}
