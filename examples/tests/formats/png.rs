use binform::{
    BinRead, BinWrite,
    checksum::{Checksum, Crc32},
};
use binform_examples::png::{Ancillary, Body, Png, Text};

use crate::support::{PNG, join, refusal, round_trip};

/// `Hello`, as Python's zlib stores it without compressing, which this project's zlib never does.
const DEFLATED: &[u8] = b"\x78\x01\x01\x05\0\xFA\xFFHello\x05\x8C\x01\xF5";
const GREY: &[u8] = b"\0\0\0\x01\0\0\0\x01\x08\0\0\0\0";

pub fn chunk(kind: &[u8; 4], body: &[u8]) -> Vec<u8> {
    let mut crc = Crc32.start();
    Crc32.update(&mut crc, &join![kind, body]);
    join![(body.len() as u32).to_be_bytes(), kind, body, Crc32.finish(crc).to_be_bytes()]
}

fn with_header(header: &[u8], chunks: &[u8]) -> Vec<u8> {
    join![PNG[..8], chunk(b"IHDR", header), chunks, chunk(b"IEND", b"")]
}

pub fn image(chunks: &[u8]) -> Vec<u8> {
    with_header(GREY, &join![chunks, chunk(b"IDAT", b"")])
}

#[test]
fn the_sample_is_typed() {
    let image: Png = round_trip(PNG);
    assert_eq!(image.chunks[1].body, Body::Palette { colours: vec![[255; 3], [208, 48, 48]] });
    let texts: Vec<_> = image.chunks.iter().filter_map(|chunk| chunk.body.text()).collect();
    assert_eq!(texts, [("Title", "Dot"), ("Description", "A red dot on white")]);
}

#[test]
fn a_new_chunk_gets_its_length_type_and_crc() {
    let bytes = image(&[]);
    let mut edited = Png::from_bytes(&bytes).unwrap();
    let text = Text { keyword: "a".into(), text: "ë".into() };
    edited.chunks.insert(1, Body::Text(Ancillary::Valid(text)).into());
    assert_eq!(edited.to_bytes().unwrap(), image(&chunk(b"tEXt", b"a\0\xEB")));
}

#[test]
fn text_is_recompressed_only_when_it_changes() {
    let bytes = image(&chunk(b"zTXt", &join![b"a\0\0", DEFLATED]));
    let mut image: Png = round_trip(&bytes);
    let Body::CompressedText(Ancillary::Valid(chunk)) = &mut image.chunks[1].body else {
        panic!("not compressed text");
    };
    chunk.text.push('!');
    let edited = image.to_bytes().unwrap();
    assert_eq!(Png::from_bytes(&edited).unwrap().chunks[1].body.text(), Some(("a", "Hello!")));
}

#[test]
fn sloppy_files_are_read_with_a_warning() {
    let kept = "cannot be decoded, and is kept as bytes";
    let cases = [
        (image(&chunk(b"tEXt", b"no separator")), kept),
        (image(&chunk(b"zTXt", b"a\0\0junk")), kept),
        (image(&chunk(b"zTXt", &join![b"a\0\x01", DEFLATED])), kept),
        (image(&chunk(b"tEXt", b"\0a")), "has a keyword that is not 1 to 79 characters long"),
        (image(&chunk(b"ABCD", b"")), "is critical, but unknown"),
        (image(&join![chunk(b"IDAT", b""), chunk(b"abCd", b"")]), "the rest of the image data"),
        (join![image(&[]), b"ab"], "2 stray bytes after IEND"),
    ];
    for (bytes, warning) in cases {
        let warnings = round_trip::<Png>(&bytes).warnings();
        assert!(warnings.len() == 1 && warnings[0].ends_with(warning), "{warnings:?}");
    }
}

#[test]
fn chunks_out_of_place_get_a_warning() {
    let cases = [
        (0, "PLTE IDAT", "chunks[1] (PLTE) is not allowed with this colour type"),
        (6, "tRNS IDAT", "chunks[1] (tRNS) is not allowed with this colour type"),
        (0, "IDAT tRNS", "chunks[2] (tRNS) follows the image data"),
        (2, "IDAT PLTE", "chunks[2] (PLTE) follows the image data"),
        (0, "gAMA gAMA IDAT", "chunks[2] (gAMA) is repeated"),
        (2, "PLTE gAMA IDAT", "chunks[2] (gAMA) follows the palette"),
        (2, "bKGD PLTE IDAT", "chunks[1] (bKGD) comes before the palette"),
        (2, "hIST IDAT", "chunks[1] (hIST) needs a palette"),
    ];
    for (colour, kinds, warning) in cases {
        let chunks =
            kinds.split(' ').flat_map(|kind| chunk(kind.as_bytes().try_into().unwrap(), b"abc"));
        let bytes = with_header(&join![GREY[..9], [colour, 0, 0, 0]], &chunks.collect::<Vec<_>>());
        assert_eq!(round_trip::<Png>(&bytes).warnings(), [warning]);
    }
}

#[test]
fn corrupt_files_are_refused_with_the_cause() {
    let header = |depth, colour| with_header(&join![GREY[..8], [depth, colour, 0, 0, 0]], &[]);
    let cases = [
        (join![b"\x09", PNG[1..]], "at byte 0x0: expected magic"),
        (join![PNG[..29], b"CSUM", PNG[33..]], "chunks[0].crc at byte 0x1d: checksum mismatch"),
        (join![PNG[..PNG.len() - 12]], "chunks[5].length"),
        (header(3, 0), "bit_depth at byte 0x18"),
        (header(8, 1), "colour_type at byte 0x19"),
        (header(16, 3), "does not allow the bit depth"),
        (header(8, 3), "no PLTE chunk"),
        (header(8, 0), "no IDAT chunk"),
        (join![PNG[..8], PNG[33..]], "the first chunk is not IHDR"),
        (image(&chunk(b"PLTE", b"abcd")), "colours[1]"),
        (image(&chunk(b"ab1d", b"")), "four letters"),
    ];
    for (bytes, cause) in cases {
        let error = refusal::<Png>(&bytes);
        assert!(error.contains(cause), "{error}");
    }
}
