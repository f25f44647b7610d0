//! Arithmetic with blocks, `let x = 2 in … end`. No grammar can say that a name must be declared,
//! so a static check stands between the parser and the evaluator.

use conctype::{Binding, Ident, concrete, conctype};

conctype! {
    #![deterministic]

    // The built-in tokens keep their types, and get the spelling of this language.
    token Int = r"0|[1-9][0-9]*";
    token Ident = r"[a-z]+";

    sort Exp {
        Num   = Int;
        #[var]
        Ide   = Ident;
        #[bind(0 in 2)]
        Block = "let " Ident " = " Int " in " Exp " end";
        _     = "(" Exp ")";
        left { Mul = Exp " * " Exp; Div = Exp " / " Exp; }
        left { Add = Exp " + " Exp; Sub = Exp " - " Exp; }
    }
}

/// For an expression that has passed the check. `None` on overflow and on division by zero.
#[concrete]
fn eval(e: &Exp, declared: &[(&Ident, i64)]) -> Option<i64> {
    match e {
        exp!(#(n: Int)) => Some(*n),
        exp!(#(x: Ident)) => declared.iter().rfind(|(name, _)| *name == x).map(|(_, n)| *n),
        exp!(let #x = #n in #body end) => eval(body, &[declared, &[(x, *n)]].concat()),
        exp!(#a * #b) => eval(a, declared)?.checked_mul(eval(b, declared)?),
        exp!(#a / #b) => eval(a, declared)?.checked_div(eval(b, declared)?),
        exp!(#a + #b) => eval(a, declared)?.checked_add(eval(b, declared)?),
        exp!(#a - #b) => eval(a, declared)?.checked_sub(eval(b, declared)?),
    }
}

fn run(e: &Exp) -> Result<i64, String> {
    match e.free_vars::<Exp>().first() {
        Some(name) => Err(format!("`{name}` is not declared")),
        None => eval(e, &[]).ok_or_else(|| "overflow or division by zero".to_owned()),
    }
}

fn programs() -> [Exp; 4] {
    let inner = exp!(let x = 3 in x + 1 end);
    [exp!(let x = 2 in x + 3 end), exp!(let x = 2 in #inner end), exp!(let x = 2 in #inner + x end), exp!(#inner + x)]
}

pub fn demonstrate() {
    println!("\nBlocks");
    for program in programs() {
        println!("    {program}  gives  {}", crate::show(run(&program)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_means_its_innermost_declaration() {
        assert_eq!(programs().each_ref().map(run), [Ok(5), Ok(4), Ok(6), Err("`x` is not declared".to_owned())]);
    }

    #[test]
    fn the_check_comes_before_any_evaluation() {
        assert_eq!(Vec::from_iter(exp!(y * let x = 1 in x - z end / x).free_vars::<Exp>()), ["x", "y", "z"]);
        assert_eq!(run(&exp!(1 / 0 + y)), Err("`y` is not declared".to_owned()));
        assert_eq!(run(&exp!(1 / 0)), Err("overflow or division by zero".to_owned()));
        assert_eq!(run(&exp!(20 - 2 * 9 / 4)), Ok(16));
    }

    #[test]
    fn tokens_have_the_spelling_of_the_language() {
        for (text, column) in [("007", 2), ("x1", 2), ("X", 1), ("let x = y in x end", 9)] {
            assert_eq!(text.parse::<Exp>().unwrap_err().column(), column, "{text}");
        }
    }

    #[test]
    fn samples_print_and_parse_back() {
        crate::round_trip::check::<Exp>();
    }
}
