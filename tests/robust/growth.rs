//! The limit on memory that the size of the input does not bound.

use std::collections::{BTreeMap, HashMap};

use binform::{BinRead, BinWrite, ErrorKind, Limit, Limits, Reader, transform::Zlib};
use binform_tests::formats;

use crate::heap;

const MOST: usize = 1 << 20;
const LIMITS: Limits = Limits::new().memory(MOST as u64);

formats! {
    struct Packed<T>(#[rest] #[transform(Zlib)] Vec<T>);
    struct Text(#[nul_terminated] String);
}

/// Asserts that reading and inspecting both stop at the limit, and hold no more than it.
#[track_caller]
fn stops<T: for<'de> BinRead<'de>>(bytes: &[u8]) {
    let reader = || Reader::new(bytes).with_limits(LIMITS);
    let read = heap::measure(|| reader().read::<T>().err().map(|error| error.kind()));
    let inspected = heap::measure(|| reader().inspect::<T>().error().map(|error| error.kind()));
    for (kind, usage) in [read, inspected] {
        assert_eq!(kind, Some(ErrorKind::Limit(Limit::Memory)));
        assert!(usage.peak <= MOST + MOST / 16, "{usage:?}");
    }
}

fn packed(unit: &[u8], times: usize) -> Vec<u8> {
    Packed(unit.repeat(times)).to_bytes().unwrap()
}

#[test]
fn all_that_is_built_from_decoded_bytes_counts() {
    formats! {
        struct Roomy(u8, #[skip] [u64; 32]);
        struct Lists(#[len_prefix(u8)] Vec<Roomy>);
        struct Tree(#[len_prefix(u8)] BTreeMap<u8, Roomy>);
        struct Hash(#[len_prefix(u8)] #[each(value(check(true)))] HashMap<u8, Roomy>);
        struct Lossy(#[rest] #[encoding(ascii, lossy)] String);
        struct Valid(#[while_valid] Vec<Text>);
        struct Lying(#[len_prefix(u16)] Vec<(u8, Box<Roomy>)>);
    }
    let (zeros, ones) = (packed(&[0], 120_000), packed(&[1], 12_000));
    stops::<Packed<Text>>(&zeros);
    stops::<Packed<Text>>(&packed(b"a\0", 25_000));
    stops::<Packed<Lossy>>(&packed(&[0xFF], 300_000));
    stops::<Packed<Valid>>(&zeros);
    stops::<Packed<Roomy>>(&ones);
    stops::<Packed<Box<Roomy>>>(&ones);
    stops::<Packed<Lists>>(&ones);
    stops::<Packed<Lying>>(&ones);
    stops::<Packed<Tree>>(&ones);
    stops::<Packed<Hash>>(&ones);
    stops::<Packed<u8>>(&packed(&[0], 600_000));
    stops::<Packed<u8>>(&packed(&[0], 1_100_000));
}

#[test]
fn what_fits_is_read_and_plain_input_is_not_counted() {
    formats! { struct Plain(#[rest] Vec<Text>); }
    let bytes = packed(&[0], 20_000);
    let few: Packed<Text> = Reader::new(&bytes).with_limits(LIMITS).read().unwrap();
    assert_eq!(few.0.len(), 20_000);
    let mut reader = Reader::new(&[0; 100_000]).with_limits(LIMITS);
    let error = reader.inspect::<Plain>().error().map(|error| error.message().to_owned());
    let message = "memory use exceeds the limit of 1048576 bytes; raise it with `Limits::memory`";
    assert_eq!(error.as_deref(), Some(message));
    assert_eq!(reader.read::<Plain>().unwrap().0.len(), 100_000);
}

#[test]
fn a_target_may_be_shared_but_not_multiplied_without_bound() {
    formats! {
        struct Entry<T> { at: u16, #[at(at)] #[count(4096)] table: Vec<T> }
        struct Font<T>(#[len_prefix(u16)] Vec<Entry<T>>);
    }
    let font =
        |count: u16| [&count.to_le_bytes()[..], &[0, 0x30].repeat(0x17FF), &[0; 4096]].concat();
    for count in [100, 6000] {
        assert_eq!(Font::<u8>::from_bytes(&font(count)).unwrap().0.len(), usize::from(count));
    }
    let small = [&100u16.to_le_bytes()[..], &[0; 4998]].concat();
    assert_eq!(Reader::new(&small).read::<Font<u8>>().unwrap().0.len(), 100);

    let bytes = font(6000);
    let mut reader = Reader::new(&bytes).with_limits(LIMITS.work(1));
    let (result, usage) = heap::measure(|| reader.read::<Font<Text>>().map(drop));
    assert_eq!(result.unwrap_err().kind(), ErrorKind::Limit(Limit::Memory));
    assert!(usage.peak < 3 * MOST, "{usage:?}");
}
