//! Numbers, lists, maps, padding and codecs.

use std::{
    collections::HashMap,
    mem::replace,
    net::{Ipv4Addr, Ipv6Addr},
    num::NonZeroU16,
};

use binform::{
    I24, I48, ReadCodec, Reader, Result, Sleb128, Source, Syncsafe, U48, WriteCodec, Writer, ZigZag,
};

use super::*;

specimens! {
    Scalars,
    Varints: Loose,
    Records<Pixel>,
    Records<(u16, i64)>,
    Lists,
    Matrix,
    Ended,
    Tail<u32>: Greedy,
    Tail<Pixel>: Greedy,
    Tail<Line>: Greedy,
    Trailing: Greedy,
    Padded: Loose,
    Maps: Loose,
    Signal,
    Borrowed<'_, Pixel>: Borrows,
    Cows<'_>,
    Tree<u8>,
}

/// Stores each number as its difference from the one before.
struct Delta(u16);

impl<'de> ReadCodec<'de, u16> for Delta {
    fn read(&mut self, reader: &mut Reader<'de, impl Source>) -> Result<u16> {
        reader.read().map(|step| self.0.wrapping_add(step)).inspect(|sum| self.0 = *sum)
    }
}

impl WriteCodec<u16> for Delta {
    fn write(&mut self, value: &u16, writer: &mut Writer<'_>) -> Result<()> {
        writer.write(&value.wrapping_sub(replace(&mut self.0, *value)))
    }
}

zoo! {
    #[magic(0xCAFE_u16)]
    #[endian(big)]
    struct Scalars {
        flag: bool,
        wide: (u128, i128),
        #[endian(little)] floats: (f32, f64),
        odd: ((U24, I24), (U48, I48)),
        safe: Syncsafe,
        id: NonZeroU16,
        addresses: (Ipv4Addr, Ipv6Addr),
        #[magic(b"/")] grid: [[i16; 2]; 2],
        #[wire(u16)] index: usize = u16::draw().into(),
        #[check(even % 2 == 0)] even: u8 = u8::draw() & !1,
    }

    struct Varints {
        unsigned: (Vlq, Leb128),
        signed: (Sleb128, ZigZag),
        #[wire(Leb128)] narrow: u16,
        #[len_prefix(Vlq)] #[each(wire(ZigZag))] steps: Vec<i32>,
    }

    struct Pixel {
        #[bits(5)] red: u8 = up_to(31),
        #[bits(6)] green: i8 = fastrand::i8(-32..32),
        #[bits(4)] blue: u8 = up_to(15),
        #[bits(1)] opaque: bool,
        lit: bool,
    }

    #[endian(big)]
    struct Records<T> {
        #[len_prefix(u32)] counted: Vec<T> = bulk(),
        #[size_prefix(U24)] sized: Vec<T> = bulk(),
        pair: [T; 2],
    }

    struct Line { #[len_prefix(u8)] text: String }

    struct Lists {
        #[len_prefix(u8)] #[each(len_prefix(i8), each(size_prefix(u8)))] deep: Vec<Vec<Vec<u16>>>,
        #[size_prefix(u16)] #[each(presence_prefix(bool), endian(big))] gaps: Box<[Option<u16>]>,
        #[each(magic(b"-"), nul_terminated)] pair: [String; 2],
        #[len_prefix(u64)] blob: Box<Vec<u8>> = bulk().into(),
    }

    struct Matrix {
        width: u8 = up_to(3),
        height: u8 = up_to(3),
        #[count(width * height)] cells: Vec<i16> =
            exactly(usize::from(width) * usize::from(height), i16::draw),
        #[count(height)] #[each(count(width))] rows: Vec<Vec<u8>> =
            exactly(height.into(), || exactly(width.into(), u8::draw)),
    }

    struct Ended {
        #[terminator(0xFF)] bytes: Vec<u8> = bulk::<u8>().iter().map(|byte| byte / 2).collect(),
        #[nul_terminated] words: Vec<u32> = bulk::<u32>().iter().map(|word| word | 256).collect(),
        #[terminator(-1)] numbers: Vec<i16> = several(|| fastrand::i16(0..)),
        #[terminator("")] #[each(nul_terminated)] names: Vec<String> = several(|| text(2, "ab")),
        #[until(|byte| *byte < 0x80)] groups: Vec<u8> =
            [several(|| u8::draw() | 0x80), vec![up_to(0x7F)]].concat(),
    }

    struct Tail<T> { head: u8, #[rest] items: Vec<T> = bulk() }

    struct Extras {
        #[rest] first: Option<u16>,
        #[rest] second: Option<Line> = first.and(Model::draw()),
    }

    struct Trailing { #[size_prefix(u8)] inner: Extras, outer: Extras }

    struct Aligned { byte: u8, #[align_before(4, fill = 0xEE)] #[align_after(3)] word: u16 }

    struct Padded {
        #[pad_before(2)] gap: u8 = up_to(20),
        #[pad_after(gap, fill = 0xFF)] #[len_prefix(u8)] items: Vec<Aligned>,
        #[size_prefix(u8)] window: Aligned,
        #[size(20, pad = 0xAB)] roomy: Line,
        #[size(7, pad = 0)] full: Vec<u16> = exactly(3, u16::draw),
        #[align_after(8)] last: u8,
    }

    struct Maps {
        #[len_prefix(u8)] numbers: BTreeMap<u8, i16>,
        #[size_prefix(u16)] #[each(key(nul_terminated), value(len_prefix(u8)))]
        named: HashMap<String, Vec<u8>>,
    }

    #[endian(big)]
    struct Signal {
        base: u16,
        #[size_prefix(u32)] #[each(with(Delta(base)))] samples: Vec<u16> = bulk(),
        #[with(Delta(7))] last: u16,
        #[auto] #[with(Delta(300))] len: u16,
        #[size(len)] note: String,
        #[skip(base / 2)] half: u16,
    }

    struct Borrowed<'a, T> {
        id: &'a [u8; 2],
        #[auto] len: u8,
        #[nul_terminated] name: &'a str,
        #[size(len)] data: &'a [u8],
        #[len_prefix(u8)] #[each(len_prefix(u8))] words: Vec<&'a str>,
        item: T,
        #[checksum(Xor8, id..=item)] sum: u8,
    }

    struct Cows<'a> {
        #[len_prefix(u32)] data: Cow<'a, [u8]> = bulk().into(),
        #[nul_terminated] #[encoding(latin1)] name: Cow<'a, str> = prose().into(),
        #[size_prefix(u8)] note: Cow<'a, str>,
    }

    struct Tree<T> { value: T, #[len_prefix(u8)] children: Vec<Tree<T>> }
}
