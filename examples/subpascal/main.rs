//! SubPascal: an interpreter and a formatter for a subset of Pascal, with arrays, `var` parameters,
//! and recursive procedures and functions.
//!
//! The language is that of the appendix to part III of Annika Aasa, *User Defined Syntax*, PhD
//! thesis, Chalmers University of Technology and University of Göteborg, 1992. Read `syntax.rs`
//! first, then `interpreter.rs`.
//!
//! ```text
//! cargo run --example subpascal
//! echo 50 | cargo run --example subpascal -- examples/subpascal/primes.pas
//! cargo run --example subpascal -- --format examples/subpascal/primes.pas
//! ```

#[path = "../support/cli.rs"]
mod cli;
mod error;

mod input;
mod interpreter;
mod memory;
mod quicksort;
mod scope;
mod syntax;
#[cfg(test)]
mod tests;

use cli::{Failure, Output, Source};
use conctype::{Limits, pretty};
use error::Error;
use std::io::{self, BufRead, BufReader};
use std::process::ExitCode;
use syntax::Program;

const USAGE: &str = "\
usage: subpascal [--format] [FILE]

Runs the program in FILE (`-` for standard input). `read` takes integers from standard
input, and each `write` makes one line. With no FILE, shows a quicksort and runs it.

  --format  write the program to standard output instead, laid out for 80 columns, in UTF-8.
            FILE itself is never changed. Comments and blank lines are kept. Keywords go to
            lower case, and parentheses and semicolons that change nothing go away.";

const WIDTH: usize = 80;

fn parse(source: &Source) -> Result<Program, Failure> {
    source.parse(&Limits::default().max_depth(interpreter::MAX_TREE_DEPTH))
}

fn run(source: &Source, program: &Program, input: &mut (dyn BufRead + Send), out: &mut Output) -> Result<(), Failure> {
    interpreter::run(program, input, out).map_err(|error| match error {
        Error::Program(span, message) => Failure::Message(conctype::render(&source.name, &source.text, span, message)),
        Error::Output(error) => error.into(),
        Error::NoStack(error) => Failure::Message(format!("cannot make the interpreter's stack: {error}")),
    })
}

fn format(source: &Source, out: &mut Output) -> Result<(), Failure> {
    Ok(out.write_all(source.format::<Program>(WIDTH)?.as_bytes())?)
}

fn demonstrate(out: &mut Output) -> Result<(), Failure> {
    let (program, input) = (quicksort::program(), "10 9 8 7 6 5 4 3 2 1 0");
    let source = Source { name: "quicksort".to_owned(), text: pretty(&program, WIDTH) };
    writeln!(out, "{}\n\nGiven {input}, it writes:", source.text)?;
    run(&source, &program, &mut input.as_bytes(), out)
}

fn main() -> ExitCode {
    cli::main(USAGE, &["--format"], |arguments| {
        let (file, out) = (arguments.file.as_deref(), &mut io::stdout());
        if arguments.has("--format") {
            format(&Source::read(file)?, out)
        } else if file.is_some() {
            let source = Source::read(file)?;
            run(&source, &parse(&source)?, &mut BufReader::new(io::stdin()), out)
        } else {
            demonstrate(out)
        }
    })
}
