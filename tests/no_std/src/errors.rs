//! What an error keeps in each configuration.

extern crate std;

use std::string::ToString;

use binform::{BinRead, Error, ErrorKind};

use crate::{relay, tests::PACKET};

const BOXED: bool = cfg!(feature = "alloc");
const SMALL: bool = cfg!(feature = "small-errors") && !BOXED;

fn with_byte(place: usize, byte: u8) -> Error {
    let mut bytes = *PACKET;
    bytes[place] = byte;
    relay(&bytes, &mut [0; 18]).unwrap_err()
}

#[test]
fn kinds_and_offsets_are_the_same_in_every_configuration() {
    let cases = [
        (with_byte(1, b'X'), ErrorKind::BadMagic, 0),
        (with_byte(4, 1), ErrorKind::WindowEnd, 6),
        (with_byte(7, 2), ErrorKind::InvalidValue, 7),
        (with_byte(11, 0), ErrorKind::BadChecksum, 11),
        (with_byte(15, 0xFF), ErrorKind::InvalidText, 15),
        (relay(&PACKET[..9], &mut []).unwrap_err(), ErrorKind::UnexpectedEnd, 7),
        (relay(PACKET, &mut [0; 12]).unwrap_err(), ErrorKind::BufferTooSmall, 11),
    ];
    for (error, kind, offset) in cases {
        assert_eq!((error.kind(), error.offset()), (kind, offset));
        assert_eq!(error.is_incomplete(), kind == ErrorKind::UnexpectedEnd);
    }
}

#[test]
fn a_kind_keeps_its_numbers_whole() {
    #[derive(BinRead, Debug)]
    #[version(i128, min = 1, current = 2)]
    struct Wide {}

    let kind = Wide::from_bytes(&i128::MIN.to_le_bytes()).unwrap_err().kind();
    assert!(matches!(
        kind,
        ErrorKind::UnsupportedVersion { found: i128::MIN, min: 1, current: 2, .. }
    ));
    assert_eq!(Error::custom("").with_kind(kind).kind(), kind);
}

#[test]
fn the_line_has_a_path_and_numbers_unless_errors_are_small() {
    let line = match SMALL {
        true => "at byte 0x7: input ended",
        false => "Packet.extra at byte 0x7: needs 2 bytes, but the input has 1 left",
    };
    assert_eq!(relay(&PACKET[..9], &mut []).unwrap_err().to_string(), line);
}

#[test]
fn a_long_message_is_cut_between_characters() {
    let text = "a".repeat(93) + "éb";
    let kept = match (SMALL, BOXED) {
        (true, _) => "custom error",
        (_, true) => &text,
        _ => &text[..93],
    };
    assert_eq!(Error::custom(&text).message(), kept);
}

#[test]
fn a_long_path_keeps_its_innermost_steps() {
    #[derive(BinRead, Debug)]
    struct Nest<T> {
        _in: T,
    }
    type Three<T> = Nest<Nest<Nest<T>>>;

    let six = Three::<Three<bool>>::from_bytes(&[2]).unwrap_err();
    let seven = Nest::<Three<Three<bool>>>::from_bytes(&[2]).unwrap_err();
    let paths = match (SMALL, BOXED) {
        (true, _) => ["", ""],
        (_, true) => ["Nest._in._in._in._in._in._in", "Nest._in._in._in._in._in._in._in"],
        _ => ["Nest._in._in._in._in._in._in", "Nest(...)._in._in._in._in._in._in"],
    };
    assert_eq!([six, seven].map(|error| error.path().to_string()), paths);
}

#[test]
fn an_error_stays_small() {
    let limit = match (SMALL, BOXED) {
        (true, _) => 64,
        (_, true) => size_of::<usize>(),
        _ => 280,
    };
    assert!(size_of::<Error>() <= limit, "{} bytes", size_of::<Error>());
}
