//! Quotations inside the user's own macros.

use conctype::conctype;

conctype! {
    #![line_comment("--")]
    sort Expr {
        Num = Int;
        Var = Ident;
        Call = Ident "(" {Expr ", "}* ")";
        _ = "(" Expr ")";
        prefix { Neg = "-" Expr; }
        left { Mul = Expr " * " Expr; }
        left { Add = Expr " + " Expr; }
        nonassoc { Less = Expr " < " Expr; }
    }
    sort Ty { Name = Ident; _ = "{" Ty "}"; postfix { Maybe = Ty "?"; } prefix { Ref = "&" Ty; } }
    sort Rule { Rule = Ident " + " Ident " => " Expr; }
}

#[test]
#[rustfmt::skip]
fn a_fragment_is_one_phrase() {
    macro_rules! double { ($e:expr) => { expr!($e * 2) }; }
    macro_rules! twice { ($e:expr) => { double!(1 + $e * $e) }; }
    macro_rules! compare { ($a:expr, $b:expr) => { expr!($a < $b) }; }
    macro_rules! maybe { ($t:ty) => { ty!($t?) }; }
    macro_rules! is_double { ($tree:expr, $e:expr) => { conctype::quoted!(matches!($tree, expr!($e * #_))) }; }
    assert_eq!(double!(1 + 3), expr!((1 + 3) * 2));
    assert_eq!(twice!(a + b), expr!((1 + (a + b) * (a + b)) * 2));
    assert_eq!(compare!(a < b, -f(c, d)), expr!((a < b) < -f(c, d)));
    assert_eq!(maybe!(&T), ty!({ &T }?));
    assert!(is_double!(expr!((1 + 3) * 2), 1 + 3) && !is_double!(expr!(1 + 3 * 2), 1 + 3));
}

#[test]
#[rustfmt::skip]
fn a_fragment_that_can_be_no_phrase_there_is_read_as_its_tokens() {
    macro_rules! doubling { ($left:expr, $right:expr) => { rule!($left => $right * 2) }; }
    assert_eq!(doubling!(a + b, b + a), rule!(a + b => (b + a) * 2));
}

/// Calls a macro from a place before its definition.
macro_rules! early_caller {
    ($name:ident) => {
        $name!(x, y)
    };
}

#[test]
#[rustfmt::skip]
fn a_comment_ends_with_its_line_in_the_macro() {
    macro_rules! commented {
        ($a:ident, $b:expr) => { expr!(1 + -- one
                                       $a * -- not $a
                                       $b) };
    }
    assert_eq!(commented!(x, y), expr!(1 + x * y));
    assert_eq!(early_caller!(commented), expr!(1 + x * y));
}

#[test]
#[rustfmt::skip]
fn line_breaks_beside_a_fragment_are_those_in_the_macro() {
    conctype! {
        #![whitespace("[ \t]")]
        token Break = r"\n";
        sort Words { Words = {Word " "}*; }
        sort Word { Word = Ident; Break = Break; }
    }
    macro_rules! flat { ($a:ident, $b:tt) => { words!(a $a $b b) }; }
    macro_rules! bare { ($a:ident, $b:expr) => { words!($a $b) }; }
    macro_rules! only { ($a:ident, $b:ident) => { words!($a $b) }; }
    macro_rules! all { ($($a:ident),*) => { words!(a $($a)* b) }; }
    macro_rules! passed { ($($token:tt)*) => { words!(a $($token)*) }; }
    macro_rules! broken {
        ($a:ident, $b:ident) => { words!(a
                                         $a
                                         $b b) };
    }
    let parse = |text: &str| text.parse::<Words>().unwrap();
    assert_eq!([flat!(x,
                      y), early_caller!(flat)], ["a x y b"; 2].map(parse));
    assert_eq!([bare!(x,
                      y), early_caller!(bare)], ["x y"; 2].map(parse));
    assert_eq!(only!(x,
                     y), parse("x y"));
    assert_eq!(all!(x,
                    y), parse("a x y b"));
    assert_eq!(passed!(x
                       y), parse("a x\ny"));
    assert_eq!([broken!(x, y), early_caller!(broken)], ["a\nx\ny b"; 2].map(parse));
}
