//! `#[rest(leave = n)]`.

use crate::{
    Error, ErrorKind, Reader, Result, Source, Writer,
    base::{num::Num, show::Plural},
    layer::{padding, window},
};

/// Reads `body` from all that is left but `leave` bytes.
#[inline]
pub fn read_leaving<'de, S: Source, T>(
    reader: &mut Reader<'de, S>,
    leave: u64,
    body: impl FnOnce(&mut Reader<'de, S>) -> Result<T>,
) -> Result<T> {
    let (outer, position) = (reader.window, reader.position());
    let left = match reader.remaining() {
        _ if !outer.is_open() => outer.end - position,
        Some(left) if !S::ARRIVES => left,
        _ => reader.fill(usize::MAX).map(|_| reader.available().len() as u64)?,
    };
    let Some(size) = left.checked_sub(leave) else { return Err(too_short(outer.is_open(), leave)) };
    window::read_window(reader, size, false, |reader| {
        // Alignment counts on as it did.
        reader.window.start = outer.start;
        body(reader)
    })
}

#[cold]
fn too_short(is_open: bool, leave: u64) -> Error {
    let (kind, what) = if is_open {
        (ErrorKind::UnexpectedEnd, "input")
    } else {
        (ErrorKind::WindowEnd, "window")
    };
    let leave = Plural(leave, "byte");
    Error::new(kind, format_args!("the {what} ends too soon to leave {leave}"))
}

#[inline]
pub fn write_leaving<'a>(
    writer: &mut Writer<'a>,
    leave: Num,
    text: &'static str,
    body: impl FnOnce(&mut Writer<'a>) -> Result<()>,
) -> Result<()> {
    let leave = padding::amount(writer, leave, text, 0)?;
    writer.leaving(leave, body)
}
