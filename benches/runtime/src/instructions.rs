//! Counts instructions with valgrind's callgrind.

use std::process::Command;

/// Runs this program again with the argument `job`, and counts what it does inside `function`.
pub fn count(function: &str, job: &str) -> f64 {
    let mut valgrind = Command::new("valgrind");
    valgrind.args(["--tool=callgrind", "--callgrind-out-file=/dev/null", &format!("--toggle-collect={function}")]);
    let output = valgrind.arg(std::env::current_exe().expect("this program has a path")).arg(job).output();
    let report = String::from_utf8(output.expect("valgrind is installed").stderr).expect("its report is text");
    let count = report.lines().find_map(|line| line.split_once("Collected :")?.1.trim().parse().ok());
    count.filter(|&count| count > 0.0).expect("callgrind counted something")
}
