//! A user's crate in a scratch folder, built with Cargo's default profiles.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;
use std::{env, fs};

pub struct Project(PathBuf);

impl Project {
    /// `rest` ends its manifest.
    pub fn new(name: &str, rest: &str) -> Self {
        let folder = env::temp_dir().join("conctype-bench").join(name);
        fs::create_dir_all(folder.join("src")).expect("the scratch folder can be made");
        let manifest = format!("[package]\nname = \"user\"\nedition = \"2024\"\n[workspace]\n{rest}");
        fs::write(folder.join("Cargo.toml"), manifest).expect("the manifest can be written");
        Self(folder)
    }

    pub fn with_conctype(name: &str) -> Self {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
        Self::new(name, &format!("[dependencies]\nconctype = {{ path = {root:?} }}\n"))
    }

    /// Cargo compiles a dependency from git, as from a registry, without incremental state. This
    /// takes the latest commit.
    pub fn with_conctype_from_git(name: &str) -> Self {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").canonicalize().expect("the checkout exists");
        let project =
            Self::new(name, &format!("[dependencies]\nconctype = {{ git = \"file://{}\" }}\n", root.display()));
        project.run(Command::new("cargo").args(["update", "-q"]), "");
        project
    }

    /// The seconds that `cargo check` takes on `source`, with no results of an earlier one to reuse.
    pub fn check(&self, source: &str) -> f64 {
        self.remove("target/debug/incremental");
        self.time("check", source)
    }

    /// The seconds that a debug build of `source` and all its dependencies takes.
    pub fn clean_build(&self, source: &str) -> f64 {
        self.remove("target");
        self.time("build", source)
    }

    /// The peak memory in KiB of `cargo check` on `source`, by GNU time.
    pub fn check_memory(&self, source: &str) -> f64 {
        self.remove("target/debug/incremental");
        let report = self.run(Command::new("time").args(["-f", "%M", "cargo", "check", "-q"]), source);
        report.lines().last().and_then(|line| line.parse().ok()).expect("GNU time reports the peak")
    }

    fn remove(&self, folder: &str) {
        if self.0.join(folder).exists() {
            fs::remove_dir_all(self.0.join(folder)).expect("the scratch folder can be emptied");
        }
    }

    fn time(&self, action: &str, source: &str) -> f64 {
        let start = Instant::now();
        self.run(Command::new("cargo").args([action, "-q"]), source);
        start.elapsed().as_secs_f64()
    }

    fn run(&self, command: &mut Command, source: &str) -> String {
        fs::write(self.0.join("src/lib.rs"), source).expect("the source can be written");
        let output = command.current_dir(&self.0).env_remove("CARGO_TARGET_DIR").output().expect("the command exists");
        let report = String::from_utf8_lossy(&output.stderr).into_owned();
        assert!(output.status.success(), "{report}");
        report
    }
}
