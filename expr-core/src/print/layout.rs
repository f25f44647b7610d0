//! Breaks one line into several, in linear time.

use super::line::Mark;
use unicode_width::UnicodeWidthStr;

const INDENT: usize = 4;
/// Keeps the text of a very deep tree from growing with the square of its depth.
const MAX_INDENT: usize = 1024;

/// `marks` are in order, with their offsets in `line`.
pub(super) fn lay_out(line: &str, marks: &[(usize, Mark)], width: usize, blank: &str) -> String {
    let needed = widths_needed(line, marks);
    let mut out = String::with_capacity(line.len());
    let (mut written, mut column, mut depth) = (0, 0, 0);
    // Indentation waits for text, so that an empty line stays empty.
    let mut indentation = 0;
    let mut broken = Vec::new();
    // A line that holds only an empty field is used for what follows it.
    let mut is_vacant = false;
    for (index, &(offset, mark)) in marks.iter().enumerate() {
        if written < offset {
            out += &blank.repeat(std::mem::take(&mut indentation));
            out += &line[written..offset];
            column += line[written..offset].width();
            (written, is_vacant) = (offset, false);
        }
        match mark {
            Mark::Open => broken.push(broken.last() != Some(&false) && column + needed[index] > width),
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
        }
    }
    if written < line.len() {
        out += &blank.repeat(indentation);
        out += &line[written..];
    }
    out
}

/// For each `Open`, the columns from there to the first break after its `Close`.
fn widths_needed(line: &str, marks: &[(usize, Mark)]) -> Vec<usize> {
    let mut needed = vec![0; marks.len()];
    // Columns count from the end of the line.
    let (mut end, mut column, mut next_break) = (line.len(), 0, 0);
    let mut stops = Vec::new();
    for (index, &(offset, mark)) in marks.iter().enumerate().rev() {
        column += line[offset..end].width();
        end = offset;
        match mark {
            Mark::Break => next_break = column,
            Mark::Close => stops.push(next_break),
            Mark::Open => needed[index] = column - stops.pop().unwrap_or(0),
            Mark::Indent | Mark::Dedent | Mark::Empty => {}
        }
    }
    needed
}
