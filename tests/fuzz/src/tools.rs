//! `format` and `reprint` lose nothing of any text that parses, and `parse_all` repairs any other.

use crate::languages::{Block, Phrase, Script, Stmt};
use conctype::{ErrorKind, Ident, Limits, Sort, Subterm, format, parse_all, parse_with, print, reprint};

/// `input` is a byte for the width, and a text, which is read as each of four languages.
pub fn check(input: &[u8]) {
    let Some((&width, Ok(text))) = input.split_first().map(|(width, text)| (width, str::from_utf8(text))) else {
        return;
    };
    let width = usize::from(width % 40);
    check_as::<Phrase>(text, width);
    check_as::<Stmt>(text, width).inspect(|tree| check_edits::<_, crate::languages::Expr>(text, tree, width));
    check_as::<Script>(text, width).inspect(|tree| check_edits::<_, crate::languages::Term>(text, tree, width));
    check_as::<Block>(text, width).inspect(|tree| check_edits::<_, crate::languages::Line>(text, tree, width));
}

fn check_as<T: Sort>(text: &str, width: usize) -> Option<T> {
    let parsed = parse_with::<T>(text, &Limits::default().max_steps(10_000));
    let (repaired, errors) = match &parsed {
        Err(error) if error.kind() == ErrorKind::Limit => return None,
        _ => parse_all::<T>(text),
    };
    assert_eq!(errors.first(), parsed.as_ref().err());
    assert!(errors.len() <= 100 && errors.iter().map(|error| error.span().start).is_sorted());
    assert!(errors.iter().all(|error| text.get(error.span()).is_some()));
    let tree = parsed.ok()?;
    assert_eq!(repaired.as_ref(), Some(&tree));

    let formatted = format::<T>(text, width).unwrap();
    assert_eq!(formatted.parse().as_ref(), Ok(&tree), "{formatted:?}");
    assert_eq!(format::<T>(&formatted, width).as_ref(), Ok(&formatted));
    // No token of these languages has a `~` unless it keeps its spelling, so each is in a comment or such a token.
    assert_eq!(formatted.matches('~').count(), text.matches('~').count(), "{formatted:?}");
    Some(tree)
}

/// Renames all names, and puts one phrase of `S` in the place of another.
fn check_edits<T: Sort, S: Subterm + Clone>(text: &str, tree: &T, choice: usize) {
    assert_eq!(reprint(text, tree).as_deref(), Ok(text));
    let (phrases, mut count) = (Vec::from_iter(tree.descendants::<S>()), 0);
    let moved = tree.rewrite(|_: &S| {
        count += 1;
        (count == 1 + choice % phrases.len()).then(|| phrases[choice / 3 % phrases.len()].clone())
    });
    for changed in [tree.rewrite(|name: &Ident| Some(format!("{name}9").into())), moved] {
        match reprint(text, &changed) {
            Ok(edited) => assert_eq!(edited.parse(), Ok(changed), "{edited:?}"),
            Err(error) => assert!(print(&changed).is_err(), "{error}"),
        }
    }
}
