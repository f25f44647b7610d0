//! A checker, printer, formatter and refactoring tool for Python 3.11. Read `syntax.rs` first.
//!
//! ```text
//! cargo run --example python -- examples/python/compare.py
//! cargo run --example python -- --format examples/python/compare.py
//! echo 'if len(a or b) == 0 or x == None: pass  # why' | cargo run --example python -- --simplify
//! cargo run --release --example python -- --compare /usr/lib/python3.11
//! ```

#[path = "../support/cli.rs"]
#[expect(dead_code, reason = "Python has its own rules for encodings")]
mod cli;
mod compare;
mod encoding;
mod simplify;
mod syntax;
#[cfg(test)]
mod tests;

use cli::{Failure, Output, Source};
use conctype::Limits;
use std::io;
use std::process::ExitCode;
use syntax::Module;

const USAGE: &str = "\
usage: python [--print | --format | --simplify] [FILE]
       python --compare FOLDER

Checks the syntax of FILE or standard input, which must be in UTF-8. FILE itself is never changed.

  --print     write its tree back, with no comments and one line for each statement
  --format    write it laid out for 88 columns, with its comments and blank lines
  --simplify  write it with a few idioms made plainer, and all else as it is
  --compare   try all of that on each .py file under FOLDER, and have `python3` judge the results";

const WIDTH: usize = 88;

fn parse(source: &Source) -> Result<Module, Failure> {
    source.parse(&Limits::default())
}

fn check(source: &Source, out: &mut Output) -> Result<(), Failure> {
    let Module::Module(statements, _) = parse(source)?;
    Ok(writeln!(out, "valid Python: {} at the top level", statements.len())?)
}

/// A string keeps the line ends that it was written with, though Python reads them all as LF.
fn text_of(module: &Module) -> String {
    module.to_string().replace("\r\n", "\n").replace('\r', "\n")
}

fn print(source: &Source, out: &mut Output) -> Result<(), Failure> {
    Ok(out.write_all(text_of(&parse(source)?).as_bytes())?)
}

fn format(source: &Source, out: &mut Output) -> Result<(), Failure> {
    Ok(out.write_all(source.format::<Module>(WIDTH)?.as_bytes())?)
}

fn simplify(source: &Source, out: &mut Output) -> Result<(), Failure> {
    let text = conctype::reprint(&source.text, &simplify::simplify(&parse(source)?));
    Ok(out.write_all(text.map_err(|error| Failure::Message(format!("{}: {error}", source.name)))?.as_bytes())?)
}

fn main() -> ExitCode {
    const OPTIONS: [&str; 4] = ["--print", "--format", "--simplify", "--compare"];
    cli::main(USAGE, &OPTIONS, |arguments| {
        let (file, out) = (arguments.file.as_deref(), &mut io::stdout());
        let command = match (&Vec::from_iter(OPTIONS.into_iter().filter(|option| arguments.has(option)))[..], file) {
            ([], _) => check,
            (["--print"], _) => print,
            (["--format"], _) => format,
            (["--simplify"], _) => simplify,
            (["--compare"], Some(folder)) => return compare::folder(folder.as_ref()),
            _ => return Err(Failure::Message(format!("give one option, and a folder with `--compare`\n\n{USAGE}"))),
        };
        command(&Source::read_with(file, encoding::decode)?, out)
    })
}
