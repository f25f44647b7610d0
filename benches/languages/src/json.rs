//! JSON with values, as `serde_json::Value` has them, and three kinds of document.

use crate::Random;

conctype::conctype! {
    #![module(crate::json)]
    #![deterministic]
    #![whitespace(r"[ \n\r\t]")]

    token Int = r"-?(0|[1-9][0-9]*)";
    token Float = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([Ee][-+]?[0-9]+)?";
    #[escapes(json)]
    token Str = r#""([^\x00-\x1F"\\]|\\[bfnrt/"\\]|\\u[[:xdigit:]]{4})*""#;

    pub sort Value {
        Null   = "null";
        Bool   = Bool;
        Int    = Int;
        Float  = Float;
        String = Str;
        Array  = "[" [@soft {Value ",\n"}*] @soft "]";
        Object = "{" [@soft {Member ",\n"}*] @soft "}";
    }
    pub sort Member { Pair = Str ": " Value; }
}

/// JSON whose numbers and strings keep their text, as in the example.
pub mod verbatim {
    conctype::conctype! {
        #![module(crate::json::verbatim)]
        #![deterministic]
        #![whitespace(r"[ \n\r\t]")]

        pub token Number = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([Ee][-+]?[0-9]+)?";
        pub token Quoted = r#""([^\x00-\x1F"\\]|\\[bfnrt/"\\]|\\u[[:xdigit:]]{4})*""#;

        pub sort Json {
            Null   = "null";
            Bool   = Bool;
            Number = Number;
            String = Quoted;
            Array  = "[" ["\n" {Json ",\n"}+] "\n]";
            Object = "{" ["\n" {Entry ",\n"}+] "\n}";
            EmptyArray  = "[" "]";
            EmptyObject = "{" "}";
        }
        pub sort Entry { Pair = Quoted ": " Json; }
    }
}

const KEYS: [&str; 16] = [
    "id",
    "name",
    "created_at",
    "updated_at",
    "owner",
    "is_public",
    "description",
    "tags",
    "parent_id",
    "seat_category",
    "amount",
    "currency",
    "venue_code",
    "logo",
    "subtitle",
    "topic_ids",
];
const WORDS: [&str; 12] = [
    "こんにちは",
    "世界",
    "ありがとう",
    "привет",
    "мир",
    "naïve",
    "café",
    "😀",
    "the",
    "http://example.com/a",
    "και",
    "مرحبا",
];

/// The kinds of document.
pub const KINDS: [&str; 3] = ["numbers", "keys", "strings"];

/// About `size` bytes of the kind with this name, if there is one.
pub fn document(name: &str, size: usize) -> Option<String> {
    match name {
        "numbers" => Some(array(size, outline)),
        "keys" => Some(array(size, |random| record(random, 2))),
        "strings" => Some(array(size, message)),
        _ => None,
    }
}

fn array(size: usize, element: impl Fn(&mut Random) -> String) -> String {
    let (mut random, mut text) = (Random(1), "[".to_owned());
    while text.len() < size {
        text += &(element(&mut random) + ",\n");
    }
    text + "null]\n"
}

fn outline(random: &mut Random) -> String {
    let mut point = || format!("[{}, {}]", random.below(1 << 40) as f64 / -7e9, random.below(1 << 30) as f64 / 1e7);
    format!("[{}]", Vec::from_iter((0..50).map(|_| point())).join(", "))
}

fn record(random: &mut Random, depth: usize) -> String {
    let first = random.below(KEYS.len());
    let members = (first..first + 8).map(|key| {
        let value = match random.below(if depth == 0 { 5 } else { 6 }) {
            0 => "null".to_owned(),
            1 => (random.below(2) == 0).to_string(),
            2 => random.below(1 << 30).to_string(),
            3 => format!("\"{}-{}\"", random.pick(&KEYS), random.below(1000)),
            4 => format!(
                "[{}]",
                Vec::from_iter((0..random.below(4)).map(|_| random.below(100_000).to_string())).join(", ")
            ),
            _ => record(random, depth - 1),
        };
        format!("\n    \"{}\": {value}", KEYS[key % KEYS.len()])
    });
    format!("{{{}\n}}", Vec::from_iter(members).join(","))
}

fn message(random: &mut Random) -> String {
    let mut sentence =
        |most: usize| Vec::from_iter((0..1 + random.below(most)).map(|_| *random.pick(&WORDS))).join(" ");
    format!(
        r#"{{"user": "{}", "text": "{}\n{}", "place": "{}"}}"#,
        sentence(3),
        sentence(30),
        sentence(10),
        sentence(5)
    )
}
