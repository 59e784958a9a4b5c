//! `Reader` and `Writer` used by hand.

use std::io::Cursor;

use binform::{
    BinRead, BinWrite, Encoding, Endian, ErrorKind::*, Extent, Reader, Source, Vlq, Writer,
};
use binform_tests::{fails, formats};

/// Runs a function that takes a reader on a slice, a stream and a seekable stream.
macro_rules! on_every_source {
    ($test:ident, $bytes:expr) => {
        $test(Reader::new($bytes));
        $test(Reader::from_stream(&$bytes[..]));
        $test(Reader::from_seekable(Cursor::new($bytes)).unwrap());
    };
}

/// Asserts what `body` writes to a growing buffer, a slice, a stream and a seekable stream.
#[track_caller]
fn on_every_sink(expected: &[u8], body: impl Fn(&mut Writer<'_>) -> binform::Result<()>) {
    let (mut slice, mut stream, mut file) =
        (vec![0xAA; expected.len()], vec![], Cursor::new(vec![]));
    let seekable = Writer::from_seekable(&mut file).unwrap();
    for mut writer in [Writer::from_slice(&mut slice), Writer::from_stream(&mut stream), seekable] {
        body(&mut writer).unwrap();
        assert_eq!(writer.finish().unwrap(), expected.len() as u64);
    }
    let mut writer = Writer::new();
    body(&mut writer).unwrap();
    assert_eq!([writer.into_bytes().unwrap(), slice, stream, file.into_inner()], [expected; 4]);
}

#[test]
fn the_byte_order_is_set_once_or_for_a_call() {
    fn read(mut reader: Reader<'_, impl Source>) {
        reader.set_endian(Endian::Big);
        let numbers = [reader.read_le::<u16>(), reader.read(), reader.read_be()];
        assert_eq!(numbers.map(Result::unwrap), [1, 2, 3]);
    }
    on_every_source!(read, &[1, 0, 0, 2, 0, 3]);
    on_every_sink(&[1, 0, 0, 2, 0, 3], |writer| {
        writer.set_endian(Endian::Big);
        writer.write_le(&1u16)?;
        writer.write(&2u16)?;
        writer.write_be(&3u16)
    });
}

#[test]
fn a_reader_peeks_skips_aligns_and_seeks() {
    fn read(mut reader: Reader<'_, impl Source>) {
        assert_eq!((reader.peek::<u16>().unwrap(), reader.position()), (0x100, 0));
        reader.skip(1).unwrap();
        reader.align(4).unwrap();
        assert_eq!(reader.read::<u8>().unwrap(), 4);
        reader.seek(6).unwrap();
        assert_eq!(reader.peek_rest().unwrap(), [6]);
        assert_eq!(reader.read_whole::<u8>().unwrap(), 6);
        assert!(reader.skip(1).unwrap_err().is_incomplete());
    }
    on_every_source!(read, &[0, 1, 2, 3, 4, 5, 6]);
}

#[test]
fn a_sub_reader_is_bounded_and_skips_what_is_left() {
    fn read(mut reader: Reader<'_, impl Source>) {
        let first = reader.sub_reader(2, |window| {
            assert_eq!(window.remaining(), Some(2));
            let line = "u32 at byte 0x0: needs 4 bytes, but the window has 2 left";
            fails(window.attempt(|window| window.read::<u32>()), WindowEnd, line);
            window.read::<u8>()
        });
        assert_eq!((first.unwrap(), reader.read::<u16>().unwrap()), (1, 3));
    }
    on_every_source!(read, &[1, 2, 3, 0]);
}

#[test]
fn items_are_read_into_a_slice_up_to_a_limit_or_lazily() {
    fn read(mut reader: Reader<'_, impl Source>) {
        let (mut bytes, mut words) = ([0; 1], [0u16; 1]);
        reader.read_bytes_into(&mut bytes).unwrap();
        reader.read_into(&mut words).unwrap();
        assert_eq!((bytes, words), ([1], [2]));
        assert_eq!(reader.read_up_to::<u8>(2).unwrap(), [3, 4]);
        assert_eq!(reader.iter::<u8>().next().unwrap().unwrap(), 5);
        assert_eq!(reader.read_up_to::<u8>(9).unwrap(), [6]);
        assert!(reader.iter::<u8>().next().is_none());
    }
    on_every_source!(read, &[1, 2, 0, 3, 4, 5, 6]);
}

#[test]
fn text_has_every_extent_that_attributes_give() {
    const EXTENTS: [Extent; 7] = [
        Extent::Count(1),
        Extent::Size(1),
        Extent::Padded(2, b' '),
        Extent::CharArray(3),
        Extent::NulTerminated,
        Extent::Terminator(b';'),
        Extent::Rest,
    ];
    const BYTES: &[u8] = b"\x01\0\xE9\xE9\xE9\xE9 \xE9\0\0\xE9\0\xE9;\xE9";
    fn read(mut reader: Reader<'_, impl Source>) {
        assert_eq!(reader.read_prefixed_text::<Vlq, String>(Encoding::Utf16Be).unwrap(), "é");
        for extent in EXTENTS {
            assert_eq!(reader.read_text::<String>(extent, Encoding::Latin1).unwrap(), "é");
        }
    }
    on_every_source!(read, BYTES);
    on_every_sink(BYTES, |writer| {
        writer.write_prefixed_text::<Vlq, _>("é", Encoding::Utf16Be)?;
        EXTENTS.into_iter().try_for_each(|extent| writer.write_text("é", extent, Encoding::Latin1))
    });
}

#[test]
fn a_writer_fills_aligns_and_patches_what_it_reserved() {
    on_every_sink(b"\x08\0...\xFF\xFF\xFF", |writer| {
        let slot = writer.reserve::<u16>()?;
        writer.fill(b'.', 3)?;
        writer.align(4, 0xFF)?;
        writer.patch(slot, &(writer.position() as u16))
    });
    let mut writer = Writer::new();
    let _forgotten = writer.reserve::<u8>().unwrap();
    fails(writer.into_bytes(), Inconsistent, "a reserved slot was never patched");
}

#[test]
fn calling_the_required_methods_directly_gives_whole_values() {
    formats! { struct Pointer { #[auto] offset: u8, #[at(offset)] target: u8 } }
    let (value, bytes) = (Pointer { offset: 1, target: 7 }, [0xEE, 1, 7, 1, 7]);

    on_every_sink(&bytes, |writer| {
        0xEE_u8.write_to(writer)?;
        value.write_to(writer)?;
        (&value,).write_to(writer)
    });
    let mut reader = Reader::new(&bytes);
    assert_eq!(u8::read_from(&mut reader).unwrap(), 0xEE);
    assert_eq!(Pointer::read_from(&mut reader).unwrap(), value);
    assert_eq!(<(Pointer,)>::read_from(&mut reader).unwrap().0, value);
    let line = "Pointer.offset at byte 0x5: needs 1 byte, but the input has 0 left";
    fails(Pointer::read_from(&mut reader), UnexpectedEnd, line);
}

#[test]
fn recursion_through_read_from_is_bounded() {
    #[derive(Debug)]
    struct Link(#[expect(dead_code)] Box<Node>);

    impl<'de> BinRead<'de> for Link {
        fn read_from(reader: &mut Reader<'de, impl Source>) -> binform::Result<Self> {
            Node::read_from(reader).map(|node| Self(node.into()))
        }
    }

    #[derive(BinRead, Debug)]
    struct Node(
        #[presence_prefix(bool)]
        #[expect(dead_code)]
        Option<Link>,
    );

    let error = Node::from_bytes(&vec![1; 1 << 20]).unwrap_err();
    assert_eq!(error.kind(), Limit(binform::Limit::Depth));
}
