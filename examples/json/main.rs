//! A validator and formatter for JSON files. The grammar is both the parser and the layout.
//!
//! The syntax is that of T. Bray (editor), *The JavaScript Object Notation (JSON) Data Interchange
//! Format*, RFC 8259, 2017.
//!
//! ```text
//! cargo run --example json -- examples/json/planets.json
//! echo '{"b": [1, 2,], "a": null}' | cargo run --example json -- --check
//! ```

#[path = "../support/cli.rs"]
mod cli;
mod keys;
mod syntax;
#[cfg(test)]
mod tests;

use cli::{Failure, Output, Source};
use conctype::{Limits, pretty};
use std::io;
use std::process::ExitCode;
use syntax::Value;

const USAGE: &str = "\
usage: json [--check | --sort-keys] [FILE]

Writes FILE or standard input to standard output, laid out for 80 columns, in UTF-8.
FILE itself is never changed. Only white space differs: numbers and strings keep their
spelling, and repeated keys stay. JSON has no comments, so a comment is an error.

  --check      only say whether the input is JSON
  --sort-keys  also put the members of each object in order";

const WIDTH: usize = 80;
/// The parser takes any depth, but indentation would make a small file's layout enormous.
const MAX_LAYOUT_DEPTH: usize = 1000;

fn check(source: &Source, out: &mut Output) -> Result<(), Failure> {
    let document = source.parse(&Limits::default())?;
    Ok(writeln!(out, "valid JSON: {}", syntax::describe(&document))?)
}

fn parse_for_layout(source: &Source) -> Result<Value, Failure> {
    source.parse(&Limits::default().max_depth(MAX_LAYOUT_DEPTH))
}

fn format(source: &Source, out: &mut Output) -> Result<(), Failure> {
    parse_for_layout(source)?;
    Ok(out.write_all(source.format::<Value>(WIDTH)?.as_bytes())?)
}

fn format_sorted(source: &Source, out: &mut Output) -> Result<(), Failure> {
    Ok(writeln!(out, "{}", pretty(&keys::sort(&parse_for_layout(source)?), WIDTH))?)
}

fn main() -> ExitCode {
    cli::main(USAGE, &["--check", "--sort-keys"], |arguments| {
        let command = match (arguments.has("--check"), arguments.has("--sort-keys")) {
            (true, true) => return Err(Failure::Message(format!("give `--check` or `--sort-keys`\n\n{USAGE}"))),
            (true, false) => check,
            (false, true) => format_sorted,
            (false, false) => format,
        };
        command(&Source::read(arguments.file.as_deref())?, &mut io::stdout())
    })
}
