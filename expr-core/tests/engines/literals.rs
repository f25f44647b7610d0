//! The values of tokens, from text and back, and the encodings of files.

use crate::support::language::Dynamic;
use crate::support::rng::{Rng, seeds};
use crate::support::tree::{Filling, Tree, Value};
use expr_core::grammar::ProductionId;
use expr_core::{ErrorKind, parse_bytes, print};

fn leaves() -> &'static Dynamic {
    Dynamic::new(r#"sort S { Int = Int; Float = Float; Str = Str; Name = Ident; Bool = Bool; Key = "key"; }"#)
}

fn leaf(production: usize, value: Value) -> Tree {
    Tree::new(ProductionId::new(production), vec![Filling::One(value)])
}

#[test]
fn literals_have_the_values_that_rust_gives_them() {
    let language = leaves();
    for (text, tree) in [
        ("007", "Int(7)"),
        ("9223372036854775807", "Int(9223372036854775807)"),
        ("1.5e3", "Float(1500.0)"),
        ("0.1e-400", "Float(0.0)"),
        ("false", "Bool(false)"),
        (r#""""#, r#"Str("")"#),
        (r#""\\\"\'\n\r\t\0\x41\u{1F600}""#, r#"Str("\\\"'\n\r\t\0A😀")"#),
        ("\"a\\\n    b\r\nc\"", r#"Str("ab\nc")"#),
    ] {
        assert_eq!(language.show(text), tree);
    }
}

#[test]
fn random_values_print_and_parse_back() {
    let language = leaves();
    let pieces =
        ["\"", "\\", "n", "\n", "\r", "\t", "\0", "\u{7f}", "\u{85}", "\u{2028}", "\u{feff}", "é", "😀", "u{", " "];
    let rng = &mut Rng::new(0);
    for _ in seeds(1000) {
        let bits = (rng.below(0x7ff0_0000) << 32 | rng.below(1 << 32)) as u64;
        for tree in [
            leaf(0, Value::Int(bits as i64 >> rng.below(64))),
            leaf(1, Value::Float(f64::from_bits(bits).into())),
            leaf(2, Value::Text(rng.text(&pieces, 6).into())),
        ] {
            let text = print(&tree).unwrap();
            assert_eq!(language.parse_general(&text), Ok(tree));
            assert_eq!(text.lines().count(), 1, "{text}");
        }
    }
}

#[test]
fn a_value_with_no_spelling_is_reported() {
    leaves();
    for (tree, reason) in [
        (leaf(0, Value::Int(-1)), "`-1` is negative, and an integer has no sign"),
        (leaf(1, Value::Float((-0.0).into())), "`-0.0` is negative, and a decimal number has no sign"),
        (leaf(1, Value::Float(f64::NAN.into())), "`NaN` would not be read as a decimal number"),
        (leaf(3, Value::Text("key".into())), "`key` is a keyword, so it cannot be a name"),
        (leaf(3, Value::Text("true".into())), "`true` is a keyword, so it cannot be a name"),
        (leaf(3, Value::Text("a b".into())), "`a b` would not be read as a name"),
        (leaf(3, Value::Text("".into())), "`` would not be read as a name"),
    ] {
        assert_eq!(print(&tree).unwrap_err().to_string(), format!("no text denotes this tree: {reason}"));
    }
}

#[test]
fn respelt_tokens_keep_their_types() {
    let language = Dynamic::new(
        r#"token Int = r"-?0x[0-9a-f_]+"; token Str = r"'([^'\\]|\\.)*'"; token Bool = r"True|False";
        sort S { P = Int " " Str " " Bool; }"#,
    );
    let text = r#"-0xff 'it\'s "so"' True"#;
    assert_eq!(language.show(text), r#"P(-255, "it's \"so\"", true)"#);
    assert_eq!(print(&language.parse(text).unwrap()).unwrap(), text);
}

#[test]
fn marked_encodings_give_the_same_tree() {
    let (language, text) = (leaves(), "\u{feff}\"é😀\"\r\n");
    let wanted = language.parse("\"é😀\"");
    assert!(wanted.is_ok());
    assert_eq!(language.parse_general(text), wanted);
    assert_eq!(parse_bytes(text.as_bytes()), wanted);
    for unit in [u16::to_le_bytes, u16::to_be_bytes] {
        assert_eq!(parse_bytes(&text.encode_utf16().flat_map(unit).collect::<Vec<u8>>()), wanted);
    }
}

#[test]
fn other_encodings_are_named() {
    leaves();
    let cases: [(&[u8], _, _); 7] = [
        (b"\n\"caf\xe9\"", "Windows-1252", (2, 5)),
        (b"ab\xf0\x9f\x98", "middle of a UTF-8 character", (1, 3)),
        (b"a\0b\0", "UTF-16 with no byte-order mark", (1, 1)),
        (b"\0a\0b", "UTF-16 with no byte-order mark", (1, 1)),
        (b"\xff\xfe\0\0a\0\0\0", "UTF-32", (1, 1)),
        (b"\xff\xfea\0\0\xd8b\0", "unpaired surrogate", (1, 2)),
        (b"\xfe\xff\0a\0", "middle of a UTF-16 character", (1, 2)),
    ];
    for (bytes, cause, place) in cases {
        let error = parse_bytes::<Tree>(bytes).unwrap_err();
        assert_eq!((error.kind(), (error.line(), error.column())), (ErrorKind::Encoding, place), "{error}");
        assert!(error.to_string().contains(cause), "{error}");
    }
}

/// Each text must have its value, and be printed as it is written.
fn assert_spelt(token: &str, name: &str, cases: &[(&str, &str)]) {
    let language = Dynamic::new(&format!("{token} sort S {{ P = {name}; }}"));
    for (text, value) in cases {
        assert_eq!(language.show(text), format!("P({value})"), "{token}");
        assert_eq!(print(&language.parse(text).unwrap()).as_deref(), Ok(*text), "{token}");
    }
}

#[test]
fn a_number_is_printed_in_its_spelling() {
    let int = |regex: &str, cases| assert_spelt(&format!(r#"token Int = r"{regex}";"#), "Int", cases);
    int("[0-9]{2}", &[("09", "9"), ("00", "0"), ("59", "59")]);
    int("0x[0-9A-F]{4}", &[("0x00FF", "255")]);
    int("[-+]0B[01]{8}", &[("+0B00000101", "5"), ("-0B00000001", "-1")]);
    int("[0-9]{1,3}(_[0-9]{3})*", &[("1_234_567", "1234567"), ("12", "12")]);
    let float = |regex: &str, cases| assert_spelt(&format!(r#"token Float = r"{regex}";"#), "Float", cases);
    float(
        r"[0-9]+\.[0-9]{2}|-?nan|[-+]Infinity",
        &[("1.50", "1.5"), ("nan", "NaN"), ("-nan", "NaN"), ("+Infinity", "inf")],
    );
    float(r"\.[0-9]+|[0-9]+\.", &[(".5", "0.5"), ("5.", "5.0"), ("0.", "0.0")]);
    float(r"\.[0-9]+", &[(".0", "0.0")]);
    float(r"[0-9]\.[0-9]{3}E[-+][0-9]{2}", &[("1.500E+03", "1500.0"), ("0.200E+00", "0.2"), ("0.000E+00", "0.0")]);
    float(r"[0-9]+e-?[0-9]+", &[("15e-1", "1.5")]);
}

#[test]
fn a_string_has_the_escapes_that_are_stated_or_that_its_spelling_implies() {
    let string = |attribute: &str, regex: &str, cases| {
        assert_spelt(&format!(r##"{attribute} token Str = r#"{regex}"#;"##), "Str", cases);
    };
    string("", "'([^']|'')*'", &[("'it''s'", r#""it's""#), (r"'C:\temp'", r#""C:\\temp""#), ("''''", r#""'""#)]);
    string("", r#"("[^"]*")+"#, &[(r#""a""b""#, r#""a\"b""#), ("\"a\nb\"", r#""a\nb""#)]);
    string("", r"\[([^\]]|\]\])*\]", &[("[a]]b]", r#""a]b""#)]);
    string("", r"'([^'\\]|''|\\.)*'", &[(r"'a\n'", r#""a\n""#)]);
    string("#[escapes(rust)]", "'([^']|'')*'", &[(r"'a\n'", r#""a\n""#)]);
    string("#[escapes(none)]", r#"'[^']*'|"[^"]*""#, &[(r#""it's \""#, r#""it's \\""#), (r#"'"'"#, r#""\"""#)]);
    string("#[escapes(json)]", r#""([^"\\]|\\.)*""#, &[(r#""\b\f\n\u0000é\"""#, r#""\u{8}\u{c}\n\0é\"""#)]);
    string("#[escapes(json)]", r#""([ -~&&[^"\\]]|\\.)*""#, &[(r#""\u00e9\ud83d\ude00""#, r#""é😀""#)]);
}

#[test]
fn random_strings_come_back_under_each_kind_of_escapes() {
    let pieces = ["\"", "'", "\\", "n", "\n", "\t", "\0", "\u{8}", "\u{2028}", "é", "😀", "u", "/"];
    let backslashed = r"(?s)'([^'\\]|\\.)*'";
    for (escapes, regex) in
        [("rust", backslashed), ("json", backslashed), ("doubled", "'([^']|'')*'"), ("none", "«[^»]*»")]
    {
        let language = Dynamic::new(&format!(r#"#[escapes({escapes})] token Str = r"{regex}"; sort S {{ P = Str; }}"#));
        for seed in seeds(200) {
            let tree = leaf(0, Value::Text(Rng::new(seed).text(&pieces, 6).into()));
            assert_eq!(language.parse_general(&print(&tree).unwrap()), Ok(tree));
        }
    }
}

/// `Display` skips the check of a literal if its token accepts all usual texts, and `print` never does. Most of these
/// spellings lack just a few of those texts.
#[test]
fn display_spells_a_literal_as_print_does() {
    let ints = [
        "-?(0|[1-9][0-9]*)",
        "[0-9]+",
        "[1-9][0-9]*|00",
        "-?[0-9]{1,3}(_[0-9]{3})*",
        "[0-9]+|-0[0-9]+",
        "[-+][0-9]+",
        "[0-9]+|-[0-9]{3,}",
    ];
    let floats = [
        r"-?[0-9]+\.[0-9]+",
        r"-?[0-9]+(\.[0-9]+)?",
        r"([1-9][0-9]*)?\.[0-9]+",
        r"[0-9]+\.[0-9]{2,}",
        r"[0-9]+\.[0-9]+|-\.[0-9]+",
    ];
    let strings = [
        ("json", r#""([^\x00-\x1F"\\]|\\[bfnrt/"\\]|\\u[[:xdigit:]]{4})*""#),
        ("json", r#""([^\x00-\x1F"\\]|\\[nr"\\]|\\u[[:xdigit:]]{4})*""#),
        ("json", r#""([^"\\é]|\\.)*""#),
        ("rust", r#""([^"\\$]|\\.)*""#),
        ("rust", r"'([^'\\]|\\.)*'"),
        ("rust", r#""([^"\\]|\\.)+"|'[a-z]*'"#),
        ("doubled", "'([^']|'')*'"),
        ("none", r#""[^"]*"|«[^»]*»"#),
    ];
    let pieces = [
        "\"",
        "'",
        "\\",
        "$",
        "\n",
        "\t",
        "\0",
        "\u{7f}",
        "\u{85}",
        "\u{2028}",
        "—",
        "é",
        "©",
        "😀",
        "plain words ",
        "x",
    ];
    let mut printed = 0;
    for seed in seeds(60) {
        let rng = &mut Rng::new(seed);
        let (int, float, (escapes, string)) = (rng.pick(&ints), rng.pick(&floats), rng.pick(&strings));
        let language = Dynamic::new(&format!(
            r##"token Int = r"{int}"; token Float = r"{float}"; #[escapes({escapes})] token Str = r#"{string}"#;
            sort S {{ Int = Int; Float = Float; Str = Str; }}"##
        ));
        for _ in 0..50 {
            let number = (rng.below(1 << 30) >> rng.below(31)) as i64 * rng.pick(&[1, -1]);
            for tree in [
                leaf(0, Value::Int(number)),
                leaf(1, Value::Float((number as f64 / rng.pick(&[1.0, 8.0, 1e3, 7e9])).into())),
                leaf(2, Value::Text(rng.text(&pieces, 7).into())),
            ] {
                if let Ok(text) = print(&tree) {
                    assert_eq!(tree.to_string(), text, "{}", language.source);
                    printed += 1;
                } else {
                    assert_ne!(language.parse(&tree.to_string()), Ok(tree), "{}", language.source);
                }
            }
        }
    }
    assert!(printed > 6000, "{printed}");
}

#[test]
fn a_long_text_of_literals_is_printed_whole() {
    let language = Dynamic::new(
        r#"sort S { All = {Item " "}*; } sort Item { Int = Int; Float = Float; Str = Str; Name = Ident; }"#,
    );
    let rng = &mut Rng::new(0);
    let items = Vec::from_iter((0..6000).map(|index| match rng.below(4) {
        _ if index == 3000 => "ñ".repeat(40_000),
        0 => rng.below(1 << 30).to_string(),
        1 => format!("{:?}", rng.below(1 << 20) as f64 / 7.0),
        2 => format!("{:?}", rng.text(&["é", "\n", "\"", "some more words"], 9)),
        _ => "é".to_owned() + &rng.text(&["é", "name"], 12),
    }));
    let tree = language.parse(&items.join("\n")).unwrap();
    assert!(tree.to_string() == items.join(" ") && print(&tree) == Ok(items.join(" ")));
}

#[test]
fn a_bad_escape_is_marked_and_gets_the_cure_that_fits() {
    for (escapes, escape, cure) in [
        ("rust", r"\q", r"write `\\` for a backslash"),
        ("rust", r"\u0041", r"write it as `\u{41}`"),
        ("rust", r"\ud83d\ude00", r"write it as `\u{1f600}`"),
        ("rust", r"\U0001F600", r"write it as `\u{1f600}`"),
        ("rust", r"\xe9", r"write it as `\u{e9}`"),
        ("rust", r"\x4", r"`\x` takes two hexadecimal digits"),
        ("rust", r"\u", r"`\u` takes a character's number in braces"),
        ("rust", r"\u{41", "end it with `}`"),
        ("rust", r"\u{}", "write one to six hexadecimal digits"),
        ("rust", r"\u{d800}", "no character has this number"),
        ("rust", r"\f", r"write `\\` for a backslash, or `\u{c}`"),
        ("json", r"\u{41}", r"write it as `\u0041`"),
        ("json", r"\x41", r"write it as `\u0041`"),
        ("json", r"\u00", r"`\u` takes four hexadecimal digits"),
        ("json", r"\ud83d", "this is half of a surrogate pair"),
        ("json", r"\'", "write `'` with no backslash"),
    ] {
        let source = format!(r##"#[escapes({escapes})] token Str = r#""([^"\\]|\\.)*""#; sort S {{ P = Int Str; }}"##);
        let (language, text) = (Dynamic::new(&source), format!("1 \"é\n{escape} z\""));
        let message = language.show(&text);
        assert!(message.starts_with(&format!("2:1: invalid escape `{escape}` in this string; {cure}")), "{message}");
        assert_eq!(&text[language.parse(&text).unwrap_err().span()], escape);
    }
}
