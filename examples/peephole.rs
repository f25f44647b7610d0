//! A peephole optimiser for a compiler that has its own tree already, with spans and types.
//!
//! The module `ast` knows nothing of conctype. One declaration gives its types a syntax, and then each rule is a line.
//!
//! ```text
//! cargo run --example peephole
//! cargo run --example peephole -- "if !(n < 2) then n * 8 + 0 else 0"
//! ```

use ast::{Expr, Kind, Op, Type};
use conctype::{concrete, conctype};
use std::process::ExitCode;

mod ast {
    use std::ops::Range;

    #[derive(Clone, Debug)]
    pub struct Expr {
        pub kind: Kind,
        pub span: Range<usize>,
        /// The type checker fills this in.
        pub ty: Option<Type>,
    }

    impl PartialEq for Expr {
        fn eq(&self, other: &Self) -> bool {
            self.kind == other.kind
        }
    }

    #[derive(Clone, Debug, PartialEq)]
    pub enum Kind {
        Int(u32),
        Bool(bool),
        Var(String),
        Call { name: String, args: Vec<Expr> },
        Not(Box<Expr>),
        Binary(Op, Box<Expr>, Box<Expr>),
        If { test: Box<Expr>, yes: Box<Expr>, no: Box<Expr> },
    }

    #[derive(Clone, Copy, Debug, PartialEq)]
    pub enum Op {
        Mul,
        Add,
        Sub,
        Shl,
        Less,
        AtLeast,
    }

    /// An `Int` is a `u32` that wraps around.
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub enum Type {
        Int,
        Bool,
    }

    impl Expr {
        pub fn children(&mut self) -> Vec<&mut Self> {
            match &mut self.kind {
                Kind::Int(_) | Kind::Bool(_) | Kind::Var(_) => Vec::new(),
                Kind::Call { args, .. } => args.iter_mut().collect(),
                Kind::Not(operand) => vec![operand],
                Kind::Binary(_, left, right) => vec![left, right],
                Kind::If { test, yes, no } => vec![test, yes, no],
            }
        }
    }
}

conctype! {
    #![deterministic]
    token Int: u32;

    #[complete]
    extern sort Op { Mul = " * "; Add = " + "; Sub = " - "; Shl = " << "; Less = " < "; AtLeast = " >= "; }

    #[complete]
    #[wrap(Expr { kind: Kind::_, span: _ = #span, ty: _ })]
    extern sort Expr {
        Int  = Int;
        Bool = Bool;
        Var  = Ident;
        Call = name:Ident "(" args:{Expr ", "}* ")";
        _    = "(" Expr ")";
        prefix   { Not    = "!" Expr; }
        left     { Binary = a:Expr op:Op::{Mul} b:Expr => Kind::Binary(op, a, b); }
        left     { Binary = a:Expr op:Op::{Add, Sub} b:Expr; }
        left     { Binary = a:Expr op:Op::{Shl} b:Expr; }
        nonassoc { Binary = a:Expr op:Op::{Less, AtLeast} b:Expr; }
        prefix   { If     = "if " test:Expr " then " yes:Expr " else " no:Expr; }
    }
}

/// A cheaper expression with the same value and effects, if some rule gives one.
#[concrete]
#[rustfmt::skip]
fn peephole(e: &Expr) -> Option<Expr> {
    Some(match e {
        expr!(#(m: Int) #op #(n: Int))                        => apply(*op, *m, *n),
        expr!(#a + 0) | expr!(0 + #a) | expr!(#a - 0)         => a.clone(),
        expr!(#a * 1) | expr!(1 * #a) | expr!(#a << 0)        => a.clone(),
        expr!(#a * 0) | expr!(#a - #a) if is_pure(a)          => expr!(0),
        expr!(#a * #(n: Int)) if n.is_power_of_two()          => expr!(#a << #(n.ilog2())),
        expr!(#a + #(m: Int) + #(n: Int))                     => expr!(#a + #(m.wrapping_add(*n))),
        expr!(!#(b: Bool))                                    => expr!(#(!b)),
        expr!(!!#a)                                           => a.clone(),
        expr!(!(#a < #b))                                     => expr!(#a >= #b),
        expr!(!(#a >= #b))                                    => expr!(#a < #b),
        expr!(if true then #a else #_)                        => a.clone(),
        expr!(if false then #_ else #b)                       => b.clone(),
        expr!(if #test then true else false)                  => test.clone(),
        expr!(if !#test then #a else #b)                      => expr!(if #test then #b else #a),
        expr!(if #test then #a else #a) if is_pure(test)      => a.clone(),
        _ => return None,
    })
}

fn apply(op: Op, m: u32, n: u32) -> Expr {
    match op {
        Op::Mul => expr!(#(m.wrapping_mul(n))),
        Op::Add => expr!(#(m.wrapping_add(n))),
        Op::Sub => expr!(#(m.wrapping_sub(n))),
        Op::Shl => expr!(#(m.wrapping_shl(n))),
        Op::Less => expr!(#(m < n)),
        Op::AtLeast => expr!(#(m >= n)),
    }
}

/// This `match` has no `_` arm. If `Kind` gets another variant, the declaration stops compiling.
#[concrete]
fn is_pure(e: &Expr) -> bool {
    match e {
        expr!(#(_: Int)) | expr!(#(_: Bool)) | expr!(#(_: Ident)) => true,
        expr!(#_(#.._)) => false,
        expr!(!#a) => is_pure(a),
        expr!(#a #_ #b) => is_pure(a) && is_pure(b),
        expr!(if #test then #a else #b) => is_pure(test) && is_pure(a) && is_pure(b),
    }
}

/// Gives each node its type, or returns the first whose type is not the one that its place needs.
#[concrete]
fn check(e: &mut Expr) -> Result<(), (Expr, Type)> {
    e.children().into_iter().try_for_each(check)?;
    let expect = |part: &Expr, wanted| if part.ty == Some(wanted) { Ok(wanted) } else { Err((part.clone(), wanted)) };
    e.ty = Some(match &*e {
        expr!(#(_: Int)) | expr!(#(_: Ident)) | expr!(#_(#.._)) => Type::Int,
        expr!(#(_: Bool)) => Type::Bool,
        expr!(!#a) => expect(a, Type::Bool)?,
        expr!(#a < #b) | expr!(#a >= #b) => expect(a, Type::Int).and(expect(b, Type::Int)).map(|_| Type::Bool)?,
        expr!(#a #_ #b) => expect(a, Type::Int).and(expect(b, Type::Int))?,
        expr!(if #test then #a else #b) => expect(test, Type::Bool).and(expect(b, a.ty.unwrap_or(Type::Int)))?,
    });
    Ok(())
}

/// Applies the rules from the leaves up. A new node keeps the span and the type of the one that it replaces.
fn optimise(e: &mut Expr) {
    e.children().into_iter().for_each(optimise);
    while let Some(better) = peephole(e) {
        e.kind = better.kind;
    }
}

fn compile(text: &str) -> Result<Expr, String> {
    // The passes above recurse, so the depth of a tree has a limit.
    let limits = conctype::Limits::default().max_depth(500);
    let mut e = ExprSyntax::parse_with(text, &limits).map_err(|error| error.render("input", text))?;
    check(&mut e)
        .map_err(|(part, wanted)| conctype::render("input", text, part.span, format!("expected {wanted:?}")))?;
    optimise(&mut e);
    Ok(e)
}

fn main() -> ExitCode {
    let text =
        std::env::args().nth(1).unwrap_or_else(|| "if !(n - n < 1) then f(n) * 0 else (n + 1 + 2) * 8".to_owned());
    match compile(&text).and_then(|e| ExprSyntax::print(&e).map_err(|error| error.to_string())) {
        Ok(optimised) => println!("{text}\nbecomes\n{optimised}"),
        Err(message) => {
            eprintln!("{message}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rules_keep_effects_spans_and_types() {
        assert_eq!(compile("f(x) * 0 + (y - y)"), Ok(expr!(f(x) * 0)));
        let e = compile(" !((x + 1 + 2) * 8 < y)").unwrap();
        assert_eq!((&e, &e.span, e.ty), (&expr!(x + 3 << 3 >= y), &(1..23), Some(Type::Bool)));
    }

    #[test]
    fn a_type_error_marks_its_text() {
        assert_eq!(compile("1 + (x < 2)").unwrap_err(), "input:1:6: expected Int\n1 | 1 + (x < 2)\n  |      ^^^^^");
    }

    /// The value of `e`, where every name is 7, and the calls that it makes.
    #[concrete]
    fn run(e: &Expr, calls: &mut Vec<String>) -> Expr {
        match e {
            expr!(#(_: Int)) | expr!(#(_: Bool)) => e.clone(),
            expr!(#(_: Ident)) => expr!(7),
            expr!(#name(#..args)) => {
                let values: Vec<Kind> = args.iter().map(|arg| run(arg, calls).kind).collect();
                calls.push(format!("{name}{values:?}"));
                expr!(#(calls.len() as u32))
            }
            expr!(!#a) => expr!(#(run(a, calls) == expr!(false))),
            expr!(if #test then #a else #b) => run(if run(test, calls) == expr!(true) { a } else { b }, calls),
            expr!(#a #op #b) => match (run(a, calls).kind, run(b, calls).kind) {
                (Kind::Int(m), Kind::Int(n)) => apply(*op, m, n),
                other => panic!("{other:?} passed the type check"),
            },
        }
    }

    #[test]
    fn optimised_samples_do_what_they_did() {
        let mut changed = 0;
        for seed in 0..3000 {
            let mut before = ExprSyntax::sample(seed, 6);
            if check(&mut before).is_ok() {
                let (mut after, mut calls) = (before.clone(), [Vec::new(), Vec::new()]);
                optimise(&mut after);
                assert_eq!(run(&before, &mut calls[0]), run(&after, &mut calls[1]), "{before:?}");
                assert_eq!(calls[0], calls[1], "{before:?}");
                changed += usize::from(before != after);
            }
        }
        assert!(changed > 50, "{changed}");
    }
}
