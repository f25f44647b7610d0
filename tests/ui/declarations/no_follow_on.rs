#![deny(warnings)]

mod ast {
    conctype::conctype! {
        #![module(crate::ast)]
        pub token Word = r"[a-z]+";
        pub sort Expr {
            Num = Int;
            Var = name:Word;
            left { Add = Expr "+" Exrp; }
        }
        pub sort List<T> { List = "[" T* "]"; }
        pub type Exprs = List<Expr>;
    }
}

use ast::{Expr, Exprs, List, Word, expr};
use conctype::{Term, concrete, quoted};

#[derive(Clone, Debug, PartialEq)]
struct Program(List<Expr>, Word);

#[concrete]
impl Expr {
    fn size(&self) -> usize {
        match self {
            expr!(#a + #b) => a.size() + b.size(),
            Self::Num(_) | Expr::Var { .. } => 1,
        }
    }
}

#[concrete]
fn main() {
    let one = 1;
    let sum: Expr = expr!(#one + x);
    let all: Exprs = "[1]".parse().unwrap();
    let ast::exprs!([#first #.._]) = &all else { return };
    assert!(matches!(first, expr!(r"#_ + #n") if n.size() > 0));
    println!("{sum} {:?} {}", Program(all.clone(), "w".parse().unwrap()), conctype::pretty(&sum, 80));
    assert_eq!(quoted!(expr!< 1 >).descendants::<Expr>().count(), 1);
}
