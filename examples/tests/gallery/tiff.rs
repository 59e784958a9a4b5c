use binform::{BinRead, BinWrite};
use binform_examples::gallery::tiff::Tiff;

use crate::assert_edit;

const STRIP: &[u8] = b"\x01\x11\0\x04\0\0\0\x01\0\0\0\x08\x01\x17\0\x03\0\0\0\x01\0\x04\0\0";

/// A strip, four bytes that nothing claims, and one page.
fn file(count: u8, value: &[u8; 4], end: &[u8]) -> Vec<u8> {
    let start = b"MM\0*\0\0\0\x10rgbatile\0\x03\x01\x0E\0\x02\0\0\0";
    [&start[..], &[count], value, STRIP, &[0; 4], end].concat()
}

#[test]
fn a_value_leaves_its_entry_when_it_no_longer_fits() {
    assert_edit!(tiff::Tiff, file(2, b"a\0??", b""), "abc", file(4, b"abc\0", b""));
    assert_edit!(
        tiff::Tiff,
        file(2, b"a\0\0\0", b"!"),
        "abcd",
        file(5, b"\0\0\0\x3C", b"!\0abcd\0")
    );
}

#[test]
fn a_strip_is_changed_in_place() {
    let before = file(2, b"a\0\0\0", b"");
    let mut tiff = Tiff::from_bytes(&before).unwrap();
    tiff.pages[0].strips[0].to_mut().make_ascii_uppercase();
    assert_eq!(tiff.to_bytes().unwrap(), [&before[..8], b"RGBA", &before[12..]].concat());
}
