//! Binary numerals, taken apart digit by digit, and trees that hold values of any type.
//!
//! To Rust `1011` is one token. Quotations are read by the language's own lexer, so here it is four.
//!
//! Both languages are from part II of Annika Aasa, *User Defined Syntax*, PhD thesis, Chalmers
//! University of Technology and University of Göteborg, 1992.
//!
//! ```text
//! cargo run --example binary
//! ```

use conctype::{concrete, conctype};

conctype! {
    /// A numeral grows at its low end.
    sort Bin {
        Zero = "0";
        One  = "1";
        Even = Bin "0";
        Odd  = Bin "1";
    }

    /// `T` may be a sort, whose phrases can then be written in place, or any other Rust type.
    sort Tree<T> {
        Empty  = "o";
        Branch = "{" Tree<T> "-" T "-" Tree<T> "}";
    }

    type BinTree = Tree<Bin>;
}

#[concrete]
fn successor(n: &Bin) -> Bin {
    match n {
        bin!(0) => bin!(1),
        bin!(1) => bin!(10),
        bin!(#half 0) => bin!(#half 1),
        bin!(#half 1) => bin!(#(successor(half)) 0),
    }
}

/// Addition as it is done on paper. The compiler checks that these cases cover every pair.
#[concrete]
fn sum(m: &Bin, n: &Bin) -> Bin {
    match (m, n) {
        (bin!(0), other) | (other, bin!(0)) => other.clone(),
        (bin!(1), other) | (other, bin!(1)) => successor(other),
        (bin!(#a 0), bin!(#b 0)) => bin!(#(sum(a, b)) 0),
        (bin!(#a 0), bin!(#b 1)) | (bin!(#a 1), bin!(#b 0)) => bin!(#(sum(a, b)) 1),
        (bin!(#a 1), bin!(#b 1)) => bin!(#(successor(&sum(a, b))) 0),
    }
}

#[concrete]
fn product(m: &Bin, n: &Bin) -> Bin {
    match (m, n) {
        (bin!(0), _) | (_, bin!(0)) => bin!(0),
        (_, bin!(1)) => m.clone(),
        (_, bin!(#half 0)) => bin!(#(product(m, half)) 0),
        (_, bin!(#half 1)) => sum(m, &bin!(#(product(m, half)) 0)),
    }
}

/// A pattern need not follow the productions: the last one here is two of them deep.
#[concrete]
fn is_multiple_of_four(n: &Bin) -> bool {
    matches!(n, bin!(0) | bin!(00) | bin!(#_ 00))
}

/// Adds `value` to a search tree, unless it is there.
#[concrete]
fn insert<T: Ord + Clone + 'static>(tree: &Tree<T>, value: &T) -> Tree<T> {
    match tree {
        tree!(o) => tree!({o-#value-o}),
        tree!({#left-#root-#right}) if value < root => tree!({#(insert(left, value))-#root-#right}),
        tree!({#left-#root-#right}) if value > root => tree!({#left-#root-#(insert(right, value))}),
        _ => tree.clone(),
    }
}

#[concrete]
fn mirror<T: Clone + 'static>(tree: &Tree<T>) -> Tree<T> {
    match tree {
        tree!(o) => tree!(o),
        tree!({#left-#root-#right}) => tree!({#(mirror(right))-#root-#(mirror(left))}),
    }
}

#[concrete]
fn map<T: 'static, U: Clone + 'static>(tree: &Tree<T>, f: &impl Fn(&T) -> U) -> Tree<U> {
    match tree {
        tree!(o) => tree!(o),
        tree!({#left-#root-#right}) => tree!({#(map(left, f))-#(f(root))-#(map(right, f))}),
    }
}

fn search_tree(words: &str) -> Tree<String> {
    words.split(' ').fold(tree!(o), |tree, word| insert(&tree, &word.to_owned()))
}

fn main() {
    let (m, n) = (bin!(1011), bin!(110));
    println!("after {m} comes {}", successor(&m));
    println!("{m} + {n} = {}", sum(&m, &n));
    println!("{m} * {n} = {}", product(&m, &n));

    let numerals: BinTree = tree!({
        {
            o - 1 - o
        }
        -10 - { o - 11 - { o - 100 - o } }
    });
    println!("\nnumerals           {numerals}");
    println!("squared            {}", map(&numerals, &|n| product(n, n)));
    println!("multiples of four  {}", map(&numerals, &is_multiple_of_four));

    let words = search_tree("to be or not to be");
    println!("\nwords              {words}");
    println!("mirrored           {}", mirror(&words));
}

#[cfg(test)]
#[path = "support/round_trip.rs"]
mod round_trip;

#[cfg(test)]
mod tests {
    use super::*;

    fn numeral(n: u32) -> Bin {
        format!("{n:b}").parse().unwrap()
    }

    #[test]
    fn arithmetic_agrees_with_rusts() {
        for m in 0..40 {
            assert_eq!(successor(&numeral(m)), numeral(m + 1));
            assert_eq!(is_multiple_of_four(&numeral(m)), m % 4 == 0);
            for n in 0..40 {
                assert_eq!(sum(&numeral(m), &numeral(n)), numeral(m + n));
                assert_eq!(product(&numeral(m), &numeral(n)), numeral(m * n));
            }
        }
    }

    #[test]
    fn a_tree_holds_strings() {
        let words = search_tree("to be or not to be");
        assert_eq!(words.to_string(), "{{o-be-{{o-not-o}-or-o}}-to-o}");
        assert_eq!(mirror(&words).to_string(), "{o-to-{{o-or-{o-not-o}}-be-o}}");
    }

    #[test]
    fn a_map_can_change_the_type() {
        let numerals = bin_tree!({
            {
                o - 11 - o
            }
            -100 - o
        });
        assert_eq!(
            map(&numerals, &successor),
            bin_tree!({
                {
                    o - 100 - o
                }
                -101 - o
            })
        );
        assert_eq!(map(&numerals, &is_multiple_of_four), tree!({{o-#(false)-o}-#(true)-o}));
    }

    #[test]
    fn samples_print_and_parse_back() {
        round_trip::check::<Bin>();
        round_trip::check::<BinTree>();
    }
}
