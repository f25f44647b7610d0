//! Tokens with no positions, as an editor or another procedural macro gives them, and half-typed code.

use super::expander::{Expander, has_error};
use super::{IN_EDITOR, lex};
use crate::{concrete, tokens};
use proc_macro2::{Punct, Spacing, Span, TokenStream, TokenTree};
use quote::quote;

const LANGUAGE: &str = r#"
    #![line_comment("--")]
    token Label = "@[a-z]+";
    token Ident = "[a-z]+(-[a-z]+)*[?]?";
    token Int = "-?[0-9]+";
    sort Expr {
        Num = Int; Var = Ident; Goto = Label; Typed = "[" Ident ":" "=" Expr "]"; _ = "(" Expr ")";
        left { Sub = Expr " - " Expr; Pipe = Expr " |> " Expr; Ne = Expr " <> " Expr; Same = Expr " === " Expr; }
        right { Set = Expr " := " Expr; }
    }"#;

/// The tokens as `quote!` would write them: at the call site, and joint only in Rust's own operators.
fn generated(code: TokenStream) -> TokenStream {
    let all = tokens::trees(code);
    let stripped = all.iter().enumerate().map(|(index, token)| match token {
        TokenTree::Group(group) => tokens::group(group.delimiter(), generated(group.stream()), Span::call_site()),
        TokenTree::Punct(punct) => {
            let starts_operator = punct.as_char() == '=' && !tokens::is_joint(all[..index].last(), '=');
            Punct::new(punct.as_char(), if starts_operator { punct.spacing() } else { Spacing::Alone }).into()
        }
        other => {
            let mut token = other.clone();
            token.set_span(Span::call_site());
            token
        }
    });
    stripped.collect()
}

fn expansion(quotation: TokenStream) -> String {
    Expander::new(&[LANGUAGE]).expand(quote!(expr!(#quotation))).to_string()
}

#[test]
fn the_one_reading_that_parses_is_taken() {
    let long = ["[a : = b := c]"; 40].join(" |> ");
    for source in ["a := b", "a |> b <> c === d", "@end", "x?", "(-1)", "#a - 1", "[a : = b := c]", &long] {
        let wanted = expansion(lex(source));
        assert!(!wanted.contains("compile_error"), "{wanted}");
        assert_eq!(expansion(generated(lex(source))), wanted, "{source}");
    }
}

#[test]
fn several_readings_are_an_error_except_in_an_editor() {
    for source in ["is-empty?", "a - -1", "a |> -- why\n b |> c"] {
        IN_EDITOR.set(false);
        let error = expansion(generated(lex(source)));
        assert!(error.contains("this is ambiguous") && error.contains("text form"), "{error}");
        IN_EDITOR.set(true);
        assert!(!expansion(generated(lex(source))).contains("compile_error"), "{source}");
    }
    assert!(expansion(generated(lex("a := := b"))).contains("expected an expression"));
}

#[test]
fn patterns_are_lowered_beside_a_syntax_error() {
    let expander = Expander::new(&[LANGUAGE]);
    for body in [
        "match e { expr!(#a - #b) => a. \n expr!(#a := #_) => 1, _ => 2 }",
        "match e { expr!(#a - #b) => { let z = ; } _ => 2 }",
        "match e { expr!(#a - #b) if a.is(,) => 1, oops \n _ => 2 }",
        "let z = ; if let expr!(#b - #_) = e { b. } else { let expr!(#a) = f(e.) else { . }; }",
        "for expr!(#a) in all { a. }",
        "if let expr!(#a - 0) = e __ra_fixup else __ra_fixup",
        "let expr!(#a - 0) = e else { panic!() }; a.x; let z = ; 1",
        "fn inner(expr!(#a): &Expr) { a. }",
    ] {
        let lowered = expander.expand(concrete::attribute(quote!(), lex(&format!("fn f() {{ {body} }}"))));
        let text = lowered.to_string();
        assert!(!has_error(&lowered) && text.contains("let ref a =") && !text.contains("unparsed"), "{text}");
    }
}
