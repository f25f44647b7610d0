//! Times parsing and printing, and measures the memory of a parse. `text FILE` uses that input.

use runtime::boxed::Tree;
use runtime::peers::PEERS;
use runtime::printer::ByHand;
use runtime::timing::{medians, seconds};
use runtime::{Expr, fresh, input};

const ROUNDS: usize = 41;

fn main() {
    let text = match &std::env::args().skip(1).collect::<Vec<_>>()[..] {
        [flag, parser, length] if flag == fresh::FLAG => {
            return fresh::report(parser, length.parse().expect("a length"));
        }
        [file] => std::fs::read_to_string(file).expect("the input can be read"),
        _ => input::text(input::LEAVES),
    };
    let tree = parse(&text);
    let expected = Tree::from(&tree);
    assert!(PEERS.iter().all(|(_, peer)| peer(&text).as_ref() == Some(&expected)), "all parsers give one tree");
    assert!(tree.to_string() == ByHand(&tree).to_string(), "both printers give one text");
    println!("input: {} bytes", text.len());

    let [hand, winnow, lalrpop] = PEERS.map(|(_, peer)| peer);
    let (ours, text) = (|| seconds(|| parse(&text)), text.as_str());
    let times = medians(
        ROUNDS,
        [&ours, &|| seconds(|| hand(text)), &|| seconds(|| winnow(text)), &|| seconds(|| lalrpop(text))],
    );
    for (name, time) in ["conctype"].into_iter().chain(PEERS.map(|(name, _)| name)).zip(times) {
        let speed = text.len() as f64 / time / 1e6;
        println!("parse, {name}: {speed:.0} MB/s; conctype takes {:.2} of its time", times[0] / time);
    }

    let [ours, by_hand] =
        medians(ROUNDS, [&|| seconds(|| tree.to_string()), &|| seconds(|| ByHand(&tree).to_string())]);
    println!("Display: {:.2} ms; {:.2} of the hand-written printer's time", ours * 1e3, ours / by_hand);

    let [ours, boxed] = ["conctype", "hand-written"].map(|parser| fresh::cost(parser, text).kibibytes);
    println!("peak memory of the parse: {:.1} MiB; {:.2} of the Box tree's", ours / 1024.0, ours / boxed);
    growth();
}

fn growth() {
    let [small, large] = [1, 10].map(|factor| input::text(factor * input::LEAVES));
    let cost = |text| fresh::cost("conctype", text);
    let [a, b] = medians(ROUNDS, [&|| cost(&small).seconds, &|| cost(&large).seconds]);
    let memory = cost(&large).kibibytes / cost(&small).kibibytes;
    let (small, large) = (parse(&small), parse(&large));
    let [c, d] = medians(ROUNDS, [&|| seconds(|| small.to_string()), &|| seconds(|| large.to_string())]);
    println!("ten times the input: parse time {:.1}, memory {memory:.1}, Display time {:.1}", b / a, d / c);
}

fn parse(text: &str) -> Expr {
    text.parse().expect("the input is in the language")
}
