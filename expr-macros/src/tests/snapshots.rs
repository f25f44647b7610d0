//! Small expansions, against their recorded text. They show what the macros write.
//!
//! After a deliberate change, `SNAPSHOTS=overwrite cargo test --package expr-macros` records them again.

use super::expander::Expander;
use super::lex;
use crate::concrete;
use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use quote::quote;
use std::fs;

const LANGUAGE: &str = r#"
    sort Expr { Num = Int; Var = Ident; Call = Ident "(" {Expr ", "}* ")"; left { Add = Expr " + " Expr; } }"#;

/// Writes `code` with a line for each statement, arm and condition.
fn lay_out(code: TokenStream, depth: usize, is_block: bool, out: &mut String) {
    let new_line = |out: &mut String, depth: usize| {
        out.truncate(out.trim_end().len());
        *out += &format!("\n{}", "    ".repeat(depth));
    };
    let mut tokens = code.into_iter().peekable();
    while let Some(token) = tokens.next() {
        match token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace && group.to_string().len() > 60 => {
                *out += "{";
                new_line(out, depth + 1);
                lay_out(group.stream(), depth + 1, true, out);
                new_line(out, depth);
                *out += "} ";
            }
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                lay_out(group.stream(), depth, is_block, out)
            }
            TokenTree::Punct(punct) => {
                let is_joint = punct.spacing() == Spacing::Joint;
                if is_joint && punct.as_char() == '&' && tokens.peek().is_some_and(|next| next.to_string() == "&") {
                    new_line(out, depth + 1);
                }
                out.push(punct.as_char());
                match punct.as_char() {
                    ';' | ',' if is_block => new_line(out, depth),
                    _ if is_joint => {}
                    _ => out.push(' '),
                }
            }
            other => *out += &format!("{other} "),
        }
    }
}

fn assert_snapshot(name: &str, body: &str) {
    let item = concrete::attribute(quote!(), lex(&format!("fn f(e: &Expr) {{ {body} }}")));
    let mut text = format!("// {body}\n");
    lay_out(Expander::new(&[LANGUAGE]).expand(item), 0, false, &mut text);
    let text = text.replace(" :: ", "::").trim_end().to_owned() + "\n";
    let path = format!("{}/src/tests/snapshots/{name}.txt", env!("CARGO_MANIFEST_DIR"));
    if std::env::var("SNAPSHOTS").is_ok_and(|mode| mode == "overwrite") {
        fs::write(&path, &text).unwrap();
    }
    assert_eq!(text, fs::read_to_string(&path).unwrap().replace("\r\n", "\n"), "the expansion of {name} has changed");
}

#[test]
fn expansions_are_as_recorded() {
    assert_snapshot("expression", "expr!(f(#x, 1) + y)");
    assert_snapshot("match", "match e { expr!(#a + 0) => a, _ => e }");
    assert_snapshot("alternatives", "match e { expr!(#a + 0) | expr!(0 + #a) => a, _ => e }");
    assert_snapshot(
        "covered",
        "match e { expr!(#(_: Int)) | expr!(#(_: Ident)) => 0, expr!(#_(#.._)) => 1, expr!(#_ + #_) => 2 }",
    );
    assert_snapshot("let_else", "let expr!(f(#first, #..rest)) = e else { return };");
}
