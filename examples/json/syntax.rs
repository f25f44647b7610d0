//! The grammar of JSON.

use conctype::{concrete, conctype};

conctype! {
    #![module(crate::syntax)]
    #![deterministic]
    #![whitespace(r"[ \n\r\t]")]

    /// A token keeps its text, so a number is never rounded.
    pub token Number = r"(?x)  -?  (0 | [1-9][0-9]*)  (\.[0-9]+)?  ([Ee][-+]?[0-9]+)?";
    /// A string as it was written, with its quotes and escapes.
    pub token Quoted = r#"(?x)  "  ( [^\x00-\x1F"\\] | \\[bfnrt/"\\] | \\u[[:xdigit:]]{4} )*  ""#;

    /// A value. Where one is too long for its line, each `\n` and `@soft` breaks, and `[ … ]` indents.
    #[quote(json)]
    pub sort Value {
        Null   = "null";
        Bool   = Bool;
        Number = Number;
        String = Quoted;
        Array  = "[" [@soft {Value ",\n"}*] @soft "]";
        Object = "{" [@soft {Member ",\n"}*] @soft "}";
    }

    /// A key and its value.
    pub sort Member { Pair = Quoted ": " Value; }
}

#[concrete]
pub fn describe(value: &Value) -> String {
    match value {
        json!(null) | json!(#(_: Bool)) => value.to_string(),
        json!(#(_: Number)) => "a number".to_owned(),
        json!(#(_: Quoted)) => "a string".to_owned(),
        json!([]) => "an empty array".to_owned(),
        json!([#_]) => "an array of one value".to_owned(),
        json!([#..values]) => format!("an array of {} values", values.len()),
        json!({}) => "an empty object".to_owned(),
        json!({ #key: #_ }) => format!("an object whose only key is {key}"),
        json!({ #..members }) => format!("an object of {} members", members.len()),
    }
}
