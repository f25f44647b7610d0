//! One entry, typed or read from a file: an expression, with or without `:tree` before it.

use crate::cli::{Failure, Output, Source};
use crate::tree;
use conctype::lang::{Expr, eval};
use conctype::{ErrorKind, Limits, parse_with};

const TREE: &str = ":tree";

/// Writes the value of the entry, or its tree.
pub fn answer(entry: &Source, out: &mut Output) -> Result<(), Failure> {
    if let Some(text) = without_tree_command(&entry.text) {
        let e = parse_with(&text, &Limits::default().max_depth(tree::MAX_DEPTH))
            .map_err(|first| entry.failure::<Expr>(&text, first))?;
        return Ok(tree::draw(&e, out)?);
    }
    // `eval` keeps a stack of its own, so any depth will do.
    let value = eval(&entry.parse(&Limits::default())?);
    let value = value.map_err(|error| Failure::Message(format!("{}: {error}", entry.name)))?;
    Ok(writeln!(out, "{value}")?)
}

/// Whether nothing is wrong with `text` but that it stops too soon.
pub fn is_unfinished(text: &str) -> bool {
    let parsed = without_tree_command(text).as_deref().unwrap_or(text).parse::<Expr>();
    parsed.is_err_and(|error| matches!(error.kind(), ErrorKind::UnexpectedEnd | ErrorKind::UnclosedComment))
}

/// Blanks take the command's place, so that positions stay those of `text`.
fn without_tree_command(text: &str) -> Option<String> {
    let rest = text.trim_start().strip_prefix(TREE)?;
    (!rest.starts_with(char::is_alphanumeric)).then(|| text.replacen(TREE, &" ".repeat(TREE.len()), 1))
}
