//! Operators that are declared at run time must act as if the grammar had them from the start.

use crate::support::language::Dynamic;
use crate::support::oracle;
use crate::support::rng::{Rng, seeds};
use crate::support::sentences::{self, Generator};
use crate::support::tree::{Filling, Tree, Value};
use crate::{FUNCTIONAL, outline};
use expr_core::grammar::ProductionId;
use expr_core::{Assoc, Distfix, ErrorKind, Limits, Term};
use std::collections::BTreeMap;

/// Its first production stands for every declared operator: its number, then its operands.
const ARITHMETIC: &str = r#"#![spans] sort E {
    Op = "op" Int "(" {E ","}* ")"; Num = Int; _ = "(" E ")";
    left { Mul = E "*" E; }
    prefix { Neg = "-" E; }
    left { Add = E "+" E; Sub = E "-" E; }
    right { Cond = E "?" E ":" E; }
}"#;

fn op(number: usize) -> impl Fn(&[Tree]) -> Tree {
    move |operands| {
        let operands = operands.iter().map(|operand| Value::Tree(operand.clone().into())).collect();
        Tree::new(ProductionId::new(0), vec![Filling::One(Value::Int(number as i64)), Filling::Many(operands)])
    }
}

fn parser(source: &str, operators: &[(&str, u32, Assoc)]) -> Distfix<Tree> {
    Dynamic::new(source);
    let mut parser = Distfix::new();
    for (number, &(pattern, precedence, assoc)) in operators.iter().enumerate() {
        parser.declare(pattern, precedence, assoc, op(number)).unwrap();
    }
    parser
}

/// Few words, so that operators share them, with each other and with the sort's own.
fn random_pattern(rng: &mut Rng) -> String {
    let mut pattern = format!("{}{}", rng.pick(&["", "_ ", "_ "]), rng.pick(&["A", "A", "B", "C", "D", "?", "-"]));
    for _ in 0..rng.pick(&[0, 0, 1, 1, 1, 2]) {
        pattern += &format!("{} {}", rng.pick(&[" _", " _", ""]), rng.pick(&["X", "Y", "Z", ":"]));
    }
    pattern + rng.pick(&["", " _", " _"])
}

/// [`ARITHMETIC`] with the operators written into it.
fn declared_from_the_start(operators: &[(String, u32, Assoc)]) -> String {
    let mut closed = r#"Num = Int; _ = "(" E ")";"#.to_owned();
    let mut levels = BTreeMap::from([
        (10, ("left", r#"Mul = E "*" E;"#.to_owned())),
        (20, ("prefix", r#"Neg = "-" E;"#.to_owned())),
        (30, ("left", r#"Add = E "+" E; Sub = E "-" E;"#.to_owned())),
        (40, ("right", r#"Cond = E "?" E ":" E;"#.to_owned())),
    ]);
    for (number, (pattern, precedence, assoc)) in operators.iter().enumerate() {
        let symbol = |word| if word == "_" { "E ".to_owned() } else { format!("{word:?} ") };
        let fixity = match (pattern.starts_with('_'), pattern.ends_with('_'), assoc) {
            (true, true, Assoc::Left) => Some("left"),
            (true, true, Assoc::Right) => Some("right"),
            (true, true, Assoc::None) => Some("nonassoc"),
            (true, false, _) => Some("postfix"),
            (false, true, _) => Some("prefix"),
            (false, false, _) => None,
        };
        let level = fixity.map(|fixity| &mut levels.entry(*precedence).or_insert((fixity, String::new())).1);
        *level.unwrap_or(&mut closed) +=
            &format!(" Op{number} = {};", pattern.split(' ').map(symbol).collect::<String>());
    }
    let levels: String = levels.values().map(|(fixity, members)| format!("\n{fixity} {{ {members} }}")).collect();
    format!("sort E {{ {closed}{levels} }}")
}

#[test]
fn random_operators_give_the_trees_of_the_oracle() {
    let (mut valid, mut broken, mut clashes, mut undecided) = (0, 0, 0, 0);
    for seed in seeds(60) {
        let rng = &mut Rng::new(seed);
        let (mut parser, mut operators) = (parser(ARITHMETIC, &[]), Vec::new());
        for _ in 0..2 + rng.below(9) {
            let (pattern, precedence) = (random_pattern(rng), 5 * rng.below(11) as u32);
            let assoc = rng.pick(&[Assoc::Left, Assoc::Right, Assoc::None]);
            match parser.declare(&pattern, precedence, assoc, op(operators.len())) {
                Ok(()) => operators.push((pattern, precedence, assoc)),
                Err(_) => clashes += 1,
            }
        }

        let whole @ Dynamic { grammar, source, .. } = Dynamic::new(&declared_from_the_start(&operators));
        undecided += usize::from(!whole.is_deterministic);
        let (mut generator, mut cases) = (Generator { grammar, rng, holes: false }, Vec::new());
        for round in 0..20 {
            let Some(mut sentence) = generator.sentence(5 + round / 2) else { continue };
            if round % 4 == 0 {
                generator.damage(&mut sentence);
            }
            let (text, trees) = (sentences::spell(grammar, &sentence).0, oracle::correct_trees(grammar, &sentence));
            assert!(trees.len() < 2, "a clash was missed: `{text}` is ambiguous in\n{source}");
            *if trees.is_empty() { &mut broken } else { &mut valid } += 1;
            let wanted = trees.first().map(|tree| outline(grammar, tree));
            let wanted = wanted.ok_or_else(|| whole.parse(&text).unwrap_err().span());
            cases.push((text, wanted));
        }

        let own = &Dynamic::new(ARITHMETIC).grammar;
        for (text, wanted) in cases {
            let found = parser.parse(&text).map_err(|error| error.span()).map(|tree| {
                let shown = outline(own, &Value::Tree(tree.into()));
                (0..operators.len()).fold(shown, |shown, n| shown.replace(&format!("Op( {n} "), &format!("Op{n}( ")))
            });
            assert_eq!(found, wanted, "`{text}` of\n{source}");
        }
    }
    println!("{valid} valid, {broken} broken, {clashes} clashes, {undecided} grammars that are not LR(1)");
    assert!(valid > 700 && broken > 150 && clashes > 60 && undecided > 5);
}

/// With no steps to spare, the general parser gives up where it would take quadratic time.
fn nodes_within_linear_work(parser: &Distfix<Tree>, piece: &str) -> usize {
    let text = piece.repeat(100_000 / piece.split_whitespace().count()) + "0";
    let tree = parser.parse_with(&text, &Limits::default().max_steps(0)).unwrap_or_else(|error| panic!("{error}"));
    tree.descendants::<Tree>().count()
}

#[test]
fn long_texts_take_linear_work() {
    let operators = [("SUM _ TO _", 45, Assoc::None), ("_ & _", 55, Assoc::Right), ("_ !", 5, Assoc::None)];
    let parser = parser(ARITHMETIC, &operators);
    assert_eq!(nodes_within_linear_work(&parser, "1 & "), 100_001);
    assert_eq!(nodes_within_linear_work(&parser, "SUM 1 & 2 TO 3 ! + 4 * "), 90_001);
}

#[test]
fn long_texts_take_linear_work_when_operators_share_their_first_word() {
    let operators = [
        ("_ & _", 55, Assoc::Right),
        ("_ A _ B _", 15, Assoc::Left),
        ("_ A _ C _", 65, Assoc::None),
        ("_ ? _ !", 5, Assoc::None),
    ];
    let parser = parser(ARITHMETIC, &operators);
    assert_eq!(nodes_within_linear_work(&parser, "1 & 2 A 3 A 4 C 5 B "), 80_001);
    assert_eq!(nodes_within_linear_work(&parser, "1 ? 2 ! ? 3 : 4 & "), 77_778);

    let parser = self::parser(FUNCTIONAL, &[("_ A _ B _", 15, Assoc::Left), ("_ A _ C _", 95, Assoc::Right)]);
    assert_eq!(nodes_within_linear_work(&parser, "let x = f 1 in 2 A 3 B "), 70_001);
}

#[test]
fn spans_and_limits_hold_when_operators_share_their_first_word() {
    let parser = parser(ARITHMETIC, &[("_ A _ B _", 15, Assoc::Left), ("_ A _ C _", 65, Assoc::None)]);
    let text = "\u{feff}1 + 2 A 3 B 4";
    let tree = parser.parse(text).unwrap();
    assert_eq!(format!("{tree:?}"), "Add(Num(1), Op(0, [Num(2), Num(3), Num(4)]))");
    assert_eq!(&text[tree.span.range()], "1 + 2 A 3 B 4");
    assert_eq!(parser.parse_with(text, &Limits::default().max_depth(3)), Ok(tree));
    assert_eq!(parser.parse_with(text, &Limits::default().max_depth(2)).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(parser.parse("1 A 2 C 3 A 4 C 5").unwrap_err().column(), 15);
    assert_eq!(parser.parse("1 A 99999999999999999999 C 3").unwrap_err().kind(), ErrorKind::InvalidLiteral);
}

#[test]
fn a_clash_names_both_operators_and_changes_nothing() {
    let mut parser = parser(FUNCTIONAL, &[("SUM _ TO _", 45, Assoc::None), ("_ & _", 55, Assoc::Right)]);
    for (pattern, precedence, other, reason) in [
        ("_ @ _", 55, "_ & _", "both have precedence 55, but one is `left` and the other `right`"),
        ("_ ?", 45, "SUM _ TO _", "both have precedence 45, but one is `postfix` and the other `prefix`"),
        ("# _", 30, "_ * _", "both have precedence 30, but one is `prefix` and the other `left`"),
        ("SUM _ TO _ BY _", 47, "SUM _ TO _", "the words of one are the first words of the other"),
        ("if _ then _", 47, "if _ then _ else _", "the words of one are the first words of the other"),
        ("_ TO _", 47, "SUM _ TO _", "`TO` is the first word of one and a later word of the other"),
        ("FOR _ & _", 47, "_ & _", "`&` is the first word of one and a later word of the other"),
        ("_ + _", 40, "_ + _", "they have the same words"),
        ("& _", 47, "_ & _", "after an operand, their first word could start either"),
    ] {
        let error = parser.declare(pattern, precedence, Assoc::Left, op(9)).unwrap_err();
        assert_eq!(error.to_string(), format!("`{pattern}` clashes with `{other}`: {reason}"));
    }
    assert_eq!(format!("{:?}", parser.parse("FOR BY").unwrap()), r#"App(Var("FOR"), Var("BY"))"#);
}

#[test]
fn a_malformed_pattern_says_what_is_wrong() {
    let mut parser = parser(FUNCTIONAL, &[]);
    for (pattern, fault) in [
        ("", "has no word"),
        (" _ ", "has no word"),
        ("A _ _", "has two operands in a row"),
        ("_+_", "has no blank beside a `_`"),
        ("when_do_", "has no blank beside a `_`"),
        ("[_]", "has no blank beside a `_`"),
        ("_ (* _", "has the word `(*`, which starts a comment"),
        ("_ 10 _", "has the word `10`, which is already an integer"),
        ("true _", "has the word `true`, which is already a Boolean"),
        ("| _ |", "clashes with itself: its first word comes again later"),
    ] {
        let error = parser.declare(pattern, 5, Assoc::Left, op(0)).unwrap_err().to_string();
        assert!(error.contains(fault) && error.contains(&format!("`{pattern}`")), "{error}");
    }
    parser.declare("_ up_to _", 5, Assoc::Left, op(0)).unwrap();
}

#[test]
fn letter_case_is_ignored_where_the_language_ignores_it() {
    let source = r#"#![ignore_case] #![line_comment("rem")] sort E { Op = "op" Int {E ","}* ";"; Num = Int; }"#;
    let mut parser = parser(source, &[("_ MOD _", 5, Assoc::Left)]);
    assert_eq!(format!("{:?}", parser.parse("1 mod 2").unwrap()), "Op(0, [Num(1), Num(2)])");
    assert!(parser.declare("_ Mod _", 7, Assoc::Left, op(1)).unwrap_err().to_string().contains("same words"));
    assert!(parser.declare("_ REM _", 7, Assoc::Left, op(1)).unwrap_err().to_string().contains("starts a comment"));
}

#[test]
fn errors_in_a_text_speak_of_the_declared_operators() {
    let parser = parser(ARITHMETIC, &[("SUM _ TO _", 45, Assoc::None), ("_ ~ _", 55, Assoc::None)]);
    assert!(parser.parse("SUM 1").unwrap_err().expected().contains(&"`TO`".to_owned()));
    let chained = parser.parse("1 ~ 2 ~ 3").unwrap_err();
    assert_eq!((chained.kind(), chained.column()), (ErrorKind::NonAssociative, 7), "{chained}");
}

#[test]
fn a_clash_with_another_sort_is_an_ambiguous_text() {
    let source =
        r#"sort E { Op = "op" Int {E ","}* "."; Num = Int; Do = "{" Block "}"; } sort Block { Of = {E ";"}+; }"#;
    let parser = parser(source, &[("_ ; _", 5, Assoc::Left)]);
    let error = parser.parse("{ 1 ; 2 }").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Ambiguous, "{error}");
}

#[test]
fn there_is_a_limit_to_the_levels() {
    let mut parser = parser(ARITHMETIC, &[]);
    let mut declare = |n: u32| parser.declare(&format!("_ w{n} _"), 100 + n, Assoc::Left, op(0));
    (0..249).for_each(|n| declare(n).unwrap());
    assert_eq!(
        declare(249).unwrap_err().to_string(),
        "`_ w249 _` needs one more level, and a sort can have at most 253"
    );
}
