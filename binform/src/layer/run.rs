//! Neighbouring primitive fields, which share one bounds check.

use crate::{
    Endian, Error, Reader, Result, Source, Writer,
    base::trace::{Label, Site, split_site},
};

/// A type that any bytes of the right length are a value of.
pub trait Plain: Sized {
    /// The value at `offset`, which the derive has made sure is in range.
    fn get(bytes: &[u8], offset: usize, endian: Endian) -> Self;

    fn set(&self, bytes: &mut [u8], offset: usize, endian: Endian);
}

impl<const N: usize> Plain for [u8; N] {
    #[inline]
    fn get(bytes: &[u8], offset: usize, _: Endian) -> Self {
        match bytes.split_at_checked(offset) {
            Some((_, bytes)) => match bytes.first_chunk() {
                Some(bytes) => *bytes,
                None => [0; N],
            },
            None => [0; N],
        }
    }

    #[inline]
    fn set(&self, bytes: &mut [u8], offset: usize, _: Endian) {
        if let Some((_, bytes)) = bytes.split_at_mut_checked(offset)
            && let Some(bytes) = bytes.first_chunk_mut()
        {
            *bytes = *self;
        }
    }
}

/// The fields of a run, each with its length.
type Fields = &'static [(Site, usize)];

#[inline]
pub fn read_run<'r, S: Source>(
    reader: &'r mut Reader<'_, S>,
    len: usize,
    endian: Endian,
    fields: Fields,
) -> Result<&'r [u8]> {
    if S::TRACES {
        trace(reader, endian, fields)?;
    }
    match reader.fill(len) {
        Ok(true) => Ok(reader.consume(len)),
        outcome => {
            let found = reader.available().len();
            Err(cut_short(outcome.err(), reader.position(), found, reader.window.end, fields))
        }
    }
}

/// The run's bytes to fill in, or `None` when only counting. Firmware shares one copy.
#[cfg_attr(all(feature = "alloc", not(debug_assertions)), inline(always))]
#[cfg_attr(not(feature = "alloc"), inline(never))]
pub fn write_run<'w>(
    writer: &'w mut Writer<'_>,
    len: usize,
    fields: Fields,
) -> Result<Option<&'w mut [u8]>> {
    let (start, room) = (writer.position(), writer.room_left());
    writer.advance(len).map_err(|error| no_room(error, start, room, fields))
}

#[cold]
#[inline(never)]
fn no_room(error: Error, start: u64, room: usize, fields: Fields) -> Error {
    let (site, offset, _) = first_beyond(fields, room);
    error.in_field(site, start + offset as u64)
}

#[cfg_attr(any(feature = "alloc", not(feature = "small-errors")), cold, inline(never))]
#[cfg_attr(all(feature = "small-errors", not(feature = "alloc")), inline(always))]
fn cut_short(error: Option<Error>, start: u64, found: usize, end: u64, fields: Fields) -> Error {
    let (site, offset, len) = first_beyond(fields, found);
    let start = start + offset as u64;
    let found = found.saturating_sub(offset) as u64;
    error.unwrap_or_else(|| Error::shortage(start, len as u64, found, end)).in_field(site, start)
}

/// The first field that `limit` bytes do not hold, with its offset and length.
#[cold]
fn first_beyond(fields: Fields, limit: usize) -> (Site, usize, usize) {
    let mut last = ("", 0, 0);
    for &(site, len) in fields {
        last = (site, last.1 + last.2, len);
        if last.1 + len > limit {
            break;
        }
    }
    last
}

/// Reports each field, then returns to the start of the run.
fn trace<S: Source>(reader: &mut Reader<'_, S>, endian: Endian, fields: Fields) -> Result<()> {
    let start = reader.position();
    for &(site, len) in fields {
        let whole = reader.available().len() >= len;
        reader.enter(Label::Field(site));
        if whole {
            match split_site(site).1 {
                ty if ty.starts_with('[') => reader.note_numbers("[u8]", len, endian),
                ty => reader.note_numbers(ty, None, endian),
            }
            reader.consume(len);
        }
        reader.leave(whole);
        if !whole {
            break;
        }
    }
    reader.move_to(start)
}
