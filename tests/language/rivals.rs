//! `untagged` variants that an earlier one would claim.

use binform::{BinWrite, ErrorKind};
use binform_tests::formats;

#[test]
fn a_rival_is_found_wherever_the_value_lies() {
    formats! {
        #[untagged]
        enum Either { Counted(#[len_prefix(u8)] Vec<u8>), Pair(u8, u8) }
    }
    let late = ([0_u8; 200], Either::Pair(1, 7));
    assert_eq!(late.to_bytes().unwrap_err().kind(), ErrorKind::Inconsistent);
}
