//! Reading targets and origins.

use core::{
    mem::replace,
    ops::{Range, RangeInclusive},
};

use crate::{
    BinRead, Endian, Error, ErrorKind, Integer, Reader, Result, Source,
    base::{num::Num, trace::Event},
    cursor::reader::{
        Origin, Window,
        attempt::Attempt,
        leap::{leap, pass_targets, settle_up},
    },
    layer::prefix::read_unnamed,
};

#[inline]
pub fn read_origin<'de, S: Source, T>(
    reader: &mut Reader<'de, S>,
    body: impl FnOnce(&mut Reader<'de, S>) -> Result<T>,
) -> Result<T> {
    let origin = Origin::new(reader.position(), reader.window);
    let outer = replace(&mut reader.origin, origin);
    let result = body(reader).and_then(|value| pass_targets(reader).map(|()| value));
    reader.origin = outer;
    result
}

/// `origin(shared)`.
#[inline]
pub fn read_shared<'de, S: Source, T>(
    reader: &mut Reader<'de, S>,
    body: impl FnOnce(&mut Reader<'de, S>) -> Result<T>,
) -> Result<T> {
    let outer = reader.origin.start;
    // A reader that can reach no target stays so.
    reader.origin.start = if outer == u64::MAX { outer } else { reader.position() };
    let result = body(reader);
    reader.origin.start = outer;
    result
}

/// An origin that has a `Layout`, which `keep` puts in its field.
#[cfg(feature = "alloc")]
#[inline]
pub fn read_laid_out<'de, S: Source, T>(
    reader: &mut Reader<'de, S>,
    takes_rest: bool,
    keep: impl FnOnce(&mut T, crate::Layout),
    body: impl FnOnce(&mut Reader<'de, S>) -> Result<T>,
) -> Result<T> {
    let takes_rest = core::mem::take(&mut reader.origin.is_whole) || takes_rest;
    let (mut value, layout) = read_origin(reader, |reader| reader.laid_out(takes_rest, body))?;
    keep(&mut value, layout);
    Ok(value)
}

#[inline]
pub fn read_offset<'de, P: BinRead<'de> + Integer, S: Source>(
    reader: &mut Reader<'de, S>,
    endian: Endian,
    name: &'static str,
) -> Result<Num> {
    Ok(Num::of(&read_unnamed::<P, S>(reader, endian, name)?))
}

/// The position of the offset `text`.
#[inline]
fn locate(origin: &Origin, offset: Num, text: &'static str) -> Result<u64> {
    match offset.narrow() {
        Some(offset) => Ok(origin.start.saturating_add(offset)),
        None => match offset.plus(Num::of(&origin.start)).narrow() {
            Some(start) if start >= origin.floor => Ok(start),
            _ => Err(offset.unusable(text, "a length or offset")),
        },
    }
}

/// Reads `body` at `offset` from the origin, within the origin's window.
///
/// The offset `drifts` unless a field holds it that will still tell where the target lay.
#[inline]
pub fn read_at<'de, S: Source, T>(
    reader: &mut Reader<'de, S>,
    offset: Num,
    text: &'static str,
    drifts: bool,
    body: impl FnOnce(&mut Reader<'de, S>) -> Result<T>,
) -> Result<T> {
    let start = locate(&reader.origin, offset, text)?;
    let Some(input_len) = reader.input_len() else { return Err(cannot_seek()) };
    let (back, window, bounds) = (reader.position(), reader.window, reader.origin.window);
    if start > input_len.min(bounds.end) {
        return Err(beyond(offset.narrow().unwrap_or(0), reader.origin.start, bounds.end));
    }
    let in_target = reader.budget.uncharged.is_some();
    if in_target {
        settle_up(reader)?;
    }
    #[cfg(feature = "alloc")]
    let claim = match reader.origin.claims {
        usize::MAX => None,
        _ => Some(reader.claim(start, drifts)?),
    };
    let _ = drifts;
    if let Err(error) = leap(reader, start, bounds, true) {
        return leap(reader, back, window, in_target).and(Err(error));
    }
    let result = body(reader);
    // A target that fails has been read too, and an `#[untagged]` enum may try it again.
    let end = reader.position();
    let read = end.saturating_sub(reader.budget.uncharged.unwrap_or(end));
    let paid = reader.charge_leaps(2 - u64::from(in_target), read, back);
    if S::TRACES {
        reader.source.record(Event::Pointer(text));
        reader.source.record(Event::Target(start..end));
    }
    #[cfg(feature = "alloc")]
    if let Some(claim) = claim {
        reader.end_claim(claim, end);
    }
    reader.origin.furthest = reader.origin.furthest.max(end);
    let returned = leap(reader, back, window, in_target);
    match result {
        Ok(value) => match paid.and(returned) {
            Ok(()) => Ok(value),
            Err(error) => Err(error.at(start)),
        },
        Err(error) => Err(paid.err().unwrap_or(error).at(start)),
    }
}

/// Reads targets that claim no bytes.
#[inline]
pub fn read_view<'de, S: Source, T>(
    reader: &mut Reader<'de, S>,
    body: impl FnOnce(&mut Reader<'de, S>) -> Result<T>,
) -> Result<T> {
    let (furthest, claims) =
        (reader.origin.furthest, replace(&mut reader.origin.claims, usize::MAX));
    let result = body(reader);
    (reader.origin.furthest, reader.origin.claims) = (furthest, claims);
    result
}

/// Fails unless the offset points before the cursor.
#[inline]
pub fn backwards<S: Source>(
    reader: &Reader<'_, S>,
    offset: Num,
    text: &'static str,
) -> Result<Num> {
    if locate(&reader.origin, offset, text)? < reader.position() {
        return Ok(offset);
    }
    let text = format_args!("`{text}` is {offset}, which does not point back");
    Err(Error::new(ErrorKind::InvalidValue, text))
}

/// The length of the input, unless the reader cannot seek or has a few bytes out of their place.
fn reachable<S: Source>(reader: &Reader<'_, S>) -> Result<u64> {
    reader.input_len().filter(|_| reader.origin.start != u64::MAX).ok_or_else(cannot_seek)
}

/// The end of the origin's window, and the offset that lies `distance` before it.
fn from_end<S: Source>(reader: &Reader<'_, S>, distance: u64) -> Result<(u64, Num)> {
    let len = reachable(reader)?;
    let Origin { start, floor, window, .. } = reader.origin;
    let end = if window.is_open() { len } else { window.end };
    let found = end.min(len).saturating_sub(floor);
    if end > len || distance > found {
        return Err(Error::shortage(
            floor,
            distance.max(end.saturating_sub(floor)),
            found,
            window.end,
        ));
    }
    Ok((end, Num::of(&(end - distance)).minus(Num::of(&start))))
}

/// Reads `body` so many bytes before the end, which the origin then reaches.
pub fn read_from_end<'de, S: Source, T>(
    reader: &mut Reader<'de, S>,
    distance: u64,
    body: impl FnOnce(&mut Reader<'de, S>) -> Result<T>,
) -> Result<T> {
    let (end, offset) = from_end(reader, distance)?;
    let value = read_at(reader, offset, "offset", true, body)?;
    reader.source.record(Event::Pointer("the end"));
    reader.origin.furthest = reader.origin.furthest.max(end);
    Ok(value)
}

/// Reads `body` at the nearest of these distances from the end at which it reaches the end. If
/// there is none, at the nearest at which it can be read.
pub fn search_from_end<'de, S: Source, T>(
    reader: &mut Reader<'de, S>,
    distances: RangeInclusive<u64>,
    mut body: impl FnMut(&mut Reader<'de, S>) -> Result<T>,
) -> Result<T> {
    let end = from_end(reader, *distances.start())?.0;
    let (mut nearest, mut failure) = (None, None);
    for distance in *distances.start()..=*distances.end().min(&(end - reader.origin.floor)) {
        let (attempt, mut stop) = (Attempt::begin(reader), 0);
        let result = read_from_end(reader, distance, |reader| {
            body(reader).inspect(|_| stop = reader.position())
        });
        let is_found = result.is_ok() && stop == end;
        attempt.end(reader, is_found)?;
        match result {
            Ok(value) if is_found => return Ok(value),
            Ok(_) => nearest = nearest.or(Some(distance)),
            Err(error) if error.is_fatal() => return Err(error),
            Err(error) if error.kind() != ErrorKind::BadMagic => failure = failure.or(Some(error)),
            Err(_) => {}
        }
    }
    match nearest {
        Some(distance) => read_from_end(reader, distance, body),
        None => Err(failure.unwrap_or_else(|| not_found(*distances.end()).at(end))),
    }
}

#[cold]
fn not_found(distance: u64) -> Error {
    Error::new(ErrorKind::BadMagic, format_args!("it starts nowhere in the last {distance} bytes"))
}

/// Where an offset's own bytes lie. Its origin may start after them, or before the bytes at hand.
#[inline]
pub(super) fn slot_position(slot: Num, origin: u64) -> u64 {
    origin.wrapping_add(slot.0.unwrap_or(0) as u64)
}

/// Reads `body` in the `len` bytes at the offset `slot` if it fits there, and else at `offset`.
pub fn read_inline<'de, S: Source, T>(
    reader: &mut Reader<'de, S>,
    (slot, len): (Num, u64),
    offset: Num,
    text: &'static str,
    drifts: bool,
    mut body: impl FnMut(&mut Reader<'de, S>) -> Result<T>,
) -> Result<T> {
    reachable(reader)?;
    let start = slot_position(slot, reader.origin.start);
    let error = match read_in_slot(reader, start..start.saturating_add(len), Some(text), &mut body)?
    {
        Err(error) if !error.is_fatal() => error,
        result => return result,
    };
    let mut own = 0..0;
    let result = read_at(reader, offset, text, drifts, |reader| {
        let (start, result) = (reader.position(), body(reader));
        own = start..reader.position();
        result
    });
    match result {
        // A value that would fit lies in the slot, so the error was in its content.
        Ok(_)
            if own.end.saturating_sub(own.start) <= len
                && read_in_slot(reader, own, None, &mut body)?.is_ok() =>
        {
            Err(error)
        }
        // The bytes of an offset may be invalid as the start of a value that would not have fitted.
        Err(_) if error.kind() != ErrorKind::WindowEnd => Err(error),
        result => result,
    }
}

/// Tries `body` in a window of these bytes. It counts only if it is the pointer `text`.
fn read_in_slot<'de, S: Source, T>(
    reader: &mut Reader<'de, S>,
    Range { start, end }: Range<u64>,
    text: Option<&'static str>,
    body: &mut impl FnMut(&mut Reader<'de, S>) -> Result<T>,
) -> Result<Result<T>> {
    let (back, window) = (reader.position(), reader.window);
    let (attempt, uncharged) = (Attempt::begin(reader), reader.budget.uncharged);
    let result = leap(reader, start, Window { start, end }, false).and_then(|()| body(reader));
    let text = text.filter(|_| result.is_ok());
    if S::TRACES
        && let Some(text) = text
    {
        reader.source.record(Event::Pointer(text));
        reader.source.record(Event::Target(start..reader.position()));
    }
    let returned = leap(reader, back, window, false);
    reader.budget.uncharged = uncharged;
    attempt.end(reader, text.is_some()).and(returned).map(|()| result)
}

#[cold]
pub(crate) fn cannot_seek() -> Error {
    Error::of(
        ErrorKind::Unsupported,
        "the stream cannot seek; use `from_bytes`, `from_path` or `Reader::from_seekable`",
    )
}

#[cold]
fn beyond(offset: u64, origin: u64, window_end: u64) -> Error {
    if origin == u64::MAX {
        return cannot_seek();
    }
    let (kind, what) = if origin.saturating_add(offset) > window_end {
        (ErrorKind::WindowEnd, "window")
    } else {
        (ErrorKind::UnexpectedEnd, "input")
    };
    let text = format_args!("lies beyond the end of the {what}");
    match origin {
        0 => Error::new(kind, format_args!("the offset {offset:#x} {text}")),
        from => Error::new(
            kind,
            format_args!("the offset {offset:#x}, counted from byte {from:#x}, {text}"),
        ),
    }
}
