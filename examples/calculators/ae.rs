//! AE: sums and differences of numbers. An interpreter is a parser followed by an evaluator.

use conctype::{concrete, conctype};

conctype! {
    #![deterministic]

    sort Ae {
        Num = Int;
        _   = "(" Ae ")";
        left { Plus = Ae "+" Ae; Minus = Ae "-" Ae; }
    }
}

/// `None` on overflow.
#[concrete]
fn eval(term: &Ae) -> Option<i64> {
    match term {
        ae!(#(n: Int)) => Some(*n),
        ae!(#a + #b) => eval(a)?.checked_add(eval(b)?),
        ae!(#a - #b) => eval(a)?.checked_sub(eval(b)?),
    }
}

fn interpret(text: &str) -> Result<i64, String> {
    let term = text.parse::<Ae>().map_err(|error| error.to_string())?;
    eval(&term).ok_or_else(|| "overflow".to_owned())
}

pub fn demonstrate() {
    println!("AE");
    for text in ["3+5-1", "(3-(5))-(1+1)", "1*5"] {
        if let Ok(term) = text.parse::<Ae>() {
            println!("    {text}  parses to  {term:?}  and prints as  {term}");
        }
        println!("    {text}  gives  {}", crate::show(interpret(text)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn terms_have_their_values_and_print_as_they_were_written() {
        for (text, value) in [("3", 3), ("1+5", 6), ("3+5-1", 7), ("3-5-1", -3), ("3-(5-1)", -1)] {
            assert_eq!(interpret(text), Ok(value));
            assert_eq!(text.parse::<Ae>().unwrap().to_string(), text);
        }
    }

    #[test]
    fn names_and_products_are_not_terms() {
        for (text, column) in [("A", 1), ("1*5", 2), ("A+B-C", 1)] {
            assert_eq!(text.parse::<Ae>().unwrap_err().column(), column);
        }
    }

    #[test]
    fn overflow_is_an_error() {
        assert_eq!(interpret("9223372036854775807+1"), Err("overflow".to_owned()));
    }

    #[test]
    fn samples_print_and_parse_back() {
        crate::round_trip::check::<Ae>();
    }
}
