//! What a reader does after its stream has timed out.

use std::io::{self, Cursor, Read, Seek, SeekFrom};

use binform::{BinWrite, ErrorKind, Reader, Result, Source};
use binform_tests::formats;

/// Times out once, at the byte `stall`.
struct Slow {
    bytes: Cursor<Vec<u8>>,
    stall: Option<u64>,
}

impl Read for Slow {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let position = self.bytes.position();
        if self.stall.take_if(|stall| *stall <= position).is_some() {
            return Err(io::ErrorKind::TimedOut.into());
        }
        let len = buffer.len().min(self.stall.map_or(usize::MAX, |at| (at - position) as usize));
        self.bytes.read(&mut buffer[..len])
    }
}

impl Seek for Slow {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.bytes.seek(to)
    }
}

fn slow(bytes: &[u8], stall: usize) -> Slow {
    Slow { bytes: Cursor::new(bytes.to_vec()), stall: Some(stall as u64) }
}

fn retried<T>(mut call: impl FnMut() -> Result<T>) -> T {
    call().or_else(|error| if error.kind() == ErrorKind::Io { call() } else { Err(error) }).unwrap()
}

formats! {
    struct Note { id: u16, #[size_prefix(u8)] words: Vec<u16>, #[nul_terminated] text: String }
    struct Long(#[len_prefix(u32)] Vec<u32>);
}

#[test]
fn every_call_can_be_made_again() {
    fn script(mut reader: Reader<'_, impl Source>, note: &Note) {
        assert_eq!(&retried(|| reader.read::<Note>()), note);
        assert_eq!(retried(|| reader.read::<(u8, u16)>()), (1, 0x302));
        let (mut bytes, mut items) = ([0; 3], [0u8; 2]);
        retried(|| reader.read_bytes_into(&mut bytes));
        retried(|| reader.skip(3));
        retried(|| reader.read_into(&mut items));
        assert_eq!((bytes, items), ([4, 5, 6], [10, 11]));
        let window =
            retried(|| reader.sub_reader(4, |inner| Ok([inner.read::<u8>()?, inner.read()?])));
        assert_eq!(window, [12, 13]);
        assert_eq!(retried(|| reader.read_up_to::<u8>(3)), [16, 17, 18]);
        assert_eq!(&retried(|| reader.read_whole::<Note>()), note);
    }
    let note = Note { id: 7, words: vec![1, 2], text: "hi".into() };
    let bytes = note.to_bytes().unwrap();
    let bytes = [bytes.clone(), (1..=18).collect(), bytes].concat();
    for stall in 0..=bytes.len() {
        script(Reader::from_stream(slow(&bytes, stall)), &note);
        script(Reader::from_seekable(slow(&bytes, stall)).unwrap(), &note);
    }
}

#[test]
fn a_value_whose_start_is_gone_ends_the_reading() {
    let long = Long(vec![0; 100_000]);
    let bytes = long.to_bytes().unwrap();
    let mut near = Reader::from_stream(slow(&bytes, 60_001));
    let mut seekable = Reader::from_seekable(slow(&bytes, 300_001)).unwrap();
    let mut holding = Reader::from_stream(slow(&bytes, 300_001));
    assert!(retried(|| near.read::<Long>()) == long);
    assert!(retried(|| seekable.read::<Long>()) == long);
    assert!(retried(|| holding.attempt(Reader::read::<Long>)) == long);

    let mut far = Reader::from_stream(slow(&bytes, 300_001));
    assert_eq!(far.read::<Long>().unwrap_err().kind(), ErrorKind::Io);
    let errors = [far.read::<Long>().err(), far.read::<u8>().err(), far.is_at_end().err()];
    for error in errors.map(Option::unwrap) {
        assert!(error.message().starts_with("the stream failed earlier"), "{error}");
    }
}
