//! Every place where Rust takes a pattern.

use crate::languages::{Expr, Nat, Pair, expr, nat, pair};
use conctype::concrete;

#[test]
#[concrete]
fn else_if_chains_and_let_chains() {
    let kind = |e: &Expr, limit: Option<i64>| {
        if *e == expr!(0) {
            "zero".to_owned()
        } else if let expr!(#a + #b) = e
            && let Some(limit) = limit
            && let expr!(#(n: Int)) | expr!(-#(n: Int)) = b
            && *n < limit
        {
            format!("{a} and {n}")
        } else if let expr!(#a * #_) = e {
            a.to_string()
        } else {
            "other".to_owned()
        }
    };
    assert_eq!(kind(&expr!(0), None), "zero");
    assert_eq!(kind(&expr!(x + -2), Some(3)), "x and 2");
    assert_eq!(kind(&expr!(x + 3), Some(3)), "other");
    assert_eq!(kind(&expr!(y * 3), Some(3)), "y");
}

#[test]
#[concrete]
fn guards_that_bind() {
    let inner = |e: &Expr| match e {
        expr!(#a + 0) | expr!(0 + #a)
            if let expr!(-#b) = a
                && *b != expr!(1) =>
        {
            Some(b.clone())
        }
        _ => None,
    };
    assert_eq!(
        [expr!(-x + 0), expr!(0 + -y), expr!(-1 + 0)].each_ref().map(inner),
        [Some(expr!(x)), Some(expr!(y)), None]
    );

    let only_in_guard = |flag: bool, e: &Expr| match flag {
        true if let expr!(-#b) = e => b.to_string(),
        true => "yes".to_owned(),
        false => "no".to_owned(),
    };
    assert_eq!(only_in_guard(true, &expr!(-x)) + &only_in_guard(true, &expr!(x)), "xyes");
}

#[test]
#[concrete]
fn while_let_with_a_label() {
    let (mut todo, mut seen) = (vec![expr!(y), expr!(-3), expr!(-2), expr!(-1)], Vec::new());
    'outer: while let Some(expr!(-#(&n: Int))) = todo.pop() {
        for step in 1..4 {
            match (n, step) {
                (1, 2) => continue 'outer,
                (2, 3) => break 'outer,
                _ => seen.push((n, step)),
            }
        }
    }
    assert_eq!((seen, todo.len()), (vec![(1, 1), (2, 1), (2, 2)], 2));
}

#[test]
#[concrete]
#[expect(clippy::many_single_char_names)]
fn let_else_keeps_its_temporary() {
    static SHARED: std::sync::LazyLock<Expr> = std::sync::LazyLock::new(|| expr!(-7));
    let made = || (String::from("s"), expr!(1 + 2));
    let expr!(#a + #_) = expr!(x + y) else { panic!() };
    let expr!(#_ + #b) = &made().1 else { panic!() };
    let expr!(#c + #_) = made().1 else { panic!() };
    let (text, expr!(#_ + #d)) = made() else { panic!() };
    let (moved, expr!(#_ + 2)) = (made(), 0).0 else { panic!() };
    let expr!(-#e) = *SHARED else { panic!() };
    let expr!(-#f) = *Box::new(expr!(-8)) else { panic!() };
    let expr!(-#g) = [expr!(-9)][0] else { panic!() };
    let nat!(z) = Nat::Zero else { panic!() };
    assert_eq!(format!("{a}{b}{c}{d}{e}{f}{g}{}", text + &moved), "x212789ss");
}

#[test]
#[concrete]
fn let_with_a_type() {
    let (owned, boxed) = (expr!(1 + 2), Box::new(expr!(3 + 4)));
    let expr!(#a + #_): Expr = owned else { panic!() };
    let expr!(#b + #_): &Expr = &boxed else { panic!() };
    let expr!(#_ + #c): Expr = *boxed else { panic!() };
    let expr!(-#d): Expr = "-5".parse().unwrap() else { panic!() };
    assert_eq!(format!("{a} {b} {c} {d}, {owned}, {boxed}"), "1 3 4 5, 1 + 2, 3 + 4");
}

#[concrete]
fn first<'a>(pair!(#a, #_): &'a Pair, (_, pair!(#_, #b)): (u8, &'a Pair)) -> [&'a Nat; 2] {
    [a, b]
}

#[test]
#[concrete]
fn patterns_that_cannot_fail() {
    let pairs = [pair!(z, s z), pair!(s s z, z)];
    let pair!(#a, #b) = &pairs[0];
    assert_eq!((a, b), (&nat!(z), &nat!(s z)));
    let mut seen = Vec::new();
    for (index, pair!(#a, #_)) in pairs.iter().enumerate() {
        seen.push(format!("{index} {a}"));
    }
    assert_eq!(seen, ["0 z", "1 s s z"]);
    assert_eq!(pairs.iter().map(|pair!(#_, #b)| b).collect::<Vec<_>>(), [&nat!(s z), &nat!(z)]);
    let typed = |pair!(#a, #b): Pair| -> Pair { pair!(#b, #a) };
    assert_eq!(typed(pair!(z, s z)), pair!(s z, z));
    assert_eq!(first(&pairs[1], (0, &pairs[0])), [&nat!(s s z), &nat!(s z)]);
    let (nat!(s #n) | n @ nat!(z)) = b;
    assert_eq!(*n, nat!(z));
}

#[concrete]
fn is_small_sum(e: &Expr) -> bool {
    matches!(e, expr!(#_ + #_)) && !matches!(e, expr!(#_ + #(n: Int)) if *n > 9,)
}

#[test]
#[concrete]
fn the_matches_macro() {
    assert!(is_small_sum(&expr!(x + 9)) && !is_small_sum(&expr!(x + 10)) && !is_small_sum(&expr!(x)));
    let e = expr!(-x);
    assert!(std::matches!(e, |expr!(1)| expr!(-#_)));
    assert!(::core::matches!(e, expr!(-x)),);
    assert!({ matches!(e, expr!(-x)) && e != expr!(x) });
    let true = matches!(e, expr!(-x)) else { panic!() };
    assert_eq!(matches!(e, expr!(-y)).then_some(1), None);
}

#[test]
#[concrete]
fn arguments_of_macros() {
    let e = expr!(1 + 2);
    let left = vec![if let expr!(#a + #_) = &e { a } else { &e }; 2];
    assert_eq!(left, [&expr!(1); 2]);
    assert_eq!(
        format!(
            "{} {right}",
            0,
            right = match &e {
                expr!(#_ + #b) => b,
                _ => &e,
            }
        ),
        "0 2"
    );
    assert_eq!(
        {
            let expr!(#a + #_) = &e else { panic!() };
            a
        },
        &expr!(1)
    );
    assert!([&e].iter().all(|e| matches!(e, expr!(1 + 2))), "{}", matches!(e, expr!(1)));
    assert_eq!(stringify!(matches!(e, expr!(1))), "matches!(e, expr!(1))");
}

#[test]
#[should_panic(expected = "assertion failed: matches!(e, expr!(#_ * #_))")]
#[concrete]
fn a_failed_assertion_shows_what_was_written() {
    let e = expr!(1 + 2);
    assert!(matches!(e, expr!(#_ * #_)));
}

#[test]
#[concrete]
fn antiquotations_of_expressions() {
    let e = expr!(1 + 2);
    let swapped = expr!(-(#(match &e { expr!(#a + #b) => expr!(#b + #a), _ => e.clone() })));
    assert_eq!(swapped, expr!(-(2 + 1)));
    let all = expr!(f(#..([&e, &swapped].into_iter().filter(|e| matches!(e, expr!(-#_))))));
    assert_eq!(all, expr!(f(-(2 + 1))));
}

#[concrete]
trait Counted {
    fn number(&self) -> &Nat;

    fn is_zero(&self) -> bool {
        matches!(self.number(), nat!(z))
    }

    fn is_first(&self, pair!(#a, #_): &Pair) -> bool {
        a == self.number()
    }
}

impl Counted for Nat {
    #[concrete]
    fn number(&self) -> &Nat {
        match self {
            nat!(s s #n) => n.number(),
            _ => self,
        }
    }
}

#[concrete]
mod inline {
    //! An inner comment stays in its place.
    use crate::languages::{Nat, nat};

    pub const IS_ONE: fn(&Nat) -> bool = |n| matches!(n, nat!(s z));

    pub mod deeper {
        use crate::languages::Nat;

        pub fn is_zero(n: &Nat) -> bool {
            use crate::languages::nat as number;
            matches!(n, number!(z))
        }
    }
}

#[test]
fn traits_and_modules() {
    assert!(nat!(s s z).is_zero() && !nat!(s z).is_zero() && nat!(s s s z).is_first(&pair!(s z, z)));
    assert!(inline::IS_ONE(&nat!(s z)) && inline::deeper::is_zero(&nat!(z)) && !inline::deeper::is_zero(&nat!(s z)));
}

#[test]
#[concrete]
fn a_match_as_an_operand_and_as_a_statement() {
    let (n, mut count) = (nat!(s z), 0);
    let text = || {
        match n {
            nat!(z) => 0,
            nat!(s #_) => 1,
        }
        .to_string()
    };
    match n {
        nat!(z) => {}
        nat!(s #_) => count += 1,
    }
    count += if let nat!(s z) = n { 10 } else { 20 } + 100;
    if match n {
        nat!(z) => false,
        nat!(s #_) => true,
    } {
        count += 1000;
    }
    assert_eq!((text(), count), ("1".to_owned(), 1111));
}
