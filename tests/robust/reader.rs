//! `Reader` by hand, over every source.

use std::io::{Cursor, Read, Seek, SeekFrom, Write};

use binform::{Encoding, Endian, ErrorKind, Extent, Reader, Result, Source, Vlq};
use binform_tests::{fails, formats};
use binform_zoo::io::Pipe;

/// Runs `body` on a reader of each kind over `bytes`.
macro_rules! on_every_source {
    ($bytes:expr, |$reader:ident| $body:block) => {{
        fn run($reader: &mut Reader<'_, impl Source>) -> Result<()> {
            $body
            Ok(())
        }
        let bytes: &[u8] = $bytes;
        run(&mut Reader::new(bytes)).expect("slice");
        for step in [1, usize::MAX] {
            run(&mut Reader::from_stream(Pipe::new(bytes, step))).expect("stream");
            run(&mut Reader::from_seekable(Pipe::new(bytes, step)).unwrap()).expect("seekable");
        }
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(&[b"skipped", bytes].concat()).unwrap();
        file.seek(SeekFrom::Start(7)).unwrap();
        run(&mut Reader::from_seekable(file).unwrap()).expect("file");
    }};
}

#[track_caller]
fn place<T>(result: Result<T>) -> (ErrorKind, u64) {
    result.map(drop).map_err(|error| (error.kind(), error.offset())).unwrap_err()
}

#[test]
fn byte_order_is_set_once_or_for_a_call() {
    on_every_source!(&[1, 2].repeat(5), |reader| {
        assert_eq!((reader.endian(), reader.read::<u16>()?), (Endian::Little, 0x0201));
        assert_eq!(reader.read_be::<u16>()?, 0x0102);
        reader.set_endian(Endian::Big);
        assert_eq!(reader.read_le::<u16>()?, 0x0201);
        assert_eq!(reader.read_endian::<u16>(Endian::Little)?, 0x0201);
        assert_eq!((reader.endian(), reader.read::<u16>()?), (Endian::Big, 0x0102));
        assert_eq!(format!("{reader:?}"), "Reader { position: 10, endian: Big, .. }");
        reader.expect_end()?;
    });
}

#[test]
fn peeks_and_failed_attempts_leave_the_cursor() {
    on_every_source!(b"\x81\x00name\0", |reader| {
        assert_eq!((reader.peek::<u16>()?, reader.peek::<Vlq>()?.get()), (0x81, 128));
        assert_eq!(place(reader.peek::<u64>()), (ErrorKind::UnexpectedEnd, 0));
        let failed =
            reader.attempt(|reader| reader.skip(2).and_then(|()| reader.expect_magic(b"nope")));
        assert_eq!((place(failed), reader.position()), ((ErrorKind::BadMagic, 2), 0));
        assert_eq!(reader.attempt(|reader| reader.read::<u16>())?, 0x81);
        reader.expect_magic(b"name")?;
        assert_eq!(place(reader.expect_end()), (ErrorKind::TrailingBytes, 6));
    });
}

#[test]
fn an_attempt_can_give_back_more_than_a_buffer() {
    on_every_source!(&Vec::from_iter((0..80_000).map(|at| (at % 251) as u8)), |reader| {
        reader.skip(5)?;
        let failed =
            reader.attempt(|reader| reader.skip(79_000).and_then(|()| reader.expect_magic(b"no")));
        assert_eq!((place(failed), reader.read::<u8>()?), ((ErrorKind::BadMagic, 79_005), 5));
    });
}

#[test]
fn a_sub_reader_is_bounded_and_skips_what_is_left() {
    on_every_source!(&[0, 1, 2, 3, 4, 5, 6, 7, 8], |reader| {
        reader.skip(1)?;
        reader.sub_reader(6, |window| {
            assert_eq!((window.remaining(), window.read::<u8>()?), (Some(6), 1));
            window.align(2)?;
            assert_eq!(window.sub_reader(2, |inner| inner.read_up_to::<u8>(9))?, [3, 4]);
            assert_eq!(place(window.peek::<u32>()), (ErrorKind::WindowEnd, 5));
            assert_eq!(place(window.sub_reader(3, |_| Ok(()))), (ErrorKind::WindowEnd, 5));
            assert_eq!(place(window.seek(8)), (ErrorKind::WindowEnd, 5));
            assert!(!window.is_at_end()?);
            Ok(())
        })?;
        assert_eq!(reader.position(), 7);
        reader.align(4)?;
        assert_eq!(place(reader.align(0)), (ErrorKind::Arithmetic, 8));
        assert_eq!(place(reader.sub_reader(2, |_| Ok(()))), (ErrorKind::UnexpectedEnd, 8));
    });
}

#[test]
fn callers_buffers_are_filled() {
    on_every_source!(&[1, 2, 3, 4, 0, 5, 0, 1, 2], |reader| {
        let (mut bytes, mut words) = ([0; 3], [0u16; 2]);
        reader.read_bytes_into(&mut bytes)?;
        reader.read_into(&mut words)?;
        assert_eq!((bytes, words), ([1, 2, 3], [4, 5]));
        let short = reader.attempt(|reader| reader.read_bytes_into(&mut bytes));
        fails(
            short,
            ErrorKind::UnexpectedEnd,
            "at byte 0x7: needs 3 bytes, but the input has 2 left",
        );
        assert_eq!(place(reader.read_into(&mut [false; 2])), (ErrorKind::InvalidValue, 8));
    });
}

#[test]
fn iteration_is_lazy_and_stops_at_an_error() {
    on_every_source!(&[1, 0, 2, 0, 3, 0, 4, 0, 5], |reader| {
        assert_eq!(reader.iter::<u16>().next().transpose()?, Some(1));
        assert_eq!((reader.read_up_to::<u16>(2)?, reader.position()), (vec![2, 3], 6));
        let mut rest = reader.iter::<u16>();
        assert_eq!(rest.next().transpose()?, Some(4));
        assert_eq!(place(rest.next().unwrap()), (ErrorKind::UnexpectedEnd, 8));
        assert!(rest.next().is_none());
    });
}

#[test]
fn strings_end_in_every_way() {
    on_every_source!(b"abcdef  g\0?hi\0j\n\0k\0\0\x02\xE9!\xFFl\x01\x07\0mend", |reader| {
        let extents = [
            (Extent::Count(2), "ab"),
            (Extent::Size(2), "cd"),
            (Extent::Padded(4, b' '), "ef"),
            (Extent::CharArray(3), "g"),
            (Extent::NulTerminated, "hi"),
            (Extent::Terminator(b'\n'), "j"),
        ];
        for (extent, text) in extents {
            assert_eq!(reader.read_seq::<String>(extent)?, text);
        }
        assert_eq!(reader.read_text::<String>(Extent::NulTerminated, Encoding::Utf16Be)?, "k");
        assert_eq!(reader.read_prefixed_text::<u8, String>(Encoding::Latin1)?, "é!");
        let strict = reader.attempt(|reader| reader.read_seq::<String>(Extent::Size(2)));
        assert_eq!(place(strict), (ErrorKind::InvalidText, 23));
        assert_eq!(reader.read_text_lossy::<String>(Extent::Size(2), Encoding::Utf8)?, "\u{FFFD}l");
        assert_eq!(reader.read_prefixed::<u8, Vec<u16>>()?, [7]);
        assert_eq!(
            reader.sub_reader(1, |window| window.read_seq::<String>(Extent::NulOrEnd))?,
            "m"
        );
        assert_eq!(reader.read_seq::<Vec<u8>>(Extent::Rest)?, b"end");
        assert!(reader.is_at_end()?);
    });
}

#[test]
fn arguments_and_tags_can_be_given() {
    formats! {
        #[params(len: u8, wide: bool)]
        struct Row(#[count(len)] Vec<u8>, #[when(wide)] Option<u8>);
        #[tag_type(u8)]
        enum Shape { #[tag(4)] Square(u8) }
    }
    on_every_source!(&[1, 2, 3, 9], |reader| {
        assert_eq!(reader.read_with::<Row>((2, true))?, Row(vec![1, 2], Some(3)));
        assert_eq!(place(reader.read_variant::<Shape>(5)), (ErrorKind::UnknownTag, 3));
        assert_eq!(reader.read_variant::<Shape>(4)?, Shape::Square(9));
    });
}

#[test]
fn seeking_back_needs_a_source_that_can() {
    on_every_source!(&Vec::from_iter((0..20_000).map(|at| (at / 100) as u8)), |reader| {
        let can_seek = reader.remaining().is_some();
        reader.seek(15_000)?;
        assert_eq!(reader.read::<u8>()?, 150);
        if can_seek {
            reader.seek(300)?;
            assert_eq!((reader.remaining(), reader.read::<u8>()?), (Some(19_700), 3));
            let before = reader.sub_reader(5, |window| window.seek(300));
            assert_eq!(place(before), (ErrorKind::WindowEnd, 301));
        } else {
            assert_eq!(place(reader.seek(300)), (ErrorKind::Unsupported, 15_001));
        }
        reader.seek(20_000)?;
        assert!(reader.is_at_end()?);
        assert_eq!(place(reader.seek(u64::MAX)), (ErrorKind::UnexpectedEnd, 20_000));
        assert_eq!(place(reader.skip(u64::MAX)), (ErrorKind::UnexpectedEnd, 20_000));
    });
}

#[test]
fn the_rest_can_be_looked_at_or_read_as_a_whole() {
    on_every_source!(&[1, 2, 3, 4, 5], |reader| {
        reader.sub_reader(2, |window| {
            assert_eq!(window.peek_rest()?, [1, 2]);
            window.read_whole::<u16>().map(|word| assert_eq!(word, 0x0201))
        })?;
        assert_eq!(reader.peek_rest()?, [3, 4, 5]);
        assert_eq!(place(reader.read_whole::<u16>()), (ErrorKind::TrailingBytes, 4));
    });
}

#[test]
fn an_inspection_starts_at_the_cursor_in_the_readers_order() {
    let mut reader = Reader::new(&[9, 0, 7]).with_endian(Endian::Big);
    reader.skip(1).unwrap();
    let inspection = reader.inspect::<u16>();
    assert_eq!((inspection.root().value(), reader.position()), (Some("7"), 1));
    assert!(inspection.error().is_none());
}

#[test]
fn a_stream_is_given_back_with_its_unread_bytes() {
    let bytes = Vec::from_iter((0..10_000).map(|at| at as u8));
    let mut reader = Reader::from_stream(Cursor::new(&bytes));
    reader.skip(3).unwrap();
    let (mut stream, mut unread) = reader.into_inner();
    stream.read_to_end(&mut unread).unwrap();
    assert_eq!(unread, bytes[3..]);
}
