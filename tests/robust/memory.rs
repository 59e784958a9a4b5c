//! Memory follows the bytes that are really there, and the cheap calls stay cheap.

use std::{
    collections::HashMap,
    io::{self, Read},
};

use binform::{
    BinRead, BinWrite, Leb128, Reader, Writer,
    checksum::{Crc32, Internet},
    transform::Zlib,
};
use binform_tests::formats;
use binform_zoo::{Mode, io::Pipe, specimens};

use crate::heap::measure;

/// Asserts that `bytes` are cut short, and that no source holds more than `most` to find that out.
#[track_caller]
fn costs_at_most<T: for<'de> BinRead<'de>>(bytes: &[u8], most: usize) {
    let pipe = || Pipe::new(bytes, usize::MAX);
    let reads: [&dyn Fn() -> binform::Result<T>; 4] = [
        &|| T::from_bytes(bytes),
        &|| T::from_reader(pipe()),
        &|| Reader::from_stream(pipe()).read(),
        &|| Reader::from_seekable(pipe())?.read(),
    ];
    for (source, read) in reads.into_iter().enumerate() {
        let (error, usage) = measure(|| read().err());
        assert!(error.as_ref().is_some_and(|error| error.is_incomplete()), "{error:?}");
        assert!(usage.peak <= most, "source {source}: {usage:?}");
    }
}

formats! {
    struct Counted<T>(#[len_prefix(u64)] Vec<T>);
    struct Sized<T>(#[size_prefix(u64)] Vec<T>);
    struct Text(#[len_prefix(u64)] String);
    #[endian(big)]
    struct Record { id: u32, point: [f32; 3], live: bool }
}

#[test]
fn a_false_length_buys_nothing() {
    formats! {
        struct Wide(#[len_prefix(u64)] #[encoding(utf16)] String);
        struct Map(#[len_prefix(u64)] HashMap<u32, u32>);
        struct Packed(#[size_prefix(u64)] #[transform(Zlib)] Vec<u8>);
        struct Gap { len: u64, #[pad_after(len)] value: u8 }
    }
    for lie in [1u64 << 20, 1 << 32, 1 << 60, u64::MAX] {
        let (bytes, most) = ([&lie.to_le_bytes()[..], &[0]].concat(), 16 << 10);
        costs_at_most::<Counted<u8>>(&bytes, most);
        costs_at_most::<Counted<u64>>(&bytes, most);
        costs_at_most::<Counted<[u8; 4096]>>(&bytes, most);
        costs_at_most::<Counted<Text>>(&bytes, most);
        costs_at_most::<Sized<u8>>(&bytes, most);
        costs_at_most::<Sized<Record>>(&bytes, most);
        costs_at_most::<Text>(&bytes, most);
        costs_at_most::<Wide>(&bytes, most);
        costs_at_most::<Map>(&bytes, most);
        costs_at_most::<Packed>(&bytes, most);
        costs_at_most::<Gap>(&bytes, most);
    }
}

#[test]
fn a_false_length_before_real_bytes_costs_in_proportion() {
    let bytes = [&(1u64 << 40).to_le_bytes()[..], &[0; 500_000]].concat();
    costs_at_most::<Counted<u8>>(&bytes, 3 * bytes.len());
    costs_at_most::<Counted<u64>>(&bytes, 3 * bytes.len());
    costs_at_most::<Sized<Record>>(&bytes, 3 * bytes.len());
    costs_at_most::<Text>(&bytes, 3 * bytes.len());
}

#[test]
fn lists_that_nest_and_all_lie_gain_nothing() {
    formats! {
        #[tag_type(u8)]
        enum Node {
            #[tag(0)] List(#[len_prefix(u32)] Vec<Node>),
            #[tag(1)] Data(#[len_prefix(u32)] Vec<u8>),
        }
    }
    for lie in [2000u32, 90_000, u32::MAX] {
        let level = [&[0][..], &lie.to_le_bytes()].concat();
        let bytes = [level.repeat(100), vec![1, 0, 0, 0, 1], vec![0; 100_000]].concat();
        costs_at_most::<Node>(&bytes, 12 * bytes.len());
    }
}

#[test]
fn no_mutation_in_the_zoo_buys_memory() {
    for specimen in specimens() {
        let bytes = specimen.sample(1, Mode::Small).bytes().unwrap();
        for at in 0..bytes.len() {
            let mut input = bytes.clone();
            input[at] = 0x7F;
            let (_, usage) = measure(|| {
                drop((specimen.from_bytes)(&input));
                drop((specimen.from_reader)(&mut &input[..]));
            });
            // Inflating needs 60 KiB of its own.
            assert!(usage.peak < 100 << 10, "{} at {at}: {usage:?}", specimen.name);
        }
    }
}

#[test]
fn iterating_over_a_stream_takes_constant_memory() {
    formats! {
        #[untagged]
        enum Guess { Marked(#[magic(b"!")] u8), Row(Row) }
        struct Row {
            #[len_prefix(u8)] data: Vec<u8>,
            #[checksum(binform::checksum::Sum8, data)] sum: u8,
        }
    }
    // A length of 128, so many bytes of 128, and their sum, which is 128 too.
    let mut reader = Reader::from_stream(io::repeat(128).take(130 * 30_000));
    let (count, usage) = measure(|| reader.iter::<Guess>().map(Result::unwrap).count());
    assert_eq!(count, 30_000);
    assert!(usage.peak < 256 << 10, "{usage:?}");

    let mut reader = Reader::from_stream(io::repeat(0).take(1 << 26));
    let (skipped, usage) = measure(|| reader.skip(1 << 26));
    assert!(skipped.is_ok() && usage.peak < 256 << 10, "{usage:?}");
}

#[test]
fn writing_to_a_stream_takes_constant_memory() {
    let rows = Counted(vec![Sized(vec![1u8; 1000]); 4000]);
    let numbers = Counted(vec![1u32; 1 << 19]);
    let text = Text("a".repeat(4 << 20));
    let (written, usage) = measure(|| {
        let mut writer = Writer::from_stream(io::sink());
        writer.write(&(&rows, &numbers, &text))?;
        writer.finish()
    });
    assert_eq!(written.unwrap(), 24 + 4000 * 1008 + (6 << 20));
    assert!(usage.peak < 256 << 10, "{usage:?}");
}

#[test]
fn borrowed_reading_allocates_only_the_lists() {
    formats! {
        struct Song<'a> {
            #[nul_terminated] title: &'a str,
            #[len_prefix(u8)] artist: std::borrow::Cow<'a, str>,
            #[size_prefix(Leb128)] cover: &'a [u8],
            #[checksum(Crc32, title..=cover)] crc: u32,
        }
        struct Album<'a> { #[len_prefix(u16)] songs: Vec<Song<'a>>, #[rest] plays: Vec<u32> }
    }
    let song = Song { title: "title", artist: "artist".into(), cover: &[1, 2, 3], crc: 0 };
    let bytes = song.to_bytes().unwrap();
    assert_eq!(measure(|| Song::from_bytes(&bytes).unwrap()).1.allocations, 0);
    let bytes = Album { songs: vec![song; 1000], plays: vec![7; 1000] }.to_bytes().unwrap();
    assert_eq!(measure(|| Album::from_bytes(&bytes).unwrap()).1.allocations, 2);
}

#[test]
fn to_bytes_on_fixed_size_items_allocates_once() {
    formats! {
        #[magic(b"TBL")]
        struct Table {
            #[auto] count: u32,
            #[count(count)] rows: Vec<Record>,
            #[size_prefix(u32)] totals: Vec<u64>,
            #[checksum(Crc32, count..=totals)] crc: u32,
        }
    }
    #[track_caller]
    fn allocates_once(value: &impl BinWrite) {
        let (bytes, usage) = measure(|| value.to_bytes().unwrap());
        assert_eq!((usage.allocations, usage.peak), (1, bytes.len()));
    }
    let record = Record { id: 1, point: [0.5; 3], live: true };
    allocates_once(&record);
    for len in [0, 1, 10, 10_000] {
        let rows = vec![record.clone(); len];
        allocates_once(&Counted(vec![1u8; len]));
        allocates_once(&Sized(vec![1u16; len]));
        allocates_once(&Counted(rows.clone()));
        allocates_once(&Table { count: 0, rows, totals: vec![1; len], crc: 0 });
    }
}

#[test]
fn to_slice_and_byte_len_never_allocate() {
    formats! {
        struct Entry {
            #[auto] at: u32,
            #[auto] size: u16,
            #[checksum(Internet, name)] sum: u16,
            #[at(at)] #[size(size)] #[encoding(utf16)] name: String,
        }
        struct Pack { #[auto] size: Leb128, #[size(size)] entries: Vec<Entry> }
    }
    let entry = Entry { at: 0, size: 0, sum: 0, name: "näme😀".repeat(40) };
    let pack = Pack { size: 0u8.into(), entries: vec![entry; 20] };
    let mut buffer = vec![0; 1 << 16];
    let (lengths, usage) = measure(|| (pack.to_slice(&mut buffer), pack.byte_len()));
    assert_eq!((lengths.0.unwrap(), lengths.1.unwrap(), usage.allocations), (9762, 9762, 0));

    // The exceptions: transforms, a `HashMap`, overlapping targets, retries and deep origins.
    let allocating = specimens().filter(|specimen| {
        (0..20).any(|seed| {
            let value = specimen.sample(seed, Mode::Small);
            measure(|| value.fill_slice(&mut buffer).and(value.length()).unwrap()).1.allocations > 0
        })
    });
    let names: Vec<_> = allocating.map(|specimen| specimen.name).collect();
    assert_eq!(
        names.join(" "),
        "Maps Script Guess Guesses Prefixes Folder Stated Mixed Pointer Packed<'_, Line> \
         Secret Onion Bundle Inside Knotted Revision Shell"
    );
}
