//! A first look: declare a language, quote it, splice into it, match on it and evaluate it.
//!
//! The idea is from Annika Aasa, *User Defined Syntax*, PhD thesis, Chalmers University of
//! Technology and University of Göteborg, 1992.
//!
//! ```text
//! cargo run --example tour
//! ```

use conctype::{Ident, concrete, conctype, quoted};
use std::io::{self, Write};

// One declaration gives the enum `Expr`, its parser, its printer and the macro `expr!`.
conctype! {
    /// Arithmetic with local names.
    sort Expr {
        Num = Int;
        Var = Ident;
        _   = "(" Expr ")";
        // Levels of precedence, tightest first.
        left   { Mul = Expr " * " Expr; }
        left   { Add = Expr " + " Expr; Sub = Expr " - " Expr; }
        prefix { Let = "let " Ident " = " Expr " in " Expr; }
    }
}

/// The value of `e`, unless a name is unbound or a result overflows.
///
/// There is no `_` arm. Delete one of these, and the compiler names the case that is missing.
#[concrete]
fn eval(e: &Expr, scope: &[(&Ident, i64)]) -> Option<i64> {
    match e {
        expr!(#(n: Int)) => Some(*n),
        expr!(#(x: Ident)) => scope.iter().rfind(|(name, _)| *name == x).map(|(_, value)| *value),
        expr!(#a * #b) => eval(a, scope)?.checked_mul(eval(b, scope)?),
        expr!(#a + #b) => eval(a, scope)?.checked_add(eval(b, scope)?),
        expr!(#a - #b) => eval(a, scope)?.checked_sub(eval(b, scope)?),
        expr!(let #x = #value in #body) => eval(body, &[scope, &[(x, eval(value, scope)?)]].concat()),
    }
}

#[concrete]
fn tour(out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "1. Quote. The compiler parses the text, and leaves an ordinary enum.")?;
    let program = expr!(let x = 2 in x + 3);
    writeln!(out, "   {program}")?;
    writeln!(out, "   {program:?}")?;
    let angled = quoted!(expr!< let x = 2 in x + 3 >);
    writeln!(out, "   `expr!< … >` gives the same tree: {}", angled == program)?;

    writeln!(out, "\n2. Splice. A tree goes in whole, and the printer adds the parentheses that it needs.")?;
    let seven = 7;
    let spliced = expr!(#program * #seven);
    writeln!(out, "   #program * #seven  is  {spliced}")?;

    writeln!(out, "\n3. Match. Patterns are in the same syntax, and nest to any depth.")?;
    if let expr!(let #name = #value in #_ + #rest) = &program {
        writeln!(out, "   let #name = #value in #_ + #rest  finds  name: {name}, value: {value}, rest: {rest}")?;
    }

    writeln!(out, "\n4. Evaluate, with one such pattern for each production.")?;
    for e in [&program, &spliced] {
        writeln!(out, "   {e}  gives  {}", show(eval(e, &[])))?;
    }

    writeln!(out, "\n5. Parse. The same grammar reads text while the program runs.")?;
    for text in ["let x=2 in ((x*x)+1)", "let x = 2 in x + * 3"] {
        match text.parse::<Expr>() {
            Ok(e) => writeln!(out, "   {text}  is  {e}  and gives  {}", show(eval(&e, &[])))?,
            Err(error) => writeln!(out, "   {}", error.render("input", text).replace('\n', "\n   "))?,
        }
    }
    Ok(())
}

fn show(value: Option<i64>) -> String {
    value.map_or("no value".to_owned(), |n| n.to_string())
}

fn main() -> io::Result<()> {
    tour(&mut io::stdout())
}

#[cfg(test)]
#[path = "support/round_trip.rs"]
mod round_trip;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_step_shows_its_result() {
        let mut out = Vec::new();
        tour(&mut out).unwrap();
        let out = String::from_utf8(out).unwrap();
        let results: Vec<_> = out.lines().filter_map(|line| line.strip_prefix("   ")).collect();
        let wanted = [
            "let x = 2 in x + 3",
            r#"Let("x", Num(2), Add(Var("x"), Num(3)))"#,
            "`expr!< … >` gives the same tree: true",
            "#program * #seven  is  (let x = 2 in x + 3) * 7",
            "let #name = #value in #_ + #rest  finds  name: x, value: 2, rest: 3",
            "let x = 2 in x + 3  gives  5",
            "(let x = 2 in x + 3) * 7  gives  35",
            "let x=2 in ((x*x)+1)  is  let x = 2 in x * x + 1  and gives  5",
            "input:1:18: expected an expression, found `*`",
            "1 | let x = 2 in x + * 3",
            "  |                  ^",
        ];
        assert_eq!(results, wanted);
    }

    #[test]
    fn the_innermost_binding_wins_and_ends_with_its_body() {
        assert_eq!(eval(&expr!(let x = 1 in (let x = x + 9 in x) - x), &[]), Some(9));
        assert_eq!(eval(&expr!((let x = 1 in x) + x), &[]), None);
    }

    #[test]
    fn overflow_has_no_value() {
        assert_eq!(eval(&expr!(#(i64::MAX) + 1), &[]), None);
    }

    #[test]
    fn samples_print_and_parse_back() {
        round_trip::check::<Expr>();
    }
}
