//! Binders together with the other features of a grammar, and in deep trees.

use crate::stack::on_small_stack;
use conctype::{Binding, Ident, Term};
use std::collections::BTreeSet;

fn joined(names: BTreeSet<Ident>) -> String {
    Vec::from_iter(names.iter().map(Ident::as_str)).join(" ")
}

mod names_with_spans {
    use super::*;

    conctype::conctype! {
        #![spans]
        sort Name { #[export(0)] Name = Ident; }
        sort Expr {
            #[var] Var = Name;
            #[uses(0)] Swap = "swap " Name+ ".";
            #[bind(0 in 1)] Fn = "fn " Name ": " Expr;
            Pair = "<" Expr ", " Expr ">";
        }
    }

    #[test]
    fn a_name_can_be_a_sort_and_keeps_its_span_when_it_is_renamed() {
        let text = "fn y: <x, swap x y.>";
        let e: Expr = text.parse().unwrap();
        let result = e.substitute(&"x".into(), &expr!(y));
        assert_eq!((joined(e.free_vars::<Expr>()), &result), ("x".into(), &expr!(fn y_1: <y, swap x y_1.>)));
        assert_eq!(Vec::from_iter(result.descendants::<Name>().map(|name| &text[name.span()])), ["y", "", "x", "y"]);
    }
}

mod polymorphic {
    use super::*;

    conctype::conctype! {
        token Meta = r"\$[a-z]+";
        sort List<T> { #[export(0)] Of = "[" {T ", "}* "]"; }
        sort Abs<X, T> { #[bind(x as Expr in body)] Abs = x:X ". " body:T; }
        sort Expr<L> {
            #[var] Var = Ident;
            Lit = "!" L;
            One = "one " Abs<Ident, Expr<L>>;
            #[bind(0 in 1)] Many = "many " List<List<Ident>> List<Expr<L>>;
            Quote = "quote " Abs<Str, Expr<L>>;
            #[bind(0 as Hole in 1)] Fill = "fill " Meta " " Expr<L>;
            Hole = Hole;
        }
        sort Hole { #[var] Meta = Meta; }
        type Program = Expr<Int>;
    }

    fn parse(text: &str) -> Program {
        text.parse().unwrap()
    }

    #[test]
    fn marks_hold_for_every_instance() {
        let e = parse(r#"many [[a], [b]] [a, c, one c. c, one d. x, quote "e". e, !1]"#);
        assert_eq!(joined(e.free_vars::<Program>()), "c e x");
        let wanted = parse(r#"many [[a], [b_2]] [a, c, one c. c, one d_1. many [] [b, d], quote "e". e, !1]"#);
        assert_eq!(e.substitute(&"x".into(), &parse("many [] [b, d]")), wanted);
        assert!(parse("one a. a").alpha_eq(&parse("one b. b")) && !parse("one a. !1").alpha_eq(&parse("one a. !2")));
    }

    #[test]
    fn a_declared_token_is_renamed_in_its_own_spelling() {
        let e = parse("fill $m many [] [x, $m]").substitute(&"x".into(), &parse("$m"));
        assert_eq!(conctype::print(&e).unwrap(), "fill $ma many [][$m, $ma]");
        assert_eq!((joined(e.free_vars::<Hole>()), e.fresh("$m")), ("$m".into(), "$mb".into()));
    }

    #[test]
    fn the_variables_of_another_language_are_apart() {
        use super::declarations::{Code, Decl, code};
        let list = List::Of([code!(let a = b in a), code!(c)].into());
        assert_eq!((joined(list.free_vars::<Code>()), joined(list.free_vars::<Program>())), ("b c".into(), "".into()));
        assert_eq!(list.substitute(&"c".into(), &code!(d)), List::Of([code!(let a = b in a), code!(d)].into()));
    }
}

mod declarations {
    use super::*;

    conctype::conctype! {
        sort Op { Add = " + "; Mul = " * "; }
        pub sort Code {
            #[var] Var = Ident;
            _ = "(" Code ")";
            left { Bin = Code Op::{Mul} Code; }
            left { Bin = Code Op::{Add} Code; }
            prefix { #[bind(0 in 1)] Let = "let " Decl " in " Code; }
        }
        pub sort Decl {
            #[export(0)] Val = Ident " = " Code;
            #[export(f)] #[bind(f in body)] Rec = "rec " f:Ident " = " body:Code;
            #[bind(a in b)] #[export(a, b)] Then = "{" a:Decl "; " b:Decl "}" note:("!" Code)? ".";
        }
    }

    #[test]
    fn the_names_that_the_root_exports_count() {
        assert!(!decl!(rec f = f).alpha_eq(&decl!(rec g = g)));
        assert!(code!(let rec f = f in f).alpha_eq(&code!(let rec g = g in g)));
    }

    #[test]
    fn a_shared_subtree_means_something_else_in_each_place() {
        let shared = code!(x * y);
        let e = code!((let x = a in #shared) + #shared + let y = a in #shared);
        assert_eq!(e.substitute(&"x".into(), &code!(y)), code!((let x = a in x * y) + y * y + let y_1 = a in y * y_1));
    }

    #[test]
    fn what_is_unchanged_stays_shared() {
        let e = code!((a + b) * x);
        let result = e.substitute(&"x".into(), &code!(y));
        assert!(std::ptr::eq(e.children::<Code>().next().unwrap(), result.children::<Code>().next().unwrap()));
    }

    /// With a search for the names of each left operand, this would take 10^8 steps.
    #[test]
    fn declarations_nest_deeply_on_either_side() {
        on_small_stack(|| {
            let last = decl!(y = x + y);
            let left = (0..15_000).fold(last.clone(), |d, _| decl!({#d; #last} ! z.));
            let right = (0..15_000).fold(last.clone(), |d, _| decl!({#last; #d} ! z.));
            for d in [left, right] {
                let e = code!(let #d in y);
                let result = e.substitute(&"x".into(), &code!(y));
                assert_eq!(joined(result.free_vars::<Code>()), "y z");
                assert!(result.alpha_eq(&e.substitute(&"x".into(), &code!(w)).substitute(&"w".into(), &code!(y))));
            }
        });
    }
}

mod beside_other_macros {
    use super::*;

    conctype::conctype! {
        #[rustfmt::skip]
        #[conctype::data(u8)]
        sort Word { #[var] Var = Ident; }
    }

    conctype::conctype! {
        #[rustfmt::skip]
        sort Lambda { #[var] Var = Ident; #[bind(r#in in else)] Fn = "fn " in:Ident " " else:Lambda; }
    }

    #[test]
    fn a_path_or_a_bind_shows_that_the_marks_are_ours() {
        assert_eq!((joined(word!(x).free_vars::<Word>()), word!(x).data()), ("x".into(), &0));
        assert_eq!(joined(lambda!(fn x x).free_vars::<Lambda>()), "");
    }
}
