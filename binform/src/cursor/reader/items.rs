//! Reading items one after another.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::any::type_name;

use crate::{Error, ErrorKind, Reader, Result, Source, base::trace::Label};
#[cfg(feature = "alloc")]
use crate::{base::end::End, cursor::reader::memory::is_large};

#[inline]
pub(crate) fn read_item<'de, S: Source, T>(
    reader: &mut Reader<'de, S>,
    index: usize,
    item: &mut impl FnMut(&mut Reader<'de, S>) -> Result<T>,
) -> Result<T> {
    let start = reader.position();
    if S::TRACES {
        enter_item(reader, index, type_name::<T>())?;
    }
    let result = item(reader);
    reader.leave(result.is_ok());
    match result {
        Ok(item) => Ok(item),
        Err(error) => Err(error.in_item(index, start)),
    }
}

/// Tells an inspection that an item begins, if its tree has room for one.
pub(crate) fn enter_item<S: Source>(
    reader: &mut Reader<'_, S>,
    index: usize,
    ty: &'static str,
) -> Result<()> {
    reader.check_tree()?;
    reader.enter(Label::Item(index, ty));
    Ok(())
}

#[cold]
pub(crate) fn endless() -> Error {
    Error::of(ErrorKind::InvalidValue, "the item takes no bytes, so the list would never end")
}

/// Appends items until `end`, or until one for which `is_last` holds. With no `end`, only that
/// item ends the list.
#[cfg(feature = "alloc")]
#[inline]
pub(crate) fn read_items<'de, S: Source, T>(
    reader: &mut Reader<'de, S>,
    end: Option<End>,
    items: &mut Vec<T>,
    item: impl FnMut(&mut Reader<'de, S>) -> Result<T>,
    is_last: impl FnMut(&T) -> bool,
) -> Result<()> {
    if const { is_large::<T>() } {
        reader.apart::<T, _>(|reader| append(reader, end, items, item, is_last))
    } else {
        append(reader, end, items, item, is_last)
    }
}

#[cfg(feature = "alloc")]
#[inline]
fn append<'de, S: Source, T>(
    reader: &mut Reader<'de, S>,
    end: Option<End>,
    items: &mut Vec<T>,
    mut item: impl FnMut(&mut Reader<'de, S>) -> Result<T>,
    mut is_last: impl FnMut(&T) -> bool,
) -> Result<()> {
    reader.budget.nesting.descend(&reader.limits)?;
    let (reserved, list_start) = (reader.budget.reserved, reader.position());
    match end {
        Some(End::Count(count)) if items.is_empty() => reserve::<S, T, 1>(reader, count, items),
        Some(End::Rest | End::Padded(_)) => reader.promise(u64::MAX),
        _ => {}
    }
    let result = loop {
        let (index, start) = (items.len(), reader.position());
        match has_ended(reader, end, index) {
            Ok(false) => {}
            ended => break ended.map(drop),
        }
        if let Err(error) = make_room(reader, list_start, items) {
            break Err(error);
        }
        // Passing the item through a second `Result` would copy it piece by piece.
        let read = if S::TRACES { read_item(reader, index, &mut item) } else { item(reader) };
        let value = match read {
            Ok(value) => value,
            Err(error) if S::TRACES => break Err(error),
            Err(error) => break Err(error.in_item(index, start)),
        };
        let last = is_last(&value);
        push(items, value);
        if last {
            break Ok(());
        }
        if reader.position() == start
            && let Err(error) = pay_for_empty(reader, end, size_of::<T>())
        {
            break Err(error.in_item(index, start));
        }
    };
    reader.budget.reserved = reserved;
    reader.budget.nesting.ascend();
    result
}

/// Whether a list ends before its item `index`.
#[cfg(feature = "alloc")]
#[inline]
pub(crate) fn has_ended<S: Source>(
    reader: &mut Reader<'_, S>,
    end: Option<End>,
    index: usize,
) -> Result<bool> {
    match end {
        Some(End::Count(count)) => Ok(index as u64 >= count),
        Some(_) => reader.is_at_end(),
        None => Ok(false),
    }
}

/// Follows an item that took no bytes, and `size` of memory.
#[cfg(feature = "alloc")]
#[inline]
pub(crate) fn pay_for_empty<S: Source>(
    reader: &mut Reader<'_, S>,
    end: Option<End>,
    size: usize,
) -> Result<()> {
    match end {
        Some(End::Count(_)) => reader.charge(size.max(1) as u64),
        _ => Err(endless()),
    }
}

/// Grows a full list before its next item is read, for `push`.
#[cfg(feature = "alloc")]
#[inline]
pub(crate) fn make_room<S: Source, T>(
    reader: &mut Reader<'_, S>,
    list_start: u64,
    items: &mut Vec<T>,
) -> Result<()> {
    if items.len() == items.capacity() {
        let more = growth(reader, list_start, items.len(), size_of::<T>())?;
        items.reserve_exact(more);
    }
    Ok(())
}

/// How many more items of `size` bytes a full list gets room for.
///
/// It doubles, or quadruples if the bytes at hand would fill that at the rate so far.
#[cfg(feature = "alloc")]
#[cold]
#[inline(never)]
pub(crate) fn growth<S: Source>(
    reader: &mut Reader<'_, S>,
    list_start: u64,
    len: usize,
    size: usize,
) -> Result<usize> {
    if reader.is_metered() {
        return reader.metered_growth(len, size);
    }
    let bytes_read = reader.position().saturating_sub(list_start);
    let is_long = bytes_read > 0 && reader.available().len() as u64 / 2 > bytes_read;
    let least: usize = match size {
        1 => 8,
        0..=1024 => 4,
        _ => 1,
    };
    Ok(len.saturating_mul(if is_long { 3 } else { 1 }).max(least.saturating_sub(len)))
}

/// A push that cannot grow stores the item straight from registers. One that can stages it on the
/// stack, and copying it from there waits for the narrow stores that built it.
#[cfg(feature = "alloc")]
#[inline]
pub(crate) fn push<T>(items: &mut Vec<T>, item: T) {
    assert!(items.len() < items.capacity(), "`make_room` comes first");
    items.push(item);
}

/// Sets memory aside for a count that may be a lie, of items of which a byte holds `PER_BYTE`.
///
/// The open lists together get a small multiple of the bytes at hand, so that lists which nest,
/// and all lie, gain nothing by it.
#[cfg(feature = "alloc")]
#[inline]
pub(crate) fn reserve<S: Source, T, const PER_BYTE: u64>(
    reader: &mut Reader<'_, S>,
    count: u64,
    items: &mut Vec<T>,
) {
    items.reserve_exact(allowance(reader, count, PER_BYTE, size_of::<T>()));
}

/// How many of `count` items get room. All types of item share it, to keep builds short.
#[cfg(feature = "alloc")]
#[inline(never)]
pub(crate) fn allowance<S: Source>(
    reader: &mut Reader<'_, S>,
    count: u64,
    per_byte: u64,
    size: usize,
) -> usize {
    let at_hand = reader.available().len();
    if count > (at_hand as u64).saturating_mul(per_byte) {
        return 0;
    }
    let allowed = at_hand.saturating_mul(8).saturating_sub(reader.budget.reserved).max(256);
    let (count, room) = (usize::try_from(count).unwrap_or(usize::MAX), size.max(1));
    let capacity = if count.saturating_mul(room) <= allowed { count } else { allowed / room };
    if reader.is_metered() && !reader.can_build(capacity * size) {
        return 0;
    }
    reader.budget.reserved = reader.budget.reserved.saturating_add(capacity * room);
    capacity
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

/// An array of what `item` gives for each index, or its first error.
#[inline]
pub(crate) fn fill_array<T, const N: usize>(
    mut item: impl FnMut(usize) -> Result<T>,
) -> Result<[T; N]> {
    let mut items = [const { None }; N];
    for (index, slot) in items.iter_mut().enumerate() {
        *slot = Some(item(index)?);
    }
    Ok(items.map(|item| item.unwrap_or_else(|| unreachable!("the loop fills every slot"))))
}
