//! How missing cases are written, and how much work the check takes.

use crate::support::language::Dynamic;
use crate::{case, named, node, sequence, show};
use expr_core::compile_time::coverage::{Assume, Coverage, Head, Pattern, Pattern::Any, TooComplex};
use expr_core::compile_time::quotation::Quoter;
use expr_core::grammar::{Grammar, ProductionId};

fn production(grammar: &Grammar, name: &str, parts: impl IntoIterator<Item = Pattern>) -> Pattern {
    node(grammar.productions.position(|production| production.name == name).unwrap(), parts)
}

fn missing(grammar: &Grammar, rows: &[Pattern]) -> Vec<String> {
    let cases = Coverage::new(&[grammar]).missing(&Vec::from_iter(rows), Assume::NoMoreValues, 10).unwrap();
    cases.iter().map(|case| show(grammar, &Quoter::new(grammar).unwrap(), case)).collect()
}

#[test]
fn a_grouping_needs_brackets_or_a_quotation_of_its_own() {
    for (brackets, wanted) in [(r#"_ = "(" E ")";"#, "-(#_ + #_)"), ("", "-#(E!(#_ + #_): E)")] {
        let source =
            format!(r#"sort E {{ Z = "z"; {brackets} prefix {{ Neg = "-" E; }} left {{ Add = E " + " E; }} }}"#);
        let grammar = &Dynamic::new(&source).grammar;
        let [z, neg, add] = ["Z", "Neg", "Add"].map(|name| production(grammar, name, []));
        let rows = [add, production(grammar, "Neg", [Pattern::Or(vec![z.clone(), neg])]), z];
        assert_eq!(missing(grammar, &rows), [wanted]);
    }
}

#[test]
fn a_lone_antiquotation_states_its_sort() {
    let grammar = &Dynamic::new(r#"sort E { Name = Ident (":" Int)?; }"#).grammar;
    assert_eq!(missing(grammar, &[production(grammar, "Name", [Any, named("Some", [])])]), ["#(_: Ident)"]);
}

#[test]
fn tokens_do_not_fuse() {
    let grammar = &Dynamic::new(r#"#![line_comment("--")] sort E { Z = "z"; Neg = "-" E; }"#).grammar;
    let (z, neg) = (production(grammar, "Z", []), |inner| production(grammar, "Neg", [inner]));
    assert_eq!(missing(grammar, &[z.clone(), neg(z.clone()), neg(neg(neg(Any)))]), ["- -z"]);
}

#[test]
fn sequences_optional_parts_and_empty_productions() {
    let grammar =
        &Dynamic::new(r#"sort S { Nothing = ; List = "[" {Bool ", "}+ "]"; Stop = "stop" (" " Int)?; }"#).grammar;
    let rows = [
        production(grammar, "List", [sequence(&[None, Some(named("true", []))])]),
        production(grammar, "Stop", [named("Some", [case(Head::Range(0, 0), [])])]),
    ];
    assert_eq!(missing(grammar, &rows), ["S!()", "[#.._, false]", "stop", "stop #_"]);
}

#[test]
fn rust_patterns_around_quotations() {
    let grammar = &Dynamic::new(r#"sort N { Z = "z"; S = "s " N; }"#).grammar;
    let z = production(grammar, "Z", []);
    let pair = |a, b| case(Head::Tuple(Some(2)), [a, b]);
    let rows = [pair(named("Some", [z.clone()]), Any), pair(Any, named("Wrapped", [z]))];
    assert_eq!(missing(grammar, &rows), ["(None, Wrapped(N!(s #_), ..))", "(Some(N!(s #_)), Wrapped(N!(s #_), ..))"]);
}

#[test]
fn hundreds_of_arms_stay_within_the_work_limit() {
    let productions: String = (0..200).map(|index| format!(r#"P{index} = "p{index}" E? ";" E?; "#)).collect();
    let grammar = &Dynamic::new(&format!("sort E {{ {productions} }}")).grammar;
    let id = ProductionId::new;
    let nested =
        |index| node(id(index), [named("Some", [node(id(199 - index), [])]), named("Some", [node(id(index), [])])]);
    let rows: Vec<Pattern> = (0..200).flat_map(|index| [nested(index), node(id(index), [])]).collect();
    let (rows, grammars) = (Vec::from_iter(&rows), [grammar]);
    let mut coverage = Coverage::new(&grammars);
    assert!((0..rows.len()).all(|arm| coverage.covers(&rows[..arm], rows[arm]) == Ok(false)));
    assert_eq!(coverage.covers(&rows, &Any), Ok(true));
}

/// That nine pigeons cannot have one of eight holes each takes any such check exponential time.
#[test]
fn the_work_limit_stops_a_hard_check() {
    const HOLES: usize = 8;
    let row = |cells: Vec<usize>, value| {
        let part = |cell| if cells.contains(&cell) { named(value, []) } else { Any };
        case(Head::Tuple(Some(HOLES * (HOLES + 1))), (0..HOLES * (HOLES + 1)).map(part))
    };
    let mut rows: Vec<Pattern> =
        (0..=HOLES).map(|bird| row((0..HOLES).map(|hole| bird * HOLES + hole).collect(), "false")).collect();
    for (a, b) in (0..=HOLES).flat_map(|a| (0..a).map(move |b| (a, b))) {
        rows.extend((0..HOLES).map(|hole| row(vec![a * HOLES + hole, b * HOLES + hole], "true")));
    }
    assert_eq!(Coverage::new(&[]).covers(&Vec::from_iter(&rows), &Any), Err(TooComplex));
}
