//! The two parsers give one tree or one error, and a tree prints as a text that parses back.

use crate::languages::{Block, Phrase, Script, Stmt};
use conctype::{ErrorKind, Limits, Sort, parse_with, pretty, print};

/// `input` is a text, which is read as each of five languages.
pub fn check(input: &[u8]) {
    let Ok(text) = conctype::decode(input) else { return };
    check_as::<conctype::lang::Expr>(&text);
    check_as::<Stmt>(&text);
    check_as::<Phrase>(&text);
    check_as::<Script>(&text);
    check_as::<Block>(&text);
}

fn check_as<T: Sort>(text: &str) {
    let limits = Limits::default().max_steps(10_000);
    match [limits.clone(), limits.__general_parser_only()].map(|limits| parse_with::<T>(text, &limits)) {
        [_, Err(error)] if error.kind() == ErrorKind::Limit => {}
        [Ok(tree), Ok(general)] => {
            // Unlike `==`, this compares spans too.
            assert_eq!(format!("{tree:?}"), format!("{general:?}"));
            assert_eq!(print(&tree), Ok(tree.to_string()));
            assert_eq!(pretty(&tree, 10).parse(), Ok(tree));
        }
        [fast, general] => {
            assert_eq!(fast, general);
            assert!(fast.is_err_and(|error| error.render("input", text).ends_with('^')));
        }
    }
}
