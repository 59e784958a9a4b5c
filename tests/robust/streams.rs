//! What a stream is asked for, and what becomes of its errors.

use std::{
    borrow::Cow,
    error::Error as _,
    io::{self, Read, Seek, SeekFrom},
};

use binform::{BinRead, BinWrite, Error, ErrorKind, Reader, checksum::Sum8};
use binform_tests::{fails, formats};
use binform_zoo::{Mode, Quirk, io::Pipe, specimens};

use crate::heap;

/// A stream whose reads and seeks all work but one, which is `countdown` calls away.
struct Flaky<'a> {
    pipe: Pipe<'a>,
    countdown: isize,
}

impl Flaky<'_> {
    fn tick(&mut self) -> io::Result<()> {
        self.countdown -= 1;
        if self.countdown == -1 { Err(io::ErrorKind::TimedOut.into()) } else { Ok(()) }
    }
}

impl Read for Flaky<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.tick().and_then(|()| self.pipe.read(buffer))
    }
}

impl Seek for Flaky<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.tick().and_then(|()| self.pipe.seek(to))
    }
}

/// Runs `read` with each call to the stream failing in turn, and asserts that it is reported.
#[track_caller]
fn reports_every_failure(bytes: &[u8], read: impl Fn(&mut Flaky<'_>) -> binform::Result<()>) {
    for countdown in 0.. {
        let mut stream = Flaky { pipe: Pipe::new(bytes, 3), countdown };
        let result =
            read(&mut stream).map_err(|error| (error.kind(), io::Error::from(error).kind()));
        if stream.countdown >= 0 {
            return assert_eq!(result, Ok(()));
        }
        assert_eq!(result, Err((ErrorKind::Io, io::ErrorKind::TimedOut)), "call {countdown}");
    }
}

#[test]
fn a_failed_read_is_never_taken_for_the_end_or_for_another_variant() {
    let streamed = specimens()
        .filter(|specimen| !specimen.has(&[Quirk::Seeks, Quirk::Borrows, Quirk::LooksAhead]));
    for specimen in streamed {
        let bytes = specimen.sample(2, Mode::Small).bytes().unwrap();
        reports_every_failure(&bytes, |stream| (specimen.from_reader)(stream).map(drop));
    }
}

#[test]
fn a_failed_seek_is_reported() {
    formats! {
        #[untagged]
        enum Name {
            Marked(#[nul_terminated] String, #[magic(b"!")] ()),
            Plain(#[nul_terminated] String),
        }
        struct Entry {
            #[auto] at: u8,
            #[at(at)] #[pad_before(9)] name: Name,
            #[checksum(Sum8, at..=name)] sum: u8,
        }
        struct Table(#[size_prefix(u8)] Vec<Entry>);
    }
    let entry = Entry { at: 0, name: Name::Plain("a long name".into()), sum: 0 };
    let bytes = Table(vec![entry; 2]).to_bytes().unwrap();
    reports_every_failure(&bytes, |stream| {
        Reader::from_seekable(stream)?.read::<Table>().map(drop)
    });
}

#[test]
fn a_look_ahead_that_cannot_be_given_back_is_an_error() {
    formats! {
        #[untagged]
        enum Reply { #[magic(b"OK")] Fine, Code(u8) }
    }
    fails(
        Reply::from_reader(&b"O!"[..]),
        ErrorKind::Unsupported,
        "Reply at byte 0x1: the format looked 1 byte past the value, which `from_reader` cannot \
         give back; use a `Reader` (`Reader::from_stream`)",
    );
    let replies = Reader::from_stream(Pipe::new(b"O!OK", 1)).read_up_to::<Reply>(9).unwrap();
    assert_eq!(replies, [Reply::Code(b'O'), Reply::Code(b'!'), Reply::Fine]);
}

#[test]
fn a_stream_says_what_it_cannot_do() {
    formats! {
        struct Far(#[at(1)] u8);
        struct Lent<'a>(#[rest] &'a str);
        struct Either<'a>(#[rest] Cow<'a, str>);
    }
    fails(
        Far::from_reader(&[0, 1][..]),
        ErrorKind::Unsupported,
        "Far.0 at byte 0x0: the stream cannot seek; \
         use `from_bytes`, `from_path` or `Reader::from_seekable`",
    );
    assert_eq!(Lent::from_reader(&b"a"[..]).unwrap_err().kind(), ErrorKind::Unsupported);
    assert!(matches!(Either::from_reader(&b"a"[..]).unwrap().0, Cow::Owned(text) if text == "a"));
}

#[test]
fn a_buffering_reader_does_not_wait_for_bytes_beyond_the_value() {
    struct Silent;
    impl Read for Silent {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            panic!("this read would block")
        }
    }
    formats! {
        struct Request(
            #[nul_terminated] String,
            #[size_prefix(u8)] Vec<u16>,
            #[len_prefix(u8)] Vec<u32>,
        );
    }
    let mut reader = Reader::from_stream(b"hi\0\x02\x07\0\0".chain(Silent));
    assert_eq!(reader.read::<Request>().unwrap(), Request("hi".into(), vec![7], vec![]));
}

#[test]
fn from_reader_takes_windows_and_fixed_items_in_blocks() {
    formats! {
        struct Name(#[nul_terminated] String);
        struct File(#[len_prefix(u32)] Vec<(u16, u8)>, #[size_prefix(u32)] Vec<Name>);
    }
    let file = File(vec![(1, 2); 30_000], vec![Name("name".into()); 20_000]);
    let bytes = [file.to_bytes().unwrap(), vec![0; 99]].concat();
    let mut stream = Flaky { pipe: Pipe::new(&bytes, usize::MAX), countdown: 40 };
    assert!(File::from_reader(&mut stream).unwrap() == file);
    assert_eq!(stream.pipe.delivered, bytes.len() - 99);
}

#[test]
fn offsets_into_a_large_file_do_not_load_it() {
    formats! {
        struct Index { far: u64, near: u64, #[at(far)] last: u32, #[at(near)] middle: u32 }
    }
    let (far, near) = ((64 << 20) - 4, 5 << 20);
    let mut file = tempfile::NamedTempFile::new().unwrap();
    (far, near).to_writer(&mut file).unwrap();
    for (at, value) in [(far, 7u32), (near, 8)] {
        file.seek(SeekFrom::Start(at)).unwrap();
        value.to_writer(&mut file).unwrap();
    }
    let (index, usage) = heap::measure(|| Index::from_path(file.path()).unwrap());
    assert_eq!(index, Index { far, near, last: 7, middle: 8 });
    assert!(usage.peak < 64 << 10, "{usage:?}");

    let bytes = Index { far: 1 << 20, near: 1 << 19, ..index }.to_bytes().unwrap();
    let mut pipe = Pipe::new(&bytes, usize::MAX);
    assert_eq!(Reader::from_seekable(&mut pipe).unwrap().read::<Index>().unwrap().middle, 8);
    assert!(pipe.delivered < 32 << 10, "{}", pipe.delivered);
}

#[test]
fn errors_convert_to_and_from_io_errors() {
    fn is_shareable<T: std::error::Error + Send + Sync + 'static>(error: T) -> T {
        error
    }
    let cases = [
        (u16::from_bytes(&[1]).unwrap_err(), io::ErrorKind::UnexpectedEof),
        (bool::from_bytes(&[2]).unwrap_err(), io::ErrorKind::InvalidData),
        (1u16.to_slice(&mut [0]).unwrap_err(), io::ErrorKind::WriteZero),
        (<&[u8; 1]>::from_reader(&[1][..]).unwrap_err(), io::ErrorKind::Unsupported),
        (1u16.to_writer(&mut [0][..]).unwrap_err(), io::ErrorKind::WriteZero),
    ];
    for (error, io_kind) in cases {
        let (kind, line) = (error.kind(), error.to_string());
        let converted = io::Error::from(is_shareable(error));
        assert_eq!((converted.kind(), converted.to_string()), (io_kind, line.clone()));
        fails::<()>(Err(converted.into()), kind, &line);
    }

    let denied = Error::from(io::Error::from(io::ErrorKind::PermissionDenied));
    let source = denied.source().and_then(|source| source.downcast_ref::<io::Error>());
    assert_eq!(source.map(io::Error::kind), Some(io::ErrorKind::PermissionDenied));
    assert_eq!((denied.kind(), denied.is_incomplete()), (ErrorKind::Io, false));
    assert!(Error::from(io::Error::from(io::ErrorKind::UnexpectedEof)).is_incomplete());
}
