//! The outermost layer, which gives an error its field's name and offset, and `#[check]`.

use crate::{
    BinRead, BinWrite, Endian, Error, ErrorKind, Reader, Result, Source, Writer,
    show::Printed,
    trace::{Event, Label, Site},
};

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn read_field<'de, S: Source, T>(
    reader: &mut Reader<'de, S>,
    site: Site,
    body: impl FnOnce(&mut Reader<'de, S>) -> Result<T>,
) -> Result<T> {
    let start = reader.position();
    reader.enter(Label::Field(site));
    let result = body(reader);
    reader.leave(result.is_ok());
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
    let start = writer.position();
    match body(writer) {
        Ok(()) => Ok(()),
        Err(error) => Err(error.in_field(site, start)),
    }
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
    read_field(
        reader,
        site,
        #[cfg_attr(not(debug_assertions), inline(always))]
        |reader| T::__read(reader, endian),
    )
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

/// Runs a step of a field that began at `start`, away from the field's own turn.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn blame<T>(site: Site, start: u64, body: impl FnOnce() -> Result<T>) -> Result<T> {
    match body() {
        Ok(value) => Ok(value),
        Err(error) => Err(error.in_field(site, start)),
    }
}

/// Reads what follows padding. An error lies after the padding.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn read_here<'de, S: Source, T>(
    reader: &mut Reader<'de, S>,
    body: impl FnOnce(&mut Reader<'de, S>) -> Result<T>,
) -> Result<T> {
    let start = reader.position();
    body(reader).map_err(|error| error.at(start))
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn write_here<'a>(
    writer: &mut Writer<'a>,
    body: impl FnOnce(&mut Writer<'a>) -> Result<()>,
) -> Result<()> {
    writer.part(body)
}

/// Reads the inside of a `Box`, through which a type can contain itself.
#[inline]
pub fn read_nested<'de, S: Source, T, B: From<T>>(
    reader: &mut Reader<'de, S>,
    body: impl FnOnce(&mut Reader<'de, S>) -> Result<T>,
) -> Result<B> {
    reader.nested(body).map(B::from)
}

#[inline]
pub fn write_nested<'a>(
    writer: &mut Writer<'a>,
    body: impl FnOnce(&mut Writer<'a>) -> Result<()>,
) -> Result<()> {
    writer.nested(body)
}

/// Shows an inspection a value that was computed from what was read.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn note_value<S: Source, T>(reader: &mut Reader<'_, S>, value: Printed<'_, T>) {
    if S::TRACES
        && let Some(value) = value.as_display()
    {
        reader.source.record(Event::Value(format_args!("{value}")));
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn check(holds: bool, message: &'static str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::of(ErrorKind::CheckFailed, message)) }
}

/// Whether the values that the writer's expressions see are final, so that checks apply.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn verifies(writer: &Writer<'_>) -> bool {
    !writer.provisional
}
