//! `#[size]` and `#[size_prefix]`, and the rule that nothing follows `#[rest]`.

use core::mem::replace;

use super::{padding, prefix};
use crate::{
    BinWrite, Endian, Error, ErrorKind, Integer, Reader, Result, Source, Writer,
    base::{num::Num, show::Plural},
    cursor::{reader, writer::Output},
};

/// Reads `body` in a window. What it leaves is skipped if `padded`, and otherwise an error.
///
/// The window may claim more than the input holds. That shows when a field runs out, which is the
/// only time that a stream can know it, so all sources report the same place.
#[inline]
pub fn read_window<'de, S: Source, T>(
    reader: &mut Reader<'de, S>,
    size: u64,
    padded: bool,
    body: impl FnOnce(&mut Reader<'de, S>) -> Result<T>,
) -> Result<T> {
    let start = reader.position();
    if size > reader.window.end - start && !reader.window.is_open() {
        return Err(reader.shortage(size));
    }
    let end = start.saturating_add(size).min(u64::MAX - 1);
    let outer = reader.swap_window(reader::Window { start, end });
    reader.promise(size);
    let mut result = body(reader);
    let unread = end.saturating_sub(reader.position());
    if unread > 0 && result.is_ok() {
        let closed = if padded { padding::skip(reader, unread) } else { Err(unused(unread, size)) };
        if let Err(error) = closed {
            result = Err(error);
        }
    }
    reader.swap_window(outer);
    result
}

#[cold]
fn unused(unread: u64, size: u64) -> Error {
    let text = format_args!("{} left over in a window of {size}", Plural(unread, "byte"));
    Error::new(ErrorKind::TrailingBytes, text)
}

/// What was written in a window.
#[derive(Clone, Copy)]
pub struct Content {
    pub len: u64,
    /// The most padding that would not be read back as content.
    slack: u64,
}

/// Writes `body` in a window, whose `size` is given unless the content decides it.
#[inline]
pub fn write_window<'a>(
    writer: &mut Writer<'a>,
    size: Option<Num>,
    body: impl FnOnce(&mut Writer<'a>) -> Result<()>,
) -> Result<Content> {
    let start = writer.position();
    let end = start.saturating_add(size.and_then(Num::narrow).unwrap_or(u64::MAX));
    // Field by field, because a wide load would wait for the narrow stores just made.
    let outer_start = replace(&mut writer.window.start, start);
    let outer_end = replace(&mut writer.window.end, end);
    let outer_ceiling = replace(&mut writer.window.ceiling, u64::MAX);
    let result = body(writer).and_then(|()| check_greedy(writer));
    let ceiling = replace(&mut writer.window.ceiling, outer_ceiling);
    (writer.window.start, writer.window.end) = (outer_start, outer_end);
    result?;
    let position = writer.position();
    Ok(Content {
        len: position.saturating_sub(start),
        slack: if ceiling == u64::MAX { ceiling } else { ceiling.saturating_sub(position) },
    })
}

/// Holds the content of a `#[size]` window to the expression `text`, and pads it.
#[inline]
pub fn close_window(
    writer: &mut Writer<'_>,
    content: Content,
    size: Num,
    pad: Option<u8>,
    text: &'static str,
    advice: &'static str,
) -> Result<()> {
    let Some(pad) = pad else {
        return super::auto::agree(writer, size, content.len, "byte", text, advice);
    };
    let size = padding::amount(writer, size, text, content.len)?;
    match size.checked_sub(content.len) {
        Some(gap) if gap <= content.slack || writer.provisional => padding::pad(writer, gap, pad),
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

#[inline]
pub fn write_size_prefixed<'a, P: BinWrite + Integer>(
    writer: &mut Writer<'a>,
    endian: Endian,
    body: impl FnOnce(&mut Writer<'a>) -> Result<()>,
) -> Result<()> {
    let hole = writer.open_hole(P::BYTE_LEN, endian)?;
    let content = write_window(writer, None, body)?;
    writer.fill_with_number(
        hole,
        #[inline]
        |writer, endian| prefix::write_prefix::<P>(writer, endian, content.len, "size"),
    )
}

/// The size of a window's content, for an `#[auto]` field that is needed before the window.
pub fn measure_window<'a>(
    writer: &mut Writer<'a>,
    body: impl FnOnce(&mut Writer<'a>) -> Result<()>,
) -> Result<u64> {
    let output = replace(&mut writer.output, Output::counting(0));
    let saved = (replace(&mut writer.provisional, true), writer.holds, writer.filled);
    let phase = writer.layout.suspend();
    let content = write_window(writer, None, body);
    writer.layout.resume(phase);
    (writer.provisional, writer.holds, writer.filled) = saved;
    writer.output = output;
    content.map(|content| content.len).map_err(Error::unplaced)
}

/// Passes over a window that was just measured if only its size matters, and says whether it did.
/// Without this, nested windows would be measured twice at every level.
#[inline]
pub fn pass_measured(writer: &mut Writer<'_>, size: Num) -> Result<bool> {
    match size.narrow() {
        Some(size)
            if writer.provisional && writer.output.counts() && writer.layout.skips_targets() =>
        {
            writer.count(size).map(|()| true)
        }
        _ => Ok(false),
    }
}

/// Notes that the value just written will, on reading, take all that is left but `slack` bytes.
#[inline]
pub(crate) fn take_the_rest(writer: &mut Writer<'_>, slack: u64) {
    writer.window.ceiling = writer.window.ceiling.min(writer.position().saturating_add(slack));
}

#[inline]
pub(crate) fn check_greedy(writer: &mut Writer<'_>) -> Result<()> {
    if writer.position() > writer.window.ceiling && !writer.provisional {
        writer.overran = true;
        return Err(swallowed(writer.window.ceiling));
    }
    Ok(())
}

#[cold]
pub(crate) fn swallowed(end: u64) -> Error {
    let text = format_args!(
        "the bytes from {end:#x} on follow a `#[rest]` or `#[untagged]` value, which would take \
         them on reading; give that a window with `#[size_prefix]` or `#[size]`"
    );
    Error::new(ErrorKind::Inconsistent, text)
}
