//! Long and deep constructs compile within the compiler's default limits.

use crate::languages::{Expr, Nat, expr, nat};
use conctype::concrete;

/// A function of one `match` inside another for each `+`.
macro_rules! nested {
    ($n:ident [] $body:block) => {
        #[concrete]
        fn after_forty($n: &Nat) -> Option<&Nat> $body
    };
    ($n:ident [+ $($more:tt)*] { $($body:tt)* }) => {
        nested!($n [$($more)*] { match $n { nat!(z) => None, nat!(s #$n) => { $($body)* } } });
    };
}

nested!(n [+ + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + + +] { Some(n) });

#[test]
fn forty_nested_matches() {
    let number = |count| (0..count).fold(nat!(z), |n, _| nat!(s #n));
    assert_eq!((after_forty(&number(42)), after_forty(&number(39))), (Some(&number(2)), None));
}

/// A `match`, and a chain of `else if`, with a case for each two digits.
macro_rules! table {
    (@cells $(($a:tt [$($b:tt)*]))*) => {
        #[concrete]
        fn by_match(e: &Expr) -> Option<[u8; 2]> {
            match e {
                $($(expr!($a * $b) => Some([$a, $b]),)*)*
                _ => None,
            }
        }

        #[concrete]
        fn by_chain(e: &Expr) -> Option<[u8; 2]> {
            $($(if let expr!($a * $b) = e { Some([$a, $b]) } else)*)* { None }
        }
    };
    ($all:tt $($a:tt)*) => { table!(@cells $(($a $all))*); };
}

table!([0 1 2 3 4 5 6 7 8 9 10 11 12 13] 0 1 2 3 4 5 6 7 8 9 10 11 12 13);

#[test]
fn two_hundred_cases() {
    for find in [by_match, by_chain] {
        assert_eq!(
            [expr!(0 * 1), expr!(13 * 12), expr!(14 * 0)].each_ref().map(find),
            [Some([0, 1]), Some([13, 12]), None]
        );
    }
}
