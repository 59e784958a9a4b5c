//! Reading items that depend on their own bytes alone.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use crate::{BinRead, Endian, Reader, Source, cursor::reader::Chunk};
#[cfg(feature = "alloc")]
use crate::{
    base::end::End,
    cursor::reader::{
        items::{make_room, push, reserve},
        memory::is_large,
    },
};

#[inline]
fn decode<'de, T: BinRead<'de>>(chunk: &[u8], endian: Endian) -> Option<T> {
    // It owns nothing, and leaving out its drop lets it dissolve into registers.
    let mut reader = core::mem::ManuallyDrop::new(Reader::over(Chunk(chunk), &[]));
    T::__read(&mut reader, endian).ok()
}

/// The next value, if it has a fixed size, is in memory and is valid.
#[inline]
pub(crate) fn peek_one<'de, T: BinRead<'de>, S: Source>(
    reader: &Reader<'de, S>,
    endian: Endian,
) -> Option<T> {
    if const { T::__READ_SHAPE.stride() > 0 } {
        decode(reader.available().get(..const { T::__READ_SHAPE.stride() })?, endian)
    } else {
        None
    }
}

#[inline]
pub(crate) fn try_one<'de, T: BinRead<'de>, S: Source>(
    reader: &mut Reader<'de, S>,
    endian: Endian,
) -> Option<T> {
    if S::TRACES {
        return None;
    }
    let value = peek_one(reader, endian)?;
    reader.consume(const { T::__READ_SHAPE.stride() });
    Some(value)
}

#[cfg(feature = "alloc")]
#[inline]
pub(crate) fn extend<'de, T: BinRead<'de>>(items: &mut Vec<T>, bytes: &[u8], endian: Endian) {
    let stride = const { T::__READ_SHAPE.stride() };
    let Some(count) = bytes.len().checked_div(stride) else { return };
    if const { T::__READ_SHAPE.is_total() } {
        // An iterator of known length spares `extend` the check of the capacity.
        items.extend(bytes.chunks_exact(stride).map(
            #[inline]
            |chunk| {
                let chunk = &chunk[..const { T::__READ_SHAPE.stride() }];
                decode(chunk, endian).unwrap_or_else(|| unreachable!("the shape accepts any bytes"))
            },
        ));
    } else {
        items.reserve(count);
        for chunk in bytes.chunks_exact(stride) {
            let Some(item) = decode(chunk, endian) else { return };
            items.push(item);
        }
    }
}

/// Reads up to `limit` items, stopping short of any that is cut off or invalid.
#[cfg(feature = "alloc")]
#[inline]
pub(crate) fn read_many<'de, T: BinRead<'de>, S: Source>(
    reader: &mut Reader<'de, S>,
    endian: Endian,
    limit: u64,
    items: &mut Vec<T>,
) -> crate::Result<()> {
    let stride = const { T::__READ_SHAPE.stride() };
    let wanted = limit.saturating_mul(stride as u64);
    reader.promise(wanted);
    let paid = match reader.input_len() {
        Some(_) if !S::ARRIVES => reader.remaining().unwrap_or(0),
        _ => reader.available().len() as u64,
    };
    // A file may be too large to hold. Then the failure is left to the list's gradual growth.
    let expected = usize::try_from(wanted.min(paid)).unwrap_or(0) / stride.max(1);
    // Outside a transform, `work` bounds a list that is hardly larger than its bytes.
    if (S::DECODED || size_of::<T>() > 2 * stride) && reader.is_metered() {
        reader.build(expected.saturating_mul(size_of::<T>()))?;
    }
    let _ = items.try_reserve_exact(expected);
    loop {
        let before = items.len();
        let count = (limit - before as u64).min((reader.available().len() / stride.max(1)) as u64);
        let len = count as usize * stride;
        if const { is_large::<T>() && !T::__EXTENDS_IN_PLACE } {
            if len > 0 {
                reader.apart::<T, _>(|reader| {
                    T::__extend(items, &reader.available()[..len], endian);
                    Ok(())
                })?;
            }
        } else {
            T::__extend(items, &reader.available()[..len], endian);
        }
        let done = items.len() - before;
        reader.consume(done * stride);
        if !S::STREAMS || (done as u64) < count || items.len() as u64 == limit {
            return Ok(());
        }
        if !reader.fill(stride)? {
            return Ok(());
        }
    }
}

/// The bytes that `read_simple` gives an item. The optimiser drops the bounds checks within them.
#[cfg(feature = "alloc")]
const MARGIN: usize = 64;

/// Begins a list of simple items whose length varies. It stops short of the last few, and of any
/// that is invalid, empty or long.
#[cfg(feature = "alloc")]
#[inline]
pub(crate) fn read_simple<'de, T: BinRead<'de>, S: Source>(
    reader: &mut Reader<'de, S>,
    endian: Endian,
    end: End,
    items: &mut Vec<T>,
) -> crate::Result<()> {
    let (reserved, start, mut limit) = (reader.budget.reserved, reader.position(), u64::MAX);
    if let End::Count(count) = end {
        reserve::<S, T, 1>(reader, count, items);
        (reader.budget.reserved, limit) = (reserved, count);
    }
    while (items.len() as u64) < limit && reader.available().len() >= MARGIN {
        make_room(reader, start, items)?;
        // A list of its own can stay in registers.
        let (mut own, mut rest) = (core::mem::take(items), reader.available());
        let goal = limit.min(own.capacity() as u64) as usize;
        while own.len() < goal
            && let Some(chunk) = rest.get(..MARGIN)
            && let Some((item, len @ 1..)) = decode_prefix(chunk, endian)
            && let Some(after) = rest.get(len..)
        {
            push(&mut own, item);
            rest = after;
        }
        *items = own;
        reader.consume(reader.available().len() - rest.len());
        if items.len() < goal {
            break;
        }
    }
    Ok(())
}

/// The value that `chunk` starts with, and its length.
#[cfg(feature = "alloc")]
#[inline]
fn decode_prefix<'de, T: BinRead<'de>>(chunk: &[u8], endian: Endian) -> Option<(T, usize)> {
    let mut reader = core::mem::ManuallyDrop::new(Reader::over(Chunk(chunk), &[]));
    Some((T::__read(&mut reader, endian).ok()?, reader.position() as usize))
}
