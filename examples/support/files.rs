//! The tests that every example which reads files takes.

use crate::cli::{Failure, Output, Source};
use std::io::{self, Write};

/// What an example does with a file.
pub type Command = fn(&Source, &mut Output) -> Result<(), Failure>;

/// What `command` writes for a file called `test`, or its error message.
pub fn outcome(command: Command, bytes: impl AsRef<[u8]>) -> Result<String, String> {
    let mut out = Vec::new();
    match Source::decode("test", bytes.as_ref()).and_then(|source| command(&source, &mut out)) {
        Ok(()) => Ok(String::from_utf8(out).unwrap()),
        Err(Failure::Message(message)) => Err(message),
        Err(Failure::ClosedPipe) => unreachable!("a vector takes all output"),
    }
}

/// `text` gives `wanted` however an editor saved it, or else the message blames the encoding.
///
/// It must have several lines, and accents that Latin-1 has.
pub fn check_every_way_to_save(command: Command, text: &str, wanted: &str) {
    // A formatter keeps blank lines and CRLF.
    let lines = |text: &str| Vec::from_iter(text.lines().map(str::trim_end).filter(|line| !line.is_empty())).join("\n");
    assert_eq!(outcome(command, text).as_deref(), Ok(wanted));
    let marked = format!("\u{feff}{text}");
    let windows = marked.replace('\n', "\r\n");
    let readable = [
        ("UTF-8", text.into()),
        ("byte-order mark", marked.clone().into_bytes()),
        ("CRLF", text.replace('\n', "\r\n").into_bytes()),
        ("CR", text.replace('\n', "\r").into_bytes()),
        ("blank lines", format!("\n \n{}\n\t\n", text.replace('\n', "  \n\n")).into_bytes()),
        ("no last line end", text.trim_end().into()),
        ("UTF-16LE", windows.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16BE", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
    ];
    for (way, bytes) in readable {
        assert_eq!(outcome(command, bytes).map(|out| lines(&out)), Ok(lines(wanted)), "{way}");
    }

    let latin_1: Vec<u8> = text.chars().map(|c| c.try_into().unwrap()).collect();
    let line = 1 + text.lines().position(|line| !line.is_ascii()).unwrap();
    let message = outcome(command, latin_1).unwrap_err();
    assert!(message.starts_with(&format!("test:{line}:")) && message.contains("legacy code page"), "{message}");

    let unmarked: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let message = outcome(command, unmarked).unwrap_err();
    assert!(message.contains("UTF-16 with no byte-order mark"), "{message}");
}

/// `command` stops quietly when nobody reads what `text` makes it write.
pub fn check_closed_pipe(command: Command, text: &str) {
    struct Closed;
    impl Write for Closed {
        fn write(&mut self, _: &[u8]) -> io::Result<usize> {
            Err(io::ErrorKind::BrokenPipe.into())
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    let source = Source::decode("test", text.as_bytes()).unwrap();
    assert_eq!(command(&source, &mut Closed), Err(Failure::ClosedPipe));
}

#[test]
fn a_missing_file_is_named() {
    let failure = Source::read(Some("no/such/file".as_ref())).unwrap_err();
    assert!(matches!(&failure, Failure::Message(text) if text.starts_with("cannot read no/such/file: ")));
}
