//! What the derives refuse.
//!
//! After a change of wording, `TRYBUILD=overwrite` rewrites the expected messages for review.
//! Each message needs an entry in `followed/`, which does as it says.

#[test]
fn mistakes_are_underlined_with_their_fix() {
    trybuild::TestCases::new().compile_fail("*.rs");
}
