//! Its grammar.

use crate::parse;
use conctype::ErrorKind;
use conctype::lang::{Expr, expr};

#[test]
fn each_production_has_its_name() {
    let spellings = [
        ("1", "Num(1)"),
        ("true", "Bool(true)"),
        ("x", r#"Var("x")"#),
        ("1 2", "App(Num(1), Num(2))"),
        ("-1", "Neg(Num(1))"),
        ("not 1", "Not(Num(1))"),
        ("if 1 then 2 else 3", "If(Num(1), Num(2), Num(3))"),
        ("let x = 1 in 2", r#"Let("x", Num(1), Num(2))"#),
        ("let rec f = fn x => 1 in 2", r#"LetRec("f", "x", Num(1), Num(2))"#),
        ("fn x => 1", r#"Fn("x", Num(1))"#),
    ];
    for (text, debug) in spellings {
        assert_eq!([parse(text).to_string(), format!("{:?}", parse(text))], [text, debug]);
    }
    for (operator, name) in
        "* / + - = <> < <= > >= and or".split(' ').zip("Mul Div Add Sub Eq Ne Lt Le Gt Ge And Or".split(' '))
    {
        assert_eq!(format!("{:?}", parse(&format!("1 {operator} 2"))), format!("{name}(Num(1), Num(2))"));
    }
}

#[test]
fn levels_group_tightest_first() {
    let groupings = [
        ("f x y", "(f x) y"),
        ("f -x", "f - x"),
        ("-f x", "-(f x)"),
        ("-a * b", "(-a) * b"),
        ("a / b * c", "(a / b) * c"),
        ("a - b + c * d", "(a - b) + (c * d)"),
        ("a + b < c", "(a + b) < c"),
        ("not a = b", "not (a = b)"),
        ("not a and b and c", "((not a) and b) and c"),
        ("a or b and c or d", "(a or (b and c)) or d"),
        ("if a then b else c or d", "if a then b else (c or d)"),
        ("1 + let x = 2 in x * 3", "1 + (let x = 2 in (x * 3))"),
        ("f fn x => x y", "f (fn x => (x y))"),
        ("let rec f = fn x => x in f or g", "let rec f = fn x => x in (f or g)"),
    ];
    for (bare, grouped) in groupings {
        assert_eq!(parse(bare), parse(grouped), "{bare}");
    }
}

#[test]
fn comparisons_do_not_chain() {
    assert_eq!("a < b = c".parse::<Expr>().unwrap_err().kind(), ErrorKind::NonAssociative);
}

#[test]
fn comments_nest() {
    assert_eq!(parse("1 (* a (* b *) c *) + 2"), expr!(1 + 2));
    assert_eq!("1 (* a (* b *)".parse::<Expr>().unwrap_err().kind(), ErrorKind::UnclosedComment);
}

#[test]
fn samples_print_and_parse_back() {
    for seed in 0..300 {
        let tree: Expr = conctype::sample(seed, 25);
        assert_eq!(parse(&tree.to_string()), tree);
        assert_eq!(parse(&conctype::pretty(&tree, 20)), tree);
    }
}
