//! What an `Error` tells.

use std::io;

use binform::{BinRead, Error, ErrorKind::*};
use binform_tests::{formats, unreadable};

formats! {
    #[magic(b"MTrk")]
    struct Track { #[size_prefix(u8)] events: Vec<u16> }
    struct Smf { #[len_prefix(u8)] tracks: Vec<Track> }
}

const MISNAMED: &[u8] = b"\x02MTrk\x02\0\0XFIH\0";

#[test]
fn the_line_is_made_of_path_offset_and_message() {
    let error = Smf::from_bytes(MISNAMED).unwrap_err();
    let message = r#"expected magic "MTrk", found "XFIH""#;
    assert_eq!((error.kind(), error.offset(), error.message()), (BadMagic, 8, message));
    assert_eq!(error.path().to_string(), "Smf.tracks[1]");
    assert_eq!(error.to_string(), format!("Smf.tracks[1] at byte 0x8: {message}"));
}

#[test]
fn only_the_end_of_the_input_is_incomplete() {
    let whole = b"\x01MTrk\x04\x01\0\x02\0";
    for len in 0..whole.len() {
        assert!(Smf::from_bytes(&whole[..len]).unwrap_err().is_incomplete(), "{len} bytes");
    }
    for hopeless in [&b"\x01MTrk\x01\x01\0"[..], b"\x01MTrk\x01\x01", b"\x01MX", b"\0\0"] {
        assert!(!Smf::from_bytes(hopeless).unwrap_err().is_incomplete(), "{hopeless:?}");
    }
}

#[test]
fn the_line_holds_no_control_characters() {
    formats! { struct Strict(#[check(false, "two\nlines \x1b[31m")] u8); }
    unreadable::<Strict>(&[0], CheckFailed, r"Strict.0 at byte 0x0: two\nlines \u{1b}[31m");
    let line = r#"Track at byte 0x0: expected magic "MTrk", found "MT\n\x1b""#;
    unreadable::<Track>(b"MT\n\x1b", BadMagic, line);
}

#[test]
fn it_converts_to_an_io_error_and_back() {
    let through = |bytes| io::Error::from(Smf::from_bytes(bytes).unwrap_err());
    assert_eq!(through(b"").kind(), io::ErrorKind::UnexpectedEof);
    assert_eq!(through(MISNAMED).kind(), io::ErrorKind::InvalidData);
    let back = Error::from(through(MISNAMED));
    assert_eq!((back.kind(), back.offset()), (BadMagic, 8));
}

#[test]
fn an_io_error_is_kept_as_the_source() {
    let error: Box<dyn std::error::Error + Send + Sync> =
        Box::new(Error::from(io::Error::from(io::ErrorKind::TimedOut)));
    let source = error.source().and_then(|source| source.downcast_ref::<io::Error>());
    assert_eq!(source.map(io::Error::kind), Some(io::ErrorKind::TimedOut));
}

#[test]
fn an_excerpt_points_at_the_failing_field() {
    let error = Smf::from_bytes(MISNAMED).unwrap_err();
    let lines = [
        "00000000  02 4d 54 72 6b 02 00 00 58 46 49 48 00           |.MTrk...XFIH.|",
        "                                  ^^",
    ];
    assert_eq!(error.excerpt(MISNAMED).to_string(), lines.join("\n"));
}
