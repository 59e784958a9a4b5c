//! Reading a list in a bit stream.

#[cfg(feature = "alloc")]
use alloc::{boxed::Box, vec::Vec};
use core::any::type_name;

use super::{
    bulk::Numbers,
    code::Rice,
    list::{Stop, least},
};
use crate::{
    Error, ErrorKind, Reader, Result, Source,
    collection::List,
    cursor::reader::{
        items::{enter_item, fill_array},
        memory::is_large,
    },
    layer::list::{Gather, Pushing, push::push},
};
#[cfg(feature = "alloc")]
use crate::{cursor::reader::items, layer::list::Collecting, traits::sequence::Collect};

/// How the items of an `L` are kept while they are read.
pub trait Store<L, T> {
    type Items;

    /// The `count` may be a lie.
    fn begin<S: Source>(reader: &mut Reader<'_, S>, count: u64) -> Self::Items;

    /// Comes before each item, in a list that began at `start`.
    fn make_room<S: Source>(
        reader: &mut Reader<'_, S>,
        start: u64,
        items: &mut Self::Items,
    ) -> Result<()>;

    fn push<S: Source>(
        reader: &mut Reader<'_, S>,
        items: &mut Self::Items,
        index: usize,
        item: T,
    ) -> Result<()>;

    /// Reads at most `limit` items at once, if it can, and says how many.
    #[inline]
    fn extend<S: Source>(
        _: &mut Reader<'_, S>,
        _: &mut Self::Items,
        _: Numbers,
        _limit: u64,
    ) -> usize
    where
        T: Rice,
    {
        0
    }

    fn finish(items: Self::Items) -> Result<L>;
}

#[cfg(feature = "alloc")]
impl<T, L: Collect<Item = T>> Store<L, T> for Collecting {
    type Items = Vec<T>;

    #[inline]
    fn begin<S: Source>(reader: &mut Reader<'_, S>, count: u64) -> Vec<T> {
        let mut list = Vec::new();
        items::reserve::<S, T, 8>(reader, count, &mut list);
        list
    }

    #[inline]
    fn make_room<S: Source>(
        reader: &mut Reader<'_, S>,
        start: u64,
        list: &mut Vec<T>,
    ) -> Result<()> {
        items::make_room(reader, start, list)
    }

    #[inline]
    fn push<S: Source>(_: &mut Reader<'_, S>, list: &mut Vec<T>, _: usize, item: T) -> Result<()> {
        items::push(list, item);
        Ok(())
    }

    #[inline]
    fn extend<S: Source>(
        reader: &mut Reader<'_, S>,
        list: &mut Vec<T>,
        numbers: Numbers,
        limit: u64,
    ) -> usize
    where
        T: Rice,
    {
        let before = list.len();
        super::bulk::read(
            reader,
            numbers,
            limit.min((list.capacity() - before) as u64) as usize,
            list,
        );
        list.len() - before
    }

    #[inline]
    fn finish(list: Vec<T>) -> Result<L> {
        L::collect(list)
    }
}

impl<T, L: List<Item = T>> Store<L, T> for Pushing {
    type Items = L;

    #[inline]
    fn begin<S: Source>(_: &mut Reader<'_, S>, _: u64) -> L {
        L::default()
    }

    #[inline]
    fn make_room<S: Source>(_: &mut Reader<'_, S>, _: u64, _: &mut L) -> Result<()> {
        Ok(())
    }

    #[inline]
    fn push<S: Source>(
        reader: &mut Reader<'_, S>,
        list: &mut L,
        index: usize,
        item: T,
    ) -> Result<()> {
        push(reader, list, index, 0, item).map_err(Error::unplaced)
    }

    #[inline]
    fn finish(list: L) -> Result<L> {
        Ok(list)
    }
}

#[inline]
fn read_item<'de, S: Source, T>(
    reader: &mut Reader<'de, S>,
    index: usize,
    item: &mut impl FnMut(&mut Reader<'de, S>) -> Result<T>,
) -> Result<T> {
    let (byte, bit) = (reader.position(), reader.bits.offset);
    if S::TRACES {
        enter_item(reader, index, type_name::<T>())?;
    }
    let result = item(reader);
    reader.leave(result.is_ok());
    match result {
        Ok(item) => Ok(item),
        Err(error) => Err(error.at_bit(byte, bit).in_item(index, byte)),
    }
}

#[inline]
pub fn read_array<'de, S: Source, T, const N: usize>(
    reader: &mut Reader<'de, S>,
    mut item: impl FnMut(&mut Reader<'de, S>) -> Result<T>,
) -> Result<[T; N]> {
    fill_array(
        #[inline]
        |index| read_item(reader, index, &mut item),
    )
}

#[cfg(feature = "alloc")]
#[inline]
pub fn read_boxed_array<'de, S: Source, T, B: From<Box<[T; N]>>, const N: usize>(
    reader: &mut Reader<'de, S>,
    _: core::marker::PhantomData<[T; N]>,
    item: impl FnMut(&mut Reader<'de, S>) -> Result<T>,
) -> Result<B> {
    let items: Vec<T> = read_list(reader, Stop::Count(N as u64), item)?;
    Ok(B::from(crate::layer::boxed::into_array(items)))
}

#[inline]
pub fn read_list<'de, S: Source, L: Gather<By: Store<L, L::Item>>>(
    reader: &mut Reader<'de, S>,
    stop: impl Into<Stop>,
    item: impl FnMut(&mut Reader<'de, S>) -> Result<L::Item>,
) -> Result<L> {
    nested(reader, Some(stop.into()), item, |_| None, |_, _, _| 0)
}

/// The same for items that are stored as `numbers` says.
#[inline]
pub fn read_numbers<'de, S: Source, L: Gather<Item: Rice, By: Store<L, L::Item>>>(
    reader: &mut Reader<'de, S>,
    stop: impl Into<Stop>,
    numbers: Numbers,
    item: impl FnMut(&mut Reader<'de, S>) -> Result<L::Item>,
) -> Result<L> {
    nested(
        reader,
        Some(stop.into()),
        item,
        |_| None,
        |reader, items, limit| {
            if S::TRACES { 0 } else { L::By::extend(reader, items, numbers, limit) }
        },
    )
}

type Items<L> = <<L as Gather>::By as Store<L, <L as Gather>::Item>>::Items;

#[inline]
pub fn read_until<'de, S: Source, L: Gather<By: Store<L, L::Item>>>(
    reader: &mut Reader<'de, S>,
    keep_last: bool,
    mut is_last: impl FnMut(&L::Item) -> bool,
    item: impl FnMut(&mut Reader<'de, S>) -> Result<L::Item>,
) -> Result<L> {
    nested(reader, None, item, |item| is_last(item).then_some(keep_last), |_, _, _| 0)
}

/// For the last item, `ends` says whether it is kept. `many` is the store's `extend`.
#[inline]
fn nested<'de, S: Source, L: Gather<By: Store<L, L::Item>>>(
    reader: &mut Reader<'de, S>,
    stop: Option<Stop>,
    item: impl FnMut(&mut Reader<'de, S>) -> Result<L::Item>,
    ends: impl FnMut(&L::Item) -> Option<bool>,
    many: impl Fn(&mut Reader<'de, S>, &mut Items<L>, u64) -> usize,
) -> Result<L> {
    reader.budget.nesting.descend(&reader.limits)?;
    #[cfg(feature = "alloc")]
    let reserved = reader.budget.reserved;
    let list = match const { is_large::<(L, L::Item)>() } {
        true => reader.apart::<(L, L::Item), _>(|reader| gather(reader, stop, item, ends, many)),
        false => gather(reader, stop, item, ends, many),
    };
    #[cfg(feature = "alloc")]
    {
        reader.budget.reserved = reserved;
    }
    reader.budget.nesting.ascend();
    list
}

#[inline]
fn gather<'de, S: Source, L: Gather<By: Store<L, L::Item>>>(
    reader: &mut Reader<'de, S>,
    stop: Option<Stop>,
    mut item: impl FnMut(&mut Reader<'de, S>) -> Result<L::Item>,
    mut ends: impl FnMut(&L::Item) -> Option<bool>,
    many: impl Fn(&mut Reader<'de, S>, &mut Items<L>, u64) -> usize,
) -> Result<L> {
    let count = if let Some(Stop::Count(count)) = stop { count } else { 0 };
    let (mut items, list_start) = (L::By::begin(reader, count), reader.position());
    let mut index = 0;
    loop {
        // The last bytes at hand are left to the item, so this never takes padding.
        let limit =
            if let Some(Stop::Count(count)) = stop { count - index as u64 } else { u64::MAX };
        index += many(reader, &mut items, limit);
        let (byte, bit) = (reader.position(), reader.bits.offset);
        match stop {
            Some(Stop::Count(count)) if index as u64 >= count => break,
            Some(Stop::Rest(width)) if reader.only_padding_is_left(least(width))? => {
                super::outer::skip_padding(reader);
                break;
            }
            _ => {}
        }
        L::By::make_room(reader, list_start, &mut items)?;
        let value = read_item(reader, index, &mut item)?;
        let end = ends(&value);
        if end != Some(false) {
            L::By::push(reader, &mut items, index, value)
                .map_err(|error| error.at_bit(byte, bit))?;
        }
        if end.is_some() {
            break;
        } else if (reader.position(), reader.bits.offset) == (byte, bit) {
            let paid = match stop {
                Some(Stop::Count(_)) => reader.charge(size_of::<L::Item>().max(1) as u64),
                _ => Err(endless()),
            };
            paid.map_err(|error| error.at_bit(byte, bit).in_item(index, byte))?;
        }
        index += 1;
    }
    L::By::finish(items)
}

#[cold]
fn endless() -> Error {
    Error::of(ErrorKind::InvalidValue, "the item takes no bits, so the list would never end")
}
