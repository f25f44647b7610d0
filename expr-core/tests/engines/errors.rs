//! What a parse error says, and where it points.

use crate::support::language::Dynamic;
use crate::support::rng::{Rng, seeds};
use crate::support::tree::Tree;
use expr_core::{ErrorKind, parse_bytes};
use std::collections::HashMap;

fn language() -> &'static Dynamic {
    Dynamic::new(
        r#"#![nested_comment("(*", "*)")] #![line_comment("--")]
        sort Expr {
            Num = Int; Real = Float; Var = Ident; Text = Str; _ = "(" Expr ")";
            Pair = "[" Expr "?" Expr "]"; Either = "{" Choice "}";
            left { Mul = Expr "*" Expr; Div = Expr "/" Expr; }
            left { Add = Expr "+" Expr; Sub = Expr "-" Expr; }
            nonassoc { Lt = Expr "<" Expr; Eq = Expr "=" Expr; }
            prefix { Let = "let" Ident "=" Expr "in" Expr; }
        }
        sort Choice { One = Int; Or = Choice "|" Choice; }"#,
    )
}

#[test]
fn each_kind_has_its_span_and_its_words() {
    use ErrorKind::*;
    let language = language();
    for (text, kind, span, message) in [
        ("1 + * 2", UnexpectedToken, 4..5, "1:5: expected an expression, found `*`"),
        ("1 2", UnexpectedToken, 2..3, "1:3: expected an operator or the end of the text, found `2`"),
        ("let in", UnexpectedToken, 4..6, "1:5: expected a name, found `in`"),
        ("let x = 1)", UnexpectedToken, 9..10, "1:10: expected an operator or `in`, found `)`"),
        ("", UnexpectedEnd, 0..0, "1:1: expected an expression, found the end of the text"),
        ("(1 -- so\n\n", UnexpectedEnd, 2..2, "1:3: expected an operator or `)`, found the end of the text"),
        ("1 + §", UnknownCharacter, 4..6, "1:5: expected an expression, found `§`, which starts no token"),
        ("(\u{200b}", UnknownCharacter, 1..4, "1:2: expected an expression, found `\\u{200b}`, which starts no token"),
        (
            "1 < 2 + 3 = 4",
            NonAssociative,
            10..11,
            "1:11: `=` is not associative, so it cannot be chained; use parentheses to say how it groups",
        ),
        ("1 (* (* *)", UnclosedComment, 2..4, "1:3: unclosed comment; end it with `*)`"),
        ("1 + \"a\\\"", UnclosedString, 4..5, "1:5: unclosed string"),
        (
            "9223372036854775808",
            InvalidLiteral,
            0..19,
            "1:1: this integer is too large for an i64, whose maximum is 9223372036854775807",
        ),
        ("1.0e999", InvalidLiteral, 0..7, "1:1: this number is too large for an f64"),
        (r#""\q""#, InvalidLiteral, 1..3, r"1:2: invalid escape `\q` in this string; write `\\` for a backslash"),
        (
            "x + {1|2|3}",
            Ambiguous,
            5..10,
            "1:6: this is ambiguous: it can be read as `(1 | 2) | 3` or as `1 | (2 | 3)`",
        ),
    ] {
        assert_eq!(language.show(text), message);
        let error = language.parse(text).unwrap_err();
        assert_eq!((error.kind(), error.span()), (kind, span), "{text}");
    }
    assert_eq!(language.parse("[1").unwrap_err().expected(), ["an operator", "`?`"]);
}

#[test]
fn readings_that_group_alike_are_shown_as_constructors() {
    let language = Dynamic::new(r#"sort S { Var = Ident; Call = Name; } sort Name { Name = Ident; }"#);
    assert_eq!(language.show("f"), "1:1: this is ambiguous: it can be read as `Var(f)` or as `Call(Name(f))`");
}

#[test]
fn the_caret_is_under_the_fault() {
    let language = language();
    for (text, place, excerpt) in [
        ("1 +\n2 +\r\n3 +\r\r in", (5, 2), "5 |  in\n  |  ^^"),
        ("\u{feff}1 )", (1, 3), "1 | 1 )\n  |   ^"),
        ("\té +\t)\r\n1", (1, 6), "1 | \té +\t)\n  | \t   \t^"),
        ("变量 名字", (1, 4), "1 | 变量 名字\n  |      ^^^^"),
        ("e\u{301} )", (1, 4), "1 | e\u{301} )\n  |   ^"),
        ("1 +\r\n", (1, 4), "1 | 1 +\n  |    ^"),
        ("1 \"a\nb\"", (1, 3), "1 | 1 \"a\n  |   ^^\n2 | b\"\n  | ^^"),
        ("1 \u{1b}", (1, 3), "1 | 1 \u{fffd}\n  |   ^"),
    ] {
        let error = language.parse(text).unwrap_err();
        assert_eq!((error.line(), error.column()), place, "{text:?}");
        assert_eq!(error.render("a.txt", text), format!("a.txt:{error}\n{excerpt}"), "{text:?}");
    }
}

#[test]
fn a_long_line_is_cut_around_the_fault() {
    let text = format!("{}){}", "é + ".repeat(1000), " + 1".repeat(1000));
    let rendered = language().parse(&text).unwrap_err().render("a.txt", &text);
    let [_, line, caret] = rendered.lines().collect::<Vec<_>>()[..] else { panic!("{rendered}") };
    assert!(line.chars().count() < 200 && line.starts_with("1 | …") && line.ends_with('…'), "{line}");
    assert_eq!(line.chars().nth(caret.len() - 1), Some(')'));
}

#[test]
fn arbitrary_text_gets_a_tree_or_an_error_with_a_true_position() {
    let pieces: Vec<&str> = "1,1,x,x,+,+,<,<,1<1<,(,),(*,*),--,\",\",\\,\\u{,.5e,999999999999999999999,{1|1|1},let, ,\t,\n,\r,\r\n,é,😀,\0,\u{feff}"
        .split(',')
        .collect();
    let (language, rng, mut kinds) = (language(), &mut Rng::new(1), HashMap::new());
    for _ in seeds(5000) {
        let text = rng.text(&pieces, 7);
        let outcome = language.parse(&text);
        assert_eq!(outcome, language.parse_general(&text), "{text:?}");
        *kinds.entry(outcome.as_ref().err().map(|error| error.kind())).or_insert(0) += 1;
        let Err(error) = outcome else { continue };
        assert!(text.get(error.span()).is_some(), "{text:?}");
        let before = text[..error.span().start].replace("\r\n", "\n");
        let lines: Vec<&str> = before.strip_prefix('\u{feff}').unwrap_or(&before).split(['\n', '\r']).collect();
        let place = (lines.len(), 1 + lines[lines.len() - 1].chars().count());
        assert_eq!((error.line(), error.column()), place, "{text:?}");
        // The caller may give the wrong text.
        for shown in [&text, &rng.text(&pieces, 3)] {
            let rendered = error.render("a.txt", shown);
            let rows: Vec<&str> = rendered.split(['\n', '\r']).skip(1).collect();
            let is_one_line =
                !shown.bytes().take(error.span().end).skip(error.span().start).any(|b| b"\r\n".contains(&b));
            assert!(rows.len() == 2 || (!is_one_line && rows.len() <= 8), "{text:?} in {shown:?}");
            assert!(rows.iter().all(|row| row.contains(" | ")) && rows[1].ends_with('^'), "{rendered}");
        }
    }
    assert!(kinds.len() == 9 && kinds.values().all(|&count| count > 10), "{kinds:?}");
}

#[test]
fn arbitrary_bytes_get_a_tree_or_an_error() {
    language();
    let (rng, mut refused) = (&mut Rng::new(2), 0);
    for _ in seeds(5000) {
        let mut bytes = rng.pick(&[&b""[..], b"\xff\xfe", b"\xfe\xff", b"\xef\xbb\xbf"]).to_vec();
        bytes.extend((0..rng.below(7)).map(|_| rng.pick(b"\0\0\0x1\r\n\xc3\xa9\xd8\xdc\xff")));
        if let Err(error) = parse_bytes::<Tree>(&bytes) {
            let is_encoding = error.kind() == ErrorKind::Encoding;
            assert_eq!(is_encoding, expr_core::decode(&bytes).is_err(), "{bytes:?}");
            refused += usize::from(is_encoding);
        } else {
            assert!(bytes.contains(&b'1') || bytes.iter().any(|&byte| byte >= b'x'), "{bytes:?}");
        }
    }
    assert!(refused > 1000, "{refused}");
}

#[test]
fn the_first_token_is_told_what_a_container_starts_with() {
    let units = r#"sort Unit { Int = "int" Ident; Long = "long" Ident; Nested = "{" Block "}"; }"#;
    for (root, wanted) in [
        ("sort Block { Block = Unit*; }", "a unit or the end of the text"),
        ("sort Program { Program = Block; } sort Block { Block = Unit+; }", "a unit"),
        (
            r#"sort Program { Script = Block; Module = "module" Block; } sort Block { Block = Unit+; }"#,
            "a unit or `module`",
        ),
    ] {
        assert_eq!(Dynamic::new(&format!("{root} {units}")).show("x"), format!("1:1: expected {wanted}, found `x`"));
    }
}

#[test]
fn operators_do_not_bury_what_ends_the_phrase() {
    for expression in [
        r#"sort E { Var = Ident; left { Bin = E Op E; } } sort Op { A = "+"; B = "-"; C = "*"; D = "/"; F = "%"; }"#,
        r#"sort E { One = T; Add = E "+" T; Sub = E "-" T; } sort T { One = F; Mul = T "*" F; Div = T "/" F; }
           sort F { Var = Ident; Call = F "(" ")"; }"#,
        r#"sort E { E = T ("|" E)?; } sort T { T = U ("^" T)?; } sort U { U = V ("&" U)?; } sort V { V = F ("+" V)?; }
           sort F { Var = Ident; }"#,
    ] {
        let language = Dynamic::new(&format!(r#"sort S {{ Set = Ident "=" E ";"; }} {expression}"#));
        assert_eq!(language.show("a = b c"), "1:7: expected an operator or `;`, found `c`");
    }
    let options: String = (0..12).map(|index| format!(r#"("k{index}" Int)? "#)).collect();
    let message = Dynamic::new(&format!(r#"sort S {{ P = Ident {options} ";"; }}"#)).show("a b");
    assert!(message.starts_with("1:3: expected `;`, `k0`"), "{message}");
}

#[test]
fn productions_of_one_name_are_told_apart() {
    let language = Dynamic::new(r#"sort Stat { Call = Ident "!"; Eval = Prefix; } sort Prefix { Call = Ident "!"; }"#);
    let message = language.show("f!");
    assert!(message.contains("`Stat::Call(f)`") && message.contains("`Eval(Prefix::Call(f))`"), "{message}");
    let conflict = expr_core::compile_time::conflict::Conflict::find(&language.grammar).message;
    assert!(conflict.ends_with("whether to finish `Stat::Call` or to finish `Prefix::Call`"), "{conflict}");
}
