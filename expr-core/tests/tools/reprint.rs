//! `reprint`, after random edits in random grammars.

use crate::support::language::Dynamic;
use crate::support::rng::{Rng, seeds};
use crate::support::styles;
use crate::support::tree::{Filling, Tree, Value};
use expr_core::{Span, print, reprint};
use std::ops::Range;

/// The way from the root to a node: the index of a field and of a value in it, for each step.
type Path = Vec<(usize, usize)>;

fn nodes(tree: &Tree) -> Vec<(Path, &Tree)> {
    let mut all = vec![(Vec::new(), tree)];
    for (field, filling) in tree.fields.iter().enumerate() {
        for (index, value) in filling.values().iter().enumerate() {
            if let Value::Tree(child) = value {
                all.extend(
                    nodes(child).into_iter().map(|(path, node)| ([&[(field, index)], &path[..]].concat(), node)),
                );
            }
        }
    }
    all
}

fn with_values(filling: &Filling, values: Vec<Value>) -> Filling {
    match filling {
        Filling::One(_) => Filling::One(values[0].clone()),
        Filling::Many(_) => Filling::Many(values.into()),
        other => other.clone(),
    }
}

/// `tree`, with `change` applied to the values of the field in which `path` ends.
fn changed(tree: &Tree, path: &[(usize, usize)], change: &dyn Fn(&mut Vec<Value>, usize)) -> Tree {
    let ((field, index), mut tree) = (path[0], tree.clone());
    let mut values = tree.fields[field].values().to_vec();
    match &path[1..] {
        [] => change(&mut values, index),
        rest => values[index] = Value::Tree(changed(values[index].tree(), rest, change).into()),
    }
    tree.fields[field] = with_values(&tree.fields[field], values);
    tree
}

fn replaced(tree: &Tree, path: &[(usize, usize)], new: &Tree) -> Tree {
    if path.is_empty() {
        new.clone()
    } else {
        changed(tree, path, &|values, index| values[index] = Value::Tree(new.clone().into()))
    }
}

fn without_spans(tree: &Tree) -> Tree {
    let value = |value: &Value| {
        if let Value::Tree(child) = value { Value::Tree(without_spans(child).into()) } else { value.clone() }
    };
    let fields = tree.fields.iter().map(|filling| with_values(filling, filling.values().iter().map(value).collect()));
    Tree { fields: fields.collect(), span: Span::default(), ..*tree }
}

struct Edit {
    tree: Tree,
    /// The path of a node that holds all that is changed.
    within: Path,
    /// The bytes of a phrase that is gone.
    gone: Range<usize>,
    /// Those of the phrases that have moved.
    moved: Vec<Range<usize>>,
}

/// `other` is a tree of the same language, from which new phrases are taken.
fn edit(language: &Dynamic, tree: &Tree, other: &Tree, rng: &mut Rng) -> Option<Edit> {
    let (path, node) = rng.pick(&nodes(tree));
    let sort = |node: &Tree| language.grammar.productions[node.production].sort;
    let mut alike = |tree| {
        let alike = Vec::from_iter(nodes(tree).into_iter().filter(|(_, other)| sort(other) == sort(node)));
        (!alike.is_empty()).then(|| rng.pick(&alike))
    };
    let ((far, twin), new) = (alike(tree)?, without_spans(alike(other)?.1));
    let (within, own) = (path[..path.len().saturating_sub(1)].to_vec(), node.span.range());
    let parent = nodes(tree).into_iter().find(|(own, _)| *own == within)?.1;
    let siblings = path.last().map(|step| &parent.fields[step.0]).filter(|filling| matches!(filling, Filling::Many(_)));
    Some(match rng.below(5) {
        0 => Edit { tree: replaced(tree, &path, &new), within, gone: own, moved: Vec::new() },
        1 if !path.starts_with(&far) && !far.starts_with(&path) => {
            let within = path.iter().zip(&far).take_while(|(a, b)| a == b).map(|(step, _)| *step).collect();
            Edit {
                tree: replaced(&replaced(tree, &path, twin), &far, node),
                within,
                gone: 0..0,
                moved: vec![own, twin.span.range()],
            }
        }
        2 => {
            let (inside, _) = nodes(&new).into_iter().skip(1).find(|(_, inner)| sort(inner) == sort(node))?;
            Edit { tree: replaced(tree, &path, &replaced(&new, &inside, node)), within, gone: 0..0, moved: vec![own] }
        }
        3 if siblings.is_some() => {
            let after = rng.below(2);
            let tree =
                changed(tree, &path, &|values, index| values.insert(index + after, Value::Tree(new.clone().into())));
            Edit { tree, within, gone: 0..0, moved: vec![own] }
        }
        4 if siblings.is_some() => Edit {
            tree: changed(tree, &path, &|values, index| _ = values.remove(index)),
            within,
            gone: own,
            moved: Vec::new(),
        },
        _ => return None,
    })
}

#[test]
fn an_edit_touches_only_what_it_changes() {
    let (mut edits, mut wide) = (0, Vec::new());
    let unindented = |text: &str| Vec::from_iter(text.lines().map(str::trim_start)).join("\n");
    for seed in seeds(150) {
        let rng = &mut Rng::new(seed);
        let language = styles::styled(rng);
        let sentences = styles::sentences(language, rng, 3, 20);
        for (sentence, _) in &sentences {
            let (text, comments) = styles::commented(language, sentence, rng, 4);
            let line_end = rng.pick(&["\n", "\r\n"]);
            let (text, comments) =
                (text.replace('\n', line_end), Vec::from_iter(comments.iter().map(|own| own.replace('\n', line_end))));
            let tree = language.parse(&text).unwrap();
            assert_eq!(reprint(&text, &tree).as_ref(), Ok(&text));
            for _ in 0..10 {
                let other = language.parse(&rng.pick(&sentences).1).unwrap();
                let Some(edit) =
                    edit(language, &tree, &other, rng).filter(|edit| print(&edit.tree).is_ok() && edit.tree != tree)
                else {
                    continue;
                };
                let result = reprint(&text, &edit.tree);
                let context = format!("{text:?} as {result:?}, for {:?}, of\n{}", edit.tree, language.source);
                let result = result.expect(&context);
                assert_eq!(language.parse(&result).as_ref(), Ok(&edit.tree), "{context}");
                for comment in comments.iter().filter(|comment| !edit.gone.contains(&text.find(*comment).unwrap())) {
                    assert_eq!(result.matches(comment).count(), 1, "{comment} in {context}");
                }
                assert!(!text.contains("\r\n") || !result.replace("\r\n", "").contains('\n'), "{context}");
                let within = nodes(&tree).into_iter().find(|(path, _)| *path == edit.within).unwrap().1.span.range();
                let (before, after) = (text[..within.start].trim_end(), text[within.end..].trim_start());
                let is_outside_kept = edit.within.is_empty() || (result.starts_with(before) && result.ends_with(after));
                if !is_outside_kept
                    || !edit.moved.iter().all(|bytes| unindented(&result).contains(&unindented(&text[bytes.clone()])))
                {
                    wide.push(context);
                }
                edits += 1;
            }
        }
    }
    // Brackets may have to go elsewhere, where a sort has none or the grammar is ambiguous.
    assert!(
        edits > 700 && wide.len() * 20 < edits,
        "{} of {edits}:\n{}",
        wide.len(),
        wide[..wide.len().min(12)].join("\n\n")
    );
}

#[test]
fn a_comment_waits_for_the_end_of_a_line_that_it_would_now_cut_short() {
    let language = Dynamic::new(
        r#"#![spans] #![lines] #![line_comment("%")] sort P { P = S+; } sort S { Do = "do " E EOL; If = "if " E " then" EOL; }
        sort E { Num = Int; left { Add = E " + " E; } }"#,
    );
    let text = "if 1 %one\n  + 2 then\ndo 3\n";
    let tree = language.parse(text).unwrap();
    let find = |bytes: Range<usize>| nodes(&tree).into_iter().find(|(_, node)| node.span.range() == bytes).unwrap();
    let ((near, sum), (far, three)) = (find(3..15), find(24..25));
    let swapped = replaced(&replaced(&tree, &near, three), &far, sum);
    assert_eq!(reprint(text, &swapped).unwrap(), "if 3 then\ndo 1 + 2 %one\n");
}

#[test]
fn a_comma_that_starts_the_next_element_is_no_separator() {
    let language = Dynamic::new(
        r#"#![spans] #![line_comment("%")] sort P { P = "all" [@hard {S @hard}+]; } sort S { X = "x"; Y = "," "y"; Z = "z"; }"#,
    );
    let text = "all\n    x , %c\n    y\n    z\n    z\n";
    let tree = language.parse(text).unwrap();
    let first = nodes(&tree).into_iter().find(|(_, node)| node.span.range() == (8..9)).unwrap().0;
    let rotated = changed(&tree, &first, &|values, _| values.rotate_left(1));
    assert_eq!(reprint(text, &rotated).unwrap().matches("%c").count(), 1);
}
