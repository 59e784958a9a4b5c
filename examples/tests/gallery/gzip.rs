use binform::{BinRead, BinWrite};
use binform_examples::gallery::gzip::{Gzip, Part, edit};

/// A name, and `1234` in a stored block, which our compressor would not choose.
const FILE: &[u8] =
    b"\x1F\x8B\x08\x08\0\0\0\0\0\x03n\0\x01\x04\0\xFB\xFF1234\xA3\xE0\xE3\x9B\x04\0\0\0";

#[test]
fn the_trailer_follows_the_content() {
    let mut file = Gzip::from_bytes(FILE).unwrap();
    assert_eq!(file.to_bytes().unwrap(), FILE);
    edit(&mut file, "56789").unwrap();
    let bytes = file.to_bytes().unwrap();
    assert_eq!(bytes[..12], FILE[..12]);
    assert_eq!(bytes[bytes.len() - 8..], *b"\x26\x39\xF4\xCB\x09\0\0\0");
    let Part::Member(member) = &Gzip::from_bytes(&bytes).unwrap().members[0] else { panic!() };
    assert_eq!(*member.content, b"123456789");
}

#[test]
fn the_flags_follow_the_header_and_the_stream_keeps_its_bytes() {
    let mut file = Gzip::from_bytes(FILE).unwrap();
    let Part::Member(member) = &mut file.members[0] else { panic!() };
    (member.name, member.comment) = (None, Some("é".into()));
    let header = b"\x1F\x8B\x08\x10\0\0\0\0\0\x03\xE9\0";
    assert_eq!(file.to_bytes().unwrap(), [header, &FILE[12..]].concat());
}
