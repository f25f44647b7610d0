//! Rules that make Python plainer, as its style guide would have it.

use crate::syntax::{Expr, Module, expr};
use conctype::{Term, concrete};

pub fn simplify(module: &Module) -> Module {
    module.rewrite(rule)
}

/// A rule need not think of parentheses: `reprint` adds those that its result needs.
#[concrete]
fn rule(e: &Expr) -> Option<Expr> {
    Some(match e {
        expr!(len(#(items: Expr)) == 0) => expr!(not #items),
        expr!(not #item in #items) => expr!(#item not in #items),
        expr!(not #a is #b) => expr!(#a is not #b),
        expr!(#a == None) => expr!(#a is None),
        expr!(#a != None) => expr!(#a is not None),
        expr!(set([#(each: Comprehension)])) => expr!({#(each: Comprehension)}),
        expr!(dict()) => expr!({}),
        _ => return None,
    })
}
