use binform::{BinRead, BinWrite};
use binform_examples::gallery::bmp::Bmp;

use crate::assert_edit;

/// One pixel wide, at one bit for each.
fn file(size: u32, height: i32, image_size: u32, colours: u32, rest: &[u8]) -> Vec<u8> {
    let pixels_at = if colours == 1 { 58 } else { 62 };
    let words =
        [size, 0, pixels_at, 40, 1, height as u32, 0x1_0001, 0, image_size, 0, 0, colours, 0];
    [b"BM", words.map(u32::to_le_bytes).as_flattened(), rest].concat()
}

#[test]
fn a_new_row_changes_both_headers_and_old_padding_stays() {
    let (before, after) = (b"bgr0BGR0\x80pad", b"bgr0BGR0\x80pad\0\0\0\0");
    assert_edit!(bmp::Bmp, file(66, 1, 4, 2, before), "", file(70, 2, 8, 2, after));
    assert_edit!(bmp::Bmp, file(66, -1, 0, 0, before), "", file(70, -2, 0, 0, after));
}

#[test]
fn the_pixels_move_with_the_palette() {
    let mut bmp = Bmp::from_bytes(&file(66, 1, 4, 0, b"bgr0BGR0\0\0\0\0")).unwrap();
    bmp.palette.pop();
    assert_eq!(bmp.to_bytes().unwrap(), file(62, 1, 4, 1, b"bgr0\0\0\0\0"));
}
