//! Flags, repeated groups, choices, limited fields, and operators as data.

use conctype::{Seq, concrete, conctype, pretty, print};

conctype! {
    #![deterministic]
    sort Op { Pow = " ^ "; Mul = " * "; Add = " + "; Ne = (" <> " | " is not "); Unused = " % "; }
    sort Sign { Minus = "-"; Not = "not "; }
    #[derive(PartialOrd, Ord)]
    sort Flags { Flags = public:"pub "? "fn" inner:("(" "mut"? ")")?; }
    sort Expr {
        Num = Int;
        Var = Ident;
        Point = "<" {Expr::{Num, Un} (", " | "; ") trailing}+ ">";
        _ = "(" Expr ")";
        right { Bin = Expr Op::{Pow} Expr; }
        prefix { Un = Sign::{Minus} Expr; Size = "sizeof " Expr::{!Size}; }
        left { Bin = Expr Op::{Mul} Expr; }
        left { Bin = Expr Op::{Add} Expr; }
        nonassoc { Bin = Expr Op::{Ne} Expr; }
        prefix { Un = Sign::{Not} Expr; }
    }
    #[describe("a branch")]
    sort Arm { Arm = Expr ": " Int; }
    #[describe("a label")]
    token Label = "@[a-z]+";
    #[describe("a count")]
    token Int;
    sort Stmt { Match = "match" ([ "\n" "case " Arm ";" ])+ "\nend"; Goto = "goto " Label Int; }
}

#[test]
fn a_flag_is_a_bool_at_any_depth_of_options() {
    let (yes, inner) = (&true, Some(false));
    assert_eq!(flags!(pub fn (mut)), Flags::Flags { public: true, inner: Some(true) });
    assert_eq!(flags!(#?yes fn #?inner).to_string(), "pub fn()");
    assert_eq!(format!("{:?}", flags!(fn(#?(!yes)))), "Flags { public: false, inner: Some(false) }");
    assert!(flags!(fn) < flags!(fn()) && flags!(fn()) < flags!(fn(mut)) && flags!(fn(mut)) < flags!(pub fn));
}

#[test]
#[concrete]
fn flags_are_matched_and_covered() {
    let kind = |flags: Flags| match flags {
        flags!(pub fn #?inner) => inner.map_or(0, |is_mut| 1 + u8::from(is_mut)),
        flags!(fn(#?is_mut)) => 10 + u8::from(is_mut),
        flags!(#?(false) fn) => 20,
    };
    assert_eq!(
        ["pub fn", "pub fn(mut)", "fn()", "fn(mut)", "fn"].map(|text| kind(text.parse().unwrap())),
        [0, 2, 10, 11, 20]
    );
}

#[test]
#[concrete]
fn a_group_repeats_with_its_terminals_and_layout() {
    let more = [arm!(b: 2), arm!(c: 3)];
    let all = stmt!(match case a: 1; #..more end);
    assert_eq!(pretty(&all, 12), "match\n    case a: 1;\n    case b: 2;\n    case c: 3;\nend");
    assert!(matches!(&all, stmt!(match #..first case c: #n; end) if first.len() == 2 && *n == 3));
}

#[test]
fn any_alternative_is_read_and_the_first_is_printed() {
    assert_eq!(expr!(<1; 2, 3;> is not x).to_string(), "<1, 2, 3> <> x");
}

#[test]
fn the_operator_decides_the_level() {
    let operand = expr!(a * b);
    let texts = [Op::Pow, Op::Mul, Op::Add].map(|op| print(&expr!(#operand #(op: Op) #operand)).unwrap());
    assert_eq!(texts, ["(a * b) ^ (a * b)", "a * b * (a * b)", "a * b + a * b"]);
    let texts = [Sign::Minus, Sign::Not].map(|sign| print(&expr!((#(sign: Sign) #operand) + 1)).unwrap());
    assert_eq!(texts, ["-(a * b) + 1", "(not a * b) + 1"]);
}

#[test]
fn what_a_limit_excludes_needs_brackets() {
    let inner = expr!(sizeof x);
    assert_eq!(print(&expr!(sizeof #inner)).unwrap(), "sizeof (sizeof x)");
    assert_eq!(print(&Expr::Point(Seq::from([expr!(-x), expr!(x)]))).unwrap(), "<-x, (x)>");
    assert_eq!("<1, x>".parse::<Expr>().unwrap_err().span(), 4..5);
}

#[test]
fn an_operator_on_no_level_has_no_text() {
    let (op, reason) =
        (Op::Unused, "the limits of `Bin` do not allow `Unused` where it stands, and `Op` has no brackets");
    assert_eq!(print(&expr!(1 #op 2)).unwrap_err().to_string(), format!("no text denotes this tree: {reason}"));
}

#[test]
fn errors_use_the_declared_words() {
    let expected = |text: &str| text.parse::<Stmt>().unwrap_err().expected().to_vec();
    assert_eq!(
        [expected("goto"), expected("goto @a"), expected("match case")],
        [["a label"], ["a count"], ["a branch"]]
    );
    assert_eq!("1 2".parse::<Expr>().unwrap_err().expected(), ["an operator", "the end of the text"]);
}

mod tools {
    use conctype::{Assoc, Distfix, bnf};

    conctype::conctype! {
        sort Op { Mul = "*"; Add = "+"; }
        #[quote(formula)]
        sort Expr {
            Var = Ident;
            Range = "[" Expr::{..=Tight} "]";
            Product = "{" Expr::{..=Mul} "}";
            postfix { Tight = Expr "!"; }
            left { Bin = Expr Op::{Mul} Expr; }
            left { Bin = Expr Op::{Add} Expr; }
        }
    }

    #[test]
    fn bnf_gives_each_limit_a_rule() {
        let text = bnf::<Expr>();
        assert!(text.contains("Op-limited\n  ::= \"+\"  # Add\n") && !text.contains("remain"), "{text}");
    }

    #[test]
    fn a_declared_operator_keeps_to_limits_and_clashes_with_data() {
        let mut operators = Distfix::<Expr>::new();
        let first = |operands: &[Expr]| operands[0].clone();
        assert!(operators.declare("_ * _", 1, Assoc::Left, first).is_err());
        operators.declare("_ ?", 1, Assoc::Left, first).unwrap();
        operators.declare("_ , _", 1000, Assoc::Left, first).unwrap();
        assert_eq!(operators.parse("[a ? !] * b, c"), Ok(formula!([a!] * b)));
        assert!(operators.parse("[a, b]").is_err());
        assert!(operators.parse("{a * b ?}").is_ok() && operators.parse("{a + b}").is_err());
    }
}
