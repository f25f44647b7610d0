//! Lays a program out, and puts its comments back.
//!
//! A tree has no comments, but it has spans. The new text parses to the same tree, so the spans of
//! the two say where each phrase has gone, and the comments follow them there.

use crate::syntax::{Compound, Declaration, Expr, Heading, Program, Statement, Type, Variables};
use conctype::{Term, pretty};
use std::iter;
use std::ops::Range;

pub const WIDTH: usize = 80;

/// `program` is the tree of `text`.
pub fn with_comments(program: &Program, text: &str) -> String {
    let code = pretty(program, WIDTH) + "\n";
    let moved: Program = code.parse().expect("a tree that came from a text prints as one");
    // From an offset in `text` to one in `code`.
    let mut moves: Vec<_> = iter::zip(edges(program), edges(&moved)).chain([(text.len(), code.len())]).collect();
    moves.sort_unstable();

    let mut out = String::new();
    let (mut written, mut last_comment_end, mut follows_code) = (0, 0, false);
    for comment in comments(text) {
        let gap = &text[last_comment_end..comment.start];
        follows_code = match gap.rsplit_once(['\n', '\r']) {
            Some((_, before)) => !before.trim().is_empty(),
            None => follows_code || !gap.trim().is_empty(),
        };
        last_comment_end = comment.end;

        // The comment goes somewhere between the edges that it stood between.
        let next = moves.partition_point(|&(old, _)| old <= comment.start);
        let from = moves[..next].last().map_or(0, |&(_, new)| new).max(written);
        let to = moves[next].1.max(from);
        let at = if follows_code {
            code[from..to].find('\n').map_or(to, |line_end| from + line_end)
        } else {
            code[from..to].rfind('\n').map_or(to, |line_end| to - code[from + line_end..to].trim_start().len())
        };
        out += &code[written..at];
        written = at;
        add(&mut out, &text[comment].replace("\r\n", "\n").replace('\r', "\n"), &code[at..]);
    }
    out + &code[written..]
}

/// At the start of a line a comment takes that line for itself; elsewhere it needs only blanks.
fn add(out: &mut String, comment: &str, code_to_come: &str) {
    let before = out.trim_end_matches(' ');
    let indentation = " ".repeat(out.len() - before.len());
    if before.is_empty() || before.ends_with('\n') {
        *out += &format!("{comment}\n{indentation}");
    } else {
        let left = if indentation.is_empty() { " " } else { "" };
        let right = if code_to_come.starts_with([' ', '\n', ';', ',', '.', ')']) { "" } else { " " };
        *out += &format!("{left}{comment}{right}");
    }
}

/// Where each phrase starts and ends.
fn edges(program: &Program) -> impl Iterator<Item = usize> {
    iter::once(program.span())
        .chain(program.descendants().map(Variables::span))
        .chain(program.descendants().map(Declaration::span))
        .chain(program.descendants().map(Type::span))
        .chain(program.descendants().map(Heading::span))
        .chain(program.descendants().map(Compound::span))
        .chain(program.descendants().map(Statement::span))
        .chain(program.descendants().map(Expr::span))
        .flat_map(|span| [span.start, span.end])
}

/// SubPascal has no strings, so outside a comment every `{` and `(*` opens one.
fn comments(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    iter::from_fn(move || {
        let (start, open, close) = text[end..].match_indices(['{', '(']).find_map(|(offset, _)| {
            let mut kinds = [("{", "}"), ("(*", "*)")].into_iter();
            kinds
                .find(|(open, _)| text[end + offset..].starts_with(open))
                .map(|(open, close)| (end + offset, open, close))
        })?;
        let inside = start + open.len();
        end = inside + text[inside..].find(close)? + close.len();
        Some(start..end)
    })
}
