//! The modules of this crate depend on each other in one direction.

use std::fs;
use std::path::{Path, PathBuf};

/// Each module may use only those before it.
const LAYERS: [&str; 20] = [
    "wire",
    "wording",
    "numbering",
    "error",
    "spelling",
    "grammar",
    "lex",
    "declaration",
    "cfg",
    "earley",
    "quotation",
    "coverage",
    "traps",
    "lr",
    "tree",
    "parse",
    "term",
    "print",
    "sort",
    "tools",
];

fn sources(path: PathBuf) -> Vec<PathBuf> {
    match fs::read_dir(&path) {
        Ok(entries) => entries.flat_map(|entry| sources(entry.unwrap().path())).collect(),
        Err(_) => vec![path],
    }
}

fn layer(module: &str) -> Option<usize> {
    LAYERS.iter().position(|known| *known == module)
}

#[test]
fn no_module_uses_a_later_one() {
    let (root, mut uses) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), 0);
    for file in sources(root.clone()).into_iter().filter(|file| !file.ends_with("lib.rs")) {
        let module = Path::new(file.strip_prefix(&root).unwrap().iter().next().unwrap()).file_stem().unwrap();
        let own = layer(module.to_str().unwrap()).unwrap_or_else(|| panic!("{module:?} is in no layer"));
        let source = fs::read_to_string(&file).unwrap();
        for line in source.lines().filter(|line| !line.trim_start().starts_with("//")) {
            for path in line.split("crate::").skip(1) {
                let used = path.split(|c: char| !c.is_alphanumeric()).next().unwrap();
                assert!(layer(used).is_some_and(|used| used <= own), "{}: {line}", file.display());
                uses += 1;
            }
        }
    }
    assert!(uses > 100, "only {uses} uses were seen");
}
