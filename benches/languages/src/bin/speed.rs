//! Times JSON against serde_json, and Python against ruff's parser. `speed PYTHON_FOLDER`
//!
//! Each time includes the drop of the result. `speed --once JOB` does one job, for a profiler or for its memory.

use languages::json::{Value, documents};
use languages::syntax::Module;
use languages::texts;
use runtime::fresh::high_water;
use runtime::timing::{medians, seconds};
use std::hint::black_box;
use std::path::Path;
use std::process::Command;

const JSON_BYTES: usize = 2 << 20;

fn ours(text: &str) -> Value {
    text.parse().expect("it is JSON")
}

fn theirs(text: &str) -> serde_json::Value {
    serde_json::from_str(text).expect("it is JSON")
}

fn python_files(folder: &str) -> Vec<String> {
    let mut files = texts(Path::new(folder), "py");
    files.retain(|text| text.parse::<Module>().is_ok() && ruff_python_parser::parse_module(text).is_ok());
    files
}

/// Prints by how many KiB `job` raises the peak resident memory.
fn once(job: &str, input: &str) {
    let texts = match documents(JSON_BYTES).into_iter().find(|(name, _)| *name == input) {
        Some((_, text)) => vec![text],
        None => texts(Path::new(input), "py"),
    };
    let before = high_water();
    let results: Vec<Box<dyn std::any::Any>> = Vec::from_iter(texts.iter().map(|text| work(job, text)));
    println!("{}", high_water() - before);
    drop(black_box(results));
}

#[inline(never)]
fn work(job: &str, text: &str) -> Box<dyn std::any::Any> {
    match job {
        "json" => Box::new(ours(text)),
        "display" => Box::new(ours(text).to_string()),
        "serde_json" => Box::new(theirs(text)),
        "python" => Box::new(text.parse::<Module>()),
        "format" => Box::new(conctype::format::<Module>(text, 88)),
        "ruff" => Box::new(ruff_python_parser::parse_module(text)),
        _ => panic!("`{job}` is no job"),
    }
}

fn memory_ratio(jobs: [&str; 2], input: &str) -> f64 {
    let [ours, theirs] = jobs.map(|job| {
        let output = Command::new(std::env::current_exe().expect("this program has a path"))
            .args(["--once", job, input])
            .output();
        String::from_utf8_lossy(&output.expect("it can be started").stdout)
            .trim()
            .parse::<f64>()
            .expect("it prints a number")
    });
    ours / theirs
}

fn main() {
    let folder = match &Vec::from_iter(std::env::args())[..] {
        [_, flag, job, input] if flag == "--once" => return once(job, input),
        [_, folder] => folder.clone(),
        _ => panic!("usage: speed PYTHON_FOLDER"),
    };
    let mut products = [1.0; 2];
    for (name, text) in documents(JSON_BYTES) {
        let (tree, value) = (ours(&text), theirs(&text));
        assert!(theirs(&tree.to_string()) == value, "both have the same values");
        let parse = medians(21, [&|| seconds(|| drop(ours(&text))), &|| seconds(|| drop(theirs(&text)))]);
        let show =
            medians(21, [&|| seconds(|| drop(tree.to_string())), &|| seconds(|| drop(serde_json::to_string(&value)))]);
        let ratios = [parse[0] / parse[1], show[0] / show[1], memory_ratio(["json", "serde_json"], name)];
        println!(
            "JSON, {name}: parse {:.2} at {:.0} MB/s, Display {:.2}, memory {:.2}",
            ratios[0],
            text.len() as f64 / parse[0] / 1e6,
            ratios[1],
            ratios[2]
        );
        products = [products[0] * ratios[0], products[1] * ratios[1]];
    }
    println!("JSON, geometric mean: parse {:.2}, Display {:.2}", products[0].cbrt(), products[1].cbrt());

    let files = python_files(&folder);
    let all = |work: &dyn Fn(&str)| seconds(|| files.iter().for_each(|text| work(text)));
    let [ours, theirs] = medians(
        5,
        [&|| all(&|text| drop(text.parse::<Module>())), &|| all(&|text| drop(ruff_python_parser::parse_module(text)))],
    );
    let (bytes, memory) =
        (files.iter().map(String::len).sum::<usize>() as f64, memory_ratio(["python", "ruff"], &folder));
    println!(
        "Python, {} files: parse {:.2} at {:.0} MB/s, memory {memory:.2}",
        files.len(),
        ours / theirs,
        bytes / ours / 1e6
    );
}
