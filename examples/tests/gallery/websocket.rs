use binform::{BinRead, BinWrite, ErrorKind};
use binform_examples::gallery::websocket::{Frames, edit};

use crate::assert_edit;

#[test]
fn the_mask_goes_on_over_the_new_bytes() {
    let before = b"\x81\x83\x37\xFA\x21\x3D\x7F\x9F\x4D";
    assert_edit!(websocket::Frames, before, "lo", b"\x81\x85\x37\xFA\x21\x3D\x7F\x9F\x4D\x51\x58");
}

#[test]
fn the_length_widens_at_its_boundaries() {
    let frame = |head: &[u8], len| [head, &vec![b'x'; len]].concat();
    assert_edit!(websocket::Frames, frame(b"\x82\x7D", 125), "x", frame(b"\x82\x7E\0\x7E", 126));
    let after = frame(b"\x82\x7F\0\0\0\0\0\x01\0\0", 65_536);
    assert_edit!(websocket::Frames, frame(b"\x82\x7E\xFF\xFF", 65_535), "x", after);
}

#[test]
fn a_wide_length_stays_until_the_frame_changes() {
    assert_edit!(websocket::Frames, b"\x82\x7E\0\x01a", "b", b"\x82\x02ab");
}

#[test]
fn a_control_frame_cannot_outgrow_its_limit() {
    let mut ping = Frames::from_bytes(b"\x89\0").unwrap();
    edit(&mut ping, &"x".repeat(126)).unwrap();
    assert_eq!(ping.to_bytes().unwrap_err().kind(), ErrorKind::CheckFailed);
}
