//! Quotations of over 10,000 tokens, under the default `recursion_limit`.

use crate::languages::{Expr, expr};

/// Quotes 4,096 copies of the middle part, between the other two.
macro_rules! long {
    ([] ($($before:tt)*) ($($middle:tt)*) (in brackets)) => { expr!($($before)* [$($middle)*]) };
    ([] ($($before:tt)*) ($($middle:tt)*) ($($after:tt)*)) => { expr!($($before)* $($middle)* $($after)*) };
    ([x $($doublings:tt)*] $before:tt ($($middle:tt)*) $after:tt) => {
        long!([$($doublings)*] $before ($($middle)* $($middle)*) $after)
    };
    ($before:tt $middle:tt $after:tt) => { long!([x x x x x x x x x x x x] $before $middle $after) };
}

fn parsed(before: &str, middle: &str, after: &str) -> Expr {
    format!("{before}{}{after}", middle.repeat(4096)).parse().unwrap()
}

#[test]
fn nested_to_the_left() {
    assert!(long!((x)(+ -y)()) == parsed("x", "+ -y", ""));
}

#[test]
fn nested_to_the_right() {
    assert!(long!(()(-y ::)(x)) == parsed("", "-y ::", "x"));
}

#[test]
fn one_sequence() {
    assert!(long!(()(-y,)(in brackets)) == parsed("[", "-y,", "]"));
}

#[test]
fn many_antiquotations() {
    let y = expr!(z);
    assert!(long!((x)(+ #y)()) == parsed("x", "+ z", ""));
}
