//! Every compile error, against its recorded wording.
//!
//! After a deliberate change, `TRYBUILD=overwrite cargo test --test ui` records the new wording.

#[test]
fn mistakes_are_reported_as_recorded() {
    trybuild::TestCases::new().compile_fail("tests/ui/*/*.rs");
}

/// These errors come from generic constants, which `cargo check` does not evaluate. A case that passes makes trybuild build.
#[test]
#[ignore = "it builds the dependencies once more, and its wording is that of a toolchain without `rust-src`"]
fn late_mistakes_are_reported_as_recorded() {
    let cases = trybuild::TestCases::new();
    cases.pass("tests/ui/passes/late/some_trees_are_not_opaque.rs");
    cases.compile_fail("tests/ui/passes/late/sample_of_opaque.rs");
    if cfg!(feature = "proptest") {
        cases.compile_fail("tests/ui/passes/late/strategy_of_opaque.rs");
    }
}
