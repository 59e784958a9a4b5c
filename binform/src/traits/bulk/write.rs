//! Writing fixed-size items.

use core::mem::ManuallyDrop;

use crate::{
    BinWrite, Endian, Result, Writer,
    cursor::writer::{Stale, items::write_item},
};

/// Firmware would rather have less code.
const HAS_FAST_PATHS: bool = cfg!(feature = "alloc");

#[inline]
fn encode<T: BinWrite + ?Sized>(item: &T, chunk: &mut [u8], endian: Endian) -> bool {
    // Called through a pointer, it is optimised before it is put in a loop, where its writer could
    // not dissolve.
    let apart = const { encode_apart::<T> as fn(&T, &mut [u8], Endian) -> bool };
    apart(item, chunk, endian)
}

#[inline]
fn encode_apart<T: BinWrite + ?Sized>(item: &T, chunk: &mut [u8], endian: Endian) -> bool {
    // It owns nothing, and leaving out its drop lets it dissolve into registers.
    let mut writer = ManuallyDrop::new(Writer::from_slice(chunk));
    item.__write(&mut writer, endian).is_ok()
}

/// Whether an expression will ask what was filled in, which a writer over a chunk does not pass on.
#[inline]
fn must_tell<T: BinWrite + ?Sized>(writer: &Writer<'_>) -> bool {
    (const { T::__WRITE_SHAPE.fills() }) && writer.seen.stale.has(Stale::WATCHED)
}

/// Writes a value if it has a fixed size, has room and is valid, and says whether it did.
#[inline]
pub(crate) fn try_write_one<T: BinWrite + ?Sized>(
    value: &T,
    writer: &mut Writer<'_>,
    endian: Endian,
) -> bool {
    if const { T::__WRITE_SHAPE.stride() > 0 } && !must_tell::<T>(writer) {
        writer.try_fill(
            const { T::__WRITE_SHAPE.stride() },
            #[inline]
            |chunk| encode(value, chunk, endian),
        )
    } else {
        false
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
    if const { T::__WRITE_SHAPE.stride() > 0 } && !must_tell::<T>(writer) {
        let stride = const { T::__WRITE_SHAPE.stride() };
        while done < items.len() {
            let rest = &items[done..];
            if writer.room_left() < stride {
                let is_sure = const { T::__WRITE_SHAPE.is_total() } || writer.draft;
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
    write_each(items, done, writer, endian, false)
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

/// Writes the items from `first` on singly. A draft that skips targets may only need their number.
#[inline]
pub(crate) fn write_each<T: BinWrite>(
    items: &[T],
    first: usize,
    writer: &mut Writer<'_>,
    endian: Endian,
    uncounted: bool,
) -> Result<()> {
    let own = const { T::__WRITE_SHAPE.own_stride() };
    writer.nesting.descend(&writer.limits)?;
    let (mut index, mut misses) = (first, 0);
    let result = loop {
        let is_known = const { T::__WRITE_SHAPE.own_stride() > 0 }
            && writer.only_counts()
            && writer.skip_target();
        if index >= items.len() {
            break Ok(());
        } else if const { T::__WRITE_SHAPE.own_stride() > 0 } && is_known {
            break writer.count(((items.len() - index) as u64).saturating_mul(own as u64));
        }
        let item = &items[index];
        if let Err(error) = write_item(writer, index, uncounted, |to| item.__write(to, endian)) {
            break Err(error);
        }
        index += 1;
        // An entry that the fast path stops at has now made room, unless it is another kind.
        if const { T::__WRITE_SHAPE.is_entry() } && misses < 4 {
            let done = writer.write_entries(
                items.get(index..).unwrap_or_default(),
                #[cfg_attr(not(debug_assertions), inline(always))]
                |item, writer| item.__write(writer, endian),
            );
            misses = if done < 4 { misses + 1 } else { 0 };
            index += done;
        } else if const { T::__IS_BRIEF && T::__WRITE_SHAPE.stride() == 0 && HAS_FAST_PATHS }
            && misses < 4
            && writer.takes_brief()
        {
            let done = writer.write_brief(
                items.get(index..).unwrap_or_default(),
                #[cfg_attr(not(debug_assertions), inline(always))]
                |item, writer| item.__write(writer, endian),
            );
            misses = if done == 0 { misses + 1 } else { 0 };
            index += done;
        }
    };
    writer.nesting.ascend();
    result
}
