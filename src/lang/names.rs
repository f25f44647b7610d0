//! Free names, and substitution. Neither uses the call stack for the depth of a tree.
//!
//! The functions are `#[inline]` so that only a program that calls them pays for compiling them.

use super::{Expr, expr};
use crate::{Ident, concrete};
use std::collections::{BTreeSet, HashMap, HashSet};

/// One step of a walk, in which each subtree comes after its binders and before its parent's end.
enum Step<'a> {
    Visit(&'a Expr),
    /// A name that has no binder among those of `Bind`.
    Free(&'a Ident),
    Bound(&'a Ident),
    Bind(&'a Ident),
    Unbind(&'a Ident),
    /// All parts of this have been walked.
    End(&'a Expr),
}

/// The steps of `e`, but for `Visit`.
#[concrete]
#[inline]
fn walk(e: &Expr) -> impl Iterator<Item = Step<'_>> {
    use Step::{Bind, Bound, End, Free, Unbind, Visit};
    let (mut todo, mut binders) = (vec![Visit(e)], HashMap::<&Ident, usize>::new());
    std::iter::from_fn(move || {
        loop {
            let step = todo.pop()?;
            match step {
                Visit(expr!(#(x: Ident))) => {
                    return Some(if binders.get(x).is_some_and(|&count| count > 0) { Bound(x) } else { Free(x) });
                }
                Visit(e) => {
                    todo.push(End(e));
                    let first = todo.len();
                    match e {
                        expr!(fn #x => #body) => todo.extend([Bind(x), Visit(body), Unbind(x)]),
                        expr!(let #x = #value in #body) => todo.extend([Visit(value), Bind(x), Visit(body), Unbind(x)]),
                        expr!(let rec #f = fn #x => #body in #rest) => {
                            todo.extend([Bind(f), Bind(x), Visit(body), Unbind(x), Visit(rest), Unbind(f)]);
                        }
                        _ => todo.extend(operands(e).into_iter().flatten().map(Visit)),
                    }
                    todo[first..].reverse();
                    continue;
                }
                Bind(x) => *binders.entry(x).or_default() += 1,
                Unbind(x) => *binders.entry(x).or_default() -= 1,
                _ => {}
            }
            return Some(step);
        }
    })
}

/// The subtrees of an expression that binds no name.
#[concrete]
#[inline]
fn operands(e: &Expr) -> [Option<&Expr>; 3] {
    match e {
        expr!(-#a) | expr!(not #a) => [Some(a), None, None],
        expr!(#a #b) | expr!(#a * #b) | expr!(#a / #b) | expr!(#a + #b) | expr!(#a - #b) => [Some(a), Some(b), None],
        expr!(#a = #b) | expr!(#a <> #b) | expr!(#a and #b) | expr!(#a or #b) => [Some(a), Some(b), None],
        expr!(#a < #b) | expr!(#a <= #b) | expr!(#a > #b) | expr!(#a >= #b) => [Some(a), Some(b), None],
        expr!(if #a then #b else #c) => [Some(a), Some(b), Some(c)],
        _ => [None; 3],
    }
}

/// The names that `e` uses and does not bind.
#[inline]
pub fn free_vars(e: &Expr) -> BTreeSet<Ident> {
    walk(e).filter_map(|step| if let Step::Free(x) = step { Some(x.clone()) } else { None }).collect()
}

/// Whether `e` has no free names.
#[inline]
pub fn is_closed(e: &Expr) -> bool {
    !walk(e).any(|step| matches!(step, Step::Free(_)))
}

/// `e` with `value` in the place of each free `name`.
///
/// A binder that would capture a name of `value` is renamed, by a suffix such as `_1`.
#[inline]
pub fn substitute(e: &Expr, name: &Ident, value: &Expr) -> Expr {
    let mut binders = new_binders(e, name, value).into_iter();
    let (mut done, mut closed) = (Vec::new(), Vec::new());
    let mut in_force: HashMap<&Ident, Vec<Ident>> = HashMap::new();
    for step in walk(e) {
        match step {
            Step::Free(x) if x == name => done.push(value.clone()),
            Step::Free(x) => done.push(expr!(#x)),
            Step::Bound(x) => done.extend(in_force[x].last().map(|renamed| expr!(#renamed))),
            Step::Bind(x) => in_force.entry(x).or_default().extend(binders.next()),
            Step::Unbind(x) => closed.extend(in_force.entry(x).or_default().pop()),
            Step::End(e) => {
                let rebuilt = rebuild(e, &mut done, &mut closed);
                done.push(rebuilt);
            }
            Step::Visit(_) => {}
        }
    }
    last(&mut done)
}

/// The name that each binder of `e` gets, in the order of a walk.
#[inline]
fn new_binders(e: &Expr, name: &Ident, value: &Expr) -> Vec<Ident> {
    let captured = free_vars(value);
    let mut taken: HashSet<Ident> = [e, value].into_iter().flat_map(walk).filter_map(Step::name).cloned().collect();
    let (mut binders, mut open, mut replaced, mut suffix) = (Vec::new(), Vec::new(), 0, 0);
    for step in walk(e) {
        match step {
            Step::Free(x) if x == name => replaced += 1,
            Step::Bind(x) => {
                open.push((binders.len(), replaced));
                binders.push(x.clone());
            }
            Step::Unbind(x) => {
                let (binder, replaced_before) = last(&mut open);
                while replaced > replaced_before && captured.contains(&binders[binder]) {
                    suffix += 1;
                    let fresh = Ident::from(format!("{x}_{suffix}"));
                    if taken.insert(fresh.clone()) {
                        binders[binder] = fresh;
                    }
                }
            }
            _ => {}
        }
    }
    binders
}

impl<'a> Step<'a> {
    fn name(self) -> Option<&'a Ident> {
        if let Self::Free(x) | Self::Bind(x) = self { Some(x) } else { None }
    }
}

fn last<T>(stack: &mut Vec<T>) -> T {
    stack.pop().expect("a walk gives the parts before the whole")
}

/// `e` over the latest subtrees and binders.
#[concrete]
#[inline]
fn rebuild(e: &Expr, done: &mut Vec<Expr>, binders: &mut Vec<Ident>) -> Expr {
    if let expr!(#(_: Int)) | expr!(#(_: Bool)) | expr!(#(_: Ident)) = e {
        return e.clone();
    }
    let b = last(done);
    let mut a = || last(done);
    match e {
        expr!(-#_) => expr!(-#b),
        expr!(not #_) => expr!(not #b),
        expr!(#_ #_) => expr!(#(a()) #b),
        expr!(#_ * #_) => expr!(#(a()) * #b),
        expr!(#_ / #_) => expr!(#(a()) / #b),
        expr!(#_ + #_) => expr!(#(a()) + #b),
        expr!(#_ - #_) => expr!(#(a()) - #b),
        expr!(#_ = #_) => expr!(#(a()) = #b),
        expr!(#_ <> #_) => expr!(#(a()) <> #b),
        expr!(#_ < #_) => expr!(#(a()) < #b),
        expr!(#_ <= #_) => expr!(#(a()) <= #b),
        expr!(#_ > #_) => expr!(#(a()) > #b),
        expr!(#_ >= #_) => expr!(#(a()) >= #b),
        expr!(#_ and #_) => expr!(#(a()) and #b),
        expr!(#_ or #_) => expr!(#(a()) or #b),
        expr!(if #_ then #_ else #_) => {
            let yes = a();
            expr!(if #(a()) then #yes else #b)
        }
        expr!(fn #_ => #_) => expr!(fn #(last(binders)) => #b),
        expr!(let #_ = #_ in #_) => expr!(let #(last(binders)) = #(a()) in #b),
        expr!(let rec #_ = fn #_ => #_ in #_) => expr!(let rec #(last(binders)) = fn #(last(binders)) => #(a()) in #b),
        _ => unreachable!("a leaf has no parts"),
    }
}
