#[path = "../support/files.rs"]
mod files;
#[path = "../support/round_trip.rs"]
mod round_trip;

use crate::entry::answer;
use crate::{prompt, tree};
use conctype::lang::Expr;
use conctype::{Term, sample};
use files::outcome;

#[test]
fn a_file_is_one_expression() {
    assert_eq!(outcome(answer, include_str!("collatz.txt")).unwrap(), "111\n");
}

#[test]
fn a_tree_is_drawn() {
    let drawing = "\
Let x
├── Neg
│   └── Num 2
└── Add
    ├── Var x
    └── Num 3
";
    assert_eq!(outcome(answer, ":tree let x = -2 in x + 3").unwrap(), drawing);
}

#[test]
fn a_drawing_names_every_node_as_its_variant() {
    for seed in 0..100 {
        let e: Expr = sample(seed, 20);
        let drawing = outcome(answer, format!(":tree {e}")).unwrap();
        let drawn = drawing.lines().map(|line| line.split(' ').find(|word| word.starts_with(char::is_alphabetic)));
        let variants: Vec<_> = e.descendants::<Expr>().map(|node| format!("{node:?}")).collect();
        assert!(drawn.eq(variants.iter().map(|debug| debug.split('(').next())), "{drawing}");
    }
}

#[test]
fn a_syntax_error_has_a_caret_even_behind_a_command() {
    let message =
        "test:1:11: expected an expression, found `*`\n1 | :tree 1 + * 2\n  |           ^\nhelp: insert a name";
    assert_eq!(outcome(answer, ":tree 1 + * 2").unwrap_err(), message);
    assert!(outcome(answer, ":trees").unwrap_err().starts_with("test:1:1: "));
}

#[test]
fn an_expression_with_no_value_says_why() {
    for (text, cause) in [
        ("1 / 0", "test: division by zero"),
        ("x", "test: unbound name `x`"),
        ("9223372036854775807 + 1", "test: overflow"),
        ("let rec f = fn x => f x in f 0", "test: recursion too deep"),
    ] {
        let message = outcome(answer, text).unwrap_err();
        assert!(message.starts_with(cause), "{message}");
    }
}

#[test]
fn any_depth_is_evaluated_but_not_drawn() {
    let nested = |depth: usize| "- ".repeat(depth - 1) + "1";
    assert_eq!(outcome(answer, nested(100_000)).unwrap(), "-1\n");
    let draw = |depth| outcome(answer, format!(":tree {}", nested(depth)));
    assert_eq!(draw(tree::MAX_DEPTH).unwrap().lines().count(), tree::MAX_DEPTH);
    assert!(draw(tree::MAX_DEPTH + 1).unwrap_err().contains("limit"));
}

#[test]
fn an_unfinished_entry_goes_on() {
    let typed = ["let x = 2 in", "x (* a", "note *)", ":tree 1 +", "2", "1 +", "", "", "1 + )", ":help"];
    let mut lines = typed.into_iter();
    let entries = std::iter::from_fn(|| prompt::read_entry(|_| lines.next().map(String::from).ok_or(())).ok());
    let wanted = ["let x = 2 in\nx (* a\nnote *)", ":tree 1 +\n2", "1 +", "", "1 + )", ":help"];
    assert_eq!(entries.collect::<Vec<_>>(), wanted);
}

#[test]
fn it_does_not_matter_how_a_file_was_saved() {
    files::check_every_way_to_save(answer, "let\n(* Göteborg *) année = 1992 in\nannée + 1\n", "1993\n");
    files::check_every_way_to_save(answer, ":tree\nnot été\n", "Not\n└── Var été\n");
}

#[test]
fn a_closed_pipe_ends_the_run() {
    files::check_closed_pipe(answer, "1");
    files::check_closed_pipe(answer, ":tree 1");
}

#[test]
fn samples_print_and_parse_back() {
    round_trip::check::<Expr>();
}
