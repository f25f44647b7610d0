//! `reprint`.

use crate::formatting::{Expr, Program, Stmt, expr, program, stmt};
use crate::stack::on_small_stack;
use conctype::{Term, concrete, reprint};

fn edited<S: conctype::Subterm>(text: &str, rule: impl FnMut(&S) -> Option<S>) -> String {
    reprint(text, &text.parse::<Program>().unwrap().rewrite(rule)).unwrap()
}

/// `text`, with the statements that `change` makes of its own.
fn with_statements(text: &str, change: fn(&[Stmt]) -> Vec<Stmt>) -> String {
    let Program::Program(statements, _) = text.parse().unwrap();
    reprint(text, &program!(#..(change(&statements)))).unwrap()
}

#[test]
#[concrete]
fn brackets_are_added_only_where_they_are_needed() {
    let double = |e: &Expr| if let expr!(double(#(x: Expr))) = e { Some(expr!(#x * 2)) } else { None };
    assert_eq!(edited("x=double( a+/*b*/b )+double((c));", double), "x=(a+/*b*/b) * 2+c * 2;");
    assert_eq!(edited("x=3*( double(0x1) );", double), "x=3*( 0x1 * 2 );");
    assert_eq!(edited("x=double((a // why\n));", double), "x=(a // why\n) * 2;");
    let swap = |e: &Expr| if let expr!(#a - #b) = e { Some(expr!(#b - #a)) } else { None };
    assert_eq!(edited("x = a+b  -/* c */  c;", swap), "x = c  -/* c */  (a+b);");
}

#[test]
fn a_new_name_keeps_its_distance() {
    let text = "WHILE\"a\"{x=f( x ,);}";
    assert_eq!(edited(text, |e: &Expr| matches!(e, Expr::Text(..)).then_some(expr!(b))), "WHILE b{x=f( x ,);}");
    assert_eq!(
        edited(text, |name: &conctype::Ident| (*name == "x").then(|| "long".into())),
        "WHILE\"a\"{long=f( long ,);}"
    );
}

#[test]
#[concrete]
fn a_sequence_grows_in_its_own_style() {
    let append = |e: &Expr| if let expr!(f(#..all)) = e { Some(expr!(f(#..all, z))) } else { None };
    assert_eq!(edited("x = f(a ,b) + f( /* none */ ); // end", append), "x = f(a ,b ,z) + f(z /* none */); // end");
    assert_eq!(edited("x = f(\n\ta, // one\n);", append), "x = f(\n\ta, // one\n\tz,\n);");
    let shorten = |e: &Expr| if let expr!(f(#..all, #_)) = e { Some(expr!(f(#..all))) } else { None };
    assert_eq!(edited("x = f(a ,b ,g(/* gone */));", shorten), "x = f(a ,b);");
}

#[test]
fn comments_go_with_their_statements() {
    let text = "// file\n\n// about a\na = 1; // one\n\n// about b\nb = 2; // two\n";
    let swapped = "// file\n\n// about b\nb = 2; // two\n\n// about a\na = 1; // one\n";
    assert_eq!(
        with_statements(&format!("z = 0;\n{text}"), |s| vec![s[0].clone(), s[2].clone(), s[1].clone()]),
        format!("z = 0;\n{swapped}")
    );
    assert_eq!(
        with_statements(text, |s| vec![s[0].clone(), stmt!(c = 3;), s[1].clone()]),
        text.replace("one\n", "one\n\nc = 3;\n")
    );
    assert_eq!(
        with_statements(text, |s| s[..1].to_vec()),
        "// file\n\n// about a\na = 1; // one\n\n// about b\n// two\n"
    );
}

#[test]
#[concrete]
fn a_moved_statement_is_indented_to_its_new_place() {
    let text = "while a {\r\n\twhile b {\r\n\t\t// why\r\n\t\tx = \"1\n 2\";\r\n\t}\r\n}\r\n";
    let unwrap = |s: &Stmt| if let stmt!(while a { #inner }) = s { Some(inner.clone()) } else { None };
    let inner = edited(text, unwrap);
    assert_eq!(inner, "while b {\r\n\t// why\r\n\tx = \"1\n 2\";\r\n}\r\n");
    assert_eq!(edited(&inner, |s: &Stmt| matches!(s, Stmt::While(..)).then(|| stmt!(while a { #s }))), text);
}

#[test]
fn what_cannot_be_done_is_an_error() {
    let message = |result: Result<String, conctype::PrintError>| result.unwrap_err().to_string();
    assert!(
        message(reprint("x = 1;", &stmt!(x = #(Expr::Var("while".into(), Default::default()));)))
            .contains("is a keyword")
    );
    assert!(message(reprint("x =", &stmt!(x = 1;))).contains("does not parse: 1:4"));
    assert!(message(reprint("1", &crate::parse("1"))).contains("needs `#![spans]`"));
    assert_eq!(reprint("y  = 2 ;", &"x=0x1;".parse::<Stmt>().unwrap()).unwrap(), "x  = 1 ;");
}

#[test]
fn any_depth() {
    on_small_stack(|| {
        let text = format!("x = {}old{};", "f( ".repeat(30_000), ")".repeat(30_000));
        assert_eq!(
            edited(&text, |name: &conctype::Ident| (*name == "old").then(|| "new".into())),
            text.replace("old", "new")
        );
    });
}
