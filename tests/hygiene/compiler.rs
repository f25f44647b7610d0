//! Builds and documents `library` as a crate of its own.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Runs `rustc` or `rustdoc` on the library, and gives the folder of its output.
fn run(tool: &str, folder: &str, arguments: &[&str]) -> PathBuf {
    let dependencies = std::env::current_exe().unwrap().with_file_name("");
    let out = Path::new(env!("CARGO_TARGET_TMPDIR")).join("hygiene").join(folder);
    _ = fs::remove_dir_all(&out);
    let output = Command::new(tool)
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .args(["tests/hygiene/library/mod.rs", "--crate-name=library", "--crate-type=lib"])
        .arg(format!("--extern=conctype={}", latest_build(&dependencies).display()))
        .arg(format!("-Ldependency={}", dependencies.display()))
        .arg(format!("--out-dir={}", out.display()))
        .args(arguments)
        .output()
        .unwrap();
    let report = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && report.is_empty(), "{report}");
    out
}

fn latest_build(dependencies: &Path) -> PathBuf {
    let is_conctype = |name: &str| name.starts_with("libconctype-") && name.ends_with(".rlib");
    let entries = fs::read_dir(dependencies).unwrap().map(Result::unwrap);
    let builds = entries.filter(|entry| is_conctype(&entry.file_name().to_string_lossy()));
    builds.max_by_key(|entry| entry.metadata().unwrap().modified().unwrap()).expect("this test links to it").path()
}

fn without_tags(html: &str) -> String {
    let text: String = html.split('<').map(|part| part.split_once('>').map_or(part, |(_, text)| text)).collect();
    text.replace("&quot;", "\"").replace("&lt;", "<").replace("&gt;", ">")
}

#[test]
fn the_library_is_clean_in_both_editions() {
    for edition in ["2021", "2024"] {
        run("rustc", edition, &["--emit=metadata", "--edition", edition]);
    }
}

#[test]
fn two_builds_are_the_same() {
    let build = || fs::read(run("rustc", "twice", &["--edition=2024"]).join("liblibrary.rlib")).unwrap();
    assert!(build() == build());
}

#[test]
fn rustdoc_shows_the_productions_and_the_macros() {
    let pages = run("rustdoc", "doc", &["--edition=2024"]).join("library");
    let shows = |page: &str, wanted: &[&str]| {
        let text = without_tags(&fs::read_to_string(pages.join(page)).unwrap());
        for wanted in wanted {
            assert!(text.contains(wanted), "{page} lacks `{wanted}`:\n{text}");
        }
        for internal in ["Reflect", "Lift", "Splice", "FromInt", "Opaque", "__new", "__field"] {
            assert!(!text.contains(internal), "{page} shows `{internal}`");
        }
    };
    shows(
        "every_feature/enum.Expr.html",
        &["A value.", "A whole number.", r#"Add = Expr " + " Expr; in level 4, left"#],
    );
    shows("every_feature/enum.Expr.html", &[r#"Array = "[" {Expr ", " trailing}* "]";"#, r#"_ = "(" Expr ")";"#]);
    shows(
        "every_feature/enum.Stmt.html",
        &[r#"While = "while " test:Expr " do" ["\n" body:Stmt];"#, r#"Stmt !"else";"#],
    );
    shows("every_feature/struct.Label.html", &["@[a-z]+"]);
    shows("every_feature/type.Exprs.html", &["Tree<Expr>"]);
    shows("exported/index.html", &["Macros", "switch"]);
    shows("exported/macro.switch.html", &["Quotes Switch in its own syntax"]);
}
