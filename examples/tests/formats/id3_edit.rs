use binform::{BinRead, BinWrite};
use binform_examples::id3::{EditError, Field, File};

use crate::{
    id3::{AUDIO, DEFLATED, ape, flagged, frame, frames_of_audio, tag, v1, with_footer},
    support::{PNG, WAV, join},
};

fn try_set(bytes: &[u8], field: Field, text: &str) -> Result<Vec<u8>, EditError> {
    let mut file = File::from_bytes(bytes)?;
    file.set(&[(field, text)])?;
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
    let (sloppy, trailer) = (frame(3, "TPE1", b"\x01a\0b"), ape(b"Title\0old"));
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
    let (adts, late) = (b"\xFF\xF1\x50\x80\x01\x1F\xFCa", join![[0; 9], frames_of_audio()]);
    for audio in [&adts[..], &late] {
        assert_eq!(retitle(audio, "a"), join![tag(4, 0, &frame(4, "TIT2", b"\0a")), audio]);
    }
    let (jpeg, utf16) = (b"\xFF\xD8\xFF\xE0\0\x10JFIF", b"\xFF\xFEt\0e\0x\0t\0");
    for other in [WAV, PNG, jpeg, utf16, b"caff\0\x01\0\0", &[0; 99]] {
        assert!(matches!(try_set(other, Field::Title, "a"), Err(EditError::NotMpegAudio)));
    }
}

#[test]
fn what_is_in_doubt_is_refused_with_the_cause() {
    let (title, artist) = (frame(3, "TIT2", b"\0old"), frame(3, "TPE1", b"\0a"));
    let plain = |frames: &[u8]| join![tag(3, 0, frames), AUDIO];
    let cases = [
        (plain(&title[..13]), "frames[0] (TIT2) runs past the end of the tag"),
        (plain(&join![title, frame(3, "?!?!", b"a"), artist]), "is followed by a garbled id"),
        (plain(&join![frame(3, "TIT2", b"\0oldTP"), artist[2..]]), "seems to hold other frames"),
        (plain(&frame(3, "TIT2", &join![b"\0old", artist])), "seems to hold other frames"),
        (plain(&frame(3, "TIT2", b"\x09old")), "cannot be decoded"),
        (plain(&flagged(3, "TIT2", 0x40, b"\x01secret")), "cannot be decoded"),
        (join![b"ID3\x03\0\0\0\x7F\0\0", title, [0; 9], frames_of_audio()], "takes in audio"),
        (tag(3, 0x80, &frame(3, "PRIV", b"\xFF\xFE\xFF\0")), "unsynchronised only in part"),
        (tag(3, 0x40, &join![b"\0\0\0\x01?", title]), "the extended header is malformed"),
        (tag(2, 0x40, b"bytes"), "is compressed"),
        (join![AUDIO, b"TAG", [1; 125]], "may not be an ID3v1 tag"),
    ];
    for (bytes, cause) in cases {
        let error = try_set(&bytes, Field::Title, "new").unwrap_err().to_string();
        assert!(error.contains(cause), "{cause}: {error}");
    }
}

#[test]
fn frames_after_a_syncsafe_size_in_version_3_stay() {
    let (long, artist) = (frame(4, "TIT2", &join![[0], [b'a'; 127]]), frame(3, "TPE1", b"\0a"));
    let with = |title: &[u8]| tag(3, 0, &join![title, artist, [0; 200]]);
    assert_eq!(retitle(&with(&long), "a"), with(&frame(3, "TIT2", b"\0a")));
}

#[test]
fn audio_that_a_wrong_size_covers_stays() {
    let (title, audio) = (frame(3, "TIT2", b"\0a"), frames_of_audio());
    let bytes = join![tag(3, 0x80, &audio[..2]), audio[2..]];
    assert_eq!(retitle(&bytes, "a"), join![tag(3, 0x80, &title), audio]);
}

#[test]
fn the_word_tag_inside_another_tag_is_no_version_1_tag() {
    let title = frame(4, "TIT2", b"\0a");
    let bytes = join![AUDIO, ape(&join![b"VINTAG", [b' '; 93]])];
    assert_eq!(retitle(&bytes, "a"), join![tag(4, 0, &title), bytes]);

    let private = frame(4, "PRIV", &join![b"TAG", [b' '; 115]]);
    let appended = |frames: &[u8]| join![AUDIO, with_footer(frames)];
    assert_eq!(retitle(&appended(&private), "a"), appended(&join![title, private]));
}

#[test]
fn every_tag_follows_an_edit_or_a_warning_says_why_not() {
    let with = |v2: &[u8], v1_title: &[u8]| {
        let title = frame(4, "TIT2", v2);
        join![tag(4, 0, &title), AUDIO, with_footer(&title), v1(v1_title, &[0; 30])]
    };
    let old = with(b"\0old", b"old");
    assert_eq!(retitle(&old, "new"), with(b"\0new", b"new"));
    assert_eq!(retitle(&old, ""), join![AUDIO, v1(b"", &[0; 30])]);

    let mut file = File::from_bytes(&old).unwrap();
    let warning = format!("the ID3v1 title is left as it is: {}", EditError::DoesNotFitV1);
    assert_eq!(file.set(&[(Field::Title, "山")]).unwrap(), [warning]);
    assert_eq!(file.to_bytes().unwrap(), with("\x03山".as_bytes(), b"old"));
}

#[test]
fn a_tag_goes_with_its_last_frame() {
    let with = |padding: &[u8]| join![tag(3, 0, &join![frame(3, "TIT2", b"\0a"), padding]), AUDIO];
    let padded = with(&[0; 9]);
    assert_eq!(retitle(&padded, ""), AUDIO);
    assert!(matches!(try_set(&with(b"\0junk"), Field::Title, ""), Err(EditError::InDoubt(_))));

    let mut file = File::from_bytes(&padded).unwrap();
    file.set(&[(Field::Title, ""), (Field::Album, "b")]).unwrap();
    assert_eq!(
        file.to_bytes().unwrap(),
        join![tag(3, 0, &join![frame(3, "TALB", b"\0b"), [0; 9]]), AUDIO]
    );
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
