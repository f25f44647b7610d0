//! The text of `bnf`, read back as a grammar with no precedences, must mean what its source does.

use crate::support::grammars::{self, Extras};
use crate::support::language::Dynamic;
use crate::support::oracle;
use crate::support::rng::{Rng, seeds};
use crate::support::sentences::{self, Generator};
use crate::support::tree::{Tree, Value};
use crate::{FUNCTIONAL, outline};
use expr_core::{ErrorKind, bnf};

fn bnf_of(source: &str) -> String {
    Dynamic::new(source);
    bnf::<Tree>()
}

/// Declares the grammar that `text` shows, with a sort for each rule.
fn read_back(text: &str) -> &'static Dynamic {
    let lines = || text.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    let names: Vec<&str> = lines().filter(|line| !line.starts_with(' ')).collect();
    let symbol = |word: &str| match names.iter().position(|name| *name == word) {
        Some(rule) => format!("Rule{rule} "),
        None if word == "ε" => String::new(),
        None => format!("{word} "),
    };
    let mut sorts: Vec<String> = Vec::new();
    for (number, line) in lines().enumerate() {
        if line.starts_with(' ') {
            let (side, label) = line.split_once(" # ").unwrap_or((line, ""));
            let symbols: String = side.split_whitespace().skip(1).map(symbol).collect();
            *sorts.last_mut().unwrap() += &format!("{label}_{number} = {symbols}; ");
        } else {
            sorts.push(format!("sort {} {{ ", symbol(line)));
        }
    }
    let plain = Dynamic::new(&(sorts.join("}\n") + "}"));
    for (rule, name) in names.iter().enumerate().skip(1) {
        assert!(plain.source.matches(&format!("Rule{rule} ")).count() > 1, "{name} is useless in\n{text}");
    }
    plain
}

#[derive(Debug, PartialEq)]
enum Meaning {
    Tree(String),
    Ambiguous,
    Broken,
}

/// How many sentences had each meaning, and how many grammars kept some precedences.
#[derive(Debug, Default)]
struct Tally {
    valid: usize,
    ambiguous: usize,
    broken: usize,
    beyond_reach: usize,
}

fn compare(language: &'static Dynamic, rng: &mut Rng, rounds: usize, tally: &mut Tally) {
    let (Dynamic { grammar, source, .. }, text) = (language, bnf::<Tree>());
    if text.contains("The precedences of") {
        tally.beyond_reach += 1;
        return;
    }
    let (mut generator, mut cases) = (Generator { grammar, rng, holes: false }, Vec::new());
    for round in 0..rounds {
        let Some(mut sentence) = generator.sentence(6 + round % 7) else { continue };
        if round % 4 == 0 && grammar.tokens.len() > 1 {
            generator.damage(&mut sentence);
        }
        let (meaning, count) = match &oracle::correct_trees(grammar, &sentence)[..] {
            [] => (Meaning::Broken, &mut tally.broken),
            [tree] => (Meaning::Tree(outline(grammar, tree)), &mut tally.valid),
            _ => (Meaning::Ambiguous, &mut tally.ambiguous),
        };
        *count += 1;
        cases.push((sentences::spell(grammar, &sentence).0, meaning));
    }
    let plain = read_back(&text);
    let is_lost = |word: &str| word.starts_with(char::is_alphabetic) && !text.contains(&format!("\"{word}\""));
    for (sentence, wanted) in cases {
        // A keyword of a sort that is not reached would now be read as a name.
        if sentence.split(' ').any(|word| !word.starts_with('x') && is_lost(word)) {
            continue;
        }
        let found = match plain.parse_general(&sentence) {
            Ok(tree) => Meaning::Tree(outline(&plain.grammar, &Value::Tree(tree.into()))),
            Err(error) if error.kind() == ErrorKind::Ambiguous => Meaning::Ambiguous,
            Err(_) => Meaning::Broken,
        };
        assert_eq!(found, wanted, "`{sentence}` of\n{source}\n{text}");
    }
}

fn survey(grammars: u64, grammar: impl Fn(&mut Rng) -> &'static Dynamic) -> Tally {
    let mut tally = Tally::default();
    for seed in seeds(grammars) {
        let rng = &mut Rng::new(seed);
        compare(grammar(rng), rng, 16, &mut tally);
    }
    println!("{tally:?}");
    tally
}

#[test]
fn distfix_grammars_become_unambiguous_and_keep_their_trees() {
    let tally = survey(100, |rng| {
        let extras = Extras::random(rng);
        grammars::distfix(rng, extras)
    });
    assert!(tally.valid > 900 && tally.broken > 250, "{tally:?}");
    assert_eq!((tally.ambiguous, tally.beyond_reach), (0, 0));
}

#[test]
fn grammars_of_many_sorts_keep_their_trees() {
    let tally = survey(100, grammars::many_sorted);
    assert!(tally.valid > 200 && tally.broken > 50 && tally.beyond_reach > 10, "{tally:?}");
}

#[test]
fn sequences_optional_parts_and_bans_keep_their_trees() {
    let tally = survey(120, grammars::free_form);
    assert!(tally.valid > 300 && tally.broken > 100 && tally.ambiguous > 30, "{tally:?}");
}

#[test]
fn limits_flags_groups_and_choices_keep_their_trees() {
    for grammar in [grammars::limited, grammars::decorated] {
        let tally = survey(100, grammar);
        assert!(tally.valid > 200 && tally.broken > 80, "{tally:?}");
    }
}

#[test]
fn an_operand_may_be_optional_or_in_a_sequence_or_outside_all_levels() {
    let language = Dynamic::new(
        r#"sort E {
            Num = Int; Quote = "'" E;
            left { Field = E "." Ident; Mul = E "*" E; }
            postfix { Fact = E "!"; }
            nonassoc { Range = E? ".." E?; }
            right { Assign = Ident ":=" E; Pow = E "^" E; }
            nonassoc { Tuple = {E ","}+ ";" {E "&" trailing}+; }
            prefix { Return = "return" E?; }
        }"#,
    );
    let mut tally = Tally::default();
    compare(language, &mut Rng::new(1), 250, &mut tally);
    assert!(tally.valid > 100 && tally.broken > 20, "{tally:?}");
}

#[test]
fn infix_operators_give_one_rule_for_each_level() {
    let text = bnf_of(
        r#"sort E {
            Num = Int; _ = "(" E ")";
            right { Pow = E "^" E; }
            left { Add = E " + " E; Sub = E " - " E; }
            nonassoc { Eq = E " = " E; }
        }
        sort Unreached { Only = "only"; }"#,
    );
    let wanted = r#"# Tokens: Int.

E
  ::= E(2) "=" E(2)  # Eq
    | E(2)

E(2)
  ::= E(2) "+" E(1)  # Add
    | E(2) "-" E(1)  # Sub
    | E(1)

E(1)
  ::= E(0) "^" E(1)  # Pow
    | E(0)

E(0)
  ::= Int        # Num
    | "(" E ")"
"#;
    assert_eq!(text, wanted);
}

#[test]
fn sequences_and_optional_parts_get_rules_of_their_own() {
    let text = bnf_of(r#"opaque Loc; sort Call { Call = Ident "(" {Int ", " trailing}* ")" (" at " Loc)? Int+; }"#);
    let wanted = r#"# Tokens: Ident, Int.
# Values that no text spells: Loc.

Call
  ::= Ident "(" Int-list-opt ")" Loc-opt Int-list  # Call

Int-list-opt
  ::= Int-list-2 separator-opt
    | ε

Loc-opt
  ::= "at" Loc
    | ε

Int-list
  ::= Int
    | Int-list Int

Int-list-2
  ::= Int
    | Int-list-2 "," Int

separator-opt
  ::= ","
    | ε
"#;
    assert_eq!(text, wanted);
}

#[test]
fn what_remains_is_named() {
    let text = bnf_of(FUNCTIONAL);
    assert!(text.contains("# !\"-\" remains: the next token must not be that one.\n"), "{text}");
    assert!(!text.contains("precedences"), "{text}");

    let text = bnf_of(
        r#"sort E { Num = Int; left { Add = E "+" E; Sub = E "-" E; } prefix { Fn = "fn" Arm; } }
           sort Arm { Arm = Ident "=>" E; }"#,
    );
    let note = "# The precedences of E remain, because it and Arm can end each other. Tightest first:\n\
                #     left: Add Sub\n\
                #     prefix: Fn\n";
    assert!(text.contains(note) && text.contains("E \"+\" E "), "{text}");

    let text = bnf_of(r#"sort E { Num = Int; left { Add = E "+" E Unit; } } sort Unit { No = ; Cm = "cm"; }"#);
    assert!(text.contains("remain, because Unit can be empty at the end of an operator"), "{text}");
}
