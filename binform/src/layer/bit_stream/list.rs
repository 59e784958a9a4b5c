//! Where a list in a bit stream ends, and writing one. Its items may be smaller than a byte.

use crate::{
    Error, ErrorKind, Result, Writer,
    base::{end::End, num::Num, shape::Shape},
    layer::list::wrong_end,
};

/// Where a list ends.
#[derive(Clone, Copy)]
pub enum Stop {
    Count(u64),
    /// Where only padding is left. Each item takes so many bits, or with zero it is not known.
    Rest(u64),
}

impl Stop {
    /// `item` has a length in bits.
    #[inline]
    pub(crate) fn new(end: End, item: Shape) -> Result<Self> {
        match end {
            End::Count(count) => Ok(Self::Count(count)),
            End::Rest | End::Padded(_) => Ok(Self::Rest(item.hint() as u64)),
            End::Unit { .. } => {
                let text = "a bit stream is no code unit; use `#[terminator]` or `#[until]`";
                Err(Error::of(ErrorKind::Unsupported, text))
            }
        }
    }
}

impl From<End> for Stop {
    #[inline]
    fn from(end: End) -> Self {
        if let End::Count(count) = end { Self::Count(count) } else { Self::Rest(0) }
    }
}

#[inline]
pub fn or_no_number(number: Result<Num>) -> Num {
    number.unwrap_or(Num(None))
}

/// A width that is none fails with the first item.
#[inline]
pub fn item_width(width: Num) -> u64 {
    width.narrow().unwrap_or(0)
}

/// The fewest zeros at the end of a byte that are an item of that width, and not padding.
#[inline]
pub(super) fn least(item: u64) -> u32 {
    if item == 0 { 8 } else { item.min(8) as u32 }
}

#[inline]
pub(super) fn write_item<'a, R>(
    writer: &mut Writer<'a>,
    index: usize,
    item: impl FnOnce(&mut Writer<'a>) -> Result<R>,
) -> Result<R> {
    let (position, pending) = (writer.position(), writer.bits.len);
    item(writer).map_err(|error| {
        let byte = position.wrapping_add(u64::from(pending / 8));
        error.at_bit(byte, pending as u8 % 8).in_item(index, byte)
    })
}

#[inline]
pub fn write_array<'a, T, const N: usize>(
    items: &[T; N],
    writer: &mut Writer<'a>,
    mut item: impl FnMut(&T, &mut Writer<'a>) -> Result<()>,
) -> Result<()> {
    for (index, value) in items.iter().enumerate() {
        write_item(writer, index, |writer| item(value, writer))?;
    }
    Ok(())
}

#[inline]
pub fn write_list<'a, T>(
    items: impl IntoIterator<Item = T>,
    writer: &mut Writer<'a>,
    stop: impl Into<Stop>,
    mut item: impl FnMut(T, &mut Writer<'a>) -> Result<()>,
) -> Result<()> {
    let stop = stop.into();
    writer.nested(|writer| {
        let mut last = None;
        for (index, value) in items.into_iter().enumerate() {
            writer.let_go()?;
            let start = writer.bit_position();
            write_item(writer, index, |writer| item(value, writer))?;
            if let Stop::Rest(_) = stop {
                if writer.bit_position() == start && !writer.draft {
                    return Err(invisible().at_bit(start.0, start.1).in_item(index, start.0));
                }
                last = Some(start);
            }
        }
        match stop {
            Stop::Count(_) => Ok(()),
            Stop::Rest(width) => take_the_rest(writer, least(width), last),
        }
    })
}

/// Pads a list to a byte, if a reader can tell the padding from the item that starts at `last`.
fn take_the_rest(writer: &mut Writer<'_>, least: u32, last: Option<(u64, u8)>) -> Result<()> {
    let (byte, bit) = writer.bit_position();
    let is_short = |&(start, offset): &(u64, u8)| {
        start + u64::from(bit == 0) == byte && 8 - u32::from(offset) < least
    };
    let why = match last.filter(is_short) {
        _ if writer.draft => None,
        _ if bit > 0 && 8 - u32::from(bit) >= least => Some("the padding after it as an item"),
        Some((_, offset)) if writer.ends_in_zeros(offset) => Some("its last item as padding"),
        _ => None,
    };
    if let Some(why) = why {
        let text = format_args!("a reader would take {why}; give the list a count");
        return Err(Error::new(ErrorKind::Inconsistent, text));
    }
    writer.finish_byte()?;
    writer.take_the_rest(0);
    Ok(())
}

#[cold]
fn invisible() -> Error {
    Error::of(ErrorKind::Inconsistent, "the item takes no bits, so it would not be read back")
}

/// `item` writes one, and says whether a reader would stop there.
#[inline]
pub fn write_until<'a, 'i, T: 'i>(
    items: impl IntoIterator<Item = &'i T>,
    terminator: Option<&'i T>,
    writer: &mut Writer<'a>,
    mut item: impl FnMut(&T, &mut Writer<'a>) -> Result<bool>,
) -> Result<()> {
    let mut items = items.into_iter().chain(terminator).enumerate().peekable();
    writer.nested(|writer| {
        let mut ends = false;
        while let Some((index, value)) = items.next() {
            writer.let_go()?;
            let (byte, bit) = writer.bit_position();
            ends = write_item(writer, index, |writer| item(value, writer))?;
            let error = match (ends, items.peek()) {
                (_, None) => continue,
                _ if writer.draft => continue,
                (true, _) => wrong_end(Some((index, byte, true)), terminator.is_some()).unplaced(),
                _ if writer.bit_position() == (byte, bit) => {
                    invisible().in_item(index, 0).unplaced()
                }
                _ => continue,
            };
            return Err(error.at_bit(byte, bit));
        }
        if ends || writer.draft { Ok(()) } else { Err(wrong_end(None, terminator.is_some())) }
    })
}
