//! Warnings come where they would for Rust's own patterns. An `#[expect]` fails if its warning does not.

use crate::languages::{Expr, Nat, expr, nat};
use conctype::concrete;

#[concrete]
fn unused_names(e: &Expr) -> u8 {
    match e {
        #[expect(unused_variables)]
        expr!(#a + 1) => 1,
        #[expect(unused_variables)]
        expr!(#a + 2) | expr!(2 + #a) => 2,
        #[expect(unused_variables)]
        whole @ expr!(#_ + 3) => 3,
        #[expect(unused_variables)]
        expr!(#(whole @ expr!(-#_)) + 4) => 4,
        #[expect(unused_mut)]
        expr!(#(mut a) + 5) | expr!(5 + #(mut a)) => unused_names(a),
        #[expect(unused_variables)]
        _ if let expr!(#a + 6) = e => 6,
        _ => 0,
    }
}

#[concrete]
fn used_names(e: &Expr) -> u8 {
    #[expect(unused_variables)]
    let expr!(-#a) = expr!(-#e) else { return 0 };
    if let expr!(#a + #a) = e {
        return 1;
    }
    let (expr!(#_unused * #_) | expr!(-#_unused)) = e else { return 0 };
    match e {
        expr!(#a * #a) | expr!(-(#a * #a)) => 2,
        expr!(#a * 3) | expr!(3 * #a) if *a == expr!(x) => 3,
        expr!(#a * 4) | expr!(4 * #a) if format!("<{a}>") == "<x>" => 4,
        expr!(#_a * 5) | expr!(5 * #_a) => 5,
        _ => 0,
    }
}

#[test]
fn unused_variables() {
    assert_eq!([expr!(x + 1), expr!(2 + x), expr!(x + 3), expr!(x + 6)].each_ref().map(unused_names), [1, 2, 3, 6]);
    assert_eq!([expr!(x + x), expr!(x * x), expr!(3 * x), expr!(x * 4)].each_ref().map(used_names), [1, 2, 3, 4]);
}

#[concrete]
fn unreachable_arms(e: &Expr) -> u8 {
    match e {
        expr!(#_ + #_) => 0,
        #[expect(unreachable_patterns)]
        expr!(#_ + 0) => 1,
        #[expect(unreachable_patterns)]
        Expr::Add(..) => 2,
        #[expect(unreachable_patterns)]
        expr!(-x) | expr!(x + x) => 3,
        #[expect(unreachable_patterns)]
        Expr::Text(_) | Expr::Add(..) => 4,
        #[expect(unreachable_patterns)]
        expr!(#(expr!(y) | expr!(#(_: Ident)) | expr!(x))!) => 5,
        expr!(#(1..=9: Int)) => 6,
        #[expect(unreachable_patterns)]
        expr!(5) if e.to_string() == "5" => 7,
        expr!(#a * #a) => 8,
        #[expect(unreachable_patterns)]
        expr!(#(7 | 20: Int)) => 12,
        #[expect(unreachable_patterns)]
        Expr::Num(8) | Expr::Real(_) => 13,
        Expr::Num(0 | 21) => 14,
        expr!(#a * #_) if *a == expr!(1) => 9,
        expr!(1 * 1) | expr!(#(0..=10: Int)) => 10,
        _ => 11,
    }
}

#[concrete]
fn needless_wildcard(a: &Nat, b: &Nat) -> u8 {
    match (a, b) {
        (nat!(z), _) | (_, nat!(z)) => 0,
        (nat!(s #_), nat!(s #_)) => 1,
        #[expect(unreachable_patterns)]
        _ => 2,
    }
}

#[concrete]
#[expect(unreachable_patterns)]
fn needless_alternative(n: &Nat) -> bool {
    matches!(n, nat!(s #_) | nat!(s z))
}

#[test]
fn unreachable_patterns() {
    assert_eq!(
        [expr!(x + 0), expr!(-x), expr!(x!), expr!(5), expr!(10)].each_ref().map(unreachable_arms),
        [0, 3, 5, 6, 10]
    );
    assert_eq!(needless_wildcard(&nat!(s z), &nat!(s z)), 1);
    assert!(needless_alternative(&nat!(s z)));
}
