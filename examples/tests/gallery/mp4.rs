use binform::{BinRead, BinWrite};
use binform_examples::gallery::mp4::{Mp4, edit};

use crate::assert_edit;

fn atom(kind: &[u8; 4], body: &[u8]) -> Vec<u8> {
    [&(8 + body.len() as u32).to_be_bytes(), kind, body].concat()
}

/// Takes 28 bytes, and those of `more`.
fn movie(chunk_at: u32, more: &[u8]) -> Vec<u8> {
    let offsets = atom(b"stco", [0, 1, chunk_at].map(u32::to_be_bytes).as_flattened());
    atom(b"moov", &[&offsets, more].concat())
}

const FREE: &[u8] = b"\0\0\0\x0Afreehi";

#[test]
fn chunk_offsets_follow_the_data_whatever_the_form_of_its_size() {
    let forms: [&[u8]; 3] =
        [b"\0\0\0\x0Bmdat", b"\0\0\0\0mdat", b"\0\0\0\x01mdat\0\0\0\0\0\0\0\x13"];
    for header in forms {
        let at = 28 + header.len() as u32 + 1;
        let file = |at, more| [&movie(at, more), header, b"abc"].concat();
        let before = file(at, b"");
        let mut mp4 = Mp4::from_bytes(&before).unwrap();
        assert_eq!(mp4.to_bytes().unwrap(), before);
        edit(&mut mp4, "hi").unwrap();
        assert_eq!(mp4.to_bytes().unwrap(), file(at + 10, FREE));
    }
}

#[test]
fn data_before_the_movie_keeps_its_offsets() {
    let file = |more| [atom(b"mdat", b"abc"), movie(9, more)].concat();
    assert_edit!(mp4::Mp4, file(b""), "hi", file(FREE));
}
