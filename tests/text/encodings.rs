//! `parse_bytes` and `decode`.

use crate::{Expr, parse};
use conctype::{ErrorKind, decode, parse_bytes};

const TEXT: &str = "café +\r\n\"😀\"";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn utf8_and_marked_utf16_give_one_tree() {
    let marked = format!("\u{feff}{TEXT}");
    for bytes in [TEXT.into(), utf16(&marked, u16::to_le_bytes), utf16(&marked, u16::to_be_bytes), marked.into()] {
        assert_eq!(parse_bytes(&bytes), Ok(parse(TEXT)));
    }
}

#[test]
fn any_other_encoding_is_named() {
    let utf32 = "\u{feff}1".chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
    let cases = [
        (b"caf\xe9 + 1".to_vec(), "Latin-1"),
        (utf16("1 + 2", u16::to_le_bytes), "UTF-16 with no byte-order mark"),
        (utf32, "UTF-32"),
        (b"\xff\xfe1\0+".to_vec(), "middle of a UTF-16 character"),
        (b"\xff\xfe\x00\xd81\0".to_vec(), "surrogate"),
    ];
    for (bytes, cause) in cases {
        let error = parse_bytes::<Expr>(&bytes).unwrap_err();
        assert!(error.kind() == ErrorKind::Encoding && error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn spans_count_bytes_of_the_decoded_text() {
    let bytes = utf16("\u{feff}é + ]", u16::to_le_bytes);
    assert_eq!(&decode(&bytes).unwrap()[parse_bytes::<Expr>(&bytes).unwrap_err().span()], "]");
}
