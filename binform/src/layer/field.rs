//! The outermost layer, which gives an error its field's name and offset, and `#[check]`.

use crate::{
    BinRead, BinWrite, Endian, Error, ErrorKind, Reader, Result, Source, Writer,
    base::{
        error::placed,
        show::Printed,
        trace::{Event, Label, Site},
    },
};

#[inline]
pub fn read_field<'de, S: Source, T>(
    reader: &mut Reader<'de, S>,
    site: Site,
    body: impl FnOnce(&mut Reader<'de, S>) -> Result<T>,
) -> Result<T> {
    let start = open_field(reader, site);
    let result = body(reader);
    end_field(reader, site, start, result)
}

#[inline]
pub fn open_field<S: Source>(reader: &mut Reader<'_, S>, site: Site) -> u64 {
    reader.enter(Label::Field(site));
    reader.position()
}

#[inline]
pub fn close_field<S: Source>(reader: &mut Reader<'_, S>) {
    reader.leave(true);
}

#[inline]
pub fn fail_field<S: Source>(
    reader: &mut Reader<'_, S>,
    site: Site,
    start: u64,
    error: Error,
) -> Error {
    reader.leave(false);
    error.in_field(site, start)
}

#[inline]
fn end_field<S: Source, T>(
    reader: &mut Reader<'_, S>,
    site: Site,
    start: u64,
    result: Result<T>,
) -> Result<T> {
    if S::TRACES {
        reader.leave(result.is_ok());
    }
    in_field(site, start, result)
}

#[inline]
pub fn in_field<T>(site: Site, start: u64, result: Result<T>) -> Result<T> {
    match result {
        Ok(value) => Ok(value),
        Err(error) => Err(error.in_field(site, start)),
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn write_field<'a>(
    writer: &mut Writer<'a>,
    site: Site,
    body: impl FnOnce(&mut Writer<'a>) -> Result<()>,
) -> Result<()> {
    in_field(site, writer.position(), body(writer))
}

/// Looks at a field ahead of its turn. It begins `distance` bytes on, or more if that is not fixed.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn write_ahead<'a>(
    writer: &mut Writer<'a>,
    site: Site,
    distance: usize,
    body: impl FnOnce(&mut Writer<'a>) -> Result<()>,
) -> Result<()> {
    blame(site, writer.position().saturating_add(distance as u64), || body(writer))
}

/// A field with no attributes. It needs no closure of its own, so it compiles faster.
#[inline]
pub fn read_plain<'de, T: BinRead<'de>, S: Source>(
    reader: &mut Reader<'de, S>,
    site: Site,
    endian: Endian,
) -> Result<T> {
    if S::STREAMS {
        reader.promise(const { T::__READ_SHAPE.stride() } as u64);
    }
    let start = open_field(reader, site);
    let result = T::__read(reader, endian);
    end_field(reader, site, start, result)
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn write_plain<T: BinWrite + ?Sized>(
    value: &T,
    writer: &mut Writer<'_>,
    site: Site,
    endian: Endian,
) -> Result<()> {
    in_field(site, writer.position(), value.__write(writer, endian))
}

/// Runs a step of a field that began at `start`, away from the field's own turn.
#[inline]
pub fn blame<T>(site: Site, start: u64, body: impl FnOnce() -> Result<T>) -> Result<T> {
    in_field(site, start, body())
}

/// Reads what follows padding. An error lies after the padding.
#[inline]
pub fn read_here<'de, S: Source, T>(
    reader: &mut Reader<'de, S>,
    body: impl FnOnce(&mut Reader<'de, S>) -> Result<T>,
) -> Result<T> {
    placed(reader.position(), body(reader))
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn write_here<'a>(
    writer: &mut Writer<'a>,
    body: impl FnOnce(&mut Writer<'a>) -> Result<()>,
) -> Result<()> {
    placed(writer.position(), body(writer))
}

#[inline]
pub fn write_nested<'a>(
    writer: &mut Writer<'a>,
    body: impl FnOnce(&mut Writer<'a>) -> Result<()>,
) -> Result<()> {
    writer.nested(body)
}

/// Shows an inspection a value that was computed from what was read.
#[inline]
pub fn note_value<S: Source, T>(reader: &mut Reader<'_, S>, value: Printed<'_, T>) {
    if S::TRACES
        && let Some(value) = value.as_display()
    {
        reader.source.record(Event::Value(format_args!("{value}")));
    }
}

#[inline]
pub fn check(holds: bool, message: &'static str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::of(ErrorKind::CheckFailed, message)) }
}

/// Whether the values that the writer's expressions see are final, so that checks apply.
#[inline]
pub fn verifies(writer: &Writer<'_>) -> bool {
    !writer.draft
}

/// Where a field starts that lies `distance` bytes ahead, for `blame`.
#[inline]
pub fn input_place<S: Source>(reader: &Reader<'_, S>, distance: u64) -> u64 {
    reader.position() + distance
}

#[inline]
pub fn output_place(writer: &Writer<'_>, distance: u64) -> u64 {
    writer.position().wrapping_add(distance)
}
