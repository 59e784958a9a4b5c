//! Reading a list, an item at a time.

use alloc::vec::Vec;

use crate::{
    Error, Reader, Result, Source,
    base::end::End,
    cursor::reader::items::{endless, make_room, push, read_item, read_items},
};

/// A list whose items have attributes.
#[inline]
pub fn read_list<'de, S: Source, L: crate::traits::sequence::Collect>(
    reader: &mut Reader<'de, S>,
    end: End,
    item: impl FnMut(&mut Reader<'de, S>) -> Result<L::Item>,
) -> Result<L> {
    let mut items = Vec::new();
    read_items(reader, Some(end), &mut items, item, |_| false)?;
    L::collect(items)
}

/// `#[until]`, which keeps the last item, and `#[terminator]`, which does not.
#[inline]
pub fn read_until<'de, S: Source, L: crate::traits::sequence::Collect>(
    reader: &mut Reader<'de, S>,
    keep_last: bool,
    is_last: impl FnMut(&L::Item) -> bool,
    item: impl FnMut(&mut Reader<'de, S>) -> Result<L::Item>,
) -> Result<L> {
    let mut items = Vec::new();
    read_items(reader, None, &mut items, item, is_last)?;
    if !keep_last {
        items.pop();
    }
    L::collect(items)
}

/// `#[while_valid]`: ends with the window, or gives back the first item whose error `accepts`.
#[inline]
pub fn read_while_valid<'de, S: Source, L: crate::traits::sequence::Collect>(
    reader: &mut Reader<'de, S>,
    mut accepts: impl FnMut(&Error) -> bool,
    mut item: impl FnMut(&mut Reader<'de, S>) -> Result<L::Item>,
) -> Result<L> {
    let mut items = Vec::new();
    let list_start = reader.position();
    let mut attempt = crate::cursor::reader::attempt::Attempt::begin(reader);
    let result = reader.nested(
        #[inline]
        |reader| {
            while !reader.is_at_end()? {
                let start = attempt.commit(reader);
                make_room(reader, list_start, &mut items);
                match read_item(reader, items.len(), &mut item) {
                    Ok(_) if reader.position() == start => {
                        return Err(endless().in_item(items.len(), start));
                    }
                    Ok(value) => push(&mut items, value),
                    Err(error) => return recover(reader, error, &mut accepts).map(|()| false),
                }
            }
            Ok(true)
        },
    );
    attempt.end(reader, !matches!(result, Ok(false)))?;
    result.and_then(|_| L::collect(items))
}

/// Takes the error by value: a reference into the item's `Result` would keep that in memory.
#[cold]
#[inline(never)]
fn recover<S: Source>(
    reader: &mut Reader<'_, S>,
    error: Error,
    accepts: &mut dyn FnMut(&Error) -> bool,
) -> Result<()> {
    if !reader.can_recover(&error) || !accepts(&error) {
        return Err(error);
    }
    reader.budget.ran_out |= error.is_incomplete();
    Ok(())
}
