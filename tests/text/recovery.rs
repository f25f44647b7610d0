//! `parse_all`.

use crate::formatting::{Expr, Program, expr};
use crate::stack::on_small_stack;
use conctype::{Assoc, Distfix, parse_all};

/// The line and the repair of each error, and the tree.
fn repairs(text: &str) -> (Vec<String>, String) {
    let (tree, errors) = parse_all::<Program>(text);
    let repairs = errors.iter().map(|error| format!("{}: {}", error.line(), error.repair().unwrap()));
    (repairs.collect(), conctype::print(&tree.unwrap()).unwrap())
}

#[test]
fn each_kind_of_repair_is_named() {
    for (text, repair, repaired) in [
        ("x = ;", "1: insert a name", "x = x;"),
        ("x = 1 2 3 4 5 6;", "1: delete `2 3 4 5 6`", "x = 1;"),
        ("x = f(g(1", "1: insert `)`, `)` and `;`", "x = f(g(1));"),
        ("whlie a {\n}", "1: replace `whlie` by `while` at 1:1", "while a {  }"),
        ("x = \"\\q\";", "1: replace `\"\\q\"` by a string", "x = \"s\";"),
        ("x = 99999999999999999999;", "1: replace `99999999999999999999` by an integer", "x = 1;"),
        ("x = \"open;\ny = 1;", "1: replace `\"open;` by a string and `;`", "x = \"s\"; y = 1;"),
        ("x = 1; /* open", "1: delete `/* open`", "x = 1;"),
    ] {
        assert_eq!(repairs(text), (vec![repair.to_owned()], repaired.to_owned()), "{text}");
    }
}

#[test]
fn a_mistake_is_found_far_before_the_place_where_it_shows() {
    conctype::conctype! {
        sort File { File = Item*; }
        sort Item { Module = Ident " {" Step* "}"; Table = "table " Ident* ": " Int; Call = "call " Ident* ";"; }
        sort Step { Step = Ident ";"; }
    }
    let repairs = |text: &str| {
        Vec::from_iter(parse_all::<File>(text).1.iter().map(|error| (error.line(), error.repair().unwrap())))
    };
    assert_eq!(repairs("f {\na;\ng {\n}"), [(3, "insert `}` at 3:1".to_owned())]);
    assert_eq!(
        repairs(&format!("call {}: 1", "a\n".repeat(500))),
        [(501, "replace `call` by `table` at 1:1".to_owned())]
    );
}

#[test]
fn spans_are_those_of_the_broken_text() {
    let text = "a + * b";
    let (Some(Expr::Add(_, right, _)), _) = parse_all::<Expr>(text) else { panic!() };
    let Expr::Mul(placeholder, b, _) = &*right else { panic!("{right}") };
    assert_eq!((placeholder.span().len(), &text[b.span()]), (0, "b"));
}

#[test]
fn it_stops_at_a_hundred_errors() {
    for (count, has_tree) in [(100, true), (101, false)] {
        let (tree, errors) = parse_all::<Program>(&"x = 1 + 2 * 3\n".repeat(count));
        assert_eq!((tree.is_some(), errors.len()), (has_tree, 100));
    }
}

#[test]
fn run_time_operators_take_part() {
    let mut parser = Distfix::<Expr>::new();
    parser.declare("SUM _ TO _", 15, Assoc::None, |e| expr!(sum(#..e))).unwrap();
    let (tree, errors) = parser.parse_all("SUM 1 2");
    assert_eq!((tree, errors[0].repair().as_deref()), (Some(expr!(sum(1, 2))), Some("insert `TO`")));
}

#[test]
fn any_depth() {
    on_small_stack(|| {
        assert_eq!(
            repairs(&format!("x = {}1", "f(".repeat(30_000))).0,
            ["1: insert `)`, `)`, `)`, `)`, `)` and 29996 more tokens"]
        )
    });
}
