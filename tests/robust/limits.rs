//! Each limit: what reaches it, its error, and its setter.

use std::{fmt::Debug, thread};

use binform::{
    BinRead, BinWrite, ErrorKind, Limit, Limits, Reader, Result, Source, Writer, transform::Zlib,
};
use binform_tests::formats;
use binform_zoo::io::Pipe;

use crate::{heap, leaf::Leaf};

#[track_caller]
fn exceeds<T>(result: Result<T>, limit: Limit) {
    let setter = match limit {
        Limit::Depth => "`Limits::depth`",
        Limit::Stack => "`Limits::stack`",
        Limit::Memory => "`Limits::memory`",
        Limit::Work => "`Limits::work`",
        Limit::TransformOutput => "`Limits::transform_output`",
        _ => "`Limits::fill`",
    };
    let error = result.map(drop).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit(limit), "{error}");
    let line = error.to_string();
    assert!(line.contains(setter) && line.len() < 400 && !error.is_incomplete(), "{line}");
}

fn read<'de, T: BinRead<'de>>(bytes: &'de [u8], limits: Limits) -> Result<T> {
    Reader::new(bytes).with_limits(limits).read()
}

fn write(value: &impl BinWrite, limits: Limits) -> Result<Vec<u8>> {
    let mut writer = Writer::new().with_limits(limits);
    writer.write(value)?;
    writer.into_bytes()
}

/// Asserts that a slice, a seekable stream and an inspection all stop at one of `limits`.
#[track_caller]
fn stops<T: for<'de> BinRead<'de>>(bytes: &[u8], limits: &[Limit]) {
    let mut stream = Reader::from_seekable(Pipe::new(bytes, 4096)).unwrap();
    let inspection = binform::inspect::<T>(bytes);
    let kinds = [
        T::from_bytes(bytes).err().map(|error| error.kind()),
        stream.read::<T>().err().map(|error| error.kind()),
        inspection.error().map(|error| error.kind()),
    ];
    let is_expected =
        |kind| matches!(kind, Some(ErrorKind::Limit(limit)) if limits.contains(&limit));
    assert!(kinds.into_iter().all(is_expected), "{kinds:?}");
    assert!(!inspection.to_string().is_empty());
}

fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

formats! {
    struct Chain(#[presence_prefix(bool)] Option<Box<Chain>>);
    struct Heavy(#[presence_prefix(bool)] Option<Box<Heavy>>, [u8; 8192]);
}

fn chain(levels: usize) -> Vec<u8> {
    [vec![1; levels], vec![0]].concat()
}

#[test]
fn depth_is_the_same_in_both_directions() {
    on_a_small_stack(|| {
        let deepest = Chain::from_bytes(&chain(256)).unwrap();
        assert_eq!(deepest.to_bytes().unwrap(), chain(256));
        exceeds(Chain::from_bytes(&chain(257)), Limit::Depth);
        let deeper = Chain(Some(Box::new(deepest)));
        exceeds(deeper.to_bytes(), Limit::Depth);
        exceeds(deeper.byte_len(), Limit::Depth);

        let raised = Limits::new().depth(257);
        assert_eq!(read::<Chain>(&chain(257), raised).unwrap(), deeper);
        assert_eq!(write(&deeper, raised).unwrap(), chain(257));
        exceeds(read::<Chain>(&chain(3), Limits::new().depth(2)), Limit::Depth);
    });
}

#[test]
fn a_megabyte_of_nesting_is_an_error_whatever_nests() {
    formats! {
        struct List(#[len_prefix(u8)] Vec<List>);
        struct Endless(#[rest] Vec<Endless>);
        struct Map(#[len_prefix(u8)] std::collections::BTreeMap<u8, Map>);
        struct Looping { at: u8, #[at(at)] next: Box<Looping> }
        #[untagged]
        enum Left { Sum(Box<Left>, u8), Number(u8) }
        struct Peeled(#[rest] #[transform(None::<Zlib>)] Box<Peeled>);
        #[params(level: u8)]
        struct Scoped(#[len_prefix(u8)] #[args(level)] Vec<Scoped>);
        struct Scope(#[args(level = 1)] Scoped);
    }
    struct ByHand;
    impl<'de> BinRead<'de> for ByHand {
        fn read_from(reader: &mut Reader<'de, impl Source>) -> Result<Self> {
            reader.read()
        }
    }
    impl BinWrite for ByHand {
        fn write_to(&self, writer: &mut Writer<'_>) -> Result<()> {
            writer.write(self)
        }
    }
    on_a_small_stack(|| {
        let (ones, nesting) = (vec![1; 1 << 20], [Limit::Depth, Limit::Stack]);
        stops::<Chain>(&ones, &nesting);
        stops::<List>(&ones, &nesting);
        stops::<Endless>(&ones, &nesting);
        stops::<Map>(&ones, &nesting);
        stops::<Looping>(&ones, &nesting);
        stops::<Left>(&ones, &nesting);
        stops::<Peeled>(&ones[..100], &nesting);
        stops::<Scope>(&ones, &nesting);
        stops::<ByHand>(&ones, &nesting);
        exceeds(ByHand.to_bytes(), Limit::Depth);
    });
}

#[test]
fn large_frames_reach_the_stack_limit_first() {
    on_a_small_stack(|| {
        stops::<Heavy>(&chain(10_000), &[Limit::Stack]);
        let bytes = [chain(4), vec![0; 5 * 8192]].concat();
        let value = Heavy::from_bytes(&bytes).unwrap();
        exceeds(read::<Heavy>(&bytes, Limits::new().stack(64)), Limit::Stack);
        exceeds(write(&value, Limits::new().stack(64)), Limit::Stack);
    });
}

#[test]
fn the_stack_limit_holds_when_depth_is_lifted() {
    on_a_small_stack(|| {
        let unbounded = Limits::new().depth(u32::MAX);
        exceeds(read::<Chain>(&chain(1 << 20), unbounded), Limit::Stack);
        let mut value = (0..100_000).fold(Chain(None), |inner, _| Chain(Some(Box::new(inner))));
        let written = write(&value, unbounded);
        while let Some(inner) = value.0 {
            value = *inner;
        }
        exceeds(written, Limit::Stack);
    });
}

#[test]
fn a_hundred_levels_of_a_busy_type_fit_the_defaults() {
    formats! {
        struct Atom {
            #[auto] size: u32,
            #[nul_terminated] name: String,
            #[size(size)] children: Vec<Atom>,
            #[checksum(binform::checksum::Crc32, size..=children)] crc: u32,
        }
    }
    on_a_small_stack(|| {
        let atom = |children| Atom { size: 0, name: "a".into(), children, crc: 0 };
        let bytes = (0..100).fold(atom(vec![]), |inner, _| atom(vec![inner])).to_bytes().unwrap();
        assert_eq!(Atom::from_reader(&bytes[..]).unwrap().to_bytes().unwrap(), bytes);
    });
}

#[test]
fn items_of_no_width_are_paid_for() {
    formats! {
        struct Units(#[len_prefix(u64)] Vec<()>);
        struct Rows { width: u8, #[len_prefix(u64)] #[each(count(width))] rows: Vec<Vec<u8>> }
        struct Cube {
            side: u32,
            #[count(side)] #[each(count(side), each(count(side)))] cells: Vec<Vec<Vec<()>>>,
        }
        struct Arrays(#[len_prefix(u64)] Vec<[u8; 0]>);
    }
    stops::<Units>(&[0xFF; 8], &[Limit::Work]);
    stops::<Arrays>(&[0xFF; 8], &[Limit::Work]);
    stops::<Rows>(&[0, 0xFF, 0xFF, 0xFF, 0xFF, 0, 0, 0, 0], &[Limit::Work]);
    stops::<Cube>(&2000u32.to_le_bytes(), &[Limit::Work]);

    let many = 300_000u64.to_le_bytes();
    exceeds(Units::from_bytes(&many), Limit::Work);
    assert_eq!(read::<Units>(&many, Limits::new().work(32)).unwrap().0.len(), 300_000);
}

#[test]
fn a_list_that_cannot_advance_is_an_error() {
    formats! {
        struct Rest(#[rest] Vec<()>);
        struct Window(#[size(1)] Vec<[u8; 0]>);
        struct Until(#[until(|_| false)] Vec<()>);
    }
    let errors = [
        Rest::from_bytes(&[1]).unwrap_err(),
        Window::from_reader(&[1][..]).unwrap_err(),
        Until::from_bytes(&[1]).unwrap_err(),
        Reader::new(&[1]).read_up_to::<()>(usize::MAX).unwrap_err(),
    ];
    for error in errors {
        assert_eq!(error.message(), "the item takes no bytes, so the list would never end");
    }
}

#[test]
fn shared_targets_are_paid_for() {
    formats! {
        struct View { at: u16, #[at(at)] #[count(20_000)] data: Vec<u8> }
        struct Views(#[len_prefix(u16)] Vec<View>);
    }
    let views = |count: u16| [&count.to_le_bytes()[..], &[0; 19_998]].concat();
    assert_eq!(Views::from_bytes(&views(1500)).unwrap().0.len(), 1500);
    stops::<Views>(&views(9000), &[Limit::Work]);
    exceeds(Views::from_bytes(&views(2000)), Limit::Work);
    assert_eq!(read::<Views>(&views(2000), Limits::new().work(20)).unwrap().0.len(), 2000);
}

#[test]
fn offsets_and_retries_that_multiply_end_quickly() {
    type Counted = Leaf<11>;
    formats! {
        struct Fork {
            leaf: Counted,
            next: u8,
            #[at(next, null = 0)] left: Option<Box<Fork>>,
            #[at(next, null = 0)] right: Option<Box<Fork>>,
        }
        #[untagged]
        enum Guess {
            Round(Counted, Box<Guess>, #[magic(b")")] ()),
            Square(Counted, Box<Guess>, #[magic(b"]")] ()),
        }
        #[untagged]
        enum Scan { Text(#[nul_terminated] String), Byte(Counted) }
        struct Scans(#[rest] Vec<Scan>);
    }
    let forks: Vec<u8> = (1..=60).flat_map(|level| [0, level % 60 * 2]).collect();
    let ((), calls) = Counted::count(|| {
        exceeds(Fork::from_bytes(&forks), Limit::Work);
        exceeds(Guess::from_bytes(&[b'('; 60]), Limit::Work);
    });
    assert!(calls < 1_000_000, "{calls}");
    let ((), calls) = Counted::count(|| exceeds(Scans::from_bytes(&[b'a'; 100_000]), Limit::Work));
    assert!(calls < 100, "{calls}");
}

/// Declares tests of a list whose every item first tries a variant that looks at all the input.
macro_rules! retried {
    ($($test:ident: $($(#[$attr:meta])* $field:ty),*;)*) => {$(
        #[test]
        fn $test() {
            formats! {
                #[untagged]
                enum Item { Costly($($(#[$attr])* $field),*), Byte(u8) }
                struct Items(#[rest] Vec<Item>);
            }
            let input = [&[b'a'; 20_000][..], b"\xFF\0"].concat();
            exceeds(read::<Items>(&input, Limits::new().work(2)), Limit::Work);
        }
    )*};
}

retried! {
    retried_text_is_paid_for: #[nul_terminated] String;
    retried_foreign_text_is_paid_for: #[rest] #[encoding(ascii)] Box<String>;
    a_retried_search_is_paid_for: #[nul_terminated] Vec<bool>;
    a_retried_target_is_paid_for: #[at(0)] #[terminator(1)] Vec<u16>;
}

#[test]
fn honest_input_of_any_size_stays_within_the_work_limit() {
    formats! {
        #[untagged]
        enum Token { Small(#[check(_0 < 5)] u32), Medium(#[check(_0 < 9)] u32), Large(u32) }
        struct Entry { #[auto] at: u32, #[at(at)] token: Token }
        struct Index(#[len_prefix(u32)] Vec<Entry>);
    }
    let bytes = Index(vec![Entry { at: 0, token: Token::Large(9) }; 60_000]).to_bytes().unwrap();
    assert_eq!(Index::from_bytes(&bytes).unwrap().0.len(), 60_000);
}

#[test]
fn transform_output_is_summed_over_a_value() {
    formats! {
        struct Blob(#[size_prefix(u16)] #[transform(Zlib)] Vec<u8>);
        struct Blobs(#[len_prefix(u8)] Vec<Blob>);
        struct Twice(#[size_prefix(u16)] #[transform(Zlib)] Blob);
        #[untagged]
        enum Retry { Marked(Blob, #[magic(b"!")] ()), Plain(Blob) }
    }
    let (blob, most) = (Blob(vec![0; 1000]), |bytes| Limits::new().transform_output(bytes));
    let one = blob.to_bytes().unwrap();
    let three = Blobs(vec![blob.clone(); 3]).to_bytes().unwrap();
    assert_eq!(read::<Blobs>(&three, most(3000)).unwrap().0.len(), 3);
    exceeds(read::<Blobs>(&three, most(2999)), Limit::TransformOutput);
    exceeds(read::<Retry>(&one, most(1999)), Limit::TransformOutput);

    let twice = Twice(blob.clone()).to_bytes().unwrap();
    assert_eq!(read::<Twice>(&twice, most(1000 + one.len() as u64)).unwrap().0, blob);
    exceeds(read::<Twice>(&twice, most(999 + one.len() as u64)), Limit::TransformOutput);

    let mut each_alone = Reader::new(&three[1..]).with_limits(most(1000));
    assert_eq!(each_alone.read_up_to::<Blob>(9).unwrap().len(), 3);

    let bomb = Blob(vec![0; 2 << 20]).to_bytes().unwrap();
    let (result, usage) = heap::measure(|| read::<Blob>(&bomb, most(100_000)));
    exceeds(result, Limit::TransformOutput);
    assert!(usage.peak < 200_000, "{usage:?}");
}

#[track_caller]
fn refuses_to_fill(value: &(impl BinWrite + Debug)) {
    let (results, usage) = heap::measure(|| {
        let (bytes, length) = (value.to_bytes().map(drop), value.byte_len().map(drop));
        [bytes, length, value.to_writer(std::io::sink()), value.to_slice(&mut [0; 64]).map(drop)]
    });
    results.into_iter().for_each(|result| exceeds(result, Limit::Fill));
    assert!(usage.peak < 1 << 20, "{usage:?} for {value:?}");
}

formats! {
    struct Far { at: u64, #[at(at)] value: u8 }
    struct Gap { len: u64, #[pad_before(len)] value: u8 }
}

#[test]
fn an_absurd_offset_or_padding_is_not_allocated() {
    formats! {
        struct Aligned { boundary: u64, #[align_after(boundary)] value: u8 }
        struct Roomy { size: u64, #[size(size, pad = 0)] text: String }
        struct Tangled { #[at(0)] first: u8, far: Far }
    }
    for huge in [1 << 29, 1 << 40, 1 << 63, u64::MAX] {
        refuses_to_fill(&Far { at: huge, value: 1 });
        refuses_to_fill(&Gap { len: huge, value: 1 });
        refuses_to_fill(&Aligned { boundary: huge, value: 1 });
        refuses_to_fill(&Roomy { size: huge, text: "a".into() });
        refuses_to_fill(&Tangled { first: 0, far: Far { at: huge, value: 1 } });
        exceeds(Writer::new().fill(0, huge), Limit::Fill);
        exceeds(Writer::new().seek(huge), Limit::Fill);
    }
}

#[test]
fn an_absurd_constant_is_not_allocated() {
    formats! {
        struct Vast(#[pad_after(0x3000_0000)] u8);
        struct Page(#[size(0x3000_0000, pad = 0)] String);
    }
    refuses_to_fill(&Vast(1));
    refuses_to_fill(&Page("a".into()));
}

#[test]
fn fill_is_summed_over_a_value() {
    let value = (Gap { len: 100, value: 1 }, Far { at: 217, value: 2 });
    assert_eq!(write(&value, Limits::new().fill(200)).unwrap().len(), 218);
    exceeds(write(&value, Limits::new().fill(199)), Limit::Fill);

    let mut writer = Writer::new().with_limits(Limits::new().fill(100));
    writer.write(&value.0).and_then(|()| writer.write(&value.0)).unwrap();
    assert_eq!(writer.finish().unwrap(), 218);
}
