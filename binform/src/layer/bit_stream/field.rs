//! Giving an error the bit that its field starts at.

use super::value::{BinRead, BinWrite};
use crate::{
    Endian, Reader, Result, Source, Writer,
    base::trace::{Label, Site},
};

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn read_here<'de, S: Source, T>(
    reader: &mut Reader<'de, S>,
    body: impl FnOnce(&mut Reader<'de, S>) -> Result<T>,
) -> Result<T> {
    let (byte, bit) = (reader.position(), reader.bits.offset);
    match body(reader) {
        Ok(value) => Ok(value),
        Err(error) => Err(error.at_bit(byte, bit)),
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn read_field<'de, S: Source, T>(
    reader: &mut Reader<'de, S>,
    site: Site,
    body: impl FnOnce(&mut Reader<'de, S>) -> Result<T>,
) -> Result<T> {
    reader.enter(Label::Field(site));
    let (byte, bit) = (reader.position(), reader.bits.offset);
    let result = body(reader);
    reader.leave(result.is_ok());
    match result {
        Ok(value) => Ok(value),
        Err(error) => Err(error.in_bit_field(site, byte, bit)),
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn read_plain<'de, T: BinRead<'de>, S: Source>(
    reader: &mut Reader<'de, S>,
    site: Site,
    endian: Endian,
) -> Result<T> {
    read_field(
        reader,
        site,
        #[cfg_attr(not(debug_assertions), inline(always))]
        |reader| T::__read(reader, endian),
    )
}

#[inline]
pub fn write_here<'a>(
    writer: &mut Writer<'a>,
    body: impl FnOnce(&mut Writer<'a>) -> Result<()>,
) -> Result<()> {
    let (byte, bit) = writer.bit_position();
    body(writer).map_err(|error| error.at_bit(byte, bit))
}

#[inline]
pub fn write_field<'a>(
    writer: &mut Writer<'a>,
    site: Site,
    body: impl FnOnce(&mut Writer<'a>) -> Result<()>,
) -> Result<()> {
    write_ahead(writer, site, 0, body)
}

/// `distance` is in bits.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn write_ahead<'a>(
    writer: &mut Writer<'a>,
    site: Site,
    distance: usize,
    body: impl FnOnce(&mut Writer<'a>) -> Result<()>,
) -> Result<()> {
    let (position, bits) = (writer.position(), u64::from(writer.bits.len) + distance as u64);
    match body(writer) {
        Ok(()) => Ok(()),
        Err(error) => {
            Err(error.in_bit_field(site, position.wrapping_add(bits / 8), bits as u8 % 8))
        }
    }
}

#[inline]
pub fn write_plain<T: BinWrite + ?Sized>(
    value: &T,
    writer: &mut Writer<'_>,
    site: Site,
    endian: Endian,
) -> Result<()> {
    write_field(
        writer,
        site,
        #[cfg_attr(not(debug_assertions), inline(always))]
        |writer| value.__write(writer, endian),
    )
}

/// A byte, and a bit in it.
#[derive(Clone, Copy)]
pub struct Place(u64, u8);

impl From<u64> for Place {
    #[inline]
    fn from(byte: u64) -> Self {
        Self(byte, 0)
    }
}

/// No field lies ahead of its turn, as a bit stream has no runs.
#[inline]
pub fn input_place<S: Source>(reader: &Reader<'_, S>, _: u64) -> Place {
    Place(reader.position(), reader.bits.offset)
}

#[inline]
pub fn output_place(writer: &Writer<'_>, _: u64) -> Place {
    let (byte, bit) = writer.bit_position();
    Place(byte, bit)
}

#[inline]
pub fn blame<T>(
    site: Site,
    start: impl Into<Place>,
    body: impl FnOnce() -> Result<T>,
) -> Result<T> {
    let Place(byte, bit) = start.into();
    body().map_err(|error| error.in_bit_field(site, byte, bit))
}
