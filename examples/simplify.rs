//! Symbolic differentiation and algebraic simplification, one line of concrete syntax to a rule.
//!
//! No rule says how to walk a tree: `normalize` applies them everywhere, until none fits.
//!
//! ```text
//! cargo run --example simplify
//! cargo run --example simplify -- "diff(x^x, x)"
//! ```

use conctype::{Binding, NormalizeError, Term, concrete, conctype};
use std::process::ExitCode;

conctype! {
    /// A real function of its variables.
    sort Expr {
        Num  = Int;
        #[var]
        Var  = Ident;
        Sin  = "sin" "(" Expr ")";
        Cos  = "cos" "(" Expr ")";
        Exp  = "exp" "(" Expr ")";
        Ln   = "ln" "(" Expr ")";
        Diff = "diff" "(" Expr ", " Ident ")";
        _    = "(" Expr ")";
        right  { Pow = Expr "^" Expr; }
        left   { Mul = Expr " * " Expr; Div = Expr " / " Expr; }
        prefix { Neg = "-" Expr; }
        left   { Add = Expr " + " Expr; Sub = Expr " - " Expr; }
    }
}

/// Pushes a `diff` one step inwards.
#[concrete]
#[rustfmt::skip]
fn calculus(e: &Expr) -> Option<Expr> {
    Some(match e {
        expr!(diff(#(x: Ident), #x))              => expr!(1),
        expr!(diff(#u, #x)) if !mentions(u, x)    => expr!(0),
        expr!(diff(-#u, #x))                      => expr!(-diff(#u, #x)),
        expr!(diff(#u + #v, #x))                  => expr!(diff(#u, #x) + diff(#v, #x)),
        expr!(diff(#u - #v, #x))                  => expr!(diff(#u, #x) - diff(#v, #x)),
        expr!(diff(#u * #v, #x))                  => expr!(diff(#u, #x) * #v + #u * diff(#v, #x)),
        expr!(diff(#u / #v, #x))                  => expr!((diff(#u, #x) * #v - #u * diff(#v, #x)) / #v^2),
        expr!(diff(#u^#n, #x)) if !mentions(n, x) => expr!(#n * #u^(#n - 1) * diff(#u, #x)),
        expr!(diff(#u^#v, #x))                    => expr!(#u^#v * diff(#v * ln(#u), #x)),
        expr!(diff(sin(#u), #x))                  => expr!(diff(#u, #x) * cos(#u)),
        expr!(diff(cos(#u), #x))                  => expr!(-diff(#u, #x) * sin(#u)),
        expr!(diff(exp(#u), #x))                  => expr!(diff(#u, #x) * exp(#u)),
        expr!(diff(ln(#u), #x))                   => expr!(diff(#u, #x) / #u),
        _ => return None,
    })
}

/// Works out one operation on numbers, unless the result is too large.
#[concrete]
#[rustfmt::skip]
fn arithmetic(e: &Expr) -> Option<Expr> {
    Some(match e {
        expr!(#(m: Int) + #(n: Int))                            => expr!(#(m.checked_add(*n)?)),
        expr!(#(m: Int) - #(n: Int)) if m >= n                  => expr!(#(m - n)),
        expr!(#(m: Int) - #(n: Int))                            => expr!(-#(n - m)),
        expr!(#(m: Int) * #(n: Int))                            => expr!(#(m.checked_mul(*n)?)),
        expr!(#(m: Int) / #(n: Int)) if m.checked_rem(*n)? == 0 => expr!(#(m / n)),
        expr!(#(m: Int) ^ #(n: Int))                            => expr!(#(m.checked_pow(u32::try_from(*n).ok()?)?)),
        _ => return None,
    })
}

/// Identities that hold wherever their left side is defined. A name that comes twice means equal subtrees.
#[concrete]
#[rustfmt::skip]
fn algebra(e: &Expr) -> Option<Expr> {
    Some(match e {
        expr!(0 + #u) | expr!(#u + 0) | expr!(#u - 0) | expr!(- -#u) => u.clone(),
        expr!(1 * #u) | expr!(#u * 1) | expr!(#u / 1) | expr!(#u^1)  => u.clone(),
        expr!(0 * #_) | expr!(#_ * 0) | expr!(0 / #_) | expr!(-0)    => expr!(0),
        expr!(sin(0)) | expr!(ln(1))                                 => expr!(0),
        expr!(cos(0)) | expr!(exp(0)) | expr!(#_^0)                  => expr!(1),
        expr!(ln(exp(#u))) | expr!(exp(ln(#u)))                      => u.clone(),
        expr!(sin(#u)^2 + cos(#u)^2)                                 => expr!(1),
        expr!(cos(#u)^2 + sin(#u)^2)                                 => expr!(1),

        expr!(0 - #u)                       => expr!(-#u),
        expr!(#u + -#v) | expr!(-#v + #u)   => expr!(#u - #v),
        expr!(#u - -#v)                     => expr!(#u + #v),
        expr!((-#u) * #v) | expr!(#u * -#v) => expr!(-#u * #v),
        expr!((-#u) / #v) | expr!(#u / -#v) => expr!(-#u / #v),

        expr!(#u - #u)                         => expr!(0),
        expr!(#u / #u)                         => expr!(1),
        expr!(#u + #u)                         => expr!(2 * #u),
        expr!(#u * #u)                         => expr!(#u^2),
        expr!(#u * #u^#n) | expr!(#u^#n * #u)  => expr!(#u^(#n + 1)),
        expr!(#(m: Int) * #u + #(n: Int) * #u) => expr!((#m + #n) * #u),

        expr!(#u * (#v * #w))                    => expr!(#u * #v * #w),
        expr!(#u * (#v / #w))                    => expr!(#u * #v / #w),
        expr!(#u * #(n: Int)) if has_variable(u) => expr!(#n * #u),
        _ => return None,
    })
}

fn mentions(e: &Expr, variable: &str) -> bool {
    e.free_vars::<Expr>().contains(variable)
}

fn has_variable(e: &Expr) -> bool {
    !e.free_vars::<Expr>().is_empty()
}

fn simplify(e: &Expr) -> Result<Expr, NormalizeError> {
    e.normalize(100_000, |e| calculus(e).or_else(|| arithmetic(e)).or_else(|| algebra(e)))
}

/// What to work out when nothing else is asked, and what that gives.
const EXERCISES: [(&str, &str); 8] = [
    ("(x + 0) * 1 + (y - y) * z", "x"),
    ("diff(x^3 + 2 * x^2 + 5, x)", "3 * x^2 + 4 * x"),
    ("diff(diff(x^4, x), x)", "12 * x^2"),
    ("diff(x * y^2, y)", "2 * x * y"),
    ("diff(sin(x) * cos(x), x)", "cos(x)^2 - sin(x)^2"),
    ("diff(sin(x) / cos(x), x)", "1 / cos(x)^2"),
    ("diff(exp(-x^2), x)", "-2 * x * exp(-x^2)"),
    ("diff(x^x, x)", "x^x * (ln(x) + 1)"),
];

fn solve(text: &str) -> Result<String, String> {
    let e = text.parse::<Expr>().map_err(|error| error.render("argument", text))?;
    Ok(format!("{e}  =  {}", simplify(&e).map_err(|error| error.to_string())?))
}

fn main() -> ExitCode {
    let mut texts: Vec<String> = std::env::args_os().skip(1).map(|arg| arg.to_string_lossy().into_owned()).collect();
    if texts.is_empty() {
        texts.extend(EXERCISES.map(|(text, _)| text.to_owned()));
    }
    for text in texts {
        match solve(&text) {
            Ok(equation) => println!("{equation}"),
            Err(message) => {
                eprintln!("{message}");
                return ExitCode::FAILURE;
            }
        }
    }
    ExitCode::SUCCESS
}

#[cfg(test)]
mod tests {
    use super::*;
    use conctype::{print, sample};

    #[test]
    fn the_exercises_have_their_answers() {
        for (text, answer) in EXERCISES {
            assert_eq!(solve(text).unwrap(), format!("{text}  =  {answer}"));
        }
    }

    #[test]
    fn numbers_too_large_are_left_as_they_are() {
        assert_eq!(solve("x * 2^64 * 3 / 0").unwrap(), "x * 2^64 * 3 / 0  =  3 * x * 2^64 / 0");
    }

    #[test]
    fn samples_print_and_parse_back_and_lose_every_diff() {
        for seed in 0..200 {
            let e: Expr = sample(seed, 15);
            let simple = simplify(&e).unwrap();
            assert!(!simple.descendants().any(|part| matches!(part, Expr::Diff(..))), "{simple}");
            for tree in [e, simple] {
                assert_eq!(print(&tree).unwrap().parse(), Ok(tree));
            }
        }
    }

    /// The value at `x`, if every part has one of moderate size.
    #[concrete]
    fn value(e: &Expr, x: f64) -> Option<f64> {
        let result = match e {
            expr!(#(n: Int)) => *n as f64,
            expr!(#(_: Ident)) => x,
            expr!(sin(#u)) => value(u, x)?.sin(),
            expr!(cos(#u)) => value(u, x)?.cos(),
            expr!(exp(#u)) => value(u, x)?.exp(),
            expr!(ln(#u)) => value(u, x)?.ln(),
            expr!(-#u) => -value(u, x)?,
            expr!(#u + #v) => value(u, x)? + value(v, x)?,
            expr!(#u - #v) => value(u, x)? - value(v, x)?,
            expr!(#u * #v) => value(u, x)? * value(v, x)?,
            expr!(#u / #v) => value(u, x)? / value(v, x)?,
            expr!(#u ^ #v) => value(u, x)?.powf(value(v, x)?),
            expr!(diff(#u, #_)) => (value(u, x + 1e-6)? - value(u, x - 1e-6)?) / 2e-6,
        };
        (result.abs() < 1e3).then_some(result)
    }

    #[test]
    fn derivatives_agree_with_difference_quotients() {
        let mut compared = 0;
        for seed in 0..1000 {
            let function = sample::<Expr>(seed, 8).rewrite(|e: &Expr| match e {
                Expr::Num(n) => Some(expr!(#(n % 4))),
                Expr::Var(_) => Some(expr!(x)),
                Expr::Diff(inner, _) => Some(expr!(#inner)),
                _ => None,
            });
            for e in [expr!(diff(#function, x)), function] {
                let simple = simplify(&e).unwrap();
                if let (Some(wanted), Some(found)) = (value(&e, 0.7), value(&simple, 0.7)) {
                    assert!((wanted - found).abs() < 1e-4 * (1.0 + wanted.abs()), "{e} became {simple}");
                    compared += 1;
                }
            }
        }
        assert!(compared > 1000, "{compared}");
    }
}
