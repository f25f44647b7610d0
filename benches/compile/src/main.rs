//! Times `cargo check` and `cargo build` of generated crates.
//!
//! `compile check`, `compile growth` and `compile build` each run one part; the default is all.

mod programs;
mod project;

use project::Project;

fn main() {
    let wanted = std::env::args().nth(1);
    for (name, part) in [("check", check as fn()), ("growth", growth), ("build", build)] {
        if wanted.as_ref().is_none_or(|wanted| wanted == name) {
            part();
        }
    }
}

/// The rivals take turns, after one round that warms the caches.
fn medians<const N: usize>(rounds: usize, measure: impl Fn(usize) -> f64) -> [f64; N] {
    let rounds: Vec<[f64; N]> = (0..=rounds).map(|_| std::array::from_fn(&measure)).skip(1).collect();
    std::array::from_fn(|rival| {
        let mut times: Vec<f64> = rounds.iter().map(|round| round[rival]).collect();
        times.sort_by(f64::total_cmp);
        times[times.len() / 2]
    })
}

fn check() {
    let project = Project::with_conctype("check");
    let sources = [programs::constructors(1000), programs::quotations(1000), programs::large_grammar()];
    let [by_hand, quoted, large] = medians(7, |rival| project.check(&sources[rival]));
    println!("1,000 trees as hand-written constructors: {by_hand:.2} s");
    println!("1,000 quotations: {quoted:.2} s; ratio {:.2}", quoted / by_hand);
    println!("150 productions and 300 quotations: {large:.2} s; ratio {:.2}", large / by_hand);
    let sources = [programs::boxed_constructors(1000), programs::extern_quotations(1000)];
    let [by_hand, quoted] = medians(7, |rival| project.check(&sources[rival]));
    println!("1,000 `Box` trees by hand: {by_hand:.2} s");
    println!("1,000 quotations of an extern sort: {quoted:.2} s; ratio {:.2}", quoted / by_hand);
}

fn growth() {
    let project = Project::with_conctype("check");
    let cases = [
        ("1,000 to 10,000 quotations", [1000, 10_000].map(programs::quotations)),
        ("a quotation of 4,000 to one of 40,000 tokens", [4000, 40_000].map(programs::long_quotation)),
    ];
    for (name, sources) in cases {
        let [small, large] = medians(3, |rival| project.check(&sources[rival]));
        let memory = project.check_memory(&sources[1]) / project.check_memory(&sources[0]);
        println!("from {name}: {small:.2} s to {large:.2} s; time {:.1}, memory {memory:.1}", large / small);
    }
}

fn build() {
    let macro_crate = "[lib]\nproc-macro = true\n[dependencies]\nproc-macro2 = \"1\"\nquote = \"1\"\n\
        syn = { version = \"3\", features = [\"full\"] }\nthiserror = \"2\"\n";
    let rivals = [
        (Project::new("empty", macro_crate), String::new()),
        (Project::with_conctype("by-path"), programs::small_program()),
        (Project::with_conctype_from_git("from-git"), programs::small_program()),
    ];
    let [empty, by_path, from_git] = medians(7, |rival| rivals[rival].0.clean_build(&rivals[rival].1));
    println!("clean debug build of an empty macro crate on syn: {empty:.1} s");
    println!("of a small user's crate, with conctype by path: {by_path:.1} s; ratio {:.2}", by_path / empty);
    println!("with conctype from git: {from_git:.1} s; ratio {:.2}", from_git / empty);
}
