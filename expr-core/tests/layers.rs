//! The modules of this crate, and the files in each folder, depend on each other in one direction.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

/// Each module may use only itself and those before it.
const LAYERS: [&str; 23] = [
    "support",
    "grammar",
    "lex",
    "cfg",
    "engine",
    "compile_time::suggest",
    "compile_time::regex",
    "compile_time::queries",
    "compile_time::declaration",
    "compile_time::binders",
    "compile_time::traps",
    "compile_time::conflict",
    "compile_time::quotation",
    "compile_time::coverage",
    "run_time::values",
    "run_time::parse",
    "run_time::reflection",
    "run_time::binding",
    "run_time::print",
    "run_time::entry",
    "run_time::tools",
    "run_time::own_types",
    "run_time::companions",
];

fn sources(path: PathBuf) -> Vec<PathBuf> {
    match fs::read_dir(&path) {
        Ok(entries) => entries.flat_map(|entry| sources(entry.unwrap().path())).collect(),
        Err(_) => Vec::from_iter(path.extension().is_some_and(|extension| extension == "rs").then_some(path)),
    }
}

fn layer(path: &str) -> Option<usize> {
    let is_in = |module: &&str| path.strip_prefix(module).is_some_and(|rest| !rest.starts_with(char::is_alphanumeric));
    LAYERS.iter().position(is_in)
}

/// The code of a file, without its comments and its tests.
fn code(file: &Path) -> String {
    let source = fs::read_to_string(file).unwrap();
    let lines = source.lines().take_while(|line| !line.starts_with("mod tests {"));
    lines.filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n")
}

#[test]
fn no_module_uses_a_later_one_or_the_other_half() {
    let (root, mut uses) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), 0);
    for file in sources(root.clone()) {
        let module = file.strip_prefix(&root).unwrap().with_extension("");
        let module = module.iter().map(|name| name.to_str().unwrap()).collect::<Vec<_>>().join("::");
        if ["lib", "compile_time::mod", "run_time::mod"].contains(&module.as_str()) {
            continue;
        }
        let own = layer(&module).unwrap_or_else(|| panic!("{module} is in no layer"));
        for path in code(&file).split("crate::").skip(1) {
            let line = path.lines().next().unwrap();
            assert!(layer(path).is_some_and(|used| used <= own), "{module} uses {line}");
            assert!(!(module.starts_with("run_time") && path.starts_with("compile_time")), "{module} uses {line}");
            uses += 1;
        }
    }
    assert!(uses > 100, "only {uses} uses were seen");
}

#[test]
fn no_files_of_one_folder_import_each_other() {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let mut imports: BTreeMap<PathBuf, BTreeSet<PathBuf>> = BTreeMap::new();
    for file in ["expr-core/src", "expr-macros/src"].into_iter().flat_map(|folder| sources(workspace.join(folder))) {
        let code = code(&file);
        let statements = code.split("use super::").skip(1).map(|rest| rest.split(';').next().unwrap());
        let names = statements.flat_map(|statement| statement.split(|c: char| !c.is_alphanumeric() && c != '_'));
        let siblings = names.map(|name| file.with_file_name(format!("{name}.rs"))).filter(|sibling| sibling.exists());
        imports.insert(file.clone(), siblings.filter(|_| !file.ends_with("mod.rs")).collect());
    }
    assert!(imports.values().flatten().count() > 50);
    // Files that import nothing that is left are taken away, until only those on or above a cycle remain.
    while let Some(file) = imports.iter().find(|(_, used)| used.iter().all(|used| !imports.contains_key(used))) {
        imports.remove(&file.0.clone());
    }
    assert!(imports.is_empty(), "there is a cycle among {imports:#?}");
}
