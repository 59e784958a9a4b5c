//! `#[transform]`.

use binform::{
    BinWrite, Error, ErrorKind,
    ErrorKind::{InvalidValue, TrailingBytes},
    Result,
    transform::{Decoded, Transform, Zlib},
};
use binform_tests::{both, fills, formats, reads, unreadable, unwritable};

/// Adds its key to every byte.
struct Shift(u8);

impl Transform for Shift {
    fn decode(&self, stored: &[u8], content: &mut Decoded) -> Result<()> {
        content.push(&Self(self.0.wrapping_neg()).encode(stored)?)
    }

    fn encode(&self, content: &[u8]) -> Result<Vec<u8>> {
        match self.0 {
            0 => Err(Error::custom("no key")),
            key => Ok(content.iter().map(|byte| byte.wrapping_add(key)).collect()),
        }
    }
}

/// Stores every byte twice.
struct Twice;

impl Transform for Twice {
    fn decode(&self, stored: &[u8], content: &mut Decoded) -> Result<()> {
        stored.chunks(2).try_for_each(|pair| content.push(&pair[..1]))
    }

    fn encode(&self, content: &[u8]) -> Result<Vec<u8>> {
        Ok(content.iter().flat_map(|&byte| [byte; 2]).collect())
    }
}

formats! {
    struct Flagged(u8, bool);
    struct Secret { key: u8, #[size_prefix(u8)] #[transform(Shift(key))] body: Flagged }
}

#[test]
fn a_transform_takes_its_key_from_a_field() {
    both(&Secret { key: 0x10, body: Flagged(2, true) }, &[0x10, 2, 0x12, 0x11]);
}

#[test]
fn the_window_holds_the_stored_bytes_and_a_length_the_content() {
    formats! { struct Doubled(#[auto] u8, #[size(_0)] #[transform(Twice)] #[len_prefix(u8)] String); }
    fills(&Doubled(0, "a".into()), b"\x04\x01\x01aa", &Doubled(4, "a".into()));
}

#[test]
fn several_transforms_decode_in_the_order_given() {
    formats! { struct Chained(#[rest] #[transform(Shift(1))] #[transform(Twice)] Vec<u8>); }
    both(&Chained(vec![1, 5]), &[2, 2, 6, 6]);
}

#[test]
fn offsets_and_alignment_count_in_the_content() {
    formats! {
        struct Inner(#[auto] u8, #[at(_0)] u8, #[align_before(2)] u8);
        struct Outer(u8, #[rest] #[transform(Shift(0x10))] Inner);
    }
    both(&Outer(9, Inner(3, 7, 5)), &[9, 0x13, 0x10, 0x15, 0x17]);
}

#[test]
fn an_error_in_the_content_lies_at_the_field_and_names_the_inner_byte() {
    unreadable::<Secret>(
        &[0x10, 2, 0x12, 0x15],
        InvalidValue,
        "Secret.body.1 at byte 0x1: 5 is not a valid bool (at byte 0x1 of the transform's content)",
    );
    let line = "Secret.body at byte 0x1: 1 byte left over in the transform's content";
    unreadable::<Secret>(&[0x10, 3, 0x12, 0x11, 0], TrailingBytes, line);
}

#[test]
fn a_transform_may_refuse_in_either_direction() {
    let line = "Secret.body at byte 0x1: no key";
    unreadable::<Secret>(&[0, 2, 1, 1], ErrorKind::Transform, line);
    unwritable(&Secret { key: 0, body: Flagged(1, true) }, ErrorKind::Transform, line);
}

formats! {
    struct Packed(#[rest] #[transform(Zlib)] String);
}

/// "a" in one stored block, as RFC 1950 and RFC 1951 lay it out.
const STORED: &[u8] = b"\x78\x01\x01\x01\0\xFE\xFFa\0\x62\0\x62";

#[test]
fn zlib_reads_other_encoders_and_compresses() {
    reads(STORED, &Packed("a".into()));
    reads(b"\x78\x9C\x4B\x04\0\0\x62\0\x62", &Packed("a".into()));
    let long = Packed("ab".repeat(500));
    let bytes = long.to_bytes().unwrap();
    assert!(bytes.len() < 50, "{} bytes", bytes.len());
    both(&long, &bytes);
}

#[test]
fn zlib_refuses_a_damaged_stream() {
    let damaged = [
        (STORED[..11].to_vec(), "is cut off"),
        ([STORED, b"?"].concat(), "is followed by other bytes"),
        ([&STORED[..11], b"?"].concat(), "has a wrong checksum"),
    ];
    for (bytes, fault) in damaged {
        let line = format!("Packed.0 at byte 0x0: the zlib stream {fault}");
        unreadable::<Packed>(&bytes, ErrorKind::Transform, &line);
    }
}

#[test]
fn no_transform_reads_in_place() {
    formats! {
        struct Name<'a>(#[nul_terminated] &'a str, #[align_before(4)] bool);
        struct Plain<'a>(#[size_prefix(u8)] #[transform(None::<Zlib>)] Name<'a>);
    }
    both(&Plain(Name("a", true)), b"\x05a\0\0\0\x01");
    let line = "Plain.0.1 at byte 0x5: 2 is not a valid bool";
    unreadable::<Plain>(b"\x05a\0\0\0\x02", InvalidValue, line);
    unreadable::<Plain>(
        b"\x06a\0\0\0\x01?",
        TrailingBytes,
        "Plain.0 at byte 0x0: 1 byte left over",
    );
}

#[test]
fn a_flag_may_choose_whether_to_transform() {
    formats! { struct Maybe(bool, #[size_prefix(u8)] #[transform(_0.then_some(Twice))] u8); }
    both(&[Maybe(false, 7), Maybe(true, 7)], &[0, 1, 7, 1, 2, 7, 7]);
}
