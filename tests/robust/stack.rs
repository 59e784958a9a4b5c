//! The default limits protect a thread of 1 MiB.

use std::{collections::BTreeMap, fmt::Debug};

use binform::{BinRead, BinWrite, ErrorKind, Limit, Reader};
use binform_tests::formats;

pub fn on_a_mebibyte(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(1 << 20).spawn(test).unwrap().join().unwrap();
}

/// Asserts that every way of reading `bytes` ends at the limit.
#[track_caller]
fn stops<T: for<'de> BinRead<'de>>(bytes: &[u8]) {
    let kinds = [
        T::from_bytes(bytes).err().map(|error| error.kind()),
        Reader::from_stream(bytes).read::<T>().err().map(|error| error.kind()),
        binform::inspect::<T>(bytes).error().map(|error| error.kind()),
    ];
    assert_eq!(kinds, [Some(ErrorKind::Limit(Limit::Stack)); 3]);
}

formats! {
    struct Link<T>(T, #[presence_prefix(bool)] Option<Box<Link<T>>>);
    struct Page<const N: usize>([u8; N]);
}

#[test]
fn recursion_with_large_frames_is_an_error() {
    on_a_mebibyte(|| {
        let ones = vec![1; 2 << 20];
        stops::<Link<[u8; 4096]>>(&ones);
        stops::<Link<[u32; 4096]>>(&ones);
        stops::<Link<[(u8, bool); 8192]>>(&ones);
        stops::<Box<Link<Page<40_000>>>>(&ones);
        stops::<Box<Link<Page<200_000>>>>(&ones);
    });
}

#[test]
fn a_value_too_large_for_the_stack_is_refused_before_it_is_built() {
    type Huge = Page<{ 1 << 20 }>;
    formats! {
        struct Counted(#[count(1)] Vec<Huge>);
        struct Each(#[count(1)] #[each(pad_before(1))] Vec<Huge>);
        struct Until(#[until(|_| true)] Vec<Huge>);
        struct Valid(#[while_valid] Vec<Huge>);
        struct Map(#[count(1)] BTreeMap<u8, Huge>);
    }
    on_a_mebibyte(|| {
        for bytes in [&[0][..], &vec![0; 2 << 20]] {
            stops::<Box<Huge>>(bytes);
            stops::<Counted>(bytes);
            stops::<Each>(bytes);
            stops::<Until>(bytes);
            stops::<Valid>(bytes);
            stops::<Map>(bytes);
        }
    });
}

#[test]
fn what_can_be_read_can_be_written_and_dropped() {
    fn deepest<T: for<'de> BinRead<'de> + BinWrite>(width: usize) -> usize {
        let chain = |levels| [vec![1; (width + 1) * levels + width], vec![0]].concat();
        let levels = Vec::from_iter(0..=256);
        let most =
            levels.partition_point(|&levels| Link::<T>::from_bytes(&chain(levels)).is_ok()) - 1;
        let bytes = chain(most);
        assert!(Link::<T>::from_bytes(&bytes).unwrap().to_bytes().unwrap() == bytes);
        most
    }
    on_a_mebibyte(|| {
        assert_eq!(deepest::<(u32, u64, [u8; 16])>(28), 256);
        assert!(deepest::<[u8; 4096]>(4096) >= 8);
    });
}

#[test]
fn boxed_arrays_never_touch_the_stack() {
    const LEN: usize = 1 << 20;
    #[derive(BinRead, BinWrite)]
    #[endian(big)]
    struct Image {
        bytes: Box<[u8; LEN]>,
        words: Box<[u32; LEN / 4]>,
        planes: Box<[[u16; LEN / 2]; 2]>,
        pages: Box<[Page<512>; LEN / 512]>,
        #[size(LEN)]
        window: Box<[u8; LEN]>,
        #[each(endian(little))]
        swapped: Box<[u128; LEN / 16]>,
        #[count(1)]
        banks: Vec<[u8; LEN]>,
    }
    on_a_mebibyte(|| {
        let bytes = Vec::from_iter(0..=250).repeat(8 * LEN / 251 + 1)[..8 * LEN].to_vec();
        for image in [Image::from_bytes(&bytes), Image::from_reader(&bytes[..])] {
            let image = image.unwrap();
            assert_eq!((image.bytes[9], image.words[0]), (9, 0x9596_9798));
            assert_eq!(image.planes[1][0].to_be_bytes(), bytes[3 * LEN..][..2]);
            assert!(image.to_bytes().unwrap() == bytes);
        }
        assert!(binform::inspect::<Image>(&bytes).error().is_none());
        for len in (0..8).map(|part| part * LEN) {
            let error = Image::from_bytes(&bytes[..len]).err().unwrap();
            assert_eq!((error.kind(), error.offset()), (ErrorKind::UnexpectedEnd, len as u64));
        }
    });
}

/// Holds the longest list that reads to writing back. `offset` gives that in the nth link of three bytes.
fn longest_list_writes<T>(offset: fn(u16) -> u16)
where
    T: for<'de> BinRead<'de> + BinWrite + Debug + PartialEq,
{
    let list = |len: u16| -> Vec<u8> {
        let link = |n| [&[7][..], &(if n < len { offset(n) } else { 0 }).to_le_bytes()].concat();
        (1..=len).flat_map(link).collect()
    };
    assert!(T::from_bytes(&list(258)).is_err());
    binform_tests::writes(&T::from_bytes(&list(257)).unwrap(), &list(257));
}

#[test]
fn a_linked_list_that_reads_also_writes() {
    formats! {
        struct Link { id: u8, #[auto] at: u16, #[at(at, null = 0)] next: Option<Box<Link>> }
        #[origin]
        struct Own { id: u8, #[auto] at: u16, #[at(at, null = 0)] next: Option<Box<Own>> }
        #[origin]
        struct Prefixed { id: u8, #[at_prefix(u16, null = 0)] next: Option<Box<Prefixed>> }
        #[origin(shared)]
        struct Shared { id: u8, #[at_prefix(u16, null = 0)] next: Option<Box<Shared>> }
    }
    longest_list_writes::<Link>(|n| n * 3);
    longest_list_writes::<Own>(|_| 3);
    longest_list_writes::<Prefixed>(|_| 3);
    longest_list_writes::<Shared>(|_| 3);
}
