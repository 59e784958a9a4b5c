//! Bit streams: blocks of numbers in each of three codes.
//!
//! An input is a 16-bit count and that many blocks. A block is a 5-bit parameter, a 10-bit count
//! and that many numbers.

pub mod bitstream_io;
pub mod hand;

use binform::{BinRead, BinWrite, SignedExpGolomb};

/// Lets the other libraries fill the same types.
pub trait Block: Sized {
    const CODE: Code;

    fn new(parameter: u8, values: Vec<i32>) -> Self;
    fn parts(&self) -> (u8, &[i32]);
}

pub enum Code {
    Width,
    Golomb,
    Rice,
}

#[derive(BinRead, BinWrite, Debug)]
#[bit_stream]
pub struct Blocks<B>(#[len_prefix(u16, bits = 16)] pub Vec<B>);

macro_rules! blocks {
    ($($name:ident($parameter:ident) $item:meta;)*) => {$(
        #[derive(BinRead, BinWrite, Debug)]
        #[bit_stream]
        pub struct $name {
            #[bits(5)]
            $parameter: u8,
            #[len_prefix(u16, bits = 10)]
            #[each($item)]
            values: Vec<i32>,
        }

        impl Block for $name {
            const CODE: Code = Code::$name;

            fn new($parameter: u8, values: Vec<i32>) -> Self {
                Self { $parameter, values }
            }

            fn parts(&self) -> (u8, &[i32]) {
                (self.$parameter, &self.values)
            }
        }
    )*};
}

blocks! {
    Width(width) bits(width);
    Golomb(unused) wire(SignedExpGolomb);
    Rice(k) bits(rice = k);
}

/// Maps 0, -1, 1, -2, ... to the naturals.
#[inline]
fn fold(value: i64) -> u64 {
    (value << 1 ^ value >> 63) as u64
}

#[inline]
fn unfold(number: u64) -> i64 {
    (number >> 1) as i64 ^ -(number as i64 & 1)
}
