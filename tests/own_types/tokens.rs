//! The types of tokens.

use conctype::{ErrorKind, concrete, conctype};
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq)]
struct Symbol(String);

impl From<&str> for Symbol {
    fn from(text: &str) -> Self {
        Self(text.to_owned())
    }
}

impl AsRef<str> for Symbol {
    fn as_ref(&self) -> &str {
        &self.0
    }
}

/// A register's number. Only those below 10 have a name.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Register(u8);

#[derive(Clone, Debug, PartialEq)]
enum Value {
    Wide(u128),
    Real(f32),
    Name(Rc<str>),
    Text(Box<str>),
    Label(Symbol),
    Reg(Register),
}

conctype! {
    token Int: u128;
    token Float: f32;
    token Ident: Rc<str>;
    token Str: Box<str>;
    token Label: Symbol = "@[a-z]+";
    #[via(|text| Register(text.as_bytes()[1] - b'0'), |r| (r.0 < 10).then(|| format!("r{}", r.0)))]
    token Reg: Register = "r[0-9]";
    extern sort Value { Wide = Int; Real = Float; Name = Ident; Text = Str; Label = Label; Reg = Reg; }
}

#[test]
#[concrete]
fn each_is_built_matched_parsed_and_printed() {
    let kind = |value: &Value| match value {
        value!(340282366920938463463374607431768211455) => 0,
        value!(0.1) => 1,
        value!(#("x" | "y": Ident)) => 2,
        value!("a\n") => 3,
        value!(@top) => 4,
        value!(r7) => 5,
        _ => 6,
    };
    let cases = [
        (value!(340282366920938463463374607431768211455), Value::Wide(u128::MAX), &*u128::MAX.to_string()),
        (value!(0.1), Value::Real(0.1), "0.1"),
        (value!(y), Value::Name("y".into()), "y"),
        (value!("a\n"), Value::Text("a\n".into()), r#""a\n""#),
        (value!(@top), Value::Label("@top".into()), "@top"),
        (value!(r7), Value::Reg(Register(7)), "r7"),
        (value!(r6), Value::Reg(Register(6)), "r6"),
    ];
    for (index, (quoted, by_hand, text)) in cases.into_iter().enumerate() {
        assert_eq!((&quoted, kind(&quoted)), (&by_hand, index));
        assert_eq!(ValueSyntax::print(&quoted).as_deref(), Ok(text));
        assert_eq!(ValueSyntax::parse(text), Ok(by_hand));
    }
}

#[test]
fn a_value_of_a_token_or_its_text_is_spliced() {
    let name: Rc<str> = "n".into();
    assert_eq!([value!(#name), value!(#("n": Ident)), value!(#(Register(1)))], [value!(n), value!(n), value!(r1)]);
}

#[test]
fn a_string_is_spliced_whether_or_not_it_is_the_type_of_the_token() {
    type Name = String;
    #[derive(Debug, PartialEq)]
    enum Word {
        Word(Name),
    }
    conctype! { token Ident: Name; extern sort Word { Word = Ident; } }
    let name = String::from("n");
    assert_eq!((word!(#name), word!(#(&name[..])), value!(#(name: Ident))), (word!(n), word!(n), value!(n)));
}

#[test]
fn a_value_that_the_view_refuses_has_no_text() {
    let error = ValueSyntax::print(&Value::Reg(Register(10))).unwrap_err();
    assert_eq!(error.to_string(), "no text denotes this tree: the view function of `Reg` refuses a value");
}

mod narrow {
    use super::*;

    #[derive(Debug, PartialEq)]
    struct Byte(i8);

    conctype! {
        token Int: i8 = "-?[0-9]+";
        #[complete]
        extern sort Byte { Byte = n:Int => Byte(n); }
    }

    #[test]
    #[concrete]
    fn a_number_keeps_to_the_range_of_its_type() {
        assert_eq!(["-128", "127"].map(ByteSyntax::parse), [Ok(byte!(-128)), Ok(Byte(127))]);
        let error = ByteSyntax::parse("-129").unwrap_err();
        assert_eq!(error.to_string(), "1:1: this integer is too small for an i8, whose minimum is -128");
        assert_eq!(ValueSyntax::parse("1e39").unwrap_err().kind(), ErrorKind::InvalidLiteral);
        let is_negative = |byte: Byte| match byte {
            byte!(#(-128..0: Int)) => true,
            byte!(#(0..=127: Int)) => false,
        };
        assert!(is_negative(byte!(-1)) && !is_negative(byte!(0)));
    }
}
