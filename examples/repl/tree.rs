//! Draws a syntax tree.

use crate::cli::Output;
use conctype::concrete;
use conctype::lang::{Expr, expr};
use std::io;

/// The deepest tree to draw. Drawing recurses, and its lines grow with the depth.
pub const MAX_DEPTH: usize = 500;

pub fn draw(e: &Expr, out: &mut Output) -> io::Result<()> {
    draw_behind("", e, out)
}

/// `margin` starts every line but the first.
fn draw_behind(margin: &str, e: &Expr, out: &mut Output) -> io::Result<()> {
    let (label, children) = parts(e);
    writeln!(out, "{label}")?;
    for (index, child) in children.iter().enumerate() {
        let (branch, below) =
            if index + 1 < children.len() { ("├── ", "│   ") } else { ("└── ", "    ") };
        write!(out, "{margin}{branch}")?;
        draw_behind(&format!("{margin}{below}"), child, out)?;
    }
    Ok(())
}

#[concrete]
fn parts(e: &Expr) -> (String, Vec<&Expr>) {
    match e {
        expr!(#(n: Int)) => (format!("Num {n}"), vec![]),
        expr!(#(b: Bool)) => (format!("Bool {b}"), vec![]),
        expr!(#(x: Ident)) => (format!("Var {x}"), vec![]),
        expr!(#f #argument) => ("App".into(), vec![f, argument]),
        expr!(-#a) => ("Neg".into(), vec![a]),
        expr!(#a * #b) => ("Mul".into(), vec![a, b]),
        expr!(#a / #b) => ("Div".into(), vec![a, b]),
        expr!(#a + #b) => ("Add".into(), vec![a, b]),
        expr!(#a - #b) => ("Sub".into(), vec![a, b]),
        expr!(#a = #b) => ("Eq".into(), vec![a, b]),
        expr!(#a <> #b) => ("Ne".into(), vec![a, b]),
        expr!(#a < #b) => ("Lt".into(), vec![a, b]),
        expr!(#a <= #b) => ("Le".into(), vec![a, b]),
        expr!(#a > #b) => ("Gt".into(), vec![a, b]),
        expr!(#a >= #b) => ("Ge".into(), vec![a, b]),
        expr!(not #a) => ("Not".into(), vec![a]),
        expr!(#a and #b) => ("And".into(), vec![a, b]),
        expr!(#a or #b) => ("Or".into(), vec![a, b]),
        expr!(if #test then #yes else #no) => ("If".into(), vec![test, yes, no]),
        expr!(let #x = #value in #body) => (format!("Let {x}"), vec![value, body]),
        expr!(let rec #f = fn #x => #body in #rest) => (format!("LetRec {f} {x}"), vec![body, rest]),
        expr!(fn #x => #body) => (format!("Fn {x}"), vec![body]),
    }
}
