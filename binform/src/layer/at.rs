//! Reading `#[at]` and `#[origin]`. The writing side is in `layout`.

use core::mem::replace;

use crate::{
    Error, ErrorKind, Reader, Result, Source,
    base::trace::Event,
    cursor::reader::{
        Origin,
        leap::{leap, pass_targets, settle_up},
    },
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

/// Reads `body` at `offset` from the origin, within the origin's window.
#[inline]
pub fn read_at<'de, S: Source, T>(
    reader: &mut Reader<'de, S>,
    offset: u64,
    body: impl FnOnce(&mut Reader<'de, S>) -> Result<T>,
) -> Result<T> {
    let Some(input_len) = reader.input_len() else { return Err(cannot_seek()) };
    let (back, window, origin) = (reader.position(), reader.window, reader.origin);
    let start = origin.start.saturating_add(offset);
    if start > input_len.min(origin.window.end) {
        return Err(beyond(offset, origin.start, origin.window.end));
    }
    let in_target = reader.budget.uncharged.is_some();
    if in_target {
        settle_up(reader)?;
    }
    if let Err(error) = leap(reader, start, origin.window, true) {
        return leap(reader, back, window, in_target).and(Err(error));
    }
    let result = body(reader);
    // A target that fails has been read too, and an `#[untagged]` enum may try it again.
    let end = reader.position();
    let read = end.saturating_sub(reader.budget.uncharged.unwrap_or(end));
    let paid = reader.charge_leaps(2 - u64::from(in_target), read, back);
    if S::TRACES {
        reader.source.record(Event::Target(start..end));
    }
    reader.origin.furthest = reader.origin.furthest.max(end);
    let returned = leap(reader, back, window, in_target);
    match (paid, result, returned) {
        (Ok(()), Ok(value), Ok(())) => Ok(value),
        (Err(error), ..) | (_, Err(error), _) | (.., Err(error)) => Err(error.at(start)),
    }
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
