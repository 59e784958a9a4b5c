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
    let origin = Origin { start: reader.position(), window: reader.window, furthest: 0 };
    let outer = replace(&mut reader.origin, origin);
    let result = body(reader).and_then(|value| pass_targets(reader).map(|()| value));
    reader.origin = outer;
    result
}

/// Reads `body` at `offset` from the origin, within the origin's window.
pub fn read_at<'de, S: Source, T>(
    reader: &mut Reader<'de, S>,
    offset: u64,
    body: impl FnOnce(&mut Reader<'de, S>) -> Result<T>,
) -> Result<T> {
    let Some(input_len) = reader.input_len() else { return Err(cannot_seek()) };
    let (back, window, origin) = (reader.position(), reader.window, reader.origin);
    let start = origin.start.saturating_add(offset);
    if start > input_len.min(origin.window.end) {
        return Err(beyond(offset, origin));
    }
    let in_target = reader.budget.uncharged.is_some();
    settle_up(reader)?;
    leap(reader, start, origin.window, true)?;
    let result = body(reader);
    // A target that fails has been read too, and an `#[untagged]` enum may try it again.
    let result = settle_up(reader).and(result);
    let end = reader.position();
    if S::TRACES {
        reader.source.record(Event::Target(start..end));
    }
    reader.origin.furthest = reader.origin.furthest.max(end);
    let returned = leap(reader, back, window, in_target);
    result.and_then(|value| returned.map(|()| value)).map_err(|error| error.at(start))
}

#[cold]
pub(crate) fn cannot_seek() -> Error {
    Error::of(
        ErrorKind::Unsupported,
        "the stream cannot seek; use `from_bytes`, `from_path` or `Reader::from_seekable`",
    )
}

#[cold]
fn beyond(offset: u64, origin: Origin) -> Error {
    let (kind, what) = if origin.start.saturating_add(offset) > origin.window.end {
        (ErrorKind::WindowEnd, "window")
    } else {
        (ErrorKind::UnexpectedEnd, "input")
    };
    let text = format_args!("lies beyond the end of the {what}");
    match origin.start {
        0 => Error::new(kind, format_args!("the offset {offset:#x} {text}")),
        from => Error::new(
            kind,
            format_args!("the offset {offset:#x}, counted from byte {from:#x}, {text}"),
        ),
    }
}
