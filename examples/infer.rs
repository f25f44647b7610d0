//! Hindley-Milner type inference for a small ML.
//!
//! A first pass takes the sugar away, so the checker knows only six constructs. It stores a type in each node. What
//! the first pass builds inherits the span of what it replaces, so an error still stands under the user's own text.
//!
//! ```text
//! cargo run --example infer
//! ```

use conctype::{Binding, Ident, Term, concrete, conctype, render};
use std::collections::HashMap;
use std::ops::Range;

conctype! {
    #[quote(ty)]
    sort Type {
        Int = "int";
        Bool = "bool";
        #[var] Var = Ident;
        _ = "(" Type ")";
        nonassoc { Pair = Type " * " Type; }
        right    { Arrow = Type " -> " Type; }
        prefix   { #[bind(0 in 1)] All = "all " Ident ". " Type; }
    }
}

conctype! {
    #![spans]

    #[data(Option<Type>)]
    sort Expr {
        Num = Int;
        Truth = Bool;
        Var = Ident;
        Pair = "(" Expr ", " Expr ")";
        _ = "(" Expr ")";
        left     { App = Expr " " Expr; }
        left     { Add = Expr " + " Expr; }
        nonassoc { Less = Expr " < " Expr; }
        prefix {
            If  = "if " Expr " then " Expr " else " Expr;
            Fn  = "fn " Ident (" " Ident)* " => " Expr;
            Let = "let " Ident (" " Ident)* " = " Expr " in " Expr;
        }
    }
}

/// No text can spell these names, so no program can hide them.
fn built_ins() -> Vec<(Ident, Type)> {
    vec![
        ("+".into(), ty!(int -> int -> int)),
        ("<".into(), ty!(int -> int -> bool)),
        (",".into(), ty!(all a. all b. a -> b -> a * b)),
        ("if".into(), ty!(all a. bool -> a -> a -> a)),
    ]
}

#[concrete]
fn desugar(e: &Expr) -> Option<Expr> {
    Some(match e {
        expr!(#a + #b) => expr!(#("+") #a #b),
        expr!(#a < #b) => expr!(#("<") #a #b),
        expr!((#a, #b)) => expr!(#(",") #a #b),
        expr!(if #test then #yes else #no) => expr!(#("if") #test #yes #no),
        expr!(fn #x #y #..more => #body) => expr!(fn #x => fn #y #..more => #body),
        expr!(let #f #x #..more = #value in #body) => expr!(let #f = fn #x #..more => #value in #body),
        _ => return None,
    })
}

type Error = (Range<usize>, String);

#[derive(Default)]
struct Checker {
    scope: Vec<(Ident, Type)>,
    /// What each unknown type has turned out to be.
    solved: HashMap<Ident, Type>,
    unknowns: usize,
}

#[concrete]
impl Checker {
    /// `e` with a type in each node, and the type of its root.
    fn infer(&mut self, e: &Expr) -> Result<(Expr, Type), Error> {
        let (typed, t) = match e {
            expr!(#(_: Int)) => (e.clone(), ty!(int)),
            expr!(#(_: Bool)) => (e.clone(), ty!(bool)),
            expr!(#(x: Ident)) => match self.scope.iter().rfind(|(name, _)| name == x) {
                Some((_, scheme)) => (e.clone(), self.instance(&scheme.clone())),
                None => return Err((e.span(), format!("`{x}` is not bound"))),
            },
            expr!(#f #argument) => {
                let (from, to) = (self.unknown(), self.unknown());
                let (f, argument) = (self.check(f, &ty!(#from -> #to))?, self.check(argument, &from)?);
                (expr!(#f #argument), to)
            }
            expr!(fn #x => #body) => {
                let from = self.unknown();
                let (body, to) = self.infer_with(x, from.clone(), body)?;
                (expr!(fn #x => #body), ty!(#from -> #to))
            }
            expr!(let #x = #value in #body) => {
                let (value, t) = self.infer(value)?;
                let (body, t) = self.infer_with(x, self.scheme(&t), body)?;
                (expr!(let #x = #value in #body), t)
            }
            _ => unreachable!("the sugar is gone"),
        };
        Ok((typed.with_span(e.span()).with_data(Some(t.clone())), t))
    }

    fn infer_with(&mut self, x: &Ident, t: Type, body: &Expr) -> Result<(Expr, Type), Error> {
        self.scope.push((x.clone(), t));
        self.infer(body).inspect(|_| _ = self.scope.pop())
    }

    fn check(&mut self, e: &Expr, wanted: &Type) -> Result<Expr, Error> {
        let (typed, found) = self.infer(e)?;
        match self.unify(wanted, &found) {
            true => Ok(typed),
            false => Err((e.span(), format!("expected `{}`, found `{}`", self.known(wanted), self.known(&found)))),
        }
    }

    fn unify(&mut self, a: &Type, b: &Type) -> bool {
        match (&self.known(a), &self.known(b)) {
            (a, b) if a == b => true,
            (ty!(#(x: Ident)), t) | (t, ty!(#(x: Ident))) => {
                !t.free_vars::<Type>().contains(x) && self.solved.insert(x.clone(), t.clone()).is_none()
            }
            (ty!(#a -> #b), ty!(#c -> #d)) | (ty!(#a * #b), ty!(#c * #d)) => self.unify(a, c) && self.unify(b, d),
            _ => false,
        }
    }

    /// `t` with all that has been found out about it.
    fn known(&self, t: &Type) -> Type {
        t.rewrite(|t: &Type| if let ty!(#(x: Ident)) = t { self.solved.get(x).map(|t| self.known(t)) } else { None })
    }

    fn unknown(&mut self) -> Type {
        self.unknowns += 1;
        ty!(#(format!("t{}", self.unknowns)))
    }

    fn instance(&mut self, scheme: &Type) -> Type {
        let ty!(all #a. #t) = scheme else { return scheme.clone() };
        let t = t.substitute(a, &self.unknown());
        self.instance(&t)
    }

    /// `t` for all values of those unknowns that nothing in scope depends on. They are named in order of appearance.
    fn scheme(&self, t: &Type) -> Type {
        let t = self.known(t);
        let in_scope = Vec::from_iter(self.scope.iter().flat_map(|(_, t)| self.known(t).free_vars::<Type>()));
        let (mut body, mut names) = (t.clone(), Vec::new());
        for x in t.descendants::<Ident>().filter(|x| !in_scope.contains(x)) {
            if body.free_vars::<Type>().contains(x) {
                let a = body.fresh(["a", "b", "c"][names.len() % 3]);
                body = body.substitute(x, &ty!(#a));
                names.push(a);
            }
        }
        names.iter().rfold(body, |t, a| ty!(all #a. #t))
    }
}

/// The program without sugar and with a type in each node, and its most general type.
fn typed(text: &str) -> Result<(Expr, Type), String> {
    let e = text.parse::<Expr>().map_err(|error| error.render("input", text))?;
    let e = e.normalize(text.len(), desugar).expect("each step uses up a token");
    let mut checker = Checker { scope: built_ins(), ..Checker::default() };
    let (e, t) = checker.infer(&e).map_err(|(span, message)| render("input", text, span, message))?;
    Ok((e.rewrite(|e: &Expr| Some(e.with_data(e.data().as_ref().map(|t| checker.known(t))))), checker.scheme(&t)))
}

fn main() {
    for text in ["fn f g x => f (g x)", "let id x = x in (id 1, id true)", "let inc n = n + 1 in inc (1 < 2)"] {
        match typed(text) {
            Ok((_, t)) => println!("{text}\n    : {t}\n"),
            Err(error) => println!("{error}\n"),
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
    fn programs_have_their_most_general_types() {
        for (text, wanted) in [
            ("fn f g x => f (g x)", ty!(all p. all q. all r. (p -> q) -> (r -> p) -> r -> q)),
            ("let id x = x in (id 1, id true)", ty!(int * bool)),
            ("fn x => let y = x in if y then 1 else 2", ty!(bool -> int)),
            ("fn w x y z => (w, z)", ty!(all p. all q. all r. all s. p -> q -> r -> s -> p * s)),
        ] {
            let (_, t) = typed(text).unwrap();
            assert!(t.alpha_eq(&wanted), "{text}: {t}");
        }
    }

    #[test]
    fn each_node_has_its_type_and_its_place() {
        let text = "fn x => x < 1";
        let (e, _) = typed(text).unwrap();
        let nodes = e.descendants::<Expr>().map(|e| format!("{}: {}", &text[e.span()], e.data().as_ref().unwrap()));
        let wanted =
            "fn x => x < 1: int -> bool; x < 1: bool; x < 1: int -> bool; x < 1: int -> int -> bool; x: int; 1: int";
        assert_eq!(Vec::from_iter(nodes).join("; "), wanted);
    }

    #[test]
    fn an_error_stands_under_the_sugar_that_caused_it() {
        let wanted = "input:2:6: expected `int`, found `bool`\n2 | inc (1 < 2)\n  |      ^^^^^";
        assert_eq!(typed("let inc n = n + 1 in\ninc (1 < 2)").unwrap_err(), wanted);
    }

    #[test]
    fn only_let_is_polymorphic_and_no_type_holds_itself() {
        for (text, start) in [
            ("fn id => (id 1, id true)", "input:1:20: expected `int`, found `bool`"),
            ("fn x => x x", "input:1:11: expected `t2`, found `t2 -> t3`"),
            ("let f x = f x in 1", "input:1:11: `f` is not bound"),
        ] {
            let error = typed(text).unwrap_err();
            assert!(error.starts_with(start), "{error}");
        }
    }

    #[test]
    fn samples_print_and_parse_back() {
        round_trip::check::<Expr>();
        round_trip::check::<Type>();
    }
}
