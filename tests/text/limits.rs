//! `Limits`.

use crate::Expr;
use conctype::{ErrorKind, Limits, parse_bytes, parse_with};

#[test]
fn depth_counts_nodes_and_not_brackets() {
    for (text, depth) in [("1", 1), ("(((1)))", 1), ("1 + 2 + 3 + 4", 4), ("1^2^3", 3), ("[[1, 2], 3]", 3), ("[]", 1)] {
        let within = |depth| parse_with::<Expr>(text, &Limits::default().max_depth(depth));
        assert_eq!(within(depth), text.parse(), "{text}");
        assert_eq!(within(depth - 1).unwrap_err().kind(), ErrorKind::Limit, "{text}");
    }
}

#[test]
fn the_general_parser_has_a_budget() {
    conctype::conctype! { sort Pile { One = "a"; Two = Pile Pile; } }
    let error = parse_with::<Pile>(&"a ".repeat(2000), &Limits::default().max_steps(1234)).unwrap_err();
    assert!(error.kind() == ErrorKind::Limit && error.to_string().contains("1234 steps"), "{error}");
}

#[test]
fn the_linear_time_parser_takes_no_steps() {
    let text = "1 + ".repeat(5000) + "1";
    assert_eq!(parse_with::<Expr>(&text, &Limits::default().max_steps(0)), Ok(text.parse().unwrap()));
}

#[test]
fn input_over_1_gib_is_refused() {
    // Zeroed pages that are never touched take no memory.
    let error = parse_bytes::<Expr>(&vec![0; (1 << 30) + 1]).unwrap_err();
    assert!(error.kind() == ErrorKind::Limit && error.to_string().contains("1 GiB"), "{error}");
}
