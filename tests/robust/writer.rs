//! `Writer` by hand, over every sink.

use std::io::{self, Cursor};

use binform::{BinWrite, Encoding, Endian, ErrorKind, Extent, Result, Vlq, Writer};
use binform_tests::formats;
use binform_zoo::{check::Hex, io::Drain};

use crate::heap;

/// Asserts that `body` gives `expected` on a writer of each kind.
#[track_caller]
fn on_every_sink(expected: &[u8], body: impl Fn(&mut Writer<'_>) -> Result<()>) {
    let run = |mut writer: Writer<'_>| {
        body(&mut writer).unwrap();
        assert_eq!(writer.finish().unwrap(), expected.len() as u64);
    };
    let mut growing = Writer::default();
    body(&mut growing).unwrap();
    assert_eq!(Hex(&growing.into_bytes().unwrap()[..]), Hex(expected), "growing");

    let mut buffer = vec![0xAA; expected.len() + 16];
    run(Writer::from_slice(&mut buffer));
    assert_eq!(Hex(&buffer[..expected.len()]), Hex(expected), "slice");

    let mut drain = Drain::default();
    run(Writer::from_stream(&mut drain));
    assert_eq!((Hex(&drain.bytes[..]), drain.flushed), (Hex(expected), Some(expected.len())));

    let mut file = Cursor::new(b"kept".to_vec());
    file.set_position(4);
    run(Writer::from_seekable(&mut file).unwrap());
    assert_eq!(file.get_ref().strip_prefix(b"kept").map(Hex), Some(Hex(expected)), "seekable");
}

#[track_caller]
fn kind<T>(result: Result<T>) -> ErrorKind {
    result.map(drop).unwrap_err().kind()
}

#[test]
fn byte_order_is_set_once_or_for_a_call() {
    on_every_sink(&[1, 0, 0, 2, 3, 0, 4, 0, 0, 5], |writer| {
        writer.write(&1u16)?;
        writer.write_be(&2u16)?;
        writer.set_endian(Endian::Big);
        writer.write_le(&3u16)?;
        writer.write_endian(&4u16, Endian::Little)?;
        assert_eq!((writer.endian(), writer.position()), (Endian::Big, 8));
        assert_eq!(format!("{writer:?}"), "Writer { position: 8, endian: Big, .. }");
        writer.write(&5u16)
    });
}

#[test]
fn strings_end_in_every_way_and_misfits_leave_nothing() {
    on_every_sink(b"abcdef  g\0\0hi\0j\nk\0\0l\0\0\x01\xE9\x01\x07\0end", |writer| {
        let cases = [
            (Extent::Count(2), "ab", "a"),
            (Extent::Size(2), "cd", "cde"),
            (Extent::Padded(4, b' '), "ef", "e "),
            (Extent::CharArray(3), "g", "long"),
            (Extent::NulTerminated, "hi", "h\0"),
            (Extent::Terminator(b'\n'), "j", "\n"),
            (Extent::NulOrEnd, "k", "\0"),
        ];
        for (extent, good, bad) in cases {
            assert!(writer.write_seq(bad, extent).is_err(), "{bad:?}");
            writer.write_seq(good, extent)?;
        }
        writer.write_text("l", Extent::NulTerminated, Encoding::Utf16Be)?;
        writer.write_prefixed_text::<u8, _>("é", Encoding::Latin1)?;
        assert_eq!(
            kind(writer.write_prefixed_text::<u8, _>("é", Encoding::Ascii)),
            ErrorKind::InvalidText
        );
        let too_many = writer.write_prefixed::<u8, [u8]>(&[0; 256]);
        assert_eq!(kind(too_many), ErrorKind::DoesNotFit);
        writer.write_prefixed::<u8, [u16]>(&[7])?;
        writer.write_seq(&b"end"[..], Extent::Rest)
    });
}

#[test]
fn arguments_and_tags_can_be_given() {
    formats! {
        #[params(len: u8)]
        struct Row(#[count(len)] Vec<u8>);
        #[tag_type(u8)]
        enum Shape { #[tag(4)] Square(u8) }
    }
    on_every_sink(&[1, 2, 9], |writer| {
        assert_eq!(kind(writer.write_with(&Row(vec![1, 2]), 3)), ErrorKind::Inconsistent);
        writer.write_with(&Row(vec![1, 2]), 2)?;
        writer.write_variant(&Shape::Square(9))
    });
}

#[test]
fn fill_align_and_seek_move_the_cursor() {
    on_every_sink(b"-x-.\0\0y\0\0", |writer| {
        writer.fill(b'-', 3)?;
        writer.align(4, b'.')?;
        assert_eq!(kind(writer.align(0, 0)), ErrorKind::Arithmetic);
        writer.seek(1)?;
        writer.write_bytes(b"x")?;
        writer.seek(6)?;
        writer.write_bytes(b"y")?;
        writer.seek(9)?;
        writer.seek(0)
    });
}

#[test]
fn a_value_with_sizes_and_offsets_can_overwrite_earlier_bytes() {
    formats! {
        struct Note { #[auto] at: u8, #[at(at)] id: u8, #[size_prefix(Vlq)] text: String }
    }
    let note = Note { at: 0, id: 7, text: "a".repeat(200) };
    on_every_sink(&[&b"-"[..], &note.to_bytes().unwrap(), &[b'-'; 95]].concat(), |writer| {
        writer.fill(b'-', 300)?;
        writer.seek(1)?;
        writer.write(&note)
    });
}

#[test]
fn slots_are_patched_in_any_order_across_any_distance() {
    for len in [0, 5, 200_000] {
        let expected = [&[0, 1][..], &vec![7; len], &[2, 0, 0, 0], &vec![8; len], &[3]].concat();
        on_every_sink(&expected, |writer| {
            writer.set_endian(Endian::Big);
            let first = writer.reserve::<u16>()?;
            writer.set_endian(Endian::Little);
            writer.write_bytes(&vec![7; len])?;
            let second = writer.reserve::<u32>()?;
            writer.fill(8, len as u64)?;
            writer.flush()?;
            writer.patch(first, &1)?;
            writer.patch(second, &2)?;
            writer.write(&3u8)
        });
    }
}

#[test]
fn a_slot_needs_a_fixed_size_and_a_patch() {
    let mut writer = Writer::new();
    assert_eq!(kind(writer.reserve::<Vlq>()), ErrorKind::Unsupported);
    let _forgotten = writer.reserve::<u8>().unwrap();
    assert_eq!(kind(writer.into_bytes()), ErrorKind::Inconsistent);

    let mut drain = Drain::default();
    let mut writer = Writer::from_stream(&mut drain);
    let _forgotten = writer.reserve::<u8>().unwrap();
    assert_eq!(kind(writer.finish()), ErrorKind::Inconsistent);
    assert_eq!(drain.bytes, []);
}

#[test]
fn a_hand_written_type_may_patch_inside_windows_and_targets() {
    #[derive(Clone)]
    struct Patched(usize);
    impl BinWrite for Patched {
        fn write_to(&self, writer: &mut Writer<'_>) -> Result<()> {
            let slot = writer.reserve::<u32>()?;
            let start = writer.position();
            writer.fill(1, self.0 as u64)?;
            writer.patch(slot, &((writer.position() - start) as u32))
        }
    }
    #[derive(BinWrite)]
    struct Outer(Patched, #[auto] u32, #[at(_1)] Patched, #[size_prefix(u32)] Patched);

    for len in [2, 70_000u32] {
        let inner = [&len.to_le_bytes()[..], &vec![1; len as usize]].concat();
        let (at, size) = ((2 * len + 16).to_le_bytes(), (len + 4).to_le_bytes());
        let part = Patched(len as usize);
        let outer = Outer(part.clone(), 0, part.clone(), part);
        let expected = [&inner[..], &at, &size, &inner, &inner].concat();
        on_every_sink(&expected, |writer| writer.write(&outer));
        assert_eq!(outer.byte_len().unwrap(), expected.len());
    }
}

#[test]
fn a_seekable_sink_does_not_hold_what_follows_a_slot() {
    let mut file = tempfile::tempfile().unwrap();
    let (written, usage) = heap::measure(|| {
        let mut writer = Writer::from_seekable(&mut file)?;
        let slot = writer.reserve::<u32>()?;
        writer.fill(1, 4 << 20)?;
        writer.patch(slot, &7)?;
        writer.finish()
    });
    assert_eq!(written.unwrap(), 4 + (4 << 20));
    assert!(usage.peak < 256 << 10, "{usage:?}");
}

#[test]
fn a_vector_is_appended_to() {
    let mut writer = Writer::from_vec(vec![1, 2, 3]).with_endian(Endian::Big);
    writer.align(4, 0).and_then(|()| writer.write(&4u16)).unwrap();
    assert_eq!(writer.into_bytes().unwrap(), [1, 2, 3, 0, 0, 4]);
}

#[test]
fn a_stream_cannot_go_back_over_what_it_has() {
    let mut writer = Writer::from_stream(io::sink());
    writer.write_bytes(b"sent").and_then(|()| writer.flush()).unwrap();
    assert_eq!(kind(writer.seek(0)), ErrorKind::Unsupported);
    assert_eq!(kind(writer.into_bytes()), ErrorKind::Unsupported);
}

#[test]
fn flush_and_drop_deliver_what_was_written() {
    let mut drain = Drain::default();
    Writer::from_stream(&mut drain).write(&1u8).unwrap();
    assert_eq!((&drain.bytes[..], drain.flushed), (&[1][..], Some(1)));

    let mut drain = Drain::default();
    let mut writer = Writer::from_stream(&mut drain);
    writer.write(&1u8).and_then(|()| writer.flush()).unwrap();
    let _keeps_the_rest_back = writer.reserve::<u8>().unwrap();
    drop(writer);
    assert_eq!((&drain.bytes[..], drain.flushed), (&[1][..], Some(1)));
}

#[test]
fn a_stream_that_has_half_a_value_takes_no_more() {
    formats! {
        struct Named(#[len_prefix(u32)] Vec<u8>, #[nul_terminated] String);
    }
    for (mut drain, name) in [(Drain::failing_at(9), "good"), (Drain::default(), "b\0d")] {
        let mut writer = Writer::from_stream(&mut drain);
        assert!(writer.write(&Named(vec![1; 100_000], name.into())).is_err());
        assert_eq!(kind(writer.write(&2u8).and_then(|()| writer.finish())), ErrorKind::Io);
        assert!(!drain.bytes.ends_with(&[2]));
    }
}

#[test]
fn a_file_in_append_mode_is_patched_in_the_buffer_or_refused() {
    let patched = |len: u64| {
        let path = tempfile::NamedTempFile::new().unwrap().into_temp_path();
        std::fs::write(&path, "old").unwrap();
        let mut writer = Writer::from_seekable(std::fs::File::options().append(true).open(&path)?)?;
        let slot = writer.reserve::<u8>()?;
        writer.fill(b'-', len)?;
        writer.patch(slot, &b'!')?;
        writer.finish().map(|_| std::fs::read(&path).unwrap())
    };
    assert_eq!(patched(2).unwrap(), b"old!--");
    assert_eq!(kind(patched(200_000)), ErrorKind::Unsupported);
}
