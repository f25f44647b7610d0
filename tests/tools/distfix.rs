//! Run-time operators on generated types.

use crate::languages::imperative::{Expr, Stmt, expr, stmt};
use crate::languages::trees::{BitTree, Tree};
use crate::stack::on_small_stack;
use conctype::{Assoc, Distfix, Term};

#[test]
fn all_four_shapes_mix_with_the_sort_s_own_operators() {
    let mut parser = Distfix::<Expr>::new();
    parser.declare("_ ²", 5, Assoc::None, |e| expr!(#(&e[0]) * #(&e[0]))).unwrap();
    parser.declare("_ minus _", 30, Assoc::Left, |e| expr!(#(&e[0]) + -#(&e[1]))).unwrap();
    parser.declare("twice _", 35, Assoc::None, |e| expr!(2 * #(&e[0]))).unwrap();
    parser.declare("< _ | _ >", 0, Assoc::None, |e| expr!(do return(#..e) done)).unwrap();
    parser.declare("one", 0, Assoc::None, |_| expr!(1)).unwrap();

    assert_eq!(parser.parse("-x² minus y + one"), Ok(expr!(-(x * x) + -y + 1)));
    assert_eq!(parser.parse("3 * twice a + b"), Ok(expr!(3 * (2 * (a + b)))));
    assert_eq!(parser.parse("<a + b | c>"), Ok(expr!(do return(a + b, c) done)));
    assert_eq!(parser.parse("do { n := n² } done"), Ok(expr!(do { n := n * n } done)));
    assert_eq!("one".parse(), Ok(expr!(one)));
}

#[test]
fn an_operator_holds_from_its_declaration_on() {
    let mut parser = Distfix::<Stmt>::default();
    assert!(parser.parse("x := 1 again").is_err());
    parser.declare("_ again", 10, Assoc::None, |s| stmt!({ #..s; #..s })).unwrap();
    assert_eq!(parser.parse("x := 1 again"), Ok(stmt!({ x := 1; x := 1 })));
}

#[test]
fn operands_keep_their_spans() {
    let mut parser = Distfix::<Expr>::new();
    parser.declare("_ plus _", 30, Assoc::Left, |e| expr!(#(&e[0]) + #(&e[1]))).unwrap();
    let tree = parser.parse("-(ab plus c)").unwrap();
    assert_eq!(tree.descendants::<Expr>().map(Expr::span).collect::<Vec<_>>(), [0..12, 0..0, 2..4, 10..11]);
}

#[test]
fn an_instance_of_a_polymorphic_sort_takes_operators() {
    let mut parser = Distfix::<BitTree>::new();
    parser.declare("_ under _", 15, Assoc::Right, |t| Tree::Fork(t[1].clone().into(), t[0].clone().into())).unwrap();
    assert_eq!(parser.parse(".o under .i ^ .i").unwrap().to_string(), ".i ^ .i ^ .o");
}

#[test]
fn deep_nesting_needs_no_stack() {
    on_small_stack(|| {
        let mut parser = Distfix::<Expr>::new();
        parser.declare("[ _ ]", 0, Assoc::None, |e| expr!(-#(&e[0]))).unwrap();
        let text = "[".repeat(100_000) + "x" + &"]".repeat(100_000);
        assert_eq!(parser.parse(&text).unwrap().descendants::<Expr>().count(), 100_001);
    });
}
