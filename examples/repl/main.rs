//! A read-eval-print loop for the ready-made language, `conctype::lang`.
//!
//! The language extends that of part I of Annika Aasa, *User Defined Syntax*, PhD thesis, Chalmers
//! University of Technology and University of Göteborg, 1992.
//!
//! ```text
//! cargo run --example repl
//! cargo run --example repl -- examples/repl/collatz.txt
//! echo ':tree let x = 2 in x + 3' | cargo run --example repl
//! ```

#[path = "../support/cli.rs"]
mod cli;
mod entry;
mod prompt;
#[cfg(test)]
mod tests;
mod tree;

use cli::Source;
use std::io::{self, IsTerminal};
use std::process::ExitCode;

const USAGE: &str = "\
usage: repl [FILE]

Evaluates FILE or standard input, as one expression over any number of lines.
With `:tree` before the expression, draws its syntax tree instead.

On a terminal, and with no FILE, prompts for one expression after another.
The history is kept in .conctype_history, in your home directory.";

fn main() -> ExitCode {
    cli::main(USAGE, &[], |arguments| match arguments.file.as_deref() {
        None if io::stdin().is_terminal() => prompt::converse(),
        file => entry::answer(&Source::read(file)?, &mut io::stdout()),
    })
}
