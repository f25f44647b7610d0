//! Tries the grammar and the tools on a folder of real files. `compare.py` asks Python whether the results are right.

use crate::cli::{Failure, Source};
use crate::syntax::Module;
use crate::{WIDTH, encoding, simplify::simplify, text_of};
use conctype::{format, reprint};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub fn folder(folder: &Path) -> Result<(), Failure> {
    let failure = |what: &str, error: io::Error| Failure::Message(format!("cannot {what}: {error}"));
    let files = python_files(folder).map_err(|error| failure(&format!("read {}", folder.display()), error))?;
    let judge = Command::new("python3").args(["-c", include_str!("compare.py")]).stdin(Stdio::piped()).spawn();
    let mut judge = judge.map_err(|error| failure("run python3", error))?;
    let mut pipe = BufWriter::new(judge.stdin.take().expect("it is piped"));
    for path in files {
        let name = path.display().to_string();
        let bytes = std::fs::read(&path).map_err(|error| failure(&format!("read {name}"), error))?;
        let results = encoding::decode(&name, &bytes).and_then(|source| results(&source));
        let [verdict, printed, formatted, simplified] = match results {
            Ok(results) => results,
            Err(Failure::Message(message)) => ["refused".to_owned(), message, String::new(), String::new()],
            Err(other) => return Err(other),
        };
        for field in [
            name.as_bytes(),
            &bytes,
            verdict.as_bytes(),
            printed.as_bytes(),
            formatted.as_bytes(),
            simplified.as_bytes(),
        ] {
            writeln!(pipe, "{}", field.len())?;
            pipe.write_all(field)?;
        }
    }
    pipe.flush()?;
    drop(pipe);
    match judge.wait().map_err(|error| failure("wait for python3", error))?.success() {
        true => Ok(()),
        false => Err(Failure::Message("the comparison has failed".to_owned())),
    }
}

/// The names of the checks that fail here, and the three texts for Python to check.
fn results(source: &Source) -> Result<[String; 4], Failure> {
    let (text, module) = (source.text.as_str(), crate::parse(source)?);
    let (printed, formatted) = (text_of(&module), source.format::<Module>(WIDTH)?);
    let simplified = reprint(text, &simplify(&module));
    let plain = text.trim_start_matches('\u{feff}').replace("\r\n", "\n");
    let ways_to_save =
        [plain.replace('\n', "\r\n"), format!("\u{feff}\u{c}{plain}"), plain.trim_end_matches('\n').to_owned()];
    let checks = [
        ("saving", ways_to_save.iter().all(|saved| saved.parse().is_ok_and(|tree| text_of(&tree) == printed))),
        ("settling", format::<Module>(&formatted, WIDTH).as_ref() == Ok(&formatted)),
        ("reprinting", reprint(text, &module).as_deref() == Ok(text)),
        ("simplifying", simplified.is_ok()),
    ];
    let failed = Vec::from_iter(checks.iter().filter(|(_, holds)| !holds).map(|(name, _)| *name));
    Ok([failed.join(" "), printed, formatted, simplified.unwrap_or_default()])
}

/// In order, and without the packages that are installed beside a standard library.
fn python_files(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let (mut files, mut folders) = (Vec::new(), vec![folder.to_owned()]);
    while let Some(folder) = folders.pop() {
        for entry in std::fs::read_dir(folder)? {
            let entry = entry?;
            if entry.file_type()?.is_dir() && entry.file_name() != "site-packages" {
                folders.push(entry.path());
            } else if entry.path().is_file() && entry.path().extension().is_some_and(|extension| extension == "py") {
                files.push(entry.path());
            }
        }
    }
    files.sort();
    Ok(files)
}
