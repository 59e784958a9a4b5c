//! Reading into a `List`, which may refuse an item.

use super::gather::{ReadItem, Way, recover};
use crate::{
    Error, Reader, Result, Source,
    base::end::End,
    collection::List,
    cursor::reader::{
        attempt::Attempt,
        items::{endless, read_item},
        memory::is_large,
    },
};

/// Pushes each item as it is read.
pub struct Pushing;

/// What one turn of a list's loop gives.
enum Turn<T> {
    Item(T),
    Last(T),
    End,
}

impl<T, L: List<Item = T>> Way<L, T> for Pushing {
    fn list<'de, S: Source>(
        reader: &mut Reader<'de, S>,
        end: End,
        mut item: impl ReadItem<'de, S, T>,
    ) -> Result<L> {
        gather(reader, matches!(end, End::Count(_)), |reader, index| match end {
            End::Count(count) if index as u64 >= count => Ok(Turn::End),
            End::Rest | End::Padded(_) if reader.is_at_end()? => Ok(Turn::End),
            _ => read_item(reader, index, &mut item).map(Turn::Item),
        })
    }

    fn until<'de, S: Source>(
        reader: &mut Reader<'de, S>,
        keep_last: bool,
        mut is_last: impl FnMut(&T) -> bool,
        mut item: impl ReadItem<'de, S, T>,
    ) -> Result<L> {
        gather(reader, false, |reader, index| {
            let value = read_item(reader, index, &mut item)?;
            Ok(match (is_last(&value), keep_last) {
                (false, _) => Turn::Item(value),
                (true, true) => Turn::Last(value),
                (true, false) => Turn::End,
            })
        })
    }

    fn while_valid<'de, S: Source>(
        reader: &mut Reader<'de, S>,
        mut accepts: impl FnMut(&Error) -> bool,
        mut item: impl ReadItem<'de, S, T>,
    ) -> Result<L> {
        gather(reader, false, |reader, index| {
            if reader.is_at_end()? {
                return Ok(Turn::End);
            }
            let attempt = Attempt::begin(reader);
            let turn = match read_item(reader, index, &mut item) {
                Ok(value) => Ok(Turn::Item(value)),
                Err(error) => recover(reader, error, &mut accepts).map(|()| Turn::End),
            };
            attempt.end(reader, !matches!(turn, Ok(Turn::End))).and(turn)
        })
    }
}

fn gather<'de, S: Source, L: List>(
    reader: &mut Reader<'de, S>,
    is_counted: bool,
    mut turn: impl FnMut(&mut Reader<'de, S>, usize) -> Result<Turn<L::Item>>,
) -> Result<L> {
    let mut run = |reader: &mut Reader<'de, S>| {
        let mut list = L::default();
        for index in 0.. {
            let start = reader.position();
            let (value, is_last) = match turn(reader, index)? {
                Turn::Item(value) => (value, false),
                Turn::Last(value) => (value, true),
                Turn::End => break,
            };
            let paid = match (reader.position() == start && !is_last, is_counted) {
                (false, _) => Ok(()),
                (true, true) => reader.charge(size_of::<L::Item>().max(1) as u64),
                (true, false) => Err(endless()),
            };
            paid.map_err(|error| error.in_item(index, start))?;
            push(reader, &mut list, index, start, value)?;
            if is_last {
                break;
            }
        }
        Ok(list)
    };
    if const { is_large::<(L, L::Item)>() } {
        reader.apart::<(L, L::Item), _>(|reader| reader.nested(run))
    } else {
        reader.nested(&mut run)
    }
}

/// Pushes the item that was read at `start`.
#[inline]
pub(crate) fn push<S: Source, L: List>(
    _reader: &mut Reader<'_, S>,
    list: &mut L,
    index: usize,
    start: u64,
    item: L::Item,
) -> Result<()> {
    // A list may have doubled, and a tree's nodes may be half full, so four slots count for each.
    #[cfg(feature = "alloc")]
    if _reader.is_metered() && index.is_multiple_of(4) {
        _reader.build(size_of::<L::Item>() * 16).map_err(|error| error.in_item(index, start))?;
    }
    list.try_push(item).map_err(|refusal| refusal.into_error().in_item(index, start))
}
