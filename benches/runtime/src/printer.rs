//! A hand-written recursive printer, which gives the same text as the generated `Display`.

use crate::Expr;
use std::fmt::{Display, Formatter, Result};

pub struct ByHand<'a>(pub &'a Expr);

impl Display for ByHand<'_> {
    fn fmt(&self, f: &mut Formatter) -> Result {
        write(f, self.0, 0, false)
    }
}

/// `level` is the loosest that may stand here, and `is_followed` tells whether an operator comes next.
fn write(f: &mut Formatter, expr: &Expr, level: u8, is_followed: bool) -> Result {
    let (left, operator, right, own) = match expr {
        Expr::Int(value) => return value.fmt(f),
        Expr::Bool(value) => return value.fmt(f),
        Expr::Var(name) => return f.write_str(name),
        Expr::Neg(operand) => {
            f.write_str("-")?;
            return write(f, operand, 4, is_followed);
        }
        Expr::If(..) | Expr::Let(..) if is_followed => return enclose(f, expr),
        Expr::If(test, yes, no) => {
            for (keyword, part) in [("if ", test), (" then ", yes), (" else ", no)] {
                f.write_str(keyword)?;
                write(f, part, 0, false)?;
            }
            return Ok(());
        }
        Expr::Let(name, value, body) => {
            f.write_str("let ")?;
            f.write_str(name)?;
            f.write_str(" = ")?;
            write(f, value, 0, false)?;
            f.write_str(" in ")?;
            return write(f, body, 0, false);
        }
        Expr::Mul(left, right) => (left, " * ", right, 3),
        Expr::Div(left, right) => (left, " / ", right, 3),
        Expr::Add(left, right) => (left, " + ", right, 2),
        Expr::Sub(left, right) => (left, " - ", right, 2),
        Expr::Lt(left, right) => (left, " < ", right, 1),
        Expr::Eq(left, right) => (left, " == ", right, 1),
    };
    if own < level {
        return enclose(f, expr);
    }
    write(f, left, own.max(2), true)?;
    f.write_str(operator)?;
    write(f, right, own + 1, is_followed)
}

fn enclose(f: &mut Formatter, expr: &Expr) -> Result {
    f.write_str("(")?;
    write(f, expr, 0, false)?;
    f.write_str(")")
}
