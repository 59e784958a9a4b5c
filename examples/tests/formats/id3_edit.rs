use binform::{BinRead, BinWrite};
use binform_examples::id3::{EditError, Field, File};

use crate::{
    id3::{AUDIO, DEFLATED, flagged, frame, tag, v1, with_footer},
    support::{WAV, join},
};

fn try_set(bytes: &[u8], field: Field, text: &str) -> Result<Vec<u8>, EditError> {
    let mut file = File::from_bytes(bytes)?;
    file.set(field, text)?;
    Ok(file.to_bytes()?)
}

fn retitle(bytes: &[u8], text: &str) -> Vec<u8> {
    try_set(bytes, Field::Title, text).unwrap()
}

#[test]
fn the_encoding_suits_the_text_and_the_version() {
    let cases: [(_, _, _, &[u8]); 4] = [
        (2, "TT2", "山", b"\x01\xFF\xFE\x71\x5C"),
        (3, "TIT2", "山", b"\x01\xFF\xFE\x71\x5C"),
        (4, "TIT2", "山", b"\x03\xE5\xB1\xB1"),
        (3, "TIT2", "Zoë", b"\0Zo\xEB"),
    ];
    for (version, id, text, body) in cases {
        assert_eq!(
            retitle(&tag(version, 0, &[]), text),
            tag(version, 0, &frame(version, id, body))
        );
    }
}

#[test]
fn all_else_is_untouched() {
    let compressed = flagged(3, "TALB", 0x80, &join![b"\0\0\0\x06", DEFLATED]);
    let (sloppy, trailer) = (frame(3, "TPE1", b"\x01a\0b"), v1(b"old", &[0; 30]));
    let around = |title: &[u8]| {
        join![tag(3, 0, &join![compressed, title, sloppy, b"\0\0junk"]), AUDIO, trailer]
    };
    let old = around(&join![frame(3, "TIT2", b"\0old"), frame(3, "TT2\0", b"\0older")]);
    assert_eq!(retitle(&old, "new"), around(&frame(3, "TIT2", b"\0new")));
    assert_eq!(retitle(&old, ""), around(&[]));
}

#[test]
fn a_new_frame_goes_before_one_that_overruns() {
    let overrun = &frame(3, "TPE1", b"\0abc")[..12];
    let expected = tag(3, 0, &join![frame(3, "TIT2", b"\0a"), overrun]);
    assert_eq!(retitle(&tag(3, 0, overrun), "a"), expected);
}

#[test]
fn a_new_size_is_stored_as_the_others_are() {
    let (text, other) = ("a".repeat(200), frame(3, "PRIV", &[1; 200]));
    let title = frame(3, "TIT2", &join![[0], text.as_bytes()]);
    assert_eq!(retitle(&tag(4, 0, &other), &text), tag(4, 0, &join![title, other]));
}

#[test]
fn unsynchronisation_covers_the_new_frame() {
    assert_eq!(retitle(&tag(3, 0x80, &[]), "ÿ"), tag(3, 0x80, b"TIT2\0\0\0\x02\0\0\0\xFF\0"));
    assert_eq!(retitle(&tag(4, 0x80, &[]), "ÿ"), tag(4, 0x80, b"TIT2\0\0\0\x03\0\x02\0\xFF\0"));
}

#[test]
fn the_footer_follows_the_header() {
    let (old, new) = (with_footer(&[]), with_footer(&frame(4, "TIT2", b"\0a")));
    assert_eq!(retitle(&join![old, AUDIO], "a"), join![new, AUDIO]);
    assert_eq!(retitle(&join![AUDIO, old], "a"), join![AUDIO, new]);
}

#[test]
fn the_crc_follows_the_frames() {
    // The CRCs are from Python's zlib: of the frame, and of the frame with its padding.
    let title = frame(3, "TIT2", b"\0a");
    let v3 = |crc: &[u8], frames: &[u8]| {
        tag(3, 0x40, &join![b"\0\0\0\x0A\x80\0\0\0\0\x02", crc, frames, [0; 2]])
    };
    assert_eq!(retitle(&v3(&[0; 4], &[]), "a"), v3(b"\x19\xE0\x4C\xBE", &title));
    let v4 = |crc: &[u8], frames: &[u8]| {
        tag(4, 0x40, &join![b"\0\0\0\x0C\x01\x20\x05", crc, frames, [0; 2]])
    };
    assert_eq!(retitle(&v4(&[0; 5], &[]), "a"), v4(b"\x04\x27\x56\x0B\x12", &title));
}

#[test]
fn untagged_audio_gets_a_tag_unless_that_would_break_it() {
    assert_eq!(retitle(AUDIO, "a"), join![tag(4, 0, &frame(4, "TIT2", b"\0a")), AUDIO]);
    assert!(matches!(try_set(WAV, Field::Title, "a"), Err(EditError::Container)));
}

#[test]
fn version_1_stays_version_1() {
    let old = join![AUDIO, v1(b"a longer title", &[0; 30])];
    assert_eq!(retitle(&old, "Zoë"), join![AUDIO, v1(b"Zo\xEB", &[0; 30])]);
    let numbered = try_set(&old, Field::Track, "12").unwrap();
    assert_eq!(numbered, join![old[..old.len() - 2], [12, 17]]);
    assert_eq!(try_set(&numbered, Field::Track, "").unwrap(), old);
}

#[test]
fn version_1_refuses_what_it_cannot_hold() {
    let old = v1(b"", &[b'c'; 30]);
    assert!(matches!(try_set(&old, Field::Title, "山"), Err(EditError::DoesNotFitV1)));
    assert!(matches!(try_set(&old, Field::Album, &"a".repeat(31)), Err(EditError::DoesNotFitV1)));
    assert!(matches!(try_set(&old, Field::Track, "1/9"), Err(EditError::NotATrackNumber)));
    assert!(matches!(try_set(&old, Field::Track, "1"), Err(EditError::CommentInTheWay)));
}
