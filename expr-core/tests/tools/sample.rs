//! Samples of random and of awkward grammars.

use crate::FUNCTIONAL;
use crate::support::grammars::{self, Extras};
use crate::support::language::Dynamic;
use crate::support::oracle;
use crate::support::rng::{Rng, seeds};
use crate::support::sentences::Generator;
use crate::support::tree::{Filling, Tree};
use expr_core::run_time::reflection::compare;
use expr_core::{Term, print, sample};
use std::collections::{BTreeSet, HashSet};

fn productions(tree: &Tree) -> impl Iterator<Item = usize> {
    tree.descendants::<Tree>().map(|node| node.production.index())
}

/// Samples of the current language, each checked to print and parse back.
fn samples(language: &Dynamic, count: u64, size: usize) -> Vec<Tree> {
    let checked = |seed| {
        let tree: Tree = sample(seed, size);
        let text = print(&tree).unwrap_or_else(|error| panic!("seed {seed}: {error}, in\n{}", language.source));
        assert!(compare::eq(&text.parse::<Tree>().unwrap(), &tree, &[]), "{text}");
        tree
    };
    (0..count).map(checked).collect()
}

/// Every production of a sentence with one tree must turn up in a sample too.
fn survey(grammars: u64, grammar: impl Fn(&mut Rng) -> &'static Dynamic) {
    let mut reached = 0;
    for seed in seeds(grammars) {
        let rng = &mut Rng::new(seed);
        let language @ Dynamic { grammar, source, .. } = grammar(rng);
        let (mut generator, mut wanted) = (Generator { grammar, rng, holes: false }, BTreeSet::new());
        for sentence in (0..10).filter_map(|_| generator.sentence(7)) {
            if let [tree] = &oracle::correct_trees(grammar, &sentence)[..] {
                wanted.extend(productions(tree.tree()));
            }
        }
        if wanted.is_empty() {
            continue;
        }
        reached += wanted.len();
        samples(language, 6, 12);
        let has_all = (0..2000).any(|seed| {
            productions(&sample(seed, seed as usize % 12)).for_each(|production| _ = wanted.remove(&production));
            wanted.is_empty()
        });
        assert!(has_all, "no sample has the productions {wanted:?} of\n{source}");
    }
    assert!(reached as u64 > 2 * grammars, "{reached}");
}

#[test]
fn distfix_grammars() {
    survey(60, |rng| {
        let extras = Extras::random(rng);
        grammars::distfix(rng, extras)
    });
}

#[test]
fn grammars_of_many_sorts() {
    survey(60, grammars::many_sorted);
}

#[test]
fn sequences_optional_parts_and_bans() {
    survey(60, grammars::free_form);
}

#[test]
fn limits_flags_groups_and_choices() {
    survey(30, grammars::limited);
    survey(40, grammars::decorated);
}

const STATEMENTS: &str = r#"
    sort Stmt {
        Set = Ident " := " Expr; Block = "{" {Stmt "; " trailing}* "}";
        If = "if " Expr " then " Stmt !"else"; IfElse = "if " Expr " then " Stmt " else " Stmt;
    }
    sort Expr {
        Num = Int; Call = Ident "(" {Expr ", "}* ")";
        left { Add = Expr " + " Expr; } nonassoc { Lt = Expr " < " Expr; }
    }"#;

const JSON: &str = r#"
    sort Json {
        Null = "null"; Bool = Bool; Real = Float; Text = Str;
        Array = "[" {Json ","}* "]"; Object = "{" {Member ","}* "}";
    }
    sort Member { Member = Str ":" Json; }"#;

const CHAIN: &str = r#"sort Nat { Zero = "z"; Succ = "s " Nat; }"#;

const NO_BRACKETS: &str = r#"sort E { Num = Int; nonassoc { Eq = E " = " E; } left { And = E " & " E; } }"#;

/// Whether a `Loop` may stand before an `else` shows only in its child.
const DISTANT_BAN: &str = r#"
    sort Stmt { Skip = "skip"; Loop = "loop " Guarded; IfElse = "if " Stmt " else " Stmt; }
    sort Guarded { If = "if " Stmt !"else"; }"#;

#[test]
fn the_size_is_about_what_was_asked() {
    for source in [FUNCTIONAL, STATEMENTS, JSON, CHAIN, NO_BRACKETS, DISTANT_BAN] {
        let language = Dynamic::new(source);
        for (count, size) in [(100, 10), (30, 100), (2, 3000)] {
            let sizes: Vec<usize> =
                samples(language, count, size).iter().map(|tree| productions(tree).count()).collect();
            let near = sizes.iter().filter(|&&nodes| (size * 2 / 3..=size * 3 / 2).contains(&nodes)).count();
            assert!(10 * near >= 9 * sizes.len(), "{sizes:?} for {size} in {source}");
        }
        assert!(samples(language, 30, 0).iter().all(|tree| productions(tree).count() <= 6), "{source}");
    }
}

#[test]
fn every_production_turns_up_at_a_fixed_size() {
    let root_only =
        r#"sort File { Empty = "empty"; Version = "v" Int; Many = Item+; } sort Item { One = "1"; Two = "2"; }"#;
    for source in [FUNCTIONAL, STATEMENTS, JSON, root_only] {
        let language = Dynamic::new(source);
        let found: HashSet<usize> = samples(language, 200, 20).iter().flat_map(productions).collect();
        assert_eq!(found.len(), language.grammar.sorts.iter().map(|sort| sort.variants.len()).sum(), "{source}");
    }
}

#[test]
fn a_seed_decides_the_tree() {
    let language = Dynamic::new(FUNCTIONAL);
    let trees = samples(language, 50, 30);
    assert_eq!(trees, samples(Dynamic::new(FUNCTIONAL), 50, 30));
    assert_eq!(trees.iter().collect::<HashSet<_>>().len(), 50);
}

#[test]
fn tokens_match_their_regular_expressions_and_are_no_keywords() {
    let language = Dynamic::new(
        r##"token Hex = r"0x[0-9a-f]{4}"; token Char = r"'([^'\\]|\\.)'"; token Greek = r"\p{Greek}+";
            token Ident = r"[a-c]"; token Int = r"[0-9]+"; token Str = r#""[^"]*""#;
            sort Row { Row = Hex "a" Char "b" Greek Ident Int Str; }"##,
    );
    let rows = samples(language, 100, 1);
    let distinct = |field: usize| rows.iter().map(|row| &row.fields[field]).collect::<HashSet<&Filling>>().len();
    assert!([0, 1, 2, 4, 5].into_iter().all(|field| distinct(field) > 4), "{rows:?}");
    assert_eq!(distinct(3), 1);
}

#[test]
fn a_long_row_of_tokens_that_are_mostly_keywords_is_still_spelt() {
    let keywords: String = ('a'..='y').map(|letter| format!("\"{letter}\" ")).collect();
    let language = Dynamic::new(&format!(r#"token Letter = r"[a-z]"; sort Row {{ Row = {keywords} Letter+; }}"#));
    assert!(samples(language, 2, 100).iter().all(|row| row.fields[0].values().len() > 70));
}

#[test]
fn a_production_that_needs_an_opaque_value_is_left_out() {
    let language = Dynamic::new(r#"opaque Loc; sort E { At = "@" Loc; Num = Int; Pair = "<" E "," E Loc? ">"; }"#);
    assert_eq!(samples(language, 50, 10).iter().flat_map(productions).collect::<BTreeSet<_>>(), [1, 2].into());
}

#[test]
fn it_ends_where_no_tree_has_a_text() {
    for source in [
        r#"sort E { One = "x"; Other = "x"; }"#,
        r#"sort E { Never = A "x"; } sort A { A = "a" !"x"; }"#,
        r#"token Shadowed = r"if"; sort E { Never = "if" Shadowed; }"#,
        r#"sort E { Never = !"x" X; } sort X { X = "x"; }"#,
    ] {
        Dynamic::new(source);
        assert!(print(&sample::<Tree>(0, 1000)).is_err(), "{source}");
    }
}

#[test]
fn a_tree_with_a_text_is_found_where_the_smallest_has_none() {
    let language = Dynamic::new(r#"sort E { One = "x"; Other = "x"; Wrap = "<" Inner ">"; } sort Inner { Y = "y"; }"#);
    assert!(samples(language, 20, 0).iter().all(|tree| tree.to_string() == "<y>"));
}
