//! The linear-time parser, the general parser, the parser of quotations and the oracle must say the
//! same of every sentence.

use crate::support::grammars::{self, Extras};
use crate::support::language::{Dynamic, FIRST_SORT};
use crate::support::oracle::{self, Verdict};
use crate::support::rng::{Rng, seeds};
use crate::support::sentences::{self, Generator, Word};
use crate::support::tree::{Filling, Tree, Value};
use crate::support::weights::distfix_weights;
use expr_core::ErrorKind;
use expr_core::compile_time::quotation::{Content, HoleKind, Phrase, Piece, PieceKind, Quoter};
use std::ops::Range;

/// How many sentences had each verdict.
#[derive(Debug, Default)]
struct Tally {
    valid: usize,
    ambiguous: usize,
    broken: usize,
    /// Errors that were reported after the first word that no sentence goes on with.
    late: usize,
    /// Valid sentences that took the general parser.
    slow: usize,
}

impl Tally {
    /// A parser follows a production until it breaks a limit on its right edge or a `!"x"`, even in
    /// a grammar where it was bound to. That is rare, and it cannot happen in a distfix grammar.
    fn compare(&mut self, found: Verdict, wanted: &Verdict, context: &dyn Fn() -> String) {
        match (&found, wanted) {
            (Verdict::Refused(found), Verdict::Refused(wanted)) if found > wanted => self.late += 1,
            _ => assert_eq!(&found, wanted, "{}", context()),
        }
    }
}

struct Engines {
    language: &'static Dynamic,
    quoter: Quoter,
}

impl Engines {
    fn new(language: &'static Dynamic) -> Self {
        Self { language, quoter: Quoter::new(&language.grammar).unwrap() }
    }

    fn check(&self, sentence: &[Word], tally: &mut Tally) {
        let Dynamic { grammar, source, is_deterministic, .. } = self.language;
        let (text, spans) = sentences::spell(grammar, sentence);
        let wanted = oracle::verdict_on_quotation(grammar, sentence);
        tally.compare(self.quote(sentence, &text, &spans), &wanted, &|| format!("the quotation `{text}` of\n{source}"));
        if sentence.iter().all(|word| matches!(word, Word::Token(_))) {
            let wanted = oracle::verdict(grammar, sentence);
            let parsed = self.language.parse(&text);
            tally.slow += usize::from(parsed.is_ok() && self.language.parser().needs_general_parser(FIRST_SORT, &text));
            assert_eq!(parsed, self.language.parse_general(&text), "the parsers differ on `{text}` of\n{source}");
            let verdict = match parsed {
                Ok(tree) => Verdict::Tree(Value::Tree(tree.into())),
                Err(error) => refusal(error.kind(), error.span(), &spans),
            };
            tally.compare(verdict, &wanted, &|| format!("`{text}` of\n{source}"));
            assert!(!is_deterministic || wanted != Verdict::Ambiguous, "`{text}` of\n{source}");
        }
        *match wanted {
            Verdict::Tree(_) => &mut tally.valid,
            Verdict::Ambiguous => &mut tally.ambiguous,
            Verdict::Refused(_) => &mut tally.broken,
        } += 1;
    }

    fn quote(&self, sentence: &[Word], text: &str, spans: &[Range<usize>]) -> Verdict {
        let piece = |position: usize| {
            let kind = match sentence[position] {
                Word::Token(token) => PieceKind::Token(token),
                Word::Hole(stated) => PieceKind::Hole(position, HoleKind::Single, stated),
            };
            Piece { kind, span: spans[position].clone() }
        };
        let pieces: Vec<Piece> = (0..sentence.len()).map(piece).collect();
        let phrases = match self.quoter.parse(&self.language.grammar, FIRST_SORT, text, &pieces) {
            Ok(phrases) => phrases,
            Err(fault) => return refusal(fault.kind, fault.span, spans),
        };
        let mut values: Vec<Value> = Vec::new();
        for phrase in phrases {
            let filling = |filling: &expr_core::compile_time::quotation::Filling| match &filling.content {
                Content::Absent => Filling::Absent(filling.present),
                Content::Flag(is_set) => Filling::Flag(*is_set, filling.present),
                Content::One(index) => Filling::One(values[*index].clone()),
                Content::Many(indices) => Filling::Many(indices.iter().map(|&index| values[index].clone()).collect()),
            };
            values.push(match phrase {
                Phrase::Node(production, fields) => Value::node(production, fields.iter().map(filling).collect()),
                Phrase::Hole(position, _, atom) => Value::Hole(position, atom),
                Phrase::Leaf(token, span) => {
                    let position = spans.iter().position(|known| *known == span).unwrap();
                    sentences::leaf(&self.language.grammar, token, position)
                }
            });
        }
        Verdict::Tree(values.pop().unwrap())
    }
}

fn refusal(kind: ErrorKind, span: Range<usize>, spans: &[Range<usize>]) -> Verdict {
    match kind {
        ErrorKind::Ambiguous => Verdict::Ambiguous,
        ErrorKind::UnexpectedEnd => Verdict::Refused(spans.len()),
        ErrorKind::UnexpectedToken | ErrorKind::NonAssociative => {
            Verdict::Refused(spans.iter().position(|known| *known == span).expect("the span of a token"))
        }
        other => panic!("{other:?} is no error of syntax"),
    }
}

/// Checks sentences of random grammars, of which a third are damaged.
fn survey(grammars: u64, holes: bool, grammar: impl Fn(&mut Rng) -> &'static Dynamic) -> Tally {
    let mut tally = Tally::default();
    for seed in seeds(grammars) {
        let rng = &mut Rng::new(seed);
        let engines = Engines::new(grammar(rng));
        let mut generator = Generator { grammar: &engines.language.grammar, rng, holes };
        for round in 0..12 {
            let Some(mut sentence) = generator.sentence(4 + round / 2) else { continue };
            if round % 3 == 0 && engines.language.grammar.tokens.len() > 1 {
                generator.damage(&mut sentence);
            }
            engines.check(&sentence, &mut tally);
        }
    }
    println!("{tally:?}");
    assert!(tally.late * 50 < tally.broken && tally.slow * 10 < tally.valid, "{tally:?}");
    tally
}

#[test]
fn distfix_grammars() {
    let tally = survey(100, false, grammars::any_distfix);
    assert!(tally.valid > 600 && tally.broken > 250 && tally.ambiguous + tally.late == 0, "{tally:?}");
}

#[test]
fn distfix_grammars_with_holes() {
    let tally = survey(60, true, grammars::any_distfix);
    assert!(tally.valid > 350 && tally.broken > 120 && tally.ambiguous + tally.late == 0, "{tally:?}");
}

#[test]
fn precedence_through_other_sorts() {
    let tally = survey(150, false, grammars::many_sorted);
    assert!(tally.valid > 500 && tally.broken > 250 && tally.ambiguous > 5, "{tally:?}");
}

#[test]
fn precedence_through_other_sorts_with_holes() {
    let tally = survey(100, true, grammars::many_sorted);
    assert!(tally.valid > 300 && tally.broken > 120 && tally.ambiguous > 2, "{tally:?}");
}

#[test]
fn sequences_options_empty_productions_and_bans() {
    let tally = survey(100, false, grammars::free_form);
    assert!(tally.valid > 400 && tally.broken > 150 && tally.ambiguous > 50, "{tally:?}");
}

#[test]
fn sequences_options_empty_productions_and_bans_with_holes() {
    let tally = survey(60, true, grammars::free_form);
    assert!(tally.valid > 200 && tally.broken > 80 && tally.ambiguous > 30, "{tally:?}");
}

#[test]
fn limits_and_operators_as_data() {
    let tally = survey(100, false, grammars::limited);
    assert!(tally.valid > 400 && tally.broken > 250, "{tally:?}");
}

#[test]
fn limits_and_operators_as_data_with_holes() {
    let tally = survey(60, true, grammars::limited);
    assert!(tally.valid > 200 && tally.broken > 120, "{tally:?}");
}

#[test]
fn flags_groups_choices_and_limits() {
    let tally = survey(100, false, grammars::decorated);
    assert!(tally.valid > 300 && tally.broken > 150 && tally.ambiguous > 50, "{tally:?}");
}

#[test]
fn flags_groups_choices_and_limits_with_holes() {
    let tally = survey(60, true, grammars::decorated);
    assert!(tally.valid > 150 && tally.broken > 80 && tally.ambiguous > 30, "{tally:?}");
}

#[test]
fn sets_of_tokens_that_span_two_words() {
    let padding: String = (0..58).map(|index| format!("k{index} ")).collect();
    let tally = survey(40, false, |rng| {
        let grammar = rng.pick(&[grammars::any_distfix, grammars::many_sorted, grammars::free_form]);
        Dynamic::new(&grammar(rng).source.replacen('{', &format!("{{ Padding = \"{padding}\";"), 1))
    });
    assert!(tally.valid > 200 && tally.broken > 100, "{tally:?}");
}

/// Also shows that the oracle's attributes, from part V, come to the definitions of part IV.
#[test]
fn the_tree_is_the_one_of_all_trees_that_definition_4_keeps() {
    let (mut discarded, mut lost) = (0, 0);
    for seed in seeds(80) {
        let rng = &mut Rng::new(seed);
        let extras = Extras::random(rng);
        let language @ Dynamic { grammar, source, .. } = grammars::distfix(rng, extras);
        let mut generator = Generator { grammar, rng, holes: false };
        for sentence in (0..8).filter_map(|_| generator.sentence(8)) {
            let (text, all) = (sentences::spell(grammar, &sentence).0, oracle::all_trees(grammar, &sentence));
            let correct = all.iter().filter(|tree| distfix_weights(grammar, tree).is_some());
            let correct: Vec<Value> = correct.map(|tree| tree.forget_brackets(grammar)).collect();
            let parsed = Vec::from_iter(language.parse(&text).map(|tree| Value::Tree(tree.into())));
            assert_eq!(parsed, correct, "`{text}` of\n{source}");
            assert_eq!(oracle::correct_trees(grammar, &sentence), correct, "`{text}` of\n{source}");
            assert!(extras.nonassoc || correct.len() == 1, "`{text}` is lost in\n{source}");
            discarded += all.len() - correct.len();
            lost += usize::from(correct.is_empty());
        }
    }
    assert!(discarded > 1000 && lost > 5, "{discarded} trees discarded, {lost} sentences lost");
}

#[test]
fn only_nonassoc_loses_a_sentence_through_other_sorts() {
    let mut kept = 0;
    for seed in seeds(200) {
        let rng = &mut Rng::new(seed);
        let language @ Dynamic { grammar, source, .. } = grammars::many_sorted(rng);
        let mut generator = Generator { grammar, rng, holes: false };
        for sentence in (0..20).filter(|_| !source.contains("nonassoc")).filter_map(|_| generator.sentence(12)) {
            let text = sentences::spell(grammar, &sentence).0;
            let refusal = language.parse(&text).err().filter(|error| error.kind() != ErrorKind::Ambiguous);
            assert_eq!(refusal, None, "`{text}` is lost in\n{source}");
            kept += usize::from(sentence.len() > 4);
        }
    }
    assert!(kept > 500, "{kept}");
}

#[test]
fn a_merged_state_does_not_let_a_nonassoc_chain_through() {
    let language = Dynamic::new(r#"sort E { Num = Int; nonassoc { Op = E "<" E E?; } }"#);
    assert_eq!(language.show("1 < 2 < 3"), "1:10: expected an integer or `<`, found the end of the text");
}

#[test]
fn a_loose_operator_can_stand_in_a_tight_operand() {
    let language = Dynamic::new(
        r#"sort E {
            Num = Int;
            left { Mul = E "*" E; }
            left { Add = E "+" E; }
            postfix { Done = E "!"; }
            prefix { Case = "case" Arm; }
        }
        sort Arm { Arm = Int "=>" E; }"#,
    );
    assert_eq!(language.show("1 + 2 ! * 3"), "Mul(Done(Add(Num(1), Num(2))), Num(3))");
    assert_eq!(language.show("1 * case 2 => 3 + 4"), "Mul(Num(1), Case(Arm(2, Add(Num(3), Num(4)))))");
}

#[test]
fn both_parsers_give_a_node_its_bytes_without_its_brackets() {
    fn spans(tree: &Tree) -> Vec<Range<usize>> {
        let children = tree.fields.iter().flat_map(Filling::values).flat_map(|child| spans(child.tree()));
        [tree.span.range()].into_iter().chain(children).collect()
    }
    let language = Dynamic::new(
        r#"#![spans] sort E { X = "é"; _ = "(" E ")"; List = Mark "[" E* "]" Mark; left { Add = E "+" E; } }
        sort Mark { Marked = "!"; Plain = ; }"#,
    );
    let text = "\u{feff} ( é ) + [ ] ! ";
    for tree in [language.parse(text), language.parse_general(text)] {
        assert_eq!(spans(&tree.unwrap()), [4..18, 6..8, 13..18, 13..13, 17..18]);
    }
}
