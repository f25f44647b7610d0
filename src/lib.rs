//! Declare a grammar once, and write its trees in their own syntax.
//!
//! [`conctype!`] turns a grammar into one enum for each sort, with a parser, a printer and a quotation
//! macro. Quotations are parsed at compile time and expand to constructors. Under
//! [`#[concrete]`](concrete) they are patterns too.
//!
//! ```
//! use conctype::{concrete, conctype};
//!
//! conctype! {
//!     pub sort Expr {
//!         Num = Int;
//!         _   = "(" Expr ")";
//!         left { Mul = Expr " * " Expr; }
//!         left { Add = Expr " + " Expr; }
//!     }
//! }
//!
//! #[concrete]
//! fn value(e: &Expr) -> i64 {
//!     match e {
//!         expr!(#(n: Int)) => *n,
//!         expr!(#a * #b) => value(a) * value(b),
//!         expr!(#a + #b) => value(a) + value(b),
//!     }
//! }
//!
//! let sum: Expr = "1 + 2".parse()?;
//! let product = expr!(#sum * 4);
//! assert_eq!(product.to_string(), "(1 + 2) * 4");
//! assert_eq!(value(&product), 12);
//! # Ok::<(), conctype::ParseError>(())
//! ```
//!
//! | to | use |
//! |---|---|
//! | declare a language | [`conctype!`] |
//! | match in its syntax | [`#[concrete]`](concrete), [`quoted!`] |
//! | quote and match types that you have already | `extern sort` in [`conctype!`], [`Elements`] |
//! | build trees by hand | [`Node`], [`Seq`], [`Ident`], [`Str`], [`Float`], [`Span`] |
//! | parse text | [`str::parse`], [`parse_bytes`], [`parse_with`], [`parse_all`], [`ParseError`] |
//! | print trees | [`Display`](std::fmt::Display), [`print()`], [`pretty`] |
//! | format or edit a file, and keep its comments | [`format()`], [`reprint`] |
//! | search and rewrite trees | [`Term`] |
//! | find free variables, and substitute | [`Binding`] |
//! | make random trees | [`sample`] |
//! | add operators at run time | [`Distfix`] |
//! | get a plain grammar | [`bnf`] |
#![cfg_attr(feature = "lang", doc = "| try a ready-made language | [`lang`], behind the default feature `lang` |")]
//!
//! These Cargo features are off by default:
//!
//! | feature | gives |
//! |---|---|
//! | `serde` | `#[derive(Serialize, Deserialize)]` on sorts and tokens |
#![cfg_attr(feature = "proptest", doc = "| `proptest` | [`strategy`], whose trees shrink |")]
#![cfg_attr(not(feature = "proptest"), doc = "| `proptest` | `strategy`, whose trees shrink |")]
//! | `miette` | `Diagnostic` for [`ParseError`] |
//!
//! The [`manual`] covers all of this. Start with its [tutorial](manual::tutorial).

#[cfg(feature = "lang")]
pub mod lang;

#[cfg(any(doc, doctest, test))]
pub mod manual;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

#[cfg(feature = "proptest")]
#[doc(inline)]
pub use expr_core::strategy;
#[doc(inline)]
pub use expr_core::{
    Assoc, Binding, Descendants, Distfix, DistfixError, Elements, ErrorKind, Float, Ident, Limits, Namespace, Node,
    NormalizeError, ParseError, Print, PrintError, Seq, Sort, Span, Str, Subterm, Term, bnf, decode, format, parse_all,
    parse_bytes, parse_with, pretty, print, render, reprint, sample,
};

/// Lets quotations stand as patterns in a function, `impl` or inline module.
///
/// They work in `match`, `if let` and let chains, `while let`, `let … else` and `matches!`, and mix
/// with Rust's own patterns. A `match` that covers every tree needs no `_` arm; one that does not is
/// a compile error that lists the missing cases in the language's syntax.
///
/// Every macro in pattern position is taken for a quotation. `#[concrete(expr, stmt)]` limits that
/// to those named.
///
/// ```
/// use conctype::{concrete, conctype};
///
/// conctype! {
///     pub sort Nat { Zero = "z"; Succ = "s " Nat; }
/// }
///
/// #[concrete]
/// fn half(n: &Nat) -> Nat {
///     match n {
///         nat!(z) | nat!(s z) => nat!(z),
///         nat!(s s #m) => nat!(s #(half(m))),
///     }
/// }
///
/// assert_eq!(half(&nat!(s s s s s z)), nat!(s s z));
/// ```
pub use expr_macros::concrete;

/// Allows the spelling `expr!< … >`, which Rust's own parser refuses anywhere else.
///
/// It takes items, statements or an expression, and also does all that [`#[concrete]`](concrete)
/// does. A quotation ends at the first lone `>` outside brackets that is followed by `;` `,` `.` `?`
/// `=>` `=` `==` `!=` `|` `if` `{`, or by the end of the enclosing brackets.
///
/// ```
/// use conctype::{conctype, quoted};
///
/// conctype! {
///     pub sort Test { Greater = Int " > " Int; }
/// }
///
/// quoted! {
///     let test!< #a > #b > = test!< 2 > 1 >;
///     assert_eq!((a, b), (&2, &1));
/// }
/// ```
pub use expr_macros::quoted;

/// Declares a language: its AST types, with a parser, a printer and a quotation macro for each.
///
/// ```
/// conctype::conctype! {
///     #![line_comment("--")]
///
///     /// Arithmetic with local names.
///     pub sort Expr {
///         Num = Int;
///         Var = Ident;
///         _   = "(" Expr ")";
///         left   { Mul = Expr " * " Expr; }
///         left   { Add = Expr " + " Expr; }
///         prefix { Let = "let " Ident " = " Expr " in " Expr; }
///     }
/// }
///
/// let y = expr!(1 + 2);
/// let tree = expr!(let x = 2 in x * #y);
/// assert_eq!(tree.to_string(), "let x = 2 in x * (1 + 2)");
/// assert_eq!("1+2 -- three".parse(), Ok(y));
/// ```
#[macro_export]
macro_rules! conctype {
    ($($declaration:tt)*) => {
        $crate::__private::declare! { [$crate] $($declaration)* }
    };
}
