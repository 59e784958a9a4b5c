//! Lists of bare numbers, with the bit position in a register.
//!
//! These loops stop at whatever is rare: the end of the bytes at hand, a long code, a number that
//! does not fit. The item's ordinary code then takes that one, and gives any error.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::{
    code::Rice,
    list::{Stop, write_item},
};
use crate::{BitOrder, Result, Writer, base::num::Num, cursor::writer::bits::Pending};
#[cfg(feature = "alloc")]
use crate::{
    Reader, Source,
    cursor::reader::bits::{Ahead, BitCursor, STEP},
};

/// How all the items of a list are stored.
#[derive(Clone, Copy)]
pub enum Numbers {
    /// In no way that is known here.
    Other,
    Width(u32),
    Rice(u32),
}

impl Numbers {
    #[inline]
    pub fn of_width<T>(width: Num) -> Self {
        let limit = size_of::<T>().min(7) as u32 * 8;
        width.narrow().filter(|width| (1..=limit).contains(width)).map_or(Self::Other, Self::Width)
    }

    #[inline]
    pub fn of_rice(parameter: Num) -> Self {
        parameter.narrow().filter(|&parameter| parameter < 32).map_or(Self::Other, Self::Rice)
    }
}

/// Appends at most `limit` items, for which the list has room.
#[cfg(feature = "alloc")]
#[inline]
pub(super) fn read<S: Source, T: Rice>(
    reader: &mut Reader<'_, S>,
    numbers: Numbers,
    limit: usize,
    list: &mut Vec<T>,
) {
    let (bytes, start) = (reader.available(), usize::from(reader.bits.offset));
    // Positions in bits must not overflow.
    let bytes = bytes.get(..1 << 24).unwrap_or(bytes);
    let end = match (numbers, reader.bits.order) {
        (Numbers::Width(width), BitOrder::Msb) => {
            widths::<T, true>(bytes, start, width, limit, list)
        }
        (Numbers::Width(width), BitOrder::Lsb) => {
            widths::<T, false>(bytes, start, width, limit, list)
        }
        (Numbers::Rice(k), BitOrder::Msb) => codes::<T, true>(bytes, start, k, limit, list),
        (Numbers::Rice(k), BitOrder::Lsb) => codes::<T, false>(bytes, start, k, limit, list),
        (Numbers::Other, _) => start,
    };
    reader.consume_bits((end - start) as u32);
}

const fn order(msb: bool) -> BitOrder {
    if msb { BitOrder::Msb } else { BitOrder::Lsb }
}

#[cfg(feature = "alloc")]
#[inline]
fn ahead<const MSB: bool>(bytes: &[u8], bit: usize) -> Option<Ahead> {
    let word = u64::from_le_bytes(*bytes.get(bit / 8..bit / 8 + 8)?.first_chunk()?);
    Some(Ahead::new(word, BitCursor { offset: bit as u8 % 8, order: order(MSB) }))
}

/// Returns the bit that it stops at.
#[cfg(feature = "alloc")]
#[inline(never)]
fn widths<T: Rice, const MSB: bool>(
    bytes: &[u8],
    start: usize,
    width: u32,
    limit: usize,
    list: &mut Vec<T>,
) -> usize {
    let step = width as usize;
    let count = (bytes.len().saturating_sub(8) * 8).checked_div(step).unwrap_or(0).min(limit);
    list.extend((0..count).map(|index| {
        let top = ahead::<MSB>(bytes, start + index * step).map_or(0, |ahead| ahead.on_top(width));
        T::from_top(top, width)
    }));
    start + count * step
}

#[cfg(feature = "alloc")]
#[inline(never)]
fn codes<T: Rice, const MSB: bool>(
    bytes: &[u8],
    mut bit: usize,
    parameter: u32,
    limit: usize,
    list: &mut Vec<T>,
) -> usize {
    /// The codes that one load mostly holds.
    const FEW: usize = 3;

    let end = list.len() + limit;
    while end - list.len() >= FEW
        && let Some(mut ahead) = ahead::<MSB>(bytes, bit)
    {
        let mut used = 0;
        for _ in 0..FEW {
            let zeros = ahead.zeros();
            let len = zeros + 1 + parameter;
            let number =
                u64::from(zeros).wrapping_shl(parameter) | ahead.number(zeros + 1, parameter);
            if used + len > STEP || number > T::MAX || list.len() == list.capacity() {
                break;
            }
            list.push(T::unfold(number));
            (ahead, used) = (ahead.after(len), used + len);
        }
        if used == 0 {
            break;
        }
        bit += used as usize;
    }
    bit
}

/// As `write_list`, for items that are stored as `numbers` says.
#[inline]
pub fn write_numbers<'a, 'i, T: Rice + 'i>(
    mut items: impl ExactSizeIterator<Item = &'i T>,
    writer: &mut Writer<'a>,
    stop: impl Into<Stop>,
    numbers: Numbers,
    mut item: impl FnMut(&'i T, &mut Writer<'a>) -> Result<()>,
) -> Result<()> {
    let (stop, len) = (stop.into(), items.len());
    let (Stop::Count(_), Numbers::Width(width)) = (stop, numbers) else {
        return super::list::write_list(items, writer, stop, item);
    };
    writer.nested(|writer| {
        while items.len() > 0 {
            writer.let_go()?;
            let misfit = match writer.bits.order {
                BitOrder::Msb => batch::<T, true>(&mut items, writer, width)?,
                BitOrder::Lsb => batch::<T, false>(&mut items, writer, width)?,
            };
            if let Some(value) = misfit {
                write_item(writer, len - items.len() - 1, |writer| item(value, writer))?;
            }
        }
        Ok(())
    })
}

/// Writes some of the items. It stops after one that does not fit, and returns that.
#[inline]
fn batch<'i, T: Rice + 'i, const MSB: bool>(
    items: &mut impl Iterator<Item = &'i T>,
    writer: &mut Writer<'_>,
    width: u32,
) -> Result<Option<&'i T>> {
    let (mut words, mut filled, mut misfit) = ([[0; 8]; 16], 0, None);
    let mut pending = Pending { order: order(MSB), ..writer.bits };
    'words: for word in &mut words {
        *word = loop {
            let Some(value) = items.next() else { break 'words };
            let Some(number) = value.to_low(width) else {
                misfit = Some(value);
                break 'words;
            };
            if let Some(word) = pending.push(number, width) {
                break word;
            }
        };
        filled += 1;
    }
    writer.put(words[..filled].as_flattened())?;
    writer.bits = pending;
    Ok(misfit)
}
