//! `#[size]` and `#[size_prefix]`.

use super::{auto, padding, prefix};
use crate::{
    BinWrite, Endian, Error, ErrorKind, Integer, Reader, Result, Source, Writer,
    base::{num::Num, show::Plural},
    cursor::{
        reader::{Outer, Window},
        writer::{draft::Gauge, least::read_as_none, window::Content},
    },
};

/// Reads `body` in a window.
#[inline]
pub fn read_window<'de, S: Source, T>(
    reader: &mut Reader<'de, S>,
    size: u64,
    padded: bool,
    body: impl FnOnce(&mut Reader<'de, S>) -> Result<T>,
) -> Result<T> {
    let outer = open_window(reader, size)?;
    let mut result = body(reader);
    if result.is_err() {
        leave_window(reader, outer);
    } else if let Err(error) = end_window(reader, outer, padded) {
        result = Err(error);
    }
    result
}

/// The window may claim more than the input holds. That shows when a field runs out, which is the
/// only time that a stream can know it, so all sources report the same place.
#[inline]
pub fn open_window<S: Source>(reader: &mut Reader<'_, S>, size: u64) -> Result<Outer> {
    let outer = reader.narrow(size)?;
    reader.promise(size);
    Ok(outer)
}

/// What the content has left is skipped if `padded`, and otherwise an error.
#[inline]
pub fn end_window<S: Source>(reader: &mut Reader<'_, S>, outer: Outer, padded: bool) -> Result<()> {
    let Window { start, end } = reader.window;
    let result = match end.saturating_sub(reader.position()) {
        0 => Ok(()),
        unread if padded => padding::skip(reader, unread),
        unread => Err(unused(unread, end - start)),
    };
    reader.widen(outer);
    result
}

/// Follows content that has failed.
#[inline]
pub fn leave_window<S: Source>(reader: &mut Reader<'_, S>, outer: Outer) {
    reader.widen(outer);
}

#[cold]
fn unused(unread: u64, size: u64) -> Error {
    let text = format_args!("{} left over in a window of {size}", Plural(unread, "byte"));
    Error::new(ErrorKind::TrailingBytes, text)
}

/// Writes `body` in a window, whose `size` is given unless the content decides it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn write_window<'a>(
    writer: &mut Writer<'a>,
    size: Option<Num>,
    body: impl FnOnce(&mut Writer<'a>) -> Result<()>,
) -> Result<Content> {
    writer.in_window(size.map_or(u64::MAX, window_size), body)
}

/// The same for a padded window that the content decides.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn write_padded_window<'a>(
    writer: &mut Writer<'a>,
    body: impl FnOnce(&mut Writer<'a>) -> Result<()>,
) -> Result<Content> {
    writer.in_padded_window(body)
}

/// The same for `len` bytes of counted text or numbers, which look at nothing of their window.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn write_plain_window<'a>(
    writer: &mut Writer<'a>,
    len: u64,
    body: impl FnOnce(&mut Writer<'a>) -> Result<()>,
) -> Result<Content> {
    body(writer).map(|()| Content::plain(len))
}

/// Writes `body` in a window of `size` bytes, or if the gauge is not in use of any size.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn write_gauged<const IS_PADDED: bool>(
    gauge: Gauge,
    writer: &mut Writer<'_>,
    size: u64,
    mut body: impl FnMut(&mut Writer<'_>) -> Result<()>,
) -> Result<Content> {
    if gauge.1 {
        return gauge.write(writer, size, &mut body);
    }
    if IS_PADDED {
        return writer.in_padded_window(body);
    }
    writer.in_window(
        u64::MAX,
        #[cfg_attr(not(debug_assertions), inline(always))]
        |writer| body(writer),
    )
}

/// A size that is no length bounds nothing, and is refused when the window is closed.
#[inline]
pub fn window_size(size: Num) -> u64 {
    size.narrow().unwrap_or(u64::MAX)
}

/// Holds the content of a `#[size]` window to the expression `text`, and pads it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn close_window(
    writer: &mut Writer<'_>,
    content: Content,
    size: Num,
    pad: Option<u8>,
    text: &'static str,
    advice: &'static str,
) -> Result<()> {
    let Some(pad) = pad else {
        return auto::agree(writer, size, content.len, "byte", text, advice);
    };
    let size = padding::amount(writer, size, text, content.len)?;
    match size.checked_sub(content.len) {
        Some(_) if size < content.least && !writer.draft => Err(read_as_none()),
        Some(gap) if gap <= content.slack || writer.draft => padding::pad(writer, gap, pad),
        _ => Err(misfit(content.len, size)),
    }
}

#[cold]
fn misfit(len: u64, size: u64) -> Error {
    let content = Plural(len, "byte");
    if len > size {
        let text = format_args!("content of {content} does not fit in a window of {size}");
        return Error::new(ErrorKind::DoesNotFit, text);
    }
    let text = format_args!(
        "content of {content} must fill its window of {size}: padding would be read back as content"
    );
    Error::new(ErrorKind::Inconsistent, text)
}

/// `width` is a guess at that of the prefix, if it varies, and is corrected.
#[inline]
pub fn write_size_prefixed<'a, P: BinWrite + Integer>(
    writer: &mut Writer<'a>,
    endian: Endian,
    width: &mut u64,
    body: impl FnOnce(&mut Writer<'a>) -> Result<()>,
) -> Result<()> {
    let hole = auto::open_size::<P>(writer, endian, *width)?;
    let len = writer.in_window(u64::MAX, body)?.len;
    let write =
        |writer: &mut Writer<'_>, endian| prefix::write_prefix::<P>(writer, endian, len, "size");
    *width = writer.fill_with_number(hole, write)? as u64;
    Ok(())
}
