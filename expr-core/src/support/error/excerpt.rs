//! Shows the lines of a text that hold a fault, with carets under it.

use crate::support::wording::is_unsafe_to_show;
use std::ops::Range;
use unicode_width::UnicodeWidthChar;

/// Where `text` starts, after any byte-order mark.
#[inline]
pub fn text_start(text: &str) -> usize {
    if text.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 }
}

/// Where the line that holds `offset` starts. A byte-order mark is not part of the first.
pub fn line_start(text: &str, offset: usize) -> usize {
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

/// How many lines of a span are shown. Past that, `…` stands for those before the last.
const MAX_LINES: usize = 4;

/// Each line of `text` that `span` touches, with carets under the span. The lines are numbered from
/// `first_number`, if that is given.
pub fn excerpt(text: &str, span: Range<usize>, first_number: Option<usize>) -> String {
    let bytes = text.as_bytes();
    let first = text.floor_char_boundary(span.start);
    let mut starts = vec![(0, first)];
    let mut count = 1;
    for offset in first + 1..span.end.min(text.len()) {
        if bytes[offset - 1] == b'\n' || (bytes[offset - 1] == b'\r' && bytes[offset] != b'\n') {
            if count >= MAX_LINES {
                starts.truncate(MAX_LINES - 2);
            }
            starts.push((count, offset));
            count += 1;
        }
    }
    let label = |line: usize| first_number.map_or(String::new(), |first| (first + line).to_string());
    let width = label(count - 1).len();
    let mut lines = Vec::new();
    for (index, &(line, mut start)) in starts.iter().enumerate() {
        if line > index {
            lines.push(format!("{:width$} | …", ""));
        }
        if line > 0 {
            start = span.end.min(text.len() - text[start..].trim_start_matches([' ', '\t']).len());
        }
        let (source, carets) = marked_line(text, start..span.end);
        lines.push(format!("{:>width$} | {source}", label(line)));
        if line == 0 || !source.trim().is_empty() {
            lines.push(format!("{:width$} | {carets}", ""));
        }
    }
    lines.join("\n")
}

/// The line on which `span` starts, and the line of carets that goes under it.
fn marked_line(text: &str, span: Range<usize>) -> (String, String) {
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
    let visible = |c: char| if is_unsafe_to_show(c) && c != '\t' { '\u{fffd}' } else { c };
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
    (source, padding + &"^".repeat(carets.max(1)))
}
