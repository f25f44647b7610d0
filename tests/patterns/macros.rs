//! Quotation patterns beside and inside the user's own macros.

use crate::languages::{Expr, Nat, expr, nat};
use conctype::{concrete, quoted};

macro_rules! both {
    ($a:pat, $b:pat) => {
        (Some($a), Some($b))
    };
}

macro_rules! digit {
    () => {
        0..=9
    };
}

#[test]
#[concrete(expr, crate::languages::nat)]
fn the_users_own_pattern_macros() {
    let (numbers, e) = ((Some(1), Some(2)), expr!(-3));
    let shown = match (numbers, &e) {
        (both!(0, _), nat_free) => nat_free.to_string(),
        (both!(a, b), expr!(-#(n @ digit!(): Int)) | expr!(#(n: Int)!)) => format!("{a}{b}{n}"),
        _ => String::new(),
    };
    assert_eq!(shown, "123");
    let (both!(a, 2), nat!(s #n)) = (numbers, nat!(s z)) else { panic!() };
    assert_eq!((a, n), (1, &nat!(z)));
    let sum = if let (both!(a, b), expr!(-#_)) = (numbers, &e) { a + b } else { 0 };
    assert_eq!(sum, 3);
    assert!(matches!(numbers, both!(digit!(), _)));
}

#[test]
#[concrete]
fn bars_in_arguments_are_not_always_closures() {
    macro_rules! bit {
        ($n:literal) => {
            1 << $n
        };
    }
    assert_eq!(bit!(0) | bit!(1) | bit!(2), 7);
}

#[concrete]
mod declared_inside {
    conctype::conctype! {
        pub sort Switch { On = "on"; Off = "off"; }
    }

    impl Switch {
        pub fn is_on(&self) -> bool {
            match self {
                switch!(on) => true,
                Self::Off => false,
            }
        }
    }
}

#[test]
fn a_language_declared_under_the_attribute() {
    assert!(declared_inside::Switch::On.is_on() && !declared_inside::Switch::Off.is_on());
}

#[concrete]
mod outer {
    use crate::languages::{Expr, expr};

    #[conctype::concrete(expr)]
    pub fn is_digit(e: &Expr) -> bool {
        matches!(e, expr!(#(digit!(): Int)))
    }
}

#[test]
fn an_inner_attribute_has_its_own_list() {
    assert!(outer::is_digit(&expr!(9)) && !outer::is_digit(&expr!(10)));
}

macro_rules! rules {
    ($name:ident: $($pattern:pat $(if $guard:expr)? => $result:expr),*) => {
        #[concrete]
        fn $name(e: &Expr) -> Option<i64> {
            match e {
                $($pattern $(if $guard)? => Some(2 * $result),)*
                _ => None,
            }
        }
    };
}

rules!(doubled: expr!(#(a: Int) + #(b: Int)) | expr!(f(#(a: Int), #(b: Int))) if *a == 1 || *b == 1 => a + b, expr!(x) => 0);

macro_rules! unit {
    ($name:ident, $operator:tt, $unit:literal, $inner:pat, $bound:ident) => {
        #[concrete]
        fn $name(e: &Expr) -> Option<&Expr> {
            match e {
                expr!(#$bound $operator $unit) | expr!($unit $operator #$bound) => Some($bound),
                expr!(#($inner) $operator #other) => Some(other),
                _ => None,
            }
        }
    };
}

unit!(without_one, *, 1, expr!(0!) | expr!(1!), a);

macro_rules! predecessor {
    ($n:expr) => {
        quoted!(match $n {
            nat!< s #n > => Some(n.clone()),
            nat!< z > => None,
        })
    };
}

#[test]
fn inside_macro_rules() {
    assert_eq!([expr!(1 + 2), expr!(f(4, 1)), expr!(2 + 2)].each_ref().map(doubled), [Some(6), Some(10), None]);
    assert_eq!(without_one(&expr!(1 * y)), Some(&expr!(y)));
    assert_eq!(without_one(&expr!(0! * y)), Some(&expr!(y)));
    assert_eq!(without_one(&expr!(2 * y)), None);
    let n: Nat = nat!(s z);
    assert_eq!((predecessor!(&n), predecessor!(nat!(z))), (Some(nat!(z)), None));
}

#[test]
#[concrete]
fn the_prelude_and_generated_names_can_be_shadowed() {
    #[expect(dead_code)]
    enum Hiding {
        Some,
        None,
    }
    #[expect(unused_imports)]
    use Hiding::{None, Some};
    let __value = expr!(1 + 1);
    let expr!(#a + #a) = expr!(2 + 2) else { panic!() };
    if let expr!(#b + 0) | expr!(#b + 1) = &__value {
        assert_eq!(format!("{a}{b}"), "21");
    }
}
