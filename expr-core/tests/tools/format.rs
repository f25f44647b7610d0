//! `format`, on random grammars with a comment of each kind in any gap.

use crate::support::language::Dynamic;
use crate::support::rng::{Rng, seeds};
use crate::support::styles;
use crate::support::tree::Tree;
use expr_core::{format, pretty, print};

/// Whether nothing but white space stands before the comment on its line, and after it.
fn is_alone(text: &str, comment: &str) -> [bool; 2] {
    let (before, after) = text.split_once(comment).unwrap();
    [before.rsplit('\n').next().unwrap().trim().is_empty(), after.split('\n').next().unwrap().trim().is_empty()]
}

/// The result tells whether the text has kept all its tokens.
fn check(language: &'static Dynamic, text: &str, comments: &[String], width: usize) -> bool {
    let formatted = format::<Tree>(text, width).unwrap();
    let context = format!("{text:?} as {formatted:?} in {width} columns, of\n{}", language.source);
    assert_eq!(language.parse(&formatted), language.parse(text), "{context}");
    assert!(formatted.ends_with('\n') && !formatted.ends_with("\n\n"), "{context}");
    assert!(comments.iter().all(|comment| formatted.matches(comment).count() == 1), "{context}");
    assert!(comments.iter().map(|comment| formatted.find(comment)).is_sorted(), "{context}");
    assert_eq!(format::<Tree>(&formatted, width).unwrap(), formatted, "{context}");
    assert_eq!(
        format::<Tree>(&text.replace('\n', "\r\n"), width).unwrap(),
        formatted.replace('\n', "\r\n"),
        "{context}"
    );
    for comment in comments.iter().filter(|comment| is_alone(text, comment) == [true; 2]) {
        assert_eq!(is_alone(&formatted, comment), [true; 2], "{comment} in {context}");
    }
    let squeezed = |text: &str| text.replace(char::is_whitespace, "");
    let code = |text: &str| squeezed(&comments.iter().fold(text.to_owned(), |text, comment| text.replace(comment, "")));
    let has_same_tokens = code(&formatted) == code(text);
    if has_same_tokens {
        assert_eq!(squeezed(&formatted), squeezed(text), "{context}");
        assert!(
            comments.iter().all(|comment| is_alone(&formatted, comment)[0] == is_alone(text, comment)[0]),
            "{context}"
        );
    }
    has_same_tokens
}

#[test]
fn nothing_is_lost_and_one_pass_is_enough() {
    let (mut all_comments, mut with_same_tokens) = (0, 0);
    for seed in seeds(120) {
        let rng = &mut Rng::new(seed);
        let language = styles::styled(rng);
        for (sentence, plain) in styles::sentences(language, rng, 3, 16) {
            let (tree, width) = (language.parse(&plain).unwrap(), rng.pick(&[0, 8, 20, 80]));
            if print(&tree).is_err() {
                assert_eq!(language.parse(&format::<Tree>(&plain, width).unwrap()), Ok(tree));
                continue;
            }
            assert_eq!(
                format::<Tree>(&plain, width).unwrap().trim(),
                pretty(&tree, width).trim(),
                "{plain:?} of\n{}",
                language.source
            );
            for odds in [1, 4] {
                let (text, comments) = styles::commented(language, &sentence, rng, odds);
                with_same_tokens += usize::from(check(language, &(text + "\n\n\n"), &comments, width));
                all_comments += comments.len();
            }
        }
    }
    assert!(
        all_comments > 3000 && with_same_tokens > 200,
        "{all_comments} comments, {with_same_tokens} texts with the same tokens"
    );
}

#[test]
fn a_comment_stays_beside_a_bracket_that_is_spelt_otherwise() {
    let language =
        Dynamic::new(r#"#![line_comment("%")] sort A { X = "x"; _ = ("(" | "open" | "be gin") A (")" | "e nd"); }"#);
    for text in ["be %c0.\ngin x )", "open %c0.\n( x ) )", "( ( x )\ne nd %c0.\n"] {
        check(language, text, &["%c0.".to_owned()], 80);
    }
    assert_eq!(format::<Tree>("open %c\n(x))", 80).unwrap(), "( %c\n    x)\n");
}

#[test]
fn a_text_that_no_layout_keeps_only_gets_its_line_end() {
    Dynamic::new(r#"#![lines] #![line_comment("%")] sort S { Do = ("do" | "let us") Int? EOL; }"#);
    assert_eq!(format::<Tree>("let %c\n  us   1 \n\n", 80).unwrap(), "let %c\n  us   1\n");
}

#[test]
fn the_result_is_settled() {
    for (grammar, text) in [
        // Two breaks in one gap make a blank line by themselves.
        (r#"sort A { Do = "do" [@hard B]; } sort B { X = " " @hard "x"; }"#, "do x %c0.\n"),
        // The last separator is spelt as the token after it.
        (r#"sort A { All = {Int "-" "\n" trailing(broken)}+ "-" "x"; }"#, "1 - 2 %c0.\n- x"),
        (r#"sort A { _ = "(" A ")"; X = "a" ("a" | "b c") "x"; }"#, "%\n( %c0.\na b c x)"),
        (r#"sort A { _ = "(" A ")"; X = ("a" | "b c") "x"; }"#, "%\n( %c0.\nb c x)"),
        (
            r#"sort A { N = Int; _ = "(" A ")"; All = "[" [@soft {A ",\n" trailing(broken)}*] @soft "]"; }"#,
            "[(1 %\n) %c0.\n]",
        ),
    ] {
        check(Dynamic::new(&format!(r#"#![line_comment("%")] {grammar}"#)), text, &["%c0.".to_owned()], 80);
    }
}
