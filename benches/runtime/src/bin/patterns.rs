//! Counts, with callgrind, the instructions of concrete patterns and of hand-written matches.

use conctype::{Ident, Node, concrete};
use runtime::{Expr, expr, input, instructions};
use std::hint::black_box;

type Scope<'a> = Vec<(&'a Ident, i64)>;

fn look_up(scope: &Scope, name: &Ident) -> i64 {
    scope.iter().rev().find(|(known, _)| *known == name).map_or(1, |(_, value)| *value)
}

#[concrete]
fn eval_quoted<'a>(e: &'a Expr, scope: &mut Scope<'a>) -> i64 {
    match e {
        expr!(#(n: Int)) => *n,
        expr!(#(b: Bool)) => i64::from(*b),
        expr!(#(x: Ident)) => look_up(scope, x),
        expr!(-#a) => eval_quoted(a, scope).wrapping_neg(),
        expr!(#a * #b) => eval_quoted(a, scope).wrapping_mul(eval_quoted(b, scope)),
        expr!(#a / #b) => eval_quoted(a, scope).checked_div(eval_quoted(b, scope)).unwrap_or(0),
        expr!(#a + #b) => eval_quoted(a, scope).wrapping_add(eval_quoted(b, scope)),
        expr!(#a - #b) => eval_quoted(a, scope).wrapping_sub(eval_quoted(b, scope)),
        expr!(#a < #b) => i64::from(eval_quoted(a, scope) < eval_quoted(b, scope)),
        expr!(#a == #b) => i64::from(eval_quoted(a, scope) == eval_quoted(b, scope)),
        expr!(if #test then #yes else #no) => eval_quoted(if eval_quoted(test, scope) != 0 { yes } else { no }, scope),
        expr!(let #x = #value in #body) => {
            let value = eval_quoted(value, scope);
            scope.push((x, value));
            let result = eval_quoted(body, scope);
            scope.pop();
            result
        }
    }
}

fn eval_by_hand<'a>(e: &'a Expr, scope: &mut Scope<'a>) -> i64 {
    match e {
        Expr::Int(n) => *n,
        Expr::Bool(b) => i64::from(*b),
        Expr::Var(x) => look_up(scope, x),
        Expr::Neg(a) => eval_by_hand(a, scope).wrapping_neg(),
        Expr::Mul(a, b) => eval_by_hand(a, scope).wrapping_mul(eval_by_hand(b, scope)),
        Expr::Div(a, b) => eval_by_hand(a, scope).checked_div(eval_by_hand(b, scope)).unwrap_or(0),
        Expr::Add(a, b) => eval_by_hand(a, scope).wrapping_add(eval_by_hand(b, scope)),
        Expr::Sub(a, b) => eval_by_hand(a, scope).wrapping_sub(eval_by_hand(b, scope)),
        Expr::Lt(a, b) => i64::from(eval_by_hand(a, scope) < eval_by_hand(b, scope)),
        Expr::Eq(a, b) => i64::from(eval_by_hand(a, scope) == eval_by_hand(b, scope)),
        Expr::If(test, yes, no) => eval_by_hand(if eval_by_hand(test, scope) != 0 { yes } else { no }, scope),
        Expr::Let(x, value, body) => {
            let value = eval_by_hand(value, scope);
            scope.push((x, value));
            let result = eval_by_hand(body, scope);
            scope.pop();
            result
        }
    }
}

#[concrete]
fn simplify_quoted(e: &Expr) -> Expr {
    use simplify_quoted as s;
    match e {
        expr!(#a + 0) | expr!(0 + #a) | expr!(#a * 1) | expr!(1 * #a) | expr!(- -#a) => s(a),
        expr!(#(m: Int) + #(n: Int)) => expr!(#(m + n)),
        expr!(#a * #b + #a * #c) => expr!(#(s(a)) * (#(s(b)) + #(s(c)))),
        expr!(#a - #a) => expr!(0),
        expr!(#a - -#b) | expr!(#a + #b) => expr!(#(s(a)) + #(s(b))),
        expr!(if true then #a else #_) | expr!(if false then #_ else #a) => s(a),
        expr!(-#a) => expr!(-#(s(a))),
        expr!(#a - #b) => expr!(#(s(a)) - #(s(b))),
        expr!(#a * #b) => expr!(#(s(a)) * #(s(b))),
        expr!(#a / #b) => expr!(#(s(a)) / #(s(b))),
        expr!(#a < #b) => expr!(#(s(a)) < #(s(b))),
        expr!(#a == #b) => expr!(#(s(a)) == #(s(b))),
        expr!(if #a then #b else #c) => expr!(if #(s(a)) then #(s(b)) else #(s(c))),
        expr!(let #x = #a in #b) => expr!(let #x = #(s(a)) in #(s(b))),
        _ => e.clone(),
    }
}

fn simplify_by_hand(e: &Expr) -> Expr {
    use Expr::{Add, Bool, Div, Eq, If, Int, Let, Lt, Mul, Neg, Sub};
    use simplify_by_hand as s;
    match e {
        Add(a, b) => match (&**a, &**b) {
            (a, Int(0)) | (Int(0), a) => s(a),
            (Int(m), Int(n)) => Int(m + n),
            (Mul(a, b), Mul(same, c)) if a == same => {
                Mul(Node::new(s(a)), Node::new(Add(Node::new(s(b)), Node::new(s(c)))))
            }
            (a, b) => Add(Node::new(s(a)), Node::new(s(b))),
        },
        Mul(a, b) => match (&**a, &**b) {
            (a, Int(1)) | (Int(1), a) => s(a),
            (a, b) => Mul(Node::new(s(a)), Node::new(s(b))),
        },
        Neg(a) => match &**a {
            Neg(a) => s(a),
            a => Neg(Node::new(s(a))),
        },
        Sub(a, b) if a == b => Int(0),
        Sub(a, b) => match &**b {
            Neg(b) => Add(Node::new(s(a)), Node::new(s(b))),
            b => Sub(Node::new(s(a)), Node::new(s(b))),
        },
        If(a, b, c) => match &**a {
            Bool(true) => s(b),
            Bool(false) => s(c),
            a => If(Node::new(s(a)), Node::new(s(b)), Node::new(s(c))),
        },
        Div(a, b) => Div(Node::new(s(a)), Node::new(s(b))),
        Lt(a, b) => Lt(Node::new(s(a)), Node::new(s(b))),
        Eq(a, b) => Eq(Node::new(s(a)), Node::new(s(b))),
        Let(x, a, b) => Let(x.clone(), Node::new(s(a)), Node::new(s(b))),
        _ => e.clone(),
    }
}

/// The only function in which callgrind counts.
#[inline(never)]
fn counted(job: &str, tree: &Expr) -> Expr {
    match job {
        "eval_quoted" => Expr::Int(eval_quoted(tree, &mut Scope::new())),
        "eval_by_hand" => Expr::Int(eval_by_hand(tree, &mut Scope::new())),
        "simplify_quoted" => simplify_quoted(tree),
        _ => simplify_by_hand(tree),
    }
}

fn main() {
    let tree: Expr = input::text(input::LEAVES).parse().expect("the input is in the language");
    if let Some(job) = std::env::args().nth(1) {
        return drop(black_box(counted(&job, &tree)));
    }
    for name in ["eval", "simplify"] {
        let jobs = [format!("{name}_quoted"), format!("{name}_by_hand")];
        assert!(counted(&jobs[0], &tree) == counted(&jobs[1], &tree), "both give one result");
        let [quoted, by_hand] = jobs.map(|job| instructions::count("patterns::counted", &job));
        println!("{name}: {quoted} instructions; {:.3} of the hand-written match's", quoted / by_hand);
    }
}
