//! The main job, as a user's program. `.ci/install` builds it against each form of the dependency.
#![deny(warnings)]

#[cfg(not(feature = "renamed"))]
use conctype as library;
#[cfg(feature = "renamed")]
use renamed as library;

use library::{Term, concrete, quoted};

library::conctype! {
    #![spans]

    pub token Name = "[a-z]+";

    pub sort Expr {
        Num = Int;
        Var = Name;
        Sum = "[" {Expr ", "}* "]";
        _ = "(" Expr ")";
        left { Add = Expr " + " Expr; }
        prefix { Let = "let " Name " = " Expr " in " Expr; }
    }
}

#[concrete]
fn value(e: &Expr) -> i64 {
    match e {
        expr!(#(n: Int)) => *n,
        expr!(#(x: Name)) => panic!("`{x}` is unbound"),
        expr!([#..terms]) => terms.iter().map(value).sum(),
        expr!(#a + #b) => value(a) + value(b),
        expr!(let #x = #v in #body) => {
            value(&body.rewrite(|e: &Expr| matches!(e, expr!(#(y: Name)) if y == x).then(|| v.clone())))
        }
    }
}

fn main() {
    let three = 3;
    let e = expr!(let x = 2 in x + #three);
    assert_eq!(e.to_string(), "let x = 2 in x + 3");
    assert_eq!("let x=2 in (x+3)".parse().as_ref(), Ok(&e));
    assert_eq!(value(&expr!(r"[#e, 1]")), 6);

    quoted! {
        let expr!< let #_ = #_ in #body > = e else { panic!("it is a `let`") };
        assert_eq!(body, &expr!< x + 3 >);
    }

    #[cfg(feature = "lang")]
    {
        use library::lang;
        assert_eq!(lang::eval(&lang::expr!((fn x => x * x) #three)), Ok(lang::Value::Int(9)));
    }
    println!("{e} is {}", value(&e));
}
