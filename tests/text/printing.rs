//! `Display` and `print`.

use crate::{Expr, expr, parse};
use conctype::{Ident, print, sample};

#[test]
fn only_needed_parentheses_are_kept() {
    let cases = [
        ("(1 + 2) + (3 * 4)", "1 + 2 + 3 * 4"),
        ("1 - (2 - 3)", "1 - (2 - 3)"),
        ("(1^2)^(3^4)", "(1^2)^3^4"),
        ("(1 < 2) < 3", "(1 < 2) < 3"),
        ("1 + (let x = 2 in x)", "1 + let x = 2 in x"),
        ("(1 * (let x = 2 in x)) + 3", "1 * (let x = 2 in x) + 3"),
        ("((1 + 2)?) * 3", "1 + 2? * 3"),
        ("1 + (2?)", "1 + (2?)"),
        ("[(1 + 2), (let x = (1 < 2) in x)]", "[1 + 2, let x = 1 < 2 in x]"),
    ];
    for (text, printed) in cases {
        assert_eq!(parse(text).to_string(), printed);
    }
}

#[test]
fn no_pair_of_parentheses_can_be_removed() {
    let mut pairs = 0;
    for seed in 0..500 {
        let tree: Expr = sample(seed, 15);
        let (text, mut open) = (print(&tree).unwrap(), Vec::new());
        assert_eq!(text, tree.to_string());
        // Strings may hold parentheses of their own.
        for (index, c) in text.char_indices().filter(|_| !text.contains('"')) {
            if c == '(' {
                open.push(index);
            } else if c == ')' {
                let start = open.pop().unwrap();
                let without = format!("{} {} {}", &text[..start], &text[start + 1..index], &text[index + 1..]);
                assert_ne!(without.parse().as_ref(), Ok(&tree), "{text}");
                pairs += 1;
            }
        }
    }
    assert!(pairs > 50, "only {pairs} pairs were tried");
}

#[test]
fn tokens_neither_fuse_nor_open_a_comment() {
    assert_eq!(expr!(-(-1)).to_string(), "- -1");
    assert_eq!(expr!(a / (*b)).to_string(), "a/ *b");
    assert_eq!(expr!(a / -b).to_string(), "a/-b");
}

#[test]
fn strings_are_escaped() {
    let tree = Expr::Text("\"\\\n\u{0}é".into());
    assert_eq!(print(&tree).unwrap(), r#""\"\\\n\0é""#);
}

#[test]
fn a_tree_with_no_text_is_reported_and_still_shown() {
    for name in ["let", "two words", ""] {
        let error = print(&Expr::Var(Ident::from(name))).unwrap_err().to_string();
        assert!(error.starts_with("no text denotes this tree: "), "{error}");
    }
    assert!(print(&Expr::Num(-1)).unwrap_err().to_string().contains("-1"));

    conctype::conctype! { sort Bare { Num = Int; left { Sub = Bare " - " Bare; } } }
    let grouped = bare!(1 - #(bare!(2 - 3)));
    assert!(print(&grouped).is_err());
    assert_eq!(grouped.to_string(), "1 - (2 - 3)");
}

#[test]
fn display_obeys_width_and_alignment() {
    assert_eq!(format!("{:>7}|{:<3}|", expr!(1 + 2), expr!(x)), "  1 + 2|x  |");
}
