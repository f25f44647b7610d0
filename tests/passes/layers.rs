//! One layer at a time, rules that fail, tokens, and changes in place.

use crate::stack::on_small_stack;
use conctype::{Ident, Node, Seq, Str, Term, sample};

conctype::conctype! {
    token Label = "@[a-z]+";
    sort Expr {
        Var = Ident;
        Text = Str;
        Call = callee:Ident "(" arguments:{Arg ", "}* ")" label:Label?;
        Names = "names " List<Ident> Boxed<Ident> ("/" {Ident ","}+)? ".";
        Many = "many " List<Expr>;
        _ = "(" Expr ")";
        left { Add = Expr " + " Expr; }
    }
    sort Arg { Arg = (Ident ": ")? Expr; }
    sort List<T> { Of = "[" {T ", "}* "]"; }
    sort Boxed<T> { Boxed = "<" T ">"; }
}

fn texts<'a, T: ToString + 'a>(values: impl Iterator<Item = &'a T>) -> Vec<String> {
    values.map(T::to_string).collect()
}

fn upper(name: &Ident) -> Ident {
    name.to_uppercase().into()
}

#[test]
fn children_are_the_nearest_strictly_below() {
    let e = expr!(f(a + b, k: g(c), many [d, e + e]));
    assert_eq!(texts(e.children::<Expr>()), ["a + b", "g(c)", "many [d, e + e]"]);
    assert_eq!(texts(e.children::<Arg>()), ["a + b", "k: g(c)", "many [d, e + e]"]);
    assert_eq!(expr!(x).children::<Expr>().count(), 0);
}

#[test]
fn map_children_replaces_what_children_finds() {
    for seed in 0..200 {
        let (e, mut seen) = (sample::<Expr>(seed, 20), Vec::new());
        let wrapped = e.map_children(|child: &Expr| {
            seen.push(child.clone());
            expr!(w(#(child: Expr)))
        });
        assert!(e.children::<Expr>().eq(&seen), "{e}");
        assert!(wrapped.children::<Expr>().cloned().eq(seen.iter().map(|child| expr!(w(#(child: Expr))))), "{e}");
        assert_eq!(wrapped.map_children(|w: &Expr| w.children::<Expr>().next().unwrap().clone()), e);
    }
}

#[test]
fn the_first_error_ends_a_pass() {
    let (e, mut seen) = (expr!(f(a, b + c, d)), Vec::new());
    let outcome = e.try_rewrite(|e: &Expr| {
        seen.push(e.to_string());
        if *e == expr!(c) { Err(7) } else { Ok(None) }
    });
    assert_eq!((outcome, seen.join(" ")), (Err(7), "a b c".to_owned()));
    assert_eq!(
        e.try_map_children(|e: &Expr| if *e == expr!(a) { Ok(e.clone()) } else { Err(e.clone()) }),
        Err(expr!(b + c))
    );
    assert_eq!(e.try_map_children(|x: &Ident| if x == "b" { Err(()) } else { Ok(upper(x)) }), Err(()));
    assert_eq!(e.try_map_children(|_: &Expr| Ok::<_, ()>(expr!(z))), Ok(expr!(f(z, z, z))));
}

#[test]
fn tokens_are_found_in_every_kind_of_field() {
    let e = expr!(f(k: "s", names [a, b] <c> / d, e.) @l + x);
    assert_eq!(texts(e.descendants::<Ident>()).concat(), "fkabcdex");
    assert!(e.children::<Ident>().eq(e.descendants::<Ident>()));
    assert_eq!(
        (texts(e.descendants::<Str>()).concat(), texts(e.descendants::<Label>()).concat()),
        ("s".into(), "@l".into())
    );
    assert_eq!(e.map_children(upper), expr!(F(K: "s", names [A, B] <C> / D, E.) @l + X));
    let e = e.rewrite(|_: &Str| Some("t".into())).rewrite(|_: &Label| "@m".parse().ok());
    assert_eq!(e, expr!(f(k: "t", names [a, b] <c> / d, e.) @m + x));
}

#[test]
fn a_rule_meets_the_tokens_in_the_order_of_the_text() {
    for seed in 0..200 {
        let (e, mut seen) = (sample::<Expr>(seed, 20), Vec::new());
        let changed = e.rewrite(|x: &Ident| {
            seen.push(x.clone());
            Some(format!("n{}_", seen.len()).into())
        });
        assert!(e.descendants::<Ident>().eq(&seen), "{e}");
        let text = changed.to_string();
        assert!((1..=seen.len()).map(|n| text.find(&format!("n{n}_")).unwrap()).is_sorted(), "{text}");
    }
}

#[test]
fn tokens_have_normal_forms() {
    let shorten = |x: &Ident| (x.len() > 1).then(|| x[1..].into());
    assert_eq!(expr!(abc(de, names [fg] <hi>.)).normalize(5, shorten), Ok(expr!(c(e, names [g] <i>.))));
    assert!(expr!(abc(de)).normalize(2, shorten).is_err());
}

#[test]
fn a_change_in_place_leaves_the_other_owners_alone() {
    let mut node = Node::new(expr!(a));
    let address = &raw const *node;
    *Node::make_mut(&mut node) = expr!(b);
    assert_eq!(address, &raw const *node);
    let other = node.clone();
    *Node::make_mut(&mut node) = expr!(c);
    assert_eq!([Node::unwrap_or_clone(other.clone()), Node::unwrap_or_clone(node)], [expr!(b), expr!(c)]);

    let mut elements = Seq::from([1, 2]);
    let other = elements.clone();
    Seq::make_mut(&mut elements).reverse();
    assert_eq!((&*elements, &*other), (&[2, 1][..], &[1, 2][..]));
}

#[test]
fn the_only_owner_gets_the_value_itself() {
    let node = Node::new(vec![1]);
    let buffer = node.as_ptr();
    let value = Node::unwrap_or_clone(node);
    assert_eq!(value.as_ptr(), buffer);
}

#[test]
fn depth_needs_no_stack() {
    on_small_stack(|| {
        let deep = (0..100_000).fold(expr!(x), |e, _| expr!(#e + y));
        assert_eq!(deep.map_children(upper).children::<Ident>().next().unwrap(), "X");
    });
}
