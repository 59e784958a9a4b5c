//! The fast path for fixed-size items.
//!
//! A list of them is cut into chunks of a constant length, and each item runs its ordinary code on
//! a cursor over its own chunk. The optimiser then removes every bounds check, and the cursor with
//! them. An item that fails is done again on the real cursor, which knows where it is.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::mem::ManuallyDrop;

use super::list::write_items;
use crate::{BinRead, BinWrite, Endian, Reader, Result, Source, Writer, reader::Chunk};

#[cfg_attr(not(debug_assertions), inline(always))]
fn decode<'de, T: BinRead<'de>>(chunk: &[u8], endian: Endian) -> Option<T> {
    T::__read(&mut Reader::over(Chunk(chunk), &[]), endian).ok()
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn encode<T: BinWrite + ?Sized>(item: &T, chunk: &mut [u8], endian: Endian) -> bool {
    // It owns nothing, and leaving out its drop lets it dissolve into registers.
    let mut writer = ManuallyDrop::new(Writer::from_slice(chunk));
    item.__write(&mut writer, endian).is_ok()
}

/// The next value, if it has a fixed size, is in memory and is valid.
#[cfg_attr(not(debug_assertions), inline(always))]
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

#[cfg_attr(not(debug_assertions), inline(always))]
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

/// Writes a value if it has a fixed size, has room and is valid, and says whether it did.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn try_write_one<T: BinWrite + ?Sized>(
    value: &T,
    writer: &mut Writer<'_>,
    endian: Endian,
) -> bool {
    if const { T::__WRITE_SHAPE.stride() > 0 } {
        writer.try_fill(
            const { T::__WRITE_SHAPE.stride() },
            #[inline]
            |chunk| encode(value, chunk, endian),
        )
    } else {
        false
    }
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
) -> Result<()> {
    let stride = const { T::__READ_SHAPE.stride() };
    let wanted = limit.saturating_mul(stride as u64);
    reader.promise(wanted);
    let paid = match reader.input_len() {
        Some(_) if !S::ARRIVES => reader.remaining().unwrap_or(0),
        _ => reader.available().len() as u64,
    };
    // A file may be too large to hold. Then the failure is left to the list's gradual growth.
    let _ = items.try_reserve_exact(usize::try_from(wanted.min(paid)).unwrap_or(0) / stride.max(1));
    loop {
        let before = items.len();
        let count = (limit - before as u64).min((reader.available().len() / stride.max(1)) as u64);
        T::__extend(items, &reader.available()[..count as usize * stride], endian);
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

#[inline]
pub(crate) fn write_slice<T: BinWrite>(
    items: &[T],
    writer: &mut Writer<'_>,
    endian: Endian,
) -> Result<()> {
    write_blocks(
        items,
        writer,
        endian,
        #[inline]
        |block, bytes| encode_block(block, bytes, endian),
    )
}

/// Writes fixed-size items through `encode_block`, and what that cannot one at a time.
#[inline]
pub(crate) fn write_blocks<T: BinWrite>(
    items: &[T],
    writer: &mut Writer<'_>,
    endian: Endian,
    encode_block: impl Fn(&[T], &mut [u8]) -> bool,
) -> Result<()> {
    let mut done = 0;
    if const { T::__WRITE_SHAPE.stride() > 0 } {
        let stride = const { T::__WRITE_SHAPE.stride() };
        while done < items.len() {
            let rest = &items[done..];
            if writer.room_left() < stride {
                let is_sure = const { T::__WRITE_SHAPE.is_total() } || writer.provisional;
                if writer.output.counts() && is_sure {
                    return writer.count((rest.len() as u64).saturating_mul(stride as u64));
                }
                writer.prepare(rest.len().saturating_mul(stride), stride)?;
            }
            let block = &rest[..rest.len().min(writer.room_left() / stride)];
            if block.is_empty()
                || !writer.try_fill(
                    block.len() * stride,
                    #[inline]
                    |bytes| encode_block(block, bytes),
                )
            {
                break;
            }
            done += block.len();
        }
        if done == items.len() {
            return Ok(());
        }
    }
    let rest = items.iter().enumerate().skip(done);
    write_items(
        writer,
        rest,
        false,
        #[inline]
        |item, writer| item.__write(writer, endian),
    )
}

#[inline]
fn encode_block<T: BinWrite>(items: &[T], bytes: &mut [u8], endian: Endian) -> bool {
    let stride = const { T::__WRITE_SHAPE.stride() };
    for (item, chunk) in items.iter().zip(bytes.chunks_exact_mut(stride)) {
        if !encode(item, &mut chunk[..stride], endian) {
            return false;
        }
    }
    true
}
