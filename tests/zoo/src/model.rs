//! Random values, and a way to compare them that owes nothing to binform.

use std::{
    borrow::Cow,
    cell::Cell,
    collections::{BTreeMap, HashMap},
    ffi::CString,
    hash::Hash,
    net::{Ipv4Addr, Ipv6Addr},
    num::NonZeroU16,
};

use binform::{I24, I48, Leb128, Sleb128, Syncsafe, U24, U48, Vlq, ZigZag};

/// What kind of value to draw.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mode {
    /// A small one that can be written.
    Small,
    /// One that can be written and, where the type allows, outgrows a stream's buffer.
    Large,
    /// One that may break the type's rules.
    Wild,
}

thread_local! {
    static MODE: Cell<Mode> = const { Cell::new(Mode::Small) };
    /// How many more items and options may be drawn. It ends recursion.
    static FUEL: Cell<usize> = const { Cell::new(0) };
    static LONG_RUNS: Cell<usize> = const { Cell::new(0) };
}

pub(crate) fn begin(seed: u64, mode: Mode) {
    fastrand::seed(seed);
    MODE.set(mode);
    FUEL.set(12);
    LONG_RUNS.set(if mode == Mode::Large { 2 } else { 0 });
}

/// Takes up to `wanted` units of fuel.
fn spend(wanted: usize) -> usize {
    let granted = wanted.min(FUEL.get());
    FUEL.set(FUEL.get() - granted);
    granted
}

pub(crate) fn breaks_a_rule() -> bool {
    MODE.get() == Mode::Wild && fastrand::u8(..5) == 0
}

pub(crate) fn variant<T>(variants: &[fn() -> T]) -> T {
    let last = variants.len() - 1;
    variants[if FUEL.get() == 0 { last } else { fastrand::usize(..=last) }]()
}

pub(crate) fn several<T, C: FromIterator<T>>(item: impl FnMut() -> T) -> C {
    exactly(spend(fastrand::usize(..4)), item)
}

pub(crate) fn exactly<T, C: FromIterator<T>>(count: usize, item: impl FnMut() -> T) -> C {
    std::iter::repeat_with(item).take(count).collect()
}

pub(crate) fn maybe<T>(value: impl FnOnce() -> T) -> Option<T> {
    (fastrand::u8(..3) > 0 && spend(1) == 1).then(value)
}

/// A length that is sometimes beyond a one-byte varint, or in a large value beyond 64 KiB.
fn run_length() -> usize {
    if LONG_RUNS.get() > 0 {
        LONG_RUNS.set(LONG_RUNS.get() - 1);
        fastrand::usize(66_000..80_000)
    } else if fastrand::u8(..12) == 0 {
        fastrand::usize(120..136)
    } else {
        fastrand::usize(..6)
    }
}

/// A list that is long in a large value.
pub(crate) fn bulk<T: Model>() -> Vec<T> {
    exactly(run_length().div_ceil(size_of::<T>().min(8)), T::draw)
}

/// Text that is long in a large value.
pub(crate) fn prose() -> String {
    text(run_length(), "abcdefghé")
}

pub(crate) fn text(len: usize, alphabet: &str) -> String {
    let alphabet: Vec<char> = alphabet.chars().collect();
    exactly(len, || alphabet[fastrand::usize(..alphabet.len())])
}

/// Up to `most` characters of `alphabet`.
pub(crate) fn word(most: usize, alphabet: &str) -> String {
    text(fastrand::usize(..=most), alphabet)
}

/// A value's fields as bytes. Values are equal if their prints are, NaN included.
pub(crate) struct Print {
    pub(crate) bytes: Vec<u8>,
    pub(crate) with_filled: bool,
}

impl Print {
    pub(crate) fn field(&mut self, value: &impl Model, is_filled: bool) {
        if self.with_filled || !is_filled {
            value.print(self);
        }
    }

    pub(crate) fn bytes(&mut self, bytes: &[u8]) {
        self.bytes.extend_from_slice(&bytes.len().to_le_bytes());
        self.bytes.extend_from_slice(bytes);
    }

    fn list<'a, T: Model + 'a>(&mut self, items: impl ExactSizeIterator<Item = &'a T>) {
        self.bytes(&items.len().to_le_bytes());
        for item in items {
            item.print(self);
        }
    }
}

pub(crate) trait Model {
    fn draw() -> Self;
    fn print(&self, print: &mut Print);
}

macro_rules! integers {
    ($($ty:ident)*) => {$(
        impl Model for $ty {
            fn draw() -> Self {
                match fastrand::u8(..8) {
                    0 => Self::MIN,
                    1 => Self::MAX,
                    2 | 3 => fastrand::$ty(0..4),
                    _ => fastrand::$ty(..) >> fastrand::u32(..Self::BITS),
                }
            }

            fn print(&self, print: &mut Print) {
                print.bytes.extend_from_slice(&self.to_le_bytes());
            }
        }
    )*};
}

integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128);

/// Types that are drawn by an expression and printed as another type.
macro_rules! printed_as {
    ($([$($generics:tt)*] $ty:ty = $draw:expr, |$value:ident| $shown:expr;)*) => {$(
        impl<$($generics)*> Model for $ty {
            fn draw() -> Self {
                $draw
            }

            fn print(&self, print: &mut Print) {
                let $value = self;
                $shown.print(print);
            }
        }
    )*};
}

macro_rules! wire_integers {
    ($($ty:ident >> $spare:literal)*) => {printed_as! {$(
        [] $ty = {
            let mut value = Self::MAX.get();
            value.clone_from(&Model::draw());
            Self::new(value >> $spare).unwrap()
        }, |value| value.get();
    )*}};
}

wire_integers!(U24 >> 8 I24 >> 8 U48 >> 16 I48 >> 16 Syncsafe >> 4);
wire_integers!(Vlq >> 0 Leb128 >> 0 Sleb128 >> 0 ZigZag >> 0);

printed_as! {
    [] bool = fastrand::bool(), |value| u8::from(*value);
    [] f32 = Self::from_bits(fastrand::u32(..)), |value| value.to_bits();
    [] f64 = Self::from_bits(fastrand::u64(..)), |value| value.to_bits();
    [] NonZeroU16 = Self::new(u16::draw()).unwrap_or(Self::MIN), |value| value.get();
    [] Ipv4Addr = u32::draw().into(), |value| value.to_bits();
    [] Ipv6Addr = u128::draw().into(), |value| value.to_bits();
    [] CString = Self::new(word(4, "ab\u{1}é")).unwrap(), |value| value.as_bytes();
    [] String = word(4, if breaks_a_rule() { "a\0 \n\u{FEFF}¥" } else { "abZé日😀" }),
        |value| value.as_bytes();
    [] &str = ["", "a", "né", "日本"][fastrand::usize(..4)], |value| value.as_bytes();
    [] Cow<'_, str> = String::draw().into(), |value| value.as_bytes();
    [] Cow<'_, [u8]> = Vec::draw().into(), |value| &**value;
    [] &[u8; 2] = [b"ab", b"\0\xFF"][fastrand::usize(..2)], |value| **value;
    [T: Model] Box<T> = Box::new(T::draw()), |value| **value;
}

impl Model for &[u8] {
    fn draw() -> Self {
        &b"\x01\x80\xFFabc"[fastrand::usize(..=6)..]
    }

    fn print(&self, print: &mut Print) {
        print.bytes(self);
    }
}

macro_rules! lists {
    ($([$($generics:tt)*] $ty:ty = $draw:expr;)*) => {$(
        impl<T: Model, $($generics)*> Model for $ty {
            fn draw() -> Self {
                $draw
            }

            fn print(&self, print: &mut Print) {
                print.list(self.iter());
            }
        }
    )*};
}

lists! {
    [] Vec<T> = several(T::draw);
    [] Box<[T]> = several(T::draw);
    [] Option<T> = maybe(T::draw);
    [const N: usize] [T; N] = std::array::from_fn(|_| T::draw());
}

impl<A: Model, B: Model> Model for (A, B) {
    fn draw() -> Self {
        (A::draw(), B::draw())
    }

    fn print(&self, print: &mut Print) {
        self.0.print(print);
        self.1.print(print);
    }
}

macro_rules! maps {
    ($($map:ident)*) => {$(
        impl<K: Model + Ord + Hash, V: Model> Model for $map<K, V> {
            fn draw() -> Self {
                several(Model::draw)
            }

            fn print(&self, print: &mut Print) {
                let sorted = BTreeMap::from_iter(self);
                print.list(sorted.keys().copied());
                print.list(sorted.values().copied());
            }
        }
    )*};
}

maps!(BTreeMap HashMap);
