//! As `patterns`, but for an extern sort over the `Box` tree, whose operators are data.

use conctype::concrete;
use runtime::boxed::{Operator, Tree};
use runtime::{Expr, input, instructions};
use std::hint::black_box;

conctype::conctype! {
    #[complete]
    extern sort Operator { Mul = " * "; Div = " / "; Add = " + "; Sub = " - "; Lt = " < "; Eq = " == "; }
    #[complete]
    extern sort Tree {
        Int = Int;
        Bool = Bool;
        Var = Ident;
        _ = "(" Tree ")";
        prefix { Neg = "-" Tree; }
        left { Binary = a:Tree op:Operator::{Mul, Div} b:Tree => Tree::Binary(op, a, b); }
        left { Binary = a:Tree op:Operator::{Add, Sub} b:Tree; }
        nonassoc { Binary = a:Tree op:Operator::{Lt, Eq} b:Tree; }
        prefix { If = "if " Tree " then " Tree " else " Tree; Let = "let " Ident " = " Tree " in " Tree; }
    }
}

type Scope<'a> = Vec<(&'a String, i64)>;

fn look_up(scope: &Scope, name: &String) -> i64 {
    scope.iter().rev().find(|(known, _)| *known == name).map_or(1, |(_, value)| *value)
}

#[concrete]
fn eval_quoted<'a>(e: &'a Tree, scope: &mut Scope<'a>) -> i64 {
    use eval_quoted as v;
    match e {
        tree!(#(n: Int)) => *n,
        tree!(#(b: Bool)) => i64::from(*b),
        tree!(#(x: Ident)) => look_up(scope, x),
        tree!(-#a) => v(a, scope).wrapping_neg(),
        tree!(#a * #b) => v(a, scope).wrapping_mul(v(b, scope)),
        tree!(#a / #b) => v(a, scope).checked_div(v(b, scope)).unwrap_or(0),
        tree!(#a + #b) => v(a, scope).wrapping_add(v(b, scope)),
        tree!(#a - #b) => v(a, scope).wrapping_sub(v(b, scope)),
        tree!(#a < #b) => i64::from(v(a, scope) < v(b, scope)),
        tree!(#a == #b) => i64::from(v(a, scope) == v(b, scope)),
        tree!(if #test then #yes else #no) => v(if v(test, scope) != 0 { yes } else { no }, scope),
        tree!(let #x = #value in #body) => {
            let value = v(value, scope);
            scope.push((x, value));
            let result = v(body, scope);
            scope.pop();
            result
        }
    }
}

fn eval_by_hand<'a>(e: &'a Tree, scope: &mut Scope<'a>) -> i64 {
    use eval_by_hand as v;
    match e {
        Tree::Int(n) => *n,
        Tree::Bool(b) => i64::from(*b),
        Tree::Var(x) => look_up(scope, x),
        Tree::Neg(a) => v(a, scope).wrapping_neg(),
        Tree::Binary(Operator::Mul, a, b) => v(a, scope).wrapping_mul(v(b, scope)),
        Tree::Binary(Operator::Div, a, b) => v(a, scope).checked_div(v(b, scope)).unwrap_or(0),
        Tree::Binary(Operator::Add, a, b) => v(a, scope).wrapping_add(v(b, scope)),
        Tree::Binary(Operator::Sub, a, b) => v(a, scope).wrapping_sub(v(b, scope)),
        Tree::Binary(Operator::Lt, a, b) => i64::from(v(a, scope) < v(b, scope)),
        Tree::Binary(Operator::Eq, a, b) => i64::from(v(a, scope) == v(b, scope)),
        Tree::If(test, yes, no) => v(if v(test, scope) != 0 { yes } else { no }, scope),
        Tree::Let(x, value, body) => {
            let value = v(value, scope);
            scope.push((x, value));
            let result = v(body, scope);
            scope.pop();
            result
        }
    }
}

#[concrete]
fn simplify_quoted(e: &Tree) -> Tree {
    use simplify_quoted as s;
    match e {
        tree!(#a + 0) | tree!(0 + #a) | tree!(#a * 1) | tree!(1 * #a) | tree!(- -#a) => s(a),
        tree!(#(m: Int) + #(n: Int)) => tree!(#(m + n)),
        tree!(#a * #b + #a * #c) => tree!(#(s(a)) * (#(s(b)) + #(s(c)))),
        tree!(#a - #a) => tree!(0),
        tree!(#a - -#b) => tree!(#(s(a)) + #(s(b))),
        tree!(if true then #a else #_) | tree!(if false then #_ else #a) => s(a),
        tree!(-#a) => tree!(-#(s(a))),
        tree!(#a #op #b) => tree!(#(s(a)) #op #(s(b))),
        tree!(if #a then #b else #c) => tree!(if #(s(a)) then #(s(b)) else #(s(c))),
        tree!(let #x = #a in #b) => tree!(let #x = #(s(a)) in #(s(b))),
        _ => e.clone(),
    }
}

fn simplify_by_hand(e: &Tree) -> Tree {
    use Operator::{Add, Mul, Sub};
    use Tree::{Binary, Bool, If, Int, Let, Neg};
    use simplify_by_hand as s;
    match e {
        Binary(op, a, b) => match (op, &**a, &**b) {
            (Add, a, Int(0)) | (Add, Int(0), a) | (Mul, a, Int(1)) | (Mul, Int(1), a) => s(a),
            (Add, Int(m), Int(n)) => Int(m + n),
            (Add, Binary(Mul, a, b), Binary(Mul, same, c)) if a == same => {
                Binary(Mul, Box::new(s(a)), Box::new(Binary(Add, Box::new(s(b)), Box::new(s(c)))))
            }
            (Sub, a, b) if a == b => Int(0),
            (Sub, a, Neg(b)) => Binary(Add, Box::new(s(a)), Box::new(s(b))),
            (_, a, b) => Binary(*op, Box::new(s(a)), Box::new(s(b))),
        },
        Neg(a) => match &**a {
            Neg(a) => s(a),
            a => Neg(Box::new(s(a))),
        },
        If(a, b, c) => match &**a {
            Bool(true) => s(b),
            Bool(false) => s(c),
            a => If(Box::new(s(a)), Box::new(s(b)), Box::new(s(c))),
        },
        Let(x, a, b) => Let(x.clone(), Box::new(s(a)), Box::new(s(b))),
        _ => e.clone(),
    }
}

/// The only function in which callgrind counts.
#[inline(never)]
fn counted(job: &str, tree: &Tree) -> Tree {
    match job {
        "eval_quoted" => Tree::Int(eval_quoted(tree, &mut Scope::new())),
        "eval_by_hand" => Tree::Int(eval_by_hand(tree, &mut Scope::new())),
        "simplify_quoted" => simplify_quoted(tree),
        _ => simplify_by_hand(tree),
    }
}

fn main() {
    let tree = Tree::from(&input::text(input::LEAVES).parse::<Expr>().expect("the input is in the language"));
    if let Some(job) = std::env::args().nth(1) {
        return drop(black_box(counted(&job, &tree)));
    }
    for name in ["eval", "simplify"] {
        let jobs = [format!("{name}_quoted"), format!("{name}_by_hand")];
        assert!(counted(&jobs[0], &tree) == counted(&jobs[1], &tree), "both give one result");
        let [quoted, by_hand] = jobs.map(|job| instructions::count("own_types::counted", &job));
        println!("{name}: {quoted} instructions; {:.3} of the hand-written match's", quoted / by_hand);
    }
}
