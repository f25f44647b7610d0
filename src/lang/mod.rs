//! A small functional language, ready to use, and written with the public macros only.
//!
//! ```
//! use conctype::lang::{Value, eval, expr};
//!
//! let n = 10;
//! let program = expr!(let rec sum = fn n => if n = 0 then 0 else n + sum (n - 1) in sum #n);
//! assert_eq!(eval(&program), Ok(Value::Int(55)));
//! ```

mod eval;
mod names;
mod scope;
mod value;

pub use eval::{EvalError, eval};
pub use names::{free_vars, is_closed, substitute};
pub use value::{Function, Value};

crate::conctype! {
    #![module(crate::lang)]
    #![deterministic]
    #![nested_comment("(*", "*)")]

    /// An expression. Comments are `(* … *)`, and they nest.
    pub sort Expr {
        Num = Int;
        Bool = Bool;
        #[var]
        Var = Ident;
        _ = "(" Expr ")";
        left {
            /// Application. `f -x` is a subtraction.
            App = Expr !"-" " " Expr;
        }
        prefix { Neg = "-" Expr; }
        left {
            Mul = Expr " * " Expr;
            /// Division, which rounds towards zero.
            Div = Expr " / " Expr;
        }
        left { Add = Expr " + " Expr; Sub = Expr " - " Expr; }
        nonassoc {
            Eq = Expr " = " Expr;
            Ne = Expr " <> " Expr;
            Lt = Expr " < " Expr;
            Le = Expr " <= " Expr;
            Gt = Expr " > " Expr;
            Ge = Expr " >= " Expr;
        }
        prefix { Not = "not " Expr; }
        left { And = Expr " and " Expr; }
        left { Or = Expr " or " Expr; }
        prefix {
            If = "if " Expr " then" ["\n" Expr] "\nelse" ["\n" Expr];
            #[bind(0 in 2)]
            Let = "let " Ident " = " Expr " in\n" Expr;
            #[bind(0 in 2, 3)]
            #[bind(1 in 2)]
            LetRec = "let rec " Ident " = fn " Ident " =>" ["\n" Expr] "\nin " Expr;
            #[bind(0 in 1)]
            Fn = "fn " Ident " =>" ["\n" Expr];
        }
    }
}
