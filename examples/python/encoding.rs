//! Python's source is UTF-8, unless a comment in its first two lines names another encoding.

use crate::cli::{Failure, Source};

/// Takes UTF-8. A byte-order mark stays, so that the tools give it back.
pub fn decode(name: &str, bytes: &[u8]) -> Result<Source, Failure> {
    let refuse = |encoding: &str| Failure::Message(format!("{name}: the file is in {encoding}; save it as UTF-8"));
    match (conctype::decode(bytes), declared(bytes)) {
        (Ok(text), _) if text.as_bytes() == bytes => Ok(Source { name: name.to_owned(), text: text.into_owned() }),
        (Ok(_), _) => Err(refuse("UTF-16")),
        (Err(_), Some(encoding)) if !matches!(&*encoding.to_lowercase(), "utf-8" | "utf8") => Err(refuse(&encoding)),
        (Err(error), _) => Err(Failure::Message(format!("{name}:{error}"))),
    }
}

/// The name in a comment such as `# -*- coding: latin-1 -*-`.
fn declared(bytes: &[u8]) -> Option<String> {
    bytes.split(|&byte| byte == b'\n').take(2).find_map(|line| {
        let line = String::from_utf8_lossy(line);
        let rest = line.trim_start().strip_prefix('#')?.split_once("coding")?.1.strip_prefix([':', '='])?.trim_start();
        let name = rest.split(|c: char| !c.is_ascii_alphanumeric() && !"-_.".contains(c)).next()?;
        (!name.is_empty()).then(|| name.to_owned())
    })
}
