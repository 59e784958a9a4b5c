//! The option `ahead = f`, and `#[until]` beside `#[while_valid]`.

use core::cell::Cell;

use super::list::{Gather, read_while_valid, write_while_valid};
use crate::{
    Error, ErrorKind, ReadCodec, Reader, Result, Source, WriteCodec, Writer,
    cursor::reader::ahead::Ahead,
};

/// The codec of `#[skip(ahead = f)]`.
pub struct Looking<F>(F);

#[inline]
pub fn looking<T, F: FnMut(Ahead<'_>) -> T>(function: F) -> Looking<F> {
    Looking(function)
}

impl<'de, T, F: FnMut(Ahead<'_>) -> T> ReadCodec<'de, T> for Looking<F> {
    #[inline]
    fn read(&mut self, reader: &mut Reader<'de, impl Source>) -> Result<T> {
        reader.ahead(&mut self.0)
    }
}

impl<T, F: FnMut(Ahead<'_>) -> T> WriteCodec<T> for Looking<F> {
    #[inline]
    fn write(&mut self, _: &T, writer: &mut Writer<'_>) -> Result<()> {
        note_trial(writer);
        Ok(())
    }
}

/// Notes that a reader decides about the value by bytes that may lie beyond it.
#[inline]
pub fn note_trial(writer: &mut Writer<'_>) {
    writer.seen.trial = true;
}

/// A `#[while_valid]` list that also ends unless `goes_on`, and after an item that `is_last`.
#[inline]
pub fn read_guarded<'de, S: Source, L: Gather>(
    reader: &mut Reader<'de, S>,
    mut accepts: impl FnMut(&Error) -> bool,
    mut is_last: impl FnMut(&L::Item) -> bool,
    mut goes_on: impl FnMut(&mut Reader<'de, S>) -> Result<bool>,
    mut item: impl FnMut(&mut Reader<'de, S>) -> Result<L::Item>,
) -> Result<L> {
    let (is_over, mut had_last) = (Cell::new(false), false);
    read_while_valid(
        reader,
        |error| is_over.get() || accepts(error),
        #[inline]
        |reader| {
            if had_last || !goes_on(reader)? {
                is_over.set(true);
                return Err(Error::of(ErrorKind::InvalidValue, ""));
            }
            let item = item(reader)?;
            had_last = is_last(&item);
            Ok(item)
        },
    )
}

/// Writes a list in which no item but the last may match `#[until]`, and none has to.
///
/// `item` writes one, and says whether it matches.
#[inline]
pub fn write_guarded<'a, 'i, T: 'i>(
    items: impl IntoIterator<Item = &'i T>,
    writer: &mut Writer<'a>,
    mut item: impl FnMut(&T, &mut Writer<'a>) -> Result<bool>,
) -> Result<()> {
    let mut had_last = false;
    write_while_valid(
        items,
        writer,
        #[inline]
        |value, writer| {
            if had_last && !writer.draft {
                let text = "the item follows one that matches `#[until]`, which ends the list";
                return Err(Error::of(ErrorKind::Inconsistent, text));
            }
            had_last = item(value, writer)?;
            Ok(())
        },
    )
}
