//! Every compile error, against its recorded wording.
//!
//! After a deliberate change, `TRYBUILD=overwrite cargo test --test ui` records the new wording.

#[test]
fn mistakes_are_reported_as_recorded() {
    trybuild::TestCases::new().compile_fail("tests/ui/*/*.rs");
}
