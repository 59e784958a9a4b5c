//! Lists, an item at a time.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::any::type_name;

use super::{End, window};
use crate::{Error, ErrorKind, Reader, Result, Source, Writer, trace::Label};

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn read_item<'de, S: Source, T>(
    reader: &mut Reader<'de, S>,
    index: usize,
    item: &mut impl FnMut(&mut Reader<'de, S>) -> Result<T>,
) -> Result<T> {
    let start = reader.position();
    if S::TRACES {
        reader.enter(Label::Item(index, type_name::<T>()));
    }
    let result = item(reader);
    reader.leave(result.is_ok());
    match result {
        Ok(item) => Ok(item),
        Err(error) => Err(error.in_item(index, start)),
    }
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
    mut item: impl FnMut(&mut Reader<'de, S>) -> Result<T>,
    mut is_last: impl FnMut(&T) -> bool,
) -> Result<()> {
    reader.budget.nesting.descend(&reader.limits)?;
    let reserved = reader.budget.reserved;
    match end {
        Some(End::Count(count)) if items.is_empty() => reserve(reader, count, items),
        Some(End::Rest | End::Padded(_)) => reader.promise(u64::MAX),
        _ => {}
    }
    let result = loop {
        let (index, start) = (items.len(), reader.position());
        match end {
            Some(End::Count(count)) if index as u64 >= count => break Ok(()),
            Some(End::Count(_)) | None => {}
            Some(_) => match reader.is_at_end() {
                Ok(true) => break Ok(()),
                Ok(false) => {}
                Err(error) => break Err(error),
            },
        }
        let value = match read_item(reader, index, &mut item) {
            Ok(value) => value,
            Err(error) => break Err(error),
        };
        let last = is_last(&value);
        items.push(value);
        if last {
            break Ok(());
        }
        if reader.position() == start {
            let paid = match end {
                Some(End::Count(_)) => reader.charge(size_of::<T>().max(1) as u64),
                _ => Err(endless()),
            };
            if let Err(error) = paid {
                break Err(error.in_item(index, start));
            }
        }
    };
    reader.budget.reserved = reserved;
    reader.budget.nesting.ascend();
    result
}

/// Sets memory aside for a count that may be a lie.
///
/// The open lists together get a small multiple of the bytes at hand, so that lists which nest,
/// and all lie, gain nothing by it.
#[cfg(feature = "alloc")]
#[inline]
fn reserve<S: Source, T>(reader: &mut Reader<'_, S>, count: u64, items: &mut Vec<T>) {
    let (at_hand, size) = (reader.available().len(), size_of::<T>().max(1));
    if count <= at_hand as u64 {
        let allowed = at_hand.saturating_mul(8).saturating_sub(reader.budget.reserved).max(256);
        let capacity = (count as usize).min(allowed / size);
        reader.budget.reserved = reader.budget.reserved.saturating_add(capacity * size);
        *items = Vec::with_capacity(capacity);
    }
}

/// A list whose items have attributes.
#[cfg(feature = "alloc")]
#[inline]
pub fn read_list<'de, S: Source, L: crate::sequence::Collect>(
    reader: &mut Reader<'de, S>,
    end: End,
    item: impl FnMut(&mut Reader<'de, S>) -> Result<L::Item>,
) -> Result<L> {
    let mut items = Vec::new();
    read_items(reader, Some(end), &mut items, item, |_| false)?;
    L::collect(items)
}

/// `#[until]`, which keeps the last item, and `#[terminator]`, which does not.
#[cfg(feature = "alloc")]
#[inline]
pub fn read_until<'de, S: Source, L: crate::sequence::Collect>(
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
#[cfg(feature = "alloc")]
#[inline]
pub fn read_while_valid<'de, S: Source, L: crate::sequence::Collect>(
    reader: &mut Reader<'de, S>,
    mut accepts: impl FnMut(&Error) -> bool,
    mut item: impl FnMut(&mut Reader<'de, S>) -> Result<L::Item>,
) -> Result<L> {
    let mut items = Vec::new();
    let mut attempt = super::untagged::Attempt::begin(reader);
    let result = reader.nested(
        #[inline]
        |reader| {
            while !reader.is_at_end()? {
                let start = attempt.commit(reader);
                match read_item(reader, items.len(), &mut item) {
                    Ok(_) if reader.position() == start => {
                        return Err(endless().in_item(items.len(), start));
                    }
                    Ok(value) => items.push(value),
                    Err(error) if reader.can_recover(&error) && accepts(&error) => {
                        reader.budget.ran_out |= error.is_incomplete();
                        return Ok(false);
                    }
                    Err(error) => return Err(error),
                }
            }
            Ok(true)
        },
    );
    attempt.end(reader, !matches!(result, Ok(false)))?;
    result.and_then(|_| L::collect(items))
}

#[inline]
pub fn write_while_valid<'a, T>(
    items: impl IntoIterator<Item = T>,
    writer: &mut Writer<'a>,
    item: impl FnMut(T, &mut Writer<'a>) -> Result<()>,
) -> Result<()> {
    write_items(writer, items.into_iter().enumerate(), true, item)
}

/// Writes numbered items. If `uncounted`, a reader could not see one that takes no bytes.
#[inline]
pub(crate) fn write_items<'a, T>(
    writer: &mut Writer<'a>,
    items: impl Iterator<Item = (usize, T)>,
    uncounted: bool,
    mut item: impl FnMut(T, &mut Writer<'a>) -> Result<()>,
) -> Result<()> {
    writer.nested(
        #[inline]
        |writer| {
            for (index, value) in items {
                writer.let_go()?;
                let start = writer.position();
                match item(value, writer) {
                    Ok(()) if uncounted && writer.position() == start => {
                        return Err(invisible().in_item(index, start));
                    }
                    Ok(()) => {}
                    Err(error) => return Err(error.in_item(index, start)),
                }
            }
            Ok(())
        },
    )
}

#[cold]
fn invisible() -> Error {
    Error::of(ErrorKind::Inconsistent, "the item takes no bytes, so it would not be read back")
}

/// A list whose items have attributes, or vary in size.
#[inline]
pub fn write_list<'a, T>(
    items: impl IntoIterator<Item = T>,
    writer: &mut Writer<'a>,
    end: End,
    item: impl FnMut(T, &mut Writer<'a>) -> Result<()>,
) -> Result<()> {
    let uncounted = !matches!(end, End::Count(_));
    write_items(writer, items.into_iter().enumerate(), uncounted, item)?;
    if uncounted {
        window::take_the_rest(writer, 0);
    }
    Ok(())
}

/// `#[until]`: the last item, and no other, must match.
#[inline]
pub fn write_until<'a, T>(
    items: &[T],
    writer: &mut Writer<'a>,
    mut is_last: impl FnMut(&T) -> bool,
    mut item: impl FnMut(&T, &mut Writer<'a>) -> Result<()>,
) -> Result<()> {
    let mut left = items.len();
    if !writer.provisional && !items.last().is_some_and(&mut is_last) {
        let text = "the list must end with an item that matches `#[until]`";
        return Err(Error::of(ErrorKind::Inconsistent, text));
    }
    write_items(
        writer,
        items.iter().enumerate(),
        false,
        #[inline]
        |value, writer| {
            let start = writer.position();
            left -= 1;
            if left > 0 && !writer.provisional && is_last(value) {
                return Err(ends_early("matches `#[until]`"));
            }
            item(value, writer)?;
            if left > 0 && writer.position() == start { Err(invisible()) } else { Ok(()) }
        },
    )
}

/// `#[terminator]`: no item may equal it.
#[inline]
pub fn write_terminated<'a, T: PartialEq>(
    items: &[T],
    writer: &mut Writer<'a>,
    terminator: &T,
    mut item: impl FnMut(&T, &mut Writer<'a>) -> Result<()>,
) -> Result<()> {
    let mut left = items.len() + 1;
    // The terminator is a temporary.
    super::memo::forget_passes(writer);
    write_items(
        writer,
        items.iter().chain([terminator]).enumerate(),
        false,
        #[inline]
        |value, writer| {
            left -= 1;
            if left > 0 && value == terminator {
                return Err(ends_early("equals the terminator"));
            }
            item(value, writer)
        },
    )
}

#[cold]
pub(crate) fn ends_early(why: &str) -> Error {
    Error::new(ErrorKind::Inconsistent, format_args!("the item {why}, so the list would end here"))
}

/// A guess at the length of a list whose items vary, from a few of them.
///
/// It errs upwards by an eighth, as spare capacity costs less than growing. A few large items
/// cannot inflate it beyond a constant for each of the others.
pub(crate) fn sample<T>(items: &[T], depth: u8, hint: impl Fn(&T, u8) -> usize) -> usize {
    const SAMPLES: usize = 16;
    let Some(depth) = depth.checked_sub(1) else { return items.len() };
    let (step, mut count, mut sum) = (items.len().div_ceil(SAMPLES), 0, 0usize);
    while count * step < items.len() {
        sum = sum.saturating_add(hint(&items[count * step], depth));
        count += 1;
    }
    let others = items.len() - count;
    let mean = sum.checked_div(count).unwrap_or(0).min(4 << 10);
    sum.saturating_add(others.saturating_mul(mean + mean / 8 + 1))
}
