use binform::{BinRead, BinWrite};
use binform_examples::gallery::gif::Gif;

use crate::assert_edit;

const SCREEN: &[u8] = b"GIF89a\x01\0\x01\0\x80\0\0\0\0\0\xFF\xFF\xFF";
const IMAGE: &[u8] = b"!\xF9\x04\x01\0\0\0\0,\0\0\0\0\x01\0\x01\0\0\x02\x01\x44\x01\x01\0;";

#[test]
fn the_flags_follow_the_palette() {
    let mut gif = Gif::from_bytes(&[SCREEN, IMAGE].concat()).unwrap();
    gif.screen.palette = Some(vec![*b"rgb"; 4]);
    assert_eq!(
        gif.to_bytes().unwrap(),
        [b"GIF89a\x01\0\x01\0\x81\0\0rgbrgbrgbrgb", IMAGE].concat()
    );
}

#[test]
fn a_long_comment_is_split_and_other_blocks_keep_their_lengths() {
    let comment = [&b"!\xFE\xFF"[..], &[b'c'; 255], b"\x01c\0"].concat();
    let after = [SCREEN, &comment, IMAGE].concat();
    assert_edit!(gif::Gif, [SCREEN, IMAGE].concat(), &"c".repeat(256), after);
}
