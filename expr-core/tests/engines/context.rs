//! Tokens that depend on their place: soft keywords, `#![contextual]` and `#![lines]`. For each, a plain definition of
//! the option turns a text into a sentence, which the oracle then judges.

use crate::support::language::{Dynamic, FIRST_SORT};
use crate::support::oracle::{self, Verdict};
use crate::support::rng::{Rng, seeds};
use crate::support::sentences::{self, Generator, Word};
use crate::support::tree::Value;
use crate::support::{grammars, styles};
use expr_core::compile_time::quotation::{Phrase, Place, Quoter, Uncut};
use expr_core::grammar::{EOL, Grammar, TokenKind};
use expr_core::lex::Lexer;
use expr_core::{ErrorKind, pretty, print};

/// A tree without the values of its tokens, which the oracle makes up.
fn shape(tree: &Value) -> String {
    let Value::Tree(tree) = tree else { return "_".to_owned() };
    let fields = tree.fields.iter().map(|field| match field.values() {
        [] => format!("{field:?}"),
        values => Vec::from_iter(values.iter().map(shape)).join(" "),
    });
    format!("{}({})", tree.production.index(), Vec::from_iter(fields).join(", "))
}

fn node_count(tree: &Value) -> usize {
    let Value::Tree(tree) = tree else { return 0 };
    1 + tree.fields.iter().flat_map(|field| field.values()).map(node_count).sum::<usize>()
}

/// Both parsers, the parser of quotations and the printer must agree with `wanted`. The result tells whether it is a tree.
fn check(language: &'static Dynamic, quoter: &Quoter, text: &str, wanted: &Verdict) -> bool {
    let (Dynamic { grammar, source, .. }, parsed) = (language, language.parse(text));
    assert_eq!(parsed, language.parse_general(text), "the parsers differ on {text:?} of\n{source}");
    let mut uncut = Uncut { text, unknown_gaps: &[], place: &mut |_| Ok(Place::Text(text.len())) };
    let cut = quoter.cut(grammar, &Lexer::new(grammar), FIRST_SORT, &mut uncut);
    let quoted = cut.and_then(|cut| quoter.parse(grammar, FIRST_SORT, text, &cut.pieces));
    match (wanted, parsed, quoted) {
        (Verdict::Tree(wanted), Ok(tree), Ok(phrases)) => {
            assert_eq!(shape(&Value::Tree(tree.clone().into())), shape(wanted), "{text:?} of\n{source}");
            assert!(
                matches!(phrases.last(), Some(Phrase::Node(root, _)) if *root == tree.production),
                "{text:?} of\n{source}"
            );
            assert_eq!(phrases.iter().filter(|phrase| matches!(phrase, Phrase::Node(..))).count(), node_count(wanted));
            if print(&tree).is_ok() || language.is_deterministic && grammar.tokens.iter().all(|token| !token.is_soft) {
                for printed in [tree.to_string(), pretty(&tree, 6)] {
                    assert_eq!(language.parse(&printed).as_ref(), Ok(&tree), "{printed:?} for {text:?} of\n{source}");
                }
            }
            return true;
        }
        (Verdict::Ambiguous, Err(error), Err(fault)) if [error.kind(), fault.kind] == [ErrorKind::Ambiguous; 2] => {}
        (Verdict::Refused(_), Err(error), Err(fault))
            if ![error.kind(), fault.kind].contains(&ErrorKind::Ambiguous) => {}
        (_, parsed, quoted) => panic!("{wanted:?}, but {parsed:?} and {quoted:?}, for {text:?} of\n{source}"),
    }
    false
}

fn can_start(grammar: &Grammar, words: &[Word]) -> bool {
    !matches!(oracle::verdict(grammar, words), Verdict::Refused(length) if length < words.len())
}

#[test]
fn of_two_trees_the_one_with_the_earlier_keyword_wins() {
    let (mut trees, mut with_names, mut contested) = (0, 0, 0);
    for seed in seeds(60) {
        let rng = &mut Rng::new(seed);
        let language @ Dynamic { grammar, .. } = styles::soft(rng);
        let (quoter, name) =
            (Quoter::new(grammar).unwrap(), grammar.tokens.position(|token| token.kind == TokenKind::Ident).unwrap());
        let soft = Vec::from_iter(grammar.tokens.ids().filter(|&token| grammar.tokens[token].is_soft).map(Word::Token));
        for _ in 0..8 {
            let Some(mut sentence) = (Generator { grammar, rng, holes: false }).sentence(5) else { continue };
            sentence.iter_mut().filter(|word| **word == Word::Token(name)).for_each(|word| *word = rng.pick(&soft));
            let places = Vec::from_iter((0..sentence.len()).rev().filter(|&place| soft.contains(&sentence[place])));
            let readings = (0..1 << places.len()).map(|names: usize| {
                let mut reading = sentence.clone();
                places
                    .iter()
                    .enumerate()
                    .filter(|(bit, _)| names >> bit & 1 == 1)
                    .for_each(|(_, &place)| reading[place] = Word::Token(name));
                (names, oracle::correct_trees(grammar, &reading))
            });
            let readings = Vec::from_iter(readings.filter(|(_, trees)| !trees.is_empty()));
            let wanted = match readings.first().map(|(_, trees)| &trees[..]) {
                None => Verdict::Refused(0),
                Some([tree]) => Verdict::Tree(tree.clone()),
                Some(_) => Verdict::Ambiguous,
            };
            if check(language, &quoter, &sentences::spell(grammar, &sentence).0, &wanted) {
                (trees, with_names, contested) = (
                    trees + 1,
                    with_names + usize::from(readings[0].0 > 0),
                    contested + usize::from(readings.len() > 1),
                );
            }
        }
    }
    assert!(
        trees > 200 && with_names > 60 && contested > 15,
        "{trees} trees, {with_names} with names, {contested} contested"
    );
}

#[test]
fn a_contextual_lexer_takes_the_longest_token_that_can_continue() {
    let (mut trees, mut shorter) = (0, 0);
    for seed in seeds(60) {
        let rng = &mut Rng::new(seed);
        let language @ Dynamic { grammar, .. } = styles::contextual(rng);
        let (quoter, mut generator) = (Quoter::new(grammar).unwrap(), Generator { grammar, rng, holes: false });
        for sentence in (0..8).filter_map(|_| generator.sentence(7)) {
            let spaced = sentences::spell(grammar, &sentence).0;
            let is_kept = |&(at, c): &(usize, char)| c != ' ' || spaced[at + 1..].starts_with(char::is_numeric);
            let text = String::from_iter(spaced.char_indices().filter(is_kept).map(|(_, c)| c));
            let (mut words, mut rest) = (Vec::new(), text.as_str());
            while !rest.is_empty() {
                let lengths = (1..=rest.len().min(6)).rev();
                let is_token = |&length: &usize| {
                    grammar.tokens.iter().any(|token| token.name == rest[..length])
                        || (length == 1 && rest.starts_with(char::is_numeric))
                };
                let tokens = Vec::from_iter(
                    lengths.filter(is_token).map(|length| (length, sentences::read(grammar, &rest[..length])[0])),
                );
                let Some(taken) =
                    tokens.iter().position(|&(_, word)| can_start(grammar, &[&words[..], &[word]].concat()))
                else {
                    break;
                };
                words.push(tokens[taken].1);
                (rest, shorter) = (rest[tokens[taken].0..].trim_start(), shorter + usize::from(taken > 0));
            }
            let wanted = if rest.is_empty() { oracle::verdict(grammar, &words) } else { Verdict::Refused(words.len()) };
            trees += usize::from(check(language, &quoter, &text, &wanted));
        }
    }
    assert!(trees > 300 && shorter > 20, "{trees} trees, {shorter} shorter tokens");
}

#[test]
fn lines_give_the_tokens_that_they_were_written_from() {
    let (mut trees, mut ignored) = (0, 0);
    for seed in seeds(40) {
        let rng = &mut Rng::new(seed);
        let language = Dynamic::new(&format!(
            r#"#![line_comment("%")] #![line_continuation("\\")] {}"#,
            styles::lines(rng, grammars::any_distfix).source
        ));
        let (grammar, quoter) = (&language.grammar, Quoter::new(&language.grammar).unwrap());
        for _ in 0..5 {
            let Some(sentence) = (Generator { grammar, rng, holes: false }).sentence(13) else { continue };
            let is_line = |position: usize| matches!(sentence.get(position), Some(&Word::Token(token)) if grammar.is_line_token(token));
            let is_ignored = |position: usize| match &grammar.lines {
                Some(lines) if lines.is_strict => {
                    let before = sentences::spell(grammar, &sentence[..position]).0;
                    before.matches(['(', '[']).count() > before.matches([')', ']']).count()
                }
                _ => !can_start(grammar, &[&sentence[..position], &[Word::Token(EOL)]].concat()),
            };
            let (unit, line_end) = (rng.pick(&[" ", "\t", "    "]), rng.pick(&["\n", "\r\n", "\r"]));
            let text = sentences::spell_lines(grammar, &sentence, unit, &mut |position| match rng.below(4) {
                _ if position == 0 => rng.pick(&["", "\n", " % a\n\n"]).to_owned(),
                _ if position == sentence.len() || is_line(position - 1) => {
                    rng.pick(&["", " ", " % a", "\n\t\n", "\n   % a"]).to_owned()
                }
                0 => " \\\n   ".to_owned(),
                1 if is_ignored(position) => {
                    ignored += 1;
                    rng.pick(&["\n", " % a\n\n\t "]).to_owned()
                }
                _ => " ".to_owned(),
            });
            trees += usize::from(check(
                language,
                &quoter,
                &text.replace('\n', line_end),
                &oracle::verdict(grammar, &sentence),
            ));
        }
    }
    assert!(trees > 130 && ignored > 50, "{trees} trees, {ignored} line ends ignored");
}

#[test]
fn the_tables_take_over_again_after_a_conflict() {
    for (statement, text) in [
        (
            r#"Declare = Name "*" Ident ";"; Multiply = Other "*" Int ";"; } sort Name { N = Ident; } sort Other { O = Ident;"#,
            "a * b; a * 2;",
        ),
        (
            r#"Print = "print" "(" Int ")" ";"; Call = Ident "(" Int ")" ";"; Set = Ident "(" Int ")" "=" Int ";";"#,
            "print(1); print(1) = 2;",
        ),
        (
            r#"Test = E ";"; } sort E { V = Ident; left { Eq = E "=" E; In = E "in" E "and" E; } left { And = E "and" E; }"#,
            "a in b and c = d;",
        ),
    ] {
        let soft = if statement.starts_with("Print") { r#"#![soft_keywords("print")]"# } else { "" };
        let (language, text) =
            (Dynamic::new(&format!("{soft} sort P {{ P = S*; }} sort S {{ {statement} }}")), text.repeat(300));
        assert!(!language.is_deterministic || !soft.is_empty());
        assert!(!language.parser().needs_general_parser(FIRST_SORT, &text), "{statement}");
        assert_eq!(language.parse(&text), Ok(language.parse_general(&text).unwrap()));
        assert_eq!(language.parse(&format!("{text} ;")), language.parse_general(&format!("{text} ;")));
    }
}

#[test]
fn a_head_that_unwinds_the_stack_at_every_token_is_given_up() {
    let language = Dynamic::new(r#"sort P { Plain = T; Marked = "?" T Int "!"; } sort T { One = Int; More = Int T; }"#);
    assert!(language.parser().needs_general_parser(FIRST_SORT, &"1 ".repeat(5000)));
    assert!(!language.parser().needs_general_parser(FIRST_SORT, &"1 ".repeat(50)));
}

#[test]
fn only_the_ambiguous_part_of_a_large_tree_gets_brackets() {
    let language =
        Dynamic::new(r#"sort P { P = {S "; "}*; } sort S { Skip = Int; If = "if " S (" else " S)?; _ = "{" S "}"; }"#);
    let text = format!("{}if {{if 1}} else 2; if {{if 1 else 2}}", "if 1 else if 2; ".repeat(3000))
        .repeat(2)
        .replace("}if", "}; if");
    assert_eq!(print(&language.parse(&text).unwrap()), Ok(text));
}
