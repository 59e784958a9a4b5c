//! Writing costs a few passes over a value, however deeply it nests.

use binform::{
    BinRead, BinWrite, Leb128, ReadCodec, Reader, Result, Source, Vlq, WriteCodec, Writer,
    checksum::Sum8, transform::Zlib,
};
use binform_tests::formats;

use crate::leaf::Leaf;

/// The difference between the depths that are compared. The first few levels are written in
/// another way than the rest.
const STEP: usize = 12;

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

/// Declares a test of a type that holds a leaf and, as `inner`, maybe another of itself.
///
/// `passes` bounds the writes of each leaf in `to_bytes`, on average.
macro_rules! nested {
    ($(
        $test:ident, counter $counter:literal, passes $passes:expr,
        $(#[$outer:meta])* { $($(#[$attr:meta])* $field:ident: $ty:ty),* }
    )*) => {$(
        #[test]
        fn $test() {
            type Counted = Leaf<$counter>;
            type Inner = Vec<Level>;
            formats! {
                #[derive(Default)]
                $(#[$outer])*
                struct Level { $($(#[$attr])* $field: $ty),* }
            }
            impl Default for Counted {
                fn default() -> Self {
                    Self(1)
                }
            }
            let wrap = |level, _| Level { inner: vec![level], ..Level::default() };
            let calls = |depth: usize| {
                let value = (1..depth).fold(Level::default(), wrap);
                let (bytes, to_bytes) = Counted::count(|| value.to_bytes().unwrap());
                let (len, byte_len) = Counted::count(|| value.byte_len().unwrap());
                let (_, to_writer) = Counted::count(|| value.to_writer(Vec::new()).unwrap());
                assert_eq!(Level::from_bytes(&bytes).unwrap().to_bytes().unwrap(), bytes);
                assert_eq!(len, bytes.len());
                [to_bytes, byte_len, to_writer]
            };
            let [shallow, middle, deep] = [1, 2, 3].map(|steps| calls(steps * STEP));
            assert!((3 * STEP..=3 * STEP * $passes).contains(&deep[0]), "{deep:?}");
            let is_linear = (0..3).all(|way| deep[way] + shallow[way] <= 2 * middle[way]);
            assert!(is_linear, "{shallow:?} {middle:?} {deep:?}");
        }
    )*};
}

nested! {
    prefixed_windows_take_a_few_passes, counter 0, passes 3,
    { leaf: Counted, #[size_prefix(Vlq)] inner: Inner }

    auto_sizes_under_checksums_take_one_pass, counter 1, passes 1,
    {
        #[checksum(Sum8, size..=inner)] sum: u8,
        #[auto] size: u32,
        leaf: Counted,
        #[size(size)] inner: Inner
    }

    compressed_windows_take_a_few_passes, counter 2, passes 6,
    { leaf: Counted, #[auto] size: Leb128, #[size(size)] #[transform(Zlib)] inner: Inner }

    a_chain_of_targets_takes_two_passes, counter 3, passes 2,
    { leaf: Counted, #[auto] at: u32, #[at(at)] #[len_prefix(u8)] inner: Inner }

    measured_windows_take_a_few_passes, counter 4, passes 6,
    { #[auto] size: Vlq, leaf: Counted, #[size(size)] inner: Inner }

    a_varint_size_before_plain_numbers_takes_a_few_passes, counter 13, passes 3,
    { leaf: Counted, #[auto] size: Vlq, kind: u8, #[size(size)] inner: Inner }

    measured_compressed_windows_take_a_few_passes, counter 5, passes 8,
    { #[auto] size: Vlq, leaf: Counted, #[size(size)] #[transform(Zlib)] inner: Inner }

    origins_after_a_target_take_a_few_passes, counter 6, passes 8,
    #[origin] { #[auto] at: u32, #[at(at)] leaf: Counted, #[size_prefix(u32)] inner: Inner }

    origins_before_a_target_take_a_few_passes, counter 7, passes 8,
    #[origin] { #[size_prefix(u32)] inner: Inner, #[auto] at: u32, #[at(at)] leaf: Counted }

    origins_with_aligned_targets_take_a_few_passes, counter 8, passes 8,
    #[origin] {
        #[auto] at: u32,
        #[at(at)] #[align_before(4)] leaf: Counted,
        #[size_prefix(u32)] inner: Inner
    }

    compressed_windows_beside_targets_take_a_few_passes, counter 9, passes 8,
    {
        #[auto] at: u32,
        #[at(at)] leaf: Counted,
        #[size_prefix(u32)] #[transform(Zlib)] #[len_prefix(u8)] inner: Inner
    }

    origins_beside_a_terminated_list_take_a_few_passes, counter 14, passes 8,
    #[origin] {
        #[terminator(0xFFFF)] ids: Vec<u16>,
        #[size_prefix(u32)] inner: Inner,
        #[auto] at: u32,
        #[at(at)] leaf: Counted
    }

    origins_beside_a_packed_type_take_a_few_passes, counter 15, passes 8,
    #[origin] {
        packed: Packed,
        #[size_prefix(u32)] inner: Inner,
        #[auto] at: u32,
        #[at(at)] leaf: Counted
    }

    origins_with_shared_targets_stay_linear, counter 10, passes 24,
    #[origin] { leaf: Counted, #[at(0)] again: Counted, #[size_prefix(u32)] inner: Inner }

    origins_below_a_codec_take_a_few_passes, counter 16, passes 8,
    #[origin] { #[auto] at: u32, #[at(at)] leaf: Counted, #[with(Indirect)] inner: Inner }

    origins_in_targets_below_a_codec_take_a_few_passes, counter 17, passes 8,
    #[origin] { leaf: Counted, #[auto] at: u32, #[at(at)] #[with(Indirect)] inner: Inner }

    transforms_below_a_codec_take_a_few_passes, counter 18, passes 16,
    {
        #[size_prefix(u32)] #[transform(Zlib)] #[with(Indirect)] inner: Inner,
        #[auto] at: u32,
        #[at(at)] leaf: Counted
    }

    origins_that_are_given_a_size_take_a_few_passes, counter 19, passes 8,
    #[origin] {
        #[auto] size: Vlq,
        #[auto] at: u32,
        #[at(at)] leaf: Counted,
        #[size(size)] #[with({ let _ = size; Indirect })] inner: Inner
    }
}

#[test]
fn a_linked_list_that_reads_also_writes() {
    formats! {
        struct Link { id: u8, #[auto] at: u16, #[at(at, null = 0)] next: Option<Box<Link>> }
    }
    let list = |len: u16| -> Vec<u8> {
        (1..=len).flat_map(|n| [&[7][..], &(n % len * 3).to_le_bytes()].concat()).collect()
    };
    let longest = (1..).take_while(|&len| Link::from_bytes(&list(len)).is_ok()).last().unwrap();
    assert_eq!(longest, 257);
    binform_tests::writes(&Link::from_bytes(&list(longest)).unwrap(), &list(longest));
}
