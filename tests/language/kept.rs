//! `Kept`.

use std::borrow::Cow;

use binform::{BinRead, BinWrite, ErrorKind, Kept, Leb128, transform::Xor};
use binform_tests::{formats, reads, writes};

/// Reads `bytes`, and asserts that they write back.
#[track_caller]
fn kept<'de, T: BinRead<'de> + BinWrite + PartialEq + std::fmt::Debug>(bytes: &'de [u8]) -> T {
    let value = T::from_bytes(bytes).unwrap();
    reads(bytes, &value);
    writes(&value, bytes);
    value
}

#[test]
fn bytes_stay_until_the_value_is_changed() {
    formats! {
        struct Sloppy {
            number: Kept<Leb128>,
            #[size(4)] #[nul_terminated] name: Kept<String>,
            #[len_prefix(Leb128)] data: Kept<Vec<u8>>,
            #[rest] items: Vec<Kept<Leb128>>,
        }
    }
    let bytes = b"\x81\0a\0??\x81\0\x07\x82\0\x83\0";
    let mut value: Sloppy = kept(bytes);
    writes(&Sloppy::from_reader(&bytes[..]).unwrap(), bytes);
    value.name.push('b');
    *value.items[0] = 2_u8.into();
    value.items.swap(0, 1);
    writes(&value, b"\x81\0ab\0\0\x81\0\x07\x83\0\x02");
    let tree = binform::inspect::<Sloppy>(bytes).to_string();
    assert!(!tree.contains("Kept "), "{tree}");
}

#[test]
fn counts_sizes_and_tags_are_filled_in() {
    formats! {
        #[tag_type(u8)]
        enum Body { #[tag(1)] Number(Leb128), #[tag(2)] Byte(u8) }
        struct Record {
            #[auto] kind: u8,
            #[auto] size: u8,
            #[auto] n: Kept<Leb128>,
            #[size(size)] #[tag_from(kind)] body: Kept<Body>,
            #[count(n)] list: Kept<Vec<Leb128>>,
        }
    }
    let bytes = b"\x01\x02\x81\0\x85\0\x86\0";
    let mut value = Record { kind: 9, size: 9, ..kept(bytes) };
    writes(&value, bytes);
    *value.body = Body::Byte(7);
    value.list.push(1_u8.into());
    writes(&value, b"\x02\x01\x02\x07\x06\x01");
}

#[test]
fn another_context_encodes_anew() {
    formats! {
        #[params(width: u8)]
        struct Row(#[size(width, pad = 0)] u8);
        #[endian(if big { binform::Endian::Big } else { binform::Endian::Little })]
        struct File {
            big: bool,
            key: u8,
            width: u8,
            word: Kept<u16>,
            #[size(2)] #[transform(Xor([key]))] text: Kept<String>,
            #[args(width)] row: Kept<Row>,
        }
        struct Aligned(#[align_before(4)] u8);
        struct Moved { #[len_prefix(u8)] before: Vec<u8>, aligned: Kept<Aligned> }
        struct Pointer { #[auto] at: u8, #[at(at)] target: u8 }
        struct Pointing { #[len_prefix(u8)] before: Vec<u8>, pointer: Kept<Pointer> }
    }
    let file: File = kept(b"\0\x20\x02\x01\0HI\x07?");
    writes(&File { big: true, ..file.clone() }, b"\x01\x20\x02\0\x01HI\x07?");
    writes(&File { key: 0, width: 3, ..file }, b"\0\0\x03\x01\0hi\x07\0\0");
    writes(&Moved { before: vec![1], ..kept(b"\0???\x07") }, b"\x01\x01\0\0\x07");
    writes(&Pointing { before: vec![1], ..kept(b"\0\x02\x07") }, b"\x01\x01\x03\x07");
}

#[test]
fn nothing_follows_kept_bytes_that_take_the_rest() {
    formats! { struct Tail(#[rest] Vec<u8>); }
    let tail: Kept<Tail> = kept(b"ab");
    assert_eq!((tail, 1_u8).to_bytes().unwrap_err().kind(), ErrorKind::Inconsistent);
}

#[test]
fn content_may_borrow_recur_or_be_generic() {
    formats! {
        struct Name<'a>(#[len_prefix(Leb128)] Cow<'a, str>);
        struct Names<'a>(#[rest] Vec<Kept<Name<'a>, Cow<'a, [u8]>>>);
        struct Tree(#[len_prefix(Leb128)] Vec<Kept<Tree>>);
        struct Framed<T>(#[size_prefix(u8)] Kept<T>);
    }
    let bytes = b"\x81\0a\x01b";
    let names: Names<'_> = kept(bytes);
    assert!(std::ptr::eq(Kept::bytes(&names.0[0]).unwrap(), &bytes[..3]));
    kept::<Tree>(b"\x01\x81\0\x80\0");
    kept::<Framed<Leb128>>(b"\x02\x81\0");
}

#[test]
fn a_nan_does_not_lose_the_bytes() {
    formats! { struct Both(Kept<(f32, Leb128)>, #[size_prefix(u8)] Kept<(f32, Leb128)>); }
    let bytes = b"\0\0\xC0\x7F\x81\0\x06\0\0\xC0\x7F\x81\0";
    writes(&Both::from_bytes(bytes).unwrap(), bytes);
}

#[test]
fn a_header_keeps_its_bytes_while_its_numbers_are_right() {
    formats! {
        struct Header { #[pad_after(1)] len: u8 }
        struct Message { #[auto(head.len)] head: Kept<Header>, #[count(head.len)] data: Vec<u8> }
        struct Sized { #[auto(head.len)] head: Kept<Header>, #[size(head.len)] data: Vec<u8> }
    }
    let mut message: Message = kept(b"\x01?a");
    message.data.push(b'b');
    writes(&message, b"\x02\0ab");
    let mut sized: Sized = kept(b"\x01?a");
    sized.data.push(b'b');
    writes(&sized, b"\x02\0ab");
}

#[test]
fn a_value_that_asks_where_it_lies_is_encoded_anew_when_it_moves() {
    formats! {
        struct Placed {
            #[checksum(binform::checksum::Sum8, id, prefix = stored_offset(id) as u8, verify = false)] sum: u8,
            id: u8,
        }
        struct Moved { #[size_prefix(u8)] gap: Vec<u8>, placed: Kept<Placed> }
    }
    let mut value: Moved = kept(b"\0\x77\x10");
    value.gap.push(7);
    writes(&value, b"\x01\x07\x13\x10");
}
