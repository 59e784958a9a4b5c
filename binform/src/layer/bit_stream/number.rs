//! `#[bits]` in a bit stream, where the width may be any expression.

use crate::{
    BitOrder, Endian, Error, ErrorKind, Reader, Result, Source, Writer,
    base::{num::Num, show::Text},
    cursor::reader::bits::STEP,
    layer::bits::{BitPlace, FromBits, ToBits},
};

/// The value of the expression `text` as a width of at most `limit`.
#[inline]
pub fn width(value: Num, limit: u32, text: &'static str) -> Result<u32> {
    match value.0 {
        Some(width) if (0..=limit.into()).contains(&width) => Ok(width as u32),
        _ => Err(no_width(value, limit, text)),
    }
}

#[cold]
fn no_width(value: Num, limit: u32, text: &str) -> Error {
    let text = Text(text);
    let text = format_args!("`{text}` is {value}, but a number of bits here is 0 to {limit}");
    Error::new(ErrorKind::Arithmetic, text)
}

/// No bits are taken for one that is zero.
#[inline]
fn place(width: u32, order: BitOrder, endian: Endian) -> BitPlace {
    BitPlace { offset: 0, width: width.max(1), msb: order == BitOrder::Msb, endian }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn read_bits<T: FromBits, S: Source>(
    reader: &mut Reader<'_, S>,
    endian: Endian,
    width: u32,
) -> Result<T> {
    let place = place(width, reader.bits.order, endian);
    if width <= STEP {
        T::from_word(reader.take_bits(width)?, place)
    } else {
        T::from_bits(reader.take_wide(width)?, place)
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn write_bits<T: ToBits>(
    value: &T,
    writer: &mut Writer<'_>,
    endian: Endian,
    width: u32,
) -> Result<()> {
    let place = place(width, writer.bits.order, endian);
    if (1..=64).contains(&width)
        && let Some(bits) = value.to_word(place)
    {
        return writer.put_bits(bits, width);
    }
    write_rarely(value, writer, place, width)
}

/// A number that is wide, takes no bits or does not fit.
#[inline(never)]
fn write_rarely<T: ToBits>(
    value: &T,
    writer: &mut Writer<'_>,
    place: BitPlace,
    width: u32,
) -> Result<()> {
    match (value.to_bits(place), width) {
        (Ok(bits), 1..) | (Ok(bits @ 0), 0) => writer.put_wide(bits, width),
        _ if writer.draft => writer.put_wide(0, width),
        (Err(error), 1..) => Err(error),
        _ => Err(Error::of(ErrorKind::DoesNotFit, "only zero fits in 0 bits")),
    }
}
