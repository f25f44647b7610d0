//! `parse_all`, on broken sentences of random grammars.

use crate::support::language::{Dynamic, FIRST_SORT};
use crate::support::rng::{Rng, seeds};
use crate::support::sentences::{self, Generator};
use crate::support::styles;
use crate::support::tree::Tree;

use expr_core::{ErrorKind, parse_all, print};

/// The number of errors, if there is a tree.
fn check(language: &'static Dynamic, text: &str) -> Option<usize> {
    let (tree, errors) = parse_all::<Tree>(text);
    let context = format!("{text:?} gives {tree:?} and {errors:#?}, in\n{}", language.source);
    assert_eq!(
        language.parse(text).map_err(Some),
        tree.clone().filter(|_| errors.is_empty()).ok_or(errors.first().cloned()),
        "{context}"
    );
    assert!(errors.len() <= 100 && errors.iter().map(|error| error.span().start).is_sorted(), "{context}");
    let is_soft = language.grammar.tokens.iter().any(|token| token.is_soft);
    let Some(tree) = tree else {
        assert!(!language.is_deterministic || is_soft || errors.len() == 100, "{context}");
        return None;
    };
    assert!(errors.iter().all(|error| error.repair().is_some() && error.kind() != ErrorKind::Ambiguous), "{context}");
    assert!(print(&tree).is_ok() || is_soft || !language.is_deterministic, "{:?}: {context}", print(&tree));
    Some(errors.len())
}

#[test]
fn one_wrong_token_is_one_error() {
    let (mut broken, mut trees, mut single) = (0, 0, 0);
    for seed in seeds(100) {
        let rng = &mut Rng::new(seed);
        let language = styles::styled(rng);
        for (mut sentence, _) in
            styles::sentences(language, rng, 4, 20).into_iter().filter(|_| language.grammar.tokens.len() > 1)
        {
            Generator { grammar: &language.grammar, rng, holes: false }.damage(&mut sentence);
            let text =
                sentences::spell_lines(&language.grammar, &sentence, "  ", &mut |position| " ".repeat(position.min(1)));
            let errors = check(language, &text);
            if language.parse(&text).is_err_and(|error| error.kind() != ErrorKind::Ambiguous) {
                (broken, trees, single) =
                    (broken + 1, trees + usize::from(errors.is_some()), single + usize::from(errors == Some(1)));
            }
        }
    }
    assert!(
        broken > 250 && trees * 100 > broken * 92 && single * 100 > trees * 97,
        "of {broken}, {trees} trees and {single} single errors"
    );
}

#[test]
fn any_text_ends_with_a_tree_or_its_errors() {
    let mut trees = 0;
    for seed in seeds(60) {
        let rng = &mut Rng::new(seed);
        let language = styles::styled(rng);
        let mut pieces = vec![
            "\n",
            "\n  ",
            "\r\n\t",
            " ",
            " ",
            "1",
            "99999999999999999999",
            "x",
            "§",
            "\u{200b}",
            "\0",
            "\"",
            "/*",
            "*/",
            "%",
            "$=[",
            "\u{feff}",
        ];
        pieces.extend(language.grammar.tokens.iter().map(|token| token.name.as_str()));
        trees += (0..3).filter_map(|_| check(language, &rng.text(&pieces, 30))).count();
    }
    assert!(trees > 120, "{trees}");
}

#[test]
fn work_grows_linearly() {
    let language = Dynamic::new(
        r#"sort P { P = S*; } sort S { Set = Ident "=" E ";"; While = "while" E "{" S* "}"; }
        sort E { Num = Int; Var = Ident; _ = "(" E ")"; left { Add = E "+" E; } }"#,
    );

    let texts: [fn(usize) -> String; 4] = [
        |size| format!("a = {}1", "(".repeat(size)),
        |size| ") + ".repeat(size),
        |size| format!("a = 1 {0} }} {0} while a {{ {0}", "b = (c + 2); ".repeat(size / 10)),
        |size| format!("{}x = = 1;", "while a { b = 1; ".repeat(size / 10)),
    ];
    for text in texts {
        let [small, large] = [2000, 20_000].map(|size| language.parser().steps_to_repair(FIRST_SORT, &text(size)));
        assert!(small > 0 && large <= 12 * small, "{small} and {large} steps for {:?}", text(20));
    }
}
