//! Free names and substitution, against definitions that use de Bruijn indices and so cannot capture.

use crate::parse;
use conctype::lang::{Expr, eval, expr, free_vars, is_closed, substitute};
use conctype::{Ident, Term};
use std::collections::BTreeSet;
use std::mem::{Discriminant, discriminant};

/// An expression up to the names of its binders.
#[derive(Clone, Debug, PartialEq)]
enum Nameless {
    Free(Ident),
    Bound(usize),
    Constant(Expr),
    Node(Discriminant<Expr>, Vec<Nameless>),
}

impl Nameless {
    fn new(e: &Expr) -> Self {
        Self::under(e, &[])
    }

    /// `binders` are innermost first.
    fn under(e: &Expr, binders: &[&Ident]) -> Self {
        use Expr::*;
        let part = |part: &Expr, new: &[&Ident]| Self::under(part, &[new, binders].concat());
        let parts = match e {
            Num(_) | Bool(_) => return Self::Constant(e.clone()),
            Var(x) => return binders.iter().position(|&y| y == x).map_or(Self::Free(x.clone()), Self::Bound),
            Neg(a) | Not(a) => vec![part(a, &[])],
            App(a, b)
            | Mul(a, b)
            | Div(a, b)
            | Add(a, b)
            | Sub(a, b)
            | And(a, b)
            | Or(a, b)
            | Eq(a, b)
            | Ne(a, b)
            | Lt(a, b)
            | Le(a, b)
            | Gt(a, b)
            | Ge(a, b) => vec![part(a, &[]), part(b, &[])],
            If(a, b, c) => vec![part(a, &[]), part(b, &[]), part(c, &[])],
            Let(x, value, body) => vec![part(value, &[]), part(body, &[x])],
            LetRec(f, x, body, rest) => vec![part(body, &[x, f]), part(rest, &[f])],
            Fn(x, body) => vec![part(body, &[x])],
        };
        Self::Node(discriminant(e), parts)
    }

    fn free(&self) -> BTreeSet<Ident> {
        match self {
            Self::Free(x) => [x.clone()].into(),
            Self::Node(_, parts) => parts.iter().flat_map(Self::free).collect(),
            _ => BTreeSet::new(),
        }
    }

    fn replace(&self, name: &Ident, value: &Self) -> Self {
        match self {
            Self::Free(x) if x == name => value.clone(),
            Self::Node(kind, parts) => Self::Node(*kind, parts.iter().map(|part| part.replace(name, value)).collect()),
            _ => self.clone(),
        }
    }
}

/// A sample with so few names that they clash, one of which is what a renamed binder would be.
fn crowded_sample(seed: u64, size: usize) -> Expr {
    let mut state = seed;
    let mut name = || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        Ident::from(["x", "y", "z", "y_1"][(state >> 62) as usize])
    };
    conctype::sample::<Expr>(seed, size).rewrite(|e: &Expr| match e.clone() {
        Expr::Var(_) | Expr::Bool(_) => Some(Expr::Var(name())),
        Expr::Fn(_, body) => Some(Expr::Fn(name(), body)),
        Expr::Let(_, value, body) => Some(Expr::Let(name(), value, body)),
        Expr::LetRec(_, _, body, rest) => Some(Expr::LetRec(name(), name(), body, rest)),
        _ => None,
    })
}

#[test]
fn free_names_agree_with_the_reference() {
    for seed in 0..1000 {
        let e = crowded_sample(seed, 1 + seed as usize % 20);
        let wanted = Nameless::new(&e).free();
        assert_eq!((is_closed(&e), free_vars(&e)), (wanted.is_empty(), wanted), "{e}");
    }
}

#[test]
fn substitution_agrees_with_the_reference() {
    let (x, mut renamings) = (Ident::from("x"), 0);
    for seed in 0..1000 {
        let (e, value) = (crowded_sample(seed, 30), crowded_sample(seed + 5000, 5));
        let result = substitute(&e, &x, &value);
        assert_eq!(Nameless::new(&result), Nameless::new(&e).replace(&x, &Nameless::new(&value)), "{e} with {value}");
        renamings += usize::from(result.to_string().contains("_2"));
    }
    assert!(renamings > 50, "only {renamings} samples needed a fresh name");
}

#[test]
fn the_substitution_lemma_holds() {
    let (x, y) = (Ident::from("x"), Ident::from("y"));
    for seed in 0..500 {
        let (e, a) = (crowded_sample(seed, 25), crowded_sample(seed + 5000, 5));
        // The lemma needs a `b` in which `x` is not free.
        let b = substitute(&crowded_sample(seed + 9000, 5), &x, &expr!(z));
        let x_first = substitute(&substitute(&e, &x, &a), &y, &b);
        let y_first = substitute(&substitute(&e, &y, &b), &x, &substitute(&a, &y, &b));
        assert_eq!(Nameless::new(&x_first), Nameless::new(&y_first), "{e} with {a} and {b}");
    }
}

#[test]
fn a_binder_is_renamed_only_where_it_would_capture() {
    let cases = [
        ("fn y => x y", "fn y_1 => y y_1"),
        ("fn y => x y y_1", "fn y_2 => y y_2 y_1"),
        ("x fn y => y", "y fn y => y"),
        ("fn x => fn y => x", "fn x => fn y => x"),
        ("let y = x in y", "let y = y in y"),
        ("let x = x in x", "let x = y in x"),
        ("let rec f = fn y => f y in x", "let rec f = fn y => f y in y"),
        ("let rec y = fn z => y z in x", "let rec y_1 = fn z => y_1 z in y"),
    ];
    for (before, after) in cases {
        assert_eq!(substitute(&parse(before), &"x".into(), &expr!(y)).to_string(), after);
    }
}

#[test]
fn substituting_a_constant_is_like_binding_it() {
    let mut values = 0;
    for seed in 0..1000 {
        let body = crowded_sample(seed, 1 + seed as usize % 8);
        let e = expr!(let y = 2 in let z = true in let y_1 = fn x => x in #body);
        let outcome = |e: Expr| eval(&e).map(|value| value.to_string()).map_err(|error| error.to_string());
        let bound = outcome(expr!(let x = 3 in #e));
        assert_eq!(outcome(substitute(&e, &"x".into(), &expr!(3))), bound, "{e}");
        values += usize::from(bound.is_ok());
    }
    assert!(values > 200, "only {values} samples had a value");
}
