//! Writing costs a few passes over a value, however deeply it nests.

use std::cell::RefCell;

use binform::{
    Anchor, BinRead, BinWrite, Follow, Layout, Lazy, Leb128, ReadCodec, Reader, Result, Source,
    Vlq, WriteCodec, Writer,
    checksum::Sum8,
    transform::{Decoded, Transform},
};
use binform_tests::formats;

/// The first few levels are written in another way than the rest, so the last two are compared.
const DEPTHS: [u8; 3] = [4, 16, 32];

/// A byte that counts how often it is written. Each level has another.
#[derive(BinRead, Clone, Copy, Debug, Default, PartialEq)]
struct Leaf(u8);

thread_local!(static WRITES: RefCell<[usize; 256]> = const { RefCell::new([0; 256]) });

impl BinWrite for Leaf {
    fn write_to(&self, writer: &mut Writer<'_>) -> Result<()> {
        WRITES.with_borrow_mut(|writes| {
            writes[usize::from(self.0)] += 1;
            assert!(writes[usize::from(self.0)] < 1000, "the writes have run away");
        });
        writer.write(&self.0)
    }
}

/// What `work` returns, and the most that it wrote any one leaf.
fn counted<T>(work: impl FnOnce() -> Result<T>) -> (T, usize) {
    WRITES.set([0; 256]);
    (work().unwrap(), WRITES.with_borrow(|writes| writes.iter().copied().max().unwrap()))
}

/// The bytes of a value, and the most writes of a leaf on the way to any output.
fn written(value: &impl BinWrite) -> (Vec<u8>, usize) {
    let (bytes, to_bytes) = counted(|| value.to_bytes());
    let (mut slice, mut stream) = (vec![0xAA; bytes.len()], Vec::new());
    let (_, to_slice) = counted(|| value.to_slice(&mut slice));
    let (_, to_writer) = counted(|| value.to_writer(&mut stream));
    let (len, byte_len) = counted(|| value.byte_len());
    assert_eq!((&slice, &stream, len), (&bytes, &bytes, bytes.len()));
    (bytes, to_bytes.max(to_slice).max(to_writer).max(byte_len))
}

/// A type that holds a leaf, and maybe another of itself.
trait Nest: for<'de> BinRead<'de> + BinWrite + Default {
    fn parts(&mut self) -> (&mut Leaf, &mut Vec<Self>);

    /// Adds a level at the bottom, which makes all the others longer.
    fn deepen(&mut self, leaf: u8) {
        match self.parts().1 {
            inner if inner.is_empty() => inner.push_mut(Self::default()).parts().0.0 = leaf,
            inner => inner[0].deepen(leaf),
        }
    }

    fn nested(depth: u8) -> Self {
        let mut value = Self::default();
        (1..depth).for_each(|leaf| value.deepen(leaf));
        value
    }

    /// The most writes of a leaf, in a value that is new, then read, and then changed.
    fn writes(depth: u8) -> usize {
        let (bytes, new) = written(&Self::nested(depth));
        let mut value = Self::from_bytes(&bytes).unwrap();
        let (same, read) = written(&value);
        assert_eq!(same, bytes);
        value.deepen(depth);
        let (bytes, changed) = written(&value);
        let mut value = &mut Self::from_bytes(&bytes).unwrap();
        for leaf in 1..=depth {
            value = &mut value.parts().1[0];
            assert_eq!(value.parts().0.0, leaf);
        }
        new.max(read).max(changed)
    }
}

/// Hides a value's address and type from the writer.
#[derive(Clone, Copy)]
struct Indirect;

impl<'de, T: BinRead<'de>> ReadCodec<'de, Vec<T>> for Indirect {
    fn read(&mut self, reader: &mut Reader<'de, impl Source>) -> Result<Vec<T>> {
        reader.read_prefixed::<u8, _>()
    }
}

impl<T: BinWrite + Clone> WriteCodec<Vec<T>> for Indirect {
    fn write(&mut self, items: &Vec<T>, writer: &mut Writer<'_>) -> Result<()> {
        writer.write_prefixed::<u8, _>(&items.clone())
    }
}

#[derive(BinRead, BinWrite, Clone, Copy, Debug, Default, PartialEq)]
#[repr(C, packed)]
struct Packed(u8, u16);

/// Adds one to three bytes, so that its length depends on every byte, as a compressor's does.
struct Tail;

impl Transform for Tail {
    fn decode(&self, stored: &[u8], content: &mut Decoded) -> Result<()> {
        content.push(&stored[..stored.len() - usize::from(stored[stored.len() - 1])])
    }

    fn encode(&self, content: &[u8]) -> Result<Vec<u8>> {
        let len = 1 + content.iter().fold(0, |sum, byte| (sum + byte % 3) % 3);
        Ok([content, &[len; 3][..len.into()]].concat())
    }
}

/// Declares a test of a `Nest`, whose next level is at `inner` or else at the path in brackets.
///
/// `writes` bounds those of each leaf. `bytes` are those of three levels.
macro_rules! nested {
    ($(
        $test:ident $([$($path:tt)*])?, writes $writes:literal, $(bytes $bytes:literal,)?
        $(#[$outer:meta])* { $($(#[$attr:meta])* $field:ident: $ty:ty),* }
        $(+ { $($helper:item)* })?
    )*) => {$(
        #[test]
        fn $test() {
            type Inner = Vec<Level>;
            formats! {
                #[derive(Default)]
                $(#[$outer])*
                struct Level { $($(#[$attr])* $field: $ty),* }
                $($(#[derive(Default)] $helper)*)?
            }
            impl Nest for Level {
                fn parts(&mut self) -> (&mut Leaf, &mut Inner) {
                    (&mut self.leaf, nested!(@inner self $($($path)*)?))
                }
            }
            $(assert_eq!(written(&Level::nested(3)).0, $bytes);)?
            assert_bounded(Level::writes, $writes);
        }
    )*};
    (@inner $level:ident) => { &mut $level.inner };
    (@inner $level:ident $($path:tt)+) => { &mut $level.$($path)+ };
}

#[track_caller]
fn assert_bounded(writes: fn(u8) -> usize, most: usize) {
    let all = DEPTHS.map(writes);
    assert!(all.iter().all(|writes| *writes <= most) && all[2] <= all[1], "{all:?}");
}

nested! {
    prefixed_windows_take_a_few_passes, writes 3,
    { leaf: Leaf, #[size_prefix(Vlq)] inner: Inner }

    auto_sizes_under_checksums_take_one_pass, writes 1,
    {
        #[checksum(Sum8, size..=inner)] sum: u8,
        #[auto] size: u32,
        leaf: Leaf,
        #[size(size)] inner: Inner
    }

    compressed_windows_take_a_few_passes, writes 5,
    { leaf: Leaf, #[auto] size: Leb128, #[size(size)] #[transform(Tail)] inner: Inner }

    origins_with_views_take_a_few_passes, writes 22,
    bytes b"\0\x01\x01\x01\x02\0",
    #[origin] { leaf: Leaf, #[auto] #[at(0, view)] again: u8, #[len_prefix(u8)] inner: Inner }

    origins_with_views_in_targets_take_a_few_passes, writes 17,
    #[origin] {
        leaf: Leaf,
        #[at_prefix(u16)] #[len_prefix(u8)] inner: Inner,
        #[auto] #[at(0, view)] again: u8
    }

    compressed_origins_with_views_take_a_few_passes, writes 24,
    #[origin] {
        leaf: Leaf,
        #[auto] #[at(0, view)] again: u8,
        #[size_prefix(Vlq)] #[transform(Tail)] inner: Inner
    }

    assemblies_with_views_among_plain_origins [plain.0], writes 24,
    #[origin] {
        #[at_prefix(u16, last)] plain: Plain,
        #[at_prefix(u16)] leaf: Leaf,
        #[auto] #[at(1, view)] again: u8
    }
    + { #[origin] struct Plain(#[len_prefix(u8)] Inner, #[at_prefix(u16)] u8); }

    origins_with_a_trailer_that_is_searched_for [body.inner], writes 50,
    #[origin] { leaf: Leaf, #[at(7..=2000, from = end)] body: Trailer }
    + { #[magic(b"END")] struct Trailer { #[at_prefix(u16, size = u16)] inner: Inner } }

    a_chain_of_targets_takes_a_few_passes, writes 3,
    { leaf: Leaf, #[auto] at: u32, #[at(at)] #[len_prefix(u8)] inner: Inner }

    measured_windows_take_a_few_passes, writes 4,
    { #[auto] size: Vlq, leaf: Leaf, #[size(size)] inner: Inner }

    a_varint_size_before_plain_numbers_takes_a_few_passes, writes 5,
    { leaf: Leaf, #[auto] size: Vlq, kind: u8, #[size(size)] inner: Inner }

    measured_compressed_windows_take_a_few_passes, writes 5,
    { #[auto] size: Vlq, leaf: Leaf, #[size(size)] #[transform(Tail)] inner: Inner }

    origins_after_a_target_take_a_few_passes, writes 6,
    #[origin] { #[auto] at: u32, #[at(at)] leaf: Leaf, #[size_prefix(u32)] inner: Inner }

    origins_before_a_target_take_a_few_passes, writes 12,
    #[origin] { #[size_prefix(u32)] inner: Inner, #[auto] at: u32, #[at(at)] leaf: Leaf }

    origins_with_aligned_targets_take_a_few_passes, writes 6,
    #[origin] {
        #[auto] at: u32,
        #[at(at)] #[align_before(4)] leaf: Leaf,
        #[size_prefix(u32)] inner: Inner
    }

    compressed_windows_beside_targets_take_a_few_passes, writes 10,
    {
        #[auto] at: u32,
        #[at(at)] leaf: Leaf,
        #[size_prefix(u32)] #[transform(Tail)] #[len_prefix(u8)] inner: Inner
    }

    origins_beside_a_terminated_list_take_a_few_passes, writes 12,
    #[origin] {
        #[terminator(0xFFFF)] ids: Vec<u16>,
        #[size_prefix(u32)] inner: Inner,
        #[auto] at: u32,
        #[at(at)] leaf: Leaf
    }

    origins_beside_a_packed_type_take_a_few_passes, writes 12,
    #[origin] {
        packed: Packed,
        #[size_prefix(u32)] inner: Inner,
        #[auto] at: u32,
        #[at(at)] leaf: Leaf
    }

    origins_with_overlapping_targets_take_a_few_passes, writes 10,
    #[origin] { id: u8, #[at(0)] again: u8, leaf: Leaf, #[size_prefix(u16)] inner: Inner }

    origins_below_a_codec_take_a_few_passes, writes 6,
    #[origin] { #[auto] at: u32, #[at(at)] leaf: Leaf, #[with(Indirect)] inner: Inner }

    origins_in_targets_below_a_codec_take_a_few_passes, writes 8,
    #[origin] { leaf: Leaf, #[auto] at: u32, #[at(at)] #[with(Indirect)] inner: Inner }

    transforms_below_a_codec_take_a_few_passes, writes 24,
    {
        #[size_prefix(u32)] #[transform(Tail)] #[with(Indirect)] inner: Inner,
        #[auto] at: u32,
        #[at(at)] leaf: Leaf
    }

    origins_that_are_given_a_size_take_a_few_passes, writes 3,
    #[origin] {
        #[auto] size: Vlq,
        #[auto] at: u32,
        #[at(at)] leaf: Leaf,
        #[size(size)] #[with({ let _ = size; Indirect })] inner: Inner
    }
}

// An assembly is an origin whose targets cannot be written in the order in which they come up.
nested! {
    origins_that_share, writes 20,
    bytes b"\x16\0\x16\0\x10\0\x0E\0\x0F\0\x08\0\x06\0\x07\0\0\0\x02\0\x01\0\0",
    #[origin] {
        #[at_prefix(u16, share)] leaf: Leaf,
        #[at_prefix(u16, share)] one: u8,
        #[size_prefix(u16)] inner: Inner
    }

    origins_that_are_shared, writes 8,
    bytes b"\x04\0\x05\0\0\x01\x04\0\x05\0\x01\x01\x04\0\x05\0\x02\0",
    #[origin] {
        #[at_prefix(u16, share)] leaf: Leaf,
        #[at_prefix(u16, share)] #[len_prefix(u8)] inner: Inner
    }

    origins_after_a_shared_target, writes 8,
    bytes b"\x04\0\x05\0\0\x01\x04\0\x05\0\x01\x01\x04\0\x05\0\x02\0",
    #[origin] {
        #[at_prefix(u16, share)] leaf: Leaf,
        #[at_prefix(u16)] #[len_prefix(u8)] inner: Inner
    }

    origins_that_come_last, writes 30,
    bytes b"\x05\0\x04\0\0\x01\x05\0\x04\0\x01\x01\x05\0\x04\0\x02\0",
    #[origin] {
        #[at_prefix(u16, last)] #[len_prefix(u8)] inner: Inner,
        #[at_prefix(u16)] leaf: Leaf
    }

    origins_that_give_way_to_a_stated_target, writes 23,
    bytes b"\x04\0\x05\0\0\x01\x05\0\x06\0\0\x01\x01\x05\0\x06\0\0\x02\0",
    #[origin] {
        #[at_prefix(u16)] leaf: Leaf,
        #[at(4)] stated: u8,
        #[at_prefix(u16)] #[len_prefix(u8)] inner: Inner
    }

    origins_with_a_trailer, writes 76,
    bytes b"\x06\0\x03\0\0\0\x02\x01\0",
    #[origin] { #[size_prefix(u16)] inner: Inner, #[at(1, from = end)] leaf: Leaf }

    origins_that_point_back, writes 66,
    bytes b"\0\0\0\x0A\0\x01\0\x01\x05\0\x02\0\x01\0\0",
    #[origin] {
        leaf: Leaf,
        zero: u8,
        #[at_prefix(u8, back)] again: u8,
        #[size_prefix(u16)] inner: Inner
    }

    origins_with_anchors, writes 22,
    bytes b"\0\0\0\x0A\0\x01\0\0\x05\0\x02\0\0\0\0",
    #[origin] { leaf: Leaf, chunk: Follow<u16>, anchor: Anchor, #[size_prefix(u16)] inner: Inner }

    layouts_in_windows, writes 22,
    bytes b"\x0E\0\x0A\0\x09\0\x05\0\x04\0\0\0\x02\x01\0",
    { #[layout] layout: Layout, #[at_prefix(u16)] leaf: Leaf, #[size_prefix(u16)] inner: Inner }

    layouts_in_targets, writes 20,
    bytes b"\x06\0\x0E\0\x14\0\x06\0\x07\0\x0D\0\x06\0\0\0\x06\0\x02\x01\0",
    {
        #[layout] layout: Layout,
        #[at_prefix(u16, size = u16)] inner: Inner,
        #[at_prefix(u16)] leaf: Leaf
    }

    compressed_layouts, writes 10,
    bytes b"\x06\0\x14\0\x1A\0\x06\0\x0B\0\x11\0\x06\0\x01\0\x07\0\x01\x02\x03\x03\x03\x01\x02\
        \x02\0",
    {
        #[layout] layout: Layout,
        #[at_prefix(u16, size = u16)] #[transform(Tail)] inner: Inner,
        #[at_prefix(u16)] leaf: Leaf
    }

    layouts_that_align_to_the_window_around_them, writes 32,
    bytes b"\0\x05\0\x18\0\x01\0\0\0\x07\0\x11\0\x01\0\0\0\x07\0\x08\0\0\x02\x01\0",
    {
        #[layout] layout: Layout,
        #[align_before(4)] id: u8,
        #[at_prefix(u16)] #[len_prefix(u8)] inner: Inner,
        #[at_prefix(u16)] leaf: Leaf
    }

    assemblies_that_align_to_the_window_around_them, writes 78,
    bytes b"\0\x06\0\x05\0\0\x01\0\0\x07\0\x06\0\x01\x01\0\0\x07\0\x06\0\x02\0",
    #[origin] {
        #[align_before(4)] id: u8,
        #[at_prefix(u16, last)] #[len_prefix(u8)] inner: Inner,
        #[at_prefix(u16)] leaf: Leaf
    }

    assemblies_under_varint_sizes, writes 38,
    bytes b"\x14\0\x13\0\x0E\x0D\0\x0C\0\x07\x06\0\x05\0\0\0\x02\0\x01\0\0",
    #[origin] {
        #[at_prefix(u16, last)] leaf: Leaf,
        #[at_prefix(u16)] first: u8,
        #[size_prefix(Vlq)] inner: Inner
    }

    assemblies_that_are_measured_and_given_their_size, writes 10,
    bytes b"\x11\x17\0\x16\0\x01\x09\x0F\0\x0E\0\x01\x01\x07\0\x06\0\0\0\x02\0\x01\0\0",
    #[origin] {
        #[auto] size: Vlq,
        #[at_prefix(u16, last)] leaf: Leaf,
        #[at_prefix(u16)] first: u8,
        #[size(size)] #[with({ let _ = size; Indirect })] inner: Inner
    }

    compressed_assemblies, writes 11,
    bytes b"\x1C\0\x1B\0\x15\0\x12\0\x11\0\x0B\0\x08\0\x07\0\x01\0\x01\0\x02\x02\x02\0\x01\x02\
        \x02\0\0",
    #[origin] {
        #[at_prefix(u16, last)] leaf: Leaf,
        #[at_prefix(u16)] first: u8,
        #[size_prefix(u16)] #[transform(Tail)] inner: Inner
    }

    assemblies_below_a_codec, writes 30,
    bytes b"\x05\0\x04\0\0\x01\x05\0\x04\0\x01\x01\x05\0\x04\0\x02\0",
    #[origin] {
        #[at_prefix(u16, last)] #[with(Indirect)] inner: Inner,
        #[at_prefix(u16)] leaf: Leaf
    }

    assemblies_under_checksums, writes 30,
    bytes b"\x6F\x17\0\x06\0\xA9\x01\x54\x0F\0\x06\0\x1F\x01\x0F\x07\0\x06\0\0\0\x02\x01\0",
    #[origin] {
        #[checksum(Sum8, origin)] whole: u8,
        #[at_prefix(u16, last)] leaf: Leaf,
        #[auto] at: u16,
        #[at(at)] #[len_prefix(u8)] inner: Inner,
        #[checksum(Sum8, inner)] part: u8
    }

    assemblies_among_plain_origins [plain.0], writes 10,
    bytes b"\x05\0\x04\0\0\x01\x05\0\x04\0\x01\x01\x05\0\x04\0\x02\0\x03\0\0\x0C\0\0\x15\0\0",
    #[origin] { #[at_prefix(u16, last)] plain: Plain, #[at_prefix(u16)] leaf: Leaf }
    + { #[origin] struct Plain(#[len_prefix(u8)] Inner, #[at_prefix(u16)] u8); }

    assemblies_that_are_read_back [list.items], writes 38,
    bytes b"\x17\0\x16\0\x01\x0F\0\x0E\0\x01\x07\0\x06\0\0\0\0\x02\0\0\x01\0\0\0",
    #[origin] {
        #[at_prefix(u16, last)] leaf: Leaf,
        #[at_prefix(u16)] first: u8,
        list: List,
        #[check(list.len < 2)] end: u8
    }
    + { struct List { #[auto] len: u8, #[count(len)] items: Inner } }

    assemblies_in_lazy_values [lazy.load_mut().unwrap().0], writes 10,
    bytes b"\x07\0\x11\0\x06\0\0\x01\x07\0\x09\0\x06\0\x01\x01\x07\0\x01\0\x06\0\x02\0",
    #[origin] { #[at_prefix(u16, last, size = u16)] lazy: Lazy<List>, #[at_prefix(u16)] leaf: Leaf }
    + { struct List(#[len_prefix(u8)] Inner); }

    assemblies_beside_bytes_that_are_not_loaded, writes 30,
    #[origin] {
        #[at_prefix(u16, last)] #[len_prefix(u8)] inner: Inner,
        #[at_prefix(u16, size = u16)] lazy: Lazy<[u128; 20]>,
        #[at_prefix(u16)] leaf: Leaf
    }

    origins_that_are_too_long_to_be_inline, writes 28,
    bytes b"\0\x01\x04\0\x01\x01\x04\0\x02\0\0\0",
    #[origin] {
        leaf: Leaf,
        #[auto] len: u8,
        #[at_prefix(u16, inline = 2)] #[count(len)] inner: Inner
    }

    pools_in_pools, writes 10,
    bytes b"\0\x0D\0\x01\x01\x07\0\x01\x02\x01\0\0\0\0\0\0\0\0",
    {
        leaf: Leaf,
        #[auto] #[len_prefix(u16)] pool: Vec<u8>,
        #[auto] at: u16,
        #[at(at, from = pool)] #[len_prefix(u8)] inner: Inner
    }

    pools_in_pools_beside_targets, writes 192,
    bytes b"\x0E\0\x06\0\0\0\0\x05\0\x02\x01\0\0\x0D\0\x01\x01\0\0\x15\0\0",
    {
        #[auto] #[len_prefix(u16)] pool: Vec<u8>,
        #[auto] len: u8,
        #[auto] #[count(len)] table: Vec<u16>,
        #[count(len)] #[each(index = i, at(table[i], from = pool))] inner: Inner,
        #[at_prefix(u16, last)] leaf: Leaf
    }

    headers_in_headers [head.inner], writes 3,
    bytes b"\x0B\0\x01\x0A\0\x01\x09\0\0\x02\x01\0",
    { #[auto(head.at)] head: Head, #[at(head.at)] leaf: Leaf }
    + { struct Head { at: u16, #[len_prefix(u8)] inner: Inner } }

    headers_in_their_shared_targets [head.inner], writes 4,
    bytes b"\x11\0\x04\0\x01\x10\0\x09\0\x01\x0F\0\x0E\0\0\x02\x01\0",
    { #[auto(head.at)] head: Head, #[at(head.at)] leaf: Leaf }
    + { struct Head { at: u16, #[at_prefix(u16, share)] #[len_prefix(u8)] inner: Inner } }

    origins_in_the_shared_targets_of_headers [head.inner], writes 5,
    bytes b"\x11\0\x04\0\x01\x0B\0\x04\0\x01\x05\0\x04\0\0\x02\x01\0",
    #[origin] { #[auto(head.at)] head: Head, #[at(head.at)] leaf: Leaf }
    + { struct Head { at: u16, #[at_prefix(u16, share)] #[len_prefix(u8)] inner: Inner } }

    origins_in_headers [head.inner], writes 7,
    #[origin] { #[auto(head.at)] head: Head, #[at(head.at)] leaf: Leaf }
    + { struct Head { at: u16, #[len_prefix(u8)] inner: Inner } }

    headers_in_the_targets_of_headers [head.inner], writes 3,
    { #[auto(head.at)] head: Head, #[at(head.at)] leaf: Leaf }
    + { struct Head { at: u16, #[at_prefix(u16)] #[len_prefix(u8)] inner: Inner } }

    headers_in_the_targets_of_one_assembly [head.inner], writes 6,
    { #[auto(head.at)] head: Head, #[at(head.at, last)] leaf: Leaf }
    + { struct Head { at: u16, #[at_prefix(u16)] #[len_prefix(u8)] inner: Inner } }

    headers_in_windows_under_checksums [head.inner], writes 3,
    {
        #[auto] size: u16,
        #[auto(head.at)] #[size(size)] head: Head,
        #[at(head.at)] leaf: Leaf,
        #[checksum(Sum8, head)] sum: u8
    }
    + { struct Head { at: u16, #[len_prefix(u8)] inner: Inner } }

    compressed_headers_in_headers [head.inner], writes 6,
    { #[auto(head.at)] head: Head, #[at(head.at)] leaf: Leaf }
    + { struct Head { at: u16, #[size_prefix(u16)] #[transform(Tail)] #[len_prefix(u8)] inner: Inner } }

    headers_under_varint_sizes [head.inner], writes 3,
    { #[auto(head.at)] head: Head, #[at(head.at)] leaf: Leaf }
    + { struct Head { at: u16, #[size_prefix(Vlq)] inner: Inner } }

    tables_in_tables [table[0].inner], writes 12,
    { #[auto(table[..].at)] table: [Entry; 1], #[each(index = i, at(table[i].at))] data: [u8; 1], leaf: Leaf }
    + { struct Entry { at: u16, #[at_prefix(u16)] #[len_prefix(u8)] inner: Inner } }

    assemblies_in_headers [head.inner], writes 5,
    bytes b"\x11\0\x04\0\x01\x0B\0\x04\0\x01\x05\0\x04\0\0\x02\x01\0",
    #[origin] { #[auto(head.at)] head: Head, #[at(head.at, last)] leaf: Leaf }
    + { struct Head { at: u16, #[at_prefix(u16)] #[len_prefix(u8)] inner: Inner } }
}

formats! {
    #[derive(Default)]
    #[origin]
    struct Archive {
        #[at_prefix(u32, last)] #[len_prefix(u8)] inner: Vec<Archive>,
        #[at_prefix(u32)] leaf: Leaf,
        #[len_prefix(u32)] data: Vec<u8>,
        #[check(id == 0)] id: u8,
    }
}

impl Nest for Archive {
    fn parts(&mut self) -> (&mut Leaf, &mut Vec<Self>) {
        (&mut self.leaf, &mut self.inner)
    }
}

impl Archive {
    /// Nested so deep, with a change to the last level.
    fn ending(depth: u8, change: fn(&mut Self)) -> Self {
        let mut value = Self::nested(depth);
        change((1..depth).fold(&mut value, |level, _| &mut level.inner[0]));
        value
    }
}

#[test]
fn an_error_below_assemblies_takes_a_few_passes() {
    let writes = |depth| {
        let value = Archive::ending(depth, |last| last.id = 1);
        let (error, writes) = counted(|| Ok(value.to_bytes().unwrap_err()));
        assert_eq!(error.kind(), binform::ErrorKind::CheckFailed);
        writes
    };
    assert_bounded(writes, 60);
}

#[test]
fn nested_assemblies_do_not_each_hold_their_bytes() {
    let value = Archive::ending(32, |last| last.data = vec![7; 1 << 18]);
    let (bytes, usage) = crate::heap::measure(|| value.to_bytes().unwrap());
    assert!(usage.peak < 8 * bytes.len(), "{usage:?}");
}

#[test]
fn aligned_origins_that_move_each_other_take_no_more_passes_deeper_down() {
    formats! {
        #[derive(Default)]
        #[origin]
        struct Bush {
            #[align_before(4)] #[len_prefix(u8)] text: Vec<u8>,
            #[len_prefix(u8)] #[each(at_prefix(u32, last))] inner: Vec<Bush>,
            #[at_prefix(u32)] id: u8,
            #[presence_prefix(bool)] leaf: Option<Leaf>,
        }
    }
    fn bush(random: &mut fastrand::Rng, depth: u8, leaf: u8) -> Bush {
        let twigs = if depth > 0 { random.usize(1..3) } else { 0 };
        let inner = (0..twigs).map(|_| bush(random, depth - 1, 0)).collect();
        Bush {
            text: vec![0; random.usize(..9)],
            inner,
            id: 0,
            leaf: (leaf > 0).then_some(Leaf(leaf)),
        }
    }
    let writes = |depth: u8| {
        let random = &mut fastrand::Rng::with_seed(1);
        let value = (1..=depth).fold(Bush::default(), |inner, leaf| {
            let mut level = bush(random, 3, leaf);
            level.inner.insert(random.usize(..=level.inner.len()), inner);
            level
        });
        let (bytes, writes) = counted(|| value.to_bytes());
        assert!(Bush::from_bytes(&bytes).unwrap() == value);
        writes
    };
    let all = [16, 64].map(writes);
    assert!(all.iter().all(|writes| *writes <= 143), "{all:?}");
}
