//! The conversation on a terminal, with line editing and history.

use crate::cli::{Failure, Source};
use crate::entry;
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;
use std::io::{self, Write};

const HELP: &str = "\
EXPRESSION        evaluate it; try  let twice = fn f => fn x => f (f x) in twice (fn n => n * n) 3
:tree EXPRESSION  draw its syntax tree
:help             show this
:quit             leave, as Ctrl-D does

An unfinished expression goes on over the next lines. An empty line ends it, and Ctrl-C drops it.";

pub fn converse() -> Result<(), Failure> {
    let unusable = |error| Failure::Message(format!("cannot read from the terminal: {error}"));
    let mut editor = DefaultEditor::new().map_err(unusable)?;
    // The history is a convenience: one that cannot be read or saved stops nothing.
    let history = std::env::home_dir().map(|home| home.join(".conctype_history"));
    _ = history.as_ref().map(|path| editor.load_history(path));

    let out = &mut io::stdout();
    writeln!(out, "Type an expression, or :help.")?;
    loop {
        let text = match read_entry(|prompt| editor.readline(prompt)) {
            Ok(text) => text,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(()),
            Err(error) => return Err(unusable(error)),
        };
        _ = editor.add_history_entry(&text);
        _ = history.as_ref().map(|path| editor.append_history(path));
        match text.trim() {
            "" => {}
            ":quit" => return Ok(()),
            ":help" => writeln!(out, "{HELP}")?,
            _ => match entry::answer(&Source { name: "<input>".to_owned(), text }, out) {
                Err(failure @ Failure::Message(_)) => _ = failure.report(),
                outcome => outcome?,
            },
        }
    }
}

/// Asks for lines until they make an entry, or one of them is empty.
pub fn read_entry<E>(mut read_line: impl FnMut(&str) -> Result<String, E>) -> Result<String, E> {
    let mut text = read_line("> ")?;
    while !text.trim().is_empty() && entry::is_unfinished(&text) {
        match read_line("| ")? {
            line if line.trim().is_empty() => break,
            line => text = text + "\n" + &line,
        }
    }
    Ok(text)
}
