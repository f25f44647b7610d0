//! Declarations and quotations inside functions and inside the user's own macros.

use conctype::{concrete, conctype, quoted};

#[test]
#[concrete]
fn a_declaration_inside_a_function() {
    conctype! {
        sort Nat { Zero = "z"; Next = "s " Nat; }
    }
    let nat!(s #rest) = nat!(s s z) else { panic!("it is not zero") };
    assert_eq!("s z".parse().as_ref(), Ok(rest));
}

#[test]
fn declarations_of_one_name_in_two_blocks() {
    let first = {
        conctype! { sort Word { It = "one"; } }
        word!(one).to_string()
    };
    let second = {
        conctype! { sort Word { It = "two"; } }
        word!(two).to_string()
    };
    assert_eq!([first, second], ["one", "two"]);
}

#[test]
fn a_declaration_inside_a_generic_function() {
    fn show<T: ToString>(value: T) -> String {
        conctype! { sort Boxed<T> { It = "<" T ">"; } }
        let text = value.to_string();
        boxed!(<#text>).to_string()
    }
    assert_eq!(show(1), "<1>");
}

macro_rules! operator_language {
    ($module:ident, $visibility:vis $sort:ident, $level:ident $operator:literal, $foreign:ty) => {
        pub mod $module {
            conctype::conctype! {
                #![module($crate::places::$module)]
                opaque Foreign = $foreign;
                $visibility sort $sort { Num = Int; Other = "?" Foreign; $level { Op = $sort $operator $sort; } }
            }
        }
    };
}

operator_language!(sums, pub Expr, left " + ", u8);
operator_language!(powers, pub Expr, right " ^ ", char);

#[test]
fn one_macro_declares_two_languages() {
    assert_eq!(sums::expr!(1 + 2 + ? #(3u8)).to_string(), "1 + 2 + ?3");
    assert_eq!(powers::expr!(1 ^ 2 ^ 3), powers::expr!(1 ^ #(powers::expr!(2 ^ 3))));
}

macro_rules! declare_here {
    () => {
        conctype! { pub sort Bit { Off = "off"; On = "on"; } }
    };
}

declare_here!();

#[test]
fn a_macro_that_a_users_macro_declared_is_in_scope() {
    assert_eq!(bit!(on), Bit::On);
}

conctype! {
    pub sort Expr {
        Num = Int;
        Var = Ident;
        _ = "(" Expr ")";
        left { Mul = Expr " * " Expr; }
        left { Add = Expr " + " Expr; }
        nonassoc { AtMost = Expr " <= " Expr; }
    }
}

#[test]
fn fragments_are_spliced_or_read_as_the_language() {
    macro_rules! twice {
        ($value:expr) => { expr!(2 * #$value) };
    }
    macro_rules! square {
        ($name:ident) => { expr!($name * #$name) };
    }
    macro_rules! forward {
        ($($token:tt)*) => { expr!(($($token)*) * 2) };
    }
    macro_rules! sum {
        ($($term:literal),*) => { expr!(0 $(+ $term)*) };
    }
    macro_rules! text {
        ($text:literal) => {
            expr!($text)
        };
    }
    let x = 5;
    assert_eq!(twice!(x + 1), expr!(2 * 6));
    assert_eq!(square!(x), expr!(x * 5));
    assert_eq!(forward!(x <= #x), expr!((x <= 5) * 2));
    assert_eq!(sum!(1, 2), expr!(0 + 1 + 2));
    assert_eq!(text!(r"1 + #x"), expr!(1 + 5));
}

#[test]
fn antiquotations_keep_the_hygiene_of_macro_rules() {
    macro_rules! add_own {
        ($outer:ident) => {{
            let x = 1;
            expr!(#x + #$outer)
        }};
    }
    let x = 2;
    assert_eq!(add_own!(x), expr!(1 + 2));
}

#[test]
fn patterns_inside_a_users_macro() {
    macro_rules! operands {
        ($name:ident, $operator:tt) => {
            #[concrete]
            fn $name(e: &Expr) -> Option<(&Expr, &Expr)> {
                if let expr!(#a $operator #b) = e { Some((a, b)) } else { None }
            }
        };
    }
    macro_rules! with_left {
        ($tree:expr, $name:ident => $body:expr) => {
            quoted!(match $tree {
                expr!< #$name + #_ > => Some($body),
                _ => None,
            })
        };
    }
    operands!(factors, *);
    assert_eq!(factors(&expr!(1 * 2)), Some((&expr!(1), &expr!(2))));
    assert_eq!(factors(&expr!(1 + 2)), None);
    assert_eq!(with_left!(expr!(1 + 2), left => left.to_string()), Some("1".to_owned()));
}
