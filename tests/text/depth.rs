//! Trees 1,000,000 deep, on a 2 MiB thread.

use crate::stack::on_small_stack;
use conctype::{ErrorKind, Limits, Sort, parse_with, pretty};
use std::hash::{BuildHasher, RandomState};

const DEPTH: usize = 1_000_000;

conctype::conctype! {
    #![deterministic]

    sort Deep {
        End = "e";
        Other = "o";
        Many = "[" {Deep ","}* "]";
        Maybe = "?" Deep?;
        Wrapped = "<" Wrapper<Deep>;
        _ = "(" Deep ")";
    }
    sort Wrapper<T> { Holds = T; }
    sort Chain { End = "e"; Other = "o"; left { Link = Chain "+" Chain; } }
}

/// Puts `levels` of `before` and `after` around a leaf, whose `Debug` is within as many of `debug`.
fn exercise<T: Sort + Clone>(levels: usize, [before, after]: [&'static str; 2], debug: [&'static str; 2]) {
    on_small_stack(move || {
        let nest = |before: &str, leaf: &str, after: &str| before.repeat(levels) + leaf + &after.repeat(levels);
        let text = nest(before, "e", after);
        // `assert_eq!` would print megabytes.
        let [tree, twin] = [(); 2].map(|()| text.parse::<T>().unwrap());
        assert!(tree.to_string() == text);
        assert!(pretty(&tree, 80) == text);
        assert!(format!("{tree:?}") == nest(debug[0], "End", debug[1]));
        assert!(tree.clone() == twin);

        let (other, hasher) = (nest(before, "o", after).parse::<T>().unwrap(), RandomState::new());
        assert!(tree != other);
        let hash = hasher.hash_one(&tree);
        assert!(hash == hasher.hash_one(&twin) && hash != hasher.hash_one(&other));
    });
}

#[test]
fn through_left_operands() {
    exercise::<Chain>(DEPTH, ["", "+e"], ["Link(", ", End)"]);
}

#[test]
fn through_sequences() {
    exercise::<Deep>(DEPTH, ["[", "]"], ["Many([", "])"]);
}

#[test]
fn through_optional_parts() {
    exercise::<Deep>(DEPTH, ["?", ""], ["Maybe(Some(", "))"]);
}

#[test]
fn through_a_polymorphic_sort() {
    exercise::<Deep>(DEPTH / 2, ["<", ""], ["Wrapped(Holds(", "))"]);
}

#[test]
fn through_brackets_that_leave_no_node() {
    on_small_stack(|| assert_eq!(("(".repeat(DEPTH) + "e" + &")".repeat(DEPTH)).parse(), Ok(Deep::End)));
}

#[test]
fn a_deep_tree_is_dropped_when_its_text_is_refused() {
    on_small_stack(|| {
        let text = "e+".repeat(DEPTH);
        assert_eq!(text.parse::<Chain>().unwrap_err().span(), text.len()..text.len());
        let error = parse_with::<Chain>(&(text + "e"), &Limits::default().max_depth(DEPTH)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
    });
}
