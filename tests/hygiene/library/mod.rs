//! A user's library, under strict lints. Clippy sees it as a module; `compiler` builds it as a crate.
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, missing_debug_implementations, rust_2018_idioms, unreachable_pub, unnameable_types)]
#![deny(unused_qualifications, unused_results, unused_lifetimes, unused_import_braces, unused_macro_rules)]
#![deny(trivial_casts, trivial_numeric_casts, let_underscore_drop, single_use_lifetimes, meta_variable_misuse)]
#![deny(clippy::all, clippy::pedantic, clippy::nursery)]

/// Every feature, in public.
pub mod every_feature;

/// A language whose macros other crates can use.
pub mod exported {
    conctype::conctype! {
        #![module(crate::exported)]
        #![deterministic]
        pub sort Switch { On = "on"; Off = "off"; Not = "not " Switch; }
    }

    /// The switch with no `not`.
    #[conctype::concrete]
    #[must_use]
    pub fn settle(s: &Switch) -> Switch {
        match s {
            switch!(on) | switch!(not off) => switch!(on),
            switch!(off) | switch!(not on) => switch!(off),
            switch!(not not #inner) => settle(inner),
        }
    }
}

/// Sorts that nothing outside can reach, each used in part.
mod private {
    conctype::conctype! {
        token Digit = "[0-9]";
        sort Coin { Heads = "heads"; Tails = "tails"; Edge = "edge " Digit; }
        sort Many<T> { Items = T*; }
        type Coins = Many<Coin>;
    }

    #[conctype::concrete]
    pub(super) fn is_heads(text: &str) -> bool {
        matches!(text.parse::<Coin>(), Ok(coin!(heads)))
    }
}

/// A language that is never used.
mod unused {
    conctype::conctype! {
        #![spans]
        token Mark = "[!?]";
        sort Lonely { One = "one"; Two = first:Int second:Mark; }
        sort List<T> { Nil = ; Cons = T List<T>; }
        type Lonelies = List<Lonely>;
    }
}

/// Whether `text` is the word `heads`.
#[must_use]
pub fn is_heads(text: &str) -> bool {
    private::is_heads(text)
}

#[test]
fn private_sorts_work() {
    assert!(is_heads("heads") && !is_heads("edge 1"));
}
