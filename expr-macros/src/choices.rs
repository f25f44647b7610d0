//! Words what the user could have written in place of an unknown name.

use expr_core::compile_time::suggest;
use expr_core::support::wording;

/// The choice that `name` most probably misspells.
pub fn nearest<'a>(name: &str, choices: &[&'a str]) -> Option<&'a str> {
    suggest::nearest(name, choices.iter().copied())
}

/// Each in backticks, with `conjunction` before the last.
pub fn list(choices: &[&str], conjunction: &str) -> String {
    let mut quoted = Vec::new();
    for choice in choices {
        quoted.push(wording::quoted(choice));
    }
    wording::list(&quoted, conjunction)
}
