//! `Lazy`.

use std::{fmt::Debug, fs, io::Cursor, path::PathBuf};

use binform::{
    BinRead, BinWrite, Endian, ErrorKind, Layout, Lazy, Leb128, Limit, Limits, Reader, Writer,
    checksum::Sum16, transform::Xor,
};
use binform_tests::{both, fails, formats, reads, unreadable, unwritable, writes};
use tempfile::TempDir;

type Blob = Lazy<Vec<u8>>;

fn saved(bytes: &[u8]) -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("file");
    fs::write(&path, bytes).unwrap();
    (folder, path)
}

/// Reads `bytes` from every source, and asserts that they write back.
#[track_caller]
fn copied<T: for<'de> BinRead<'de> + BinWrite + PartialEq + Debug>(bytes: &[u8]) -> T {
    let value = T::from_bytes(bytes).unwrap();
    reads(bytes, &value);
    writes(&value, bytes);
    let mut seekable = Reader::from_seekable(Cursor::new(bytes)).unwrap();
    writes(&seekable.read_whole::<T>().unwrap(), bytes);
    let (_folder, path) = saved(bytes);
    let from_file = T::from_path(path).unwrap();
    writes(&from_file, bytes);
    assert_eq!(from_file, value);
    from_file
}

/// Long enough to stay out of a writer's buffer.
fn noise(len: usize) -> Vec<u8> {
    (0..len).map(|index| (index % 251) as u8).collect()
}

formats! {
    struct Sound {
        #[auto] size: u8,
        rate: u8,
        #[size(size)] samples: Lazy<Vec<u16>>,
    }
    struct Name(#[len_prefix(Leb128)] String);
}

#[test]
fn a_value_is_loaded_on_request() {
    let mut sound: Sound = copied(b"\x04\x09\x01\0\x02\0");
    assert_eq!((sound.samples.is_loaded(), sound.samples.stored_len()), (false, Some(4)));
    assert_eq!(format!("{:?}", sound.samples), "Lazy(4 bytes at 0x2)");
    assert_eq!(sound.samples.load().unwrap(), &[1, 2]);
    assert_eq!((sound.samples.is_loaded(), sound.samples.changed()), (true, None));
    assert_eq!(format!("{:?}", sound.samples), "[1, 2]");
    sound.samples.unload();
    assert!(!sound.samples.is_loaded());
    assert_eq!(sound.samples.clone().into_inner().unwrap(), [1, 2]);

    sound.samples.load_mut().unwrap().push(3);
    sound.samples.unload();
    assert_eq!((sound.samples.changed(), sound.samples.stored_len()), (Some(&vec![1, 2, 3]), None));
    writes(&sound, b"\x06\x09\x01\0\x02\0\x03\0");
    both(&Sound { size: 2, rate: 1, samples: vec![7].into() }, b"\x02\x01\x07\0");
}

#[test]
fn every_window_takes_one() {
    formats! {
        struct Windows {
            #[len_prefix(u8)] #[each(size_prefix(u8))] items: Vec<Lazy<Name>>,
            #[size(2)] text: Lazy<String>,
            #[presence_prefix(bool)] #[size(1)] boxed: Option<Box<Lazy<u8>>>,
            #[size_prefix(u8)] inner: Inner,
            #[rest] tail: Lazy<String>,
        }
        struct Inner(#[rest(leave = 1)] Blob, u8);
    }
    let mut value: Windows = copied(b"\x02\x03\x81\0a\x01\0hi\x01\x07\x03xy\x05end");
    assert_eq!(value.items[0].load().unwrap().0, "a");
    assert_eq!(value.inner.0.load().unwrap(), b"xy");
    assert_eq!(value.tail.load().unwrap(), "end");
    writes(&value, b"\x02\x03\x81\0a\x01\0hi\x01\x07\x03xy\x05end");
    value.items[0].load_mut().unwrap();
    writes(&value, b"\x02\x02\x01a\x01\0hi\x01\x07\x03xy\x05end");
}

#[test]
fn damage_shows_on_loading_and_is_written_back() {
    formats! { struct File(u8, #[size_prefix(u8)] Lazy<Name>); }
    let bytes = b"\0\x02\x05a";
    let line = "Name.0 at byte 0x2: needs 5 bytes, but the window has 1 left";
    fails(File::from_bytes(bytes).unwrap().1.load(), ErrorKind::WindowEnd, line);
    let (_folder, path) = saved(bytes);
    let named = format!("{}: {line}", path.display());
    fails(File::from_path(&path).unwrap().1.load_mut(), ErrorKind::WindowEnd, &named);
    copied::<File>(bytes);

    let line = "Name at byte 0x3: 1 byte left over in a window of 2";
    fails(File::from_bytes(b"\0\x02\0a").unwrap().1.load(), ErrorKind::TrailingBytes, line);
    let line = "File.1 at byte 0x1: needs 3 bytes, but the input has 1 left";
    unreadable::<File>(b"\0\x03\0", ErrorKind::UnexpectedEnd, line);
}

#[test]
fn bytes_are_encoded_anew_where_they_would_mean_something_else() {
    formats! {
        struct File {
            is_big: bool,
            key: u8,
            #[auto] kind: u8,
            #[endian(if is_big { Endian::Big } else { Endian::Little })]
            #[size_prefix(u8)] #[args(key = key)] secret: Lazy<Secret>,
            #[size_prefix(u8)] #[tag_from(kind)] body: Lazy<Body>,
        }
        #[params(key: u8)]
        struct Secret(#[transform(Xor([key]))] #[size(2)] u16);
        #[tag_type(u8)]
        enum Body { #[tag(1)] Number(u8), #[tag(2)] Name(Name) }
    }
    let mut file: File = copied(b"\0\x10\x02\x02\x11\x12\x02\x80\0");
    file.kind = 0;
    file.key = 0x20;
    writes(&file, b"\0\x20\x02\x02\x21\x22\x02\x80\0");
    file.is_big = true;
    writes(&file, b"\x01\x20\x02\x02\x22\x21\x02\x80\0");
    assert!(!file.secret.is_loaded() && !file.body.is_loaded());
    *file.body.load_mut().unwrap() = Body::Number(5);
    writes(&file, b"\x01\x20\x01\x02\x22\x21\x01\x05");

    let mut file: File = copied(b"\0\x10\x01\x01\x11\x01\0");
    file.key = 0;
    let line = "File.secret.0 at byte 0x3: needs 2 bytes, but the window has 1 left (at byte 0x4 \
        of the input)";
    unwritable(&file, ErrorKind::WindowEnd, line);
}

#[test]
fn the_content_is_an_origin() {
    formats! {
        struct File(u8, #[size_prefix(u8)] Lazy<Table>, u8);
        struct Table(#[auto] u8, #[at(_0)] #[align_before(2)] Name);
    }
    let mut file: File = copied(b"\x07\x05\x02\0\x02ab\x09");
    file.1.load_mut().unwrap().1.0.push('c');
    writes(&file, b"\x07\x06\x02\0\x03abc\x09");
}

formats! {
    struct Index {
        #[auto] first: u8,
        #[auto] second: u8,
        #[at(first)] name: Lazy<Name>,
        #[at(second)] entry: Lazy<Entry>,
    }
    struct Entry(u8, #[size_prefix(u16)] Blob);
}

#[test]
fn a_target_with_no_size_is_measured_when_that_is_needed() {
    let bytes = b"\x02\x05\x81\0a\x07\x02\0xy";
    let mut index = Index::from_bytes(bytes).unwrap();
    assert_eq!(
        (index.name.stored_len(), format!("{:?}", index.name)),
        (None, "Lazy(at 0x2)".into())
    );
    writes(&index, bytes);
    assert_eq!((index.name.stored_len(), index.name.is_loaded()), (Some(3), false));

    index = copied(bytes);
    index.name.load_mut().unwrap().0.push_str("bc");
    assert_eq!(index.entry.load().unwrap().1.load().unwrap(), b"xy");
    writes(&index, b"\x02\x06\x03abc\x07\x02\0xy");

    let line = "Index.name.0 at byte 0x2: needs 9 bytes, but the window has 0 left (at byte 0x2 of \
        the input)";
    unwritable(&Index::from_bytes(b"\x02\x02\x09").unwrap(), ErrorKind::WindowEnd, line);
}

#[test]
fn a_target_that_ended_the_input_may_move_forward_unless_it_takes_the_rest() {
    let index = Index::from_bytes(b"\x05\x02\x07\0\0\x01a").unwrap();
    writes(&index, b"\x02\x04\x01a\x07\0\0");

    formats! { struct Greedy(#[auto] u8, #[auto] u8, #[at(_0)] Lazy<Vec<u8>>, #[at(_1)] u8); }
    let error = Greedy::from_bytes(b"\x03\x02\x07abc").unwrap().to_bytes().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Inconsistent);
}

#[test]
fn a_checksum_covers_bytes_that_are_not_loaded() {
    formats! {
        struct Sized(#[checksum(Sum16, _1..=_2)] u16, #[size_prefix(u16)] Blob, u8);
        struct Unsized(#[auto] u8, #[at(_0)] Lazy<Entry>, #[checksum(Sum16, _1)] u16);
    }
    let mut bytes = [&b"\x5B\x01\x2C\x01"[..], &[1; 300], b"\x02"].concat();
    let mut value: Sized = copied(&bytes);
    (value.2, bytes[0], bytes[304]) = (3, 0x5C, 3);
    writes(&value, &bytes);
    bytes[100] = 0;
    assert_eq!(Sized::from_bytes(&bytes).unwrap_err().kind(), ErrorKind::BadChecksum);

    let value: Unsized = copied(&[&b"\x03\x5B\x01\x02\x2C\x01"[..], &[1; 300]].concat());
    assert_eq!(value.1.stored_len(), Some(303));
}

#[test]
fn sizes_and_offsets_are_filled_in_around_bytes_that_wait() {
    formats! {
        struct File {
            #[auto] offset: u32,
            #[at(offset)] #[size_prefix(Leb128)] before: Chunks,
            #[size_prefix(Leb128)] own: Chunks,
            #[size_prefix(u32)] #[transform(Xor([1]))] masked: Chunks,
            #[check(last == last.clone())] #[size_prefix(u32)] last: Chunks,
        }
        struct Chunks(#[auto] u8, #[count(_0)] #[each(size_prefix(Leb128))] Vec<Blob>);
    }
    let chunks = |lens: &[usize]| Chunks(0, lens.iter().map(|&len| noise(len).into()).collect());
    let made = File {
        offset: 0,
        before: chunks(&[300, 2, 400]),
        own: chunks(&[140_000, 0, 20_000]),
        masked: chunks(&[500]),
        last: chunks(&[1, 600]),
    };
    let bytes = made.to_bytes().unwrap();
    assert_eq!(bytes[..11], *b"\x6B\x75\x02\0\x88\xE2\x09\x03\xE0\xC5\x08");
    let mut file: File = copied(&bytes);

    let mut expected = made.clone();
    for file in [&mut file, &mut expected] {
        file.own.1.swap(0, 2);
        file.before.1[1] = noise(17_000).into();
        file.last.1.pop();
        file.last.1.push(file.own.1[0].clone());
    }
    writes(&file, &expected.to_bytes().unwrap());
}

#[test]
fn a_value_that_fails_is_taken_back() {
    formats! { struct Chunk(#[size_prefix(u16)] Blob, #[check(_1 < 9)] u8); }
    let bytes = [&b"\x2C\x01"[..], &noise(300), b"\x01"].concat();
    let good = Chunk::from_bytes(&bytes).unwrap();
    let mut output = Vec::new();
    let mut writer = Writer::from_stream(&mut output);
    let count = writer.reserve::<u8>().unwrap();
    writer.write(&good).unwrap();
    writer.write(&Chunk(good.0.clone(), 9)).unwrap_err();
    writer.write(&good).unwrap();
    writer.patch(count, &2).unwrap();
    writer.finish().unwrap();
    assert_eq!(output, [&[2][..], &bytes, &bytes].concat());
}

#[test]
fn the_file_that_it_came_from_can_be_replaced() {
    formats! { struct File(Name, #[size_prefix(u32)] Blob); }
    let tail = [&b"\x40\x0D\x03\0"[..], &noise(200_000)].concat();
    let (_folder, path) = saved(&[b"\0", &tail[..]].concat());
    let mut file = File::from_path(&path).unwrap();
    for name in ["\x01a", "\x02aa"] {
        file.0.0.push('a');
        file.to_path(&path).unwrap();
        assert_eq!(fs::read(&path).unwrap(), [name.as_bytes(), &tail].concat());
    }
    assert_eq!(file.1.load().unwrap(), &tail[4..]);
}

#[test]
fn a_file_that_has_changed_is_an_error() {
    formats! { struct File(u8, #[size_prefix(u16)] Blob); }
    for len in [1_u16, 300] {
        let bytes = [&[0][..], &len.to_le_bytes(), &noise(len.into())].concat();
        let (_folder, path) = saved(&bytes);
        let file: File = Reader::from_path(&path).unwrap().read_whole().unwrap();
        fs::File::options()
            .write(true)
            .open(&path)
            .unwrap()
            .set_modified(std::time::UNIX_EPOCH)
            .unwrap();
        let text = "the file that holds the value has changed since it was read";
        assert_eq!(file.1.load().unwrap_err().message(), text);
        let line = format!("File.1 at byte 0x1: {text}");
        fails(file.to_bytes(), ErrorKind::Io, &line);
        fails(file.to_writer(Vec::new()), ErrorKind::Io, &line);
        assert!(file.to_path(&path).is_err());
        assert_eq!(fs::read(&path).unwrap(), bytes);
    }
}

#[test]
fn loading_keeps_to_the_limits_of_the_reader() {
    formats! {
        struct Link(#[auto] u8, #[at(_0)] Lazy<Link>);
        struct Many(#[len_prefix(u8)] Vec<Pointer>);
        struct Pointer(#[auto] u8, #[at(_0)] Lazy<Vec<u8>>);
    }
    let cycle: Link = Reader::new(b"\0").with_limits(Limits::new().depth(9)).read().unwrap();
    let loads = std::iter::successors(Some(Ok(&cycle)), |link| Some(link.as_ref().ok()?.1.load()));
    let (count, last) = loads.enumerate().last().unwrap();
    assert_eq!((count, last.unwrap_err().kind()), (10, ErrorKind::Limit(Limit::Depth)));

    let bytes = [&[9; 10][..], &noise(1 << 20)].concat();
    let many: Many = Reader::new(&bytes).with_limits(Limits::new().work(1)).read().unwrap();
    let error = many.0.iter().find_map(|pointer| pointer.1.load().err()).unwrap();
    assert_eq!(error.kind(), ErrorKind::Limit(Limit::Work));
}

#[test]
fn an_inspection_shows_the_content() {
    let inspection = binform::inspect::<Index>(b"\x02\x04\x09a\x07\x02\0xy");
    assert!(inspection.error().is_none());
    let [_, _, name, entry, ..] = inspection.root().children() else { panic!() };
    assert_eq!(name.value(), Some("does not load: needs 9 bytes, but the input has 6 left"));
    let spans: Vec<_> = entry.children().iter().map(|field| field.bytes()).collect();
    assert_eq!((entry.bytes(), spans), (4..9, vec![4..5, 5..9]));
}

#[test]
fn content_that_takes_too_much_work_is_left_out_of_an_inspection() {
    formats! {
        struct Entry(#[at(0)] #[count(200)] Vec<u8>);
        struct Table(#[count(4)] #[each(count(4))] Vec<Vec<Entry>>);
        struct File(#[size(200)] Lazy<Table>, #[size(1)] Lazy<u8>, u8);
    }
    let limits = binform::Limits::new().work(0);
    let inspection = binform::Reader::new(&[7; 202]).with_limits(limits).inspect::<File>();
    assert!(inspection.error().is_none());
    let [table, byte, last] = inspection.root().children() else { panic!() };
    for lazy in [table, byte] {
        assert!(lazy.value().is_some_and(|text| text.starts_with("not shown: ")), "{lazy:?}");
    }
    assert_eq!(last.value(), Some("7"));
}

#[test]
fn content_that_runs_out_does_not_make_a_later_error_incomplete() {
    formats! {
        struct Words(#[while_valid] Vec<u16>);
        struct File { #[at(1)] words: Lazy<Words>, #[check(last == 0)] last: u8 }
    }
    let bytes = [7, 1, 2, 3];
    assert!(!File::from_bytes(&bytes).unwrap_err().is_incomplete());
    assert!(!binform::inspect::<File>(&bytes).error().unwrap().is_incomplete());
}

#[test]
fn a_type_of_that_name_may_be_the_users_own() {
    formats! {
        struct Lazy<T>(T);
        struct File(Lazy<u8>, #[size(2, pad = 0)] Lazy<u8>, #[at(3)] Lazy<u8>);
    }
    both(&File(Lazy(1), Lazy(2), Lazy(3)), b"\x01\x02\0\x03");
}

#[test]
fn a_layout_keeps_what_lies_between_targets_with_no_size() {
    formats! {
        struct Archive(#[layout] Layout, #[len_prefix(u8)] #[each(at_prefix(u16))] Vec<Lazy<Entry>>);
    }
    let (first, second) = ([b"\x07\x2C\x01", &noise(300)[..]].concat(), b"\x08\x01\0z");
    let bytes = [b"\x02\x0A\0\x05\0", &second[..], b"?", &first, b"!"].concat();
    let mut archive: Archive = copied(&bytes);
    archive.1[1].load_mut().unwrap().1.load_mut().unwrap().push(b'z');
    let moved = [b"\x02\x0A\0\x3A\x01\0\0\0\0?", &first[..], b"!\x08\x02\0zz"].concat();
    writes(&archive, &moved);
    archive.1[1] = Entry(9, vec![].into()).into();
    writes(&archive, &[b"\x02\x0A\0\x05\0\x09\0\0\0?", &first[..], b"!"].concat());
    archive.0 = Layout::default();
    writes(&archive, &[b"\x02\x05\0\x34\x01", &first[..], b"\x09\0\0"].concat());
}

#[test]
fn equal_targets_are_shared_whether_or_not_they_are_loaded() {
    formats! { struct Three(#[each(at_prefix(u16, share), size(300))] [Blob; 3]); }
    let mut three = Three::from_bytes(&[b"\x06\0\x32\x01\x06\0", &[7; 600][..]].concat()).unwrap();
    three.0[2].load_mut().unwrap();
    writes(&three, &[b"\x06\0\x06\0\x06\0", &[7; 300][..]].concat());
}

#[test]
fn nothing_follows_an_origin_whose_end_is_not_known() {
    formats! {
        #[origin]
        struct Open(#[at_prefix(u8)] Lazy<u8>);
        struct Bounded(#[size_prefix(u8)] Open, u8);
    }
    both(&Bounded(Open(7.into()), 9), b"\x02\x01\x07\x09");
    assert_eq!((Open(7.into()), 9_u8).to_bytes().unwrap_err().kind(), ErrorKind::Inconsistent);
}

#[test]
fn what_an_inspection_spends_on_the_content_does_not_move_a_later_limit() {
    formats! {
        struct Blanks(#[len_prefix(u32)] #[each(count(0))] Vec<Vec<u8>>);
        struct File(#[size(4)] Lazy<Blanks>, Blanks);
    }
    let bytes = [100, 0, 0, 0, 0xFF, 0xFF, 0xFF, 0xFF];
    let error = File::from_bytes(&bytes).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit(Limit::Work));
    assert_eq!(binform::inspect::<File>(&bytes).error().unwrap().to_string(), error.to_string());
}
