//! Grammars that no parser could serve are refused, on the name at fault.

use crate::support::language::Dynamic;

#[test]
fn the_cause_is_named_once() {
    for (source, at, cause) in [
        (r#"sort S { P = Loop; } sort Loop { Q = "a" Loop; }"#, "Loop {", "`Loop` derives no sentence"),
        (r#"sort A { X = "x"; P = B; } sort B { Q = Int* A Int?; }"#, "P =", "`A` derives itself through `P` and `B`"),
        (r#"sort S { P = Item+; } sort Item { Q = Int?; }"#, "P =", "`P` repeats `Item`, which can be empty"),
        (r#"sort S { P = Int !"a" " a"; }"#, "P =", "`P` needs `a` just where its `!` forbids it"),
        (r#"sort S { P = (!"a" !"b" "a" Int)?; }"#, "P =", "`P` needs `a` just where its `!` forbids it"),
        (r#"sort S { N = Int; left { P = "-" S; } }"#, "P =", "move it to a `prefix` level"),
        (r#"token T = r"a|b*"; sort S { P = T; }"#, "a|b*", "`T` matches the empty text"),
        (r##"#![line_comment("--")] sort S { P = "-- " Int; }"##, "\"-- ", "`--` starts a comment"),
    ] {
        let errors = Dynamic::try_new(source).err().unwrap_or_else(|| panic!("{source} is accepted"));
        let [error] = &errors[..] else { panic!("{errors:?}") };
        assert!(source[error.place..].starts_with(at) && error.message.contains(cause), "{error:?}");
    }
}

#[test]
fn a_ban_that_something_can_come_after_is_accepted() {
    let language = Dynamic::new(r#"sort S { P = !"a" Int? "a"; }"#);
    assert_eq!(language.show("1 a"), "P(1)");
    assert_eq!(language.show("a"), "1:1: expected an integer, found `a`");
}
