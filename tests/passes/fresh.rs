//! New names, in each language's own spelling.

use conctype::{Binding, Ident, print};

macro_rules! languages {
    ($($module:ident $($spelling:literal)?: $wish:literal => $first:literal, $count:literal;)*) => {$(
        mod $module {
            use super::*;

            conctype::conctype! {
                $(token Ident = $spelling;)?
                sort Words { Words = "if" "xa" Word*; }
                sort Word { #[var] Var = Ident; }
            }

            #[test]
            fn each_new_name_is_read_as_a_name() {
                let mut names: Vec<Ident> = Vec::new();
                for _ in 0..$count {
                    let name = words!(if xa #..names).fresh($wish);
                    assert!(!names.contains(&name) && print(&word!(#name)).is_ok(), "{name} after {names:?}");
                    names.push(name);
                }
                assert_eq!(names[..2].join(" "), $first);
            }
        }
    )*};
}

languages! {
    standard: "x" => "x x_1", 20;
    keyword: "if" => "if_1 if_2", 20;
    no_name: "1 +" => "x_2 x_3", 20;
    digits "[a-z][a-z0-9]*": "x" => "x x1", 20;
    letters "[a-z]+": "x" => "x xb", 60;
    capitals "[A-Z]+": "x" => "A B", 60;
    one_letter "[a-z]": "x" => "x a", 26;
    one_digit "[a-z][0-9]?": "x" => "x x1", 60;
    eight_letters "[a-z]{8}": "x" => "xaaaaaaa xbaaaaaa", 60;
}

#[test]
fn where_no_name_is_left_substitution_still_captures_nothing() {
    conctype::conctype! {
        token Ident = "[xy]";
        sort Expr { #[var] Var = Ident; #[bind(0 in 1)] Fn = "fn " Ident " " Expr; }
    }
    let e = expr!(fn y x).substitute(&"x".into(), &expr!(y));
    assert!(e.alpha_eq(&expr!(fn x y)) && print(&e).is_err(), "{e}");
}
