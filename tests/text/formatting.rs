//! The marks for layout, and `format`.

use crate::stack::on_small_stack;
use conctype::{format, pretty};

conctype::conctype! {
    #![module(crate::formatting)]
    #![spans]
    #![ignore_case]
    #![line_comment("//")]
    #![block_comment("/*", "*/")]
    token Int = "0x[0-9a-f]+|[0-9]+";
    pub sort Program { Program = {Stmt @hard}*; }
    pub sort Stmt {
        Set = Ident " = " Expr ";";
        While = "while " Expr " {" [@hard {Stmt @hard}*] @hard "}";
        Section = "section" ":" @hard @hard Stmt;
    }
    pub sort Expr {
        Num = Int;
        Var = Ident;
        Text = Str;
        Call = Ident "(" [@soft {Expr ",\n" trailing(broken)}*] @soft ")";
        _ = "(" Expr ")";
        left { Mul = Expr " * " Expr; }
        left { Add = Expr " +" ["\n" Expr]; Sub = Expr " - " Expr; }
        right { And = Expr " &&" ["\n" Expr]; }
    }
}

#[track_caller]
fn check(text: &str, width: usize, wanted: &str) {
    assert_eq!(format::<Program>(text, width).unwrap(), wanted);
    assert_eq!(format::<Program>(wanted, width).unwrap(), wanted);
}

#[test]
fn each_mark_has_its_two_forms() {
    let tree = stmt!(while a { section: b = f(); });
    assert_eq!(tree.to_string(), "while a { section:  b = f(); }");
    assert_eq!(pretty(&tree, 0), "while a {\n    section:\n\n    b = f();\n}");
    assert_eq!(pretty(&stmt!(while a {}), 80), "while a {\n}");
    assert_eq!(pretty(&expr!(f(a, g(bb))), 10), "f(\n    a,\n    g(bb),\n)");
    assert_eq!(pretty(&expr!(f(a, g(bb))), 9), "f(\n    a,\n    g(\n        bb,\n    ),\n)");
}

#[test]
fn a_chain_is_one_group() {
    assert_eq!(pretty(&expr!(aa + bb + cc - dd), 14), "aa +\n    bb +\n    cc - dd");
    assert_eq!(pretty(&expr!(a + b && c && d + (e + f)), 20), "a + b &&\n    c &&\n    d + (e + f)");
}

#[test]
fn spellings_and_blank_lines_stay() {
    check(
        "\u{feff}\n\nWHILE (0x1f) {\n\n\nx=\"\\x41\"+007;\n\n}\n\n",
        80,
        "\u{feff}while 0x1f {\n\n    x = \"\\x41\" + 007;\n\n}\n",
    );
    check("x = 1\n\n+ 2;\r\n", 80, "x = 1 + 2;\n");
    check("/* a\r\nb */ x = \"c\nd\";\n", 80, "/* a\r\nb */ x = \"c\nd\";\r\n");
    check("", 80, "\n");
    check("  // only", 80, "// only\n");
}

#[test]
fn a_comment_stays_between_its_tokens() {
    check(
        "x = f(a /* one */, // two\n b /* three */ , /* four */);",
        80,
        "x = f(\n    a /* one */, // two\n    b /* three */, /* four */\n);\n",
    );
    check("x = a * // why\n(b);", 80, "x = a * // why\n    b;\n");
    check("while a {\n// nothing\n}", 80, "while a {\n    // nothing\n}\n");
    check(
        "x = a + b; // a comment does not count towards the width\n",
        12,
        "x = a + b; // a comment does not count towards the width\n",
    );
}

#[test]
fn the_error_is_that_of_parsing() {
    for text in ["x = ;", "x = 99999999999999999999; y", "/* open"] {
        assert_eq!(format::<Program>(text, 80), Err(text.parse::<Program>().unwrap_err()));
    }
}

#[test]
fn any_depth() {
    on_small_stack(|| {
        let text = format!("x = {}1 /* deep */{};", "2 * ((3 + ".repeat(30_000), "))".repeat(30_000));
        let formatted = format::<Program>(&text, usize::MAX).unwrap();
        assert!(formatted.matches('(').count() == 30_000 && formatted.contains("1 /* deep */)"));
    });
}
