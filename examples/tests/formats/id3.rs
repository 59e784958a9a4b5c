use binform::{
    BinRead, BinWrite,
    transform::{Transform, Zlib},
};
use binform_examples::id3::{
    Content, ExtendedFields, ExtendedV3, ExtendedV4, Field, File, Tag, Text,
};

use crate::support::{join, refusal, round_trip};

pub const AUDIO: &[u8] = b"\xFF\xFB\x10\xC0audio";
/// `\0Hello`, as Python's zlib stores it without compressing, which this project's zlib never does.
pub const DEFLATED: &[u8] = b"\x78\x01\x01\x06\0\xF9\xFF\0Hello\x05\x8D\x01\xF5";

pub fn syncsafe(size: usize) -> [u8; 4] {
    [21, 14, 7, 0].map(|shift| (size >> shift) as u8 & 0x7F)
}

pub fn tag(version: u8, flags: u8, body: &[u8]) -> Vec<u8> {
    join![b"ID3", [version, 0, flags], syncsafe(body.len()), body]
}

pub fn with_footer(body: &[u8]) -> Vec<u8> {
    let tag = tag(4, 0x10, body);
    join![tag, b"3DI", tag[3..10]]
}

pub fn flagged(version: u8, id: &str, format: u8, body: &[u8]) -> Vec<u8> {
    let plain = (body.len() as u32).to_be_bytes();
    match version {
        2 => join![id.as_bytes(), plain[1..], body],
        3 => join![id.as_bytes(), plain, [0, format], body],
        _ => join![id.as_bytes(), syncsafe(body.len()), [0, format], body],
    }
}

pub fn frame(version: u8, id: &str, body: &[u8]) -> Vec<u8> {
    flagged(version, id, 0, body)
}

pub fn v1(title: &[u8], comment: &[u8; 30]) -> Vec<u8> {
    join![b"TAG", title, vec![0; 30 - title.len()], [b' '; 30], [0; 30], b"1999", comment, [17]]
}

/// Two whole frames of MPEG audio.
pub fn frames_of_audio() -> Vec<u8> {
    join![AUDIO[..4], [0; 100]].repeat(2)
}

/// An APE tag, with its header and footer, around the bytes of its items.
pub fn ape(items: &[u8]) -> Vec<u8> {
    let size = (items.len() as u32 + 32).to_le_bytes();
    let end = |flags| join![b"APETAGEX\xD0\x07\0\0", size, [1, 0, 0, 0, 0, 0, 0, flags], [0; 8]];
    join![end(0xA0), items, end(0x80)]
}

#[track_caller]
fn assert_title(bytes: &[u8], title: &[&str], warnings: &[&str]) {
    let file: File = round_trip(bytes);
    assert_eq!(file.get(Field::Title), title);
    assert_eq!(file.warnings(), warnings);
}

fn titled(version: u8, body: &[u8]) -> Vec<u8> {
    tag(version, 0, &frame(version, if version == 2 { "TT2" } else { "TIT2" }, body))
}

/// The content of a tag's one frame, which must give the same bytes when it is encoded anew.
fn content(bytes: &[u8]) -> Content<'_> {
    let mut tag: Tag = round_trip(bytes);
    let frame = &mut tag.body.frames[0];
    frame.body = (*frame.body).clone().into();
    assert_eq!(tag.to_bytes().unwrap(), bytes);
    tag.body.frames[0].content().unwrap().clone()
}

fn joined<'a>(content: &'a Content<'_>) -> [Option<&'a str>; 2] {
    let [description, text] =
        content.texts().map(|text| text.map(|Text { joined, .. }| &joined[..]));
    [description, text.or(content.url())]
}

#[test]
fn each_version_and_encoding() {
    for version in 2..=4 {
        assert_title(&titled(version, b"\0Zo\xEB"), &["Zoë"], &[]);
        assert_title(&titled(version, b"\x01\xFF\xFE\x71\x5C\0\0"), &["山"], &[]);
        assert_title(&titled(version, b"\x01\xFE\xFF\xD8\x3C\xDF\xB5"), &["🎵"], &[]);
    }
    assert_title(&titled(4, b"\x02\x5C\x71"), &["山"], &[]);
    assert_title(&titled(4, "\x03山".as_bytes()), &["山"], &[]);
    assert_title(
        &titled(3, b"\x03a"),
        &["a"],
        &["frames[0] (TIT2) has an encoding of version 2.4"],
    );
}

#[test]
fn several_values() {
    assert_title(&titled(4, b"\x03a\0\0b\0"), &["a", "", "b"], &[]);
    assert_title(&titled(4, b"\x01\xFF\xFEa\0\0\0\xFE\xFF\0b"), &["a", "b"], &[]);
    assert_title(&titled(4, b"\0a\0\0"), &["a", ""], &[]);
    assert_title(&titled(3, b"\0a\0b\0\0\0"), &["a", "b"], &[]);
}

#[test]
fn comments_user_text_and_urls() {
    let cases: [(_, _, &[u8], _); 8] = [
        (4, "WOAR", b"urn:a\0junk", [None, Some("urn:a")]),
        (4, "WXXX", b"\0d\0urn:a\0junk", [Some("d"), Some("urn:a")]),
        (3, "COMM", b"\x01eng\xFF\xFEd\0\0\0\xFF\xFEt\0", [Some("d"), Some("t")]),
        (2, "COM", b"\0eng\0t", [Some(""), Some("t")]),
        (4, "TXXX", b"\x03d\0a\0b", [Some("d"), Some("a\0b")]),
        (2, "TXX", b"\0d\0a", [Some("d"), Some("a")]),
        (3, "WXXX", b"\x01\xFF\xFEd\0\0\0urn:a", [Some("d"), Some("urn:a")]),
        (4, "WOAR", b"urn:a", [None, Some("urn:a")]),
    ];
    for (version, id, body, expected) in cases {
        assert_eq!(joined(&content(&tag(version, 0, &frame(version, id, body)))), expected);
    }
}

#[test]
fn pictures() {
    for (version, id, stored, expected) in
        [(2, "PIC", &b"JPG"[..], "JPG"), (3, "APIC", b"image/png\0", "image/png")]
    {
        let bytes = tag(version, 0, &frame(version, id, &join![[0], stored, b"\x03d\0\0\x01"]));
        let Content::Picture { format, picture_type, data, .. } = content(&bytes) else {
            panic!("{id} is not a picture");
        };
        assert_eq!((format.as_str(), picture_type, &data[..]), (expected, 3, &[0, 1][..]));
    }
}

fn chapter(embedded: &[u8]) -> Vec<u8> {
    frame(4, "CHAP", &join![b"one\0\0\0\0\x01\0\0\0\x02", [0xFF; 8], embedded])
}

#[test]
fn chapters() {
    let title = frame(4, "TIT2", b"\0Intro");
    let bytes = tag(4, 0, &chapter(&title));
    let Content::Chapter { start_ms: 1, end_ms: 2, embedded_frames, .. } = content(&bytes) else {
        panic!("not that chapter");
    };
    assert_eq!(joined(embedded_frames.frames[0].content().unwrap()), [None, Some("Intro")]);

    let bytes = tag(4, 0, &frame(4, "CTOC", &join![b"toc\0\x03\x02one\0two\0", title]));
    let Content::TableOfContents { children, .. } = content(&bytes) else { panic!("not a table") };
    assert_eq!(children, ["one", "two"]);
}

#[test]
fn chapters_within_chapters_stay_bytes() {
    let bytes = tag(4, 0, &(0..1000).fold(Vec::new(), |inner, _| chapter(&inner)));
    let outer = content(&bytes);
    assert!(matches!(
        outer.embedded_frames().unwrap().frames[0].content(),
        Some(Content::Unknown(..))
    ));
}

#[test]
fn extended_headers() {
    let fields = |bytes| round_trip::<Tag>(bytes).body.extended_header.clone().unwrap().fields;
    let v3 = tag(3, 0x40, &join![b"\0\0\0\x0A\x80\0\0\0\0\0\0\0\0\x07", frame(3, "TIT2", b"\0a")]);
    assert!(matches!(fields(&v3), ExtendedFields::V3(ExtendedV3 { crc: Some(7), .. })));
    assert_title(&v3, &["a"], &[]);

    let v4 =
        tag(4, 0x40, &join![b"\0\0\0\x0F\x01\x70\0\x05abcde\x01\x09", frame(4, "TIT2", b"\0a")]);
    assert!(matches!(
        fields(&v4),
        ExtendedFields::V4(ExtendedV4 {
            is_update: Some(()),
            crc: Some(_),
            restrictions: Some(9),
            ..
        })
    ));
    assert_title(&v4, &["a"], &[]);

    for version in [3, 4] {
        let bytes = tag(version, 0x40, &frame(version, "TIT2", b"\0a"));
        assert_title(&bytes, &["a"], &["an extended header is flagged but absent"]);
    }
}

#[test]
fn footers() {
    let title = frame(4, "TIT2", b"\0a");
    let tagged = with_footer(&title);
    for bytes in [join![tagged, AUDIO], join![AUDIO, tagged]] {
        assert_title(&bytes, &["a"], &[]);
        assert_eq!(File::from_bytes(&bytes).unwrap().audio.load().unwrap(), AUDIO);
    }
    assert_title(&join![tag(4, 0x10, &title), AUDIO], &["a"], &["a footer is flagged but absent"]);
}

#[test]
fn unsynchronisation_of_a_tag() {
    // Sizes count the bytes before unsynchronisation. The second zero is one that is not needed.
    assert_title(&tag(3, 0x80, b"TIT2\0\0\0\x05\0\0\0\xFF\0\xE0\xFF\0a"), &["ÿàÿa"], &[]);
    assert_title(&tag(2, 0x80, b"TT2\0\0\x03\0\xFF\0\xE0"), &["ÿà"], &[]);
    assert_title(&tag(4, 0x80, &frame(4, "TIT2", b"\0\xFF\0\xE0")), &["ÿà"], &[]);
}

#[test]
fn unsynchronisation_that_is_only_flagged() {
    assert_title(&tag(3, 0x80, &frame(3, "TIT2", b"\x01\xFF\xFE\xFF\0a\0")), &["ÿa"], &[]);
}

#[test]
fn format_flags() {
    let cases = [
        (3, 0x80, join![b"\0\0\0\x06", DEFLATED]),
        (3, 0xA0, join![b"\0\0\0\x06g", DEFLATED]),
        (3, 0x20, join![b"g\0Hello"]),
        (4, 0x01, join![b"\0\0\0\x06\0Hello"]),
        (4, 0x49, join![b"g\0\0\0\x06", DEFLATED]),
        (4, 0x08, join![b"\0\0\0\x06", DEFLATED]),
        (4, 0x08, join![DEFLATED]),
        (4, 0x0B, join![b"\0\0\0\x06", DEFLATED[..7], [0], DEFLATED[7..]]),
    ];
    for (version, format, body) in cases {
        assert_title(&tag(version, 0, &flagged(version, "TIT2", format, &body)), &["Hello"], &[]);
    }
}

#[test]
fn frames_that_cannot_be_decoded_stay_bytes() {
    let warning = ["frames[0] (TIT2) cannot be decoded, and is kept as bytes"];
    for (format, body) in [(0, &b"\x09a"[..]), (0, b"\x03\xC3"), (0x09, b"\0\0\0\x01\x78junk")] {
        assert_title(&tag(4, 0, &flagged(4, "TIT2", format, body)), &[], &warning);
    }
    let encrypted = flagged(4, "TIT2", 0x04, b"\0secret");
    assert_title(&tag(4, 0, &join![encrypted, frame(4, "XYZ1", b"\xFF")]), &[], &[]);
}

#[test]
fn version_4_sizes_that_are_not_syncsafe() {
    let warning = ["frames[0] (TIT2) has a size that is not syncsafe"];
    // A size of 200 cannot be syncsafe. One of 300 could, and would then mean 172.
    for len in [199, 299] {
        let title = "A".repeat(len);
        let plain = frame(3, "TIT2", &join![[0], title.as_bytes()]);
        for after in
            [vec![], vec![0; 200], frame(4, "TPE1", &[b"\0".to_vec(), vec![b'a'; 300]].concat())]
        {
            assert_title(&tag(4, 0, &join![plain, after]), &[&title], &warning);
        }
    }
}

#[test]
fn a_syncsafe_size_is_not_taken_for_a_plain_one_because_padding_follows() {
    let title = "a".repeat(171);
    let title_frame = frame(4, "TIT2", &join![[0], title.as_bytes()]);
    assert_title(&tag(4, 0, &join![title_frame, [0; 128]]), &[&title], &[]);
    let junk = ["padding has 1 byte of junk"];
    assert_title(&tag(4, 0, &join![title_frame, [1], [0; 500]]), &[&title], &junk);
}

#[test]
fn version_3_sizes_that_are_syncsafe() {
    let title = "A".repeat(127);
    let syncsafe = frame(4, "TIT2", &join![[0], title.as_bytes()]);
    let artist = frame(3, "TPE1", b"\0a");
    for after in [vec![], artist.clone(), join![artist, [0; 300]]] {
        let warning = ["frames[0] (TIT2) has a syncsafe size, as in version 2.4"];
        assert_title(&tag(3, 0, &join![syncsafe, after]), &[&title], &warning);
    }
}

#[test]
fn a_tag_after_zeros() {
    assert_title(
        &join![[0; 4], titled(3, b"\0a"), AUDIO],
        &["a"],
        &["the tag follows 4 zero bytes"],
    );
}

#[test]
fn an_appended_tag_before_tags_of_other_kinds() {
    let lyrics = b"LYRICSBEGININD0000210000021LYRICS200";
    for others in [ape(b"item"), join![lyrics], join![ape(b"item"), lyrics]] {
        let bytes = join![AUDIO, with_footer(&frame(4, "TIT2", b"\0a")), others];
        assert_title(&bytes, &["a"], &[]);
        let bytes = join![bytes, v1(b"b", &[0; 30])];
        let file: File = round_trip(&bytes);
        assert!(file.appended.is_some() && file.v1.is_some());
    }
}

#[test]
fn a_tag_whose_size_reaches_into_the_audio() {
    let (title, audio) = (b"TIT2\0\0\0\x05\0\0\x01\xFF\0\xFEa\0", frames_of_audio());
    for excess in [1, 2, 50] {
        let bytes = join![tag(3, 0x80, &join![title, audio[..excess]]), audio[excess..]];
        assert_title(&bytes, &["a"], &["the tag is shorter than its size says"]);
    }
}

#[test]
fn sloppy_text() {
    let cases: [(&[u8], &[&str], _); 5] = [
        (b"\x01a\0b\0", &["ab"], "has UTF-16 with no byte-order mark"),
        (b"\x01\xFF\xFEa\0\0", &["a"], "has UTF-16 of an odd length"),
        (b"\x01\xFF\xFEa\0b", &["ab"], "has UTF-16 of an odd length"),
        (b"\0", &[], "has no text, or lacks a terminator before it"),
        (b"", &[], "is empty"),
    ];
    for (body, title, fault) in cases {
        assert_title(&titled(3, body), title, &[&format!("frames[0] (TIT2) {fault}")]);
    }
    let bytes = tag(3, 0, &frame(3, "COMM", b"\0engno terminator"));
    let comment: Tag = round_trip(&bytes);
    assert_eq!(joined(comment.body.frames[0].content().unwrap()), [Some("no terminator"), None]);
}

#[test]
fn sloppy_lists_of_frames() {
    let title = frame(3, "TIT2", b"\0abc");
    let cases: [(_, &[&str], _); 6] = [
        (
            join![title, frame(3, "TIT2", b"\0abc\0d")],
            &["abc", "d"],
            "frames[1] (TIT2) is repeated",
        ),
        (frame(3, "TT2\0", b"\0a"), &["a"], "frames[0] (TT2) has an id of version 2.2"),
        (join![title, [0; 12], b"junk"], &["abc"], "padding has 4 bytes of junk"),
        (join![title, [0xFF; 12]], &["abc"], "padding has 12 bytes of junk"),
        (join![title[..13]], &["ab"], "frames[0] (TIT2) runs past the end of the tag"),
        (join![frame(3, "a\n?!", b"x"), title], &["abc"], "frames[0] (a\\n?!) has a garbled id"),
    ];
    for (frames, title, warning) in cases {
        assert_title(&join![tag(3, 0, &frames), AUDIO], title, &[warning]);
    }
    let cut_off = &tag(3, 0, &join![title, [0; 99]])[..30];
    assert_title(cut_off, &["abc"], &["the tag is shorter than its size says"]);
}

#[test]
fn headers_that_cannot_be_read() {
    assert!(refusal::<Tag>(&tag(5, 0, &[])).starts_with("Tag.version at byte 0x3: "));
    assert!(refusal::<Tag>(b"ID3\x03\0\0\0\0\0\x80").starts_with("Tag.size at byte 0x6: "));
}

#[test]
fn a_tag_is_read_from_a_stream() {
    let bytes = titled(3, b"\0a");
    assert_eq!(Tag::from_reader(&bytes[..]).unwrap().get(Field::Title), ["a"]);
}

#[test]
fn version_1() {
    let mut comment = [0; 30];
    comment[29] = 7;
    let whole = v1(b" Zo\xEB \0junk", &comment);
    let bytes = join![AUDIO, whole];
    assert_title(&bytes, &["Zoë"], &[]);
    let file = File::from_bytes(&bytes).unwrap();
    assert_eq!((file.get(Field::Track), file.get(Field::Artist)), (vec!["7".into()], vec![]));
    assert_eq!(File::from_bytes(&v1(b"", &[b'c'; 30])).unwrap().v1.unwrap().track(), None);

    let short = join![AUDIO, whole[..93], whole[97..]];
    assert_title(&short, &["Zoë"], &["the ID3v1 tag is shorter than 128 bytes"]);
    assert_title(&join![b"APE", v1(b"EX", &comment)], &[], &[]);
}

/// A tag whose one frame expands to `len` bytes.
pub fn expanding(len: usize) -> Vec<u8> {
    let body = join![syncsafe(len), Zlib.encode(&vec![0; len]).unwrap()];
    tag(4, 0, &flagged(4, "TIT2", 0x09, &body))
}

/// Files with quirks, for mutating.
pub fn oddities() -> Vec<Vec<u8>> {
    let compressed =
        |version, flags| flagged(version, "TALB", flags, &join![b"\0\0\0\x06", DEFLATED]);
    let v4 =
        join![b"\0\0\0\x0C\x01\x20\x05abcde", compressed(4, 0x09), chapter(&compressed(4, 0x09))];
    let v3 = join![
        b"\0\0\0\x0A\x80\0\0\0\0\0abcd",
        frame(3, "TIT2", b"\x01a\0b"),
        frame(3, "TT2\0", b"")
    ];
    vec![
        tag(2, 0, &join![frame(2, "TT2", b"\x01\xFF\xFEa\0"), frame(2, "PIC", b"\0JPG\0\0a")]),
        tag(3, 0xC0, &join![v3, b"TPE1\0\0\0\x03\0\0\0\xFF\0\xE0", [0; 12]]),
        tag(4, 0x40, &v4),
        join![AUDIO, with_footer(&compressed(4, 0x09)), v1(b"a", &[0; 30])],
    ]
}
