//! Arithmetic and Boolean sorts, evaluated in a state that gives each variable an expression.
//!
//! The same trees make two languages: in one of them a difference is cut off at zero.

use conctype::{Binding, Ident, concrete, conctype};
use std::collections::BTreeSet;

conctype! {
    #![deterministic]

    sort Arith {
        Const = Int;
        #[var]
        Var   = Ident;
        _     = "(" Arith ")";
        left   { Plus = Arith " + " Arith; Minus = Arith " - " Arith; }
        prefix { If = "if " Logic " then " Arith " else " Arith; }
    }

    sort Logic {
        Const = Bool;
        _     = "(" Logic ")";
        prefix { Not = "not " Logic; }
        left   { And = Logic " and " Logic; }
        left   { Or = Logic " or " Logic; }
    }

    /// Where a name has several entries, the first one counts.
    sort State { Entries = "[" {Entry ", "}* "]"; }

    sort Entry { Entry = Ident " = " Arith; }
}

/// `None` on overflow.
type Subtraction = fn(i64, i64) -> Option<i64>;

const ORDINARY: Subtraction = i64::checked_sub;
const CUT_OFF: Subtraction = |a, b| Some(a.checked_sub(b)?.max(0));

#[concrete]
fn look_up<'s>(name: &Ident, state!([#..entries]): &'s State) -> Option<&'s Arith> {
    entries.iter().find_map(|entry!(#x = #e)| (x == name).then_some(e))
}

#[concrete]
fn holds(test: &Logic) -> bool {
    match test {
        logic!(true) => true,
        logic!(false) => false,
        logic!(not #p) => !holds(p),
        logic!(#p and #q) => holds(p) && holds(q),
        logic!(#p or #q) => holds(p) || holds(q),
    }
}

/// `pending` are the variables whose values wait for this one.
#[concrete]
fn eval(e: &Arith, state: &State, subtract: Subtraction, pending: &[&Ident]) -> Result<i64, String> {
    let part = |e| eval(e, state, subtract, pending);
    let overflow = || format!("`{e}` overflows");
    match e {
        arith!(#(n: Int)) => Ok(*n),
        arith!(#(x: Ident)) if pending.contains(&x) => Err(format!("`{x}` is defined by itself")),
        arith!(#(x: Ident)) => {
            let meaning = look_up(x, state).ok_or_else(|| format!("`{x}` is free"))?;
            eval(meaning, state, subtract, &[pending, &[x]].concat())
        }
        arith!(#a + #b) => part(a)?.checked_add(part(b)?).ok_or_else(overflow),
        arith!(#a - #b) => subtract(part(a)?, part(b)?).ok_or_else(overflow),
        arith!(if #test then #yes else #no) => part(if holds(test) { yes } else { no }),
    }
}

/// The variables that `state` lacks: those of `e`, and of the entries that `e` leads to.
fn free_variables(e: &Arith, state: &State) -> BTreeSet<Ident> {
    let (mut seen, mut to_do) = (BTreeSet::new(), vec![e]);
    while let Some(e) = to_do.pop() {
        for x in e.free_vars::<Arith>() {
            if seen.insert(x.clone()) {
                to_do.extend(look_up(&x, state));
            }
        }
    }
    seen.retain(|x| look_up(x, state).is_none());
    seen
}

fn is_closed(e: &Arith, state: &State) -> bool {
    free_variables(e, state).is_empty()
}

/// Evaluates only what is closed, even if the free variables would never be reached.
fn run(e: &Arith, state: &State, subtract: Subtraction) -> Result<i64, String> {
    if !is_closed(e, state) {
        let names: Vec<_> = free_variables(e, state).iter().map(|x| format!("`{x}`")).collect();
        return Err(format!("not closed, for want of {}", names.join(" and ")));
    }
    eval(e, state, subtract, &[])
}

pub fn demonstrate() {
    println!("\nStates");
    let y = entry!(y = 49 + x + 3 + x);
    for (e, state) in [
        (arith!(if not false and true then 17 + (10 - 30) else 0), state!([])),
        (arith!(x - y), state!([x = 1, #y])),
        (arith!(y - 1), state!([#y])),
    ] {
        let [ordinary, cut_off] = [ORDINARY, CUT_OFF].map(|subtract| crate::show(run(&e, &state, subtract)));
        println!("    {e}  in  {state}\n        ordinary: {ordinary}\n        cut off:  {cut_off}");
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_tree_has_a_value_in_each_language() {
        let both = |e| [ORDINARY, CUT_OFF].map(|subtract| run(&e, &state!([]), subtract).unwrap());
        assert_eq!(both(arith!(3 - 4)), [-1, 0]);
        assert_eq!(both(arith!(23 + 5 - 6)), [22, 22]);
        assert_eq!(both(arith!(17 + (10 - 30))), [-3, 17]);
    }

    #[test]
    fn a_test_picks_the_branch() {
        let pick = |test: Logic| run(&arith!(if #test then 1 else 2), &state!([]), ORDINARY).unwrap();
        assert_eq!(pick(logic!(true or true and false)), 1);
        assert_eq!(pick(logic!(not false and false)), 2);
        assert_eq!(pick(logic!(not (false and false))), 1);
    }

    #[test]
    fn an_entry_may_use_the_others_but_not_itself() {
        let (e, y) = (arith!(x - y), entry!(y = 49 + (x + (3 + x))));
        assert_eq!(run(&e, &state!([x = 0, #y]), ORDINARY), Ok(-52));
        assert_eq!(run(&e, &state!([x = 1, #y, x = 0]), ORDINARY), Ok(-53));
        assert_eq!(run(&e, &state!([x = y, #y]), ORDINARY), Err("`x` is defined by itself".to_owned()));
    }

    #[test]
    fn free_variables_are_found_through_the_state() {
        let e = arith!(if true then x else y);
        let free = |state| Vec::from_iter(free_variables(&e, &state));
        assert_eq!(free(state!([])), ["x", "y"]);
        assert_eq!(free(state!([x = 1, y = x + z, unused = w])), ["z"]);
        assert!(is_closed(&e, &state!([x = 1, y = x])));
        assert_eq!(eval(&e, &state!([x = 1]), ORDINARY, &[]), Ok(1));
        assert_eq!(run(&e, &state!([x = 1]), ORDINARY), Err("not closed, for want of `y`".to_owned()));
    }

    #[test]
    fn samples_print_and_parse_back() {
        crate::round_trip::check::<Arith>();
        crate::round_trip::check::<Logic>();
        crate::round_trip::check::<State>();
    }
}
