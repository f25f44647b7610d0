//! No input makes a macro panic or hang, and equal input gives equal output.

mod expander;
mod mutator;
mod positions;
mod snapshots;
mod sources;

use crate::{concrete, tokens};
use expander::{Expander, has_error};
use mutator::{Mutator, without_positions};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;
use std::panic::{AssertUnwindSafe, catch_unwind};

thread_local! {
    /// Makes the macros act as they do in an editor.
    pub static IN_EDITOR: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}

fn lex(source: &str) -> TokenStream {
    source.parse().unwrap()
}

/// Expands each source, and `rounds` mutants of it. `expand` tells whether it found no error.
fn mutate_all(sources: &[&str], rounds: u64, expand: impl Fn(usize, TokenStream) -> bool) {
    let scale: u64 = std::env::var("MUTATION_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let (mutator, mut verdicts) = (Mutator::new(sources), [0, 0]);
    for (index, source) in sources.iter().enumerate() {
        IN_EDITOR.set(false);
        assert!(expand(index, lex(source)), "{source}");
        for seed in 0..rounds * scale {
            let mutant = mutator.mutant(lex(source), seed);
            let mutant = if seed % 3 == 0 { without_positions(mutant) } else { mutant };
            IN_EDITOR.set(seed % 6 == 0);
            let verdict = catch_unwind(AssertUnwindSafe(|| expand(index, mutant.clone())));
            verdicts[usize::from(verdict.unwrap_or_else(|_| panic!("seed {seed} gives: {mutant}")))] += 1;
        }
    }
    // Mutants that are all refused at once would leave the later stages untried.
    assert!(verdicts[0] > 0 && verdicts[1] * 30 > verdicts[0], "refused and accepted: {verdicts:?}");
}

/// The user's attributes pass through unchecked.
fn without_attributes(code: TokenStream) -> TokenStream {
    let mut kept: Vec<TokenTree> = Vec::new();
    for token in code {
        match token {
            TokenTree::Group(group)
                if group.delimiter() == Delimiter::Bracket && tokens::is_punct(kept.last(), '#') =>
            {
                kept.pop();
            }
            TokenTree::Group(group) => {
                kept.push(Group::new(group.delimiter(), without_attributes(group.stream())).into())
            }
            other => kept.push(other),
        }
    }
    kept.into_iter().collect()
}

#[test]
fn a_mutated_declaration_expands_to_items() {
    mutate_all(&sources::DECLARATIONS, 120, |_, declaration| {
        let items = expander::declare(declaration);
        syn::parse2::<syn::File>(without_attributes(items.clone())).unwrap();
        !has_error(&items)
    });
}

#[test]
fn a_mutated_quotation_expands() {
    let expander = Expander::new(&sources::DECLARATIONS);
    mutate_all(&sources::QUOTATIONS.map(|(_, body)| body), 150, |index, body| {
        let name = lex(sources::QUOTATIONS[index].0);
        !has_error(&expander.expand(quote!(#name!(#body))))
    });
}

#[test]
fn a_mutated_concrete_item_expands() {
    let expander = Expander::new(&sources::DECLARATIONS);
    mutate_all(&sources::ITEMS, 250, |_, item| !has_error(&expander.expand(concrete::attribute(quote!(), item))));
}

#[test]
fn a_mutated_quoted_body_expands() {
    let expander = Expander::new(&sources::DECLARATIONS);
    mutate_all(&sources::BODIES, 250, |_, body| !has_error(&expander.expand(concrete::quoted(body))));
}

#[test]
fn a_mutated_call_of_the_hidden_macro_expands() {
    let expander = Expander::new(&sources::DECLARATIONS);
    let request = concrete::quoted(lex("match e { expr!(#a + 0) if a.is_ok() => 1, _ => 2 }"));
    let contents = |token| if let TokenTree::Group(group) = token { Some(group.stream()) } else { None };
    let is_request = |body: &TokenStream| crate::pattern::Request::is_request(&Vec::from_iter(body.clone()));
    let request = tokens::deep(request).filter_map(contents).find(is_request).unwrap();
    let calls = [lex("1 + #x"), request].map(|body| expander.call("expr", body).unwrap().to_string());
    mutate_all(&calls.each_ref().map(String::as_str), 300, |_, call| !has_error(&crate::expand_quotation(call)));
}

#[test]
fn a_quotation_without_positions_is_read_as_with_blanks() {
    let expander = Expander::new(&sources::DECLARATIONS);
    let expand = |call: TokenStream| expander.expand(call).to_string();
    let spaced = lex("expr!(let x = f(1, #y) in x <= - 1.5 :: [#..z])");
    assert!(!has_error(&expander.expand(spaced.clone())));
    assert_eq!(expand(without_positions(spaced.clone())), expand(spaced));
    assert!(has_error(&expander.expand(without_positions(lex("expr!(1 < = 2)")))));
}

#[test]
fn expansion_is_the_same_every_time() {
    // Each thread gives its hash maps keys of their own.
    let expand_all = || {
        let expander = Expander::new(&sources::DECLARATIONS);
        let declarations = sources::DECLARATIONS.map(|source| expander::declare(lex(source)));
        let quotations = sources::QUOTATIONS.map(|(name, body)| lex(&format!("{name}!({body})")));
        let items = sources::ITEMS.map(|item| concrete::attribute(quote!(), lex(item)));
        let uses = quotations.into_iter().chain(items).map(|code| expander.expand(code));
        Vec::from_iter(declarations.into_iter().chain(uses).map(|code| code.to_string()))
    };
    let [first, second] = [(); 2].map(|()| std::thread::spawn(expand_all).join().unwrap());
    assert_eq!(first, second);
}

#[test]
fn deep_and_long_input_does_not_overflow_the_stack() {
    let expander = Expander::new(&sources::DECLARATIONS);
    let nested = |open: &str, middle: &str, close: &str| open.repeat(5000) + middle + &close.repeat(5000);
    for body in [nested("[", "Int", "]"), nested("(", "Int", ")?"), nested("List<", "Int", ">")] {
        assert!(has_error(&expander::declare(lex(&format!("sort A {{ A = {body}; }}")))));
    }
    for rust_type in [nested("&", "u8", ""), nested("Box<", "u8", ">")] {
        assert!(has_error(&expander::declare(lex(&format!("opaque B = {rust_type}; sort A {{ A = B; }}")))));
    }
    let quote = |body: String| crate::expand_quotation(expander.call("expr", lex(&body)).unwrap());
    assert!(!has_error(&quote(nested("(", "1", ")"))));
    assert!(!has_error(&quote(nested("[", "1", "]"))));
    assert!(has_error(&quote(format!("r\"#{}\"", nested("(", "1", ")")))));
}

#[test]
fn rust_that_is_too_deep_to_parse_is_refused() {
    let chains = [" + 1", " - x", " && x", ".f()", "?", "()", "[0]", " as u8", " + {}"]
        .map(|link| "x".to_owned() + &link.repeat(5000));
    let nests = ["-", "&mut ", "x = ", "x <<= ", "|a, b| ", "move || ", "return ", ".. ", "if ", "f::<Box<A, "]
        .map(|open| open.repeat(900) + "x");
    let chain_of_chains = (0..10).fold("x".to_owned(), |inner, _| format!("({inner}){}", " + 1".repeat(500)));
    for code in chains.into_iter().chain(nests).chain([chain_of_chains]) {
        for output in
            [concrete::quoted(lex(&code)), concrete::attribute(quote!(), lex(&format!("fn f() {{ {code} }}")))]
        {
            assert!(output.to_string().contains("move a part of it into a function"), "{}", &code[..40]);
        }
        // In the arguments of a macro, it may be no Rust.
        for call in [format!("matches!({code}, _)"), format!("other!(match {code} + expr!(1) {{}})")] {
            assert_eq!(concrete::quoted(lex(&call)).to_string(), lex(&call).to_string());
        }
    }
}

#[test]
fn long_rust_that_is_shallow_is_accepted() {
    let lists = [
        ("{", "x = a + b;", "}"),
        ("[", "|a, b| a < b,", "]"),
        ("[", "f::<Vec<A>, B>(MAX < -1),", "]"),
        ("match x {", "1..=2 | ..0 if a == b => {}", "}"),
        ("{", "if a == b {} else ", "{} }"),
        ("{", "#[doc = \"\"]", "fn f() {} }"),
        ("{", "fn f<T>(a: &T) -> Vec<T> {}", "}"),
    ];
    for (open, item, close) in lists {
        assert!(!has_error(&concrete::quoted(lex(&format!("{open} {} {close}", item.repeat(1100))))), "{item}");
    }
}
