//! What a parse error says, and where.

use crate::{Expr, refusal};
use conctype::ErrorKind::*;

#[test]
fn each_kind_marks_its_text() {
    let cases = [
        ("1 + ) 2", UnexpectedToken, 4..5),
        ("let in = 1 in 2", UnexpectedToken, 4..6),
        ("1 +", UnexpectedEnd, 3..3),
        ("", UnexpectedEnd, 0..0),
        ("1 + §", UnknownCharacter, 4..6),
        ("1 < 2 < 3", NonAssociative, 6..7),
        ("1 /* 2", UnclosedComment, 2..4),
        ("1 + \"a", UnclosedString, 4..5),
        ("9223372036854775808", InvalidLiteral, 0..19),
    ];
    for (text, kind, span) in cases {
        assert_eq!((refusal(text).kind(), refusal(text).span()), (kind, span), "{text}");
    }
    assert_eq!(refusal(r#""\q""#).kind(), InvalidLiteral);
}

#[test]
fn the_first_fault_is_the_one_reported() {
    assert_eq!(refusal(") § \"").span(), 0..1);
    assert_eq!(refusal("99999999999999999999 )").kind(), InvalidLiteral);
}

#[test]
fn expectations_are_in_the_languages_words() {
    assert_eq!(refusal("1 + ]").to_string(), "1:5: expected an expression, found `]`");
    assert_eq!(refusal("1 + ]").expected(), ["an expression"]);
    assert_eq!(refusal("let x 1").expected(), ["`=`"]);
    assert!(refusal("1 /*").expected().is_empty());
}

#[test]
fn an_early_end_sits_after_the_last_token() {
    let error = refusal("1 + -- more to come\n\n");
    assert_eq!((error.span(), error.line(), error.column()), (3..3, 1, 4));
}

#[test]
fn lines_end_in_three_ways_and_columns_count_characters() {
    for end in ["\n", "\r\n", "\r"] {
        let error = refusal(&format!("\u{feff}1 + -- one{end}{end}été + ]"));
        assert_eq!((error.line(), error.column()), (3, 7), "{end:?}");
    }
    assert_eq!(refusal("\u{feff}]").column(), 1);
}

#[test]
fn the_caret_allows_for_tabs_and_wide_characters() {
    let text = "1 +\r\n\t数 + in\r\n";
    let wanted = "a.txt:2:6: expected an expression, found `in`\n2 | \t数 + in\n  | \t     ^^";
    assert_eq!(refusal(text).render("a.txt", text), wanted);
}

#[test]
fn an_ambiguous_text_shows_two_readings() {
    conctype::conctype! { sort Sum { Num = Int; Sub = Sum " - " Sum; } }
    assert_eq!("1 - 2".parse(), Ok(sum!(1 - 2)));
    let error = "1 - 2 - 3".parse::<Sum>().unwrap_err();
    assert_eq!(error.kind(), Ambiguous);
    assert!(["(1 - 2) - 3", "1 - (2 - 3)"].iter().all(|reading| error.to_string().contains(reading)), "{error}");
}

#[test]
fn every_prefix_and_suffix_of_a_text_gives_a_tree_or_an_error_that_renders() {
    let whole = "\u{feff}let é = [\"a\\n\\u{1f600}\", 数] /* c */ in\r\n\t-é^2 < 1? -- end";
    for (cut, _) in whole.char_indices() {
        for text in [&whole[..cut], &whole[cut..]] {
            match text.parse::<Expr>() {
                Ok(tree) => assert_eq!(tree.to_string().parse(), Ok(tree)),
                Err(error) => assert!(text.get(error.span()).is_some() && error.render("f", text).ends_with('^')),
            }
        }
    }
}
