//! Shows one line of a text, with a caret.

use std::ops::Range;
use unicode_width::UnicodeWidthChar;

/// Where the line that holds `offset` starts. A byte-order mark is not part of the first.
pub(super) fn line_start(text: &str, offset: usize) -> usize {
    let first = if text.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 };
    let before = &text[..offset];
    let before = before.strip_suffix('\r').filter(|_| text[offset..].starts_with('\n')).unwrap_or(before);
    before.rfind(['\n', '\r']).map_or(first, |end| end + 1)
}

/// How many characters of a long line are shown on each side of the fault.
const CONTEXT: usize = 80;

/// Two lines: that of `text` which holds `span`, behind `label`, and carets under the span.
pub fn excerpt(text: &str, span: Range<usize>, label: &str) -> String {
    let line = line_start(text, text.floor_char_boundary(span.start));
    let start = text.floor_char_boundary(span.start).max(line);
    let rest = text[start..].split(['\n', '\r']).next().unwrap_or_default();

    let before = text[line..start].trim_end_matches('\r');
    let before =
        before.char_indices().nth_back(CONTEXT).map_or(before.to_owned(), |(i, _)| format!("…{}", &before[i..]));
    let shown = rest.char_indices().nth(CONTEXT).map_or(rest, |(i, _)| &rest[..i]);
    let ellipsis = if shown.len() < rest.len() { "…" } else { "" };

    // Tabs are copied, so the caret is right whatever their width.
    let visible = |c: char| if c.is_control() && c != '\t' { '\u{fffd}' } else { c };
    let width = |c: char| visible(c).width().unwrap_or(1);
    let padding: String = before.chars().map(|c| if c == '\t' { c.into() } else { " ".repeat(width(c)) }).collect();
    let marked = &shown[..shown.floor_char_boundary(span.end.saturating_sub(start))];
    let carets = "^".repeat(marked.chars().map(width).sum::<usize>().max(1));
    let source: String = before.chars().chain(shown.chars()).map(visible).collect();
    format!("{label} | {source}{ellipsis}\n{} | {padding}{carets}", " ".repeat(label.len()))
}
