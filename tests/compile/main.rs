//! The advice of the errors in `refused/`, and the surroundings that derived code compiles in.
//!
//! `surroundings.sh` also builds `surroundings/` as a crate of its own, in each edition.

extern crate binform as renamed;

mod followed;

#[path = "surroundings/every_attribute.rs"]
pub mod every_attribute;
#[path = "surroundings/expressions.rs"]
pub mod expressions;
#[path = "surroundings/neighbours.rs"]
pub mod neighbours;

use binform::BinRead;
use binform_tests::writes;

#[test]
fn hostile_names_change_no_bytes() {
    let header = b"ALL\x02\0\0\x01\0\0\0";
    let lists = b"\x0F\x01\0\x01a  \0\0\x01\x01\x07\0\x01\x08\0";
    let bytes = [&header[..], lists].concat();
    writes(&every_attribute::File::from_bytes(&bytes).unwrap(), &bytes);
}

#[test]
fn attributes_of_other_derives_change_no_bytes() {
    let bytes = b"\x02ab\x01\x07";
    writes(&neighbours::Report::from_bytes(bytes).unwrap(), bytes);
}

#[test]
fn blamed_expressions_keep_their_values() {
    let mut bytes = *b"\x01\x01\x01\x02\0\x03\0abcd\x09";
    writes(&expressions::Checked::from_bytes(&bytes).unwrap(), &bytes);
    bytes[9] = b'b';
    assert!(expressions::Checked::from_bytes(&bytes).is_err());
    writes(&expressions::Passed::from_bytes(b"\x30\x01\x10").unwrap(), b"\x30\x01\x10");
}
