//! From trees to prefix code and back, and a stack machine that falls out of the way back.
//!
//! `decompile` inverts `compile`: it reads the code backwards, with a stack of trees. Put each
//! tree's value on the stack in the tree's place, and the parser has become a processor, `execute`.
//! The tests are the laws that tie these together.
//!
//! The derivation is from Rob R. Hoogerwoord, *How to evaluate integer expressions (part i: the
//! simple case)*, Eindhoven, 1994.
//!
//! ```text
//! cargo run --example stack_machine
//! ```

use conctype::{concrete, conctype};

conctype! {
    #![deterministic]

    sort Expr {
        Num = Int;
        _   = "(" Expr ")";
        left { Mul = Expr " * " Expr; }
        left { Add = Expr " + " Expr; Sub = Expr " - " Expr; }
    }

    sort Code { Code = {Instruction " "}*; }

    sort Instruction { Push = Int; Mul = "*"; Add = "+"; Sub = "-"; }
}

/// Arithmetic is modulo 2⁶⁴, so that every tree has a value.
#[concrete]
fn value(e: &Expr) -> i64 {
    match e {
        expr!(#(n: Int)) => *n,
        expr!(#a * #b) => value(a).wrapping_mul(value(b)),
        expr!(#a + #b) => value(a).wrapping_add(value(b)),
        expr!(#a - #b) => value(a).wrapping_sub(value(b)),
    }
}

#[concrete]
fn compile(e: &Expr) -> Code {
    let (operator, a, b) = match e {
        expr!(#(n: Int)) => return code!(#(n: Int)),
        expr!(#a * #b) => (instruction!(*), a, b),
        expr!(#a + #b) => (instruction!(+), a, b),
        expr!(#a - #b) => (instruction!(-), a, b),
    };
    let (code!(#..first), code!(#..second)) = (&compile(a), &compile(b));
    code!(#operator #..first #..second)
}

/// The stack of trees after `code`, unless an operator lacks an operand. Its top is at the end.
#[concrete]
fn decompile(code!(#..instructions): &Code, mut stack: Vec<Expr>) -> Option<Vec<Expr>> {
    for instruction in instructions.iter().rev() {
        let top = match instruction {
            instruction!(#(n: Int)) => expr!(#n),
            instruction!(*) => expr!(#(stack.pop()?) * #(stack.pop()?)),
            instruction!(+) => expr!(#(stack.pop()?) + #(stack.pop()?)),
            instruction!(-) => expr!(#(stack.pop()?) - #(stack.pop()?)),
        };
        stack.push(top);
    }
    Some(stack)
}

/// [`decompile`] fused with [`value`]: the same loop, in which no tree is ever built.
#[concrete]
fn execute(code!(#..instructions): &Code, mut stack: Vec<i64>) -> Option<Vec<i64>> {
    for instruction in instructions.iter().rev() {
        let top = match instruction {
            instruction!(#(n: Int)) => *n,
            instruction!(*) => stack.pop()?.wrapping_mul(stack.pop()?),
            instruction!(+) => stack.pop()?.wrapping_add(stack.pop()?),
            instruction!(-) => stack.pop()?.wrapping_sub(stack.pop()?),
        };
        stack.push(top);
    }
    Some(stack)
}

#[concrete]
fn main() {
    let e = expr!((9 - 2) * (1 + 5) - 4);
    let code = compile(&e);
    println!("{e}  has the value  {}  and the code  {code}\n", value(&e));

    println!("{:20}{:24}values", "code to do", "trees");
    let code!(#..instructions) = &code;
    for left in (0..instructions.len()).rev() {
        let (to_do, done) = instructions.split_at(left);
        let (to_do, done) = (code!(#..to_do), code!(#..done));
        if let (Some(trees), Some(values)) = (decompile(&done, vec![]), execute(&done, vec![])) {
            let trees: Vec<_> = trees.iter().map(Expr::to_string).collect();
            println!("{to_do:20}{:24}{values:?}", trees.join(", "));
        }
    }
}

#[cfg(test)]
#[path = "support/round_trip.rs"]
mod round_trip;

#[cfg(test)]
#[concrete]
mod tests {
    use super::*;
    use conctype::sample;

    fn samples<T: conctype::Sort>(size: usize) -> impl Iterator<Item = T> {
        (0..300).map(move |seed| sample(seed, 1 + seed as usize % size))
    }

    #[test]
    fn an_operator_comes_before_its_operands() {
        let e = expr!((9 - 2) * (1 + 5) - 4);
        assert_eq!(compile(&e), code!(- * - 9 2 + 1 5 4));
        assert_eq!((value(&e), execute(&compile(&e), vec![])), (38, Some(vec![38])));
    }

    #[test]
    fn decompile_inverts_compile() {
        for e in samples(40) {
            assert_eq!(decompile(&compile(&e), vec![]), Some(vec![e]));
        }
    }

    #[test]
    fn execute_gives_the_value_of_what_was_compiled() {
        for e in samples(40) {
            assert_eq!(execute(&compile(&e), vec![]), Some(vec![value(&e)]));
        }
    }

    #[test]
    fn the_code_of_a_tree_pushes_it_whatever_is_around() {
        for (before @ code!(#..rest), e) in samples::<Code>(8).collect::<Vec<_>>().iter().zip(samples(15)) {
            let code!(#..last) = &compile(&e);
            let both = code!(#..rest #..last);
            assert_eq!(execute(&both, vec![7]), execute(before, vec![7, value(&e)]));
            assert_eq!(decompile(&both, vec![expr!(7)]), decompile(before, vec![expr!(7), e]));
        }
    }

    #[test]
    fn fusion_holds_for_any_code_at_all() {
        let mut verdicts = [0, 0];
        for code in samples(8) {
            let trees = decompile(&code, vec![]);
            verdicts[usize::from(trees.is_some())] += 1;
            assert_eq!(execute(&code, vec![]), trees.map(|trees| trees.iter().map(value).collect()));
        }
        assert!(verdicts.iter().all(|&count| count > 10), "{verdicts:?}");
    }

    #[test]
    fn samples_print_and_parse_back() {
        round_trip::check::<Expr>();
        round_trip::check::<Code>();
    }
}
