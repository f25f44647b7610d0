//! Blanks and line breaks: they change no token, and go where the grammar puts them.

use crate::brackets::lexemes;
use crate::support::language::Dynamic;
use crate::support::rng::{Rng, seeds};
use crate::support::small_trees;
use crate::support::tree::{Filling, Tree, Value};
use expr_core::grammar::{Grammar, Layout, Symbol};
use expr_core::lex::Lexer;
use expr_core::{pretty, print};

#[test]
fn a_blank_goes_only_where_tokens_would_fuse_or_open_a_comment() {
    let (mut needed, mut touching) = (0, 0);
    for seed in seeds(150) {
        let rng = &mut Rng::new(seed);
        let mut terminals = vec!["-", "*", "/", ".", "...", "->", ">", "(", "e", "e-", "in", "0x", "λ", "'"];
        terminals.retain(|_| rng.one_in(2));
        let fixed: String = terminals.iter().enumerate().map(|(i, text)| format!("T{i} = \"{text}\"; ")).collect();
        let (float, tag) = (rng.pick(&["Real = Float;", ""]), rng.pick(&[r#"token Tag = r"'[a-z]+'|>>+1";"#, ""]));
        let language = Dynamic::new(&format!(
            r#"#![line_comment("--")] #![block_comment("/*", "*/")] #![nested_comment("(**", "*)")] {tag}
            sort All {{ All = One*; }} sort One {{ Num = Int; Var = Ident; {fixed} {float} }}"#
        ));
        let lexer = Lexer::new(&language.grammar);
        terminals.extend(["1", "x", "n"].into_iter().chain((!float.is_empty()).then_some("1.5")));
        for _ in 0..20 {
            let words: Vec<&str> = (0..6).map(|_| rng.pick(&terminals)).collect();
            let tree = language.parse(&words.join(" ")).unwrap();
            let text = print(&tree).unwrap_or_else(|error| panic!("{error}, in {}", language.source));
            assert_eq!(lexemes(&lexer, &text).iter().map(|l| &text[l.start..l.end]).collect::<Vec<_>>(), words);
            assert_eq!((tree.to_string(), pretty(&tree, 0)), (text.clone(), text.clone()));
            for (blank, _) in text.match_indices(' ') {
                let tighter = [&text[..blank], &text[blank + 1..]].concat();
                assert_ne!(language.parse(&tighter).as_ref(), Ok(&tree), "`{text}` in {}", language.source);
                needed += 1;
            }
            touching += words.len() - text.split(' ').count();
        }
    }
    assert!(needed > 1000 && touching > 1000, "{needed} blanks, {touching} tokens that touch");
}

const STATEMENTS: &str = r#"sort Stmt {
    Set = Ident " := " Int;
    Call = Ident "(" [{Int ",\n"}*] ")";
    While = "while " Ident " do" ["\n" Stmt];
    If = "if " Ident " then" ["\n" Stmt] ("\nelse" ["\n" Stmt])? "\nfi";
    Block = "begin" ["\n" {Stmt ";\n"}+] "\nend";
    Label = Ident ": " Stmt;
}"#;

enum Piece {
    Text(String),
    /// With its indentation, and the number of its production.
    Break(usize, usize),
    Open(usize),
    Close(usize),
}

/// Lays a tree out by the rule itself, measuring each production afresh. It writes no brackets.
struct Reference<'a> {
    grammar: &'a Grammar,
    pieces: Vec<Piece>,
}

impl Reference<'_> {
    fn value(&mut self, value: &Value, indentation: usize) {
        match value {
            Value::Tree(tree) => {
                let number = self.pieces.len();
                self.pieces.push(Piece::Open(number));
                self.symbols(&self.grammar.productions[tree.production].symbols, &tree.fields, indentation, number);
                self.pieces.push(Piece::Close(number));
            }
            Value::Text(text) => self.pieces.push(Piece::Text(text.to_string())),
            other => self.pieces.push(Piece::Text(format!("{other:?}"))),
        }
    }

    fn symbols(&mut self, symbols: &[Symbol], mut fields: &[Filling], mut indentation: usize, number: usize) {
        for symbol in symbols {
            let own = if symbol.field().is_some() { fields.split_off(..1).unwrap() } else { &[] };
            match symbol {
                Symbol::Terminal(_, text) => self.pieces.push(Piece::Text(text.clone())),
                Symbol::Layout(Layout::Blank) => self.pieces.push(Piece::Text(" ".to_owned())),
                Symbol::Layout(Layout::Break) => self.pieces.push(Piece::Break(indentation, number)),
                Symbol::Layout(Layout::Indent) => indentation += 4,
                Symbol::Layout(Layout::Dedent) => indentation -= 4,
                Symbol::Field(_) => self.value(&own[0].values()[0], indentation),
                Symbol::Optional(inner) if own[0] != Filling::Absent(0) => {
                    self.symbols(inner, own, indentation, number)
                }
                Symbol::Sequence(sequence) => {
                    for (index, value) in own[0].values().iter().enumerate() {
                        self.symbols(if index > 0 { &sequence.separator } else { &[] }, &[], indentation, number);
                        self.value(value, indentation);
                    }
                }
                _ => {}
            }
        }
    }

    /// The width of a production on one line, with the text after it up to the next `\n`.
    fn flat_width(&self, number: usize) -> usize {
        let mut is_inside = true;
        let widths = self.pieces[number..].iter().map_while(|piece| match piece {
            Piece::Text(text) => Some(text.len()),
            Piece::Break(..) => is_inside.then_some(1),
            Piece::Open(_) => Some(0),
            Piece::Close(closed) => {
                is_inside &= *closed != number;
                Some(0)
            }
        });
        widths.sum()
    }

    fn lay_out(&self, width: usize) -> String {
        let (mut text, mut fitting) = (String::new(), Vec::new());
        for piece in &self.pieces {
            let column = text.rsplit('\n').next().unwrap().len();
            match piece {
                Piece::Text(more) => text += more,
                Piece::Open(number) if column + self.flat_width(*number) <= width => fitting.push(number),
                Piece::Break(_, number) if fitting.contains(&number) => text += " ",
                Piece::Break(indentation, _) => text += &format!("\n{}", " ".repeat(*indentation)),
                Piece::Open(_) | Piece::Close(_) => {}
            }
        }
        text
    }
}

#[test]
fn a_production_breaks_just_when_it_does_not_fit() {
    let language = Dynamic::new(STATEMENTS);
    let mut partly_broken = 0;
    for value in small_trees::up_to(&language.grammar, 7, 30) {
        let (tree, mut reference) = (value.tree(), Reference { grammar: &language.grammar, pieces: Vec::new() });
        reference.value(&value, 0);
        let (line, broken) = (tree.to_string(), pretty(tree, 0));
        assert_eq!(pretty(tree, usize::MAX), line);
        for width in (0..=line.len()).rev().step_by(3).chain([line.len() - 1]) {
            let text = pretty(tree, width);
            assert_eq!(text, reference.lay_out(width), "at width {width}");
            assert_eq!(language.parse(&text).as_ref(), Ok(tree));
            partly_broken += usize::from(text != line && text != broken);
        }
    }
    assert!(partly_broken > 500, "{partly_broken}");
}

#[test]
fn breaks_are_indented_inside_square_brackets() {
    Dynamic::new(STATEMENTS);
    let tree: Tree = "while a do begin b := 1; if c then f(1, 2) else d := 2 fi end".parse().unwrap();
    let wanted = "while a do\n    begin\n        b := 1;\n        if c then f(1, 2) else d := 2 fi\n    end";
    assert_eq!(pretty(&tree, 40), wanted);
}

#[test]
fn brackets_and_added_blanks_survive_every_width() {
    let language = Dynamic::new(
        r#"#![line_comment("--")] sort E { Var = Ident; _ = "(" ["\n" E] "\n)"; prefix { Neg = "-" E; }
            left { Sub = E ["\n-" E]; } prefix { Let = "let" Ident "=" E "\nin" E; } }"#,
    );
    let lexer = Lexer::new(&language.grammar);
    let tokens = |text: &str| Vec::from_iter(lexemes(&lexer, text).iter().map(|l| text[l.start..l.end].to_owned()));
    let trees = small_trees::up_to(&language.grammar, 8, 30);
    for tree in trees.iter().map(Value::tree) {
        let line = print(tree).unwrap();
        for text in (0..line.len() + 3).step_by(3).map(|width| pretty(tree, width)) {
            assert_eq!(tokens(&text), tokens(&line));
            assert!(
                text.lines().all(|line| line == line.trim_end() && (line.len() - line.trim_start().len()) % 4 == 0),
                "{text}"
            );
        }
    }
    assert!(trees.len() > 100);
}

#[test]
fn width_is_in_columns_and_a_language_that_minds_line_breaks_gets_none() {
    let language = Dynamic::new(r#"sort S { P = Ident "\n" Ident; }"#);
    assert_eq!(pretty(&language.parse("été été").unwrap(), 7), "été été");
    assert_eq!(pretty(&language.parse("变量 变量").unwrap(), 8), "变量\n变量");
    let language = Dynamic::new(r#"#![whitespace(r" ")] sort S { P = Ident "\n" Ident; }"#);
    assert_eq!(pretty(&language.parse("a b").unwrap(), 0), "a b");
}

#[test]
fn an_empty_field_takes_no_line() {
    Dynamic::new(
        r#"sort S { Do = "do" ["\n" Body] "\nend"; Two = "one\n\ntwo"; }
           sort Body { Body = {S ";\n"}* ("\nreturn " Int)?; }"#,
    );
    for (text, width, wanted) in
        [("do end", 0, "do\nend"), ("do return 1 end", 14, "do\n    return 1\nend"), ("one two", 0, "one\n\ntwo")]
    {
        assert_eq!(pretty(&text.parse::<Tree>().unwrap(), width), wanted);
    }
}

#[test]
fn a_line_ends_wherever_a_blank_would_not_part_two_tokens() {
    let mut broken = 0;
    for seed in seeds(100) {
        let rng = &mut Rng::new(seed);
        let (regex, text) = rng.pick(&[(r"%[^\n]*", "% x"), (r"\?[a-z]*( [a-z]+)*", "?p q"), (r#""[^\n]*"#, "\"")]);
        let (between, inside) = (rng.pick(&[" ", "\\n", ", ", ";\\n"]), rng.pick(&[" ", "\\n"]));
        let language = Dynamic::new(&format!(
            r##"#![line_comment("rem ")] token Rest = r#"{regex}"#;
            sort All {{ All = {{One "{between}"}}*; }}
            sort One {{ Rest = Rest; Var = Ident; Group = "(" ["{inside}" All] "{inside})"; }}"##
        ));
        let mark = between.trim_end_matches(['\\', 'n', ' ']);
        for _ in 0..10 {
            let mut list = || {
                let words: Vec<&str> = (0..rng.below(4)).map(|_| rng.pick(&[text, "a", "rem"])).collect();
                words.join(&format!("\n{mark}\n"))
            };
            let tree = language.parse(&format!("(\n{}\n){mark}(\n{}\n)", list(), list())).unwrap();
            let line = print(&tree).unwrap_or_else(|error| panic!("{error} in {}", language.source));
            for text in [0, 10, 80].map(|width| pretty(&tree, width)) {
                assert_eq!(language.parse(&text).as_ref(), Ok(&tree), "{text:?} in {}", language.source);
            }
            for (end, _) in line.match_indices('\n') {
                let joined = format!("{} {}", &line[..end], &line[end + 1..]);
                assert_ne!(language.parse(&joined).as_ref(), Ok(&tree), "{line:?}");
                broken += 1;
            }
        }
    }
    assert!(broken > 500, "{broken}");
}

#[test]
fn a_forced_line_break_is_indented_and_breaks_what_holds_it() {
    Dynamic::new(
        r#"token Note = r"%[^\n]*"; sort S { Note = Note; Var = Ident; Group = "{" ["\n" {S "\n"}+] "\n}"; }"#,
    );
    let tree: Tree = "{ { a } % x\n b }".parse().unwrap();
    assert_eq!(tree.to_string(), "{ { a } % x\nb }");
    assert_eq!(pretty(&tree, 80), "{\n    { a }\n    % x\n    b\n}");
}

#[test]
fn where_line_ends_are_tokens_the_blank_before_one_goes() {
    let language = Dynamic::new(
        r#"#![whitespace(" ")] token Note = r"%[^\n]*"; token End = r"\n";
        sort All { All = {One " "}*; } sort One { Note = Note; End = End; Var = Ident; }"#,
    );
    assert_eq!(print(&language.parse("a % x\nb").unwrap()).as_deref(), Ok("a % x\n b"));
}
