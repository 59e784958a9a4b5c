//! Reading a list into a `Vec`, an item at a time.

use alloc::vec::Vec;

use super::gather::{Gather, ReadItem, Way, recover};
use crate::{
    Error, Reader, Result, Source,
    base::end::End,
    cursor::reader::{
        items::{endless, make_room, push, read_item, read_items},
        memory::is_large,
    },
    traits::sequence::Collect,
};

/// Gathers the items in a `Vec`, and makes the list of that.
pub struct Collecting;

#[diagnostic::do_not_recommend]
impl<L: Collect> Gather for L {
    type Item = L::Item;
    type By = Collecting;
}

impl<T, L: Collect<Item = T>> Way<L, T> for Collecting {
    #[inline]
    fn list<'de, S: Source>(
        reader: &mut Reader<'de, S>,
        end: End,
        item: impl ReadItem<'de, S, T>,
    ) -> Result<L> {
        let mut items = Vec::new();
        read_items(reader, Some(end), &mut items, item, |_| false)?;
        L::collect(items)
    }

    #[inline]
    fn until<'de, S: Source>(
        reader: &mut Reader<'de, S>,
        keep_last: bool,
        is_last: impl FnMut(&T) -> bool,
        item: impl ReadItem<'de, S, T>,
    ) -> Result<L> {
        let mut items = Vec::new();
        read_items(reader, None, &mut items, item, is_last)?;
        if !keep_last {
            items.truncate(items.len().saturating_sub(1));
        }
        L::collect(items)
    }

    #[inline]
    fn while_valid<'de, S: Source>(
        reader: &mut Reader<'de, S>,
        accepts: impl FnMut(&Error) -> bool,
        item: impl ReadItem<'de, S, T>,
    ) -> Result<L> {
        if const { is_large::<T>() } {
            reader.apart::<T, _>(|reader| valid_items(reader, accepts, item)).and_then(L::collect)
        } else {
            valid_items(reader, accepts, item).and_then(L::collect)
        }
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
