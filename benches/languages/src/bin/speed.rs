//! Times JSON against serde_json, and Python against ruff's parser. `speed PYTHON_FOLDER [JSON_FILE…]`
//!
//! Each time includes the drop of the result. `speed --once JOB INPUT` does one job, for its memory or for a profiler,
//! which finds it in the function `work`.

use conctype::Sort;
use languages::json::verbatim::Json;
use languages::json::{KINDS, Value, document};
use languages::syntax::Module;
use languages::texts;
use runtime::fresh::high_water;
use runtime::timing::{medians, seconds};
use std::hint::black_box;
use std::path::Path;
use std::process::Command;

const JSON_BYTES: usize = 2 << 20;

fn ours<T: Sort>(text: &str) -> T {
    text.parse().expect("it is JSON")
}

fn theirs(text: &str) -> serde_json::Value {
    serde_json::from_str(text).expect("it is JSON")
}

/// The generated JSON of this name, or else that of this file.
fn json_text(input: &str) -> Option<String> {
    document(input, JSON_BYTES).or_else(|| std::fs::read_to_string(input).ok())
}

fn once(job: &str, input: &str) {
    let texts = json_text(input).map_or_else(|| texts(Path::new(input), "py"), |text| vec![text]);
    match job {
        "values" => work(&texts, |text| ours::<Value>(text)),
        "verbatim" => work(&texts, |text| ours::<Json>(text)),
        "serde_json" => work(&texts, |text| theirs(text)),
        "display_values" => work(&[ours::<Value>(&texts[0])], Value::to_string),
        "display_verbatim" => work(&[ours::<Json>(&texts[0])], Json::to_string),
        "display_serde_json" => work(&[theirs(&texts[0])], serde_json::to_string),
        "python" => work(&texts, |text| text.parse::<Module>()),
        "format" => work(&texts, |text| conctype::format::<Module>(text, 88)),
        "ruff" => work(&texts, |text| ruff_python_parser::parse_module(text).map(|parsed| parsed.into_syntax())),
        _ => panic!("`{job}` is no job"),
    }
}

/// Prints by how many KiB the results of all `inputs` raise the peak resident memory.
#[inline(never)]
fn work<I, R>(inputs: &[I], job: impl Fn(&I) -> R) {
    let before = high_water();
    let results = black_box(Vec::from_iter(inputs.iter().map(job)));
    println!("{}", high_water() - before);
    drop(results);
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

fn time<T>(work: impl Fn() -> T) -> f64 {
    seconds(|| drop(black_box(work())))
}

fn json<T: Sort>(job: &str, inputs: &[&str]) {
    let mut products = [1.0; 2];
    for name in inputs {
        let text = json_text(name).expect("the file can be read");
        let (tree, value) = (ours::<T>(&text), theirs(&text));
        assert!(theirs(&tree.to_string()) == value, "the printed text has the same values");
        let parse = medians(21, [&|| time(|| ours::<T>(&text)), &|| time(|| theirs(&text))]);
        let show = medians(21, [&|| time(|| tree.to_string()), &|| time(|| serde_json::to_string(&value))]);
        let ratios = [parse[0] / parse[1], show[0] / show[1], memory_ratio([job, "serde_json"], name)];
        println!(
            "JSON as {job}, {name}: parse {:.2} at {:.0} MB/s, Display {:.2}, memory {:.2}",
            ratios[0],
            text.len() as f64 / parse[0] / 1e6,
            ratios[1],
            ratios[2]
        );
        products = [products[0] * ratios[0], products[1] * ratios[1]];
    }
    let [parse, show] = products.map(|product: f64| product.powf(1.0 / inputs.len() as f64));
    println!("JSON as {job}, geometric mean: parse {parse:.2}, Display {show:.2}");
}

fn python(folder: &str) {
    let mut files = texts(Path::new(folder), "py");
    files.retain(|text| text.parse::<Module>().is_ok() && ruff_python_parser::parse_module(text).is_ok());
    let all = |work: &dyn Fn(&str)| seconds(|| files.iter().for_each(|text| work(text)));
    let [ours, theirs] = medians(
        5,
        [&|| all(&|text| drop(text.parse::<Module>())), &|| all(&|text| drop(ruff_python_parser::parse_module(text)))],
    );
    let (bytes, memory) =
        (files.iter().map(String::len).sum::<usize>() as f64, memory_ratio(["python", "ruff"], folder));
    println!(
        "Python, {} files: parse {:.2} at {:.0} MB/s, memory {memory:.2}",
        files.len(),
        ours / theirs,
        bytes / ours / 1e6
    );
}

fn main() {
    match &Vec::from_iter(std::env::args())[..] {
        [_, flag, job, input] if flag == "--once" => once(job, input),
        [_, folder, files @ ..] => {
            let inputs = if files.is_empty() { KINDS.to_vec() } else { files.iter().map(String::as_str).collect() };
            json::<Value>("values", &inputs);
            json::<Json>("verbatim", &inputs);
            python(folder);
        }
        _ => panic!("usage: speed PYTHON_FOLDER [JSON_FILE…]"),
    }
}
