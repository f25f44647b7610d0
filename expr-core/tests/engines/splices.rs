//! What each kind of antiquotation can stand for.

use crate::support::language::{Dynamic, FIRST_SORT};
use crate::support::sentences::{self, Word};
use expr_core::compile_time::quotation::{Content, Filling, HoleKind, Phrase, Piece, PieceKind, Quoter};
use expr_core::grammar::{Atom, Grammar};

const SOURCE: &str = r#"
    sort Stmt {
        Eval = Expr;
        Block = "{" {Stmt ";" trailing}* "}";
        Let = "let" Ident+ (":" Ident)? ("=" {Expr ","}+)? "end";
        Show = "show" Expr "!"; Dump = "show" Ident "!";
    }
    sort Expr { Num = Int; _ = "(" Expr ")"; left { Sub = Expr "-" Expr; } }"#;

/// Reads words with blanks between them, among which `#`, `#..` and `#?` may have a name after them.
fn piece(grammar: &Grammar, word: &str) -> PieceKind {
    let marks = [("#..", HoleKind::Elements), ("#?", HoleKind::Optional), ("#", HoleKind::Single)];
    match marks.into_iter().find_map(|(mark, kind)| Some((kind, word.strip_prefix(mark)?))) {
        Some((kind, name)) => {
            let atoms = grammar.sorts.ids().map(Atom::Sort).chain(grammar.tokens.ids().skip(1).map(Atom::Token));
            PieceKind::Hole(0, kind, { atoms }.find(|&atom| grammar.name(atom) == name))
        }
        None => match sentences::read(grammar, word)[..] {
            [Word::Token(token)] => PieceKind::Token(token),
            _ => unreachable!("a word is one token"),
        },
    }
}

fn quote(grammar: &Grammar, text: &str) -> String {
    let pieces = text.split(' ').scan(0, |start, word| {
        let span = *start..*start + word.len();
        *start = span.end + 1;
        Some(Piece { kind: piece(grammar, word), span })
    });
    let phrases = match Quoter::new(grammar).unwrap().parse(grammar, FIRST_SORT, text, &pieces.collect::<Vec<_>>()) {
        Ok(phrases) => phrases,
        Err(fault) => return fault.message,
    };
    let mut shown: Vec<String> = Vec::new();
    for phrase in phrases {
        let filling = |Filling { present, content }: &Filling| {
            let inner = match content {
                Content::Absent => "None".to_owned(),
                Content::Flag(is_set) => is_set.to_string(),
                Content::One(index) => shown[*index].clone(),
                Content::Many(all) => format!("[{}]", Vec::from_iter(all.iter().map(|&i| &*shown[i])).join(", ")),
            };
            format!("{}{inner}{}", "Some(".repeat(*present), ")".repeat(*present))
        };
        shown.push(match phrase {
            Phrase::Node(id, fields) => {
                format!("{}({})", grammar.productions[id].name, Vec::from_iter(fields.iter().map(filling)).join(", "))
            }
            Phrase::Leaf(_, span) => text[span].to_owned(),
            Phrase::Hole(_, kind, atom) => format!("{}{}", ["#", "#..", "#?"][kind as usize], grammar.name(atom)),
        });
    }
    shown.pop().unwrap()
}

#[test]
fn antiquotations_take_their_sort_from_their_place() {
    let grammar = &Dynamic::new(SOURCE).grammar;
    for (text, tree) in [
        ("#", "#Stmt"),
        ("#Int", "Eval(Num(#Int))"),
        ("9 - # - #Int", "Eval(Sub(Sub(Num(9), #Expr), Num(#Int)))"),
        ("{ # ; #.. ; 1 ; #.. ; }", "Block([#Stmt, #..Stmt, Eval(Num(1)), #..Stmt])"),
        ("let #.. x #?Ident end", "Let([#..Ident, x], #?Ident, None)"),
        ("let # #? #? end", "Let([#Ident], #?Ident, #?Expr)"),
        ("let x : # #? end", "Let([x], Some(#Ident), #?Expr)"),
        ("let x = #.. , # end", "Let([x], None, Some([#..Expr, #Expr]))"),
        ("show #Ident !", "Dump(#Ident)"),
    ] {
        assert_eq!(quote(grammar, text), tree);
    }
}

#[test]
fn a_misplaced_antiquotation_is_explained() {
    let grammar = &Dynamic::new(SOURCE).grammar;
    for (text, message) in [
        ("1 - #..", "expected an expression, found `#..`; `#..` can stand only among the elements of a sequence"),
        (
            "let x : #?",
            "expected a name, found `#?`; `#?` can stand only for a whole optional part, with its terminals",
        ),
        ("1 - #Stmt", "expected an expression, found `#Stmt`, which stands for a statement"),
        ("1 -", "expected an expression, found the end of the quotation"),
    ] {
        assert_eq!(quote(grammar, text), message);
    }
    for (text, readings) in [("show # !", ["Show(#: Expr)", "Dump(#)"]), ("let x #? end", ["none, some", "some, none"])]
    {
        let message = quote(grammar, text);
        assert!(readings.iter().chain(&["`#(x: Sort)`"]).all(|part| message.contains(part)), "{message}");
    }
}
