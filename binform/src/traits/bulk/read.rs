//! Reading fixed-size items.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

#[cfg(feature = "alloc")]
use crate::cursor::reader::memory::is_large;
use crate::{BinRead, Endian, Reader, Source, cursor::reader::Chunk};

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
