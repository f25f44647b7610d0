//! Where tokens end, and which token wins.

use crate::brackets::lexemes;
use crate::support::language::Dynamic;
use crate::support::rng::{Rng, seeds};
use expr_core::lex::{Lexer, UNKNOWN};
use std::collections::BTreeSet;
use std::fmt;

const LETTERS: [&str; 6] = ["a", "b", "λ", "0", "+", "-"];

enum Regex {
    Class {
        letters: String,
        negated: bool,
    },
    Then(Box<[Regex; 2]>),
    Or(Box<[Regex; 2]>),
    Repeat(Box<Regex>, usize, Option<usize>),
    /// `(…)*?`, of something that is not empty.
    Lazy(Box<Regex>),
}

impl Regex {
    fn random(rng: &mut Rng, depth: usize) -> Self {
        let kind = if depth == 0 { 0 } else { rng.below(6) };
        let mut inner = || Self::random(rng, depth - 1);
        match kind {
            0 => Self::Class { letters: rng.text(&LETTERS, 1) + rng.pick(&LETTERS), negated: rng.one_in(8) },
            1 | 2 => Self::Then(Box::new([inner(), inner()])),
            3 => Self::Or(Box::new([inner(), inner()])),
            _ => {
                let (inner, least) = (Box::new(inner()), rng.below(3));
                Self::Repeat(inner, least, rng.one_in(2).then(|| least + 1 + rng.below(2)))
            }
        }
    }

    /// An expression with lazy repetitions, and no repetition of the empty text.
    fn random_lazy(rng: &mut Rng, depth: usize) -> Self {
        let kind = if depth == 0 { 0 } else { rng.below(8) };
        let mut inner = || Self::random_lazy(rng, depth - 1);
        let letter = |rng: &mut Rng| Self::Class { letters: rng.pick(&["a", "b", "ab"]).to_owned(), negated: false };
        match kind {
            0 => letter(rng),
            1..=3 => Self::Then(Box::new([inner(), inner()])),
            4 | 5 => Self::Or(Box::new([inner(), inner()])),
            6 => Self::Repeat(Box::new(inner()), 1, None),
            _ => Self::Then(Box::new([Self::Lazy(Box::new(inner())), letter(rng)])),
        }
    }

    /// Where the match from `start` ends, by backtracking. `rest` matches what follows the expression.
    /// Inside a lazy repetition the first choice that matches wins, and elsewhere the longest.
    fn end(&self, text: &str, start: usize, is_lazy: bool, rest: &dyn Fn(usize) -> Option<usize>) -> Option<usize> {
        let either = |first: Option<usize>, second| if is_lazy { first.or(second) } else { first.max(second) };
        match self {
            Self::Class { .. } => self.ends(text, &[start].into()).first().and_then(|&end| rest(end)),
            Self::Then(pair) => pair[0].end(text, start, is_lazy, &|next| pair[1].end(text, next, is_lazy, rest)),
            Self::Or(pair) => either(pair[0].end(text, start, is_lazy, rest), pair[1].end(text, start, is_lazy, rest)),
            Self::Repeat(inner, ..) => {
                inner.end(text, start, is_lazy, &|next| either(self.end(text, next, is_lazy, rest), rest(next)))
            }
            Self::Lazy(inner) => {
                rest(start).or_else(|| inner.end(text, start, true, &|next| self.end(text, next, is_lazy, rest)))
            }
        }
    }

    /// Where the matches end that begin at any of `starts`.
    fn ends(&self, text: &str, starts: &BTreeSet<usize>) -> BTreeSet<usize> {
        match self {
            Self::Class { letters, negated } => {
                let next = |start: usize| text[start..].chars().next().filter(|&c| letters.contains(c) != *negated);
                starts.iter().filter_map(|&start| Some(start + next(start)?.len_utf8())).collect()
            }
            Self::Then(pair) => pair[1].ends(text, &pair[0].ends(text, starts)),
            Self::Lazy(_) => panic!("a lazy repetition depends on what follows it"),
            Self::Or(pair) => &pair[0].ends(text, starts) | &pair[1].ends(text, starts),
            Self::Repeat(inner, least, most) => {
                let mut ends = (0..*least).fold(starts.clone(), |ends, _| inner.ends(text, &ends));
                for _ in *least..most.unwrap_or(usize::MAX) {
                    let more = inner.ends(text, &ends);
                    if more.is_subset(&ends) {
                        break;
                    }
                    ends.extend(more);
                }
                ends
            }
        }
    }
}

impl fmt::Display for Regex {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Class { letters, negated } => {
                write!(f, "[{}{}]", if *negated { "^" } else { "" }, letters.replace('-', r"\-"))
            }
            Self::Then(pair) => write!(f, "{}{}", pair[0], pair[1]),
            Self::Or(pair) => write!(f, "({}|{})", pair[0], pair[1]),
            Self::Lazy(inner) => write!(f, "({inner})*?"),
            Self::Repeat(inner, least, None) => write!(f, "({inner}){{{least},}}"),
            Self::Repeat(inner, least, Some(most)) => write!(f, "({inner}){{{least},{most}}}"),
        }
    }
}

/// Each token as its name and its text; a terminal has no name, and a stray character has `?`.
fn tokens(language: &Dynamic, lexer: &Lexer, text: &str) -> Vec<String> {
    let show = |lexeme: expr_core::lex::Lexeme| {
        let text = &text[lexeme.start..lexeme.end];
        match language.grammar.tokens.get(lexeme.token) {
            None if lexeme.token == UNKNOWN => format!("?:{text}"),
            Some(token) if token.kind != expr_core::grammar::TokenKind::Terminal => format!("{}:{text}", token.name),
            _ => text.to_owned(),
        }
    };
    lexemes(lexer, text).into_iter().map(show).collect()
}

/// The same by trying every token at every place, in the order that settles a tie.
fn naive_tokens(terminals: &[String], regexes: &[Regex], mut text: &str, ties: &mut usize) -> Vec<String> {
    let mut found = Vec::new();
    while let Some(first) = text.chars().next() {
        let run = |belongs: fn(char) -> bool| text.find(|c| !belongs(c)).unwrap_or(text.len());
        let fixed = terminals.iter().filter(|terminal| text.starts_with(*terminal));
        let mut matches: Vec<(String, usize)> = fixed.map(|terminal| (String::new(), terminal.len())).collect();
        for (index, regex) in regexes.iter().enumerate() {
            matches.extend(regex.ends(text, &[0].into()).last().map(|&end| (format!("T{index}:"), end)));
        }
        matches.extend(first.is_alphabetic().then(|| ("Ident:".to_owned(), run(char::is_alphanumeric))));
        matches.extend(first.is_ascii_digit().then(|| ("Int:".to_owned(), run(|c| c.is_ascii_digit()))));
        let longest = matches.iter().map(|(_, end)| *end).max().unwrap_or(first.len_utf8());
        matches.retain(|(_, end)| *end == longest);
        *ties += usize::from(matches.len() > 1);
        match matches.first() {
            Some((name, _)) => found.push(format!("{name}{}", &text[..longest])),
            None if first == ' ' => {}
            None => found.push(format!("?:{first}")),
        }
        text = &text[longest..];
    }
    found
}

#[test]
fn the_longest_match_wins_and_then_the_first() {
    let (mut compared, mut ties, mut empty) = (0, 0, 0);
    for seed in seeds(200) {
        let rng = &mut Rng::new(seed);
        let terminals: BTreeSet<String> =
            (0..rng.below(5)).map(|_| rng.text(&LETTERS, 2) + rng.pick(&LETTERS)).collect();
        let terminals = Vec::from_iter(terminals);
        let regexes: Vec<Regex> = (0..rng.below(3)).map(|_| Regex::random(rng, 3)).collect();
        let mut source = format!(r#"sort S {{ P = Int Ident " {}"; }}"#, terminals.join(" "));
        for (index, regex) in regexes.iter().enumerate() {
            source += &format!(r#" token T{index} = r"{regex}";"#);
        }
        if regexes.iter().any(|regex| !regex.ends("", &[0].into()).is_empty()) {
            assert!(Dynamic::try_new(&source).err().unwrap()[0].message.contains("matches the empty text"), "{source}");
            empty += 1;
            continue;
        }
        let language = Dynamic::new(&source);
        let lexer = Lexer::new(&language.grammar);
        for round in 0..12 {
            // Long runs of few letters reach the memory of dead ends.
            let text = match round {
                0 | 1 => (0..3).map(|_| rng.text(&LETTERS, 2).repeat(25)).collect(),
                _ => rng.text(&[&LETTERS[..], &[" ", "é"]].concat(), 12),
            };
            let wanted = naive_tokens(&terminals, &regexes, &text, &mut ties);
            assert_eq!(tokens(language, &lexer, &text), wanted, "{text:?} in {source}");
            compared += wanted.len();
        }
    }
    assert!(compared > 5000 && ties > 300 && empty > 5, "{compared} tokens, {ties} ties, {empty} empty");
}

#[test]
fn a_lazy_repetition_ends_only_its_own_alternative() {
    let mut matched = 0;
    for seed in seeds(300) {
        let rng = &mut Rng::new(seed);
        let regex = Regex::random_lazy(rng, 3);
        let language = Dynamic::new(&format!(r#"token T = r"{regex}"; sort S {{ P = T; }}"#));
        let lexer = Lexer::new(&language.grammar);
        for text in (0..20).map(|_| rng.text(&["a", "b"], 7) + "a") {
            let lexeme = lexer.scan(&text).lexeme(0).unwrap();
            let wanted = regex.end(&text, 0, false, &Some);
            assert_eq!((lexeme.token != UNKNOWN).then_some(lexeme.end), wanted, "{regex} on {text}");
            matched += usize::from(wanted.is_some() && regex.to_string().contains('?'));
        }
    }
    assert!(matched > 500, "{matched}");
}

#[test]
fn ignore_case_folds_the_marks_of_comments_as_it_folds_terminals() {
    assert_tokens(
        r#"#![ignore_case] #![nested_comment("début", "fête")] #![block_comment("{", "τέλος")] sort S { P = Int; }"#,
        &[("1 DÉBUT Début FÊTE 2 fÊte 3", "Int:1 Int:3"), ("{ ΤΈΛΟΣ 1 { τέλοσ 2", "Int:1 Int:2")],
    );
}

fn assert_tokens(source: &str, cases: &[(&str, &str)]) {
    let language = Dynamic::new(source);
    let lexer = Lexer::new(&language.grammar);
    for (text, wanted) in cases {
        assert_eq!(tokens(language, &lexer, text).join(" "), *wanted, "{text:?}");
    }
}

#[test]
fn keywords_are_reserved_and_longer_words_are_names() {
    assert_tokens(
        r#"sort S { P = "let rec " "<" "<=" "." "λ" Ident Bool Int Float; }"#,
        &[
            ("let letter rec_ let1", "let Ident:letter Ident:rec_ Ident:let1"),
            ("true truer False", "Bool:true Ident:truer Ident:False"),
            ("<<=<= =", "< <= <= ?:="),
            ("λ λx été 变量 _", "λ Ident:λx Ident:été Ident:变量 Ident:_"),
            ("1.5e3 1.5e 1. .5 1e3", "Float:1.5e3 Float:1.5 Ident:e Int:1 . . Int:5 Float:1e3"),
            ("1e-9 2E+3x 1e 1e+ 1em", "Float:1e-9 Float:2E+3 Ident:x Int:1 Ident:e Int:1 Ident:e ?:+ Int:1 Ident:em"),
            ("1.5E-3x 1.2.3", "Float:1.5E-3 Ident:x Float:1.2 . Int:3"),
        ],
    );
}

#[test]
fn only_the_built_in_tokens_in_use_take_part() {
    assert_tokens(r#"sort S { P = "0" "1" "a"; }"#, &[("101aa \"", "1 0 1 a a ?:\"")]);
    assert_tokens(r#"sort S { P = Ident; }"#, &[("true 1", "Ident:true ?:1")]);
    assert_tokens(r#"sort S { P = Int "."; }"#, &[("1.5", "Int:1 . Int:5")]);
}

#[test]
fn a_respelt_token_keeps_its_place_among_the_others() {
    assert_tokens(
        r#"token Ident = r"[a-z']+"; token Hex = r"[0-9a-f]+"; sort S { P = "if" Ident Hex Bool Int; }"#,
        &[("if x' true abc 12 A", "if Ident:x' Bool:true Ident:abc Hex:12 ?:A")],
    );
}

#[test]
fn ignore_case_reaches_terminals_and_leaves_names_alone() {
    assert_tokens(
        r#"#![ignore_case] #![line_comment("rem ")] sort S { P = "begin" "END" "été" "ΛΟΓΟΣ" "ως" Ident; }"#,
        &[
            ("BeGiN end Beginner", "BeGiN end Ident:Beginner"),
            ("ÉTÉ Été ete", "ÉTÉ Été Ident:ete"),
            ("λογος λογοσ ΩΣ", "λογος λογοσ ΩΣ"),
            ("x REM y\nz", "Ident:x Ident:z"),
        ],
    );
}

#[test]
fn white_space_is_unicode_unless_declared() {
    assert_tokens(
        r#"sort S { P = Int; }"#,
        &[("1\u{a0}2\u{3000}3\u{b}\u{85}4\u{200b}", "Int:1 Int:2 Int:3 Int:4 ?:\u{200b}")],
    );
    assert_tokens(
        r#"#![whitespace(r"[ ,]|\\\n")] token Line = r"\n"; sort S { P = Int Line ",,"; }"#,
        &[("1, 2\\\n3\n\t", "Int:1 Int:2 Int:3 Line:\n ?:\t"), ("1,,2", "Int:1 ,, Int:2")],
    );
}

#[test]
fn comments_are_skipped() {
    assert_tokens(
        r#"#![line_comment("--")] #![block_comment("{", "}")] #![nested_comment("(*", "*)")]
        sort S { P = Int Str "-" "-->" "(" "*" ")" "}"; }"#,
        &[
            ("1 -- a\n2 -- b\r3 -- c\r\n4 --", "Int:1 Int:2 Int:3 Int:4"),
            ("- - --> ---", "- - -->"),
            ("1 { { é } } 2", "Int:1 } Int:2"),
            ("1 (* (* -- *) { *) 2 (**) ( * *)", "Int:1 Int:2 ( * * )"),
            ("(*) *) \"-- (*\"", "Str:\"-- (*\""),
        ],
    );
}
