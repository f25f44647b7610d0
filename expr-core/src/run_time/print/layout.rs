//! Breaks one line into several, in linear time.

use super::line::Mark;
use unicode_width::UnicodeWidthStr;

const INDENT: usize = 4;
/// Keeps the text of a very deep tree from growing with the square of its depth.
const MAX_INDENT: usize = 1024;

/// Breaks `line` so that it fits `width`. `marks` are in order, each with its offset in `line`.
pub(super) fn lay_out(line: &str, marks: &[(usize, Mark)], width: usize, blank: &str) -> String {
    let needed = widths_needed(line, marks);
    let mut out = String::with_capacity(line.len());
    let (mut written, mut column, mut depth) = (0, 0, 0);
    // Indentation waits for text, so that an empty line stays empty.
    let mut indentation = 0;
    let mut broken = Vec::new();
    // A line that holds only an empty field is vacant, and the next break uses it again.
    let mut is_vacant = false;
    for (index, &(offset, mark)) in marks.iter().enumerate() {
        if written < offset {
            out += &blank.repeat(std::mem::take(&mut indentation));
            out += &line[written..offset];
            // A token can hold line breaks.
            column = match line[written..offset].rsplit_once('\n') {
                Some((_, last_line)) => last_line.width(),
                None => column + line[written..offset].width(),
            };
            (written, is_vacant) = (offset, false);
        }
        match mark {
            Mark::Open => {
                broken.push(broken.last() != Some(&false) && needed[index].is_none_or(|needed| column + needed > width))
            }
            Mark::Close => _ = broken.pop(),
            Mark::Indent => depth += 1,
            Mark::Dedent => depth -= 1,
            Mark::Empty => is_vacant = out.ends_with('\n'),
            Mark::Break if is_vacant || broken.last() == Some(&true) => {
                if !std::mem::take(&mut is_vacant) {
                    out.push('\n');
                }
                indentation = MAX_INDENT.min(depth * INDENT);
                (written, column) = (offset + blank.len(), indentation);
            }
            Mark::Break => {}
            Mark::Forced => {
                out.push('\n');
                indentation = MAX_INDENT.min(depth * INDENT);
                (written, column) = (offset + 1, indentation);
            }
        }
    }
    if written < line.len() {
        out += &blank.repeat(indentation);
        out += &line[written..];
    }
    out
}

/// For each `Open`, the columns from there to the first break after its `Close`; `None` if the
/// production holds a forced break, and so cannot fit on one line.
fn widths_needed(line: &str, marks: &[(usize, Mark)]) -> Vec<Option<usize>> {
    let mut needed = vec![None; marks.len()];
    // Columns count from the end of the line.
    let (mut end, mut column, mut next_break) = (line.len(), 0, 0);
    let (mut stops, mut forced) = (Vec::new(), 0);
    for (index, &(offset, mark)) in marks.iter().enumerate().rev() {
        column += line[offset..end].width();
        end = offset;
        match mark {
            Mark::Break => next_break = column,
            Mark::Forced => (next_break, forced) = (column, forced + 1),
            Mark::Close => stops.push((next_break, forced)),
            Mark::Open => needed[index] = stops.pop().filter(|stop| stop.1 == forced).map(|stop| column - stop.0),
            Mark::Indent | Mark::Dedent | Mark::Empty => {}
        }
    }
    needed
}
