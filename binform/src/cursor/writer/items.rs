//! Writing items one after another.

use crate::{Error, ErrorKind, Result, Writer};

/// Writes an item of a list. If `uncounted`, a reader could not see one that takes no bytes.
#[inline]
pub(crate) fn write_item<'a>(
    writer: &mut Writer<'a>,
    index: usize,
    uncounted: bool,
    item: impl FnOnce(&mut Writer<'a>) -> Result<()>,
) -> Result<()> {
    writer.let_go()?;
    let start = writer.position();
    let result = item(writer);
    close_item(writer, index, start, uncounted, result)
}

/// All types of item share it, to keep builds short.
#[inline]
fn close_item(
    writer: &Writer<'_>,
    index: usize,
    start: u64,
    uncounted: bool,
    result: Result<()>,
) -> Result<()> {
    match result {
        Ok(()) if uncounted && writer.position() == start => Err(invisible().in_item(index, start)),
        Ok(()) => Ok(()),
        Err(error) => Err(error.in_item(index, start)),
    }
}

#[cold]
pub(crate) fn invisible() -> Error {
    Error::of(ErrorKind::Inconsistent, "the item takes no bytes, so it would not be read back")
}

#[inline]
pub fn write_array<'a, T, const N: usize>(
    items: &[T; N],
    writer: &mut Writer<'a>,
    mut item: impl FnMut(&T, &mut Writer<'a>) -> Result<()>,
) -> Result<()> {
    for (index, value) in items.iter().enumerate() {
        let start = writer.position();
        item(value, writer).map_err(|error| error.in_item(index, start))?;
    }
    Ok(())
}
