//! The denotational semantics of a small imperative language, written as it is on a blackboard:
//! one equation for each production, with the phrase on the left in its own syntax.
//!
//! A phrase denotes a function on states, made from what its parts denote. Once that function is
//! made, the tree is never looked at again.
//!
//! The language is from part II of Annika Aasa, *User Defined Syntax*, PhD thesis, Chalmers
//! University of Technology and University of Göteborg, 1992.
//!
//! ```text
//! cargo run --example while_lang
//! ```

use conctype::{Ident, concrete, conctype, pretty};
use std::collections::BTreeMap;

conctype! {
    #![deterministic]

    sort Program { Program = "program" ["\n" {Command ";\n"}+] "\nend"; }

    sort Command {
        Assign = Ident " := " Exp;
        If     = "if " Test " then" ["\n" {Command ";\n"}+] "\nelse" ["\n" {Command ";\n"}+] "\nfi";
        While  = "while " Test " do" ["\n" {Command ";\n"}+] "\nend";
    }

    sort Exp {
        Num = Int;
        Var = Ident;
        _   = "(" Exp ")";
        left { Mul = Exp " * " Exp; }
        left { Add = Exp " + " Exp; }
    }

    #[quote(condition)]
    sort Test {
        Equal = Exp " = " Exp;
        _     = "(" Test ")";
        left { And = Test " & " Test; }
        left { Or = Test " | " Test; }
    }
}

/// A variable that has not been assigned is 0. Arithmetic is modulo 2⁶⁴.
type State = BTreeMap<Ident, i64>;

type Observer<T> = Box<dyn Fn(&State) -> T>;

/// A partial function: `None` is ⊥, the result of a loop that does not end.
type Transformer = Box<dyn Fn(State) -> Option<State>>;

#[concrete]
fn value(e: &Exp) -> Observer<i64> {
    match e {
        exp!(#(&n: Int)) => Box::new(move |_| n),
        exp!(#(x: Ident)) => fetch(x.clone()),
        exp!(#a * #b) => pointwise(value(a), value(b), i64::wrapping_mul),
        exp!(#a + #b) => pointwise(value(a), value(b), i64::wrapping_add),
    }
}

#[concrete]
fn truth(test: &Test) -> Observer<bool> {
    match test {
        condition!(#a = #b) => pointwise(value(a), value(b), |a, b| a == b),
        condition!(#p & #q) => pointwise(truth(p), truth(q), |p, q| p && q),
        condition!(#p | #q) => pointwise(truth(p), truth(q), |p, q| p || q),
    }
}

#[concrete]
fn effect(command: &Command, n: usize) -> Transformer {
    match command {
        command!(#x := #e) => update(x.clone(), value(e)),
        command!(if #test then #..yes else #..no fi) => choose(truth(test), in_turn(yes, n), in_turn(no, n)),
        command!(while #test do #..body end) => approximate_loop(truth(test), in_turn(body, n), n),
    }
}

/// The `n`th approximation to what a program denotes, which is their limit as `n` grows.
#[concrete]
fn meaning(program!(program #..commands end): &Program, n: usize) -> Transformer {
    in_turn(commands, n)
}

fn in_turn(commands: &[Command], n: usize) -> Transformer {
    let steps: Vec<_> = commands.iter().map(|command| effect(command, n)).collect();
    Box::new(move |state| steps.iter().try_fold(state, |state, step| step(state)))
}

fn fetch(x: Ident) -> Observer<i64> {
    Box::new(move |state| state.get(&x).copied().unwrap_or(0))
}

fn pointwise<T: 'static, U: 'static>(a: Observer<T>, b: Observer<T>, operation: fn(T, T) -> U) -> Observer<U> {
    Box::new(move |state| operation(a(state), b(state)))
}

fn update(x: Ident, value: Observer<i64>) -> Transformer {
    Box::new(move |mut state| {
        state.insert(x.clone(), value(&state));
        Some(state)
    })
}

fn choose(test: Observer<bool>, yes: Transformer, no: Transformer) -> Transformer {
    Box::new(move |state| if test(&state) { yes(state) } else { no(state) })
}

/// A loop denotes the least fixed point of `F(w) = if test then (body; w) else identity`. This is
/// `Fⁿ(⊥)`, which is defined where the loop makes its test at most `n` times.
fn approximate_loop(test: Observer<bool>, body: Transformer, n: usize) -> Transformer {
    Box::new(move |mut state| {
        for _ in 0..n {
            if !test(&state) {
                return Some(state);
            }
            state = body(state)?;
        }
        None
    })
}

/// Leaves the factorial of `n`, which is at least 1, in `result`.
fn factorial(n: i64) -> Program {
    program! {
        program
            result := 1;
            while done = 0 do
                i := i + 1;
                result := result * i;
                if i = #n then done := 1 else done := 0 fi
            end
        end
    }
}

fn main() {
    let program = factorial(5);
    println!("{}\n\nIts approximations take the empty state to:", pretty(&program, 60));
    for n in 4..8 {
        match meaning(&program, n)(State::new()) {
            Some(state) => println!("    {n}: {state:?}"),
            None => println!("    {n}: ⊥"),
        }
    }
}

#[cfg(test)]
#[path = "support/round_trip.rs"]
mod round_trip;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_factorial_of_five_is_defined_from_the_sixth_approximation() {
        let result = |n| meaning(&factorial(5), n)(State::new()).map(|state| state["result"]);
        assert_eq!([5, 6, 1000].map(result), [None, Some(120), Some(120)]);
    }

    #[test]
    fn an_endless_loop_is_undefined_whatever_follows() {
        assert_eq!(meaning(&program!(program while 0 = 0 do x := 1 end; x := 2 end), 1000)(State::new()), None);
    }

    #[test]
    fn operators_bind_as_usual() {
        let holds = |test| truth(&test)(&State::from([("x".into(), 3)]));
        assert!(holds(condition!(1 + 2 * x = 7 & (1 + 2) * x = 9)));
        assert!(holds(condition!(x = 3 | x = 4 & x = 5)));
        assert!(!holds(condition!((x = 3 | x = 4) & x = 5)));
    }

    #[test]
    fn a_loop_means_the_same_as_its_unrolling() {
        let mut defined = 0;
        let start = State::from([("x".into(), 0)]);
        for (limit, n) in (0..6).flat_map(|limit| (1..8).map(move |n| (limit, n))) {
            let test = (0..limit).fold(condition!(0 = 1), |test, i| condition!(#test | x = #i));
            let whole = command!(while #test do x := x + 1 end);
            let unrolled = command!(if #test then x := x + 1; #whole else x := x fi);
            let end = effect(&whole, n + 1)(start.clone());
            assert_eq!(end, effect(&unrolled, n)(start.clone()));
            defined += usize::from(end.is_some());
        }
        assert_eq!(defined, 32);
    }

    #[test]
    fn samples_print_and_parse_back() {
        round_trip::check::<Program>();
    }
}
