//! The feature `serde`.

#[path = "../support/stack.rs"]
mod stack;

use conctype::{Term, sample};
use serde::{Deserialize, Serialize};
use serde_json::{from_str, to_string};

conctype::conctype! {
    #![spans]

    #[derive(Serialize, serde::Deserialize)]
    token Label = "@[a-z]+";

    #[cfg_attr(test, derive(Serialize, Deserialize))]
    #[serde(transparent)]
    token Mark = "[!?]";

    #[cfg_attr(any(), derive(Serialize, Deserialize))]
    token Unused = "%";

    #[derive(Serialize, Deserialize)]
    #[data(Option<u8>)]
    sort Expr {
        Nil = "nil";
        Leaves = "<" Int " " Float " " Bool " " Str " " Label " " Mark ">";
        #[var] Var = Ident;
        #[serde(rename = "call")]
        Call = "call " public:"pub "? callee:Ident arguments:List<Expr> (" else " fallback:Expr)? ".";
        _ = "(" Expr ")";
        left { Add = Expr " + " Expr; }
    }

    #[derive(Serialize, Deserialize)]
    sort List<T> { Of = "[" {T ", "}* "]"; }
}

/// Users have stored trees in this form, so it must never change.
const SAVED: &str = include_str!("saved.json");

#[test]
fn the_stored_form_is_the_saved_one() {
    let tree: Expr = r#"call pub f[nil, <1 2.5 true "é\n" @a !>] else x. + call g[]."#.parse().unwrap();
    let tree = tree.with_data(Some(7));
    assert_eq!(to_string(&tree).unwrap(), SAVED.trim_end());
    // `Debug` shows the spans and the data, which `==` ignores.
    assert_eq!(format!("{:?}", from_str::<Expr>(SAVED).unwrap()), format!("{tree:?}"));
}

#[test]
fn samples_come_back() {
    for seed in 0..200 {
        let tree: Expr = sample(seed, 20);
        assert_eq!(from_str::<Expr>(&to_string(&tree).unwrap()).unwrap(), tree);
    }
}

#[test]
fn a_bad_token_or_span_is_an_error() {
    let message = |json: &str| from_str::<Expr>(json).unwrap_err().to_string();
    assert!(message(&SAVED.replace("@a", "a")).starts_with(r#"invalid value: string "a", expected a label"#));
    assert!(message(&SAVED.replace('!', "!!")).starts_with(r#"invalid value: string "!!", expected a mark"#));
    let far = message(r#"{"Nil":[{"start":0,"end":4294967296},null]}"#);
    assert!(far.starts_with("the span 0..4294967296 is past the largest offset"), "{far}");
}

/// The figures of the manual.
#[test]
fn depth_is_limited_by_the_format_and_the_stack() {
    stack::on_small_stack(|| {
        let json = |depth| to_string(&(1..depth).fold(expr!(nil), |e, _| expr!(#e + x))).unwrap();
        assert_eq!(from_str::<Expr>(&json(63)).unwrap().descendants::<Expr>().count(), 125);
        assert!(from_str::<Expr>(&json(64)).unwrap_err().to_string().starts_with("recursion limit exceeded"));
        assert_eq!(json(1000).matches("Add").count(), 999);
    });
}
