//! Reading a list, an item at a time.

use alloc::vec::Vec;

use crate::{
    Error, Reader, Result, Source,
    base::end::End,
    cursor::reader::{
        items::{endless, make_room, push, read_item, read_items},
        memory::is_large,
    },
    traits::sequence::Collect,
};

/// A list whose items have attributes.
#[inline]
pub fn read_list<'de, S: Source, L: Collect>(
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
pub fn read_until<'de, S: Source, L: Collect>(
    reader: &mut Reader<'de, S>,
    keep_last: bool,
    is_last: impl FnMut(&L::Item) -> bool,
    item: impl FnMut(&mut Reader<'de, S>) -> Result<L::Item>,
) -> Result<L> {
    let mut items = Vec::new();
    read_items(reader, None, &mut items, item, is_last)?;
    if !keep_last {
        items.truncate(items.len().saturating_sub(1));
    }
    L::collect(items)
}

/// `#[while_valid]`: ends with the window, or gives back the first item whose error `accepts`.
#[inline]
pub fn read_while_valid<'de, S: Source, L: Collect>(
    reader: &mut Reader<'de, S>,
    accepts: impl FnMut(&Error) -> bool,
    item: impl FnMut(&mut Reader<'de, S>) -> Result<L::Item>,
) -> Result<L> {
    if const { is_large::<L::Item>() } {
        reader.apart::<L::Item, _>(|reader| valid_items(reader, accepts, item)).and_then(L::collect)
    } else {
        valid_items(reader, accepts, item).and_then(L::collect)
    }
}

#[inline]
fn valid_items<'de, S: Source, T>(
    reader: &mut Reader<'de, S>,
    mut accepts: impl FnMut(&Error) -> bool,
    mut item: impl FnMut(&mut Reader<'de, S>) -> Result<T>,
) -> Result<Vec<T>> {
    let mut items = Vec::new();
    let list_start = reader.position();
    let mut attempt = crate::cursor::reader::attempt::Attempt::begin(reader);
    let result = reader.nested(
        #[inline]
        |reader| {
            while !reader.is_at_end()? {
                let start = attempt.commit(reader);
                make_room(reader, list_start, &mut items)?;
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
    result.map(|_| items)
}

/// The entries of a map, as they are read.
pub type Pairs<M> = Vec<<M as Collect>::Item>;

/// Makes a map of its entries.
#[inline]
pub fn into_map<S: Source, M: Collect>(reader: &mut Reader<'_, S>, entries: Pairs<M>) -> Result<M> {
    if reader.is_metered() && !entries.is_empty() {
        // A tree's nodes have eleven slots and may be under half full, and a hash table holds its
        // old slots while it doubles.
        let slots = entries.len().saturating_mul(4).saturating_add(11);
        reader.build(slots.saturating_mul(size_of::<M::Item>() + 2))?;
    }
    if const { is_large::<M::Item>() } {
        reader.apart::<(M::Item, M::Item), _>(|_| M::collect(entries))
    } else {
        M::collect(entries)
    }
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
