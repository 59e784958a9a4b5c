use binform::{BinRead, BinWrite};
use binform_examples::wav::{Body, Wave};

use crate::support::{join, refusal, round_trip};

/// PCM, 1 channel, 8000 Hz, 8 bits.
const FORMAT: &[u8] = b"fmt \x10\0\0\0\x01\0\x01\0\x40\x1F\0\0\x40\x1F\0\0\x01\0\x08\0";
const DATA: &[u8] = b"data\x02\0\0\0ab";
const LIST: &[u8] = b"LIST\x04\0\0\0INFO";

fn riff(chunks: &[u8]) -> Vec<u8> {
    join![b"RIFF", (chunks.len() as u32 + 4).to_le_bytes(), b"WAVE", chunks]
}

fn rf64() -> Vec<u8> {
    let sizes = [86_u64, 2, 2].map(u64::to_le_bytes).concat();
    join![
        b"RF64\xFF\xFF\xFF\xFFWAVEds64\x1C\0\0\0",
        sizes,
        [0; 4],
        FORMAT,
        b"data\xFF\xFF\xFF\xFFab",
        LIST
    ]
}

#[track_caller]
fn assert_read(bytes: &[u8], samples: &[u8], chunks: usize, warnings: &[&str]) {
    let wave: Wave = round_trip(bytes);
    assert_eq!(wave.format().unwrap().sample_rate, 8000);
    assert_eq!(wave.data().unwrap().body, Body::Data(samples.to_vec().into()));
    assert_eq!(wave.riff.form.chunks.len(), chunks);
    assert_eq!(wave.warnings(), warnings);
}

#[test]
fn riff_rifx_and_rf64() {
    assert_read(&riff(&join![FORMAT, DATA, LIST]), b"ab", 3, &[]);
    let rifx = b"RIFX\0\0\0\x26WAVEfmt \0\0\0\x10\0\x01\0\x01\0\0\x1F\x40\0\0\x1F\x40\0\x01\0\x08\
        data\0\0\0\x02ab";
    assert_read(rifx, b"ab", 2, &[]);
    assert_read(&rf64(), b"ab", 3, &[]);
}

#[test]
fn formats_of_each_length() {
    let with_fields = |tag: &[u8], rest: &[u8]| {
        riff(&join![b"fmt ", [14 + rest.len() as u8, 0, 0, 0], tag, FORMAT[10..22], rest, DATA])
    };
    let bytes = with_fields(b"\x01\0", b"");
    assert_eq!(round_trip::<Wave>(&bytes).format().unwrap().bits_per_sample, None);
    assert_read(&with_fields(b"\x01\0", b"\x08\0\0\0"), b"ab", 2, &[]);

    let guid = b"\x03\0\0\0\0\0\x10\0\x80\0\0\xAA\0\x38\x9B\x71";
    let bytes = with_fields(b"\xFE\xFF", &join![b"\x20\0\x16\0\x18\0\x04\0\0\0", guid]);
    let wave: Wave = round_trip(&bytes);
    let format = wave.format().unwrap();
    let fields = format.extensible().unwrap();
    assert_eq!((fields.valid_bits_per_sample, fields.channel_mask), (24, 4));
    assert_eq!(format.plain_encoding(), Some("IEEE float"));
    let foreign =
        with_fields(b"\xFE\xFF", &join![b"\x20\0\x16\0\x18\0\x04\0\0\0", guid[..15], [0]]);
    assert_eq!(round_trip::<Wave>(&foreign).format().unwrap().plain_encoding(), None);

    let short = ["the fmt chunk is too short for the extensible format"];
    assert_read(&with_fields(b"\xFE\xFF", b"\x08\0\0\0"), b"ab", 2, &short);
}

#[test]
fn odd_chunks_with_and_without_their_pad_byte() {
    for pad in [b"\0", b" ", b"x"] {
        assert_read(&riff(&join![FORMAT, b"note\x01\0\0\0a", pad, DATA]), b"ab", 3, &[]);
    }
    let warning = ["chunks[1] (data) has an odd size and no pad byte"];
    assert_read(&riff(&join![FORMAT, b"data\x01\0\0\0a", LIST]), b"a", 3, &warning);
    assert_read(&riff(&join![FORMAT, b"data\x01\0\0\0a"]), b"a", 2, &warning);
}

#[test]
fn a_pad_byte_that_seems_to_begin_a_chunk() {
    // From the Q on, this reads as a chunk QLIS of 0x454 bytes, which the file could hold.
    let large = join![b"JUNK\0\x05\0\0", [0; 0x500]];
    assert_read(&riff(&join![FORMAT, b"data\x01\0\0\0aQ", LIST, large]), b"a", 4, &[]);
}

#[test]
fn a_block_size_in_bits() {
    let bytes = riff(&join![FORMAT[..20], [8, 0], FORMAT[22..], DATA]);
    assert_read(&bytes, b"ab", 2, &["the block size is given as 8, but is 1"]);
    assert_eq!(round_trip::<Wave>(&bytes).format().unwrap().frame_len(), Some(1));
}

#[test]
fn chunks_out_of_place() {
    assert_read(&riff(&join![DATA, FORMAT]), b"ab", 2, &["the fmt chunk follows the data"]);
    assert_read(&riff(&join![FORMAT, FORMAT, DATA]), b"ab", 3, &["the fmt chunk is repeated"]);
    assert_read(&riff(&join![FORMAT, DATA, DATA]), b"ab", 3, &["the data chunk is repeated"]);
}

#[test]
fn sizes_that_streaming_writers_leave() {
    for size in [0, 0x7FFF_FFFF, u32::MAX] {
        let field = size.to_le_bytes();
        let warnings = [
            &format!("the RIFF header gives a size of {size}, but 39 bytes follow")[..],
            &format!("chunks[1] (data) has a size of {size}, but a length of 3"),
        ];
        assert_read(
            &join![b"RIFF", field, b"WAVE", FORMAT, b"data", field, b"abc"],
            b"abc",
            2,
            &warnings,
        );
    }
}

#[test]
fn data_may_truly_be_empty() {
    assert_read(&riff(&join![FORMAT, b"data\0\0\0\0", LIST]), b"", 3, &[]);
}

#[test]
fn bytes_after_the_last_chunk() {
    let bytes = join![riff(&join![FORMAT, DATA]), b"TAGA title"];
    assert_read(&bytes, b"ab", 2, &["10 stray bytes after the last chunk"]);
}

#[test]
fn an_edit_fills_in_the_sizes_and_the_pad_byte() {
    let bytes = riff(&join![FORMAT, DATA, LIST]);
    let mut wave = Wave::from_bytes(&bytes).unwrap();
    wave.riff.form.chunks[1].body = Body::Data(b"xyz".to_vec().into());
    assert_eq!(wave.to_bytes().unwrap(), riff(&join![FORMAT, b"data\x03\0\0\0xyz\0", LIST]));
}

#[test]
fn files_that_cannot_be_read() {
    assert!(refusal::<Wave>(&riff(DATA)).ends_with("there is no whole fmt chunk"));
    assert!(refusal::<Wave>(b"RIFF\x04\0\0\0AVI ").ends_with("form type is not WAVE"));
    let short = refusal::<Wave>(&riff(b"fmt \x04\0\0\0\x01\0\x01\0"));
    assert!(short.contains("sample_rate at byte 0x18"), "{short}");
}

/// Files with quirks, for mutating.
pub fn oddities() -> Vec<Vec<u8>> {
    vec![rf64(), riff(&join![FORMAT, b"note\x01\0\0\0a", LIST, b"data\0\0\0\0abc"])]
}
