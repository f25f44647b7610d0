//! The methods of `Binding`, against terms with de Bruijn indices, which cannot capture.

use conctype::{Binding, Ident, Term, sample};
use std::collections::BTreeSet;

conctype::conctype! {
    sort Expr {
        #[var] Var = Ident;
        Num = Int;
        #[uses(0)] Set = "set " Ident " " Expr ".";
        App = "app " Expr " " Expr;
        Cast = "cast " Expr " " Type;
        #[bind(p in body)] Fn = "fn " p:Pat " " body:Expr;
        #[bind(a as Type in p, body)] #[bind(p in body)] Poly = "poly " a:Ident " " p:Pat " " body:Expr;
        #[bind(f in value, body)] #[bind(x in value)] Rec = "rec " f:Ident " " x:Ident " " value:Expr " " body:Expr;
        #[bind(all in all, body)] Mutual = "mutual " all:Decl* " in " body:Expr;
        #[sequential(all)] #[bind(all in body)] Block = "{" all:Decl* " in " body:Expr "}";
        #[sequential(all as Type)] #[bind(all as Type in body)] Types = "types " all:Decl* " in " body:Expr;
        #[bind(1 in 0)] Where = "where " Expr " " Decl;
    }
    #[quote(ty)]
    sort Type {
        #[var] Var = Ident;
        Arrow = "-> " Type " " Type;
        #[bind(0 in 1)] All = "all " {Ident " "}+ ". " Type;
        Of = "typeof " Expr;
    }
    sort Pat {
        #[export(0)] Name = Ident;
        #[export(0, 1)] List = "[" {Pat ", "}* (" | " Ident)? "]";
        #[export(0)] Typed = "typed " Pat " " Type;
    }
    sort Decl {
        #[export(0 as Expr)] Val = "val " Pat " " Expr ";";
        #[export(0 as Type)] Alias = "type " Ident " " Type ";";
        #[bind(0 in 1)] #[export(0, 1)] Then = "then " Decl Decl;
        #[export(0, 1)] And = "and " Decl Decl;
        #[bind(0 in 1)] #[export(1)] Local = "local " Decl Decl;
        #[export(0 as Expr)] Hide = "hide " Decl;
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Space {
    Value,
    Type,
}

/// A phrase up to the names of its binders.
#[derive(Clone, Debug, PartialEq)]
enum Nameless {
    Free(Space, Ident),
    /// The target of a `set`, which is never replaced.
    Target(Ident),
    Bound(usize),
    Node(String, Vec<Nameless>),
}

/// Binders, the innermost last.
type Names = Vec<(Space, Ident)>;

fn node(kind: impl ToString, parts: impl IntoIterator<Item = Nameless>) -> Nameless {
    Nameless::Node(kind.to_string(), parts.into_iter().collect())
}

fn with(outer: &Names, inner: impl IntoIterator<Item = (Space, Ident)>) -> Names {
    outer.iter().cloned().chain(inner).collect()
}

fn only(space: Space, names: Names) -> Names {
    names.into_iter().filter(|(own, _)| *own == space).collect()
}

fn variable(space: Space, x: &Ident, scope: &Names) -> Nameless {
    let index = scope.iter().rev().position(|(own, name)| (*own, name) == (space, x));
    index.map_or(Nameless::Free(space, x.clone()), Nameless::Bound)
}

fn pat_names(p: &Pat) -> Names {
    match p {
        Pat::Name(x) => vec![(Space::Value, x.clone())],
        Pat::List(all, rest) => all.iter().flat_map(pat_names).chain(rest.clone().map(|x| (Space::Value, x))).collect(),
        Pat::Typed(p, _) => pat_names(p),
    }
}

fn decl_names(d: &Decl) -> Names {
    match d {
        Decl::Val(p, _) => pat_names(p),
        Decl::Alias(a, _) => vec![(Space::Type, a.clone())],
        Decl::Then(a, b) | Decl::And(a, b) => [decl_names(a), decl_names(b)].concat(),
        Decl::Local(_, b) => decl_names(b),
        Decl::Hide(d) => only(Space::Value, decl_names(d)),
    }
}

fn pat(p: &Pat, scope: &Names) -> Nameless {
    match p {
        Pat::Name(_) => node("name", []),
        Pat::List(all, rest) => node(rest.is_some(), all.iter().map(|p| pat(p, scope))),
        Pat::Typed(p, t) => node("typed", [pat(p, scope), ty(t, scope)]),
    }
}

fn decl(d: &Decl, scope: &Names) -> Nameless {
    match d {
        Decl::Val(p, e) => node("val", [pat(p, scope), expr(e, scope)]),
        Decl::Alias(_, t) => node("type", [ty(t, scope)]),
        Decl::Then(a, b) => node("then", [decl(a, scope), decl(b, &with(scope, decl_names(a)))]),
        Decl::And(a, b) => node("and", [decl(a, scope), decl(b, scope)]),
        Decl::Local(a, b) => node("local", [decl(a, scope), decl(b, &with(scope, decl_names(a)))]),
        Decl::Hide(d) => node("hide", [decl(d, scope)]),
    }
}

fn ty(t: &Type, scope: &Names) -> Nameless {
    match t {
        Type::Var(a) => variable(Space::Type, a, scope),
        Type::Arrow(a, b) => node("->", [ty(a, scope), ty(b, scope)]),
        Type::All(all, t) => node(all.len(), [ty(t, &with(scope, all.iter().map(|a| (Space::Type, a.clone()))))]),
        Type::Of(e) => node("typeof", [expr(e, scope)]),
    }
}

fn in_turn(all: &[Decl], body: &Expr, scope: &Names, names: fn(&Decl) -> Names) -> Vec<Nameless> {
    let (mut scope, mut parts) = (scope.clone(), Vec::new());
    for d in all {
        parts.push(decl(d, &scope));
        scope.extend(names(d));
    }
    [parts, vec![expr(body, &scope)]].concat()
}

fn expr(e: &Expr, scope: &Names) -> Nameless {
    match e {
        Expr::Var(x) => variable(Space::Value, x, scope),
        Expr::Num(n) => node(n, []),
        Expr::Set(x, e) => match variable(Space::Value, x, scope) {
            Nameless::Free(_, x) => node("set", [Nameless::Target(x), expr(e, scope)]),
            bound => node("set", [bound, expr(e, scope)]),
        },
        Expr::App(f, a) => node("app", [expr(f, scope), expr(a, scope)]),
        Expr::Cast(e, t) => node("cast", [expr(e, scope), ty(t, scope)]),
        Expr::Fn { p, body } => node("fn", [pat(p, scope), expr(body, &with(scope, pat_names(p)))]),
        Expr::Poly { a, p, body } => {
            let scope = with(scope, [(Space::Type, a.clone())]);
            node("poly", [pat(p, &scope), expr(body, &with(&scope, pat_names(p)))])
        }
        Expr::Rec { f, x, value, body } => {
            let scope = with(scope, [(Space::Value, f.clone())]);
            node("rec", [expr(value, &with(&scope, [(Space::Value, x.clone())])), expr(body, &scope)])
        }
        Expr::Mutual { all, body } => {
            let scope = with(scope, all.iter().flat_map(decl_names));
            node("mutual", all.iter().map(|d| decl(d, &scope)).chain([expr(body, &scope)]))
        }
        Expr::Block { all, body } => node("block", in_turn(all, body, scope, decl_names)),
        Expr::Types { all, body } => node("types", in_turn(all, body, scope, |d| only(Space::Type, decl_names(d)))),
        Expr::Where(e, d) => node("where", [expr(e, &with(scope, decl_names(d))), decl(d, scope)]),
    }
}

impl Nameless {
    fn of(e: &Expr) -> Self {
        expr(e, &Names::new())
    }

    fn free(&self, space: Space) -> BTreeSet<Ident> {
        match self {
            Self::Free(own, x) if *own == space => [x.clone()].into(),
            Self::Target(x) if space == Space::Value => [x.clone()].into(),
            Self::Node(_, parts) => parts.iter().flat_map(|part| part.free(space)).collect(),
            _ => BTreeSet::new(),
        }
    }

    fn replace(&self, variable: &Self, value: &Self) -> Self {
        match self {
            Self::Node(kind, parts) => node(kind, parts.iter().map(|part| part.replace(variable, value))),
            _ if self == variable => value.clone(),
            _ => self.clone(),
        }
    }
}

/// Gives `tree` so few names that they clash. One of them is what a renamed binder would be.
fn crowded<T: Term>(tree: T, mut state: u64) -> T {
    tree.map_children(|_: &Ident| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        ["x", "y", "x", "y_1"][(state >> 62) as usize].into()
    })
}

fn program(seed: u64) -> Expr {
    crowded(
        sample::<Expr>(seed, 5 + seed as usize % 40).rewrite(|e: &Expr| matches!(e, Expr::Num(_)).then(|| expr!(x))),
        seed,
    )
}

#[test]
fn free_variables_agree() {
    for seed in 0..600 {
        let e = program(seed);
        let wanted = [Space::Value, Space::Type].map(|space| Nameless::of(&e).free(space));
        assert_eq!([e.free_vars::<Expr>(), e.free_vars::<Type>()], wanted, "{e}");
    }
}

#[test]
fn substitution_agrees_and_renames_only_to_avoid_capture() {
    let (x, mut renamed, mut spared) = (Ident::from("x"), 0, 0);
    for seed in 0..600 {
        let (e, value, t) =
            (program(seed), crowded(sample::<Expr>(seed + 1000, 4), seed), crowded(sample::<Type>(seed, 4), !seed));
        // A closed marker causes no renaming, so putting the value in its place is substitution with no care taken.
        let careless_value =
            e.substitute(&x, &expr!(777)).rewrite(|e: &Expr| (*e == expr!(777)).then(|| value.clone()));
        let careless_type =
            e.substitute(&x, &ty!(typeof 777)).rewrite(|own: &Type| (*own == ty!(typeof 777)).then(|| t.clone()));
        for (space, put, result, careless) in [
            (Space::Value, Nameless::of(&value), e.substitute(&x, &value), careless_value),
            (Space::Type, ty(&t, &Names::new()), e.substitute(&x, &t), careless_type),
        ] {
            let wanted = Nameless::of(&e).replace(&Nameless::Free(space, x.clone()), &put);
            assert_eq!(Nameless::of(&result), wanted, "{e} with {value} or {t}");
            assert_eq!(result == careless, Nameless::of(&careless) == wanted, "{e} with {value} or {t}");
            renamed += usize::from(result != careless);
            spared += usize::from(result == careless && result != e);
        }
    }
    assert!(renamed > 100 && spared > 100, "{renamed} and {spared}");
}

#[test]
fn alpha_equality_agrees() {
    let (mut equal, mut unequal) = (0, 0);
    for seed in 0..600 {
        let e = program(seed);
        let (count, mut index) = (e.descendants::<Ident>().count(), 0);
        let other = e.map_children(|name: &Ident| {
            index += 1;
            if index % count.max(1) == seed as usize % count.max(1) { "y".into() } else { name.clone() }
        });
        let renamed =
            e.substitute(&"x".into(), &expr!(app x y)).rewrite(|own: &Expr| (*own == expr!(app x y)).then(|| expr!(x)));
        for other in [other, renamed].iter().filter(|other| **other != e) {
            // A name that nothing binds is not a binder, so its text counts. The oracle has no such names.
            if e.descendants::<Decl>().any(|d| matches!(d, Decl::Hide(_)))
                || e.descendants::<Expr>().any(|e| matches!(e, Expr::Types { .. }))
            {
                assert!(!e.alpha_eq(other) || Nameless::of(&e) == Nameless::of(other), "{e} and {other}");
                continue;
            }
            let wanted = Nameless::of(&e) == Nameless::of(other);
            assert_eq!(e.alpha_eq(other), wanted, "{e} and {other}");
            *if wanted { &mut equal } else { &mut unequal } += 1;
        }
    }
    assert!(equal > 50 && unequal > 50, "{equal} and {unequal}");
}
