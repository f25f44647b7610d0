//! The feature `proptest`.

use conctype::{Ident, Term, concrete, print, strategy};
use proptest::prelude::{Strategy, TestCaseError};
use proptest::test_runner::{Config, RngAlgorithm, TestError, TestRng, TestRunner};

conctype::conctype! {
    token Label = "@[a-z]{2,}";
    sort Op { Mul = " * "; Add = " + "; }
    sort Expr {
        Num = Int;
        Real = Float;
        Var = Ident;
        Goto = "goto " Label;
        Call = "call " Ident List<Expr>;
        Do = "do " Stmt " done";
        _ = "(" Expr ")";
        prefix { Neg = "-" Expr; }
        left { Bin = Expr Op::{Mul} Expr; }
        left { Bin = Expr Op::{Add} Expr; }
    }
    sort Stmt {
        Say = "loud "? "say " Str (" to " {Expr ", "}+)?;
        If = "if " Expr " then " Stmt (" else " Stmt)? " end";
    }
    sort List<T> { Of = "[" {T ", "}* "]"; }
    type Ints = List<Int>;
}

/// What the first value that `is_bad` shrinks to, for each of several seeds.
fn shrunk<S: Strategy>(strategy: S, is_bad: impl Fn(&S::Value) -> bool) -> Vec<S::Value> {
    let run = |seed| {
        let config = Config { failure_persistence: None, ..Config::default() };
        let mut runner = TestRunner::new_with_rng(config, TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32]));
        match runner.run(&strategy, |value| if is_bad(&value) { Err(TestCaseError::fail("bad")) } else { Ok(()) }) {
            Err(TestError::Fail(_, smallest)) => smallest,
            other => panic!("seed {seed}: {other:?}"),
        }
    };
    (0..8).map(run).collect()
}

fn assert_shrinks_to(wanted: Expr, is_bad: impl Fn(&Expr) -> bool) {
    let found = shrunk(strategy::<Expr>(40), |e| {
        print(e).unwrap();
        e.descendants().any(&is_bad)
    });
    assert!(found.iter().all(|e| *e == wanted), "{:?}", Vec::from_iter(found.iter().map(Expr::to_string)));
}

#[test]
#[concrete]
fn a_failure_shrinks_to_the_smallest_tree() {
    assert_shrinks_to(expr!(0 + -0), |e| matches!(e, expr!(#_ + -#_)));
    assert_shrinks_to(expr!(37), |e| matches!(e, expr!(#(37..: Int))));
    assert_shrinks_to(expr!(3.0), |e| matches!(e, expr!(#(x: Float)) if **x >= 3.0));
}

#[test]
fn another_production_may_be_smaller() {
    fn depth(e: &Expr) -> usize {
        1 + e.children::<Expr>().map(depth).max().unwrap_or(0)
    }
    assert_shrinks_to(expr!(---0), |e| depth(e) > 3);
}

#[test]
fn sequences_options_and_flags_lose_what_is_not_needed() {
    for e in shrunk(strategy::<Stmt>(30), |s| s.descendants().any(|s| matches!(s, Stmt::Say(_, _, Some(_))))) {
        assert_eq!(e, stmt!(say "" to 0));
    }
    for list in shrunk(strategy::<Ints>(30), |List::Of(all)| all.len() > 2) {
        assert_eq!(list, ints!([0, 0, 0]));
    }
}

#[test]
fn a_token_stays_within_its_spelling() {
    for e in shrunk(strategy::<Expr>(20), |e| e.descendants::<Label>().count() > 0) {
        assert!(matches!(&e, Expr::Goto(label) if label.len() == 3), "{e}");
    }
}

#[test]
fn it_shrinks_inside_other_strategies() {
    let named = strategy::<Expr>(20).prop_filter("it needs a name", |e| e.descendants::<Ident>().count() > 0);
    for (first, second) in shrunk((strategy::<Expr>(20), named), |(first, _)| matches!(first, Expr::Neg(_))) {
        assert!(first == expr!(-0) && matches!(&second, Expr::Var(name) if name.len() == 1), "{first} and {second}");
    }
}

#[derive(Clone, Debug, PartialEq)]
enum Own {
    Byte(u8),
    Pair(Box<Own>, Box<Own>),
}

conctype::conctype! {
    token Int: u8;
    extern sort Own { Byte = Int; Pair = "<" Own ", " Own ">"; }
}

#[test]
#[concrete]
fn an_extern_sort_has_a_strategy() {
    for tree in shrunk(OwnSyntax::strategy(9), |tree| matches!(tree, own!(<#_, #(5..: Int)>))) {
        assert_eq!(tree, own!(<0, 5>));
    }
}
