//! The token form, the text form and `FromStr` read one source alike.

use crate::languages::{Expr, expr};
use conctype::conctype;

/// Checks a token form against its text, in all three ways, and against the tree's `Debug`.
macro_rules! same {
    ($quote:ident: $($tokens:tt $text:tt => $debug:literal;)*) => {$(
        assert_eq!(format!("{:?}", $quote! $tokens), $debug);
        assert_eq!($quote!($text), $quote! $tokens);
        assert_eq!($text.parse(), Ok($quote! $tokens));
    )*};
}

#[test]
#[rustfmt::skip]
fn one_rust_token_is_several_of_the_language() {
    conctype! {
        sort Bin { Zero = "0"; One = "1"; Twice = Bin "0"; More = Bin "1"; }
    }
    same! { bin: (101) r"101" => "More(Twice(One))"; (0 01) r"0 01" => "More(Twice(Zero))"; }
    conctype! {
        token Ident = r"[a-z]+";
        sort Term { Var = Ident; Abs = "λ" Ident ". " Term; }
    }
    same! { term: (λx.x) r"λx.x" => r#"Abs("x", Var("x"))"#; }
    same! { expr: (λx) r"λx" => r#"Var("λx")"#; (a<-b) r"a<-b" => r#"Less(Var("a"), Neg(Var("b")))"#; }
}

#[test]
#[rustfmt::skip]
fn numbers_are_read_by_the_language() {
    conctype! {
        sort Whole { Minus = "-" Int; Range = Int ".." Int; Field = Ident "." {Int "."}+; Unit = Int Ident; }
    }
    same! { whole:
        (-1) r"-1" => "Minus(1)";
        (1..2) r"1..2" => "Range(1, 2)";
        (x.1) r"x.1" => r#"Field("x", [1])"#;
        (x.1.20.3) r"x.1.20.3" => r#"Field("x", [1, 20, 3])"#;
        (007px) r"007px" => r#"Unit(7, "px")"#;
        (0xff) r"0xff" => r#"Unit(0, "xff")"#;
        (1e3) r"1e3" => r#"Unit(1, "e3")"#;
    }
}

#[test]
#[rustfmt::skip]
fn floats_are_read_by_the_language() {
    conctype! {
        sort Real { Plain = Float; Range = Int ".." Float; Dot = Int "."; }
    }
    same! { real:
        (1.5e3) r"1.5e3" => "Plain(1500.0)";
        (2.5E-1) r"2.5E-1" => "Plain(0.25)";
        (1..2.5) r"1..2.5" => "Range(1, 2.5)";
        (1.) r"1." => "Dot(1)";
    }
}

#[test]
#[rustfmt::skip]
fn tokens_touch_only_where_they_do_in_the_source() {
    conctype! {
        token Word = r"[a-z]+(-[a-z]+)*\??|[0-9]+:[0-9]+";
        sort Piece { Word = Word; Minus = "-"; Arrow = "->"; More = ">"; Unit = "()"; Open = "("; Close = ")"; }
        sort Row { Row = Piece*; }
    }
    same! { row:
        (a-b? 1:2) r"a-b? 1:2" => r#"Row([Word("a-b?"), Word("1:2")])"#;
        (a - b a -b) r"a - b a -b" => r#"Row([Word("a"), Minus, Word("b"), Word("a"), Minus, Word("b")])"#;
        (-> - > -->) r"-> - > -->" => "Row([Arrow, Minus, More, Minus, Arrow])";
        (() ( )) r"() ( )" => "Row([Unit, Open, Close])";
    }
}

#[test]
#[rustfmt::skip]
fn quotes_are_read_by_the_language() {
    conctype! {
        token Char = r"'([^'\\]|\\.)'";
        token Variable = r"'[a-z]+";
        sort Atom { Char = Char; Variable = Variable; Text = Str; Name = Ident; }
        sort Row { Row = Atom*; }
    }
    same! { row:
        ('a 'b' ' ' '#' 'static) r"'a 'b' ' ' '#' 'static"
            => r#"Row([Variable("'a"), Char("'b'"), Char("' '"), Char("'#'"), Variable("'static")])"#;
        ("#x \u{e9}\t" b"c" _) r##""#x \u{e9}\t" b"c" _"## => r##"Row([Text("#x é\t"), Name("b"), Text("c"), Name("_")])"##;
        ("alone") r#""alone""# => r#"Row([Text("alone")])"#;
    }
}

#[test]
#[rustfmt::skip]
fn comments_of_the_language_are_skipped() {
    let x = 2;
    let tree = expr!(1 (* a (* nested *) #unknown *) + -- to the end of the line, #(unknown)
                     #x /* Rust's */ - -3 // own
                     /// and its documentation
    );
    assert_eq!(tree, expr!(1 + 2 - (-3)));
    assert_eq!(expr!(r"1 (* #unknown *) + #x -- #(").to_string(), "1 + 2");
}

#[test]
#[rustfmt::skip]
fn a_comment_of_words_ends_with_its_line() {
    conctype! {
        #![line_comment("rem")]
        sort Row { Row = Int*; }
    }
    let tree = row!(1 rem one
                    2);
    assert_eq!(tree, row!(1 2));
}

#[test]
#[rustfmt::skip]
fn line_breaks_and_blanks_can_be_tokens() {
    conctype! {
        #![whitespace(r"[ \t]")]
        token Newline = r"\n+";
        sort Row { Row = Int+; }
        sort Next { Next = Newline Row; }
        sort Grid { Grid = Row Next*; }
    }
    let three = 3;
    let tree = grid!(1 2

                     #three 4
                     5);
    assert_eq!(Ok(&tree), "1 2\n\n3 4\n5".parse().as_ref());
    assert_eq!(tree, grid!(r"1 2

                             #three 4
                             5"));
}

#[test]
#[rustfmt::skip]
fn a_language_has_its_own_pound() {
    conctype! {
        token Colour = r"#[0-9][0-9a-f]*";
        sort Item { Name = Ident; Colour = Colour; Set = "#{" Item "}"; True = "#t"; left { Join = Item " # " Item; } }
    }
    let b = item!(c);
    assert_eq!(item!(a # b), "a # b".parse().unwrap());
    assert_eq!(item!(a # #b), "a # c".parse().unwrap());
    assert_eq!(item!(#00ff # #{a}), "#00ff # #{a}".parse().unwrap());
    assert_eq!(item!(r"a ##b ## ##t ###b"), "a #b # #t # c".parse().unwrap());
    assert_eq!(item!(r"#00ff # #{#b}"), "#00ff # #{c}".parse().unwrap());
}

#[test]
#[rustfmt::skip]
fn a_line_comment_may_start_with_a_pound() {
    conctype! {
        #![line_comment("#")]
        sort Row { Row = Int*; }
    }
    let x = 2;
    let tree = row!(1 # one
                    #x # two
                    3);
    assert_eq!(tree, row!(1 2 3));
    assert_eq!(row!(r"1 #x # x"), row!(1 2));
}

#[test]
#[rustfmt::skip]
fn the_text_form_has_every_antiquotation() {
    let (x, xs, some) = (expr!(a + b), [1, 2], Some("z"));
    let tree = crate::languages::stmt!(r#"{ f(#x*#x, #..xs, #..(3..4), #(")".len()), #("n": Ident)); return #?some }"#);
    assert_eq!(tree.to_string(), "{ f((a + b) * (a + b), 1, 2, 3, 1, n); return z }");
    assert_eq!(expr!(r"-#(expr!(1 + #x))"), Expr::Neg(expr!(1 + #x).into()));
}

#[test]
#[rustfmt::skip]
fn the_text_form_takes_what_rust_refuses() {
    conctype! {
        token Ident = r"[a-z]+'*";
        sort Term { Var = Ident; Range = "[" Int ", " Int ")"; Length = Int "em"; Abs = "\\" Ident " → " Term; }
    }
    let body = term!(r"[0, 1)");
    assert_eq!(term!(r"\x' → \y → #body").to_string(), r"\x' → \y → [0, 1)");
    assert_eq!(term!(r"2em"), Term::Length(2));
}

#[test]
#[rustfmt::skip]
fn a_name_is_read_as_it_is_written_and_not_in_a_normal_form() {
    conctype! { token Label = r"'\w+"; sort Row { Row = Ident* Label?; } }
    assert_eq!("cafe\u{301} caf\u{e9} 'e\u{301}".parse(), Ok(row!(café café 'é)));
}

#[test]
#[rustfmt::skip]
fn a_doc_attribute_is_text_and_a_doc_comment_is_not() {
    conctype! {
        sort Item { Plain = Ident; Outer = "#" Attribute Item; Inner = "#" "!" Attribute Item; }
        sort Attribute { Attribute = "[" Ident " = " Str "] "; }
    }
    assert_eq!(r#"#![doc = "a"] #[doc = "b"] f"#.parse(), Ok(item!(#![doc = "a"] #[doc = "b"] /** c */ f)));
}

#[test]
fn a_quotation_with_nothing_on_the_heap_is_a_constant() {
    conctype! {
        #![spans]
        sort Value { Nil = "nil"; Num = Int; Pair = Float ":" Bool; Return = "return " Value?; }
    }
    const VALUES: [Value; 4] = [value!(nil), value!(0), value!(1e9:true), value!(return)];
    assert_eq!(VALUES, ["nil", "0", "1e9:true", "return"].map(|text| text.parse().unwrap()));
}
