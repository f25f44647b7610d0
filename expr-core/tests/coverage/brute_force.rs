//! Random patterns over random grammars.

use crate::reader::Reader;
use crate::support::language::FIRST_SORT;
use crate::support::rng::{Rng, seeds};
use crate::support::tree::{Filling, Value};
use crate::support::{grammars, small_trees};
use crate::{case, named, node, sequence, show};
use expr_core::compile_time::coverage::{Assume, Coverage, Head, Key, Pattern};
use expr_core::compile_time::quotation::Quoter;
use expr_core::grammar::{Atom, FieldType, Grammar, SortId, TokenKind};
use expr_core::lex::Lexer;

fn random_grammar(seed: u64, rng: &mut Rng) -> &'static Grammar {
    let kinds =
        [grammars::any_distfix, grammars::many_sorted, grammars::limited, grammars::free_form, grammars::decorated];
    &kinds[seed as usize % 5](rng).grammar
}

fn one_of(sort: SortId) -> FieldType {
    FieldType { atom: Atom::Sort(sort), sequence: false, non_empty: false, options: 0 }
}

fn random_pattern(grammar: &Grammar, rng: &mut Rng, field: FieldType, depth: usize) -> Pattern {
    if depth == 0 || (depth < 3 && rng.one_in(2)) {
        return Pattern::Any;
    } else if rng.one_in(8) {
        return Pattern::Or((0..2).map(|_| random_pattern(grammar, rng, field, depth)).collect());
    } else if field.options > 0 {
        let inner = random_pattern(grammar, rng, FieldType { options: field.options - 1, ..field }, depth);
        return if rng.one_in(2) { named("None", []) } else { named("Some", [inner]) };
    } else if field.sequence {
        let element = FieldType { sequence: false, non_empty: false, ..field };
        let count = rng.below(3) + usize::from(field.non_empty);
        let mut elements: Vec<_> = (0..count).map(|_| Some(random_pattern(grammar, rng, element, depth))).collect();
        if rng.one_in(2) {
            elements.insert(rng.below(count + 1), None);
        }
        return sequence(&elements);
    }
    match field.atom {
        Atom::FLAG => named(rng.pick(&["false", "true"]), []),
        Atom::Sort(sort) => {
            let id = rng.pick(&grammar.sorts[sort].variants);
            node(id, grammar.productions[id].fields().map(|field| random_pattern(grammar, rng, field, depth - 1)))
        }
        Atom::Token(token) if grammar.tokens[token].kind == TokenKind::Int => {
            let (first, last) = rng.pick(&[(0, 0), (1, 1), (0, 2), (i128::MIN, 0), (1, i128::MAX), (2, i128::MAX)]);
            case(Head::Range(first, last), [])
        }
        Atom::Token(_) => Pattern::Any,
    }
}

/// What a pattern means, by its definition.
fn matches(pattern: &Pattern, filling: &Filling) -> bool {
    let (head, parts) = match pattern {
        Pattern::Any => return true,
        Pattern::Or(all) => return all.iter().any(|one| matches(one, filling)),
        Pattern::Case(head, parts) => (head, parts),
    };
    match (head, filling) {
        (Head::Named(name), Filling::Absent(0)) => name == "None",
        (Head::Named(name), Filling::Flag(is_set, _)) if name != "Some" => *name == is_set.to_string(),
        (Head::Named(name), _) => {
            let inner = if let Filling::Absent(layer) = filling { Filling::Absent(layer - 1) } else { filling.clone() };
            name == "Some" && parts.iter().all(|(_, part)| matches(part, &inner))
        }
        (&Head::Slice(before, after), Filling::Many(values)) => {
            let element = |key: &Key| match *key {
                Key::Index(index) => Filling::One(values[index].clone()),
                Key::FromEnd(index) => Filling::One(values[values.len() - 1 - index].clone()),
                Key::Name(_) => unreachable!(),
            };
            after.map_or(values.len() == before, |after| values.len() >= before + after)
                && parts.iter().all(|(key, part)| matches(part, &element(key)))
        }
        (&Head::Range(first, last), &Filling::One(Value::Int(value))) => (first..=last).contains(&value.into()),
        (&Head::Production { production, .. }, Filling::One(Value::Tree(tree))) => {
            tree.production == production
                && parts
                    .iter()
                    .all(|(key, part)| matches!(*key, Key::Index(index) if matches(part, &tree.fields[index])))
        }
        _ => panic!("{pattern:?} has the wrong type"),
    }
}

/// A random value that `pattern` matches. `None` if it came out over `depth` deeper than the pattern.
fn instance(grammar: &Grammar, rng: &mut Rng, pattern: &Pattern, field: FieldType, depth: usize) -> Option<Filling> {
    let any = &Pattern::Any;
    let (head, parts) = match pattern {
        Pattern::Or(all) => {
            let chosen = &all[rng.below(all.len())];
            return instance(grammar, rng, chosen, field, depth);
        }
        Pattern::Case(head, parts) => (Some(head), &parts[..]),
        Pattern::Any => (None, &[][..]),
    };
    let part = |keys: &[Key]| parts.iter().find(|(key, _)| keys.contains(key)).map_or(any, |(_, part)| part);
    let depth = if head.is_some() { depth } else { depth.checked_sub(1)? };
    if field.options > 0 {
        if head.map_or_else(|| rng.one_in(2), |head| *head == Head::Named("None".to_owned())) {
            return Some(Filling::Absent(0));
        }
        let inner = FieldType { options: field.options - 1, ..field };
        return match instance(grammar, rng, part(&[Key::Index(0)]), inner, depth + 1)? {
            Filling::Absent(layer) => Some(Filling::Absent(layer + 1)),
            present => Some(present),
        };
    } else if field.is_flag() {
        return Some(Filling::Flag(
            head.map_or_else(|| rng.one_in(2), |head| *head == Head::Named("true".to_owned())),
            0,
        ));
    } else if field.sequence {
        let length = match head {
            Some(&Head::Slice(before, after)) => before + after.map_or(0, |after| after + rng.below(3)),
            _ => rng.below(4),
        };
        let (length, element) = (length.max(field.non_empty.into()), FieldType { sequence: false, ..field });
        let value = |index: usize| {
            let own = part(&[Key::Index(index), Key::FromEnd(length - 1 - index)]);
            Some(instance(grammar, rng, own, element, depth + 1)?.values()[0].clone())
        };
        return (0..length).map(value).collect::<Option<_>>().map(Filling::Many);
    }
    Some(Filling::One(match (head, field.atom) {
        (Some(&Head::Range(first, last)), _) => Value::Int((rng.below(5) as i128 - 1).clamp(first, last) as i64),
        (_, Atom::Token(_)) => Value::Int(rng.below(5) as i64 - 1),
        (_, Atom::Sort(sort)) => (0..4).find_map(|_| {
            let id = match head {
                Some(&Head::Production { production, .. }) => production,
                _ => rng.pick(&grammar.sorts[sort].variants),
            };
            let fields = grammar.productions[id].fields().enumerate();
            let fields = fields.map(|(index, own)| instance(grammar, rng, part(&[Key::Index(index)]), own, depth));
            Some(Value::node(id, fields.collect::<Option<_>>()?))
        })?,
    }))
}

/// Random rows, and often some of the cases that they miss, so that many sets are nearly complete.
fn random_rows(grammar: &Grammar, rng: &mut Rng) -> Vec<Pattern> {
    let mut rows: Vec<Pattern> =
        (0..1 + rng.below(6)).map(|_| random_pattern(grammar, rng, one_of(FIRST_SORT), 3)).collect();
    let wanted = rng.pick(&[1, 3, 10, 40]);
    let missing = Coverage::new(&[grammar]).missing(&Vec::from_iter(&rows), Assume::MoreValues, wanted).unwrap();
    rows.extend(missing.into_iter().skip(rng.below(2)));
    rows
}

/// Whether a gap between integers is shown as `_`, which has more values than are missing.
fn has_gaps(pattern: &Pattern) -> bool {
    match pattern {
        Pattern::Any => false,
        Pattern::Or(all) => all.iter().any(has_gaps),
        Pattern::Case(head, parts) => matches!(head, Head::Range(..)) || parts.iter().any(|(_, part)| has_gaps(part)),
    }
}

#[test]
fn verdicts_agree_with_the_trees() {
    let (mut complete, mut incomplete, mut unreachable) = (0, 0, 0);
    for seed in seeds(90) {
        let rng = &mut Rng::new(seed);
        let grammar = random_grammar(seed, rng);
        let small: Vec<Filling> = small_trees::up_to(grammar, 6, 60).into_iter().map(Filling::One).collect();
        let is_matched = |rows: &[&Pattern], tree: &Filling| rows.iter().any(|row| matches(row, tree));
        for _ in 0..4 {
            let rows = random_rows(grammar, rng);
            let (rows, grammars) = (Vec::from_iter(&rows), [grammar]);
            let mut coverage = Coverage::new(&grammars);

            // What is called covered has no tree that escapes.
            let queries =
                (1..rows.len().min(8)).map(|arm| (&rows[..arm], rows[arm])).chain([(&rows[..], &Pattern::Any)]);
            for (earlier, arm) in queries {
                let is_covered = coverage.covers(earlier, arm).unwrap();
                let mut instances = (0..if is_covered { 20 } else { 5000 })
                    .filter_map(|_| instance(grammar, rng, arm, one_of(FIRST_SORT), 4));
                let escapes = |tree: &Filling| is_matched(&[arm], tree) && !is_matched(earlier, tree);
                if is_covered || *arm != Pattern::Any {
                    let has_escape = small.iter().any(escapes) || instances.any(|tree| escapes(&tree));
                    assert_eq!(is_covered, !has_escape, "seed {seed}: {arm:?} after {earlier:?}");
                }
                unreachable += usize::from(is_covered && *arm != Pattern::Any);
            }

            // What is called missing has trees, and no row matches them.
            let missing = coverage.missing(&rows, Assume::MoreValues, 5).unwrap();
            assert_eq!(missing.is_empty(), coverage.covers(&rows, &Pattern::Any).unwrap(), "seed {seed}");
            *if missing.is_empty() { &mut complete } else { &mut incomplete } += 1;
            for case in &missing {
                let mut trees = (0..5000).filter_map(|_| instance(grammar, rng, case, one_of(FIRST_SORT), 5));
                assert!(trees.any(|tree| !is_matched(&rows, &tree)), "seed {seed}: {case:?} is not missing");
                if !rows.iter().copied().any(has_gaps) {
                    assert!(trees.take(10).all(|tree| !is_matched(&rows, &tree)), "seed {seed}: {case:?} is too wide");
                }
            }
        }
    }
    assert!(complete > 30 && incomplete > 30 && unreachable > 30, "{complete} {incomplete} {unreachable}");
}

#[test]
fn a_missing_case_reads_back_as_itself() {
    let (mut read, mut ambiguous) = (0, 0);
    for seed in seeds(200) {
        let rng = &mut Rng::new(seed);
        let grammar = random_grammar(seed, rng);
        let (lexer, quoter, grammars) = (Lexer::new(grammar), Quoter::new(grammar).unwrap(), [grammar]);
        let reader = Reader { grammar, lexer: &lexer, quoter: &quoter };
        let (rows, mut coverage) = (random_rows(grammar, rng), Coverage::new(&grammars));
        for case in coverage.missing(&Vec::from_iter(&rows), Assume::MoreValues, 7).unwrap() {
            let text = show(grammar, &quoter, &case);
            match reader.whole(&text) {
                Ok(again) => {
                    let is_same = [(&again, &case), (&case, &again)].map(|(a, b)| coverage.covers(&[a], b).unwrap());
                    assert_eq!(is_same, [true; 2], "seed {seed}: `{text}` is {again:?}, not {case:?}");
                    read += 1;
                }
                // Some productions of a free-form grammar cannot be told apart by any quotation.
                Err(error) => {
                    assert!(seed % 5 >= 3, "seed {seed}: `{text}`: {error}");
                    ambiguous += 1;
                }
            }
        }
    }
    assert!(read > 200 && ambiguous * 10 < read, "{read} {ambiguous}");
}
