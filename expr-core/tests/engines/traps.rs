//! Which grammars draw a warning, and which do not.

use crate::support::notation;
use expr_core::compile_time::declaration::Resolved;
use expr_core::compile_time::traps;

/// The kind of each warning, and the word that it marks.
fn warnings(source: &str) -> Vec<String> {
    let traps = traps::find(&Resolved::new(notation::declaration(source)).unwrap());
    let word = |place: usize| source[place..].split_whitespace().next().unwrap().to_owned();
    traps.iter().map(|trap| format!("{} {}", trap.name, word(trap.place))).collect()
}

#[test]
fn a_terminal_that_fuses_others_is_found() {
    let language = |terminal: &str| {
        format!(
            r#"sort S {{ Eval = E ";"; Cast = "(" T ")" S; Odd = "odd" "{terminal}" ; }} sort T {{ Void = "void"; }}
            sort E {{ Var = Ident; Call = Ident "(" {{E ","}}* ")"; Index = Ident "[" E "]"; Neg = "-" E; }}"#
        )
    };
    for terminal in [");", "()", "(void)", "]]", "),", "));"] {
        assert_eq!(warnings(&language(terminal)), [format!(r#"fused_terminal "{terminal}""#)]);
    }
    for terminal in ["--", "[]", ";;", ")(void(", "(int)", "voidvoid"] {
        assert_eq!(warnings(&language(terminal)), [""; 0], "{terminal}");
    }
    assert_eq!(warnings(r#"sort E { Var = Ident; Unit = "()"; Tuple = "(" {E ","}* ")"; }"#), [""; 0]);
}

#[test]
fn a_token_is_hidden_only_if_others_take_all_its_texts() {
    for (source, hidden) in [
        (r#"token Name = r"\w+"; sort S { P = Name Int ; }"#, Some("Int")),
        (r#"token Name = r"\w+"; sort S { P = Name Ident ; }"#, Some("Ident")),
        (r#"token A = "[a-m]+"; token B = "[a-z]*[n-z][a-z]*"; token C = "[a-z]+"; sort S { P = A B C; }"#, Some("C")),
        (r#"token Sign = "[-+]"; sort S { P = Sign "+" "-"; }"#, Some("Sign")),
        (r#"sort S { P = Bool "true" "false"; }"#, Some("Bool")),
        (r#"#![ignore_case] token If = "if|IF"; sort S { P = If "iF"; }"#, Some("If")),
        (r#"#![line_comment("%")] token Mod = "%"; sort S { P = Mod; }"#, Some("Mod")),
        (r#"#![ignore_case] #![line_comment("rem")] sort S { P = "REM" ; }"#, Some(r#""REM""#)),
        (r#"token Note = "%.*"; sort S { P = Note "%" ; }"#, Some(r#""%""#)),
        (r#"token Small = "[0-9]{1,9}"; sort S { P = Small Int; }"#, None),
        (r#"token Lower = "[a-z]+"; sort S { P = Lower Ident; }"#, None),
        (r#"token If = "if|iF"; sort S { P = If "iF"; }"#, None),
        (r#"token Sign = "[-+*]"; sort S { P = Sign "+" "*"; }"#, None),
        (r#"sort S { P = "x" "1" "true" Ident Int Bool; }"#, None),
    ] {
        assert_eq!(warnings(source), Vec::from_iter(hidden.map(|word| format!("hidden_token {word}"))), "{source}");
    }
}

#[test]
fn a_line_break_in_a_terminal_is_a_trap_only_where_line_ends_are_not_skipped() {
    let sort = r#"sort S { P = Int "\n" Int; }"#;
    assert_eq!(warnings(&format!(r#"#![whitespace("[ \t]")] {sort}"#)), [r#"unread_line_break "\n""#]);
    assert_eq!(warnings(&format!(r#"#![whitespace(r" |\r?\n")] {sort}"#)), [""; 0]);
    assert_eq!(warnings(sort), [""; 0]);
}
