//! The lexer cuts any text into pieces that it reads alike when they stand alone.

use expr_core::compile_time::declaration::{CommentDecl, Declaration, Resolved, TokenDecl, Word};
use expr_core::lex::{Lexer, SKIPPED, UNKNOWN, literal};

#[path = "../../../expr-core/tests/support/notation.rs"]
mod notation;

const GRAMMAR: &str = r#"
    #![line_comment("--")]
    #![block_comment("/*", "*/")]
    #![block_comment("--[" tag("=*") "[", "]" tag "]")]
    token Long = "[" tag("=*") "[" .. "]" tag "]";
    sort Any { Tokens = Int Float Bool Ident Str Custom Long; Terminals = "let" "letrec" "-" "->" "(" "/" "." "é" "λ"; }
"#;

/// `input` is a line with the regular expression of a token, a line with the two ends of a nested comment, and a text.
pub fn check(input: &[u8]) {
    let Ok(input) = conctype::decode(input) else { return };
    let [regex, comment, text] = input.splitn(3, '\n').collect::<Vec<_>>()[..] else { return };
    let Ok(Resolved { grammar, .. }) = Resolved::new(declaration(regex, comment)) else { return };
    let lexer = Lexer::new(&grammar);
    let (mut scanner, mut position) = (lexer.scan(text), 0);
    while position < text.len() {
        let lexeme = match scanner.lexeme(position) {
            Ok(lexeme) => lexeme,
            Err(fault) => return assert!(fault.span.start >= position && text.get(fault.span).is_some()),
        };
        assert!(lexeme.start == position && lexeme.end > position);
        // A scanner remembers where matches failed, which must not change what it reads.
        assert_eq!(
            lexer.scan(text).lexeme(position).map(|fresh| (fresh.token, fresh.end)),
            Ok((lexeme.token, lexeme.end))
        );
        let piece = &text[position..lexeme.end];
        if ![SKIPPED, UNKNOWN].contains(&lexeme.token) {
            let alone = lexer.scan(piece).lexeme(0).map(|alone| (alone.token, alone.end));
            // A `\b` that the next character has spoilt holds at the end of the piece.
            assert!(alone == Ok((lexeme.token, piece.len())) || regex.contains(r"\b"), "{piece:?} is {alone:?}");
            _ = literal::read(&grammar.tokens[lexeme.token], piece);
        }
        position = lexeme.end;
    }
}

fn declaration(regex: &str, comment: &str) -> Declaration {
    let word = |text: &str| Word { text: text.to_owned(), place: 0 };
    let mut declaration = notation::declaration(GRAMMAR);
    declaration.ignore_case = comment.contains(char::is_uppercase);
    declaration.tokens.push(TokenDecl { name: word("Custom"), regex: Some(word(regex)), ..TokenDecl::default() });
    if let Some((open, close)) = comment.split_once(' ') {
        declaration.comments.push(CommentDecl {
            open: word(open),
            close: Some(word(close)),
            nests: true,
            delimiters: None,
        });
    }
    declaration
}
