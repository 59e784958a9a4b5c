//! An earlier `#[untagged]` variant is tried with the readers of its type arguments.

#![deny(warnings)]

use std::{
    collections::{BTreeMap, VecDeque},
    ffi::CString,
    fmt::Debug,
    num::NonZero,
};

use binform::{
    BinRead, BinWrite, ErrorKind::Inconsistent, Kept, Leb128, Reader, Result, Source, Writer,
};
use binform_tests::{both, formats, unwritable, writes};

formats! {
    #[untagged]
    enum Plain<T> { A(T), B([u8; 2]) }
    #[untagged]
    enum Bounded<T: PartialEq + 'static> { A(T), B([u8; 2]) }

    #[magic(1_u8)]
    struct One(u8);
    struct Wrapper<T>(T, u8);
    struct Listed<T: PartialEq>(#[count(2)] Vec<T>);
    #[magic(1_u8)]
    struct Word<'a>(#[count(1)] &'a str);
    struct Led<'a, T: PartialEq>(#[count(1)] Vec<T>, #[count(1)] &'a str);
}

const CLAIMED: &str =
    "the bytes would be read back as an earlier variant of the `#[untagged]` enum";

/// Asserts that `later` is written with the bytes that are `free`, and refused with those `taken`.
#[track_caller]
fn parts<E>(later: impl Fn([u8; 2]) -> E, name: &str, free: &'static [u8; 2], taken: [u8; 2])
where
    E: BinRead<'static> + BinWrite + PartialEq + Debug,
{
    both(&later(*free), free);
    unwritable(&later(taken), Inconsistent, &format!("{name} at byte 0x0: {CLAIMED}"));
}

macro_rules! arguments {
    ($($ty:ty: $free:expr, $taken:expr;)*) => {$(
        parts(Plain::<$ty>::B, "Plain", &$free, $taken);
        parts(Bounded::<$ty>::B, "Bounded", &$free, $taken);
    )*};
}

#[test]
fn standard_and_derived_arguments_are_read() {
    formats! {
        #[tag_type(u8)] enum Tagged { #[tag(1)] Only(u8) }
        #[bit_stream] struct Flagged(#[bits(8)] #[check(_0 == 1)] u8, #[bits(8)] u8);
        struct Tree<T>(T, #[presence_prefix(bool)] Option<Box<Tree<T>>>);
    }
    arguments! {
        bool: [2, 0], [1, 0];
        NonZero<u16>: [0, 0], [0, 1];
        Leb128: [0x80, 0x80], [0x80, 1];
        CString: [1, 1], [1, 0];
        [bool; 2]: [1, 2], [1, 1];
        (u8, (), bool): [7, 2], [7, 1];
        Box<One>: [2, 7], [1, 7];
        One: [2, 7], [1, 7];
        Tagged: [2, 7], [1, 7];
        Flagged: [2, 7], [1, 7];
        Wrapper<bool>: [2, 7], [1, 7];
        Listed<bool>: [1, 2], [1, 1];
        Tree<u8>: [7, 2], [7, 0];
        Kept<One>: [2, 7], [1, 7];
        Listed<Kept<bool>>: [1, 2], [1, 1];
    }
}

#[test]
fn arguments_that_borrow_are_read() {
    parts(Plain::<Word<'_>>::B, "Plain", &[1, 0xFF], [1, b'a']);
    parts(Plain::<Box<[(Word<'_>,); 1]>>::B, "Plain", &[1, 0xFF], [1, b'a']);
    parts(Plain::<Led<'_, bool>>::B, "Plain", &[2, b'a'], [1, b'a']);
    formats! { struct Around<T>(T); }
    parts(Plain::<Around<Word<'_>>>::B, "Plain", &[1, 0xFF], [1, b'a']);
}

#[test]
fn every_way_of_storing_a_parameter_is_tried() {
    trait Odd {
        fn is_odd(&self) -> bool;
    }
    impl Odd for u16 {
        fn is_odd(&self) -> bool {
            self % 2 == 1
        }
    }
    formats! {
        #[params(n: u8)] struct Counted<T>(#[count(n)] Vec<T>);
        #[tag_type(u8)] enum Body { #[tag(1)] Only(u8) }

        #[untagged] enum Checked<T: Odd> { A(#[check(_0.is_odd())] T), B([u8; 2]) }
        #[untagged] enum Items<T> { A(#[count(2)] Vec<T>), B([u8; 2]) }
        #[untagged] enum Sequence<T> { A(#[count(2)] T), B([u8; 2]) }
        #[untagged] enum Entry<T> { A(#[count(1)] BTreeMap<u8, T>), B([u8; 2]) }
        #[untagged] enum Window<T> { A(#[size(2)] T), B([u8; 2]) }
        #[untagged] enum Nested<T> { A(Wrapper<T>), B([u8; 2]) }
        #[untagged] enum Passed<T> { A(#[args(n = 2)] Counted<T>), B([u8; 2]) }
        #[untagged] enum Told<T> { A(u8, #[tag_from(_0)] T), B([u8; 2]) }
        #[untagged] enum Packed<T> { A(#[bits(8)] T, u8), B([u8; 2]) }
        #[untagged] enum Both<'a, T: PartialEq> { A(T, #[count(1)] &'a str), B([u8; 2]) }
    }
    parts(Checked::<u16>::B, "Checked", &[2, 0], [3, 0]);
    parts(Items::<bool>::B, "Items", &[1, 2], [1, 1]);
    parts(Sequence::<String>::B, "Sequence", &[0xFF, 0], *b"ab");
    parts(Sequence::<VecDeque<bool>>::B, "Sequence", &[1, 2], [1, 1]);
    parts(Sequence::<heapless::Vec<bool, 2>>::B, "Sequence", &[1, 2], [1, 1]);
    parts(Entry::<bool>::B, "Entry", &[7, 2], [7, 1]);
    parts(Window::<String>::B, "Window", &[0xFF, 0], *b"ab");
    parts(Window::<Vec<bool>>::B, "Window", &[1, 2], [1, 1]);
    parts(Window::<One>::B, "Window", &[2, 7], [1, 7]);
    parts(Nested::<bool>::B, "Nested", &[2, 7], [1, 7]);
    parts(Passed::<bool>::B, "Passed", &[1, 2], [1, 1]);
    parts(Told::<Body>::B, "Told", &[2, 7], [1, 7]);
    parts(Packed::<bool>::B, "Packed", &[2, 7], [1, 7]);
    parts(Both::<bool>::B, "Both", &[2, b'a'], [1, b'a']);
}

#[test]
fn the_error_names_the_field() {
    formats! { struct File<T> { lead: u8, #[count(2)] values: Vec<Plain<T>> } }
    let file = |last| File { lead: 9, values: vec![Plain::A(One(5)), Plain::B(last)] };
    both(&file([2, 7]), &[9, 1, 5, 2, 7]);
    unwritable(&file([1, 7]), Inconsistent, &format!("File.values[1] at byte 0x3: {CLAIMED}"));
}

#[test]
fn an_argument_with_no_reader_is_written() {
    #[derive(BinWrite)]
    struct Derived(bool);
    struct ByHand;
    impl BinWrite for ByHand {
        fn write_to(&self, writer: &mut Writer<'_>) -> Result<()> {
            writer.write(&1_u8)
        }
    }
    writes(&Plain::A(Derived(true)), &[1]);
    writes(&Plain::<Derived>::B([1, 7]), &[1, 7]);
    writes(&Plain::<Wrapper<ByHand>>::B([1, 7]), &[1, 7]);
}

#[test]
fn readers_that_need_certain_lifetimes_still_compile() {
    #[derive(BinWrite)]
    struct Flash(#[count(1)] &'static [u8]);
    impl<'de: 'static> BinRead<'de> for Flash {
        fn read_from(reader: &mut Reader<'de, impl Source>) -> Result<Self> {
            reader.read::<&[u8; 1]>().map(|bytes| Self(bytes))
        }
    }
    #[derive(BinWrite)]
    struct Lasting<T>(T);
    impl<'de, T: BinRead<'de> + 'static> BinRead<'de> for Lasting<T> {
        fn read_from(reader: &mut Reader<'de, impl Source>) -> Result<Self> {
            reader.read().map(Self)
        }
    }
    #[derive(BinRead, BinWrite)]
    struct Outer<T>(Lasting<T>, T);
    #[derive(BinRead, BinWrite)]
    struct Marked<'de, T>(T, std::marker::PhantomData<&'de T>);

    writes(&Flash(b"a"), b"a");
    writes(&Outer(Lasting(1_u8), 2), &[1, 2]);
    writes(&Marked(1_u8, <_>::default()), &[1]);
}
