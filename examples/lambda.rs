//! A lazy functional language in its own spelling, `\x. e`, where every `let` is recursive.
//!
//! Rust's lexer refuses a backslash, so a quotation that has one is written as a raw string. It is
//! parsed at compile time all the same, and works as a pattern too.
//!
//! The language is that of part I of Annika Aasa, *User Defined Syntax*, PhD thesis, Chalmers
//! University of Technology and University of Göteborg, 1992.
//!
//! ```text
//! cargo run --example lambda
//! ```

use conctype::{Binding as _, Ident, concrete, conctype};
use std::fmt;

conctype! {
    #![deterministic]

    sort Expr {
        Num = Int;
        #[var]
        Var = Ident;
        _   = "(" Expr ")";
        left     { App = Expr " " Expr; }
        left     { Mul = Expr " * " Expr; Div = Expr " / " Expr; }
        left     { Add = Expr " + " Expr; Sub = Expr " - " Expr; }
        nonassoc { Eq = Expr " = " Expr; }
        prefix {
            If  = "if " Expr " then " Expr " else " Expr;
            #[bind(0 in 1, 2)]
            Let = "let " Ident " = " Expr " in " Expr;
            #[bind(0 in 1)]
            Lam = "\\" Ident ". " Expr;
        }
    }
}

/// The innermost binding in force, as an index into [`Machine::bindings`]. So a recursive binding
/// can be part of its own scope, with no cycle of pointers.
type Scope = Option<usize>;

#[derive(Clone, Copy)]
enum Value<'e> {
    Int(i64),
    Bool(bool),
    Function(&'e Ident, &'e Expr, Scope),
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Int(n) => n.fmt(f),
            Self::Bool(b) => b.fmt(f),
            Self::Function(x, body, _) => expr!(r"\#x. #body").fmt(f),
        }
    }
}

struct Binding<'e> {
    name: &'e Ident,
    meaning: (&'e Expr, Scope),
    /// Worked out when it is first needed, if ever.
    value: Option<Value<'e>>,
    outer: Scope,
}

/// How many evaluations may be in progress. Each has frames on Rust's stack.
const MAX_DEPTH: usize = 400;

#[derive(Default)]
struct Machine<'e> {
    bindings: Vec<Binding<'e>>,
    depth: usize,
}

#[concrete]
impl<'e> Machine<'e> {
    fn eval(&mut self, e: &'e Expr, scope: Scope) -> Result<Value<'e>, String> {
        if self.depth == MAX_DEPTH {
            return Err(format!("recursion too deep: the limit is {MAX_DEPTH} evaluations in progress"));
        }
        self.depth += 1;
        let value = match e {
            expr!(#(n: Int)) => Value::Int(*n),
            expr!(#(x: Ident)) => self.force(x, scope)?,
            expr!(r"\#x. #body") => Value::Function(x, body, scope),
            expr!(#f #argument) => match self.eval(f, scope)? {
                Value::Function(x, body, home) => self.eval_with(x, (argument, scope), body, home)?,
                _ => return Err(format!("`{f}` is not a function")),
            },
            expr!(let #x = #meaning in #body) => {
                let this_binding = Some(self.bindings.len());
                self.eval_with(x, (meaning, this_binding), body, scope)?
            }
            expr!(if #test then #yes else #no) => match self.eval(test, scope)? {
                Value::Bool(holds) => self.eval(if holds { yes } else { no }, scope)?,
                _ => return Err(format!("`{test}` is not a truth value")),
            },
            expr!(#a * #b) => self.on_integers(e, [a, b], scope, |a, b| a.checked_mul(b).map(Value::Int))?,
            expr!(#a / #b) => self.on_integers(e, [a, b], scope, |a, b| a.checked_div(b).map(Value::Int))?,
            expr!(#a + #b) => self.on_integers(e, [a, b], scope, |a, b| a.checked_add(b).map(Value::Int))?,
            expr!(#a - #b) => self.on_integers(e, [a, b], scope, |a, b| a.checked_sub(b).map(Value::Int))?,
            expr!(#a = #b) => self.on_integers(e, [a, b], scope, |a, b| Some(Value::Bool(a == b)))?,
        };
        self.depth -= 1;
        Ok(value)
    }

    fn eval_with(
        &mut self,
        name: &'e Ident,
        meaning: (&'e Expr, Scope),
        body: &'e Expr,
        outer: Scope,
    ) -> Result<Value<'e>, String> {
        self.bindings.push(Binding { name, meaning, value: None, outer });
        self.eval(body, Some(self.bindings.len() - 1))
    }

    fn force(&mut self, name: &Ident, scope: Scope) -> Result<Value<'e>, String> {
        let mut in_force = std::iter::successors(scope, |&index| self.bindings[index].outer);
        let index = in_force.find(|&index| self.bindings[index].name == name);
        let index = index.expect("the program has no free variables");
        match self.bindings[index] {
            Binding { value: Some(value), .. } => Ok(value),
            Binding { meaning: (e, home), .. } => {
                self.eval(e, home).inspect(|&it| self.bindings[index].value = Some(it))
            }
        }
    }

    fn on_integers(
        &mut self,
        whole: &Expr,
        [a, b]: [&'e Expr; 2],
        scope: Scope,
        operation: fn(i64, i64) -> Option<Value<'e>>,
    ) -> Result<Value<'e>, String> {
        match (self.eval(a, scope)?, self.eval(b, scope)?) {
            (Value::Int(a), Value::Int(b)) => operation(a, b).ok_or_else(|| format!("`{whole}` has no 64-bit value")),
            _ => Err(format!("`{whole}` needs two integers")),
        }
    }
}

/// A lazy evaluation may never reach an unbound name, so those are looked for first.
fn run(e: &Expr) -> String {
    if let Some(name) = e.free_vars::<Expr>().first() {
        return format!("error: `{name}` is not bound");
    }
    Machine::default().eval(e, None).map_or_else(|error| format!("error: {error}"), |value| value.to_string())
}

fn programs() -> [Expr; 5] {
    let argument = expr!(3 * 4 + 2);
    let fixed_point = expr!(r"\f. (\x. f (x x)) (\x. f (x x))");
    let two = expr!(r"\f. \x. f (f x)");
    [
        expr!(r"let factorial = \n. if n = 0 then 1 else n * factorial (n - 1) in factorial #argument"),
        // Recursion needs no `let`.
        expr!(r"#fixed_point (\fib. \n. if n / 2 = 0 then n else fib (n - 1) + fib (n - 2)) 15"),
        // Church numerals: two to the power of two to the power of two.
        expr!(r"let two = #two in two two two (\n. n + 1) 0"),
        // What is never needed is never evaluated.
        expr!(r"let forever = forever + 1 in (\x. \y. x) 7 forever"),
        // So a list can be endless. This is the third square after 9 * 9.
        expr!(
            r"let from = \n. \pick. pick (n * n) (from (n + 1)) in
              let rest = \list. list \first. \others. others in
              rest (rest (rest (from 9))) \first. \others. first"
        ),
    ]
}

fn main() {
    for program in programs() {
        println!("{program}\n    {}\n", run(&program));
    }
}

#[cfg(test)]
#[path = "support/round_trip.rs"]
mod round_trip;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_programs_have_their_values() {
        assert_eq!(programs().each_ref().map(run), ["87178291200", "610", "16", "7", "144"]);
    }

    #[test]
    fn a_function_sees_the_names_where_it_was_written() {
        assert_eq!(run(&expr!(r"let x = 1 in let f = \y. x + y in let x = 100 in f x")), "101");
        assert_eq!(run(&expr!(r"(\x. x) \y. y + 1")), r"\y. y + 1");
    }

    #[test]
    fn a_binding_is_evaluated_once() {
        let doubled = (0..60).fold(expr!(1), |e, _| expr!(r"(\x. x + x) #e"));
        assert_eq!(run(&doubled), (1_i64 << 60).to_string());
    }

    #[test]
    fn errors_quote_the_phrase_at_fault() {
        assert_eq!(run(&expr!(1 + y)), "error: `y` is not bound");
        assert_eq!(run(&expr!(let unused = y in 1)), "error: `y` is not bound");
        assert_eq!(run(&expr!((1 + 1) 3)), "error: `1 + 1` is not a function");
        assert_eq!(run(&expr!(if 1 then 2 else 3)), "error: `1` is not a truth value");
        assert_eq!(run(&expr!(1 + (2 = 2))), "error: `1 + (2 = 2)` needs two integers");
        assert_eq!(run(&expr!(1 + 2 / 0)), "error: `2 / 0` has no 64-bit value");
    }

    #[test]
    fn runaway_recursion_is_an_error() {
        for e in [expr!(let x = x + 1 in x), expr!(r"(\x. x x) (\x. x x)")] {
            assert!(run(&e).starts_with("error: recursion too deep"));
        }
    }

    #[test]
    fn samples_print_and_parse_back() {
        round_trip::check::<Expr>();
    }
}
