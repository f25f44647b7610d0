//! Puts the members of objects in order.

use crate::syntax::{Quoted, Value, json, member};
use conctype::{Term, concrete};

/// Sorts every object, at any depth. Members with equal keys keep their order.
#[concrete]
pub fn sort(document: &Value) -> Value {
    document.rewrite(|value: &Value| match value {
        json!({ #..members }) => {
            let mut members = members.to_vec();
            members.sort_by_cached_key(|member!(#key: #_)| code_units(key));
            Some(json!({ #..members }))
        }
        _ => None,
    })
}

/// What a string stands for. That is UTF-16, since an escape may be half of a surrogate pair.
fn code_units(string: &Quoted) -> Vec<u16> {
    let mut units = Vec::new();
    let mut rest = &string[1..string.len() - 1];
    while let Some((plain, escape)) = rest.split_once('\\') {
        let (unit, length) = match escape.as_bytes()[0] {
            b'u' => (u16::from_str_radix(&escape[1..5], 16).expect("the token has four digits here"), 5),
            b'b' => (0x08, 1),
            b't' => (0x09, 1),
            b'n' => (0x0a, 1),
            b'f' => (0x0c, 1),
            b'r' => (0x0d, 1),
            itself => (itself.into(), 1),
        };
        units.extend(plain.encode_utf16().chain([unit]));
        rest = &escape[length..];
    }
    units.extend(rest.encode_utf16());
    units
}
