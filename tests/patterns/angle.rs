//! `quoted!` and the spelling `expr!< … >`.

use crate::languages::{Expr, Nat, Pair, Stmt, expr, nat, pair, stmt};
use conctype::{concrete, quoted};

quoted! {
    struct Counter(Nat);

    impl Counter {
        fn down(&mut self) -> bool {
            let nat!< s #n > = &self.0 else { return false };
            self.0 = n.clone();
            true
        }
    }

    fn left(pair!(#a, #_): &Pair) -> &Nat {
        a
    }
}

impl Counter {
    quoted! {
        fn two() -> Self {
            Self(nat!< s s z >)
        }
    }
}

#[test]
fn items() {
    let mut counter = Counter::two();
    assert_eq!([counter.down(), counter.down(), counter.down()], [true, true, false]);
    assert_eq!(*left(&pair!(z, s z)), nat!(z));
}

#[test]
fn statements_keep_their_names_visible() {
    quoted! {
        let e = expr!< 1 + 2 >;
        let expr!< #a + #_ > = &e else { panic!() };
    }
    quoted! {
        let mut count = 0;
        if let expr!< 1 > = a { count += 1; }
    }
    quoted! {
        let step = 10;
        match a {
            expr!< 1 > => { count += step; }
            _ => count = 0,
        }
    }
    assert_eq!((count, step), (11, 10));
}

#[test]
fn expressions() {
    assert_eq!(quoted!(expr!< let x = 2 in x + 3 >), expr!(let x = 2 in x + 3));
    assert_eq!(quoted! { let a = expr!<1>; expr!<#a + #a> }, expr!(1 + 1));
    assert_eq!(quoted! { let a = nat!<z>; if let nat!<z> = a { 1 } else { 2 } }, 1);
    assert_eq!(2 * quoted!(match nat!< z > { nat!< z > => 1, _ => 0 } + 2), 6);
}

#[test]
fn every_terminator() {
    fn all() -> Option<Vec<Expr>> {
        quoted! {
            let e = expr!< 2 > 1 >;
            let mut all = vec![expr!< 1 < 2 >, expr!<-1>, (expr!< (1 > 2) >)];
            assert_eq!(expr!< x > y >.to_string(), "x > y");
            assert!(expr!< 2 > 1 > == e && (expr!< 1 > 2 > != e));
            all.push(Some(expr!<x>)?);
            all.push(match &e {
                expr!< 0 > | expr!< #_ < #_ > => return None,
                expr!< #a > #b > if a == b => return None,
                expr!< #a > #_ > => a.clone(),
                _ => return None,
            });
            if let expr!< #_ > #b > = expr!< 4 > 5 > {
                all.push(b.clone());
            }
            let swap = |pair!< #a, #b >| pair!< #b, #a >;
            assert_eq!(swap(pair!(z, s z)), pair!(s z, z));
            Some(all)
        }
    }
    assert_eq!(all(), Some(vec![expr!(1 < 2), expr!(-1), expr!(1 > 2), expr!(x), expr!(2), expr!(5)]));
}

#[test]
fn a_question_mark_ends_a_quotation() {
    macro_rules! some {
        ($($token:tt)*) => { Some(expr!($($token)*)) };
    }
    let found = || Some(quoted!(some!< 2 > 1 >?).to_string());
    assert_eq!(found().as_deref(), Some("2 > 1"));
}

#[test]
fn the_language_keeps_its_own_signs() {
    assert_eq!(quoted!(expr!< n! < 3 >), Expr::Less(expr!(n!).into(), expr!(3).into()));
    assert_eq!(quoted!(expr!< (n!<3) >), quoted!(expr!(n! < 3)));
    assert_eq!(quoted!(expr!<3!>), expr!(3!));
    assert_eq!(quoted!(expr!< -(#(expr!< 2 > 1 >)) >), expr!(-(2 > 1)));
    assert_eq!(quoted!(expr!< f(#..([expr!<1>, expr!<2>])) >), expr!(f(1, 2)));
    assert_eq!(quoted!(stmt!< { use; return } >), "{use; return}".parse::<Stmt>().unwrap());
    assert_eq!(quoted!(expr!< r"x + 1" >), expr!(x + 1));
    assert!(quoted!(!<bool>::default() && 1 != <i32>::default()));
}

#[test]
#[concrete]
fn inside_the_attribute() {
    let e = quoted!(expr!< 1 + 2 >);
    assert!(matches!(e, quoted!(expr!< #_ + 2 >)));
    assert!(quoted!(matches!(e, expr!< 1 + #(expr!< 2 >) >)));
}
