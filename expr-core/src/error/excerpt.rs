//! Shows one line of a text, with a caret.

use std::ops::Range;
use unicode_width::UnicodeWidthChar;

/// Where `text` starts, after any byte-order mark.
pub fn text_start(text: &str) -> usize {
    if text.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 }
}

/// Where the line that holds `offset` starts. A byte-order mark is not part of the first.
pub(super) fn line_start(text: &str, offset: usize) -> usize {
    let bytes = text.as_bytes();
    let is_inside_crlf = offset > 0 && matches!(bytes[offset - 1..], [b'\r', b'\n', ..]);
    let mut start = offset - usize::from(is_inside_crlf);
    while start > 0 && !matches!(bytes[start - 1], b'\n' | b'\r') {
        start -= 1;
    }
    start.max(text_start(text))
}

/// How many characters of a long line are shown on each side of the fault.
const CONTEXT: usize = 80;

/// Two lines: that of `text` which holds `span`, behind `label`, and carets under the span.
pub fn excerpt(text: &str, span: Range<usize>, label: &str) -> String {
    let line = line_start(text, text.floor_char_boundary(span.start));
    let start = text.floor_char_boundary(span.start).max(line);
    let mut before = text[line..start].trim_end_matches('\r').chars();
    let mut shown = String::new();
    for _ in 0..CONTEXT + 1 {
        if let Some(c) = before.next_back() {
            shown.insert(0, c);
        }
    }
    if shown.chars().count() > CONTEXT {
        shown.insert(0, '…');
    }

    // Tabs are copied, so the caret is right whatever their width.
    let visible = |c: char| if c.is_control() && c != '\t' { '\u{fffd}' } else { c };
    let width = |c: char| visible(c).width().unwrap_or(1);
    let (mut source, mut padding) = (String::new(), String::new());
    for c in shown.chars() {
        source.push(visible(c));
        padding += &if c == '\t' { "\t".to_owned() } else { " ".repeat(width(c)) };
    }
    let (mut end, mut carets) = (start, 0);
    for (count, c) in text[start..].chars().enumerate() {
        if c == '\n' || c == '\r' {
            break;
        } else if count == CONTEXT {
            source.push('…');
            break;
        }
        source.push(visible(c));
        end += c.len_utf8();
        carets += if end <= span.end { width(c) } else { 0 };
    }
    let carets = "^".repeat(carets.max(1));
    format!("{label} | {source}\n{} | {padding}{carets}", " ".repeat(label.len()))
}
