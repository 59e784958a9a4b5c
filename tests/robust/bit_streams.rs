//! Bit streams against a reference that handles one bit at a time, in both orders.

use std::io::{Cursor, Read};

use binform::{
    BinRead, BinWrite, BitOrder, ErrorKind, ExpGolomb, Limit, Reader, SignedExpGolomb, Unary,
};
use binform_tests::{both, formats};
use fastrand::Rng;

formats! {
    #[bit_stream]
    #[bit_order(if lsb { BitOrder::Lsb } else { BitOrder::Msb })]
    struct Stream { lsb: bool, #[len_prefix(ExpGolomb)] items: Vec<Item> }

    #[bit_stream]
    #[tag_type(u8, bits = 4)]
    enum Item {
        #[tag(0)] Unsigned(u8, #[bits(_0)] u128),
        #[tag(1)] Signed(#[bits(7)] u8, #[bits(_0)] i128),
        #[tag(2)] Rice(#[bits(6)] u8, #[bits(rice = _0)] u64),
        #[tag(3)] SignedRice(#[bits(5)] u8, #[len_prefix(Unary)] #[each(bits(rice = _0))] Vec<i32>),
        #[tag(4)] Golomb(ExpGolomb, SignedExpGolomb),
        #[tag(5)] Whole(#[endian(big)] u32, #[len_prefix(u8)] Vec<u8>),
        #[tag(6)] Gap(u8, #[pad_after(bits = _0, fill = 0xFF)] ()),
        #[tag(7)] Aligned(#[align_before(bits = 12)] #[bits(1)] bool),
        #[tag(8)] Nested(#[size_prefix(u16)] Box<Stream>),
        #[tag(9)] Widths(u8, #[len_prefix(u8)] #[each(bits(_0))] Vec<i64>, #[each(bits(7))] #[size_prefix(u8)] Vec<u8>),
    }
}

/// The specification, with no thought for speed.
struct Reference {
    lsb: bool,
    bits: Vec<bool>,
}

impl Reference {
    fn number(&mut self, value: u128, width: impl Into<u32>) {
        let mut bits: Vec<_> = (0..width.into()).map(|place| value >> place & 1 == 1).collect();
        if !self.lsb {
            bits.reverse();
        }
        self.bits.extend(bits);
    }

    fn unary(&mut self, zeros: u128) {
        self.bits.extend((0..=zeros).map(|place| place == zeros));
    }

    fn rice(&mut self, value: u128, parameter: u8) {
        self.unary(value / 2_u128.pow(parameter.into()));
        self.number(value, parameter);
    }

    fn golomb(&mut self, value: u128) {
        let width = (value + 1).ilog2();
        self.unary(width.into());
        self.number(value + 1, width);
    }

    fn whole(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.number(byte.into(), 8_u8));
    }

    fn item(&mut self, item: &Item) {
        let mut start = |tag: u128, parameter: u8, width: u8| {
            self.number(tag, 4_u8);
            self.number(parameter.into(), width);
        };
        match *item {
            Item::Unsigned(width, value) => (start(0, width, 8), self.number(value, width)).1,
            Item::Signed(width, value) => (start(1, width, 7), self.number(value as u128, width)).1,
            Item::Rice(k, value) => (start(2, k, 6), self.rice(value.into(), k)).1,
            Item::SignedRice(k, ref values) => {
                start(3, k, 5);
                self.unary(values.len() as u128);
                for &value in values {
                    self.rice(2 * u128::from(value.unsigned_abs()) - u128::from(value < 0), k);
                }
            }
            Item::Golomb(unsigned, signed) => {
                start(4, 0, 0);
                self.golomb(unsigned.into());
                self.golomb(
                    2 * u128::from(signed.get().unsigned_abs()) - u128::from(signed.get() > 0),
                );
            }
            Item::Whole(word, ref bytes) => {
                start(5, 0, 0);
                self.whole(&[&word.to_be_bytes()[..], &[bytes.len() as u8], bytes].concat());
            }
            Item::Gap(len, ()) => {
                start(6, len, 8);
                self.bits.extend(vec![true; len.into()]);
            }
            Item::Aligned(flag) => {
                start(7, 0, 0);
                self.bits.resize(self.bits.len().next_multiple_of(12), false);
                self.bits.push(flag);
            }
            Item::Widths(width, ref signed, ref letters) => {
                start(9, width, 8);
                self.whole(&[signed.len() as u8]);
                signed.iter().for_each(|&value| self.number(value as u128, width));
                self.whole(&[letters.len() as u8 / 8 * 7]);
                letters.iter().for_each(|&letter| self.number(letter.into(), 7_u8));
            }
            Item::Nested(ref inner) => {
                start(8, 0, 0);
                let bytes = Self::encode(inner);
                self.whole(&[&(bytes.len() as u16).to_le_bytes()[..], &bytes].concat());
            }
        }
    }

    fn encode(stream: &Stream) -> Vec<u8> {
        let mut reference = Self { lsb: stream.lsb, bits: Vec::new() };
        reference.whole(&[stream.lsb.into()]);
        reference.golomb(stream.items.len() as u128);
        stream.items.iter().for_each(|item| reference.item(item));
        let mut bytes = vec![0; reference.bits.len().div_ceil(8)];
        for (index, &bit) in reference.bits.iter().enumerate() {
            bytes[index / 8] |= u8::from(bit) << if stream.lsb { index % 8 } else { 7 - index % 8 };
        }
        bytes
    }
}

/// A number of at most `width` bits, and often one at an end of that range.
fn number(rng: &mut Rng, width: u8) -> u128 {
    let bits = [0, u128::MAX, rng.u128(..), rng.u128(..)][rng.usize(..4)];
    bits.checked_shr(128 - u32::from(width)).unwrap_or(0)
}

fn item(rng: &mut Rng, lsb: bool, depth: u8) -> Item {
    let width = rng.u8(..128);
    match rng.u8(..if depth > 0 { 10 } else { 9 }) {
        0 => Item::Unsigned(width + rng.u8(..2), number(rng, width)),
        1 => Item::Signed(width, number(rng, width) as i128 - (1_u128 << width >> 1) as i128),
        2 => Item::Rice(width / 2, number(rng, (width / 2 + 8).min(64)) as u64),
        3 => {
            let value = |rng: &mut Rng| {
                (number(rng, (width / 4 + 4).min(32)) as u32 ^ [0, !0][rng.usize(..2)]) as i32
            };
            Item::SignedRice(width / 4, (0..rng.u8(..40)).map(|_| value(rng)).collect())
        }
        4 => {
            let signed = number(rng, width / 2) as i64 * [1, -1][rng.usize(..2)];
            let unsigned = (number(rng, width.div_ceil(2)) as u64).min(u64::MAX - 1);
            Item::Golomb(unsigned.try_into().unwrap(), signed.try_into().unwrap())
        }
        5 => Item::Whole(rng.u32(..), (0..width).map(|_| rng.u8(..)).collect()),
        6 => Item::Gap(rng.u8(..), ()),
        7 => Item::Aligned(rng.bool()),
        8 => {
            let (width, len) = (width / 2, rng.u8(..200));
            let signed = (0..len).map(|_| number(rng, width) as i64 - (1_u64 << width >> 1) as i64);
            Item::Widths(width, signed.collect(), (0..len / 8 * 8).map(|_| rng.u8(..128)).collect())
        }
        _ => Item::Nested(Box::new(stream(rng, lsb, depth - 1))),
    }
}

fn stream(rng: &mut Rng, lsb: bool, depth: u8) -> Stream {
    Stream { lsb, items: (0..rng.u8(..12)).map(|_| item(rng, lsb, depth)).collect() }
}

#[test]
fn every_source_and_sink_agrees_with_the_reference() {
    for seed in 0..1500 {
        let value = stream(&mut Rng::with_seed(seed), seed % 2 == 1, 2);
        let bytes = Reference::encode(&value);
        both(&value, &bytes);
        let mut file = Reader::from_seekable(Cursor::new(&bytes)).unwrap();
        assert_eq!(file.read_whole::<Stream>().unwrap(), value, "seed {seed}");
        let short = value.to_slice(&mut vec![0; bytes.len() - 1]).unwrap_err();
        assert_eq!(short.kind(), ErrorKind::BufferTooSmall, "seed {seed}");
    }
}

#[test]
fn damaged_input_fails_alike_everywhere_or_is_a_value_that_reads_back() {
    let place = |error: &binform::Error| {
        (error.kind(), error.path().to_string(), error.offset(), error.bit())
    };
    let mut accepted = 0;
    for seed in 0..4000 {
        let rng = &mut Rng::with_seed(seed);
        let mut bytes = Reference::encode(&stream(rng, seed % 2 == 1, 1));
        let index = rng.usize(..bytes.len());
        if seed % 4 < 2 {
            bytes[index] ^= 1 << rng.u8(..8)
        } else {
            bytes.truncate(index)
        }
        let read = Stream::from_bytes(&bytes);
        let streamed = Reader::from_stream(&bytes[..]).read_whole::<Stream>();
        assert_eq!(streamed.as_ref().map_err(place), read.as_ref().map_err(place), "seed {seed}");
        let inspected = binform::inspect::<Stream>(&bytes).error().map(place);
        assert_eq!(inspected, read.as_ref().err().map(place), "seed {seed}");
        assert!(
            seed % 4 < 2 || read.as_ref().is_err_and(binform::Error::is_incomplete),
            "seed {seed}"
        );
        if let Ok(value) = read {
            both(&value, &value.to_bytes().unwrap());
            accepted += 1;
        }
    }
    assert!(accepted > 500, "{accepted}");
}

#[test]
fn a_long_stream_passes_through_in_blocks() {
    let rng = &mut Rng::with_seed(1);
    let value = Stream { lsb: true, items: (0..9000).map(|_| item(rng, true, 1)).collect() };
    let bytes = Reference::encode(&value);
    assert!(bytes.len() > 200_000);
    both(&value, &bytes);
}

#[test]
fn false_counts_and_endless_codes_end_in_errors() {
    formats! {
        #[bit_stream]
        struct List { width: u8, #[len_prefix(u64)] #[each(bits(width))] values: Vec<u64> }
        #[bit_stream]
        struct Rice(#[bits(rice = 4)] u16, #[bits(rice = 0)] u64);
    }
    let list = |width| List::from_bytes(&[&[width], &[0xFF; 99][..]].concat()).unwrap_err().kind();
    assert_eq!([list(0), list(1)], [ErrorKind::Limit(Limit::Work), ErrorKind::UnexpectedEnd]);
    let zeros = || std::io::repeat(0).take(u64::MAX);
    assert_eq!(ExpGolomb::from_reader(zeros()).unwrap_err().kind(), ErrorKind::InvalidValue);
    assert_eq!(Rice::from_reader(zeros()).unwrap_err().kind(), ErrorKind::InvalidValue);
    assert_eq!(Rice(0, u64::MAX).byte_len().unwrap_err().kind(), ErrorKind::DoesNotFit);
    assert_eq!(Unary::MAX.to_bytes().unwrap_err().kind(), ErrorKind::Limit(Limit::Fill));
}
