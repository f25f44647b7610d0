//! What the examples that read files share: reading, writing, and how a run ends.

use conctype::{Limits, ParseError, Sort, decode, parse_all, parse_with};
use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::path::Path;
use std::process::ExitCode;

/// Where a command writes: standard output, or a test's buffer.
pub type Output = dyn Write + Send;

/// Why a command stops early.
#[derive(Debug, PartialEq, Eq)]
pub enum Failure {
    /// What to tell the user.
    Message(String),
    /// The reader has seen enough, as `head` does. That is no error.
    ClosedPipe,
}

/// For errors in writing. [`Source::read`] words its own.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Message(format!("cannot write the output: {error}")),
        }
    }
}

impl Failure {
    /// Tells the user, and gives the exit status.
    pub fn report(self) -> ExitCode {
        let Self::Message(message) = self else { return ExitCode::SUCCESS };
        // Unlike `eprintln!`, this does not panic if nobody listens.
        _ = writeln!(io::stderr(), "{message}");
        ExitCode::FAILURE
    }
}

/// The command line: options, and at most one file.
pub struct Arguments {
    options: Vec<OsString>,
    pub file: Option<OsString>,
}

impl Arguments {
    pub fn has(&self, option: &str) -> bool {
        self.options.iter().any(|given| given == option)
    }
}

/// Runs `command` as the whole program, unless the command line asks for `usage` or needs it.
pub fn main(usage: &str, known_options: &[&str], command: fn(&Arguments) -> Result<(), Failure>) -> ExitCode {
    let is_option = |word: &OsString| word != "-" && word.as_encoded_bytes().starts_with(b"-");
    let (options, mut files): (Vec<_>, Vec<_>) = std::env::args_os().skip(1).partition(is_option);
    let arguments = Arguments { options, file: files.pop() };
    let unknown = arguments.options.iter().find(|given| !known_options.iter().any(|known| given == known));
    let outcome = if arguments.has("--help") || arguments.has("-h") {
        writeln!(io::stdout(), "{usage}").map_err(Failure::from)
    } else if let Some(option) = unknown {
        Err(Failure::Message(format!("unknown option `{}`\n\n{usage}", option.display())))
    } else if !files.is_empty() {
        Err(Failure::Message(format!("expected one file, found {}\n\n{usage}", files.len() + 1)))
    } else {
        command(&arguments)
    };
    outcome.map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

/// A text, with the name by which errors call it.
#[derive(Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
}

impl Source {
    /// Reads a file, or standard input for `-` and for no file.
    pub fn read(file: Option<&OsStr>) -> Result<Self, Failure> {
        Self::read_with(file, Self::decode)
    }

    /// The same, with another function in the place of [`Source::decode`].
    pub fn read_with(file: Option<&OsStr>, decode: fn(&str, &[u8]) -> Result<Self, Failure>) -> Result<Self, Failure> {
        let (name, bytes) = match file.filter(|file| *file != "-").map(Path::new) {
            Some(path) => (path.display().to_string(), File::open(path).and_then(read_bounded)),
            None => ("<stdin>".to_owned(), read_bounded(io::stdin())),
        };
        decode(&name, &bytes.map_err(|error| Failure::Message(format!("cannot read {name}: {error}")))?)
    }

    /// Takes UTF-8, or UTF-16 with a byte-order mark.
    pub fn decode(name: &str, bytes: &[u8]) -> Result<Self, Failure> {
        let text = decode(bytes).map_err(|error| Failure::Message(format!("{name}:{error}")))?;
        Ok(Self { name: name.to_owned(), text: text.strip_prefix('\u{feff}').unwrap_or(&text).to_owned() })
    }

    #[allow(dead_code, reason = "not every example has a formatter")]
    pub fn format<T: Sort>(&self, width: usize) -> Result<String, Failure> {
        conctype::format::<T>(&self.text, width).map_err(|first| self.failure::<T>(&self.text, first))
    }

    pub fn parse<T: Sort>(&self, limits: &Limits) -> Result<T, Failure> {
        parse_with(&self.text, limits).map_err(|first| self.failure::<T>(&self.text, first))
    }

    /// Shows every error of `text`, which has the lines and columns of this source. The repaired tree is only a guess,
    /// so nothing is done with it.
    pub fn failure<T: Sort>(&self, text: &str, first: ParseError) -> Failure {
        let errors = if first.kind() == conctype::ErrorKind::Limit { vec![first] } else { parse_all::<T>(text).1 };
        let shown = errors.iter().map(|error| {
            let help = error.repair().map_or(String::new(), |repair| format!("\nhelp: {repair}"));
            error.render(&self.name, &self.text) + &help
        });
        Failure::Message(Vec::from_iter(shown).join("\n\n"))
    }
}

/// Gives up on a stream with no end, at the size that the parser would refuse anyway.
fn read_bounded(reader: impl Read) -> io::Result<Vec<u8>> {
    const MAX_BYTES: u64 = 1 << 30;
    let (mut bytes, mut reader) = (Vec::new(), reader.take(MAX_BYTES + 1));
    reader.read_to_end(&mut bytes)?;
    if reader.limit() == 0 { Err(io::Error::other("it is over the limit of 1 GiB")) } else { Ok(bytes) }
}
