//! Values that end by a transform, a sequence, or what they leave.

use binform::{
    BinRead, BinWrite,
    ErrorKind::*,
    Kept, Limit, Limits, Reader,
    transform::{Deflate, Transform, Xor, Zlib},
};
use binform_tests::{both, formats, reads, unreadable, unwritable, writes};

formats! {
    struct Member { #[transform(Deflate)] content: Kept<Vec<u8>>, next: u8 }
}

/// "hi" in a stored block, which the compressor would not choose.
const STORED: &[u8] = b"\x01\x02\0\xFD\xFFhi\x07";

#[test]
fn a_compressed_stream_ends_itself() {
    formats! { struct Note { #[transform(Zlib)] text: String, next: u8 } }
    let note = Note { text: "a".into(), next: 7 };
    reads(b"\x78\x9C\x4B\x04\0\0\x62\0\x62\x07", &note);
    reads(&note.to_bytes().unwrap(), &note);

    let mut member = Member::from_bytes(STORED).unwrap();
    assert_eq!(*member.content, b"hi");
    writes(&member, STORED);
    member.content.push(b'!');
    writes(&member, &[Deflate.encode(b"hi!").unwrap(), vec![7]].concat());

    let cut = "Member.content at byte 0x0: the input ends before the transform does";
    unreadable::<Member>(&STORED[..6], UnexpectedEnd, cut);
    assert!(Member::from_bytes(&STORED[..6]).unwrap_err().is_incomplete());
    let corrupt = "Member.content at byte 0x0: the deflate stream is corrupt";
    unreadable::<Member>(b"\x07\0\0", binform::ErrorKind::Transform, corrupt);
    let limited =
        Reader::new(STORED).with_limits(Limits::new().transform_output(1)).read::<Member>();
    assert_eq!(limited.unwrap_err().kind(), binform::ErrorKind::Limit(Limit::TransformOutput));
}

#[test]
fn a_stream_gives_no_byte_beyond_the_end() {
    formats! { struct Bare(#[transform(Deflate)] Vec<u8>); }
    let mut random = fastrand::Rng::with_seed(1);
    for len in (0..200).chain([16 << 10, 32 << 10, (32 << 10) + 1, 100_000]) {
        let most = [0, 3, 255][len % 3];
        let value = Bare((0..len).map(|_| random.u8(..=most)).collect());
        let bytes = [value.to_bytes().unwrap(), vec![0xAA; 16]].concat();
        assert_eq!(Bare::from_prefix(&bytes).unwrap(), (value.clone(), &[0xAA; 16][..]));
        let mut stream = &bytes[..];
        assert_eq!((Bare::from_reader(&mut stream).unwrap(), stream.len()), (value, 16));
    }
}

#[test]
fn xor_repeats_its_key() {
    formats! { struct Masked { key: [u8; 3], #[rest] #[transform(Xor(key))] data: Vec<u8> } }
    both(&Masked { key: [1, 2, 3], data: vec![0; 300] }, &[1, 2, 3].repeat(101));
}

#[test]
fn rest_leaves_so_many_bytes() {
    formats! {
        struct Frame { id: u8, #[rest(leave = 2)] data: Vec<u8>, end: u16 }
        struct Maybe { #[rest(leave = 1)] word: Option<u16>, end: u8 }
        struct Body(#[rest(leave = 2)] String);
        struct Split { body: Body, #[len_prefix(u8)] trailer: Vec<u8> }
        struct Boxed(#[size_prefix(u8)] Split, u8);
        struct Fixed(#[size(4, pad = 0)] Body);
    }
    both(&Frame { id: 1, data: vec![2, 3], end: 4 }, &[1, 2, 3, 4, 0]);
    both(&Maybe { word: None, end: 9 }, &[9]);
    both(&Maybe { word: Some(1), end: 9 }, &[1, 0, 9]);
    let short = "Frame.data at byte 0x1: the input ends too soon to leave 2 bytes";
    unreadable::<Frame>(&[1, 2], UnexpectedEnd, short);

    let split = |len| Split { body: Body("a".into()), trailer: vec![7; len] };
    both(&Boxed(split(1), 9), b"\x03a\x01\x07\x09");
    let short = "what follows a `#[rest(leave = ...)]` value is 1 byte too short";
    unwritable(&split(0), Inconsistent, &format!("Split at byte 0x0: {short}"));
    unwritable(&Boxed(split(0), 9), Inconsistent, &format!("Boxed.0 at byte 0x0: {short}"));
    assert_eq!(split(2).to_bytes().unwrap_err().kind(), Inconsistent);
    both(&Fixed(Body("ab".into())), b"ab\0\0");
    assert_eq!(Fixed(Body("a".into())).to_bytes().unwrap_err().kind(), Inconsistent);
}

#[test]
fn a_target_leaves_so_many_bytes_of_its_origin_s_window() {
    formats! {
        struct Body(#[rest(leave = 2)] String);
        #[origin]
        struct Own(#[at_prefix(u8)] Body);
        struct File<T>(#[at_prefix(u8)] T, #[at_prefix(u8, count = u8)] Vec<u8>);
        struct Late(#[at_prefix(u8, last, count = u8)] Vec<u8>, #[at_prefix(u8)] Body);
        struct Padded(#[size(5, pad = 0)] Own);
    }
    let (body, bytes) = (|| Body("a".into()), |len| vec![7; len]);
    both(&File(body(), bytes(2)), b"\x03\x04\x02a\x07\x07");
    both(&File(Own(body()), bytes(2)), b"\x03\x05\x02\x01a\x07\x07");
    both(&Late(bytes(2), body()), b"\x04\x02\x03a\x07\x07");
    both(&(Own(body()), 7_u16), b"\x01a\x07\0");
    both(&Padded(Own(Body("ab".into()))), b"\x01ab\0\0");
    let short = "File at byte 0x0: what follows a `#[rest(leave = ...)]` value is 1 byte too short";
    unwritable(&File(body(), bytes(1)), Inconsistent, short);
    unwritable(&File(Own(body()), bytes(1)), Inconsistent, short);
    let refused = [
        File(body(), bytes(3)).to_bytes(),
        Late(bytes(1), body()).to_bytes(),
        (Own(body()), 7_u8).to_bytes(),
        Padded(Own(body())).to_bytes(),
        Padded(Own(Body("abc".into()))).to_bytes(),
    ];
    assert_eq!(refused.map(|result| result.unwrap_err().kind()), [Inconsistent; 5]);
}

#[test]
fn a_sequence_ends_text_and_bytes() {
    formats! {
        struct Lines {
            #[terminator(b"\r\n")] text: String,
            #[terminator(b"--")] data: Vec<u8>,
            #[terminator("\r\n")] #[encoding(utf16be)] wide: String,
        }
        struct Line(#[terminator(b"\r\n")] String);
    }
    let lines =
        Lines { text: "a\r".into(), data: b"-b".into(), wide: "\u{100}\u{D00}\u{A00}".into() };
    both(&lines, b"a\r\r\n-b--\x01\0\x0D\0\x0A\0\0\r\0\n");
    let early = "Lines.data at byte 0x4: the terminator would be found at byte 1 of the value";
    unwritable(&Lines { data: b"b-".into(), ..lines }, Inconsistent, early);
    let cut = "Line.0 at byte 0x0: the input ends before the terminator";
    unreadable::<Line>(b"a\r", UnexpectedEnd, cut);
    let mut stream = &b"a\r\nb"[..];
    assert_eq!((Line::from_reader(&mut stream).unwrap(), stream), (Line("a".into()), &b"b"[..]));
}

#[test]
fn rest_leaves_bytes_after_a_list_that_ends_by_trial() {
    formats! {
        struct Flags(#[while_valid] #[rest(leave = 1)] Vec<bool>, u8);
    }
    both(&Flags(vec![true], 1), b"\x01\x01");
}
