//! Integers whose encoding is a number of bits that varies.

use core::{fmt, num::TryFromIntError};

use super::offers::offers;
use super::wire::{checked, wire_integer};
use crate::{
    BinRead, BinWrite, Integer,
    layer::bit_stream::{
        code::{Rice, read_exp_golomb, read_rice, write_exp_golomb, write_rice},
        read_as_bits, write_as_bits,
    },
};

wire_integer! {
    /// So many zero bits and then a one, for [bit streams](crate::guide::bits).
    Unary(u32), 0, u32::MAX;
    from [u8 u16 u32] try [u64 u128 usize i8 i16 i32 i64 i128 isize];
    into [u32 u64 u128 i64 i128] try [u8 u16 usize i8 i16 i32 isize];
}

wire_integer! {
    /// H.264's `ue(v)`, for [bit streams](crate::guide::bits): `n` zero bits, a one, and `n` bits
    /// that are added to 2<sup>n</sup> - 1.
    ExpGolomb(u64), 0, u64::MAX - 1;
    from [u8 u16 u32] try [u64 u128 usize i8 i16 i32 i64 i128 isize];
    into [u64 u128 i128] try [u8 u16 u32 usize i8 i16 i32 i64 isize];
}

wire_integer! {
    /// H.264's `se(v)`: a signed integer mapped as 0, 1, -1, 2, ... and stored as [`ExpGolomb`].
    SignedExpGolomb(i64), -i64::MAX, i64::MAX;
    from [u8 u16 u32 i8 i16 i32] try [u64 u128 usize i64 i128 isize];
    into [i64 i128] try [u8 u16 u32 u64 u128 usize i8 i16 i32 isize];
}

macro_rules! codes {
    ($($name:ident: |$reader:ident| $read:expr, |$writer:ident, $value:ident| $write:expr;)*) => {$(
        impl<'de> BinRead<'de> for $name {
            read_as_bits!(|$reader, _| {
                let value = Self($read);
                $reader.note(&value);
                Ok(value)
            });
        }

        impl BinWrite for $name {
            offers!();

            write_as_bits!(|self, $writer, _| {
                let $value = self.0;
                $write
            });
        }
    )*};
}

codes! {
    Unary: |reader| read_rice(reader, 0)?, |writer, value| write_rice(&value, writer, 0);
    ExpGolomb: |reader| read_exp_golomb(reader)?, |writer, value| write_exp_golomb(writer, value);
    SignedExpGolomb:
        |reader| -<i64 as Rice>::unfold(read_exp_golomb(reader)?),
        |writer, value| write_exp_golomb(writer, Rice::fold(-value));
}
