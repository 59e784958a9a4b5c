//! The encodings of the variable-length integers. Over-long forms are read, and never written.

use super::{
    offers::offers,
    read_with_order,
    wire::{Leb128, Sleb128, Vlq, ZigZag},
    write_with_order,
};
use crate::{
    BinRead, BinWrite, Error, ErrorKind, Reader, Result, Source, Writer, base::shape::Shape,
};

const MAX_LEN: usize = 10;

/// Reads seven-bit groups up to the first byte whose top bit is clear, and gives them joined, with
/// their number.
#[inline]
fn read_groups<const HIGH_FIRST: bool, S: Source>(
    reader: &mut Reader<'_, S>,
) -> Result<(u128, u32)> {
    if let [byte @ 0..0x80, ..] = *reader.available() {
        reader.consume(1);
        return Ok((byte.into(), 1));
    }
    if let [first, second @ 0..0x80, ..] = *reader.available() {
        reader.consume(2);
        let (high, low) = if HIGH_FIRST { (first & 0x7F, second) } else { (second, first & 0x7F) };
        return Ok((u128::from(high) << 7 | u128::from(low), 2));
    }
    read_many_groups::<HIGH_FIRST, S>(reader)
}

#[inline(never)]
fn read_many_groups<const HIGH_FIRST: bool, S: Source>(
    reader: &mut Reader<'_, S>,
) -> Result<(u128, u32)> {
    let mut joined = 0;
    for index in 0..MAX_LEN {
        if S::STREAMS {
            reader.fill(index + 1)?;
        }
        let Some(&byte) = reader.available().get(index) else {
            return Err(reader.shortage(index as u64 + 1));
        };
        let group = u128::from(byte & 0x7F);
        joined = if HIGH_FIRST { joined << 7 | group } else { joined | group << (7 * index) };
        if byte < 0x80 {
            reader.consume(index + 1);
            return Ok((joined, index as u32 + 1));
        }
    }
    Err(too_long())
}

#[inline]
fn read_unsigned<const HIGH_FIRST: bool, S: Source>(reader: &mut Reader<'_, S>) -> Result<u64> {
    u64::try_from(read_groups::<HIGH_FIRST, S>(reader)?.0).map_err(|_| too_long())
}

#[cold]
fn too_long() -> Error {
    Error::of(ErrorKind::InvalidValue, "the variable-length integer does not fit in 64 bits")
}

/// Writes the low `bits` bits of `value`.
#[inline]
fn write_groups<const HIGH_FIRST: bool>(
    writer: &mut Writer<'_>,
    value: i128,
    bits: u32,
) -> Result<()> {
    if bits <= 7 {
        return writer.put_array([value as u8 & 0x7F]);
    }
    if bits <= 14 {
        let (high, low) = ((value >> 7) as u8 & 0x7F, value as u8 & 0x7F);
        return writer.put_array(if HIGH_FIRST { [high | 0x80, low] } else { [low | 0x80, high] });
    }
    write_many_groups::<HIGH_FIRST>(writer, value, bits.div_ceil(7) as usize)
}

#[inline(never)]
fn write_many_groups<const HIGH_FIRST: bool>(
    writer: &mut Writer<'_>,
    value: i128,
    len: usize,
) -> Result<()> {
    writer.put_with(len, |room| {
        for (index, byte) in room.iter_mut().enumerate() {
            let rank = if HIGH_FIRST { len - 1 - index } else { index };
            *byte = (value >> (7 * rank)) as u8 & 0x7F | u8::from(index + 1 < len) << 7;
        }
    })
}

#[inline]
fn write_unsigned<const HIGH_FIRST: bool>(writer: &mut Writer<'_>, value: u64) -> Result<()> {
    write_groups::<HIGH_FIRST>(writer, value.into(), 64 - value.leading_zeros())
}

macro_rules! varint {
    ($name:ident, |$reader:ident| $read:expr, |$value:ident, $writer:ident| $write:expr) => {
        impl<'de> BinRead<'de> for $name {
            read_with_order!(Shape::VARIABLE, |$reader, _| {
                let value = Self($read);
                $reader.note(&value);
                Ok(value)
            });
        }

        impl BinWrite for $name {
            offers!();

            write_with_order!(Shape::VARIABLE, |self, $writer, _| {
                let $value = self.0;
                $write
            });

            #[inline]
            fn __size_hint(&self, _: u8) -> usize {
                MAX_LEN
            }
        }
    };
}

varint!(Vlq, |reader| read_unsigned::<true, S>(reader)?, |value, writer| {
    write_unsigned::<true>(writer, value)
});

varint!(Leb128, |reader| read_unsigned::<false, S>(reader)?, |value, writer| {
    write_unsigned::<false>(writer, value)
});

varint!(
    ZigZag,
    |reader| {
        let mapped = read_unsigned::<false, S>(reader)?;
        (mapped >> 1) as i64 ^ -((mapped & 1) as i64)
    },
    |value, writer| write_unsigned::<false>(writer, (value << 1 ^ value >> 63) as u64)
);

varint!(
    Sleb128,
    |reader| {
        let (joined, len) = read_groups::<false, S>(reader)?;
        let spare = 128 - 7 * len;
        i64::try_from((joined << spare) as i128 >> spare).map_err(|_| too_long())?
    },
    |value, writer| write_groups::<false>(
        writer,
        value.into(),
        65 - (value ^ value >> 63).leading_zeros()
    )
);
