//! `#[derive(PartialOrd, Ord)]` on sorts.

use crate::stack::on_small_stack;
use conctype::{conctype, sample};
use std::cmp::Ordering;

conctype! {
    #![spans]
    #[derive(PartialOrd, Ord)]
    sort Tree {
        Num = Int;
        Var = Ident;
        Call = op:Op "(" args:{Tree ", "}* (";" rest:Tree)? ")";
        List = "[" List<Other> "]";
        Neg = "-" Tree;
    }
    #[derive(PartialOrd, Ord)]
    sort Other { Other = "<" List<Tree> ">"; }
    #[derive(PartialOrd, Ord)]
    sort List<T> { Nil = "nil"; Cons = T "::" List<T>; }
    sort Op { First = "@"; Last = "%"; }
}

/// The reverse of what a derive would give.
impl Ord for Op {
    fn cmp(&self, other: &Self) -> Ordering {
        matches!(other, Self::Last(_)).cmp(&matches!(self, Self::Last(_)))
    }
}

impl PartialOrd for Op {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The same tree, under the real derives.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Plain {
    Num(i64),
    Var(String),
    Call(Op, Vec<Plain>, Option<Box<Plain>>),
    List(Vec<Vec<Plain>>),
    Neg(Box<Plain>),
}

fn elements<T, U>(list: &List<T>, convert: &dyn Fn(&T) -> U) -> Vec<U> {
    let List::Cons(first, rest, _) = list else { return Vec::new() };
    [convert(first)].into_iter().chain(elements(rest, convert)).collect()
}

fn plain(tree: &Tree) -> Plain {
    match tree {
        Tree::Num(n, _) => Plain::Num(*n),
        Tree::Var(name, _) => Plain::Var(name.to_string()),
        Tree::Call { op, args, rest, .. } => {
            Plain::Call(Op::clone(op), args.iter().map(plain).collect(), rest.as_ref().map(|rest| plain(rest).into()))
        }
        Tree::List(list, _) => Plain::List(elements(list, &|Other::Other(inner, _)| elements(inner, &plain))),
        Tree::Neg(inner, _) => Plain::Neg(plain(inner).into()),
    }
}

#[test]
fn the_order_is_that_of_the_real_derives() {
    // A difference that lies deep must still beat a later one that does not.
    let bury = |tree: Tree, depth: u64| (0..depth).fold(tree, |tree, _| tree!(-#tree));
    let trees: Vec<Tree> = (0..60)
        .map(|seed| tree!(@(#(bury(sample(seed % 7, 4), seed % 2 * 150)), #(sample::<Tree>(seed, 5)))))
        .collect();
    for (a, b) in trees.iter().flat_map(|a| trees.iter().map(move |b| (a, b))) {
        let wanted = plain(a).cmp(&plain(b));
        assert_eq!((a.cmp(b), a.partial_cmp(b)), (wanted, Some(wanted)), "{a} and {b}");
    }
    assert!(tree!(%()) < tree!(@()));
}

#[test]
fn any_depth_is_compared() {
    on_small_stack(|| {
        let layers: [fn(Tree) -> Tree; 3] =
            [|tree| tree!(-#tree), |tree| tree!(@(#tree; 1)), |tree| tree!([<#(tree: Tree) :: nil> :: nil])];
        for layer in layers {
            let [one, two] = [1, 2].map(|n| (0..50_000).fold(tree!(#n), |tree, _| layer(tree)));
            assert!(one < two && two.cmp(&one).is_gt() && one.cmp(&one).is_eq());
        }
    });
}
