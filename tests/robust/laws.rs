//! Seeded properties of every type in the zoo.

use std::{
    io::{self, Cursor},
    panic::{AssertUnwindSafe, catch_unwind},
};

use binform::{ErrorKind, Reader, Writer};
use binform_zoo::{
    Mode,
    Quirk::{Borrows, Greedy, LooksAhead, Seeks},
    Specimen,
    check::{self, Hex},
    io::{Drain, Pipe},
    specimens,
};

/// What a stream's writer gathers before it passes anything on.
const BLOCK: usize = 64 << 10;

/// Runs `test` on each type with `seeds` seeds, and names all the types that fail.
fn for_all(seeds: u64, test: impl Fn(&Specimen, u64)) {
    let first_failure = |specimen: &Specimen| {
        let fails = |&seed: &u64| catch_unwind(AssertUnwindSafe(|| test(specimen, seed))).is_err();
        (0..seeds).find(fails).map(|seed| format!("{} with seed {seed}", specimen.name))
    };
    let failures: Vec<_> = specimens().filter_map(first_failure).collect();
    assert!(failures.is_empty(), "{failures:#?}");
}

fn sample_bytes(specimen: &Specimen, seed: u64) -> Vec<u8> {
    specimen.sample(seed, Mode::Small).bytes().unwrap()
}

fn mutate(bytes: &[u8]) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    for _ in 0..fastrand::u8(1..3) {
        let at = fastrand::usize(..bytes.len().max(1));
        match (fastrand::u8(..8), bytes.get_mut(at)) {
            (0, Some(byte)) => *byte = [0, 1, 0x7F, 0x80, 0xFF][fastrand::usize(..5)],
            (1, Some(byte)) => *byte ^= 1 << fastrand::u8(..8),
            (2, Some(byte)) => *byte = byte.wrapping_add(1),
            (3, Some(byte)) => *byte = byte.wrapping_sub(1),
            (4, Some(byte)) => *byte = fastrand::u8(..),
            (5, Some(_)) => drop(bytes.remove(at)),
            (6, _) => bytes.iter_mut().skip(at).take(8).for_each(|byte| *byte = 0xFF),
            _ => bytes.insert(at, fastrand::u8(..4)),
        }
    }
    if fastrand::bool() {
        bytes.extend([0, 1, 0, 0, 2, 0, 0, 0]);
    }
    bytes
}

fn all_sources_agree(specimen: &Specimen, input: &[u8], step: usize) {
    check::sources_agree(specimen, input, step);
    check::inspection_agrees(specimen, input);
    check::frames_agree(specimen, input, step);
}

#[test]
fn what_is_written_reads_back_equal() {
    for_all(100, |specimen, seed| {
        let value = specimen.sample(seed, Mode::Small);
        check::reads_back(specimen, &*value).unwrap();
        check::sinks_agree(&*value);
    });
}

#[test]
fn a_value_that_would_not_read_back_is_refused() {
    for_all(200, |specimen, seed| {
        let value = specimen.sample(seed, Mode::Wild);
        if let Err(error) = check::reads_back(specimen, &*value) {
            assert!(!error.is_incomplete() && !error.path().to_string().is_empty(), "{error:?}");
            check::sinks_agree(&*value);
        }
    });
}

#[test]
fn what_is_read_writes_back() {
    for_all(20, |specimen, seed| {
        let bytes = sample_bytes(specimen, seed);
        assert!(check::writes_back(specimen, &bytes));
        for _ in 0..30 {
            check::writes_back(specimen, &mutate(&bytes));
        }
    });
}

#[test]
fn sources_agree_on_mutations() {
    for_all(12, |specimen, seed| {
        let bytes = sample_bytes(specimen, seed);
        for step in [1, 2, 3, 7, 4096].repeat(3) {
            all_sources_agree(specimen, &mutate(&bytes), step);
        }
    });
}

#[test]
fn sources_agree_on_every_truncation() {
    for_all(2, |specimen, seed| {
        let bytes = sample_bytes(specimen, seed);
        for len in 0..=bytes.len() {
            all_sources_agree(specimen, &bytes[..len], 1);
        }
    });
}

#[test]
fn every_truncation_is_incomplete() {
    for_all(20, |specimen, seed| {
        let bytes = sample_bytes(specimen, seed);
        for len in 0..bytes.len() {
            let result = (specimen.from_bytes)(&bytes[..len]);
            // What reads to the end takes a shorter input for the whole.
            let is_right = match &result {
                Ok(_) => specimen.has(&[Greedy]),
                Err(error) if error.is_incomplete() => true,
                Err(error) => {
                    specimen.has(&[Greedy])
                        && matches!(error.kind(), ErrorKind::InvalidText | ErrorKind::BadChecksum)
                }
            };
            assert!(is_right, "{result:?} from {len} of {:?}", Hex(&bytes));
        }
    });
}

#[test]
fn a_file_agrees_with_a_slice() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("input");
    for_all(10, |specimen, seed| {
        let bytes = sample_bytes(specimen, seed);
        for input in [&bytes, &mutate(&bytes), &bytes[..bytes.len() / 2]] {
            std::fs::write(&path, input).unwrap();
            let found = (specimen.from_path)(&path);
            if !specimen.has(&[Borrows]) {
                let expected = (specimen.from_bytes)(input);
                assert_eq!(check::outcome(&found, 0), check::outcome(&expected, 0), "{found:?}");
            }
        }
    });
}

#[test]
fn values_follow_each_other_on_one_stream() {
    for_all(5, |specimen, seed| {
        if specimen.has(&[Greedy, Borrows]) {
            return;
        }
        let parts = [0, 1, 2].map(|index| sample_bytes(specimen, seed * 3 + index));
        let joined = parts.concat();
        let mut reader = Reader::from_seekable(Pipe::new(&joined, 5)).unwrap();
        let (mut bare, mut end) = (Pipe::new(&joined, usize::MAX), 0);
        for part in &parts {
            end += part.len();
            let expected = check::outcome(&(specimen.from_bytes)(part), end);
            let found = (specimen.read)(&mut reader);
            assert_eq!(check::outcome(&found, reader.position() as usize), expected);
            if !specimen.has(&[Seeks, LooksAhead]) {
                let found = (specimen.from_reader)(&mut bare);
                assert_eq!(check::outcome(&found, bare.delivered), expected);
            }
        }
    });
}

#[test]
fn every_short_buffer_is_too_small() {
    for_all(4, |specimen, seed| {
        let value = specimen.sample(seed, Mode::Small);
        let mut buffer = value.bytes().unwrap();
        for len in 0..buffer.len() {
            let error = value.fill_slice(&mut buffer[..len]).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::BufferTooSmall, "{error} with {len} for {value:?}");
        }
    });
}

fn assert_failure_is_reported(value: &dyn binform_zoo::Value, bytes: &[u8], len: usize) {
    let mut drain = Drain::failing_at(len);
    let error = value.send(&mut drain).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Io, "{error} at {len}");
    assert_eq!(io::Error::from(error).kind(), Drain::FAILURE);
    assert_eq!(Hex(&drain.bytes[..]), Hex(&bytes[..len]), "nothing follows the failure");
}

#[test]
fn a_sink_that_fails_at_any_byte_or_on_flush_is_reported() {
    for_all(3, |specimen, seed| {
        let value = specimen.sample(seed, Mode::Small);
        let bytes = value.bytes().unwrap();
        for len in 0..=bytes.len() {
            assert_failure_is_reported(&*value, &bytes, len);
        }
    });
}

#[test]
fn a_value_may_straddle_the_end_of_a_streams_buffer() {
    let lead = vec![7; BLOCK];
    for_all(6, |specimen, seed| {
        let value = specimen.sample(seed, Mode::Small);
        let bytes = value.bytes().unwrap();
        let lead = &lead[fastrand::usize(..=bytes.len())..];
        let (mut plain, mut seekable) = (Vec::new(), Cursor::new(Vec::new()));
        let seeking = Writer::from_seekable(&mut seekable).unwrap();
        for mut writer in [Writer::from_stream(&mut plain), seeking] {
            lead.chunks(BLOCK / 2).try_for_each(|half| writer.write_bytes(half)).unwrap();
            value.append(&mut writer).unwrap();
            assert_eq!(writer.finish().unwrap(), (lead.len() + bytes.len()) as u64);
        }
        for output in [plain, seekable.into_inner()] {
            assert_eq!(Hex(output.strip_prefix(lead).unwrap()), Hex(&bytes[..]), "{value:?}");
        }
    });
}

#[test]
fn values_larger_than_a_streams_buffer_keep_the_laws() {
    for_all(1, |specimen, _| {
        let Some((value, bytes)) = (0..20).find_map(|seed| {
            let value = specimen.sample(seed, Mode::Large);
            value.bytes().map(|bytes| (bytes.len() > BLOCK).then_some((value, bytes))).unwrap()
        }) else {
            return;
        };
        check::reads_back(specimen, &*value).unwrap();
        check::sinks_agree(&*value);
        check::sources_agree(specimen, &bytes, usize::MAX);
        check::sources_agree(specimen, &bytes[..fastrand::usize(BLOCK..bytes.len())], 1021);
        check::frames_agree(specimen, &bytes, 30_000);
        assert_failure_is_reported(&*value, &bytes, fastrand::usize(..bytes.len()));
        let error = value.fill_slice(&mut bytes.clone()[1..]).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::BufferTooSmall);
    });
}
