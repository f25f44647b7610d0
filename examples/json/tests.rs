#[path = "../support/files.rs"]
mod files;
#[path = "../support/round_trip.rs"]
mod round_trip;

use crate::syntax::{Value, json};
use crate::{MAX_LAYOUT_DEPTH, check, format, format_sorted, keys};
use files::outcome;

const PLANETS: &str = include_str!("planets.json");
const PLANETS_LAID_OUT: &str = r#"{
    "star": "Sun",
    "planets": [
        {"name": "Venus", "mass": 4.87e24, "moons": []},
        {"name": "Earth", "mass": 5.97e24, "moons": ["Moon"]},
        {
            "name": "Neptune",
            "mass": 1.02e26,
            "moons": ["Triton", "Nereid", "Naiad", "Thalassa", "Despina"],
            "predicted by": "Le Verrier",
            "lieu": "Observatoire de Paris, Île-de-France"
        }
    ],
    "complete": false
}
"#;

#[test]
fn the_layout_is_the_same_however_a_file_was_saved() {
    files::check_every_way_to_save(format, PLANETS, PLANETS_LAID_OUT);
    assert_eq!(outcome(format, PLANETS_LAID_OUT).unwrap(), PLANETS_LAID_OUT);
}

#[test]
fn only_white_space_changes() {
    let text = r#"{"k":[-0,1.0E+400,123456789012345678901234567890],"k":"\u00e9\/é\ud800"}"#;
    assert_eq!(outcome(format, text).unwrap().split_whitespace().collect::<String>(), text);
}

#[test]
fn a_valid_document_is_described() {
    for (text, description) in [
        ("null", "null"),
        (" false ", "false"),
        ("-1e5", "a number"),
        (r#""""#, "a string"),
        ("[]", "an empty array"),
        ("[[1, 2]]", "an array of one value"),
        ("[1, 2]", "an array of 2 values"),
        ("{}", "an empty object"),
        (r#"{"a": 1}"#, r#"an object whose only key is "a""#),
        (PLANETS, "an object of 3 members"),
    ] {
        assert_eq!(outcome(check, text).unwrap(), format!("valid JSON: {description}\n"));
    }
}

#[test]
fn what_is_nearly_json_is_refused_where_it_goes_wrong() {
    for (text, column) in [
        ("", 1),
        ("[1, 2,]", 7),
        ("[01]", 3),
        ("[1.]", 3),
        ("[+1]", 2),
        ("[NaN]", 2),
        ("[True]", 2),
        ("{a: 1}", 2),
        ("['a']", 2),
        ("[\u{a0}]", 2),
        ("1 // one", 3),
        ("{} {}", 4),
    ] {
        let message = outcome(check, text).unwrap_err();
        assert!(message.starts_with(&format!("test:1:{column}: ")) && message.contains("^\nhelp: "), "{message}");
    }
    for string in ["\"a\tb\"", r#""\x41""#, r#""\u12""#, r#""open"#] {
        assert!(outcome(check, string).is_err(), "{string}");
    }
}

#[test]
fn every_error_is_shown_and_speaks_of_values() {
    let first = "test:1:5: expected `,` or `]`, found `2`\n1 | [[1 2],\n  |     ^\nhelp: insert `,`";
    let second = "test:2:9: expected a value, found `]`\n2 | 3, 4, 5,]\n  |         ^\nhelp: insert a number";
    assert_eq!(outcome(format, "[[1 2],\r\n3, 4, 5,]").unwrap_err(), format!("{first}\n\n{second}"));
}

#[test]
fn keys_are_sorted_at_every_depth() {
    let document = json!({"b": [{"z": 1, "y": 2}], "a!": 3, "a": 4});
    assert_eq!(keys::sort(&document), json!({"a": 4, "a!": 3, "b": [{"y": 2, "z": 1}]}));
}

#[test]
fn keys_are_sorted_by_what_they_stand_for() {
    let sorted = outcome(format_sorted, r#"{"b": 1, "\u0062": 2, "b": 3, "A": 4, "\\": 5, "\n": 6}"#).unwrap();
    assert_eq!(sorted.trim_end(), r#"{"\n": 6, "A": 4, "\\": 5, "b": 1, "\u0062": 2, "b": 3}"#);
}

#[test]
fn any_depth_is_checked_but_not_laid_out() {
    let nested = |depth| "[".repeat(depth) + &"]".repeat(depth);
    assert_eq!(outcome(check, nested(100_000)).unwrap(), "valid JSON: an array of one value\n");
    assert_eq!(outcome(format_sorted, nested(MAX_LAYOUT_DEPTH)).unwrap().matches('[').count(), MAX_LAYOUT_DEPTH);
    assert!(outcome(format, nested(MAX_LAYOUT_DEPTH + 1)).unwrap_err().contains("limit"));
}

#[test]
fn a_closed_pipe_ends_the_run() {
    files::check_closed_pipe(format, PLANETS);
    files::check_closed_pipe(check, PLANETS);
}

#[test]
fn samples_print_and_parse_back() {
    round_trip::check::<Value>();
}
