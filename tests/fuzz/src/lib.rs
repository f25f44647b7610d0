//! What the fuzz targets check. `cases` holds their first inputs, and each input that once failed.

extern crate proc_macro;

pub mod declaration;
mod languages;
pub mod lexer;
pub mod parsers;
pub mod tools;

/// A procedural macro can be called only by the compiler, so its sources are built in here.
#[path = "../../../expr-macros/src"]
#[allow(dead_code, unused_imports, clippy::all, reason = "checked in its own crate, which has another edition")]
mod macros {
    pub mod choices;
    pub mod declare;
    pub mod editor;
    pub mod expression;
    pub mod language;
    pub mod quotation;
    pub mod tokens;
}
use macros::*;

/// The macros' own tests can play an editor, and they look for that switch here.
#[cfg(test)]
mod tests {
    thread_local!(pub static IN_EDITOR: std::cell::Cell<bool> = const { std::cell::Cell::new(false) });
}

#[test]
fn the_cases_pass() {
    let targets = [
        ("declaration", declaration::check as fn(&[u8])),
        ("lexer", lexer::check),
        ("parsers", parsers::check),
        ("tools", tools::check),
    ];
    for (target, check) in targets {
        for entry in std::fs::read_dir(format!("cases/{target}")).unwrap() {
            let path = entry.unwrap().path();
            println!("{}", path.display());
            check(&std::fs::read(path).unwrap());
        }
    }
}
